(** Collocation does not commute with derivatives, but nearly so with Ω.

    Main result: [multiplication_commutes]. An alias of a mode j lies beyond K by at least half the
    difference of their frequencies, and only the factor b can carry a product there. *)

From Qlw Require Export Sobolev.Collocation Sobolev.PowerCommutator Sobolev.Taper.
Local Open Scope coefs_scope.

Lemma omega_increment j l : (Z.abs j <= Z.abs l)%Z ->
0 <= omega l - omega j <= IZR (Z.abs l - Z.abs j).
Proof.
  intros Hle%IZR_le. rewrite minus_IZR, !abs_IZR in *.
  pose proof (omega_sqr j) as Hj. pose proof (omega_sqr l) as Hl.
  pose proof (pow2_abs (IZR j)). pose proof (pow2_abs (IZR l)).
  pose proof (omega_ge_abs j). pose proof (omega_ge_abs l). pose proof (omega_pos j).
  pose proof (Rabs_pos (IZR j)). assert (omega j <= omega l) by nra. split; nra.
Qed.

Section Aliases.
Variables K N : nat.
Hypothesis HN : (2 * K + 1 <= N)%nat.
Let Hrule := nodes_are_rule K N HN.
Local Notation Q := (resolve K (node_mean N)).

(** How far the mode l lies beyond K. *)
Definition beyond (l : Z) : R := IZR (Z.max 0 (Z.abs l - Z.of_nat K)).

Lemma beyond_nonneg l : 0 <= beyond l.
Proof. apply IZR_le. lia. Qed.

Lemma beyond_convolution v b V B :
  in_V K v -> H_le 1 v V -> H_le 2 b B ->
  H_le 1 (beyond @ convolution v b) (convolution_constant 1 1 * V * B).
Proof.
  intros Hdegree Hv Hb. apply (H_le_same_size _ (convolution (moduli 0 v) (moduli 1 b))).
  2: apply convolution_bound; [lra..|apply (H_le_moduli 0 1 1)|apply (H_le_moduli 1 1 2)];
       (assumption || lra).
  intros j. apply pow_maj_Rabs. eapply is_total_abs_le_total.
  - apply is_total_scal, is_total_convolution; eexists; (eapply H_le_lower; [|eassumption]); lra.
  - apply is_total_convolution; eexists; (eapply H_le_moduli; [|eassumption]); lra.
  - intros k. unfold moduli. in_mode. rewrite Rpower_1, Rpower_O by apply omega_pos.
    destruct (Z_le_gt_dec (Z.abs k) (Z.of_nat K)) as [Hk|Hk].
    + apply Rle_trans with (omega (j - k) * (Rabs (v k) * Rabs (b (j - k)%Z))); [|lra].
      apply abs_mul_le; [|apply Req_le, Rabs_mult]. rewrite Rabs_pos_eq by apply beyond_nonneg.
      eapply Rle_trans, omega_ge_abs. rewrite <- abs_IZR. apply IZR_le. lia.
    + rewrite (proj1 (in_V_iff K v) Hdegree k), Rmult_0_l, Rmult_0_r, Rabs_R0 by lia. lra.
Qed.

Lemma beyond_product v b V B :
  in_V K v -> H_le 1 v V -> H_le 2 b B ->
  H_le 1 (beyond @ times b v) (2 * convolution_constant 1 1 * V * B).
Proof.
  intros Hdegree Hv Hb. pose (part c := beyond @ convolution v c).
  pose proof (beyond_convolution v b V B Hdegree Hv Hb) as Hplain.
  pose proof (beyond_convolution v _ V B Hdegree Hv (H_le_reflect _ _ _ Hb)) as Hreflected.
  apply (H_le_ext _ (/ 2 *' (part b +' part (reflected b)
                             +' reflected (part (reflected b)) -' reflected (part b)))).
  - apply in_H_of_le in Hv, Hb. intros j. rewrite times_comm, times_convolutions by in_space.
    unfold four_convolutions, part. generalize (reflected b). intros c.
    unfold reflected, beyond. in_mode. rewrite Z.abs_opp. ring.
  - eapply H_le_weaken.
    + apply H_le_scale_pos; [lra|].
      exact (H_le_sub _ _ _ _ _ (H_le_add _ _ _ _ _ (H_le_add _ _ _ _ _ Hplain Hreflected)
        (H_le_reflect _ _ _ Hreflected)) (H_le_reflect _ _ _ Hplain)).
    + lra.
