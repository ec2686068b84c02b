(** Theorem 3.4, from [convergence] with K modes and the error of the projection. *)

From Qlw Require Export Theorems.TimeError.

Lemma gap_small s eps :
  0 <= s -> 0 < eps -> exists K0, (1 <= K0)%nat /\
  forall K, (K0 <= K)%nat -> gap (Modes K) (2 + s) <= eps.
Proof.
  intros Hs Heps. destruct (archimed_cor1 eps Heps) as (K0 & Hinverse & HK0).
  exists K0. split; [lia|]. intros K HK%le_INR. apply (le_INR 1) in HK0. simpl in HK0.
  apply Rle_trans with (Rpower (INR K) (- (1))); [apply Rle_Rpower; lra|].
  rewrite Rpower_Ropp, Rpower_1 by lra. pose proof (Rinv_le_contravar (INR K0) (INR K)). lra.
Qed.

Lemma projection_error p s (m : Method p) y t M :
  0 <= s -> norm_le (4 + s) (y t) M ->
  norm_le 1 (difference (exact p m y t) (y t)) (rate p s m * M + rate p s m * M).
Proof.
  intros Hs Hy. apply norm_le_pair.
  - apply (cut_defect p s Hs m _ (fst (y t))); [lra|estimate].
  - apply (cut_defect p s Hs m _ (snd (y t))); [lra|estimate].
Qed.

Theorem full_error_holds : full_error_statement.
Proof.
  intros a g kappa_max M c0 delta A0 s Hsmooth Hdelta HA0 Hs.
  set (p := setting Hsmooth kappa_max c0). pose proof (Rabs_pos M) as HM.
  destruct (convergence p s (Rabs M) delta A0) as (C & HC & Hconvergence); [nonneg..|].
  set (D := C + 2 + 4 * Rabs M). exists D. intros T.
  destruct (Hconvergence T) as (eps & Heps & Herror).
  destruct (gap_small s (eps / 2)) as (K0 & HK0 & Hgap); [lra..|].
  exists (Rmin 1 (eps / 2)), K0. split; [apply Rmin_pos; lra|]. split; [exact HK0|].
  intros k filter y t K n Hkappa Hfilter Hy%regular_solution_abs Htau HK HT start.
  set (m := discrete Hsmooth Hkappa (admissible_filter_bounds _ _ _ _ Hfilter) (proj1 Htau)
              (Nat.le_trans _ _ _ HK0 HK)).
  assert (Htime := earlier_time p m n n T (le_n n) HT). change (tau m) with t in Htime.
  assert (Hsame : forall i,
    Nat.iter i (step (f_discrete K a g) k filter t) start = numerical p m y i).
  { induction i as [|i IH]; [reflexivity|]. rewrite iter_S, numerical_S, IH.
    apply (flow_modes p m K); [reflexivity|apply numerical_resolved]. }
  replace (- 2 - s) with (- (2 + s)) by ring.
  change (t ^ 2 + Rpower (INR K) (- (2 + s))) with (rate p s m). rewrite Hsame.
  eapply norm_le_weaken; [apply (norm_le_triangle 1 _ (exact p m y (INR n * t)))|].
  - apply (Herror m y n Hfilter Hy); [|exact HT].
    change (t ^ 2 + gap (Modes K) (2 + s) <= eps).
    pose proof (square_below _ _ Htau). pose proof (Hgap K HK). lra.
  - apply (projection_error p s); [exact Hs|now apply Hy].
  - change (kappa m) with k. change (tau m) with t. pose proof (rate_nonneg p s m) as Hrate.
    assert (Hgrowth := growth_bound C D (Rabs k) _ T ltac:(unfold D; lra) (Rabs_pos k) Htime).
    assert (Hone : 1 <= exp (D * Rabs k * T)) by (apply exp_ge_1; unfold D; nonneg).
    set (G := exp (D * Rabs k * T)) in *. set (G' := exp (C * Rabs k * (INR n * t))) in *.
    assert (0 <= rate p s m * (2 * (G - G') + 4 * Rabs M * (G - 1) + C * G)) by nonneg.
    unfold D. lra.
Qed.
