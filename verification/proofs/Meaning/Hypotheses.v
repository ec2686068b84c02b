(** The hypotheses of the theorems can be met: [model_nonlinearities_holds] and
    [steady_solution_holds]. *)

From Qlw Require Import Statements.Examples Fourier.Series.
From Qlw Require Import Positivity.Sinc Positivity.FilterInequality.

(** * Smooth nonlinearities *)

Definition derivatives (D : nat -> R -> R) : Prop := forall n x, is_derive (D n) x (D (S n) x).

(** The n-th derivative of c₁x + c₂x² + c₃x³. *)
Definition cubic (c1 c2 c3 : R) (n : nat) (x : R) : R :=
  match n with
  | 0%nat => c1 * x + c2 * x ^ 2 + c3 * x ^ 3
  | 1%nat => c1 + 2 * c2 * x + 3 * c3 * x ^ 2
  | 2%nat => 2 * c2 + 6 * c3 * x
  | 3%nat => 6 * c3
  | _ => 0
  end.

Lemma derivatives_cubic c1 c2 c3 : derivatives (cubic c1 c2 c3).
Proof. intros [|[|[|[|n]]]] x; unfold cubic; (auto_derive; [easy|ring]). Qed.

Lemma derivatives_smooth D a : derivatives D -> (forall x, a x = D O x) -> smooth a.
Proof.
  intros HD Ha. assert (Hall : forall n x, Derive_n a n x = D n x).
  { induction n as [|n IH]; [exact Ha|]. intros x. simpl.
    rewrite (Derive_ext _ _ x IH). apply is_derive_unique, HD. }
  intros [|n] x; [easy|]. apply (ex_derive_ext (D n)); [now symmetry|]. eexists. apply HD.
Qed.

Lemma differentiable_separated (h k : R -> R) u p h' k' :
  is_derive h u h' -> is_derive k p k' -> differentiable_pt_lim (fun u p => h u + k p) u p h' k'.
Proof.
  intros Hh Hk. apply filterdiff_differentiable_pt_lim. eapply filterdiff_ext_lin.
  - apply (filterdiff_plus_fct (fun z : R * R => h (fst z)) (fun z => k (snd z))).
    + apply (filterdiff_comp' fst h (u, p) fst); [apply filterdiff_linear, is_linear_fst|exact Hh].
    + apply (filterdiff_comp' snd k (u, p) snd); [apply filterdiff_linear, is_linear_snd|exact Hk].
  - reflexivity.
Qed.

(** Any g(u, p) = h(u) + k(p) has partial derivatives of all orders. *)
Lemma separated_nonlinearities a g h k :
  a 0 = 0 -> g 0 0 = 0 -> smooth a -> derivatives h -> derivatives k ->
  (forall u p, g u p = h O u + k O p) -> nonlinearities a g.
Proof.
  intros Ha0 Hg0 Ha Hh Hk Hg. repeat split; [easy..|].
  set (unless_mixed (n : nat) := match n with O => 1 | _ => 0 end).
  exists (fun m n u p => unless_mixed n * h m u + unless_mixed m * k n p). split.
  - intros u p. rewrite Hg. simpl. ring.
  - intros m n u p. simpl (unless_mixed (S _)). rewrite !Rmult_0_l, Rplus_0_l, Rplus_0_r.
    apply differentiable_separated; apply is_derive_scal; [apply Hh|apply Hk].
Qed.

Theorem model_nonlinearities_holds : model_nonlinearities_statement.
Proof.
  intros kappa. apply (separated_nonlinearities _ _ (cubic 0 0 kappa) (cubic 0 1 0));
    try apply (derivatives_smooth (cubic 1 0 0)); try apply derivatives_cubic; intros; simpl; ring.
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
  - apply (separated_nonlinearities _ _ (cubic 2 0 1) (cubic 0 0 0));
      try apply (derivatives_smooth (cubic 0 1 0)); try apply derivatives_cubic;
      intros; simpl; ring.
  - replace sinc with (fun xi => sinc (1 * xi)) by (extensionality xi; now rewrite Rmult_1_l).
    apply (admissible_weaken (1 ^ 2 / 6)), sinc_filter_admissible; try lra.
    replace (2 / (1 - 1 / 2)) with (2 * 2) by field. rewrite sqrt_square; lra.
  - exists (fun _ => (first_mode, fun _ => 0)). split; [|exact first_mode_is_regular].
    intros t. exact series_first_mode.
Qed.
