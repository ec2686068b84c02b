(** The hypotheses of the theorems can be met: [model_nonlinearities_holds] and
    [steady_solution_holds]. *)

From Qlw Require Import Fourier.Series Sequences.States Statements.Examples Meaning.PolynomialForces
  Positivity.FilterInequality.
Local Open Scope coefs_scope.

Theorem model_nonlinearities_holds : model_nonlinearities_statement.
Proof.
  intros kappa. apply (polynomial_nonlinearities 0 [monomial 1 0 2; monomial kappa 3 0]);
    intros; simpl; ring.
Qed.

(** * A steady solution *)

Definition first_mode : Coefs := project 1 (fun j => if Z.eq_dec j 1 then 1 else 0).

Lemma series_first_mode x : series first_mode x = cos x + sin x.
Proof.
  unfold first_mode. rewrite series_project. unfold polynomial.
  rewrite sum_modes_S, sum_modes_0. unfold cas. simpl. rewrite !Rmult_1_l. ring.
Qed.

Lemma dxx_first_mode : dxx first_mode = -1 *' first_mode.
Proof.
  extensionality j. in_mode. unfold first_mode, project.
  destruct Z.leb; [destruct Z.eq_dec as [->|]|]; ring.
Qed.

Lemma force_of_first_mode :
  f (fun u => u ^ 2) (fun u _ => 2 * u + u ^ 3) first_mode = 2 *' first_mode.
Proof.
  assert (Hsmooth : forall s, in_H s first_mode) by (intros; apply in_H_project).
  unfold f. cbv zeta. rewrite Derive_2_series, dxx_first_mode by easy.
  rewrite <- (coef_series (2 *' first_mode)) by now apply in_H_scale.
  apply coef_ext. intros x. rewrite !series_scale by easy. ring.
Qed.

Lemma first_mode_is_regular s :
  exists M, forall T,
    regular_solution (fun u => u ^ 2) (fun u _ => 2 * u + u ^ 3) 1 s M (1 / 2) 2 T
      (fun _ => (first_mode, fun _ => 0)).
Proof.
  destruct (in_HH_pair (4 + s) (first_mode, fun _ => 0)) as [M HM].
  { apply in_H_project. }
  { exists 0. apply H_le_zero. }
  exists M. intros T t _. cbn [fst snd]. split; [|split; [exact HM|]].
  - intros j. split; (auto_derive; [easy|]); [reflexivity|].
    rewrite force_of_first_mode, omega_sqr.
    pose proof (equal_f dxx_first_mode j) as Hmode. revert Hmode. in_mode. lra.
  - intros x. rewrite series_first_mode.
    pose proof (sin2_cos2 x) as Hcircle. unfold Rsqr in Hcircle.
    pose proof (pow2_ge_0 (cos x + sin x)). pose proof (pow2_ge_0 (cos x - sin x)). lra.
Qed.

Theorem steady_solution_holds : steady_solution_statement.
Proof.
  split; [|split].
  - apply (polynomial_nonlinearities 1 [monomial 2 1 0; monomial 1 3 0]); intros; simpl; ring.
  - replace sinc with (fun xi => sinc (1 * xi)) by (extensionality xi; now rewrite Rmult_1_l).
    apply (admissible_weaken (1 ^ 2 / 6)), sinc_filter_admissible; try lra.
    replace (2 / (1 - 1 / 2)) with (2 * 2) by field. rewrite sqrt_square; lra.
  - exists (fun _ => (first_mode, fun _ => 0)). split; [|exact first_mode_is_regular].
    intros t. exact series_first_mode.
Qed.
