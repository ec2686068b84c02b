(** Scalar products and norms.

    Main results: [is_total_inner], by which an identity between scalar products is checked in one
    mode (tactic [mode_by_mode]); Cauchy and Schwarz's inequality [inner_le]; [H_le_norm] and
    [H_norm_le], which pass between bounds and norms. *)

From Qlw Require Export Sequences.Norms.
Local Open Scope coefs_scope.

Lemma is_total_inner s u v :
  in_H s u -> in_H s v -> is_total (fun j => weight s j * (u j * v j)) (inner s u v).
Proof.
  intros [M Hu] [N Hv]. apply (is_total_absolutely _ (M * N)). intros K.
  eapply Rle_trans; [|apply (partial_inner_le s _ _ M N K (H_le_abs _ _ _ Hu) (H_le_abs _ _ _ Hv))].
  eapply Rle_trans; [|apply Rle_abs]. apply Req_le, sum_modes_ext. intros j.
  now rewrite !Rabs_mult, (Rabs_pos_eq (weight s j)) by apply weight_nonneg.
Qed.

(** ⟨u, v⟩₁ also makes sense for u in H² and v in L². *)
Lemma is_total_pairing u v :
  in_H 2 u -> in_H 0 v -> is_total (fun j => weight 1 j * (u j * v j)) (inner 1 u v).
Proof.
  intros [M Hu] Hv.
  assert (Hsum : is_total (fun j => weight 1 j * (u j * v j)) (inner 0 (weight 1 @ u) v)).
  { eapply is_total_ext; [|apply is_total_inner; [|exact Hv]].
    - intros j. in_mode. rewrite weight_0. ring.
    - exists (1 * M). apply (H_le_order_2 0 2); [lra| |exact Hu].
      intros j. rewrite Rabs_pos_eq, weight_1 by apply weight_nonneg. lra. }
  unfold inner at 1. now rewrite (is_total_unique _ _ Hsum).
Qed.

(** Finds the terms of which a linear combination of scalar products is the sum. Scalars stand on
    the left. What remains to show is that the arguments lie in their spaces. *)
Ltac find_terms :=
  lazymatch goal with
  | |- is_total _ (inner ?s ?u ?v) =>
      match goal with
      | Hknown : is_total _ ?l |- _ => constr_eq l (inner s u v); exact Hknown
      | |- _ => apply is_total_inner
      end
  | |- is_total _ (_ + _) => apply is_total_plus; find_terms
  | |- is_total _ (_ - _) => apply is_total_minus; find_terms
  | |- is_total _ (- _) => apply is_total_opp; find_terms
  | |- is_total _ (_ * _) => apply is_total_scal; find_terms
  | |- is_total _ 0 => apply is_total_zero
  end.

(** Reduces = or ≤ between such combinations to one mode j. [member] proves the memberships. *)
Tactic Notation "mode_by_mode" ident(j) "using" tactic3(member) :=
  lazymatch goal with
  | |- _ <= _ => eapply is_total_le
  | |- _ = _ => eapply is_total_eq
  end; [find_terms; solve [member] | find_terms; solve [member] | intros j; cbv beta].

Lemma inner_le s u v M N : H_le s u M -> H_le s v N -> Rabs (inner s u v) <= M * N.
Proof.
  intros Hu Hv. eapply is_total_abs_le; [apply is_total_inner; eapply in_H_of_le; eassumption|].
  intros K. now apply partial_inner_le.
Qed.

Lemma inner_comm s u v : inner s u v = inner s v u.
Proof. apply total_ext. intros j. ring. Qed.

Lemma inner_multiplied s m u v : inner s u (m @ v) = inner s (m @ u) v.
Proof. apply total_ext. intros j. in_mode. ring. Qed.

Lemma inner_nonneg s u : in_H s u -> 0 <= inner s u u.
Proof.
  intros Hu. mode_by_mode j using assumption. pose proof (weighted_square_nonneg s j (u j)). lra.
Qed.

Lemma inner_sub_r s u v w :
  in_H s u -> in_H s v -> in_H s w -> inner s u (v -' w) = inner s u v - inner s u w.
Proof. intros Hu Hv Hw. mode_by_mode j using (auto using in_H_sub). in_mode. ring. Qed.

Lemma inner_scale_r s r u v : in_H s u -> in_H s v -> inner s u (r *' v) = r * inner s u v.
Proof. intros Hu Hv. mode_by_mode j using (auto using in_H_scale). in_mode. ring. Qed.

Lemma H_norm_nonneg s u : 0 <= H_norm s u.
Proof. apply sqrt_pos. Qed.

Lemma H_norm_sqr s u : in_H s u -> H_norm s u ^ 2 = inner s u u.
Proof. intros Hu. now apply pow2_sqrt, inner_nonneg. Qed.

Lemma is_total_square s u : in_H s u -> is_total (fun j => weight s j * u j ^ 2) (inner s u u).
Proof. intros Hu. eapply is_total_ext; [|now apply is_total_inner]. intros j. simpl. ring. Qed.

Lemma H_le_norm s u : in_H s u -> H_le s u (H_norm s u).
Proof.
  intros Hu K. apply sqrt_le_1_alt, sum_modes_le_total; [|now apply is_total_square].
  intros j. apply weighted_square_nonneg.
Qed.

Lemma inner_self_le s u M : H_le s u M -> inner s u u <= M ^ 2.
Proof.
  intros Hu. pose proof (inner_le s u u M M Hu Hu). pose proof (Rle_abs (inner s u u)). lra.
Qed.

Lemma H_norm_le s u M : H_le s u M -> H_norm s u <= M.
Proof. intros Hu. apply sqrt_le_iff. split; [eauto using H_le_nonneg|now apply inner_self_le]. Qed.
