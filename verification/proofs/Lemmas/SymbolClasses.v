(** The paper's symbols, as matrices.

    Main results: [S0_majorant] and [S1_majorant], which turn the seminorms into sequences in H^σ;
    [S0_decays]; the classes under dilation, [S0_dilated] and [S1_dilated]; [Op_on_domain]. *)

From Qlw Require Export Symbols.Matrices Statements.Appendix.

(** * Seminorms and Sobolev norms *)

Definition seminorm_constant (sigma : R) : R := 2 * Rpower 2 sigma.

Lemma seminorm_constant_pos sigma : 0 < seminorm_constant sigma.
Proof. pose proof (Rpower_pos 2 sigma). unfold seminorm_constant. lra. Qed.

Lemma abs_ge_1 j : j <> 0%Z -> 1 <= Rabs (IZR j).
Proof. intros Hj. rewrite <- abs_IZR. apply IZR_le. lia. Qed.

Lemma abs_power_le j alpha sigma : 0 <= alpha <= sigma -> abs_power j alpha ^ 2 <= weight sigma j.
Proof.
  intros Halpha. unfold abs_power. destruct (Z.eq_dec j 0) as [->|Hj%abs_ge_1].
  - rewrite weight_at_0. destruct Req_EM_T; lra.
  - apply Rle_trans with (weight alpha j); [|now apply weight_le].
    rewrite weight_sqr. apply pow_incr. split; [apply Rlt_le, Rpower_pos|].
    pose proof (omega_ge_abs j). apply Rle_Rpower_l; lra.
Qed.

Lemma weight_le_abs_power j sigma : 0 <= sigma ->
  weight sigma j <= Rpower 2 sigma ^ 2 * (abs_power j 0 ^ 2 + abs_power j sigma ^ 2).
Proof.
  intros Hsigma. assert (Htwo : 1 <= Rpower 2 sigma).
  { rewrite <- (Rpower_O 2) at 1 by lra. apply Rle_Rpower; lra. }
  unfold abs_power. destruct (Z.eq_dec j 0) as [->|Hj%abs_ge_1].
  - rewrite weight_at_0. destruct (Req_EM_T 0 0); [|easy]. destruct Req_EM_T; nra.
  - apply Rle_trans with ((Rpower 2 sigma * Rpower (Rabs (IZR j)) sigma) ^ 2).
    + rewrite weight_sqr, Rpower_mult_distr by lra. apply pow_incr.
      split; [apply Rlt_le, Rpower_pos|]. pose proof (omega_pos j).
      pose proof (omega_le_succ j) as Hsucc. rewrite abs_IZR in Hsucc. apply Rle_Rpower_l; lra.
    + pose proof (pow2_ge_0 (Rpower 2 sigma * Rpower (Rabs (IZR j)) 0)). lra.
Qed.

Lemma seminorm_intro sigma (c : Z -> R -> C) m A :
  H_le sigma m A -> (forall j xi, Cmod (c j xi) <= m j) -> seminorm_le sigma c A.
Proof.
  intros Hm Hle. exists m. split; [exact Hle|]. intros alpha K Halpha.
  eapply Rle_trans; [|apply (Hm K)]. apply sqrt_le_1_alt, sum_modes_le. intros j.
  rewrite Rpow_mult_distr. apply Rmult_le_compat_r; [apply pow2_ge_0|now apply abs_power_le].
Qed.

Lemma seminorm_nonneg sigma c A : 0 <= sigma -> seminorm_le sigma c A -> 0 <= A.
Proof. intros Hsigma (m & _ & Hm). eapply sqrt_le_iff, (Hm 0 O). lra. Qed.

Lemma seminorm_majorant sigma c A : 0 <= sigma -> seminorm_le sigma c A ->
  exists m, H_le sigma m (seminorm_constant sigma * A) /\ forall j xi, Cmod (c j xi) <= m j.
Proof.
  intros Hsigma Hc. pose proof (seminorm_nonneg _ _ _ Hsigma Hc) as HA.
  destruct Hc as (m & Hle & Hm). exists m. split; [|exact Hle].
  apply H_le_intro; [auto using Rmult_le_pos, Rlt_le, seminorm_constant_pos|]. intros K.
  apply Rle_trans with (Rpower 2 sigma ^ 2 * sum_modes K
    (fun j => (abs_power j 0 * m j) ^ 2 + (abs_power j sigma * m j) ^ 2)).
  - rewrite <- sum_modes_scal. apply sum_modes_le. intros j.
    pose proof (Rmult_le_compat_r _ _ _ (pow2_ge_0 (m j)) (weight_le_abs_power j _ Hsigma)). lra.
  - rewrite sum_modes_plus. apply Rle_trans with (Rpower 2 sigma ^ 2 * (4 * A ^ 2)).
    + apply Rmult_le_compat_l; [apply pow2_ge_0|]. pose proof (pow2_ge_0 A).
      pose proof (Hm 0 K ltac:(lra)) as Hlow%sqrt_le_iff.
      pose proof (Hm sigma K ltac:(lra)) as Hhigh%sqrt_le_iff. lra.
    + unfold seminorm_constant. lra.
