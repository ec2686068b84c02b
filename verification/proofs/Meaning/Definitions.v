(** The total functions of the statements are what their names say: [fourier_inversion_holds],
    [pointwise_operations_holds] and [interpolation_nodes_holds]. *)

From Qlw Require Import Sobolev.Products Sobolev.InterpolationGrid Statements.Examples.

Theorem fourier_inversion_holds : fourier_inversion_statement.
Proof.
  split.
  - intros u Hu. repeat split.
    + intros x. now apply is_total_series, summable_H1.
    + intros j. apply on_circle_integrable, on_circle_mult, on_circle_cas.
      now apply on_circle_series.
    + now apply coef_series.
  - intros v Hv. apply series_coef. split; apply Hv.
Qed.

Theorem pointwise_operations_holds : pointwise_operations_statement.
Proof.
  intros u v x. split; [|split].
  - intros Hu Hv. assert (Hproduct : in_H 1 (times u v)) by (apply (in_H_times 1 1); auto; lra).
    rewrite times_as_coef in * by assumption.
    rewrite series_coef; auto using on_circle_mult, on_circle_series.
  - apply is_derive_series.
  - symmetry. apply dx_dx.
Qed.

Theorem interpolation_nodes_holds : interpolation_nodes_statement.
Proof.
  intros K v. split; [now exists (discrete_coef K v)|apply interpolate_interpolates].
Qed.
