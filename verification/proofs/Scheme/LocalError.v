(** One step from the exact solution.

    Main result: [local_error] (Lemmas 4.11 and 5.1), of order |κ| τ times the [rate]. *)

From Qlw Require Export Scheme.Quadrature Scheme.Defect Scheme.SingleStep.
Local Open Scope coefs_scope.

Theorem local_error p s M (c : Comparison s) :
  0 <= s -> 0 <= M -> exists C, 0 <= C /\ forall m t0 y, solves p s M m t0 y ->
    let exact t := keep_state c (resolution m) (y t) in
    norm_le 1 (difference (flow m (exact t0)) (exact (t0 + tau m)))
      (C * Rabs (kappa m) * tau m * rate c m).
Proof.
  intros Hs HM. pose proof (kappa_size_nonneg p) as Hkappa.
  destruct (quadrature_error p s M Hs HM) as (Q & HQ & Hquadrature).
  destruct (force_defect p s M c Hs HM) as (D & HD & Hdefect).
  destruct (flow_bound p 1 M) as (N & HN & Hflow); [lra..|].
  destruct (force_lipschitz (smoothness p) 0 N) as (L & HL & Hlipschitz); [lra..|].
  some_constant; [intros m t0 y Hy; cbv beta zeta in *|].
  - pose proof (tau_pos m) as Htau. specialize (Hquadrature m t0 y Hy).
    assert (Hy0 := proj2 (Hy t0 ltac:(lra))). assert (Hy1 := proj2 (Hy (t0 + tau m) ltac:(lra))).
    revert Hy0 Hy1 Hquadrature. generalize (y t0) (y (t0 + tau m)). clear y Hy.
    intros y0 y1 Hy0 Hy1. set (T := difference y1 _). intros HT.
    set (r := resolution m). set (size := Rabs (kappa m) * tau m * rate c m).
    apply (norm_le_weaken _ _ _ (Q * size)) in HT.
    2: { assert (0 <= Q * Rabs (kappa m) * tau m * (rate c m - tau m ^ 2))
           by (pose proof (rate_bounds c m); nonneg). unfold size. lra. }
    (* Each kick of the exact solution is off by a defect. *)
    set (defect (w : State) := tau m / 2 * kappa m *'
      (Psi_of m @ force_of m (Phi_of m @ symbol c r @ fst w)
       -' symbol c r @ nonlinearity (a_of p) (g_of p) (fst w))).
    assert (Hsmall : forall w, norm_le (4 + s) w M -> H_le 1 (defect w) (D / 2 * size)).
    { intros w Hw. eapply H_le_weaken; [apply H_le_scale, Hdefect; estimate|].
      rewrite Rabs_mult, (Rabs_pos_eq (tau m / 2)) by lra. unfold size. lra. }
    set (carried := rotate m (fun _ => 0, defect y0)).
    assert (Hcarried : norm_le 1 carried (0 + D / 2 * size))
      by (apply rotate_bound, norm_le_pair; [apply H_le_zero|exact (Hsmall y0 Hy0)]).
    specialize (Hsmall y1 Hy1). set (z := flow m (keep_state c r y0)).
    assert (Hposition : H_le 2 (fst z -' symbol c r @ fst y1) (0 + D / 2 * size + Q * size)).
    { apply (H_le_ext _ (fst carried -' symbol c r @ fst T)); [|estimate].
      intros j. unfold z, T, carried, defect. rewrite flow_in_parts.
      cbn [kick plain_kick rotate difference keep_state fst snd].
      rewrite !keep_as_symbol. unfold impulse. in_mode. ring. }
    assert (Hz : norm_le 1 z N)
      by (apply Hflow, norm_le_keep, (norm_le_lower 1 (4 + s)), Hy0; lra).
    apply (norm_le_weaken _ _ _ N) in Hy1; [|exact HN].
    eapply norm_le_weaken; [apply norm_le_pair|].
    + cbn [difference keep_state fst]. rewrite keep_as_symbol.
      apply (H_le_lower _ 2), Hposition. lra.
    + apply (H_le_ext _ (snd carried -' symbol c r @ snd T +' defect y1 +' impulse m @
        (force_of m (Phi_of m @ fst z) -' force_of m (Phi_of m @ symbol c r @ fst y1)))).
      * intros j. unfold z, T, carried, defect. rewrite flow_in_parts.
        cbn [kick plain_kick rotate difference keep_state fst snd].
        rewrite !keep_as_symbol. unfold impulse. in_mode. ring.
      * apply H_le_add; [estimate|]. apply (H_le_impulse m 1 0); [lra|].
        apply Hlipschitz; estimate.
    + rewrite (Rmult_assoc _ (Rabs (kappa m))), (Rmult_assoc _ (Rabs (kappa m) * tau m)).
      fold size. constant_factor_of size.
  - nonneg.
Qed.
