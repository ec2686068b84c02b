(** From step to step, and from bounds on every regular solution to the existence of one.

    Main results: [step_enclosure], the continuity argument on a step; [steps_enclosure];
    [certificate_holds]. *)

From Qlw Require Import Existence.Lifespan Certificate.Energy.
Local Open Scope coefs_scope.

Section Steps.

Context {a : R -> R} {g : R -> R -> R} (Hsmooth : nonlinearities a g).
Context {kappa mu nu : R} (Hmu : 0 < mu) (Hnu : 0 < nu).

Let bounds := step_bounds a g kappa mu nu.
Let distance (z w : State) :=
  sqrt (weighted_energy mu nu (stiffness a kappa (fst z)) (difference z w)).

Lemma grown_monotone s b b' h h' :
  bounds s -> 0 <= b <= b' -> 0 <= h <= h' -> b <= grown s b h <= grown s b' h'.
Proof.
  intros (Htimes & _ & Hrate & _ & _ & Htube) Hb Hh. unfold grown.
  assert (Hresidual : 0 <= residual_bound s) by (eapply weighted_le_nonneg, (Htube (t_end s)); lra).
  assert (Hexp : 1 <= exp (growth_rate s * h)) by (apply exp_ge_1; nra).
  assert (Hgain : 0 <= residual_bound s * h) by nra.
  split; [nra|]. apply Rmult_le_compat; [lra..| |apply exp_monotone]; nra.
Qed.

(** * One step *)

Section OneStep.

Variables (s : Step) (eta : R) (before : State).
Hypotheses (Hs : bounds s) (Hbefore : in_HH 2 before).
Let start := state_at s (t_start s).
Hypothesis Hjump : weighted_le mu nu (c_max s) (difference before start) (jump_bound s).
Hypothesis Hgrown :
  grown s (eta + jump_bound s) (t_end s - t_start s) <= proved_bound s < assumed_bound s.

Lemma room_at_start : 0 <= eta -> 0 <= eta + jump_bound s <= proved_bound s.
Proof.
  intros Heta. pose proof (weighted_le_nonneg _ _ _ _ _ Hjump). pose proof (proj1 Hs).
  destruct (grown_monotone s (eta + jump_bound s) (eta + jump_bound s)
    (t_end s - t_start s) (t_end s - t_start s) Hs); lra.
Qed.

Lemma c_max_nonneg : 0 <= eta -> 0 <= c_max s.
Proof.
  intros Heta%room_at_start. pose proof Hs as (Htimes & Hmin & _ & _ & _ & Htube).
  destruct (Htube (t_start s)) as [_ Hpoint]; [lra|].
  destruct (proj1 (Hpoint 0) (series (approximation s (t_start s)) 0)); [|lra].
  rewrite Rminus_eq_0, Rabs_R0. apply Rdiv_le_0_compat; [lra|].
  apply Rmin_pos; [now apply pow_lt|exact Hnu].
Qed.

Lemma across_jump c z :
  on_circle c -> (forall x, 0 <= c x <= c_max s) -> in_HH 2 z ->
  sqrt (weighted_energy mu nu c (difference z before)) <= eta ->
  sqrt (weighted_energy mu nu c (difference z start)) <= eta + jump_bound s.
Proof.
  intros Hc Hrange Hz Heta. pose proof (state_at_in_HH _ _ _ _ _ s (t_start s) 2 Hs) as Hstart.
  eapply Rle_trans; [apply (weighted_triangle mu nu c Hc) with (z := before);
    [apply Hrange|easy..]|].
  apply Rplus_le_compat; [exact Heta|].
  apply (energy_of_weighted_le mu nu c (c_max s)); auto using in_HH_difference; [|apply Hrange].
  specialize (Hrange 0). lra.
Qed.

