(** How long solutions last.

    Main results: [local_existence_holds] and [continuation_holds]. Both rest on
    [control_persists]: Galerkin's solutions keep slightly weaker bounds for a fixed time more. *)

From Qlw Require Import Existence.Galerkin Existence.Limit Statements.Existence.

Section Lifespan.

Context {a : R -> R} {g : R -> R -> R} (Hsmooth : nonlinearities a g).
Context {kappa_max : R} (Hmax : 0 <= kappa_max).

Definition controlled_until kappa B delta (t : R) (y : R -> State) : Prop :=
  forall r, 0 <= r <= t -> controlled a kappa B delta (y r).

Lemma galerkin_run kappa B delta T t y0 K :
  0 <= t <= T -> controlled_until kappa B delta t (galerkin a g kappa B T y0 K) ->
  run a g kappa K B delta t (galerkin a g kappa B T y0 K).
Proof.
  intros Ht Hcontrolled r Hr. split; [|now apply Hcontrolled].
  destruct (Hcontrolled r Hr) as [Hbound _].
  apply galerkin_solves; [exact Hsmooth|nonneg|lra|exact Hbound].
Qed.

Lemma galerkin_runs kappa B delta T t y0 :
  0 <= t <= T ->
  eventually (fun K => controlled_until kappa B delta t (galerkin a g kappa B T y0 K)) ->
  eventually (fun K => let z := galerkin a g kappa B T y0 K in
    z 0 = cut_state (Modes K) y0 /\ run a g kappa K B delta t z).
Proof.
  intros Ht. apply filter_imp. intros K HK.
  split; [apply galerkin_start; lra|now apply galerkin_run].
Qed.

Lemma control_at_start kappa B delta eps cap T y0 M0 :
  0 < eps -> 0 <= T -> norm_le 2 y0 M0 -> controlled a kappa B delta y0 ->
  eventually (fun K => controlled_until kappa (B + eps) (delta - eps) 0
    (galerkin a g kappa cap T y0 K)).
Proof.
  intros Heps HT Hdata Hcontrolled.
  destruct (controlled_near Hsmooth (Rabs_pos kappa) B eps Heps) as (eta & Heta & Hnear).
  eapply filter_imp,
    (eventually_small _ eta (vanishing_multiple (2 * M0) _ resolution_gap_vanishes) Heta).
  intros K HK r Hr. replace r with 0 by lra. rewrite galerkin_start by exact HT.
  apply (Hnear kappa delta y0 _ (Rle_refl _) Hcontrolled), norm_le_difference_sym.
  exact (norm_le_weaken _ _ _ _ (project_state_gap K y0 M0 Hdata) (Rlt_le _ _ HK)).
Qed.

(** A run is bounded in H³ × H², so its speed in H² × H¹ is bounded. *)
Lemma run_speed B delta T M0 :
  0 <= B -> 0 < delta <= 1 -> exists V, 0 <= V /\ forall kappa K t r y,
    Rabs kappa <= kappa_max -> 0 <= t <= r -> r <= T -> run a g kappa K B delta r y ->
    norm_le 2 (y 0) M0 -> norm_le 1 (difference (y r) (y t)) (V * (r - t)).
Proof.
  intros HB Hdelta.
  destruct (run_regularity Hsmooth Hmax B delta T HB Hdelta 2 (Rle_refl 2) M0)
    as (M & HM & Hregular).
  destruct (galerkin_speed Hsmooth Hmax 1 M Rle_0_1 HM) as (V & HV & Hspeed).
  exists V. split; [exact HV|]. intros kappa K t r y Hkappa Ht Hr Hrun Hstart.
  rewrite <- (Rabs_pos_eq (r - t)) by lra. apply (Hspeed kappa K r y Hkappa); [|lra..].
  intros q Hq. split; [now apply Hrun|]. apply (norm_le_lower _ 2); [lra|].
  apply (Hregular kappa K q y Hkappa); [lra| |exact Hstart].
  exact (run_shorter _ _ _ _ _ _ _ _ _ (proj2 Hq) Hrun).
Qed.

Theorem control_persists B delta eps T M0 :
  0 <= B -> 0 < eps < delta -> delta <= 1 -> exists h, 0 < h /\ forall kappa y0 K t t',
    Rabs kappa <= kappa_max -> norm_le 2 y0 M0 -> 0 <= t <= t' -> t' <= T -> t' <= t + h ->
    let z := galerkin a g kappa (B + eps) T y0 K in
    controlled_until kappa B delta t z -> controlled_until kappa (B + eps) (delta - eps) t' z.
Proof.
  intros HB Heps Hdelta. destruct (run_speed (B + eps) (delta - eps) T M0) as (V & HV & Hspeed);
    [lra..|].
  destruct (controlled_near Hsmooth Hmax B (eps / 2)) as (eta & Heta & Hnear); [lra|].
  destruct (controlled_near Hsmooth Hmax (B + eps / 2) (eps / 2)) as (eta' & Heta' & Hnear');
    [lra|].
  destruct (small_enough V eta Heta) as (h & [Hh _] & Hshort). exists h. split; [exact Hh|].
  intros kappa y0 K t t' Hkappa Hdata Ht HT Hstep z Hcontrolled.
  destruct (galerkin_continuous a g kappa (B + eps) T y0 K Hsmooth) as [C Hcontinuous]; [lra|].
  destruct (small_enough (Rabs C) eta' Heta') as (h' & [Hh' _] & Hshort').
  assert (Hbefore : controlled_until kappa (B + eps / 2) (delta - eps / 2) t z).
  { intros r Hr%Hcontrolled. revert Hr. apply controlled_weaken; lra. }
  intros r Hr. apply (controlled_weaken _ _ (B + eps / 2) _ (delta - eps / 2)); [lra..|].
  revert r Hr.
  apply (bootstrap_by_steps (fun r => controlled a kappa (B + eps / 2) (delta - eps / 2) (z r))
    (fun r => controlled a kappa (B + eps) (delta - eps) (z r)) h' t' Hh').
  - apply Hbefore. lra.
  - intros q r Hq Hr Hclose Hstrong.
    eapply controlled_weaken, (Hnear' kappa _ _ _ Hkappa Hstrong); [lra..|].
    eapply norm_le_weaken; [apply Hcontinuous; lra|]. rewrite Rabs_pos_eq by lra.
    pose proof (Rle_abs C). pose proof (Rabs_pos C). nra.
  - intros r Hr Hweak. destruct (Rle_dec r t); [apply Hbefore; lra|].
    apply (Hnear kappa delta (z t) _ Hkappa); [apply Hcontrolled; lra|].
    eapply norm_le_weaken; [apply (Hspeed kappa K t r z Hkappa); [lra..| |]|nra].
    + apply galerkin_run; [lra|exact Hweak].
    + unfold z. rewrite galerkin_start by lra. now apply norm_le_cut.
Qed.

End Lifespan.

Theorem local_existence_holds : local_existence_statement.
Proof.
  intros a g kappa_max M0 delta s Hsmooth Hdelta Hs.
  pose proof (Rabs_pos kappa_max) as Hmax. pose proof (Rabs_pos M0) as HB.
  set (eps := delta / 4). assert (Heps : eps = delta / 4) by reflexivity.
  destruct (control_persists Hsmooth Hmax (Rabs M0 + eps) (delta - eps) eps 1 M0)
    as (h & Hh & Hpersists); [lra..|].
  destruct (runs_converge Hsmooth Hmax s (Rabs M0 + eps + eps) (delta - eps - eps) 1 M0 Hs)
    as (M & A0 & HA0 & Hconverge); [lra..|].
  pose proof (Rmin_pos h 1 Hh Rlt_0_1). pose proof (Rmin_l h 1). pose proof (Rmin_r h 1).
  exists (Rmin h 1), M, A0. split; [assumption|split; [exact HA0|]].
  intros kappa y0 Hkappa Hdata Hlower. apply (fun H => Rle_trans _ _ _ H (Rle_abs _)) in Hkappa.
  assert (Hdata2 : norm_le 2 y0 M0) by (apply (norm_le_lower 2 (4 + s)); [lra|exact Hdata]).
  destruct (Hconverge kappa (Rmin h 1) y0 (galerkin a g kappa (Rabs M0 + eps + eps) 1 y0) Hkappa)
    as (y & Hstart & Hy & _); [lra|exact Hdata| |].
  - apply (galerkin_runs Hsmooth); [lra|].
    eapply filter_imp; [intros K; apply (Hpersists kappa y0 K 0 _ Hkappa Hdata2); lra|].
    apply (control_at_start Hsmooth _ _ _ _ _ _ _ M0); [lra..|exact Hdata2|].
    split; [apply norm_le_abs, (norm_le_lower 1 2); [lra|exact Hdata2]|exact Hlower].
  - exists y. replace (delta / 2) with (delta - eps - eps) by lra. now split.
Qed.

Theorem continuation_holds : continuation_statement.
Proof.
  intros a g kappa M0 B0 delta T y0 Hsmooth Hdelta HT Hdata Hlower Hknown.
  pose proof (Rabs_pos kappa) as Hmax. pose proof (norm_le_nonneg _ _ _ Hdata) as HM0.
  pose proof (Rmax_l M0 B0). pose proof (Rmax_r M0 B0). set (B := Rmax M0 B0) in *.
  set (eps := delta / 4). assert (Heps : eps = delta / 4) by reflexivity.
  assert (Hdata2 : norm_le 2 y0 M0) by (apply (norm_le_lower 2 4); [lra|exact Hdata]).
  destruct (control_persists Hsmooth Hmax (B + eps) (delta - eps) eps T M0) as (h & Hh & Hpersists);
    [lra..|].
  destruct (runs_converge Hsmooth Hmax 0 (B + eps + eps) (delta - eps - eps) T M0)
    as (M & A0 & _ & Hconverge); [lra..|].
  destruct (controlled_near Hsmooth Hmax B eps) as (eta & Heta & Hnear); [lra|].
  set (z := galerkin a g kappa (B + eps + eps) T y0).
  set (strong t :=
    eventually (fun K => controlled_until (a := a) kappa (B + eps) (delta - eps) t (z K))).
  (* The runs last a step further, and their limit obeys the known bounds. *)
  assert (Hfurther : forall t r, 0 <= t <= r -> r <= T -> r <= t + h -> strong t ->
    strong r /\ exists y, y 0 = y0 /\ regular_solution a g kappa 0 M delta A0 r y).
  { intros t r Ht Hr Hstep Hstrong.
    destruct (Hconverge kappa r y0 z (Rle_refl _)) as (y & Hstart & Hy & Hclose).
    - lra.
    - now rewrite Rplus_0_r.
    - apply (galerkin_runs Hsmooth); [lra|]. eapply filter_imp, Hstrong.
      intros K. exact (Hpersists kappa y0 K t r (Rle_refl _) Hdata2 Ht Hr Hstep).
    - assert (Hcontrolled : controlled_until (a := a) kappa B delta r y).
      { intros q Hq. apply (controlled_weaken _ _ B0 _ delta); [lra..|].
        apply (Hknown q M (delta - eps - eps) A0 y); [lra..|exact Hstart|]. intros p Hp. apply Hy.
        lra. }
      split.
      + unfold strong. eapply filter_imp, (Hclose eta Heta). intros K HK q Hq.
        exact (Hnear kappa delta _ _ (Rle_refl _) (Hcontrolled q Hq) (HK q Hq)).
      + exists y. split; [exact Hstart|]. intros q Hq.
        destruct (Hy q Hq) as (Hmoves & Hbound & Hrange).
        split; [exact Hmoves|split; [exact Hbound|]]. intros x.
        split; [now apply Hcontrolled|apply Hrange]. }
  exists M, A0. refine (proj2 (Hfurther T T _ _ _ _)); [lra..|].
  apply (induction_by_steps strong h T Hh HT).
  - refine (control_at_start Hsmooth kappa B delta eps _ T y0 M0 _ HT Hdata2 _); [lra|].
    split; [|exact Hlower].
    apply (norm_le_weaken _ _ M0); [apply (norm_le_lower 1 2), Hdata2|]; lra.
  - intros t r Ht Hr Hstep Hstrong. exact (proj1 (Hfurther t r Ht Hr Hstep Hstrong)).
Qed.
