(** A run is as smooth as its data, uniformly in K.

    Main result: [run_regularity]. Given a bound at one order, Ω^r u solves the linearised
    equation with a source that is linear in the next. *)

From Qlw Require Export Sobolev.PowerCommutator Sobolev.Tame Existence.Runs.
Local Open Scope coefs_scope.

Definition raised (r : R) (y : State) : State := (omega_power r @ fst y, omega_power r @ snd y).

Lemma norm_le_raised r y M : norm_le 1 (raised r y) M <-> norm_le (r + 1) y M.
Proof.
  assert (Hsame : forall j,
    weight 1 j * ((omega j * fst (raised r y) j) ^ 2 + snd (raised r y) j ^ 2)
    = weight (r + 1) j * ((omega j * fst y j) ^ 2 + snd y j ^ 2)).
  { intros j. rewrite weight_plus, (weight_sqr r). cbn [raised fst snd]. in_mode.
    unfold omega_power. ring. }
  split; intros Hy K; (eapply Rle_trans, (Hy K)); apply Req_le; f_equal; apply sum_modes_ext;
    intros j; [symmetry|]; apply Hsame.
Qed.

Section Regularity.

Context {a : R -> R} {g : R -> R -> R} (Hsmooth : nonlinearities a g).
Context {kappa_max : R} (Hmax : 0 <= kappa_max).

Definition source (r : R) (u : Coefs) : Coefs :=
  omega_power r @ times (compose a u) (dxx u) -' times (compose a u) (omega_power r @ dxx u)
  +' omega_power r @ compose2 g u (dx u).

Lemma source_bound r N :
  1 <= r -> exists C, 0 <= C /\ forall u d,
    H_le (r + 1) u N -> H_le (r + 2) u d -> H_le 1 (source r u) (C * (d + 1)).
Proof.
  intros Hr. destruct (power_commutator_bound r Hr) as (C & HC & Hcommutator).
  destruct (coefficient_bound Hsmooth (r + 1) N) as (A & HA & Hcoefficient); [lra|].
  destruct (compose2_tame g r N (g_smooth2 Hsmooth) Hr) as (G & HG & Htame).
  exists (C * A + G). split; [nonneg|]. intros u d Hu Hd. eapply H_le_weaken; [apply H_le_add|].
  - apply Hcommutator; [exact (Hcoefficient Exact u Hu)|].
    apply (H_le_dxx r (r + 2)); [lra|exact Hd].
  - apply (H_le_omega_power r 1 (r + 1)); [lra|].
    apply (Htame _ _ d); [| apply (H_le_dx r (r + 1)); [lra|exact Hu]|..].
    + apply (H_le_lower r (r + 1)); [lra|exact Hu].
    + estimate.
    + estimate.
  - nra.
Qed.

Lemma raised_moves kappa K r y t :
  galerkin_at a g kappa K y t ->
  let e q := raised r (y q) in
  moves e t (wave (fst (e t))
    (kappa *' project K (times (compose a (fst (y t))) (dxx (fst (e t))) +' source r (fst (y t))))).
Proof.
  intros [_ Hmoves] e j. destruct (Hmoves j) as [Hu Hv].
  split; [exact (is_derive_scal _ _ _ _ Hu)|].
  evar_last; [exact (is_derive_scal _ _ (omega_power r j) _ Hv)|]. cbn [e raised fst].
  replace (dxx (omega_power r @ fst (y t))) with (omega_power r @ dxx (fst (y t))) by by_modes.
  unfold acceleration, wave, source, nonlinearity, project.
  set (w := dxx _). in_mode. destruct Z.leb; ring.
Qed.

Variables B delta T : R.
Hypotheses (HB : 0 <= B) (Hdelta : 0 < delta <= 1).

Definition keeps_order (s : R) : Prop :=
  forall M0, exists M, 0 <= M /\ forall kappa K t y,
    Rabs kappa <= kappa_max -> 0 <= t <= T -> run a g kappa K B delta t y ->
    norm_le s (y 0) M0 -> norm_le s (y t) M.

Lemma keeps_higher_order r s : 1 <= r <= s -> s <= r + 1 -> keeps_order s -> keeps_order (r + 1).
Proof.
  intros Hr Hs Hlower M0. destruct (Hlower M0) as (N & HN & Hbound).
  destruct (source_bound r N (proj1 Hr)) as (S & HS & Hsource).
  destruct (linearised_estimate Hsmooth Hmax B delta S T HB Hdelta HS) as (C & HC & Hestimate).
  exists (C * (Rabs M0 + 1)). split; [nonneg|]. intros kappa K t y Hkappa Ht Hrun Hstart.
  apply norm_le_raised.
  apply (Hestimate kappa K _ t y (fun q => source r (fst (y q)))
    (fun q => raised r (y q)) Hkappa Ht Hrun).
  - intros q Hq. destruct (Hrun q Hq) as [Hsolves _].
    split; [split; apply in_V_multiplied, Hsolves|].
    split; [exact (raised_moves _ _ r _ _ Hsolves)|].
    intros d Hd%norm_le_raised.
    assert (Hy : norm_le s (y q) N).
    { apply (Hbound kappa K q y Hkappa);
        [lra|exact (run_shorter _ _ _ _ _ _ _ _ _ (proj2 Hq) Hrun)|].
      exact (norm_le_lower _ _ _ _ Hs Hstart). }
    eapply H_le_weaken; [apply (Hsource _ d)|].
    + apply (norm_le_fst s); [lra|exact Hy].
    + estimate.
    + pose proof (Rabs_pos M0). nra.
  - apply norm_le_raised, (norm_le_weaken _ _ _ _ Hstart). pose proof (Rle_abs M0). lra.
Qed.

Theorem run_regularity s : 2 <= s -> keeps_order s.
Proof.
  assert (Hsecond : keeps_order (1 + 1)).
  { apply (keeps_higher_order 1 1); [lra..|]. intros M0. exists B. split; [exact HB|].
    intros kappa K t y _ Ht Hrun _. apply Hrun. lra. }
  intros Hs. replace s with (s - 2 + 1 + 1) by ring.
  apply (induction_by_steps (fun t => keeps_order (t + 1 + 1)) 1 (s - 2)); [lra..| |].
  - now rewrite Rplus_0_l.
  - intros t r Htr _ Hstep. apply keeps_higher_order; lra.
Qed.

End Regularity.
