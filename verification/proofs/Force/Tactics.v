(** Tactics for "is bounded by a constant".

    [estimate] bounds an expression term by term, from the bounds among the hypotheses. A lemma of
    the form "exists C, 0 <= C /\ ..." starts with [some_constant]; [constant_factor_of] reads the
    constant off at the end. *)

From Qlw Require Export Sequences.Calculus Force.Cut.
Local Open Scope coefs_scope.

(* Unification would otherwise lose itself in the definitions of limits and integrals. *)
Global Opaque total times coef series interpolant.

(** Multipliers of modulus at most 1. *)
Create HintDb contraction discriminated.

(** Leaves the terms for which it knows no bound. Terms are compared as they are written, since
    conversion can take minutes to tell two of them apart. *)
Ltac estimate :=
  match goal with
  | Hu : H_le ?t ?u ?M |- H_le ?s ?v _ =>
      constr_eq u v; apply (H_le_lower s t u M); [lra|exact Hu]
  | Hy : norm_le ?t ?y ?M |- H_le ?s (fst ?z) _ =>
      constr_eq y z; apply (norm_le_fst t s y M); [lra|exact Hy]
  | Hy : norm_le ?t ?y ?M |- H_le ?s (snd ?z) _ =>
      constr_eq y z; apply (norm_le_snd t s y M); [lra|exact Hy]
  | Hy : norm_le ?t ?e ?M |- H_le ?s (fst ?y -' fst ?z) _ =>
      constr_eq e (difference y z); apply (norm_le_fst t s e M); [lra|exact Hy]
  | Hy : norm_le ?t ?e ?M |- H_le ?s (snd ?y -' snd ?z) _ =>
      constr_eq e (difference y z); apply (norm_le_snd t s e M); [lra|exact Hy]
  | |- H_le _ (?m @ _ -' ?m @ _) _ => rewrite <- multiplied_sub; estimate
  | |- H_le _ (dx _ -' dx _) _ => rewrite <- dx_sub; estimate
  | |- H_le _ (dxx _ -' dxx _) _ => rewrite <- dxx_sub; estimate
  | |- H_le _ (_ +' _) _ => apply H_le_add; estimate
  | |- H_le _ (_ -' _) _ => apply H_le_sub; solve [estimate]
  | |- H_le _ (_ *' _) _ => apply H_le_scale; estimate
  | |- H_le _ (cut _ _) _ => apply H_le_cut; estimate
  | |- H_le ?s (dx _) _ => apply (H_le_dx s (s + 1)); [lra|estimate]
  | |- H_le ?s (dxx _) _ => apply (H_le_dxx s (s + 2)); [lra|estimate]
  | |- H_le _ (_ @ _) _ => apply H_le_contraction; [solve [auto with contraction]|estimate]
  | |- _ => idtac
  end.

Ltac member := eexists; solve [estimate].

Ltac nonneg :=
  solve [ lra
        | match goal with
          | |- 0 <= Rabs _ => apply Rabs_pos
          | |- 0 <= _ ^ 2 => apply pow2_ge_0
          | |- 0 <= _ + _ => apply Rplus_le_le_0_compat; nonneg
          | |- 0 <= _ * _ => apply Rmult_le_pos; nonneg
          | |- 0 <= _ / _ => apply Rdiv_le_0_compat; [nonneg|lra]
          | |- 0 <= _ ^ _ => apply pow_le; nonneg
          | Hu : H_le _ _ ?M |- 0 <= ?N => constr_eq M N; exact (H_le_nonneg _ _ _ Hu)
          | Hy : norm_le _ _ ?M |- 0 <= ?N => constr_eq M N; exact (norm_le_nonneg _ _ _ Hy)
          end ].

(** Postpones the constant, and the proof that it is not negative. *)
Ltac some_constant := eexists; split; cycle 1.

Ltac at_one x E := lazymatch eval pattern x in E with ?h _ => eval cbv beta in (h 1) end.

Ltac take_constant value :=
  match goal with |- _ <= ?bound => match bound with context [?C] => is_evar C; unify C value end
  end; apply Req_le; field; try lra.

(** Closes "E <= ?C * d" or the like, where E is homogeneous in d, by putting d = 1. *)
Tactic Notation "constant_factor_of" constr(d) :=
  lazymatch goal with |- ?E <= _ => let value := at_one d E in take_constant value end.
Tactic Notation "constant_factor_of" constr(d) "and" constr(t) :=
  lazymatch goal with
  | |- ?E <= _ => let E := at_one d E in let value := at_one t E in take_constant value
  end.

(** Bounds the modulus of a combination of scalar products, in the manner of [estimate]. *)
Ltac estimate_abs :=
  match goal with
  | Hx : Rabs ?x <= _ |- Rabs ?y <= _ => constr_eq x y; exact Hx
  | |- Rabs (_ + _) <= _ => apply abs_add_le; estimate_abs
  | |- Rabs (_ - _) <= _ => apply abs_sub_le; estimate_abs
  | |- Rabs (_ * _) <= _ => apply abs_mul_le; estimate_abs
  | |- Rabs (_ / _) <= _ => apply abs_div_le; [lra|estimate_abs]
  | |- Rabs (inner _ _ _) <= _ => apply inner_le; estimate
  | |- Rabs ?x <= _ => apply Req_le, (Rabs_pos_eq x); nonneg
  end.