Qed.

Lemma S0_lower s sigma a A : s <= sigma -> S0_le sigma a A -> S0_le s a A.
Proof.
  intros Hs (Ha & m & Hle & Hm). split; [exact Ha|]. exists m. split; [exact Hle|].
  intros alpha K Halpha. apply Hm. lra.
Qed.

Lemma S0_nonneg sigma a A : 0 <= sigma -> S0_le sigma a A -> 0 <= A.
Proof. intros Hsigma [_ Ha]. now apply (seminorm_nonneg _ _ _ Hsigma Ha). Qed.

Lemma S1_nonneg sigma a A : 0 <= sigma -> S1_le sigma a A -> 0 <= A.
Proof. intros Hsigma (_ & c & _ & Hc). now apply (seminorm_nonneg _ _ _ Hsigma Hc). Qed.

Theorem S0_majorant sigma a A : 0 <= sigma -> S0_le sigma a A ->
  exists m, H_le sigma m (seminorm_constant sigma * A) /\
    forall j xi, Cmod (symbol_hat a j xi) <= m j.
Proof. intros Hsigma [_ Ha]. now apply seminorm_majorant. Qed.

Theorem S1_majorant sigma a A : 0 <= sigma -> S1_le sigma a A ->
  exists m, H_le sigma m (2 * (seminorm_constant sigma * A)) /\
    forall j xi eta, Cmod (symbol_hat a j xi - symbol_hat a j eta)%C <= m j * Rabs (xi - eta).
Proof.
  intros Hsigma (_ & c & Hderive & Hc).
  destruct (seminorm_majorant _ _ _ Hsigma Hc) as (m & Hm & Hle).
  exists (scaled 2 m). split; [apply H_le_scale_pos; [lra|exact Hm]|]. intros j xi eta.
  eapply Rle_trans; [apply Cmod_le_parts|]. in_mode.
  replace (2 * m j * _) with (m j * Rabs (xi - eta) + m j * Rabs (xi - eta)) by ring.
  apply Rplus_le_compat.
  - apply (bounded_variation (fun y => Re (symbol_hat a j y)) (fun y => Re (c j y))). intros y _.
    exact (conj (proj1 (Hderive j y)) (Rle_trans _ _ _ (abs_Re_le _) (Hle j y))).
  - apply (bounded_variation (fun y => Im (symbol_hat a j y)) (fun y => Im (c j y))). intros y _.
    exact (conj (proj2 (Hderive j y)) (Rle_trans _ _ _ (abs_Im_le _) (Hle j y))).
Qed.

(** A sequence loses one order when its j-th term is multiplied by |j|. *)
Lemma H_le_times_mode s m M : H_le (s + 1) m M -> H_le s (fun j => Rabs (IZR j) * m j) M.
Proof.
  intros Hm. rewrite <- (Rmult_1_l M). apply (H_le_order_1 s (s + 1) (fun j => Rabs (IZR j)));
    [lra| |exact Hm].
  intros j. rewrite Rabs_Rabsolu, Rmult_1_l. apply omega_ge_abs.
Qed.

(** * Operations on symbols *)

Lemma is_symbol_product a b : is_symbol a -> is_symbol b -> is_symbol (symbol_product a b).
Proof.
  intros [Xa Ya] [Xb Yb]. split; intros y; [now apply on_torus_mult|now apply ccontinuous_mult].
Qed.

Lemma is_symbol_conj a : is_symbol a -> is_symbol (symbol_conj a).
Proof. intros [Xa Ya]. split; intros y; [now apply on_torus_conj|now apply ccontinuous_conj]. Qed.

Lemma is_symbol_dilated tau a : is_symbol a -> is_symbol (dilated tau a).
Proof.
  intros [Xa Ya]. split; [intros xi; apply Xa|]. intros x xi.
  assert (Hline : continuous (fun y => tau * y) xi).
  { apply (ex_derive_continuous (fun y => tau * y)). now auto_derive. }
  destruct (Ya x (tau * xi)) as [Hre Him].
  exact (conj (continuous_comp _ _ _ Hline Hre) (continuous_comp _ _ _ Hline Him)).
Qed.

Lemma symbol_hat_conj a j xi :
  is_symbol a -> symbol_hat (symbol_conj a) j xi = Cconj (symbol_hat a (- j) xi).
Proof. intros Ha. apply hat_conj, Ha. Qed.

