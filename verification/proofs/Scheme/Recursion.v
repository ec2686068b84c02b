(** From the error at one time to the error at the next.

    Main results: [local_error_in_energy] (Proposition 4.13) and [error_recursion]. *)

From Qlw Require Export Scheme.LocalError Scheme.Stability Scheme.EnergyForm.

Section Recursion.
Variables (p : Setting) (s M N : R) (c : Comparison s).
Hypotheses (Hs : 0 <= s) (HM : 0 <= M) (HMN : M <= N).
Let Hkappa := kappa_size_nonneg p.

Definition exact (m : Method p) (y : R -> State) (t : R) : State :=
  keep_state c (resolution m) (y t).

Lemma exact_resolved m y t : resolved p m (exact m y t).
Proof.
  unfold resolved, exact, cut_state, keep_state. cbn [fst snd].
  now rewrite !cut_keep by apply some_modes.
Qed.

Lemma exact_bound order m t0 y t :
  order <= 4 -> solves p s M m t0 y -> t0 <= t <= t0 + tau m -> norm_le order (exact m y t) N.
Proof.
  intros Horder Hy Ht. apply norm_le_keep, (norm_le_weaken _ _ M), HMN.
  apply (norm_le_lower _ (4 + s)); [lra|now apply Hy].
Qed.

Definition one_step_error m y t0 : State :=
  difference (flow m (exact m y t0)) (exact m y (t0 + tau m)).

(** For τ > 1 this holds because both states are bounded. *)
Lemma local_error_below_rate :
  exists C, 0 <= C /\ forall m t0 y, solves p s M m t0 y ->
    norm_le 1 (one_step_error m y t0) (C * rate c m).
Proof.
  destruct (local_error p s M c Hs HM) as (C & HC & Hlocal).
  destruct (flow_bound p 1 N) as (B & HB & Hflow); [lra..|].
  exists (C * kappa_size p + 2 * (B + N)). split; [nonneg|]. intros m t0 y Hy.
  pose proof (tau_pos m) as Htau. pose proof (rate_bounds c m) as Hrate.
  destruct (Rle_dec (tau m) 1) as [Hsmall|Hlarge].
  - eapply norm_le_weaken; [now apply Hlocal|]. apply Rmult_le_compat_r; [lra|].
    assert (Hfactor : Rabs (kappa m) * tau m <= kappa_size p * 1)
      by (apply Rmult_le_compat; [nonneg|lra|apply kappa_le|exact Hsmall]).
    apply (Rmult_le_compat_l C _ _ HC) in Hfactor. lra.
  - assert (Hz := Hflow m _ (exact_bound 1 m t0 y t0 ltac:(lra) Hy ltac:(lra))).
    assert (Hy1 := exact_bound 1 m t0 y (t0 + tau m) ltac:(lra) Hy ltac:(lra)).
    apply norm_le_weaken with ((B + N) + (B + N)).
    + apply norm_le_pair; apply H_le_sub; estimate.
    + assert (1 <= tau m ^ 2) by (apply pow_R1_Rle; lra).
      assert (0 <= C * kappa_size p * rate c m + 2 * (B + N) * (rate c m - 1)) by nonneg. lra.
Qed.

Theorem local_error_in_energy :
  exists C, 0 <= C /\ forall m t0 y z d, solves p s M m t0 y ->
    norm_le 1 z N -> norm_le 1 (difference z (exact m y t0)) d ->
    let e := difference (flow m z) (exact m y (t0 + tau m)) in
    Rabs (energy_of m e (fst (flow m z))
          - energy_of m (difference e (one_step_error m y t0)) (fst (flow m z)))
    <= C * (tau m * Rabs (kappa m)) * (d ^ 2 + rate c m ^ 2).