Lemma hyperbolic_at_start z x :
  in_HH 2 z -> sqrt (weighted_energy mu nu (fun _ => 0) (difference z before)) <= eta ->
  c_min s <= stiffness a kappa (fst z) x <= c_max s.
Proof.
  intros Hz Hclose. pose proof (Rle_trans _ _ _ (sqrt_pos _) Hclose) as Heta.
  pose proof (room_at_start Heta). pose proof (c_max_nonneg Heta). pose proof (proj1 Hs).
  apply (hyperbolic_in_tube Hmu Hnu Hs (t_start s) z (eta + jump_bound s)); [lra|exact Hz|lra|].
  apply weighted_le_iff;
    [lra|exact (in_HH_difference _ _ _ Hz (state_at_in_HH _ _ _ _ _ _ _ _ Hs))|].
  apply across_jump; [circle|intros; lra|exact Hz|exact Hclose].
Qed.

Theorem step_enclosure M delta A0 T y t :
  0 < delta -> regular_solution a g kappa 0 M delta A0 T y ->
  0 <= t_start s -> distance (y (t_start s)) before <= eta ->
  t_start s <= t <= t_end s -> t <= T -> distance (y t) (state_at s t) <= proved_bound s.
Proof.
  intros Hdelta Hy Hstart Hclose Ht HT. assert (Hsolved : 0 <= t_start s <= T) by lra.
  pose proof (solution_in_HH Hy _ Hsolved) as Hin.
  assert (Hz : in_HH 2 (y (t_start s))) by in_space.
  pose proof (stiffness_on_circle Hsmooth Hy _ Hsolved) as Hc.
  pose proof (stiffness_nonneg Hy Hdelta _ Hsolved) as Hpositive.
  assert (Hinitial : distance (y (t_start s)) start <= eta + jump_bound s).
  { apply across_jump; [exact Hc| |exact Hz|exact Hclose]. intros x. split; [apply Hpositive|].
    apply (hyperbolic_at_start _ x Hz). eapply Rle_trans, Hclose.
    apply sqrt_le_1_alt, weighted_energy_monotone; auto using in_HH_difference, on_circle_const. }
  apply (continuity_argument (fun t => distance (y t) (state_at s t)) (t_start s) t _
    (assumed_bound s)); [apply (energy_continuous Hsmooth Hy Hs); lra|apply Hgrown| |lra].
  intros r Hr Hsmall. eapply Rle_trans, Hgrown. eapply Rle_trans.
  - apply (energy_growth Hsmooth Hy Hmu Hnu Hdelta Hs r); [lra..|exact Hsmall].
  - apply grown_monotone; [exact Hs|split; [apply sqrt_pos|exact Hinitial]|lra].
Qed.

End OneStep.

Lemma enclosed_of_distance M delta A0 T y s t :
  0 < delta -> regular_solution a g kappa 0 M delta A0 T y -> bounds s ->
  0 <= t <= T -> t_start s <= t <= t_end s -> proved_bound s < assumed_bound s ->
  distance (y t) (state_at s t) <= proved_bound s -> enclosed a kappa mu nu s t (y t).
Proof.
  intros Hdelta Hy Hs Hsolved Ht Hroom Hdistance. pose proof (solution_in_HH Hy t Hsolved) as Hin.
  destruct (close_of_energy Hsmooth Hy Hmu Hnu Hdelta Hs t _ Hsolved Ht Hdistance) as [Hc Hclose];
    [lra|].
  assert (Hv : forall order, in_H order (approximation s t))
    by exact (fun order => step_in_H _ _ _ _ _ s 0 t order Hs).
  pose proof Hs as (_ & Hmin & _). split; [exact Hclose|]. intros x.
  rewrite <- !series_sub, <- dx_sub by in_space. split; [|split].
  - exact (within_radius_u mu nu Hmu Hnu _ _ _ x (Rlt_le _ _ Hmin) Hclose).
  - exact (within_radius_ux mu nu Hnu _ _ _ x Hmin Hclose).
  - apply Hc.
