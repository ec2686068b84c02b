(** Projection and interpolation as printed: [exact_projection_holds],
    [projection_estimates_holds] and [interpolation_estimates_holds]. *)

From Qlw Require Import Sobolev.Products Sobolev.Interpolation Statements.Approximation.
Local Open Scope coefs_scope.

Theorem exact_projection_holds : exact_projection_statement.
Proof.
  intros K a g phi tau v Hv w.
  enough (Hw : in_V (2 * K) w) by (split; [exact Hw|now rewrite interpolant_in_V]).
  assert (Hdxx : in_V K (dxx (Phi phi tau @ v))).
  { rewrite in_V_iff in *. intros j Hj. in_mode. rewrite Hv by exact Hj. ring. }
  apply in_V_iff. intros j Hj. unfold w, nonlinearity_interpolated, sum_of, multiplied at 1.
  rewrite (proj1 (in_V_iff _ _) (in_V_times K K _ _ (in_V_interpolant K _) Hdxx)) by lia.
  rewrite (proj1 (in_V_iff _ _) (in_V_interpolant K _)) by lia. ring.
Qed.

Theorem projection_estimates_holds : projection_estimates_statement.
Proof.
  intros s K v Hv%H_le_norm. repeat split.
  - intros s' Horders HK. rewrite Ropp_minus_distr. now apply project_error.
  - now apply H_le_project.
  - intros p Hp. now rewrite inner_project, Hp.
Qed.

Theorem interpolation_estimates_holds : interpolation_estimates_statement.
Proof.
  intros s Hs C K v Hv%H_le_norm.
  replace C with (1 + aliasing_constant s) by (unfold C, aliasing_constant, zeta_bound; ring).
  split.
  - intros s' Horders HK. rewrite Ropp_minus_distr. now apply interpolant_error_explicit.
  - now apply interpolant_bound_explicit.
Qed.
