(** Solutions of Galerkin's equation u_tt = −Ω²u + κ P^K f(u), while they stay bounded in H² × H¹
    and hyperbolic. No constant depends on K.

    Main results: [galerkin_speed]; [controlled_near]; [linearised_estimate], for the equation
    linearised along such a [run]. *)

From Qlw Require Export ODE.States Existence.LinearWaves Force.Estimates.
Local Open Scope coefs_scope.

Definition acceleration a g (kappa : R) K (u : Coefs) : Coefs :=
  wave u (kappa *' project K (nonlinearity a g u)).
Definition galerkin_at a g kappa K (y : R -> State) (t : R) : Prop :=
  of_degree K (y t) /\ moves y t (acceleration a g kappa K (fst (y t))).
Definition controlled (a : R -> R) (kappa B delta : R) (y : State) : Prop :=
  norm_le 1 y B /\ forall x, delta - 1 <= kappa * a (series (fst y) x).
Definition run a g kappa K B delta T (y : R -> State) : Prop :=
  forall t, 0 <= t <= T -> galerkin_at a g kappa K y t /\ controlled a kappa B delta (y t).

Lemma controlled_weaken a kappa B B' delta delta' y :
  B <= B' -> delta' <= delta -> controlled a kappa B delta y -> controlled a kappa B' delta' y.
Proof.
  intros HB Hdelta [Hbound Hlower]. split; [exact (norm_le_weaken _ _ _ _ Hbound HB)|].
  intros x. specialize (Hlower x). lra.
Qed.

Lemma run_shorter a g kappa K B delta T t y :
  t <= T -> run a g kappa K B delta T y -> run a g kappa K B delta t y.
Proof. intros Ht Hrun r Hr. apply Hrun. lra. Qed.

Lemma H_le_wave s u F M N : H_le (s + 2) u M -> H_le s F N -> H_le s (wave u F) (M + N).
Proof.
  intros Hu HF. apply (H_le_add s ((fun j => - omega j ^ 2) @ u)); [|exact HF].
  rewrite <- (Rmult_1_l M). apply (H_le_order_2 s (s + 2)); [lra| |exact Hu].
  intros j. rewrite Rabs_Ropp, Rabs_pos_eq by apply pow2_ge_0. lra.
Qed.

Lemma H_le_scale_below s r c u M : Rabs r <= c -> H_le s u M -> H_le s (r *' u) (c * M).
Proof. intros Hr. now apply (H_le_order_0 s (fun _ => r)). Qed.

Section Runs.

Context {a : R -> R} {g : R -> R -> R} (Hsmooth : nonlinearities a g).
Context {kappa_max : R} (Hmax : 0 <= kappa_max).

Lemma acceleration_bound s M :
  0 <= s -> 0 <= M -> exists C, 0 <= C /\ forall kappa K u,
    Rabs kappa <= kappa_max -> H_le (s + 2) u M -> H_le s (acceleration a g kappa K u) C.
Proof.
  intros Hs HM. destruct (force_bound Hsmooth s M Hs HM) as (C & HC & Hforce).
  exists (M + kappa_max * C). split; [nonneg|]. intros kappa K u Hkappa Hu.
  apply H_le_wave, H_le_scale_below, H_le_project, (Hforce Exact); assumption.
Qed.

Lemma acceleration_lipschitz M :
  0 <= M -> exists C, 0 <= C /\ forall kappa K u v d j,
    Rabs kappa <= kappa_max -> H_le 2 u M -> H_le 2 v M -> H_le 2 (u -' v) d ->
    Rabs (acceleration a g kappa K u j - acceleration a g kappa K v j) <= C * d.
Proof.
  intros HM. destruct (force_lipschitz Hsmooth 0 M (Rle_refl 0) HM) as (C & HC & Hforce).
  exists (1 + kappa_max * C). split; [nonneg|]. intros kappa K u v d j Hkappa Hu Hv Hd.
  replace (_ - _) with
    (wave (u -' v) (kappa *' project K (nonlinearity a g u -' nonlinearity a g v)) j)
    by (rewrite project_sub; unfold acceleration, wave; in_mode; ring).
  apply (H_le_mode 0); [lra|]. eapply H_le_weaken.
  - apply H_le_wave; [estimate|]. apply (H_le_scale_below _ kappa kappa_max); [exact Hkappa|].
    apply H_le_project, (Hforce Exact); estimate.
  - lra.
Qed.

Theorem galerkin_speed s M :
  0 <= s -> 0 <= M -> exists C, 0 <= C /\ forall kappa K T y,
    Rabs kappa <= kappa_max ->
    (forall t, 0 <= t <= T -> galerkin_at a g kappa K y t /\ norm_le (s + 1) (y t) M) ->
    forall t r, 0 <= t <= T -> 0 <= r <= T -> norm_le s (difference (y r) (y t)) (C * Rabs (r - t)).
Proof.
  intros Hs HM. destruct (acceleration_bound s M Hs HM) as (C & HC & Hacceleration).
  exists (M + C). split; [nonneg|]. intros kappa K T y Hkappa Hy t r Ht Hr.
  rewrite Rmult_plus_distr_r. apply norm_le_pair.
  - apply (H_le_speed _ (fun q => fst (y q)) (fun q => snd (y q)) T M t r Ht Hr).
    intros q [[_ Hmoves] Hbound]%Hy. split; [apply Hmoves|estimate].
  - apply (H_le_speed _ (fun q => snd (y q)) (fun q => acceleration a g kappa K (fst (y q))) T C t r
      Ht Hr).
    intros q [[_ Hmoves] Hbound]%Hy. split; [apply Hmoves|].
    apply Hacceleration; [exact Hkappa|estimate].
Qed.

Lemma series_coefficient kappa u x :
  in_H 1 u -> series (kappa *' compose a u) x = kappa * a (series u x).
Proof.
  intros Hu. rewrite series_scale by exact (coefficient_in_H Hsmooth Exact u Hu).
  now rewrite (series_compose a u x (proj1 (nonlinearities_smooth a g Hsmooth)) Hu).
Qed.

Lemma scaled_coefficient_bounds B :
  exists C, 0 <= C /\ forall kappa u, Rabs kappa <= kappa_max -> H_le 1 u B ->
    H_le 1 (kappa *' compose a u) C /\ forall v d, H_le 1 v B -> H_le 1 (v -' u) d ->
    H_le 1 (kappa *' compose a v -' kappa *' compose a u) (C * d).
Proof.
  destruct (coefficient_bound Hsmooth 1 B (Rle_refl 1)) as (A & HA & Hbound).
  destruct (coefficient_lipschitz Hsmooth 1 B (Rle_refl 1)) as (L & HL & Hlipschitz).
  exists (kappa_max * (A + L)). split; [nonneg|]. intros kappa u Hkappa Hu. split.
  - apply (H_le_scale_below _ _ _ _ _ Hkappa), (H_le_weaken _ _ _ _ (Hbound Exact u Hu)). lra.
  - intros v d Hv Hd. pose proof (H_le_nonneg _ _ _ Hd).
    replace (_ -' _) with (kappa *' (compose a v -' compose a u)) by by_modes.
    rewrite Rmult_assoc. apply (H_le_scale_below _ _ _ _ _ Hkappa).
    apply (H_le_weaken _ _ _ _ (Hlipschitz Exact v u d Hv Hu Hd)). nra.
Qed.

Theorem controlled_near B eps :
  0 < eps -> exists eta, 0 < eta /\ forall kappa delta y z,
    Rabs kappa <= kappa_max -> controlled a kappa B delta y -> norm_le 1 (difference z y) eta ->
    controlled a kappa (B + eps) (delta - eps) z.
Proof.
  intros Heps. destruct (scaled_coefficient_bounds (B + eps)) as (C & HC & Hcoefficient).
  destruct (small_enough (3 * C + 2) eps Heps) as (eta & [Heta _] & Hsmall).
  exists eta. split; [exact Heta|]. intros kappa delta y z Hkappa [Hy Hlower] Hnear.
  assert (Hz : norm_le 1 z (B + eps))
    by (apply (norm_le_weaken _ _ _ _ (norm_le_near _ _ _ _ _ Hy Hnear)); nra).
  split; [exact Hz|]. intros x. apply (norm_le_weaken _ _ _ (B + eps)) in Hy; [|lra].
  destruct (Hcoefficient kappa (fst y) Hkappa) as [HAy Hclose]; [estimate|].
  destruct (Hcoefficient kappa (fst z) Hkappa) as [HAz _]; [estimate|].
  specialize (Hclose (fst z) eta ltac:(estimate) ltac:(estimate)).
  apply (series_bound _ _ x), Rabs_le_between in Hclose.
  rewrite series_sub, !series_coefficient in Hclose by member. specialize (Hlower x). lra.
Qed.

(** e solves the equation with the coefficient a(u) of the run y, and a source F of lower order. *)
Definition linearised kappa K (N b T : R) (y : R -> State) (F : R -> Coefs) (e : R -> State) :=
  forall t, 0 <= t <= T ->
    of_degree K (e t) /\
    moves e t (wave (fst (e t))
      (kappa *' project K (times (compose a (fst (y t))) (dxx (fst (e t))) +' F t))) /\
    forall d, norm_le 1 (e t) d -> H_le 1 (F t) (N * (d + b)).

Theorem linearised_estimate B delta N T :
  0 <= B -> 0 < delta <= 1 -> 0 <= N -> exists C, 0 <= C /\ forall kappa K b t y F e,
    Rabs kappa <= kappa_max -> 0 <= t <= T -> run a g kappa K B delta t y ->
    linearised kappa K N b t y F e -> norm_le 1 (e 0) b -> norm_le 1 (e t) (C * b).
Proof.
  intros HB Hdelta HN. destruct (scaled_coefficient_bounds B) as (A & HA & Hcoefficient).
  destruct (galerkin_speed 0 B (Rle_refl 0) HB) as (V & HV & Hspeed).
  assert (0 <= A * V /\ 0 <= kappa_max * N) as [HAV Hsource] by (split; nonneg).
  destruct (linear_estimate delta (A + A * V + kappa_max * N) T Hdelta) as (C & HC & Hestimate);
    [lra|].
  exists C. split; [exact HC|]. intros kappa K b t y F e Hkappa Ht Hrun Hlinear Hstart.
  apply (Hestimate K b t (fun q => kappa *' compose a (fst (y q))) (fun q => kappa *' F q) e Ht);
    [|exact Hstart].
  intros q Hq. destruct (Hlinear q Hq) as (He & Hmoves & HF), (Hrun q Hq) as (_ & Hy & Hlower).
  pose proof (norm_le_norm 1 _ (of_degree_in_HH 1 K _ He)) as Hnorm.
  destruct (Hcoefficient kappa (fst (y q)) Hkappa) as [HAq Hlipschitz]; [estimate|].
  split; [exact He|]. split; [|split; [|split; [|split]]].
  - destruct (coefficient_in_H Hsmooth Exact (fst (y q))) as [A' HA']; [member|].
    cbn [coefficient sample] in HA'. rewrite times_scale_l by member.
    rewrite <- project_scaled in Hmoves. set (G := times _ _) in *.
    now replace (kappa *' G +' kappa *' F q) with (kappa *' (G +' F q)) by by_modes.
  - apply (H_le_weaken _ _ _ _ HAq). lra.
  - intros x. now rewrite series_coefficient by member.
  - intros r Hr. destruct (Hrun r Hr) as (_ & Hyr & _).
    assert (Hnear : norm_le 0 (difference (y r) (y q)) (V * Rabs (r - q))).
    { apply (Hspeed kappa K t y Hkappa); [|assumption..]. rewrite Rplus_0_l.
      now intros p (Hsolves & Hbound & _)%Hrun. }
    eapply H_le_weaken; [apply Hlipschitz; estimate|]. pose proof (Rabs_pos (r - q)). nra.
  - apply (H_le_weaken _ _ _ _ (H_le_scale_below _ _ _ _ _ Hkappa (HF _ Hnorm))).
    assert (0 <= (A + A * V) * (HH_norm 1 (e q) + b)) by nonneg. lra.
Qed.

End Runs.