Qed.

Lemma resolve_commutes u M :
  in_H 1 u -> in_H 1 (omega @ u) -> H_le 1 (beyond @ u) M ->
  H_le 1 (omega @ Q u -' Q (omega @ u)) (2 * (3 * M)).
Proof.
  intros Hu Hu' Hbeyond%H_le_abs.
  eapply H_le_same_size, H_le_scale_pos, (resolve_bound _ _ Hrule), Hbeyond; [|lra..].
  intros j. apply pow_maj_Rabs. unfold difference_of, scaled, multiplied at 1, resolve, project.
  destruct (Z.leb_spec (Z.abs j) (Z.of_nat K)) as [Hj|]; [|apply Rabs_le; lra].
  eapply is_total_abs_le_total.
  - apply is_total_minus; [apply is_total_scal|]; now apply (resolve_nodes K N HN).
  - apply is_total_scal, (resolve_nodes K N HN). now exists M.
  - intros l. in_mode. rewrite Rabs_mult, (Rabs_pos_eq _ (beyond_nonneg l)).
    destruct (same_at_nodes_spec K N HN l j) as [[[m Hm] ->]|[_ ->]]; [|apply Rabs_le; lra].
    assert (Hfar :
      (Z.abs j <= Z.abs l /\ Z.abs l - Z.abs j <= 2 * Z.max 0 (Z.abs l - Z.of_nat K))%Z).
    { assert (Hcases : (l = j \/ Z.of_nat N <= Z.abs (l - j))%Z)
        by (destruct (Z.lt_total m 0) as [|[|]]; nia). lia. }
    destruct Hfar as [Hgap%omega_increment Hfar%IZR_le]. rewrite mult_IZR in Hfar.
    fold (beyond l) in Hfar.
    replace (_ - _) with ((omega j - omega l) * u l) by ring.
    apply Rle_trans with (2 * beyond l * Rabs (u l)); [|lra].
    apply abs_mul_le, Rle_refl. apply Rabs_le. lra.
Qed.

End Aliases.

Lemma omega_power_1 : omega_power 1 = omega.
Proof. extensionality j. apply Rpower_1, omega_pos. Qed.

Theorem multiplication_commutes :
  exists C, forall K N b v B V, (2 * K + 1 <= N)%nat -> in_V K v -> H_le 2 b B -> H_le 1 v V ->
    let op := multiplication K (node_mean N) b in
    H_le 1 (omega @ op v -' op (omega @ v)) (C * B * V).
Proof.
  destruct (power_commutator_bound 1 (Rle_refl 1)) as (C & _ & Hpower).
  rewrite omega_power_1 in Hpower.
  exists (12 * convolution_constant 1 1 + 3 * C). intros K N b v B V HN Hdegree Hb Hv. cbv zeta.
  pose proof (nodes_are_rule K N HN) as Hrule.
  pose proof (in_V_multiplied K omega v Hdegree) as Hraised.
  unfold multiplication. rewrite Hdegree, Hraised. pose proof (in_H_of_le _ _ _ Hb) as Hb2.
  assert (Hproduct : in_H 2 (times b v)) by (apply (in_H_times 2 2); eauto using in_V_in_H; lra).
  assert (Hproduct' : in_H 1 (omega @ times b v)).
  { destruct Hproduct as [M HM]. exists M. rewrite <- omega_power_1.
    apply (H_le_omega_power 1 1 2), HM. lra. }
  eapply H_le_weaken; [apply (H_le_triangle _ _ (resolve K (node_mean N) (omega @ times b v)))|].
  - apply (resolve_commutes K N HN);
      [in_space|exact Hproduct'|now apply (beyond_product K N HN v b V B)].
  - rewrite <- (resolve_sub Hrule _ _ Hproduct')
      by (apply in_H_times_1; [in_space|exact (in_V_in_H 1 _ _ Hraised)]).
    apply (resolve_bound _ _ Hrule), Hpower, Hv; [lra|]. apply (H_le_lower _ 2), Hb. lra.
  - lra.
Qed.
