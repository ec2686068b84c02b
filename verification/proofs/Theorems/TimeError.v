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

Lemma exact_semidiscrete p (m : Method p) y t : resolution m = Exact -> exact p m y t = y t.
Proof. apply semidiscrete_resolved. Qed.

Theorem time_error_holds : time_error_statement.
Proof.
  intros a g kappa_max M c0 delta A0 Hsmooth Hdelta HA0. set (p := setting Hsmooth kappa_max c0).
  destruct (convergence p 0 (Rabs M) delta A0) as (C & HC & Hconvergence); [nonneg..|].
  exists (C + 1). intros T. destruct (Hconvergence T) as (eps & Heps & Herror).
  exists (Rmin 1 eps). split; [apply Rmin_pos; lra|].
  intros k filter y t n Hkappa Hfilter Hy%regular_solution_abs Htau HT.
  set (m := semidiscrete Hsmooth Hkappa (admissible_filter_bounds _ _ _ _ Hfilter) (proj1 Htau)).
  assert (Htime := earlier_time p m n n T (le_n n) HT). change (tau m) with t in Htime.
  assert (Hrate : rate p 0 m = t ^ 2) by apply Rplus_0_r.
  assert (Hsame : forall i, Nat.iter i (step (f a g) k filter t) (y 0) = numerical p m y i).
  { induction i as [|i IH]; [symmetry; now apply (exact_semidiscrete p m y 0)|].
    rewrite iter_S, numerical_S, IH. apply (flow_exact p m); [reflexivity|].
    apply (numerical_in_HH p 0 (Rabs M) delta A0) with T; (lra || exact Hy). }
  rewrite Hsame, <- (exact_semidiscrete p m y (INR n * t)) by reflexivity.
  eapply norm_le_weaken; [apply (Herror m y n Hfilter Hy); [|exact HT]|]; rewrite Hrate.
  - now apply square_below.
  - change (t ^ 2 * exp (C * Rabs k * (INR n * t)) <= (C + 1) * exp ((C + 1) * Rabs k * T) * t ^ 2).
    rewrite Rmult_comm. apply Rmult_le_compat_r; [nonneg|].
    pose proof (growth_bound C (C + 1) (Rabs k) _ T ltac:(lra) (Rabs_pos k) Htime).
    pose proof (Rmult_le_pos C _ HC (Rlt_le _ _ (exp_pos ((C + 1) * Rabs k * T)))). lra.
Qed.