Qed.

(** * All steps *)

Lemma steps_in_order T steps : forall t eta before,
  certified a g kappa mu nu T t eta before steps ->
  t <= T /\ forall s, In s steps -> bounds s /\ t <= t_start s /\ t_end s <= T.
Proof.
  induction steps as [|s later IH]; intros t eta before; [intros ->; split; [lra|easy]|].
  intros (<- & Hs & _ & _ & [HT Hlater]%IH). pose proof (proj1 Hs) as Htimes. split; [lra|].
  intros s' [<-|(Hs' & Hstart & Hend)%Hlater]; (split; [assumption|lra]).
Qed.

Lemma steps_cover T steps r : forall t eta before,
  certified a g kappa mu nu T t eta before steps -> t < T -> t <= r <= T ->
  exists s, In s steps /\ t_start s <= r <= t_end s.
Proof.
  induction steps as [|s later IH]; intros t eta before; [intros ->; lra|].
  intros (<- & _ & _ & _ & Hlater) HT Hr.
  destruct (Rle_dec r (t_end s)); [exists s; split; [now left|lra]|].
  destruct (IH _ _ _ Hlater) as (s' & Hin & Hinside); [lra..|]. exists s'. split; [now right|easy].
Qed.

(** Every regular solution is enclosed, however soon it ends. *)
Theorem steps_enclosure M delta A0 T T' y steps :
  0 < delta -> regular_solution a g kappa 0 M delta A0 T' y ->
  forall t eta before,
  certified a g kappa mu nu T t eta before steps -> 0 <= t -> in_HH 2 before ->
  distance (y t) before <= eta ->
  forall s r, In s steps -> t_start s <= r <= t_end s -> r <= T' ->
  enclosed a kappa mu nu s r (y r).
Proof.
  intros Hdelta Hy. induction steps as [|s later IH]; [easy|].
  intros t eta before (<- & Hs & Hjump & Hgrown & Hlater) Hstart Hbefore Hclose s' r Hin Hr HT.
  pose proof (fun r => step_enclosure s eta before Hs Hbefore Hjump Hgrown M delta A0 T' y r
    Hdelta Hy Hstart Hclose) as Hstep.
  destruct Hin as [<-|Hin].
  - apply (enclosed_of_distance M delta A0 T'); auto; lra.
  - destruct (proj2 (steps_in_order _ _ _ _ _ Hlater) s' Hin) as (_ & Horder & _).
    pose proof (proj1 Hs) as Htimes.
    apply (IH _ _ _ Hlater);
      [lra|exact (state_at_in_HH _ _ _ _ _ _ _ _ Hs)|apply Hstep; lra|easy..].
Qed.

Lemma step_bounded s :
  bounds s -> exists B, forall t z,
    t_start s <= t <= t_end s -> enclosed a kappa mu nu s t z -> norm_le 1 z B.
Proof.
  intros (Htimes%Rlt_le & Hmin & _ & [K Hdegree] & Hmodes & _).
  assert (Hbounded : forall order n,
    bounded_curve (t_start s) (t_end s) order (dt n (approximation s))).
  { intros order n. eapply (bounded_of_degree _ _ _ K); [exact Htimes|now apply dt_in_V|].
    now apply (approximation_differentiable _ K Hdegree _ _ 0). }
  destruct (Hbounded (1 + 1) 0%nat) as [V HV], (Hbounded 1 1%nat) as [W HW].
  destruct (norm_le_of_weighted mu nu Hmu Hnu _ (proved_bound s) Hmin) as [D HD].
  exists (V + W + 2 * D). intros t z Ht [Hclose _].
  apply (norm_le_near 1 z (state_at s t)); [|auto].
  apply norm_le_pair; [exact (HV t Ht)|exact (HW t Ht)].
Qed.

Lemma steps_bounded steps :
  (forall s, In s steps -> bounds s) -> exists B, forall s t z,
    In s steps -> t_start s <= t <= t_end s -> enclosed a kappa mu nu s t z -> norm_le 1 z B.
Proof.
  induction steps as [|s later IH]; intros Hall; [now exists 0|].
  destruct (step_bounded s) as [B HB]; [apply Hall; now left|].
  destruct IH as [B' HB']; [intros; apply Hall; now right|].
  exists (Rmax B B'). intros s' t z [<-|Hin] Ht Hz.
  - exact (norm_le_weaken _ _ _ _ (HB t z Ht Hz) (Rmax_l _ _)).
  - exact (norm_le_weaken _ _ _ _ (HB' s' t z Hin Ht Hz) (Rmax_r _ _)).
Qed.

End Steps.

Lemma weighted_energy_self mu nu c z : sqrt (weighted_energy mu nu c (difference z z)) <= 0.
Proof.
  replace (difference z z) with ((fun _ => 0, fun _ => 0) : State)
    by (unfold difference; f_equal; by_modes).
  rewrite weighted_energy_mean, (mean_ext _ (fun _ => 0)), mean_const, sqrt_0; [lra|].
  intros x. unfold density. cbn [fst snd]. rewrite dx_zero, dxx_zero, series_zero. ring.
Qed.

Theorem certificate_holds : certificate_statement.
Proof.
  intros a g kappa mu nu M0 delta T y0 steps Hsmooth Hmu Hnu HT Hdata Hsteps Hdelta Hmin.
  assert (Hy0 : in_HH 2 y0) by (exists M0; apply (norm_le_lower 2 4); [lra|exact Hdata]).
  destruct (steps_in_order _ _ _ _ _ Hsteps) as [_ Horder].
  assert (Henclosed : forall M d A0 T' y,
    0 < d -> y 0 = y0 -> regular_solution a g kappa 0 M d A0 T' y -> forall s t,
    In s steps -> t_start s <= t <= t_end s -> t <= T' -> enclosed a kappa mu nu s t (y t)).
  { intros M d A0 T' y Hd Hstart Hy.
    apply (steps_enclosure Hsmooth Hmu Hnu M d A0 T T' y steps Hd Hy 0 0 y0 Hsteps); [lra|easy|].
    rewrite Hstart. apply weighted_energy_self. }
  destruct (steps_bounded Hmu Hnu steps (fun s Hin => proj1 (Horder s Hin))) as [B HB].
  destruct (continuation_holds a g kappa M0 B delta T y0 Hsmooth Hdelta (Rlt_le _ _ HT) Hdata)
    as (M & A0 & y & Hstart & Hy).
  - intros x. destruct steps as [|s later]; [cbn in Hsteps; lra|].
    destruct Hsteps as (Hzero & Hs & Hjump & Hgrown & _).
    destruct (hyperbolic_at_start Hmu Hnu s 0 y0 Hs Hy0) with (z := y0) (x := x) as [Hc _];
      [now rewrite Hzero..|exact Hy0|apply weighted_energy_self|].
    specialize (Hmin s (in_eq _ _)). unfold stiffness in Hc. lra.
  - intros t M d A0 y Ht [Hd _] Hstart Hy.
    destruct (steps_cover _ _ t _ _ _ Hsteps HT Ht) as (s & Hin & Hinside).
    pose proof (Henclosed M d A0 t y Hd Hstart Hy s t Hin Hinside (Rle_refl t)) as Hz.
    split; [exact (HB s t _ Hin Hinside Hz)|]. intros x.
    destruct (proj2 Hz x) as (_ & _ & Hc). specialize (Hmin s Hin). lra.
  - exists M, A0, y. split; [exact Hstart|split; [exact Hy|]]. intros s t Hin Ht.
    destruct (Horder s Hin) as (_ & _ & Hend).
    apply (Henclosed M delta A0 T); (assumption || lra).
Qed.
