(** Interpolation on the grid of 2K + 1 nodes.

    Main results: [discrete_orthogonality]; [interpolate_interpolates]; [interpolate_polynomial];
    [aliasing], by which the grid adds up the modes that differ by a multiple of 2K + 1. *)

From Qlw Require Export Fourier.Series Sobolev.Projection.

Definition points (K : nat) : R := 2 * INR K + 1.
Definition node (K : nat) (k : Z) : R := 2 * PI * IZR k / points K.
Definition discrete_coef (K : nat) (v : R -> R) : Coefs :=
  fun j => sum_modes K (fun k => v (node K k) * cas j (node K k)) / points K.

Lemma interpolate_discrete_coef K v : interpolate K v = polynomial K (discrete_coef K v).
Proof. reflexivity. Qed.

Lemma interpolant_discrete_coef K u : interpolant K u = project K (discrete_coef K (series u)).
Proof. apply coef_polynomial. Qed.

Lemma points_nonzero K : points K <> 0.
Proof. unfold points. pose proof (pos_INR K). lra. Qed.

Lemma points_integer K : points K = IZR (2 * Z.of_nat K + 1).
Proof. unfold points. now rewrite plus_IZR, mult_IZR, INR_IZR_INZ. Qed.

Lemma node_symmetric K j k : IZR j * node K k = IZR k * node K j.
Proof. unfold node. lra. Qed.

Lemma cas_node_symmetric K j k : cas j (node K k) = cas k (node K j).
Proof. unfold cas. now rewrite node_symmetric. Qed.

(** * Orthogonality *)

Lemma dirichlet_kernel K t :
  sin (t / 2) * sum_modes K (fun k => cos (IZR k * t)) = sin (INR K * t + t / 2).
Proof.
  induction K as [|K IH].
  - rewrite sum_modes_0. simpl. now rewrite Rmult_0_l, cos_0, Rplus_0_l, Rmult_1_r.
  - rewrite sum_modes_S, !Rmult_plus_distr_l, IH, opp_IZR, <- INR_IZR_INZ.
    rewrite <- Ropp_mult_distr_l, cos_neg.
    replace (INR K * t + t / 2) with (INR (S K) * t - t / 2) by (rewrite S_INR; lra).
    rewrite sin_minus, sin_plus. ring.
Qed.

Lemma sum_sines K t : sum_modes K (fun k => sin (IZR k * t)) = 0.
Proof.
  induction K as [|K IH]; [rewrite sum_modes_0, Rmult_0_l; apply sin_0|].
  rewrite sum_modes_S, IH, opp_IZR, <- Ropp_mult_distr_l, sin_neg. ring.
Qed.

Lemma sum_cosines K d :
  (0 < Z.abs d <= 2 * Z.of_nat K)%Z -> sum_modes K (fun k => cos (IZR k * node K d)) = 0.
Proof.
  intros Hd. pose proof (points_nonzero K) as Hpoints.
  apply (Rmult_eq_reg_l (sin (node K d / 2))).
  - rewrite dirichlet_kernel, Rmult_0_r. apply sin_eq_0_1. exists d.
    unfold node, points in *. now field.
  - intros [m Hm]%sin_eq_0_0. enough (d = m * (2 * Z.of_nat K + 1))%Z
      by (destruct (Z.lt_total m 0) as [Hsign|[Hsign|Hsign]]; nia).
    apply eq_IZR, (Rmult_eq_reg_l PI), PI_neq0. rewrite mult_IZR, <- points_integer.
    rewrite <- Rmult_assoc, (Rmult_comm PI (IZR m)), <- Hm. unfold node. now field.
Qed.

Theorem discrete_orthogonality K l j :
  (Z.abs l <= Z.of_nat K)%Z -> (Z.abs j <= Z.of_nat K)%Z ->
  sum_modes K (fun k => cas l (node K k) * cas j (node K k))
  = if Z.eq_dec l j then points K else 0.
Proof.
  intros Hl Hj.
  rewrite (sum_modes_ext _ _
    (fun k => cos (IZR k * node K (l - j)) + sin (IZR k * node K (l + j)))).
  2: { intros k. rewrite !(node_symmetric K k), minus_IZR, plus_IZR.
       rewrite Rmult_minus_distr_r, Rmult_plus_distr_r, cos_minus, sin_plus. unfold cas. ring. }
  rewrite sum_modes_plus, sum_sines, Rplus_0_r. destruct Z.eq_dec as [->|Hdistinct].
  - rewrite (sum_modes_ext _ _ (fun _ => 1)), sum_modes_const; [apply Rmult_1_r|].
    intros k. now rewrite node_symmetric, Z.sub_diag, Rmult_0_l, cos_0.
  - apply sum_cosines. lia.
Qed.

Lemma discrete_coef_polynomial K c j :
  (Z.abs j <= Z.of_nat K)%Z -> discrete_coef K (polynomial K c) j = c j.
