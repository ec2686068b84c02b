(** The projection P^K.

    Main results: [project_error]; [project_converges]; [inner_project], its symmetry.
    Its stability is [H_le_project]. *)

From Qlw Require Export Sobolev.Embedding.
Local Open Scope coefs_scope.

Lemma project_project K L u : (K <= L)%nat -> project L (project K u) = project K u.
Proof.
  intros HKL. extensionality j. destruct (Z_le_gt_dec (Z.abs j) (Z.of_nat L)) as [Hj|Hj].
  - now apply project_inside.
  - now rewrite !project_outside by lia.
Qed.

Lemma in_V_iff K u : in_V K u <-> forall j, (Z.of_nat K < Z.abs j)%Z -> u j = 0.
Proof.
  unfold in_V. split; [intros <-; apply project_outside|].
  intros Hu. extensionality j. unfold project.
  destruct (Z.leb_spec (Z.abs j) (Z.of_nat K)); [reflexivity|symmetry; now apply Hu].
Qed.

Lemma in_V_project K u : in_V K (project K u).
Proof. now apply project_project. Qed.

Lemma in_V_in_H s K u : in_V K u -> in_H s u.
Proof. intros <-. apply in_H_project. Qed.

Lemma project_multiplied K m u : project K (m @ u) = m @ project K u.
Proof. extensionality j. unfold project. in_mode. destruct Z.leb; ring. Qed.

Lemma project_sub K u v : project K (u -' v) = project K u -' project K v.
Proof. extensionality j. unfold project. in_mode. destruct Z.leb; ring. Qed.

Lemma inner_project s K u v : inner s u (project K v) = inner s (project K u) v.
Proof. apply total_ext. intros j. unfold project. destruct Z.leb; ring. Qed.

Lemma inner_project_sum s K u v :
  inner s (project K u) v = sum_modes K (fun j => weight s j * (u j * v j)).
Proof.
  unfold inner. erewrite is_total_unique.
  2: apply (is_total_finite K); intros j Hj; rewrite project_outside by exact Hj; ring.
  apply sum_modes_ext_in. intros j Hj. now rewrite project_inside.
Qed.

Lemma H_le_of_sum s K u M :
  0 <= M -> sum_modes K (fun j => weight s j * u j ^ 2) <= M ^ 2 -> H_le s (project K u) M.
Proof.
  intros HM Hsum. eapply H_le_weaken; [apply H_le_norm, in_H_project|].
  apply sqrt_le_iff. split; [exact HM|]. rewrite inner_project_sum.
  erewrite sum_modes_ext_in; [exact Hsum|]. intros j Hj. cbv beta.
  rewrite project_inside by exact Hj. ring.
Qed.

(** The modes beyond K have frequencies of at least K + 1. *)
Lemma project_error_below s' s K x u M :
  s' <= s -> 0 < x <= INR K + 1 -> H_le s u M ->
  H_le s' (u -' project K u) (Rpower x (s' - s) * M).
Proof.
  intros Hs Hx. apply H_le_dominated; [apply Rlt_le, Rpower_pos|]. intros j. in_mode.
  destruct (Z_le_gt_dec (Z.abs j) (Z.of_nat K)) as [Hj|Hj].
  - rewrite project_inside by exact Hj. replace (weight s' j * _) with 0 by ring.
    auto using Rmult_le_pos, pow2_ge_0, weighted_square_nonneg.
  - rewrite project_outside, Rminus_0_r, <- Rmult_assoc by lia.
    apply Rmult_le_compat_r; [apply pow2_ge_0|].
    assert (Hfrequency : INR K + 1 <= omega j).
    { eapply Rle_trans; [|apply omega_ge_abs].
      rewrite <- abs_IZR, <- S_INR, INR_IZR_INZ. apply IZR_le. lia. }
    replace (weight s' j) with (Rpower x (s' - s) ^ 2 * (weight s' j * Rpower x (2 * (s - s'))))
      by (unfold weight, Rpower; simpl; rewrite Rmult_1_r, <- !exp_plus; f_equal; ring).
    apply Rmult_le_compat_l; [apply pow2_ge_0|].
    replace s with (s' + (s - s')) at 2 by ring. rewrite weight_plus.
    apply Rmult_le_compat_l; [apply weight_nonneg|apply weight_ge_power; lra].
Qed.

Theorem project_error s' s K u M :
  0 <= s' <= s -> (1 <= K)%nat -> H_le s u M ->
  H_le s' (u -' project K u) (Rpower (INR K) (s' - s) * M).
Proof. intros Hs HK%lt_0_INR. apply project_error_below; lra. Qed.

Lemma in_H_project_error s K u : in_H s u -> in_H s (u -' project K u).
Proof. auto using in_H_sub, in_H_project. Qed.

Theorem project_converges s u :
  in_H s u -> is_lim_seq (fun K => H_norm s (u -' project K u)) 0.
Proof.
  intros Hu. rewrite <- sqrt_0. apply is_lim_seq_continuous; [apply continuity_pt_sqrt; lra|].
  apply is_lim_seq_ext with (fun K => inner s u u - inner s (project K u) u).
  - intros K. mode_by_mode j using (auto using in_H_project, in_H_project_error).
    in_mode. unfold project. destruct Z.leb; ring.
  - replace 0 with (inner s u u - inner s u u) by ring.
    apply is_lim_seq_minus'; [apply is_lim_seq_const|].
    eapply is_lim_seq_ext; [intros K; symmetry; apply inner_project_sum|now apply is_total_inner].
Qed.
