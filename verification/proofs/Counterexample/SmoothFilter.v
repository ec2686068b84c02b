(** The paper's filters are as smooth as it assumes.

    Main results: [sinc_bounded_C1], and that [bounded_C1] survives dilations and products. *)

From Qlw Require Import Statements.Counterexample Positivity.FilterInequality.

Lemma one_minus_cos_le x : 2 * (1 - cos x) <= x ^ 2.
Proof.
  rewrite cos_by_half_angle, <- times_sinc. destruct (square_le_one _ (sinc_bounded (x / 2))).
  pose proof (Rmult_le_compat_l _ (sinc (x / 2) ^ 2) 1 (pow2_ge_0 x)). lra.
Qed.

(** The derivative of sinc. At 0 the numerator vanishes, as the derivative does. *)
Definition sinc_slope (x : R) : R := (cos x - sinc x) / x.

Lemma sinc_slope_0 : sinc_slope 0 = 0.
Proof. unfold sinc_slope, Rdiv. rewrite cos_0, sinc_0. ring. Qed.

Lemma sinc_slope_bounds x : Rabs (sinc_slope x) <= Rabs x /\ Rabs (sinc_slope x) <= 2.
Proof.
  destruct (Req_dec x 0) as [->|Hx]; [rewrite sinc_slope_0, Rabs_R0; lra|].
  pose proof (Rabs_pos_lt x Hx) as Hpositive. pose proof (COS_bound x) as Hcos.
  pose proof (sinc_between x) as Hsinc. pose proof (one_minus_cos_le x) as Hnear.
  assert (Hsmall : Rabs (cos x - sinc x) <= Rabs x ^ 2) by (rewrite pow2_abs; apply Rabs_le; lra).
  assert (Htwo : Rabs (cos x - sinc x) <= 2) by (apply Rabs_le; lra).
  unfold sinc_slope. rewrite Rabs_div, !Rle_div_l by assumption.
  split; [lra|]. destruct (Rle_dec (Rabs x) 1); nra.
Qed.

Lemma is_derive_sinc x : is_derive sinc x (sinc_slope x).
Proof.
  destruct (Req_dec x 0) as [->|Hx].
  - apply is_derive_Reals. intros eps Heps. exists (mkposreal eps Heps). intros h Hh Hsmall.
    rewrite sinc_slope_0, sinc_0, Rplus_0_l, Rminus_0_r, Rabs_div, Rabs_minus_sym by exact Hh.
    apply Rle_lt_trans with (2 := Hsmall), Rle_div_l; [now apply Rabs_pos_lt|].
    pose proof (sinc_near_one h). pose proof (pow2_abs h). pose proof (pow2_ge_0 h). lra.
  - apply is_derive_ext_loc with (fun y => sin y / y).
    + apply (filter_imp (fun y => y <> 0)); [|now apply open_neq].
      intros y Hy. unfold sinc. now destruct Req_EM_T.
    + auto_derive; [exact Hx|]. unfold sinc_slope. rewrite <- times_sinc. now field.
Qed.

Lemma sinc_slope_continuous x : continuous sinc_slope x.
Proof.
  destruct (Req_dec x 0) as [->|Hx].
  - apply filterlim_locally. intros eps. exists eps. intros y Hy.
    change (Rabs (y - 0) < eps) in Hy. change (Rabs (sinc_slope y - sinc_slope 0) < eps).
    rewrite sinc_slope_0, Rminus_0_r in *. apply Rle_lt_trans with (2 := Hy), sinc_slope_bounds.
  - apply (ex_derive_continuous sinc_slope). unfold sinc_slope. auto_derive.
    repeat split; [eexists; apply is_derive_sinc|exact Hx].
Qed.

Theorem sinc_bounded_C1 : bounded_C1 sinc.
Proof.
  exists sinc_slope, 2. intros x. split; [apply is_derive_sinc|].
  split; [apply sinc_slope_continuous|]. split; [|apply sinc_slope_bounds].
  pose proof (sinc_bounded x). lra.
Qed.

Lemma bounded_C1_dilate c h : bounded_C1 h -> bounded_C1 (fun x => h (c * x)).
Proof.
  intros (h' & B & Hh). exists (fun x => c * h' (c * x)), (Rmax B (Rabs c * B)). intros x.
  destruct (Hh (c * x)) as (Hderive & Hcontinuous & Hvalue & Hslope). split; [|split; [|split]].
  - apply (is_derive_comp h (fun x => c * x)); [exact Hderive|]. auto_derive; [easy|ring].
  - apply (continuous_mult (fun _ => c)); [apply continuous_const|].
    apply (continuous_comp (fun x => c * x)); [|exact Hcontinuous].
    apply (ex_derive_continuous (fun x => c * x)). now auto_derive.
  - apply (Rle_trans _ _ _ Hvalue), Rmax_l.
  - eapply Rle_trans, Rmax_r. apply abs_mul_le; [apply Rle_refl|exact Hslope].
Qed.

Lemma bounded_C1_mult h k : bounded_C1 h -> bounded_C1 k -> bounded_C1 (fun x => h x * k x).
Proof.
  intros (h' & A & Hh) (k' & B & Hk).
  exists (fun x => h' x * k x + h x * k' x), (A * B + A * B). intros x.
  destruct (Hh x) as (Dh & Ch' & Bh & Bh'), (Hk x) as (Dk & Ck' & Bk & Bk').
  split; [|split; [|split]].
  - exact (is_derive_mult h k x _ _ Dh Dk Rmult_comm).
  - assert (Ch : continuous h x) by (apply (ex_derive_continuous h); now exists (h' x)).
    assert (Ck : continuous k x) by (apply (ex_derive_continuous k); now exists (k' x)).
    apply (continuous_plus (fun x => h' x * k x));
      [now apply (continuous_mult h')|now apply (continuous_mult h)].
  - assert (Rabs (h x * k x) <= A * B) by now apply abs_mul_le.
    pose proof (Rabs_pos (h x * k x)). lra.
  - apply abs_add_le; now apply abs_mul_le.
Qed.
