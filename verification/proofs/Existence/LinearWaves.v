(** The linear equation e_tt = −Ω²e + P^K(A e_xx + F), for e of degree K.

    Main result: [linear_estimate], a bound in H² × H¹ that is uniform in K. In the energy
    |||e|||₁² + ⟨e_xx, A e_xx⟩₀, the terms with three derivatives cancel. *)

From Qlw Require Export Sobolev.FiniteModes Sobolev.Forms ODE.Gronwall Force.Tactics.
Local Open Scope coefs_scope.

(** At time t, y is (u, u_t) for a function with u_tt = w. *)
Definition moves (y : R -> State) (t : R) (w : Coefs) : Prop :=
  forall j,
    is_derive (fun r => fst (y r) j) t (snd (y t) j) /\ is_derive (fun r => snd (y r) j) t (w j).
Definition wave (u F : Coefs) : Coefs := fun j => - omega j ^ 2 * u j + F j.
Definition of_degree (K : nat) (y : State) : Prop := in_V K (fst y) /\ in_V K (snd y).

Lemma of_degree_in_HH s K y : of_degree K y -> in_HH s y.
Proof. intros [Hu Hv]. apply in_HH_pair; now apply (in_V_in_H _ K). Qed.

(** * The energy, as a finite sum that can be differentiated term by term *)

Definition finite_form K (A v w : Coefs) : R :=
  sum_modes K (fun j => sum_modes K (fun k => product_matrix A j k * (v j * w k))).
Definition wave_energy K (A : Coefs) (e : State) : R :=
  sum_modes K (fun j => weight 1 j * ((omega j * fst e j) ^ 2 + snd e j ^ 2))
  + finite_form K A (dxx (fst e)) (dxx (fst e)).

Lemma finite_form_symmetric K A v w : finite_form K A v w = finite_form K A w v.
Proof.
  unfold finite_form. rewrite sum_modes_swap. apply sum_modes_ext. intros j.
  apply sum_modes_ext. intros k. rewrite product_matrix_symmetric. ring.
Qed.

Lemma finite_form_times K A v w :
  in_H 0 A -> in_V K w -> finite_form K A v w = sum_modes K (fun j => v j * times A w j).
Proof.
  intros HA Hw. apply sum_modes_ext. intros j.
  rewrite (times_comm A w HA (in_V_in_H 0 K w Hw)). rewrite <- Hw at 1.
  rewrite times_project_l, <- sum_modes_scal. apply sum_modes_ext. intros k. ring.
Qed.

