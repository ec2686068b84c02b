(** Every result, by the name under which `qlw verify` checks it.

    NAME proves NAME_statement, which stands in Statements/. *)

From Qlw Require Import Statements.Accuracy Statements.Approximation Statements.Counterexample
  Statements.Discrete Statements.Estimates Statements.Examples Statements.InitialData
  Statements.Meaning Statements.Method Statements.Positivity Statements.Products Statements.Objects
  Statements.Stability Statements.Theorems.
From Qlw Require Import Counterexample.Clarifications Counterexample.Witness Lemmas.Accumulation
  Lemmas.Accuracy Lemmas.Approximation Lemmas.Compositions Lemmas.Discrete Lemmas.Filters
  Lemmas.InitialData Lemmas.OneStepForm Lemmas.Positivity Lemmas.Products Lemmas.Stability
  Meaning.Definitions Meaning.Functions Meaning.Hypotheses Meaning.Iterates Theorems.FullError
  Theorems.TimeError.
From Qlw Require Import Statements.Sharp Statements.SmallKappa Counterexample.HigherRate
  Theorems.SharpError Theorems.SmallKappa.
From Qlw Require Import Statements.Appendix Statements.Classical Counterexample.Symbols
  Lemmas.Appendix Meaning.ClassicalSolutions Meaning.Symbols.
From Qlw Require Import Statements.Existence Existence.FromData Existence.Lifespan
  Existence.Uniqueness.
From Qlw Require Import Statements.Certificate Certificate.Energy Certificate.Example
  Certificate.Steps.
From Qlw Require Import Statements.Automatic Statements.Wider Statements.WiderExamples
  Meaning.RegularSolutions Meaning.WiderExamples Wider.Automatic Wider.Theorems.

(** * The theorems *)

Theorem time_error : time_error_statement.
Proof. exact time_error_holds. Qed.

Theorem full_error : full_error_statement.
Proof. exact full_error_holds. Qed.

Theorem small_kappa : small_kappa_statement.
Proof. exact small_kappa_holds. Qed.

(** * The solution that they assume *)

Theorem local_existence : local_existence_statement.
Proof. exact local_existence_holds. Qed.

Theorem local_existence_below : local_existence_below_statement.
Proof. exact local_existence_below_holds. Qed.

Theorem uniqueness : uniqueness_statement.
Proof. exact uniqueness_holds. Qed.

Theorem continuation : continuation_statement.
Proof. exact continuation_holds. Qed.

Theorem continuation_converse : continuation_converse_statement.
Proof. exact continuation_converse_holds. Qed.

Theorem error_from_data : error_from_data_statement.
Proof. exact error_from_data_holds. Qed.

Theorem error_from_data_below : error_from_data_below_statement.
Proof. exact error_from_data_below_holds. Qed.

(** * Certified runs *)

Theorem energy_inequality : energy_inequality_statement.
Proof. exact energy_inequality_holds. Qed.

Theorem certificate : certificate_statement.
Proof. exact certificate_holds. Qed.

Theorem certificate_example : certificate_example_statement.
Proof. exact certificate_example_holds. Qed.

(** * The rate in space *)

Theorem sharp_error : sharp_error_statement.
Proof. exact sharp_error_holds. Qed.

Theorem no_higher_rate : no_higher_rate_statement.
Proof. exact no_higher_rate_holds. Qed.

(** * Beyond the paper *)

Theorem wider_error : wider_error_statement.
Proof. exact wider_error_holds. Qed.

Theorem collocated_error : collocated_error_statement.
Proof. exact collocated_error_holds. Qed.

Theorem flux_error : flux_error_statement.
Proof. exact flux_error_holds. Qed.

Theorem automatic_error : automatic_error_statement.
Proof. exact automatic_error_holds. Qed.

Theorem growing_wave : growing_wave_statement.
Proof. exact growing_wave_holds. Qed.

Theorem ladder_example : ladder_example_statement.
Proof. exact ladder_example_holds. Qed.

(** * Where the printed text fails *)

Theorem full_error_printed_false : full_error_printed_false_statement.
Proof. exact full_error_printed_false_holds. Qed.

Theorem bounds_with_g_printed_false : bounds_with_g_printed_false_statement.
Proof. exact bounds_with_g_printed_false_holds. Qed.

Theorem energy_difference_printed_false : energy_difference_printed_false_statement.
Proof. exact energy_difference_printed_false_holds. Qed.

Theorem op_calculus_printed_false : op_calculus_printed_false_statement.
Proof. exact op_calculus_printed_false_holds. Qed.

Theorem semiclassical_garding_printed_false : semiclassical_garding_printed_false_statement.
Proof. exact semiclassical_garding_printed_false_holds. Qed.

