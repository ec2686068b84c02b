(** Functions of degree K.

    Main results: [H_le_of_modes], by which a bound on each mode bounds every norm;
    [project_gap], the error of P^K one order lower. *)

From Qlw Require Export Sobolev.Projection.
Local Open Scope coefs_scope.

Lemma project_scaled K r u : project K (r *' u) = r *' project K u.
Proof. exact (project_multiplied K (fun _ => r) u). Qed.

Lemma in_V_multiplied K m u : in_V K u -> in_V K (m @ u).
Proof. unfold in_V. rewrite project_multiplied. now intros ->. Qed.

Lemma in_V_difference K L u v : (K <= L)%nat -> in_V L u -> in_V K v -> in_V L (u -' v).
Proof. intros HKL Hu Hv. unfold in_V. now rewrite project_sub, Hu, <- Hv, project_project. Qed.

Lemma inner_in_V s K u v :
  in_V K u -> inner s u v = sum_modes K (fun j => weight s j * (u j * v j)).
Proof. intros Hu. now rewrite <- inner_project_sum, Hu. Qed.

Lemma H_le_of_modes s K :
  exists C, 0 <= C /\ forall (u : Coefs) d,
    (forall j, Rabs (u j) <= d) -> H_le s (project K u) (C * d).
Proof.
  exists (sqrt (sum_modes K (weight s))). split; [apply sqrt_pos|]. intros u d Hu.
  apply H_le_of_sum.
  - apply Rmult_le_pos; [apply sqrt_pos|exact (Rle_trans _ _ _ (Rabs_pos _) (Hu 0%Z))].
  - rewrite Rpow_mult_distr, pow2_sqrt by apply sum_modes_nonneg, weight_nonneg.
    rewrite Rmult_comm, <- sum_modes_scal. apply sum_modes_le. intros j. rewrite Rmult_comm.
    apply Rmult_le_compat_r; [apply weight_nonneg|apply pow_maj_Rabs, Hu].
Qed.

Definition resolution_gap (K : nat) : R := / (INR K + 1).

Lemma resolution_gap_pos K : 0 < resolution_gap K.
Proof. apply Rinv_0_lt_compat. pose proof (pos_INR K). lra. Qed.

Lemma resolution_gap_vanishes : is_lim_seq resolution_gap 0.
Proof.
  apply (is_lim_seq_ext (fun K => / INR (S K))); [intros K; now rewrite S_INR|].
  apply (is_lim_seq_incr_1 (fun K => / INR K)), (is_lim_seq_inv INR p_infty is_lim_seq_INR).
  discriminate.
Qed.

Lemma project_gap s K u M : H_le (s + 1) u M -> H_le s (u -' project K u) (M * resolution_gap K).
Proof.
  intros Hu. pose proof (pos_INR K).
  eapply H_le_weaken; [apply (project_error_below s (s + 1) K (INR K + 1) u M); (lra || exact Hu)|].
  replace (s - (s + 1)) with (- (1)) by ring. rewrite Rpower_Ropp, Rpower_1 by lra.
  unfold resolution_gap. lra.
Qed.