Proof.
  intros Hj. unfold discrete_coef, polynomial.
  rewrite (sum_modes_ext _ _
    (fun k => sum_modes K (fun l => c l * (cas l (node K k) * cas j (node K k))))).
  2: { intros k. rewrite Rmult_comm, <- sum_modes_scal. apply sum_modes_ext. intros l. ring. }
  rewrite sum_modes_swap.
  rewrite (sum_modes_ext_in _ _ (fun l => c l * if Z.eq_dec l j then points K else 0))
    by (intros l Hl; now rewrite sum_modes_scal, discrete_orthogonality).
  rewrite (sum_modes_single K j) by (intros l Hl; destruct Z.eq_dec; [easy|ring]).
  rewrite (proj2 (Z.leb_le _ _) Hj). destruct Z.eq_dec; [field; apply points_nonzero|easy].
Qed.

(** The discrete Hartley transform is its own inverse. *)
Theorem interpolate_interpolates K v k :
  (Z.abs k <= Z.of_nat K)%Z -> interpolate K v (node K k) = v (node K k).
Proof.
  intros Hk. rewrite <- (discrete_coef_polynomial K (fun l => v (node K l)) k Hk).
  rewrite interpolate_discrete_coef. unfold discrete_coef, polynomial, Rdiv.
  rewrite (Rmult_comm (sum_modes _ _)), <- sum_modes_scal. apply sum_modes_ext. intros j.
  rewrite (sum_modes_ext _ _ (fun l => v (node K l) * cas l (node K j)))
    by (intros l; now rewrite (cas_node_symmetric K j)).
  rewrite (cas_node_symmetric K j). ring.
Qed.

Theorem interpolate_polynomial K c : interpolate K (polynomial K c) = polynomial K c.
Proof.
  extensionality x. rewrite interpolate_discrete_coef. apply sum_modes_ext_in. intros j Hj.
  now rewrite discrete_coef_polynomial.
Qed.

(** * Aliasing *)

Definition alias (K : nat) (j m : Z) : Z := (j + m * (2 * Z.of_nat K + 1))%Z.

Lemma cas_alias K j m k : cas (alias K j m) (node K k) = cas j (node K k).
Proof.
  rewrite !(cas_node_symmetric K _ k).
  rewrite <- (periodic_multiple (cas k) (proj2 (on_circle_cas k)) m (node K j)). f_equal.
  unfold node, alias. rewrite plus_IZR, mult_IZR, <- points_integer. field. apply points_nonzero.
Qed.

Lemma sum_modes_extend L n f :
  sum_modes (S n + L) f
  = sum_modes L f + sum_f_R0 (fun i => f (Z.of_nat (S i + L))) n
    + sum_f_R0 (fun i => f (- Z.of_nat (S i + L))%Z) n.
Proof.
  induction n as [|n IH]; [apply sum_modes_S|].
  change (S (S n) + L)%nat with (S (S n + L)). rewrite sum_modes_S, IH, !tech5.
  change (S (S n) + L)%nat with (S (S n + L)). ring.
Qed.

Lemma sum_modes_blocks K M f :
  sum_modes (M * (2 * K + 1) + K) f
  = sum_modes K (fun j => sum_modes M (fun m => f (alias K j m))).
Proof.
  rewrite sum_modes_swap. unfold alias. induction M as [|M IH].
  - rewrite sum_modes_0. apply sum_modes_ext. intros j. f_equal. lia.
  - replace (S M * (2 * K + 1) + K)%nat with (S (2 * K) + (M * (2 * K + 1) + K))%nat by lia.
    rewrite sum_modes_extend, sum_modes_S, IH. f_equal; [f_equal|rewrite <- sum_modes_reflect];
      apply sum_eq; intros i _; f_equal; lia.
Qed.

Lemma discrete_coef_folds K M u j :
  (Z.abs j <= Z.of_nat K)%Z ->
  discrete_coef K (polynomial (M * (2 * K + 1) + K) u) j = sum_modes M (fun m => u (alias K j m)).
Proof.
  intros Hj.
  rewrite <- (discrete_coef_polynomial K (fun l => sum_modes M (fun m => u (alias K l m))) j Hj).
  unfold discrete_coef. f_equal. apply sum_modes_ext. intros k. f_equal.
  unfold polynomial. rewrite sum_modes_blocks. apply sum_modes_ext. intros l.
  rewrite Rmult_comm, <- sum_modes_scal. apply sum_modes_ext. intros m. rewrite cas_alias. ring.
Qed.

Theorem aliasing K u j :
  summable u -> (Z.abs j <= Z.of_nat K)%Z ->
  is_total (fun m => u (alias K j m)) (interpolant K u j).
Proof.
  intros Hu Hj. rewrite interpolant_discrete_coef, project_inside by exact Hj.
  eapply is_lim_seq_ext; [intros M; now apply discrete_coef_folds|].
  apply is_lim_seq_mult'; [|apply is_lim_seq_const]. apply sum_modes_limit. intros k.
  apply is_lim_seq_mult'; [|apply is_lim_seq_const].
  apply (is_lim_seq_subseq (fun L => polynomial L u (node K k))); [|now apply is_total_series].
  apply eventually_subseq. intros M. lia.
Qed.