Lemma in_S0_conj sigma a : 0 <= sigma -> in_S0 sigma a -> in_S0 sigma (symbol_conj a).
Proof.
  intros Hsigma [A Ha]. destruct (S0_majorant _ _ _ Hsigma Ha) as (m & Hm%H_le_reflect & Hle).
  eexists. split; [apply is_symbol_conj, Ha|]. apply (seminorm_intro _ _ _ _ Hm). intros j xi.
  rewrite symbol_hat_conj, Cmod_conjugate by apply Ha. apply Hle.
Qed.

Theorem S0_dilated tau sigma a A : S0_le sigma a A -> S0_le sigma (dilated tau a) A.
Proof.
  intros (Ha & m & Hle & Hm). split; [now apply is_symbol_dilated|]. exists m.
  exact (conj (fun j xi => Hle j (tau * xi)) Hm).
Qed.

Theorem S1_dilated tau sigma a A :
  0 <= tau -> S1_le sigma a A -> S1_le sigma (dilated tau a) (tau * A).
Proof.
  intros Htau (Ha & c & Hderive & m & Hle & Hm). split; [now apply is_symbol_dilated|].
  exists (fun j xi => tau * c j (tau * xi)%R)%C. split.
  - intros j xi. destruct (Hderive j (tau * xi)) as [Hre Him].
    assert (Hline : is_derive (fun y => tau * y) xi tau) by (auto_derive; [easy|ring]).
    rewrite <- scal_R_Cmult.
    exact (conj (is_derive_comp _ _ _ _ _ Hre Hline) (is_derive_comp _ _ _ _ _ Him Hline)).
  - exists (fun j => tau * m j). split.
    + intros j xi. apply Cmod_mult_le; [rewrite Cmod_R, Rabs_pos_eq; lra|apply Hle].
    + intros alpha K [HA Hsum]%(Hm alpha K)%sqrt_le_iff. apply sqrt_le_iff.
      rewrite (sum_modes_ext _ _ (fun j => tau ^ 2 * (abs_power j alpha * m j) ^ 2))
        by (intros; ring).
      rewrite sum_modes_scal, Rpow_mult_distr.
      auto using Rmult_le_pos, Rmult_le_compat_l, pow2_ge_0.
Qed.

Lemma in_domain_dilated tau sigma a u : in_domain sigma a u -> in_domain sigma (dilated tau a) u.
Proof. intros [[[A Ha] Hu]|Hu]; [left|now right]. split; [exists A; now apply S0_dilated|easy]. Qed.

Lemma in_domain_L2 sigma a u : in_domain sigma a u -> in_L2 u.
Proof. intros [[_ Hu]|Hu]; auto using in_L2_finite. Qed.

(** * The matrix of a symbol *)

Definition matrix_of (a : Symbol) : Matrix := fun l k => symbol_hat a (l - k) (IZR k).

Theorem S0_decays sigma a A :
  0 <= sigma -> S0_le sigma a A -> decays sigma (matrix_of a) (seminorm_constant sigma * A).
Proof.
  intros Hsigma Ha. destruct (S0_majorant _ _ _ Hsigma Ha) as (m & Hm & Hle). exists m.
  split; [exact Hm|]. intros l k. exact (Hle _ _).
Qed.

Definition Op_partial (K : nat) (a : Symbol) (u : Spectrum) (x : R) : C :=
  csum_modes K (fun j => a x (IZR j) * u j * wave j x)%C.

Lemma on_torus_Op_partial K a u : is_symbol a -> on_torus (Op_partial K a u).
Proof. intros [Ha _]. apply on_torus_csum_modes. auto with torus. Qed.

Lemma hat_Op_partial K a u l :
  is_symbol a -> hat (Op_partial K a u) l = csum_modes K (fun k => matrix_of a l k * u k)%C.
Proof. intros [Ha _]. now apply (hat_csum_modes K (fun k x => a x (IZR k))). Qed.

Lemma Op_polynomial K a (u : Spectrum) : is_symbol a ->
  (forall j, (Z.of_nat K < Z.abs j)%Z -> u j = RtoC 0) -> Op a u = hat (Op_partial K a u).
Proof.
  intros Ha Hu. extensionality l. rewrite hat_Op_partial by exact Ha.
  exact (act_polynomial K (matrix_of a) u l Hu).
Qed.

Theorem Op_on_domain sigma a u :
  1 / 2 < sigma -> is_symbol a -> in_domain sigma a u -> Op_converges a u /\ in_L2 (Op a u).
Proof.
  intros Hsigma Ha [[[A HA%S0_decays] Hu]|[K Hu]]; [|lra|]; split.
  - intros l. exact (act_converges _ _ _ Hsigma HA u l Hu).
  - exact (in_L2_act _ _ _ Hsigma HA u Hu).
  - intros l. rewrite (Op_polynomial K), hat_Op_partial by assumption.
    exact (is_ctotal_polynomial K _ u Hu).
  - rewrite (Op_polynomial K) by assumption. now apply in_L2_hat, on_torus_Op_partial.
Qed.