(** * The lemmas, in the paper's order *)

Theorem product_estimates : product_estimates_statement.
Proof. exact product_estimates_holds. Qed.

Theorem composition_estimates : composition_estimates_statement.
Proof. exact composition_estimates_holds. Qed.

Theorem one_step_form : one_step_form_statement.
Proof. exact one_step_form_holds. Qed.

Theorem classical_filters : classical_filters_statement.
Proof. exact classical_filters_holds. Qed.

Theorem sinc_filter : sinc_filter_statement.
Proof. exact sinc_filter_holds. Qed.

Theorem exact_projection : exact_projection_statement.
Proof. exact exact_projection_holds. Qed.

Theorem initial_regularity : initial_regularity_statement.
Proof. exact initial_regularity_holds. Qed.

Theorem nonlinearity_bounds : nonlinearity_bounds_statement.
Proof. exact nonlinearity_bounds_holds. Qed.

Theorem single_step_bound : single_step_bound_statement.
Proof. exact single_step_bound_holds. Qed.

Theorem single_step_stability : single_step_stability_statement.
Proof. exact single_step_stability_holds. Qed.

Theorem bounds_with_g : bounds_with_g_statement.
Proof. exact bounds_with_g_holds. Qed.

Theorem energy_identity : energy_identity_statement.
Proof. exact energy_identity_holds. Qed.

Theorem remainder_bound : remainder_bound_statement.
Proof. exact remainder_bound_holds. Qed.

Theorem energy_stability : energy_stability_statement.
Proof. exact energy_stability_holds. Qed.

Theorem energy_with_g : energy_with_g_statement.
Proof. exact energy_with_g_holds. Qed.

Theorem operator_form : operator_form_statement.
Proof. exact operator_form_holds. Qed.

Theorem garding_positivity : garding_positivity_statement.
Proof. exact garding_positivity_holds. Qed.

Theorem filter_inequality : filter_inequality_statement.
Proof. exact filter_inequality_holds. Qed.

Theorem energy_equivalence : energy_equivalence_statement.
Proof. exact energy_equivalence_holds. Qed.

Theorem local_error : local_error_statement.
Proof. exact local_error_holds. Qed.

Theorem energy_difference : energy_difference_statement.
Proof. exact energy_difference_holds. Qed.

Theorem local_error_energy : local_error_energy_statement.
Proof. exact local_error_energy_holds. Qed.

Theorem local_error_with_g : local_error_with_g_statement.
Proof. exact local_error_with_g_holds. Qed.

Theorem error_accumulation : error_accumulation_statement.
Proof. exact error_accumulation_holds. Qed.

Theorem projection_estimates : projection_estimates_statement.
Proof. exact projection_estimates_holds. Qed.

Theorem interpolation_estimates : interpolation_estimates_statement.
Proof. exact interpolation_estimates_holds. Qed.

Theorem discrete_energy : discrete_energy_statement.
Proof. exact discrete_energy_holds. Qed.

Theorem full_local_error : full_local_error_statement.
Proof. exact full_local_error_holds. Qed.

(** * The appendix *)

Theorem op_continuity : op_continuity_statement.
Proof. exact op_continuity_holds. Qed.

Theorem op_calculus : op_calculus_statement.
Proof. exact op_calculus_holds. Qed.

Theorem semiclassical_calculus : semiclassical_calculus_statement.
Proof. exact semiclassical_calculus_holds. Qed.

Theorem semiclassical_garding : semiclassical_garding_statement.
Proof. exact semiclassical_garding_holds. Qed.

(** * The statements mean what they should *)

Theorem complex_norms : complex_norms_statement.
Proof. exact complex_norms_holds. Qed.

Theorem classical_solution : classical_solution_statement.
Proof. exact classical_solution_holds. Qed.

Theorem regular_is_classical : regular_is_classical_statement.
Proof. exact regular_is_classical_holds. Qed.

Theorem standing_wave : standing_wave_statement.
Proof. exact standing_wave_holds. Qed.

Theorem quantisation : quantisation_statement.
Proof. exact quantisation_holds. Qed.

Theorem symbol_example : symbol_example_statement.
Proof. exact symbol_example_holds. Qed.

Theorem fourier_inversion : fourier_inversion_statement.
Proof. exact fourier_inversion_holds. Qed.

Theorem pointwise_operations : pointwise_operations_statement.
Proof. exact pointwise_operations_holds. Qed.

Theorem interpolation_nodes : interpolation_nodes_statement.
Proof. exact interpolation_nodes_holds. Qed.

Theorem sums_converge : sums_converge_statement.
Proof. exact sums_converge_holds. Qed.

Theorem continuous_functions : continuous_functions_statement.
Proof. exact continuous_functions_holds. Qed.

Theorem classical_force : classical_force_statement.
Proof. exact classical_force_holds. Qed.

Theorem model_nonlinearities : model_nonlinearities_statement.
Proof. exact model_nonlinearities_holds. Qed.

Theorem steady_solution : steady_solution_statement.
Proof. exact steady_solution_holds. Qed.

Theorem iterates_regular : iterates_regular_statement.
Proof. exact iterates_regular_holds. Qed.
