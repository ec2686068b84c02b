(** The exact solution obeys the unfiltered scheme up to the error of the trapezoidal rule.

    Main result: [quadrature_error]. *)

From Qlw Require Export Force.Chord Scheme.Method Statements.Accuracy.
Local Open Scope coefs_scope.

(** A wave in each mode, with phase beta at time t1. *)
Definition wave (t1 beta t : R) (j : Z) : R := sin ((t1 - t) * omega j + beta).
Definition wave_slope (t1 beta t : R) (j : Z) : R := - cos ((t1 - t) * omega j + beta) * omega j.

Lemma wave_le_1 t1 beta t j : Rabs (wave t1 beta t j) <= 1.
Proof. apply Rabs_le, SIN_bound. Qed.

Lemma wave_derive t1 beta (w : Coefs) t j :
  is_derive (fun r => (wave t1 beta r @ w) j) t ((wave_slope t1 beta t @ w) j).
Proof. unfold wave, wave_slope. in_mode. auto_derive; [easy|]. unfold Rminus. ring. Qed.

Lemma wave_lipschitz t1 beta w M a b :
  a <= b -> H_le 2 w M -> H_le 1 (wave t1 beta b @ w -' wave t1 beta a @ w) (1 * M * (b - a)).
Proof.
  intros Hab Hw.
  apply (H_le_mean_value 1 (fun t => wave t1 beta t @ w) (fun t => wave_slope t1 beta t @ w));
    [exact Hab|intros; apply wave_derive|].
  intros t _. apply (H_le_order_1 1 2); [lra| |exact Hw]. intros j. apply abs_mul_le.
  - rewrite Rabs_Ropp. apply Rabs_le, COS_bound.
  - apply Req_le, Rabs_pos_eq, Rlt_le, omega_pos.
Qed.

Lemma wave_chord t1 beta w M a h theta :
  0 <= h -> 0 <= theta <= 1 -> H_le 3 w M ->
  H_le 1 (wave t1 beta (a + theta * h) @ w
          -' blend theta (wave t1 beta a @ w) (wave t1 beta (a + h) @ w)) (2 * (1 * M) * h ^ 2).
Proof.
  intros Hh Htheta Hw.
  apply (H_le_chord 1 (fun t => wave t1 beta t @ w) (fun t => wave_slope t1 beta t @ w)
    (fun t => (fun j => - wave t1 beta t j * omega j ^ 2) @ w)); [exact Hh|exact Htheta| |].
  - intros t _ j. split; [apply wave_derive|].
    unfold wave, wave_slope. in_mode. auto_derive; [easy|]. unfold Rminus. ring.
  - intros t _. apply (H_le_order_2 1 3); [lra| |exact Hw]. intros j. apply abs_mul_le.
    + rewrite Rabs_Ropp. apply wave_le_1.
    + apply Req_le, Rabs_pos_eq, pow2_ge_0.
Qed.

Section Quadrature.
Variables (p : Setting) (s M : R).
Hypotheses (Hs : 0 <= s) (HM : 0 <= M).
Let Hkappa := kappa_size_nonneg p.

Let F (y : State) : Coefs := nonlinearity (a_of p) (g_of p) (fst y).

Definition solves (m : Method p) (t0 : R) (y : R -> State) : Prop :=
  solution_on (a_of p) (g_of p) (kappa m) s M t0 (t0 + tau m) y.

Lemma solution_bound m t0 y t : solves m t0 y -> t0 <= t <= t0 + tau m -> norm_le 4 (y t) M.
Proof. intros Hy Ht. apply (norm_le_lower 4 (4 + s)); [lra|now apply Hy]. Qed.

Lemma solution_derive m t0 y t j :
  solves m t0 y -> t0 <= t <= t0 + tau m ->
  is_derive (fun r => fst (y r) j) t (snd (y t) j) /\
  is_derive (fun r => snd (y r) j) t ((dxx (fst (y t)) -' fst (y t) +' kappa m *' F (y t)) j).
Proof.
  intros Hy Ht. pose proof (solution_bound m t0 y t Hy Ht) as Hbound.
  destruct (proj1 (Hy t Ht) j) as [Hu Hv]. split; [exact Hu|].
  rewrite f_is_nonlinearity, omega_sqr in Hv by (apply smoothness || member).
  fold (F (y t)) in Hv. in_mode.
  now replace (- IZR j ^ 2 * fst (y t) j - fst (y t) j) with (- (1 + IZR j ^ 2) * fst (y t) j)
    by ring.
Qed.

Lemma solution_moves m t0 y :
  solves m t0 y -> H_le 4 (fst (y (t0 + tau m)) -' fst (y t0)) (M * tau m).
Proof.
  intros Hy. pose proof (tau_pos m) as Htau.
  replace (M * tau m) with (M * (t0 + tau m - t0)) by ring.
  apply (H_le_mean_value 4 (fun t => fst (y t)) (fun t => snd (y t))); [lra| |]; intros t Ht.
  - intros j. now apply (solution_derive m t0).
  - pose proof (solution_bound m t0 y t Hy Ht). estimate.
Qed.

Lemma nonlinearity_near_chord :
  exists C, 0 <= C /\ forall m t0 y theta, solves m t0 y -> 0 <= theta <= 1 ->
    H_le 1 (F (y (t0 + theta * tau m)) -' blend theta (F (y t0)) (F (y (t0 + tau m))))
      (C * tau m ^ 2).
Proof.
  destruct (force_bound (smoothness p) 3 M) as (B & HB & Hforce); [lra..|].
  destruct (force_lipschitz (smoothness p) 1 M) as (L & HL & Hlipschitz); [lra..|].
  destruct (nonlinearity_chord (smoothness p) M HM) as (C & HC & Hchord).
  some_constant; [intros m t0 y theta Hy Htheta|].
  - pose proof (tau_pos m) as Htau. pose proof (solution_moves m t0 y Hy) as Hmove.
    assert (Hy0 := solution_bound m t0 y t0 Hy ltac:(lra)).
    assert (Hy1 := solution_bound m t0 y (t0 + tau m) Hy ltac:(lra)).
    assert (Hyt := solution_bound m t0 y (t0 + theta * tau m) Hy ltac:(nra)).
    set (line := blend theta (fst (y t0)) (fst (y (t0 + tau m)))).
    assert (Hline : H_le 3 (fst (y (t0 + theta * tau m)) -' line)
                      (2 * (M + M + kappa_size p * B) * tau m ^ 2)).
    { apply (H_le_chord 3 (fun t => fst (y t)) (fun t => snd (y t))
        (fun t => dxx (fst (y t)) -' fst (y t) +' kappa m *' F (y t))); [lra..| |].
      - intros t Ht j. now apply (solution_derive m t0).
      - intros t Ht. pose proof (solution_bound m t0 y t Hy Ht). apply H_le_add; [estimate|].
        apply (H_le_order_0 3 (fun _ => kappa m)); [intros _; apply kappa_le|].
        apply (Hforce Exact). estimate. }
    eapply H_le_weaken; [apply (H_le_triangle 1 _ (nonlinearity (a_of p) (g_of p) line))|].
    + apply (Hlipschitz Exact); [|apply H_le_segment; [exact Htheta|..]|]; estimate.
    + apply Hchord; [| |apply H_le_sub_sym|exact Htheta]; estimate.
    + constant_factor_of (tau m).
  - nonneg.
Qed.

Lemma integrand_near_chord :
  exists C, 0 <= C /\ forall m t0 y beta theta, solves m t0 y -> 0 <= theta <= 1 ->
    let h t := wave (t0 + tau m) beta t @ F (y t) in
    H_le 1 (h (t0 + theta * tau m) -' blend theta (h t0) (h (t0 + tau m))) (C * tau m ^ 2).
Proof.
  destruct (force_bound (smoothness p) 3 M) as (B & HB & Hforce); [lra..|].
  destruct (force_lipschitz (smoothness p) 2 M) as (L & HL & Hlipschitz); [lra..|].
  destruct nonlinearity_near_chord as (C & HC & Hchord).
  exists (C + 2 * B + L * M). split; [nonneg|]. intros m t0 y beta theta Hy Htheta. cbv beta zeta.
  pose proof (tau_pos m) as Htau. pose proof (solution_moves m t0 y Hy) as Hmove.
  assert (Hy0 := solution_bound m t0 y t0 Hy ltac:(lra)).
  assert (Hy1 := solution_bound m t0 y (t0 + tau m) Hy ltac:(lra)).
  specialize (Hchord m t0 y theta Hy Htheta).
  assert (HF0 : H_le 3 (F (y t0)) B) by (apply (Hforce Exact); estimate).
  assert (Hjump : H_le 2 (F (y (t0 + tau m)) -' F (y t0)) (L * (M * tau m)))
    by (apply (Hlipschitz Exact); estimate).
  revert Hchord HF0 Hjump.
  generalize (F (y t0)) (F (y (t0 + tau m))) (F (y (t0 + theta * tau m))).
  intros F0 F1 Ft Hchord HF0 Hjump. set (S := wave (t0 + tau m) beta).
  apply (H_le_ext _
    (S (t0 + theta * tau m) @ (Ft -' blend theta F0 F1)
     +' (S (t0 + theta * tau m) @ F0 -' blend theta (S t0 @ F0) (S (t0 + tau m) @ F0))
     -' theta *' (S (t0 + tau m) @ (F1 -' F0) -' S (t0 + theta * tau m) @ (F1 -' F0))));
    [intros j; in_mode; ring|].
  eapply H_le_weaken; [apply H_le_sub; [apply H_le_add|apply H_le_scale_pos; [lra|]]|].
  - apply H_le_contraction; [apply wave_le_1|exact Hchord].
  - apply wave_chord; [lra..|exact HF0].
  - apply wave_lipschitz; [nra|exact Hjump].
  - assert (0 <= L * M * tau m ^ 2 * (1 - theta * (1 - theta))); [|lra].
    apply Rmult_le_pos; [nonneg|nra].
Qed.

(** The variation-of-constants formula against the trapezoidal rule. The phase 0 gives the
    position, and π/2 the velocity. *)
Lemma quadrature_error_at_phase :
  exists C, 0 <= C /\ forall m t0 y beta, solves m t0 y ->
    let t1 := t0 + tau m in
    let carried t j := cos ((t1 - t) * omega j + beta) * omega j * fst (y t) j
                       + wave t1 beta t j * snd (y t) j in
    let h t := kappa m *' wave t1 beta t @ F (y t) in
    H_le 1 (carried t1 -' carried t0 -' tau m / 2 *' (h t0 +' h t1))
      (Rabs (kappa m) * (C * tau m ^ 2) * tau m).
Proof.
  destruct integrand_near_chord as (C & HC & Hchord). exists C. split; [exact HC|].
  intros m t0 y beta Hy t1 carried h. apply (H_le_trapezoid 1 carried h); [apply tau_pos| |].
  - intros t Ht j. destruct (solution_derive m t0 y t j Hy Ht) as [Hu Hv].
    unfold carried, h, wave. revert Hv. generalize (F (y t)). in_mode. intros Ft Hv.
    set (u := fun r => fst (y r) j) in Hu. set (v := fun r => snd (y r) j) in Hv.
    apply (is_derive_ext (fun r => cos ((t1 - r) * omega j + beta) * omega j * u r
                                   + sin ((t1 - r) * omega j + beta) * v r)); [reflexivity|].
    auto_derive; [repeat split; eexists; eassumption|].
    rewrite (is_derive_unique (fun r : R => u r) _ _ Hu).
    rewrite (is_derive_unique (fun r : R => v r) _ _ Hv).
    replace (IZR j ^ 2) with (omega j ^ 2 - 1) by (rewrite omega_sqr; ring).
    unfold u, v, Rminus. ring.
  - intros theta Htheta. eapply H_le_ext; [|apply H_le_scale, (Hchord m t0 y beta theta Hy Htheta)].
    intros j. unfold h, t1. in_mode. ring.
Qed.

Definition plain_kick (m : Method p) (force : Coefs) (y : State) : State :=
  (fst y, snd y +' tau m / 2 * kappa m *' force).

Theorem quadrature_error :
  exists C, 0 <= C /\ forall m t0 y, solves m t0 y ->
    let y1 := y (t0 + tau m) in
    norm_le 1 (difference y1 (plain_kick m (F y1) (rotate m (plain_kick m (F (y t0)) (y t0)))))
      (C * Rabs (kappa m) * tau m ^ 3).
Proof.
  destruct quadrature_error_at_phase as (C & HC & Hphase).
  exists (2 * C). split; [nonneg|]. intros m t0 y Hy. cbv zeta in *.
  eapply norm_le_weaken; [apply norm_le_pair|].
  - eapply H_le_ext; [|eapply (H_le_smoothing _ 1 (fun j => / omega j)) with (c := 1)].
    4: apply (Hphase m t0 y 0 Hy).
    + intros j. unfold wave. cbn [difference plain_kick rotate fst snd]. in_mode.
      replace (t0 + tau m - t0) with (tau m) by ring.
      rewrite Rminus_eq_0, Rmult_0_l, !Rplus_0_r, sin_0, cos_0. field. apply Rgt_not_eq, omega_pos.
    + lra.
    + intros j. pose proof (omega_pos j) as Homega.
      rewrite Rabs_pos_eq, Rinv_l by (lra || now apply Rlt_le, Rinv_0_lt_compat). lra.
  - eapply H_le_ext; [|apply (Hphase m t0 y (PI / 2) Hy)].
    intros j. unfold wave. cbn [difference plain_kick rotate fst snd]. in_mode.
    replace (t0 + tau m - t0) with (tau m) by ring.
    rewrite Rminus_eq_0, Rmult_0_l, Rplus_0_l, sin_plus, cos_plus, sin_PI2, cos_PI2. field.
  - lra.
Qed.

End Quadrature.
