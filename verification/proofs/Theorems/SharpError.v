(** The rate K^(−3−s), [sharp_error_holds]: [convergence] with K modes, against the tapered
    solution. *)

From Qlw Require Export Statements.Sharp Theorems.TimeError.

Lemma gap_small s eps :
  0 <= s -> 0 < eps -> exists K0, (1 <= K0)%nat /\
  forall K, (K0 <= K)%nat -> gap (Modes K) (3 + s) <= eps.
Proof.
  intros Hs Heps. destruct (archimed_cor1 eps Heps) as (K0 & Hinverse & HK0).
  exists K0. split; [lia|]. intros K HK%le_INR. apply (le_INR 1) in HK0. simpl in HK0.
  apply Rle_trans with (Rpower (INR K) (- (1))); [apply Rle_Rpower; lra|].
  rewrite Rpower_Ropp, Rpower_1 by lra. pose proof (Rinv_le_contravar (INR K0) (INR K)). lra.
Qed.

Theorem sharp_error_holds : sharp_error_statement.
Proof.
  intros a g kappa_max M c0 delta A0 s Hsmooth Hdelta HA0 Hs.
  set (p := setting Hsmooth kappa_max c0). set (c := tapered Hs). pose proof (Rabs_pos M) as HM.
  destruct (convergence p s (Rabs M) delta A0 c) as (C & HC & Hconvergence); [nonneg..|].
  destruct (exact_near_solution p s (Rabs M) c HM) as (B & HB & Hnear).
  set (D := 2 * (C + B)). exists D. intros L.
  destruct (Hconvergence L) as (eps & Heps & Herror).
  destruct (gap_small s (eps / 2)) as (K0 & HK0 & Hgap); [lra..|].
  exists (Rmin 1 (eps / 2)), K0. split; [apply Rmin_pos; lra|]. split; [exact HK0|].
  intros k T filter y t K n Hkappa HL Hfilter Hy%regular_solution_abs Htau HK HT start.
  set (m := discrete Hsmooth Hkappa (admissible_filter_bounds _ _ _ _ Hfilter) (proj1 Htau)
              (Nat.le_trans _ _ _ HK0 HK)).
  fold p in m.
  assert (Htime := earlier_time p m n n T (le_n n) HT). change (tau m) with t in Htime.
  assert (Hsame : forall i,
    Nat.iter i (step (f_discrete K a g) k filter t) start = numerical p m y i).
  { induction i as [|i IH]; [reflexivity|]. rewrite iter_S, numerical_S, IH.
    apply (flow_modes p m K); [reflexivity|apply numerical_resolved]. }
  replace (- 3 - s) with (- (3 + s)) by ring.
  change (t ^ 2 + Rpower (INR K) (- (3 + s))) with (rate c m). rewrite Hsame.
  eapply norm_le_weaken; [apply (norm_le_triangle 1 _ (exact c m y (INR n * t)))|].
  - apply (Herror m T y n Hfilter Hy HL); [|exact HT].
    change (t ^ 2 + gap (Modes K) (3 + s) <= eps).
    pose proof (square_below _ _ Htau). pose proof (Hgap K HK). lra.
  - apply Hnear. now apply Hy.
  - change (kappa m) with k. change (tau m) with t. pose proof (rate_nonneg c m) as Hrate.
    assert (Hgrowth := growth_bound C D (Rabs k) _ T ltac:(unfold D; lra) (Rabs_pos k) Htime).
    assert (Hone : 1 <= exp (D * Rabs k * T)) by (apply exp_ge_1; unfold D; nonneg).
    set (G := exp (D * Rabs k * T)) in *. set (G' := exp (C * Rabs k * (INR n * t))) in *.
    assert (0 <= rate c m * (C * (G - G') + B * (G - 1))) by nonneg. unfold D. lra.
Qed.
