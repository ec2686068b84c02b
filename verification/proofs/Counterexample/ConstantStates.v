(** States that do not depend on x.

    Main result: [step_flat]. The fully discrete method keeps them, and moves their value by
    Verlet's method. *)

From Qlw Require Export Sobolev.InterpolationGrid Statements.Objects.

Definition flat (u : Coefs) : Prop := forall j, j <> 0%Z -> u j = 0.
Definition const (c : R) : Coefs := fun j => if Z.eq_dec j 0 then c else 0.

Lemma flat_constant c : flat (const c).
Proof. intros j Hj. unfold const. now destruct Z.eq_dec. Qed.

Lemma polynomial_flat K u : flat u -> polynomial K u = fun _ => u 0%Z.
Proof.
  intros Hu. extensionality x. unfold polynomial.
  rewrite (sum_modes_single K 0) by (intros j Hj; rewrite Hu by exact Hj; ring).
  rewrite (proj2 (Z.leb_le _ _)), cas_0 by lia. ring.
Qed.

Lemma f_discrete_flat K a g u : flat u -> f_discrete K a g u = const (g (u 0%Z) 0).
Proof.
  intros Hu. unfold f_discrete. cbv zeta. rewrite (polynomial_flat K u Hu).
  set (c := g (u 0%Z) 0).
  rewrite (coef_ext _ (polynomial K (const c))), coef_polynomial, project_project; [|lia|].
  - extensionality j. unfold project. destruct (Z.leb_spec (Z.abs j) (Z.of_nat K)); [easy|].
    symmetry. apply flat_constant. lia.
  - intros x. rewrite (Derive_n_const 1), Rmult_0_r, Rplus_0_l, <- interpolate_polynomial.
    f_equal. rewrite polynomial_flat by apply flat_constant. extensionality z.
    now rewrite Derive_const.
Qed.

(** τ² times the acceleration that a constant x feels. *)
Definition acceleration (g : R -> R -> R) (kappa : R) (phi : R -> R) (tau x : R) : R :=
  tau * sin tau * kappa * (sinc tau * phi tau) * g (phi tau * x) 0 - 2 * (1 - cos tau) * x.

Theorem step_flat K a g kappa phi tau y :
  flat (fst y) -> flat (snd y) ->
  let z := step (f_discrete K a g) kappa phi tau y in
  let A := acceleration g kappa phi tau in
  (flat (fst z) /\ flat (snd z)) /\
  fst z 0%Z = fst y 0%Z + sin tau * snd y 0%Z + A (fst y 0%Z) / 2 /\
  sin tau * snd z 0%Z = sin tau * snd y 0%Z + A (fst y 0%Z) / 2 + A (fst z 0%Z) / 2.
Proof.
  intros Hu Hv. cbv beta zeta delta [step]. cbn [fst snd].
  rewrite (f_discrete_flat K a g (fun k => phi (tau * omega k) * fst y k))
    by (intros j Hj; rewrite Hu by exact Hj; ring).
  rewrite f_discrete_flat by (intros j Hj; rewrite (Hu j), (Hv j), flat_constant by exact Hj; ring).
  split; [split; intros j Hj; rewrite (Hu j), (Hv j), !(flat_constant _ j) by exact Hj; ring|].
  rewrite omega_0, Rmult_1_r. unfold acceleration, const. simpl Z.eq_dec. cbv iota.
  split; [field|].
  pose proof (Rmult_eq_compat_r (fst y 0%Z) _ _ (sin2_cos2 tau)) as Hcircle.
  unfold Rsqr in Hcircle. lra.
Qed.