Lemma is_derive_finite_form K A (w : R -> Coefs) w' t :
  (forall j, is_derive (fun r => w r j) t (w' j)) ->
  is_derive (fun r => finite_form K A (w r) (w r)) t (2 * finite_form K A w' (w t)).
Proof.
  intros Hw. replace (2 * _) with (finite_form K A w' (w t) + finite_form K A (w t) w')
    by (rewrite (finite_form_symmetric K A w'); ring).
  unfold finite_form. rewrite <- sum_modes_plus.
  apply (sum_modes_derive K (fun r j => sum_modes K (fun k => _ * (w r j * w r k)))). intros j.
  rewrite <- sum_modes_plus. apply (sum_modes_derive K (fun r k => _ * (w r j * w r k))). intros k.
  rewrite <- Rmult_plus_distr_l. apply is_derive_scal.
  exact (Derive.is_derive_mult _ _ _ _ _ (Hw j) (Hw k)).
Qed.

Lemma wave_energy_norm K A e :
  in_H 0 A -> of_degree K e ->
  wave_energy K A e = HH_norm 1 e ^ 2 + inner 0 (dxx (fst e)) (times A (dxx (fst e))).
Proof.
  intros HA He. rewrite HH_norm_sqr by exact (of_degree_in_HH 1 K e He). destruct He as [Hu Hv].
  assert (Hw : in_V K (dxx (fst e))) by exact (in_V_multiplied K _ _ Hu).
  unfold wave_energy. rewrite finite_form_times, !(inner_in_V _ K), <- !sum_modes_plus
    by assumption.
  apply sum_modes_ext. intros j. rewrite weight_succ, weight_0. ring.
Qed.

Lemma is_derive_wave_energy K A F e t :
  in_H 0 A -> of_degree K (e t) ->
  moves e t (wave (fst (e t)) (project K (times A (dxx (fst (e t))) +' F))) ->
  is_derive (fun r => wave_energy K A (e r)) t
    (2 * inner 0 (snd (e t)) (times A (dxx (fst (e t)))) + 2 * inner 1 (snd (e t)) F).
Proof.
  intros HA [Hu Hv] Hmoves. set (w := wave _ _) in Hmoves.
  replace (2 * _ + _) with
    (sum_modes K (fun j => weight 1 j * (2 * snd (e t) j * (omega j ^ 2 * fst (e t) j + w j)))
     + 2 * finite_form K A (dxx (snd (e t))) (dxx (fst (e t)))).
  - apply (is_derive_plus (V := R_NormedModule)).
    + apply (sum_modes_derive K
        (fun r j => weight 1 j * ((omega j * fst (e r) j) ^ 2 + snd (e r) j ^ 2))).
      intros j. destruct (Hmoves j) as [Hdu Hdv]. apply is_derive_scal. evar_last.
      * apply (is_derive_plus (V := R_NormedModule)); apply is_derive_pow;
          [apply is_derive_scal, Hdu|exact Hdv].
      * unfold plus. cbn. unfold Coefs. ring.
    + apply (is_derive_finite_form K A (fun r => dxx (fst (e r)))). intros j.
      apply is_derive_scal, Hmoves.
  - rewrite (finite_form_times K A _ (dxx (fst (e t))) HA (in_V_multiplied K _ _ Hu)).
    rewrite !(inner_in_V _ K _ _ Hv), <- !sum_modes_scal, <- !sum_modes_plus.
    apply sum_modes_ext_in. intros j Hj. unfold w, wave. rewrite project_inside by exact Hj.
    set (G := times A _). in_mode. rewrite weight_0, weight_1, omega_sqr. ring.
Qed.

(** * The estimate *)

Lemma wave_energy_bounds K A e delta N :
  delta <= 1 -> H_le 1 A N -> (forall x, delta - 1 <= series A x) -> of_degree K e ->
  delta * HH_norm 1 e ^ 2 <= wave_energy K A e <= (1 + 3 * N) * HH_norm 1 e ^ 2.
Proof.
  intros Hdelta HA Hlower He. rewrite wave_energy_norm by (exact He || member).
  pose proof (norm_le_norm 1 e (of_degree_in_HH 1 K e He)) as Hnorm.
  assert (Hw : H_le 0 (dxx (fst e)) (HH_norm 1 e)) by estimate.
  pose proof (inner_self_le _ _ _ Hw). pose proof (H_le_nonneg _ _ _ HA).
  destruct (times_form_bounds A (dxx (fst e)) (delta - 1) (3 * N)); [member..| |split; nra].
  intros x. split; [apply Hlower|]. eapply Rle_trans; [apply Rle_abs|now apply series_bound].
Qed.

(** N bounds A, its speed, and F relative to |||e|||₁ + b. *)
Definition linear_wave K (delta N b T : R) (A F : R -> Coefs) (e : R -> State) : Prop :=
  forall t, 0 <= t <= T ->
    of_degree K (e t) /\
    moves e t (wave (fst (e t)) (project K (times (A t) (dxx (fst (e t))) +' F t))) /\
    H_le 1 (A t) N /\ (forall x, delta - 1 <= series (A t) x) /\
    (forall r, 0 <= r <= T -> H_le 1 (A r -' A t) (N * Rabs (r - t))) /\
    H_le 1 (F t) (N * (HH_norm 1 (e t) + b)).

Lemma wave_energy_growth delta N :
  0 < delta <= 1 -> 0 <= N -> exists C, 0 <= C /\ forall K b T A F e,
    0 <= T -> linear_wave K delta N b T A F e ->
    wave_energy K (A T) (e T) + delta * b ^ 2
    <= exp (C * T) * (wave_energy K (A 0) (e 0) + delta * b ^ 2).
Proof.
  intros Hdelta HN. destruct (times_bound 0 1) as (P & HP & Htimes); [lra..|].
  exists (P * N / delta + (2 * P + 3) * N / delta). split; [nonneg|]. intros K b T A F e HT Hwave.
  set (E t r := wave_energy K (A t) (e r) + delta * b ^ 2).
  assert (Hcoercive : forall c t r, 0 <= c -> 0 <= t <= T -> 0 <= r <= T ->
    c * (HH_norm 1 (e r) ^ 2 + b ^ 2) <= c / delta * E t r).
  { intros c t r Hc Ht Hr. destruct (Hwave t Ht) as (_ & _ & HA & Hlower & _).
    destruct (wave_energy_bounds K _ (e r) delta N (proj2 Hdelta) HA Hlower (proj1 (Hwave r Hr))).
    replace (c / delta * _) with (c * (E t r / delta)) by (field; lra).
    apply Rmult_le_compat_l, Rle_div_r; unfold E; lra. }
  apply (gronwall_frozen E _ _ T HT).
  - intros t r Ht Hr. destruct (Hwave t Ht) as (_ & _ & HAt & _ & Hspeed & _).
    destruct (Hwave r Hr) as (He & _ & HAr & _). specialize (Hspeed r Hr).
    pose proof (norm_le_norm 1 _ (of_degree_in_HH 1 K _ He)) as Hnorm.
    assert (Hw : H_le 0 (dxx (fst (e r))) (HH_norm 1 (e r))) by estimate.
    replace (E r r - E t r) with (inner 0 (dxx (fst (e r))) (times (A r -' A t) (dxx (fst (e r))))).
    + eapply Rle_trans; [exact (inner_le _ _ _ _ _ Hw (Htimes _ _ _ _ Hspeed Hw))|].
      assert (Hc : 0 <= P * N * Rabs (r - t)) by nonneg.
      specialize (Hcoercive _ t r Hc Ht Hr). pose proof (Rmult_le_pos _ _ Hc (pow2_ge_0 b)). lra.
    + unfold E. rewrite !wave_energy_norm, times_sub_l by (exact He || member).
      rewrite inner_sub_r; [ring|member|apply in_L2_times; member..].
  - intros t Ht. destruct (Hwave t Ht) as (He & Hmoves & HA & _ & _ & HF).
    pose proof (norm_le_norm 1 _ (of_degree_in_HH 1 K _ He)) as Hnorm.
    eexists. split.
    + apply (is_derive_plus (V := R_NormedModule)); [|apply is_derive_const].
      apply (is_derive_wave_energy K (A t) (F t)); [member|exact He|exact Hmoves].
    + eapply Rle_trans, Hcoercive; [|nonneg|exact Ht..].
      rewrite (plus_zero_r (G := R_NormedModule)).
      eapply Rle_trans; [apply Rle_abs|]. eapply Rle_trans.
      { estimate_abs. apply Htimes; estimate. }
      pose proof (Rmult_le_pos _ _ HN (pow2_ge_0 (HH_norm 1 (e t) - b))).
      assert (0 <= (P + 1) * N * b ^ 2) by nonneg. lra.
Qed.

Theorem linear_estimate delta N T :
  0 < delta <= 1 -> 0 <= N -> exists C, 0 <= C /\ forall K b t A F e,
    0 <= t <= T -> linear_wave K delta N b t A F e -> norm_le 1 (e 0) b -> norm_le 1 (e t) (C * b).
Proof.
  intros Hdelta HN. destruct (wave_energy_growth delta N Hdelta HN) as (C & HC & Hgrowth).
  pose proof (exp_pos (C * T)) as Hexp.
  exists (sqrt (exp (C * T) * (2 + 3 * N) / delta)). split; [apply sqrt_pos|].
  intros K b t A F e Ht Hwave Hstart. specialize (Hgrowth K b t A F e (proj1 Ht) Hwave).
  destruct (Hwave 0) as (He0 & _ & HA0 & Hlower0 & _), (Hwave t) as (He & _ & HA & Hlower & _);
    try lra.
  destruct (wave_energy_bounds K _ _ delta N (proj2 Hdelta) HA0 Hlower0 He0) as [Hpositive Hupper].
  destruct (wave_energy_bounds K _ _ delta N (proj2 Hdelta) HA Hlower He) as [Hcoercive _].
  assert (Hb : HH_norm 1 (e 0) ^ 2 <= b ^ 2) by auto using pow_incr, HH_norm_nonneg, HH_norm_le.
  assert (Hgrowth' : exp (C * t) * (wave_energy K (A 0) (e 0) + delta * b ^ 2)
                     <= exp (C * T) * ((2 + 3 * N) * b ^ 2)).
  { pose proof (pow2_ge_0 b). pose proof (pow2_ge_0 (HH_norm 1 (e 0))).
    apply Rmult_le_compat; [apply Rlt_le, exp_pos|nra|apply exp_monotone|]; nra. }
  eapply norm_le_weaken; [exact (norm_le_norm 1 _ (of_degree_in_HH 1 K _ He))|].
  eapply Rle_trans; [apply Rle_abs|]. apply abs_le_of_square.
  - apply Rmult_le_pos; [apply sqrt_pos|nonneg].
  - rewrite Rpow_mult_distr, pow2_sqrt by nonneg.
    replace (_ / delta * _) with (exp (C * T) * ((2 + 3 * N) * b ^ 2) / delta) by (field; lra).
    assert (0 <= delta * b ^ 2) by nonneg. apply -> Rle_div_r; lra.
Qed.
