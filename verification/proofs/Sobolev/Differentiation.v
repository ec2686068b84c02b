(** Derivatives of expressions in smooth functions and Fourier series.

    The tactic [differentiate] finds one, and [in_space] shows that coefficients lie in H^s.
    Main results: [has_gradient_partial], by which Coquelicot's partial derivatives are the true
    ones; [parseval_dx]. *)

From Qlw Require Export Sobolev.CompositionSmooth Sequences.States.
Local Open Scope coefs_scope.

Ltac in_space :=
  cbn [fst snd difference];
  match goal with
  | Hu : in_H ?t ?u |- in_H ?s ?v => constr_eq u v; apply (in_H_lower s t u); [lra|exact Hu]
  | Hu : forall s, in_H s ?u |- in_H _ ?v => constr_eq u v; apply Hu
  | Hy : in_HH ?t ?y |- in_H ?s (fst ?z) => constr_eq y z; apply (in_HH_fst t s y); [lra|exact Hy]
  | Hy : in_HH ?t ?y |- in_H ?s (snd ?z) => constr_eq y z; apply (in_HH_snd t s y); [lra|exact Hy]
  | |- in_H _ (fun j => ?u j - ?v j) => apply (in_H_sub _ u v); in_space
  | |- in_H _ (fun _ => 0) => exists 0; apply H_le_zero
  | |- in_H _ (_ +' _) => apply in_H_add; in_space
  | |- in_H _ (_ -' _) => apply in_H_sub; in_space
  | |- in_H _ (_ *' _) => apply in_H_scale; in_space
  | |- in_H ?s (dx _) => apply (in_H_dx s (s + 1)); [lra|in_space]
  | |- in_H ?s (dxx _) => apply (in_H_dxx s (s + 2)); [lra|in_space]
  | |- in_HH _ _ => apply in_HH_pair; in_space
  end.

#[export] Hint Extern 0 (on_circle (series _)) => apply on_circle_series; in_space : circle.

(** * Derivatives of series *)

Lemma dx_zero : dx (fun _ => 0) = fun _ => 0.
Proof. unfold dx. by_modes. Qed.

Lemma dxx_zero : dxx (fun _ => 0) = fun _ => 0.
Proof. by_modes. Qed.

Lemma parseval_series u : in_H 1 u -> is_total (fun j => u j ^ 2) (mean (fun x => series u x ^ 2)).
Proof.
  intros Hu. pose proof (parseval_square _ (on_circle_series u Hu)) as Hparseval.
  now rewrite coef_series in Hparseval.
Qed.

Lemma parseval_dx u :
  in_H 2 u -> is_total (fun j => IZR j ^ 2 * u j ^ 2) (mean (fun x => series (dx u) x ^ 2)).
Proof.
  intros Hu. eapply is_total_ext; [|apply is_total_reflect, parseval_series; in_space].
  intros j. unfold dx. rewrite Z.opp_involutive, opp_IZR. ring.
Qed.

(** * Derivatives of smooth functions are smooth *)

Lemma smooth_Derive_n a n : smooth a -> smooth (Derive_n a n).
Proof.
  intros Ha [|m] u; [exact I|].
  apply (ex_derive_ext (Derive_n a (m + n))); [|exact (Ha (S (m + n)) u)].
  intros t. symmetry. apply Derive_n_comp.
Qed.

Lemma smooth_continuous a u : smooth a -> continuous a u.
Proof. intros Ha. apply (ex_derive_continuous (V := R_NormedModule)), (Ha 1%nat). Qed.

Theorem has_gradient_partial g m n :
  smooth2 g ->
  has_gradient (partial_derive m n g) (partial_derive (S m) n g) (partial_derive m (S n) g).
Proof.
  intros (partial & Hg & Hpartial).
  assert (Hsame : forall m n, partial_derive m n g = partial m n).
  { clear m n. intros m n. extensionality u. extensionality p. unfold partial_derive. revert u.
    induction m as [|m IH]; intros u.
    - cbn [Derive_n]. revert p. induction n as [|n IH]; intros p; [symmetry; apply Hg|].
      cbn [Derive_n]. rewrite (Derive_ext _ _ _ IH).
      exact (proj2 (differentiable_pt_lim_unique _ _ _ _ _ (Hpartial O n u p))).
    - cbn [Derive_n]. rewrite (Derive_ext _ _ _ IH).
      exact (proj1 (differentiable_pt_lim_unique _ _ _ _ _ (Hpartial m n u p))). }
  rewrite !Hsame. exact (Hpartial m n).
Qed.

(** * The rules, in the notation of the reals *)

Section Rules.

Variables (v w : R -> R) (t dv dw : R).
Hypotheses (Hv : is_derive v t dv) (Hw : is_derive w t dw).

Lemma derive_sum : is_derive (fun r => v r + w r) t (dv + dw).
Proof. exact (is_derive_plus v w t dv dw Hv Hw). Qed.

Lemma derive_difference : is_derive (fun r => v r - w r) t (dv - dw).
Proof. exact (is_derive_minus v w t dv dw Hv Hw). Qed.

Lemma derive_product : is_derive (fun r => v r * w r) t (dv * w t + v t * dw).
Proof. exact (Derive.is_derive_mult v w t dv dw Hv Hw). Qed.

Lemma derive_square : is_derive (fun r => v r ^ 2) t (2 * v t * dv).
Proof. evar_last; [exact (is_derive_pow v 2 t dv Hv)|cbn; ring]. Qed.

Lemma derive_smooth a n :
  smooth a -> is_derive (fun r => Derive_n a n (v r)) t (Derive_n a (S n) (v t) * dv).
Proof.
  intros Ha. rewrite Rmult_comm.
  exact (is_derive_comp _ v t _ dv (Derive_correct _ _ (Ha (S n) (v t))) Hv).
Qed.

Lemma derive_smooth2 g m n :
  smooth2 g ->
  is_derive (fun r => partial_derive m n g (v r) (w r)) t
    (partial_derive (S m) n g (v t) (w t) * dv + partial_derive m (S n) g (v t) (w t) * dw).
Proof.
  intros Hg. exact (is_derive_along _ _ _ v w t dv dw (has_gradient_partial g m n Hg) Hv Hw).
Qed.

End Rules.

Lemma derive_constant (c t : R) : is_derive (fun _ : R => c) t 0.
Proof. exact (is_derive_const c t). Qed.

Lemma derive_identity (t : R) : is_derive (fun r : R => r) t 1.
Proof. exact (is_derive_id t). Qed.

Ltac find_derivative :=
  cbv beta;
  lazymatch goal with
  | |- is_derive (fun _ => ?c) _ _ => apply derive_constant
  | |- is_derive (fun r => r) _ _ => apply derive_identity
  | |- is_derive (fun r => @?v r + @?w r) _ _ => apply (derive_sum v w); find_derivative
  | |- is_derive (fun r => @?v r - @?w r) _ _ => apply (derive_difference v w); find_derivative
  | |- is_derive (fun r => @?v r * @?w r) _ _ => apply (derive_product v w); find_derivative
  | |- is_derive (fun r => @?v r ^ 2) _ _ => apply (derive_square v); find_derivative
  | |- is_derive (fun x => series ?u x) _ _ => apply (is_derive_series u); in_space
  | |- is_derive (fun r => Derive_n ?a ?n (@?v r)) _ _ =>
      apply (derive_smooth v); [find_derivative|assumption]
  | |- is_derive (fun r => partial_derive ?m ?n ?g (@?v r) (@?w r)) _ _ =>
      apply (derive_smooth2 v w); [find_derivative..|assumption]
  | |- _ =>
      match goal with
      | Ha : smooth ?a |- is_derive (fun r => ?a (@?v r)) _ _ =>
          refine (derive_smooth v _ _ _ a 0 Ha); find_derivative
      | Hg : smooth2 ?g |- is_derive (fun r => ?g (@?v r) (@?w r)) _ _ =>
          refine (derive_smooth2 v w _ _ _ _ _ g 0 0 Hg); find_derivative
      | |- _ => idtac
      end
  end.

(** Leaves the terms whose derivative it does not know, and last an equation between reals. *)
Ltac differentiate := evar_last; [find_derivative|cbv beta; try change (@eq _) with (@eq R)].
