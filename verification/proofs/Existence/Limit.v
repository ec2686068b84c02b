(** Runs that start from the projections of one state converge to a regular solution.

    Main results: [runs_cauchy], and [runs_converge]. *)

From Qlw Require Export Existence.Regularity.
Local Open Scope coefs_scope.

Lemma project_state_gap K y M :
  norm_le 2 y M -> norm_le 1 (difference y (cut_state (Modes K) y)) (2 * M * resolution_gap K).
Proof.
  intros Hy. eapply norm_le_weaken.
  - apply norm_le_pair; [apply (project_gap _ K (fst y))|apply (project_gap _ K (snd y))]; estimate.
  - lra.
Qed.

Section Limit.

Context {a : R -> R} {g : R -> R -> R} (Hsmooth : nonlinearities a g).
Context {kappa_max : R} (Hmax : 0 <= kappa_max).

(** * The runs are a Cauchy sequence *)

Definition discrepancy K (u v : Coefs) : Coefs :=
  rest Exact a g u v +' (nonlinearity a g v -' project K (nonlinearity a g v)).

Lemma difference_moves kappa K L y z t :
  (K <= L)%nat -> galerkin_at a g kappa L y t -> galerkin_at a g kappa K z t ->
  let e q := difference (y q) (z q) in
  moves e t (wave (fst (e t)) (kappa *' project L
    (times (compose a (fst (y t))) (dxx (fst (e t))) +' discrepancy K (fst (y t)) (fst (z t))))).
Proof.
  intros HKL [[Hu _] Hy] [[Hv _] Hz] e j. destruct (Hy j) as [Hyu Hyv], (Hz j) as [Hzu Hzv].
  split; [exact (is_derive_minus _ _ _ _ _ Hyu Hzu)|].
  evar_last; [exact (is_derive_minus _ _ _ _ _ Hyv Hzv)|]. cbn [e difference fst].
  set (u := fst (y t)) in *. set (v := fst (z t)) in *.
  change (times _ _) with (principal Exact a u (u -' v)).
  replace (_ +' discrepancy K u v) with (nonlinearity a g u -' project K (nonlinearity a g v)).
  - rewrite project_sub, project_project by exact HKL.
    change (minus ?x ?w) with (x - w). unfold acceleration, wave. in_mode. fold u v. ring.
  - pose proof (force_difference Hsmooth Exact u v (in_V_in_H 2 L u Hu) (in_V_in_H 2 K v Hv))
      as Hsplit.
    change (force Exact a g) with (nonlinearity a g) in Hsplit.
    extensionality k. apply (f_equal (fun w => w k)) in Hsplit. revert Hsplit.
    unfold discrepancy. in_mode. lra.
Qed.

Lemma discrepancy_bound M :
  0 <= M -> exists C, 0 <= C /\ forall K u v d,
    H_le 4 u M -> H_le 4 v M -> H_le 2 (u -' v) d ->
    H_le 1 (discrepancy K u v) (C * (d + resolution_gap K)).
Proof.
  intros HM. destruct (rest_bound Hsmooth 1 1 M) as (C & HC & Hrest); [lra..|].
  destruct (force_bound Hsmooth (1 + 1) M) as (F & HF & Hforce); [lra..|].
  exists (C + F). split; [lra|]. intros K u v d Hu Hv Hd. eapply H_le_weaken.
  - apply H_le_add; [apply Hrest|apply project_gap, (Hforce Exact)]; estimate.
  - pose proof (H_le_nonneg _ _ _ Hd). pose proof (resolution_gap_pos K). nra.
Qed.

Theorem runs_cauchy B delta T M0 :
  0 <= B -> 0 < delta <= 1 -> exists C, forall kappa K L t y0 y z,
    Rabs kappa <= kappa_max -> (K <= L)%nat -> 0 <= t <= T -> norm_le 3 y0 M0 ->
    y 0 = cut_state (Modes L) y0 -> run a g kappa L B delta t y ->
    z 0 = cut_state (Modes K) y0 -> run a g kappa K B delta t z ->
    norm_le 1 (difference (y t) (z t)) (C * resolution_gap K).
Proof.
  intros HB Hdelta.
  destruct (run_regularity Hsmooth Hmax B delta T HB Hdelta 3 ltac:(lra) M0) as (M & HM & Hregular).
  destruct (discrepancy_bound M HM) as (N & HN & Hdiscrepancy).
  destruct (linearised_estimate Hsmooth Hmax B delta N T HB Hdelta HN) as (C & HC & Hestimate).
  exists (C * (2 * M0 + 1)). intros kappa K L t y0 y z Hkappa HKL Ht Hdata Hy0 Hy Hz0 Hz.
  assert (Hsize : forall J w q, w 0 = cut_state (Modes J) y0 -> run a g kappa J B delta t w ->
    0 <= q <= t -> H_le 4 (fst (w q)) M).
  { intros J w q Hw0 Hw Hq. apply (norm_le_fst 3); [lra|].
    apply (Hregular kappa J q w Hkappa); [lra|exact (run_shorter _ _ _ _ _ _ _ _ _ (proj2 Hq) Hw)|].
    rewrite Hw0. now apply norm_le_cut. }
  pose proof (resolution_gap_pos K) as Hgap.
  assert (0 <= M0 * resolution_gap K) by nonneg. rewrite Rmult_assoc.
  apply (Hestimate kappa L _ t y (fun q => discrepancy K (fst (y q)) (fst (z q)))
    (fun q => difference (y q) (z q)) Hkappa Ht Hy).
  - intros q Hq. destruct (Hy q Hq) as [Hyq _], (Hz q Hq) as [Hzq _]. split; [|split].
    + split; (apply (in_V_difference K L _ _ HKL); [apply Hyq|apply Hzq]).
    + exact (difference_moves kappa K L y z q HKL Hyq Hzq).
    + intros d Hd. eapply H_le_weaken.
      * apply Hdiscrepancy; [exact (Hsize L y q Hy0 Hy Hq)|exact (Hsize K z q Hz0 Hz Hq)|estimate].
      * apply Rmult_le_compat_l; lra.
  - replace (difference (y 0) (z 0))
      with (cut_state (Modes L) (difference y0 (cut_state (Modes K) y0))).
    + eapply norm_le_weaken; [apply norm_le_cut, project_state_gap, (norm_le_lower 2 3), Hdata|];
        lra.
    + rewrite Hy0, Hz0. apply injective_projections; cbn [cut_state cut difference fst snd];
        (etransitivity; [apply project_sub|now rewrite project_project]).
Qed.

(** * Their limit solves the equation *)

Lemma acceleration_limit kappa M K0 (u : nat -> Coefs) v (e : nat -> R) j :
  is_lim_seq e 0 -> H_le 2 v M -> (forall n, H_le 2 (u n) M /\ H_le 2 (v -' u n) (e n)) ->
  is_lim_seq (fun n => acceleration a g kappa (n + K0) (u n) j)
    (wave v (kappa *' nonlinearity a g v) j).
Proof.
  intros He Hv Hu. set (J := Z.abs_nat j).
  assert (Hresolved : forall K w, (J <= K)%nat ->
    acceleration a g kappa K w j = wave w (kappa *' nonlinearity a g w) j).
  { intros K w HK. unfold acceleration, wave. in_mode. now rewrite project_inside by lia. }
  apply (is_lim_seq_ext_loc (fun n => acceleration a g kappa J (u n) j)).
  { exists J. intros n Hn. now rewrite !Hresolved by lia. }
  rewrite <- (Hresolved J v (le_n J)).
  destruct (acceleration_lipschitz Hsmooth (Rabs_pos kappa) M) as (C & _ & Hlipschitz); [nonneg|].
  apply (limit_of_bound _ _ _ (vanishing_multiple C e He)). intros n.
  apply Hlipschitz; [apply Rle_refl|exact Hv|apply Hu..].
Qed.

Lemma limit_moves kappa M T K0 (z : nat -> R -> State) (Y : R -> State) (e : nat -> R) :
  0 <= M -> is_lim_seq e 0 ->
  (forall n t, 0 <= t <= T ->
    galerkin_at a g kappa (n + K0) (z n) t /\ norm_le (1 + 1) (z n t) M) ->
  (forall t, 0 <= t <= T ->
    norm_le (1 + 1) (Y t) M /\ converges_by_modes (fun n => z n t) (Y t) /\
    forall n, norm_le 1 (difference (Y t) (z n t)) (e n)) ->
  exists y, forall t, 0 <= t <= T ->
    y t = Y t /\ moves y t (wave (fst (y t)) (kappa *' nonlinearity a g (fst (y t)))).
Proof.
  intros HM He Hz HY. set (W t := wave (fst (Y t)) (kappa *' nonlinearity a g (fst (Y t)))).
  set (y t := (fun j => extended T (fun r => fst (Y r) j) (fun r => snd (Y r) j) t,
               fun j => extended T (fun r => snd (Y r) j) (fun r => W r j) t) : State).
  exists y. intros t Ht.
  assert (Hinside : y t = Y t)
    by (apply injective_projections; extensionality j; exact (extended_inside _ _ _ _ Ht)).
  split; [exact Hinside|]. rewrite Hinside. intros j. rewrite Hinside.
  destruct (galerkin_speed Hsmooth (Rabs_pos kappa) 1 M Rle_0_1 HM) as (V & HV & Hspeed).
  pose proof (fun n => Hspeed kappa _ T (z n) (Rle_refl _) (Hz n)) as Hnear.
  destruct (acceleration_lipschitz Hsmooth (Rabs_pos kappa) M HM) as (L & HL & Hlipschitz).
  split.
  - apply (is_derive_limit T V (fun n r => fst (z n r) j) (fun n r => snd (z n r) j)
      (fun r => fst (Y r) j) (fun r => snd (Y r) j) HV); [| | | |exact Ht].
    + intros n r [[_ Hmoves] _]%(Hz n). apply Hmoves.
    + intros n q r Hq Hr. exact (proj2 (close_in_mode _ _ _ j (Hnear n q r Hq Hr))).
    + intros r (_ & Hlimit & _)%HY. exact (proj1 (Hlimit j)).
    + intros r (_ & Hlimit & _)%HY. exact (proj2 (Hlimit j)).
  - apply (is_derive_limit T (L * V) (fun n r => snd (z n r) j)
      (fun n r => acceleration a g kappa (n + K0) (fst (z n r)) j)
      (fun r => snd (Y r) j) (fun r => W r j)); [nonneg| | | | |exact Ht].
    + intros n r [[_ Hmoves] _]%(Hz n). apply Hmoves.
    + intros n q r Hq Hr. specialize (Hnear n q r Hq Hr).
      destruct (Hz n q Hq) as [_ Hzq], (Hz n r Hr) as [_ Hzr]. rewrite Rmult_assoc.
      apply Hlipschitz; [apply Rle_refl|estimate..].
    + intros r (_ & Hlimit & _)%HY. exact (proj2 (Hlimit j)).
    + intros r Hr. destruct (HY r Hr) as (Hbound & _ & Hclose).
      apply (acceleration_limit kappa M K0 (fun n => fst (z n r)) _ e j He); [estimate|].
      intros n. destruct (Hz n r Hr) as [_ Hzr]. specialize (Hclose n). split; estimate.
Qed.

Lemma hyperbolic_limit kappa B delta (z : nat -> State) y (e : nat -> R) x :
  is_lim_seq e 0 ->
  (forall n, controlled a kappa B delta (z n) /\ norm_le 1 (difference y (z n)) (e n)) ->
  delta - 1 <= kappa * a (series (fst y) x).
Proof.
  intros He Hz. apply le_epsilon. intros eps Heps.
  destruct (controlled_near Hsmooth (Rabs_pos kappa) B eps Heps) as (eta & Heta & Hnear).
  destruct (eventually_small e eta He Heta) as [n Hn], (Hz n) as [Hcontrolled Hclose].
  apply (norm_le_weaken _ _ _ eta) in Hclose; [|now apply Rlt_le, Hn].
  pose proof (proj2 (Hnear kappa delta _ _ (Rle_refl _) Hcontrolled Hclose) x). lra.
Qed.

Theorem runs_converge s B delta T M0 :
  0 <= s -> 0 <= B -> 0 < delta <= 1 -> exists M A0, 0 <= A0 /\
  forall kappa t y0 (z : nat -> R -> State),
    Rabs kappa <= kappa_max -> 0 <= t <= T -> norm_le (4 + s) y0 M0 ->
    eventually (fun K => z K 0 = cut_state (Modes K) y0 /\ run a g kappa K B delta t (z K)) ->
    exists y, y 0 = y0 /\ regular_solution a g kappa s M delta A0 t y /\
      forall eta, 0 < eta ->
        eventually (fun K => forall r, 0 <= r <= t -> norm_le 1 (difference (z K r) (y r)) eta).
Proof.
  intros Hs HB Hdelta. destruct (runs_cauchy B delta T M0 HB Hdelta) as (C & Hcauchy).
  destruct (run_regularity Hsmooth Hmax B delta T HB Hdelta (4 + s) ltac:(lra) M0)
    as (M & HM & Hregular).
  destruct (scaled_coefficient_bounds Hsmooth Hmax M) as (A & HA & Hcoefficient).
  exists M, (3 * A). split; [lra|]. intros kappa t y0 z Hkappa Ht Hdata [K0 Hz].
  set (w n := z (n + K0)%nat). set (e n := C * resolution_gap (n + K0)).
  assert (He : is_lim_seq e 0)
    by apply vanishing_multiple, (is_lim_seq_incr_n resolution_gap), resolution_gap_vanishes.
  assert (Hw0 : forall n, w n 0 = cut_state (Modes (n + K0)) y0) by (intros; apply Hz; lia).
  assert (Hw : forall n r, r <= t -> run a g kappa (n + K0) B delta r (w n))
    by (intros n r Hr; apply (run_shorter _ _ _ _ _ _ t r _ Hr), Hz; lia).
  assert (Hbound : forall n r, 0 <= r <= t -> norm_le (4 + s) (w n r) M).
  { intros n r Hr. apply (Hregular kappa (n + K0)%nat r (w n) Hkappa); [lra|now apply Hw|].
    rewrite Hw0. now apply norm_le_cut. }
  set (Y r := limit_by_modes (fun n => w n r)).
  assert (HY : forall r, 0 <= r <= t -> converges_by_modes (fun n => w n r) (Y r) /\
    forall n, norm_le 1 (difference (Y r) (w n r)) (e n)).
  { intros r Hr. apply (states_complete _ e He). intros n m Hnm.
    apply (Hcauchy kappa _ (m + K0)%nat r y0 (w m) (w n) Hkappa); try (apply Hw0 || now apply Hw).
    - lia.
    - lra.
    - apply (norm_le_lower 3 (4 + s)); [lra|exact Hdata]. }
  assert (HYbound : forall r, 0 <= r <= t -> norm_le (4 + s) (Y r) M).
  { intros r Hr. apply (norm_le_limit _ _ _ _ (proj1 (HY r Hr))), filter_forall. auto. }
  destruct (limit_moves kappa M t K0 w Y e HM He) as [y Hy].
  { intros n r Hr. split; [now apply (Hw n t (Rle_refl t))|].
    apply (norm_le_lower _ (4 + s)); [lra|auto]. }
  { intros r Hr. split; [apply (norm_le_lower _ (4 + s)); [lra|]|]; auto. }
  exists y. split; [|split].
  - rewrite (proj1 (Hy 0 ltac:(lra))).
    assert (Hmode : forall u j, real (Lim_seq (fun n => project (n + K0) u j)) = u j).
    { intros u j. rewrite (Lim_seq_incr_n (fun K => project K u j)).
      now rewrite (is_lim_seq_unique _ _ (project_limit u j)). }
    unfold Y. rewrite (functional_extensionality _ _ Hw0).
    apply injective_projections; extensionality j; apply Hmode.
  - intros r Hr. destruct (Hy r Hr) as [Hinside Hmoves]. specialize (HYbound r Hr).
    rewrite <- Hinside in HYbound. rewrite f_is_nonlinearity by (exact Hsmooth || member).
    split; [exact Hmoves|]. split; [exact HYbound|]. intros x. split.
    + apply (hyperbolic_limit kappa B delta (fun n => w n r) _ e x He). intros n.
      rewrite Hinside. split; [now apply (Hw n t (Rle_refl t))|now apply HY].
    + rewrite <- (series_coefficient Hsmooth) by member.
      eapply Rle_trans; [apply Rle_abs|]. apply series_bound, Hcoefficient; [exact Hkappa|estimate].
  - intros eta Heta. destruct (eventually_small e eta He Heta) as [N HN].
    exists (N + K0)%nat. intros K HK r Hr. rewrite (proj1 (Hy r Hr)).
    replace K with (K - K0 + K0)%nat by lia. apply norm_le_difference_sym.
    apply (norm_le_weaken _ _ _ _ (proj2 (HY r Hr) (K - K0)%nat)), Rlt_le, HN. lia.
Qed.

End Limit.