Proof.
  destruct (local_error p s M c Hs HM) as (C & HC & Hlocal).
  destruct local_error_below_rate as (C' & HC' & Hbelow).
  destruct (flow_bound p 1 N) as (B & HB & Hflow); [lra..|].
  destruct (flow_lipschitz p 1 N) as (L & HL & Hlipschitz); [lra..|].
  destruct (energy_perturbation p B) as (Q & HQ & Hperturbation).
  exists (Q * (C * (C' + L))). split; [nonneg|]. intros m t0 y z d Hy Hz Hd e.
  pose proof (tau_pos m) as Htau. pose proof (rate_nonneg c m) as Hrate.
  assert (Hy0 := exact_bound 1 m t0 y t0 ltac:(lra) Hy ltac:(lra)).
  assert (Hy1 := exact_bound 1 m t0 y (t0 + tau m) ltac:(lra) Hy ltac:(lra)).
  specialize (Hflow m z Hz). specialize (Hbelow m t0 y Hy).
  set (D := HH_norm 1 (one_step_error m y t0)).
  assert (HD : D <= C * Rabs (kappa m) * tau m * rate c m) by now apply HH_norm_le, Hlocal.
  assert (HD' : D <= C' * rate c m) by now apply HH_norm_le.
  assert (HD0 : 0 <= D) by apply HH_norm_nonneg.
  eapply Rle_trans; [apply (Hperturbation m _ _ _ D (L * d))|].
  - estimate.
  - apply in_HH_difference; eexists; eassumption.
  - apply norm_le_norm. eexists. exact Hbelow.
  - replace (difference e _) with (difference (flow m z) (flow m (exact m y t0))); [auto|].
    unfold e, one_step_error, difference. cbn [fst snd]. f_equal; by_modes.
  - assert (Hproduct : D * (D + 2 * L * d)
      <= C * Rabs (kappa m) * tau m * rate c m * (C' * rate c m + 2 * L * d))
      by (apply Rmult_le_compat; (lra || nonneg)).
    assert (Hyoung : 0 <= C * Rabs (kappa m) * tau m * (C' * d ^ 2 + L * (d - rate c m) ^ 2))
      by nonneg.
    rewrite !(Rmult_assoc Q). apply Rmult_le_compat_l; lra.
Qed.

Theorem error_recursion :
  exists C, 0 <= C /\ forall m t0 y z d, solves p s M m t0 y -> resolved p m z ->
    norm_le 1 z N -> norm_le 1 (difference z (exact m y t0)) d ->
    let e := difference (flow m z) (exact m y (t0 + tau m)) in
    Rabs (energy_of m e (fst (flow m z)))
    <= Rabs (energy_of m (difference z (exact m y t0)) (fst z))
       + C * (tau m * Rabs (kappa m)) * (d ^ 2 + rate c m ^ 2) /\
    norm_le 1 e (C * (d + rate c m)).
Proof.
  destruct local_error_in_energy as (A & HA & Hlocal).
  destruct local_error_below_rate as (B & HB & Hbelow).
  destruct (energy_change p N) as (S & HS & Hstable); [lra|].
  destruct (flow_lipschitz p 1 N) as (L & HL & Hlipschitz); [lra..|].
  exists (A + S + 2 * (L + B)). split; [nonneg|]. intros m t0 y z d Hy Hresolved Hz Hd e.
  pose proof (tau_pos m) as Htau. pose proof (rate_nonneg c m) as Hrate.
  split.
  - specialize (Hlocal m t0 y z d Hy Hz Hd). cbv zeta in Hlocal. fold e in Hlocal.
    specialize (Hstable m z _ d Hresolved (exact_resolved m y t0) Hz
      (exact_bound 2 m t0 y t0 ltac:(lra) Hy ltac:(lra)) Hd).
    replace (difference e _) with (difference (flow m z) (flow m (exact m y t0))) in Hlocal
      by (unfold e, one_step_error, difference; cbn [fst snd]; f_equal; by_modes).
    apply (Rle_trans _ _ _ (Rabs_triang_inv _ _)) in Hlocal.
    assert (0 <= tau m * Rabs (kappa m)
      * (S * rate c m ^ 2 + 2 * (L + B) * (d ^ 2 + rate c m ^ 2))) by nonneg. lra.
  - eapply norm_le_weaken; [apply (norm_le_triangle 1 _ (flow m (exact m y t0)))|].
    + apply Hlipschitz; [exact Hz|apply (exact_bound 1 m t0); (lra || exact Hy)|exact Hd].
    + now apply Hbelow.
    + assert (0 <= (A + S) * (d + rate c m) + L * rate c m * 2 + B * d * 2) by nonneg. lra.
Qed.

End Recursion.

Arguments exact {p s}. Arguments exact_resolved {p s}.
