(** Polynomials are among the nonlinearities of the theorems: [polynomial_nonlinearities]. *)

From Coq Require Export List.
From Qlw Require Export Sequences.Sums Statements.Theorems.
Export ListNotations.

(** The term c u^i p^j. *)
Inductive Monomial := monomial (c : R) (i j : nat).

Definition power_derivative (i n : nat) : R -> R := Derive_n (fun x => x ^ i) n.
Global Arguments power_derivative i n _ /.

Fixpoint partial_derivative (terms : list Monomial) (m n : nat) (u p : R) : R :=
  match terms with
  | [] => 0
  | monomial c i j :: others =>
      c * power_derivative i m u * power_derivative j n p + partial_derivative others m n u p
  end.

Lemma is_derive_power_derivative i n x :
  is_derive (power_derivative i n) x (power_derivative i (S n) x).
Proof. apply Derive_correct, (ex_derive_n_pow (S n)). Qed.

Lemma differentiable_add (f g : R -> R -> R) u p fu fp gu gp :
  differentiable_pt_lim f u p fu fp -> differentiable_pt_lim g u p gu gp ->
  differentiable_pt_lim (fun u p => f u p + g u p) u p (fu + gu) (fp + gp).
Proof.
  rewrite <- !filterdiff_differentiable_pt_lim. intros Hf Hg.
  eapply filterdiff_ext_lin; [exact (filterdiff_plus_fct _ _ _ _ Hf Hg)|].
  intros z. unfold plus. simpl. ring.
Qed.

Lemma differentiable_separated (h k : R -> R) u p h' k' :
  is_derive h u h' -> is_derive k p k' ->
  differentiable_pt_lim (fun u p => h u * k p) u p (h' * k p) (h u * k').
Proof.
  intros Hh Hk. apply filterdiff_differentiable_pt_lim. eapply filterdiff_ext_lin.
  - apply (filterdiff_mult_fct (fun z : R * R => h (fst z)) (fun z => k (snd z))).
    + exact Rmult_comm.
    + apply (filterdiff_comp' fst h (u, p) fst); [apply filterdiff_linear, is_linear_fst|exact Hh].
    + apply (filterdiff_comp' snd k (u, p) snd); [apply filterdiff_linear, is_linear_snd|exact Hk].
  - intros z. unfold plus, scal. simpl. unfold mult. simpl. ring.
Qed.

Lemma differentiable_partial_derivative terms m n u p :
  differentiable_pt_lim (partial_derivative terms m n) u p
    (partial_derivative terms (S m) n u p) (partial_derivative terms m (S n) u p).
Proof.
  induction terms as [|[c i j] others IH]; cbn [partial_derivative].
  - apply (differentiable_pt_lim_proj1_0 (fun _ => 0)), derivable_pt_lim_const.
  - apply differentiable_add; [|exact IH].
    apply (differentiable_separated (fun u => c * power_derivative i m u));
      [apply is_derive_scal|]; apply is_derive_power_derivative.
Qed.

Theorem polynomial_nonlinearities n terms a g :
  (forall u, a u = u ^ S n) -> (forall u p, partial_derivative terms 0 0 u p = g u p) ->
  g 0 0 = 0 -> nonlinearities a g.
Proof.
  intros Ha Hg Hg0. repeat split.
  - rewrite Ha. apply Rmult_0_l.
  - exact Hg0.
  - intros k u. apply (ex_derive_n_ext (fun u => u ^ S n)); [easy|apply ex_derive_n_pow].
  - exists (partial_derivative terms). split; [exact Hg|apply differentiable_partial_derivative].
Qed.
