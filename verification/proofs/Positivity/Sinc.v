(** The filters sinc(cξ).

    - [sinc_bounded], [sinc_near_one]: |sinc x| ≤ 1 and |1 − sinc x| ≤ x²/6.
    - [sinc_filter_admissible]: Assumptions 1 and 3 hold under the paper's rule for c. *)

From Qlw Require Export Sequences.Numbers Statements.Objects.

Lemma sinc_0 : sinc 0 = 1.
Proof. unfold sinc. destruct (Req_EM_T 0 0); lra. Qed.

Lemma times_sinc x : x * sinc x = sin x.
Proof.
  unfold sinc. destruct (Req_EM_T x 0) as [-> | Hx]; [rewrite sin_0; ring | now field].
Qed.

Lemma sinc_even x : sinc (- x) = sinc x.
Proof.
  destruct (Req_dec x 0) as [-> | Hx]; [now rewrite Ropp_0 |].
  apply Rmult_eq_reg_l with (- x); [| lra]. rewrite times_sinc, sin_neg, <- times_sinc. ring.
Qed.

Lemma sin_between x : 0 < x -> - x <= sin x <= x /\ x - x ^ 3 / 6 <= sin x.
Proof.
  intros Hx. pose proof (sin_lt_x x Hx) as Hupper. pose proof (SIN_bound x) as Hone.
  assert (Hcubic : x - x ^ 3 / 6 <= sin x).
  { destruct (Rle_dec x 4) as [Hsmall | Hlarge].
    - destruct (pre_sin_bound x 0) as [Htaylor _]; try lra.
      unfold sin_approx, sin_term in Htaylor. simpl in Htaylor. lra.
    - assert (16 <= x ^ 2) by nra. nra. }
  repeat split; try lra.
  destruct (Rle_dec x 1); [assert (x ^ 2 <= 1) by nra; nra | lra].
Qed.

Lemma sinc_between x : -1 <= sinc x <= 1 /\ 1 - x ^ 2 / 6 <= sinc x.
Proof.
  assert (Hpositive : forall y, 0 < y -> -1 <= sinc y <= 1 /\ 1 - y ^ 2 / 6 <= sinc y).
  { intros y Hy. pose proof (sin_between y Hy) as Hsin. rewrite <- times_sinc in Hsin.
    repeat split; apply Rmult_le_reg_l with y; lra. }
  destruct (Rtotal_order x 0) as [Hx | [-> | Hx]].
  - specialize (Hpositive (- x)). rewrite sinc_even in Hpositive. lra.
  - rewrite sinc_0. lra.
  - now apply Hpositive.
Qed.

Lemma sinc_bounded x : Rabs (sinc x) <= 1.
Proof. pose proof (sinc_between x). apply Rabs_le. lra. Qed.

Lemma sinc_near_one x : Rabs (1 - sinc x) <= x ^ 2 / 6.
Proof. pose proof (sinc_between x). apply Rabs_le. lra. Qed.

Lemma sinc_filter_bounds c : filter_bounds (c ^ 2 / 6) (fun xi => sinc (c * xi)).
Proof.
  intros xi _. split; [apply sinc_bounded |]. pose proof (sinc_near_one (c * xi)). lra.
Qed.

Lemma filter_bounds_weaken c0 c1 phi : c0 <= c1 -> filter_bounds c0 phi -> filter_bounds c1 phi.
Proof.
  intros Hc Hphi xi Hxi. destruct (Hphi xi Hxi) as [Hone Hnear]. split; [exact Hone |].
  pose proof (pow2_ge_0 xi). nra.
Qed.

(** The bounds on ψ₁ = sinc φ follow from those on φ. *)
Lemma filter_bounds_times_sinc c0 phi :
  filter_bounds c0 phi -> filter_bounds (c0 + 1 / 6) (fun xi => sinc xi * phi xi).
Proof.
  intros Hphi xi Hxi. destruct (Hphi xi Hxi) as [Hone Hnear].
  pose proof (sinc_bounded xi) as Hsinc. pose proof (sinc_near_one xi) as Hsinc_near.
  assert (Hshrinks : forall y, Rabs (sinc xi * y) <= Rabs y).
  { intros y. rewrite Rabs_mult. pose proof (Rabs_pos y). nra. }
  split; [now apply Rle_trans with (1 := Hshrinks _) |].
  replace (1 - sinc xi * phi xi) with (1 - sinc xi + sinc xi * (1 - phi xi)) by ring.
  apply Rle_trans with (1 := Rabs_triang _ _). specialize (Hshrinks (1 - phi xi)). lra.
Qed.

Lemma sinc_filter_damps c xi : 4 * c ^ 2 * (sin (xi / 2) ^ 2 * sinc (c * xi) ^ 2) <= 1.
Proof.
  replace (4 * c ^ 2 * _) with (sinc (xi / 2) ^ 2 * sin (c * xi) ^ 2)
    by (rewrite <- !times_sinc; field).
  pose proof (square_le_one _ (sinc_bounded (xi / 2))) as Hsinc.
  pose proof (sin_square_le_one (c * xi)) as Hsin.
  rewrite <- (Rmult_1_r 1). apply Rmult_le_compat; lra.
Qed.

Theorem sinc_filter_admissible c delta A0 :
  0 < delta < 1 -> 0 <= A0 -> sqrt (A0 / (1 - delta)) / 2 <= c ->
  admissible (c ^ 2 / 6) delta A0 (fun xi => sinc (c * xi)).
Proof.
  intros Hdelta HA0 Hrule xi Hxi.
  destruct (sinc_filter_bounds c xi Hxi) as [Hone Hnear]. repeat split; try assumption.
  assert (Hsquared : A0 <= 4 * c ^ 2 * (1 - delta)).
  { apply Rle_div_l; [lra |].
    rewrite <- (sqrt_sqrt (A0 / (1 - delta))) by (apply Rdiv_le_0_compat; lra).
    pose proof (sqrt_pos (A0 / (1 - delta))). nra. }
  pose proof (sinc_filter_damps c xi) as Hdamps. rewrite Rmult_assoc.
  set (p := sin (xi / 2) ^ 2 * sinc (c * xi) ^ 2) in *.
  assert (Hp : 0 <= p) by (apply Rmult_le_pos; apply pow2_ge_0).
  apply Rle_trans with (4 * c ^ 2 * (1 - delta) * p); [now apply Rmult_le_compat_r |].
  apply Rmult_le_compat_l with (r := 1 - delta) in Hdamps; lra.
Qed.
