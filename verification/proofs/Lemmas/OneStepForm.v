(** The forms of the method: [step_reversible] and [one_step_form_holds]. *)

From Qlw Require Import Sequences.Norms Statements.Method Positivity.Sinc.
Local Open Scope coefs_scope.

Definition half_kick F (kappa : R) (phi : R -> R) (tau : R) (z : State) : State :=
  (fst z, fun j => snd z j + tau / 2 * kappa * Psi phi tau j * F (Phi phi tau @ fst z) j).
Definition linear_flow (tau : R) (z : State) : State :=
  (fun j => cos (tau * omega j) * fst z j + sin (tau * omega j) / omega j * snd z j,
   fun j => cos (tau * omega j) * snd z j - omega j * sin (tau * omega j) * fst z j).

Lemma half_kick_reversible F kappa phi tau z :
  (forall xi, phi (- xi) = phi xi) ->
  half_kick F kappa phi (- tau) (half_kick F kappa phi tau z) = z.
Proof.
  intros Heven. destruct z as [u v]. unfold half_kick. cbn [fst snd]. f_equal. extensionality j.
  replace (Phi phi (- tau)) with (Phi phi tau)
    by (extensionality k; unfold Phi, of_Omega; now rewrite <- Ropp_mult_distr_l).
  unfold Psi, of_Omega. rewrite <- Ropp_mult_distr_l, sinc_even, Heven. field.
Qed.

Lemma linear_flow_reversible tau z : linear_flow (- tau) (linear_flow tau z) = z.
Proof.
  destruct z as [u v]. unfold linear_flow. cbn [fst snd].
  f_equal; extensionality j; rewrite <- Ropp_mult_distr_l, cos_neg, sin_neg;
    symmetry; rewrite <- Rmult_1_l at 1; rewrite <- (sin2_cos2 (tau * omega j));
    unfold Rsqr; field; apply Rgt_not_eq, omega_pos.
Qed.

Theorem step_reversible F kappa phi tau y :
  (forall xi, phi (- xi) = phi xi) -> step F kappa phi (- tau) (step F kappa phi tau y) = y.
Proof.
  intros Heven. assert (Hsplit : forall t z,
    step F kappa phi t z = half_kick F kappa phi t (linear_flow t (half_kick F kappa phi t z)))
    by reflexivity.
  now rewrite !Hsplit, half_kick_reversible, linear_flow_reversible, half_kick_reversible.
Qed.

Section OneStep.

Variables (F : Coefs -> Coefs) (kappa tau : R) (phi : R -> R) (y : State).
Let z := step F kappa phi tau y.
Let f_hat u := Psi phi tau @ F (Phi phi tau @ u).

Lemma step_position j :
  fst z j = cos (tau * omega j) * fst y j
            + tau * sinc (tau * omega j) * (snd y j + tau / 2 * kappa * f_hat (fst y) j).
Proof.
  unfold z, f_hat, step, Psi, Phi, of_Omega. cbn [fst snd]. in_mode. rewrite <- times_sinc.
  field. apply Rgt_not_eq, omega_pos.
Qed.

Lemma step_velocity j :
  snd z j = cos (tau * omega j) * (snd y j + tau / 2 * kappa * f_hat (fst y) j)
            - omega j * sin (tau * omega j) * fst y j + tau / 2 * kappa * f_hat (fst z) j.
Proof. unfold z, f_hat, step, Psi, Phi, of_Omega. cbn [fst snd]. in_mode. ring. Qed.

End OneStep.

Theorem one_step_form_holds : one_step_form_statement.
Proof.
  intros F kappa phi tau [u0 v0].
  assert (Hu := step_position F kappa tau phi (u0, v0)).
  assert (Hv := step_velocity F kappa tau phi (u0, v0)).
  assert (Hreversible := step_reversible F kappa phi tau (u0, v0)).
  destruct (step F kappa phi tau (u0, v0)) as [u1 v1]. cbn [fst snd] in Hu, Hv. cbv beta zeta.
  set (f0 := Psi phi tau @ F (Phi phi tau @ u0)) in *.
  set (f1 := Psi phi tau @ F (Phi phi tau @ u1)) in *.
  repeat split; try exact Hreversible; extensionality j; in_mode; unfold of_Omega;
    rewrite ?Hu, ?Hv; try field.
  pose proof (Rmult_eq_compat_r (u0 j) _ _ (sin2_cos2 (tau * omega j))) as Hcircle.
  unfold Rsqr in Hcircle. rewrite <- times_sinc in *. lra.
Qed.
