(** Theorem 3.2, from [convergence] without discretisation in space. *)

From Qlw Require Export Scheme.Convergence Scheme.Instances.

Lemma growth_bound C D x t T :
  0 <= C <= D -> 0 <= x -> 0 <= t <= T -> exp (C * x * t) <= exp (D * x * T).
Proof.
  intros HC Hx Ht. apply exp_monotone, Rmult_le_compat; [nonneg|lra| |lra].
  apply Rmult_le_compat_r; lra.
Qed.

Lemma square_below tau eps : 0 < tau <= Rmin 1 eps -> tau ^ 2 <= eps.
Proof. pose proof (Rmin_l 1 eps). pose proof (Rmin_r 1 eps). nra. Qed.

(** Without discretisation in space, the solution is compared with itself. *)
Definition itself : Comparison 0 := sharply_cut (Rle_refl 0).

Lemma exact_semidiscrete p (m : Method p) y t : resolution m = Exact -> exact itself m y t = y t.
Proof. apply semidiscrete_resolved. Qed.

Lemma time_scale k kappa_max T : Rabs k <= kappa_max -> 0 <= T -> Rabs k * T <= kappa_max * T.
Proof. intros Hk HT. now apply Rmult_le_compat_r. Qed.

Theorem time_error_holds : time_error_statement.
Proof.
  intros a g kappa_max M c0 delta A0 Hsmooth Hdelta HA0. set (p := setting Hsmooth kappa_max c0).
  destruct (convergence p 0 (Rabs M) delta A0 itself) as (C & HC & Hconvergence); [nonneg..|].
  exists C. intros T. destruct (Hconvergence (kappa_max * T)) as (eps & Heps & Herror).
  exists (Rmin 1 eps). split; [apply Rmin_pos; lra|].
  intros k filter y t n Hkappa Hfilter Hy%regular_solution_abs Htau HT.
  set (m := semidiscrete Hsmooth Hkappa (admissible_filter_bounds _ _ _ _ Hfilter) (proj1 Htau)).
  assert (Htime := earlier_time p m n n T (le_n n) HT). change (tau m) with t in Htime.
  assert (Hsame : forall i, Nat.iter i (step (f a g) k filter t) (y 0) = numerical p m y i).
  { induction i as [|i IH]; [symmetry; now apply (exact_semidiscrete p m y 0)|].
    rewrite iter_S, numerical_S, IH. apply (flow_exact p m); [reflexivity|].
    apply (numerical_in_HH p 0 (Rabs M) delta A0) with T; (lra || exact Hy). }
  rewrite Hsame, <- (exact_semidiscrete p m y (INR n * t)) by reflexivity.
  eapply norm_le_weaken; [apply (Herror m T y n Hfilter Hy); [| |exact HT]|].
  - apply time_scale; [exact Hkappa|lra].
  - change (t ^ 2 + 0 <= eps). rewrite Rplus_0_r. now apply square_below.
  - change (kappa m) with k. change (tau m) with t. change (rate itself _) with (t ^ 2 + 0).
    pose proof (growth_bound C C (Rabs k) _ T ltac:(lra) (Rabs_pos k) Htime) as Hgrowth.
    apply (Rmult_le_compat_l (C * t ^ 2)) in Hgrowth; [lra|nonneg].
Qed.
