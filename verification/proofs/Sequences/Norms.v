(** Bounds in H^s.

    Main results: the triangle inequality [H_le_add]; [H_le_multiplied] for Fourier multipliers;
    [H_le_limit], for limits taken mode by mode; [sum_abs_le], by which H¹ lies in L^∞. *)

From Qlw Require Export Sequences.Sums.
Local Open Scope coefs_scope.

(** Unfolds the operations on coefficients, to compute in one mode. *)
Ltac in_mode := cbv beta delta [sum_of difference_of scaled multiplied dxx].
(** Proves an equation between coefficients that is an identity of rings in each mode. *)
Ltac by_modes := apply functional_extensionality; intro; in_mode; ring.

(** * Frequencies and weights *)

Lemma omega_sqr j : omega j ^ 2 = 1 + IZR j ^ 2.
Proof. apply pow2_sqrt. pose proof (pow2_ge_0 (IZR j)). lra. Qed.

Lemma omega_ge_1 j : 1 <= omega j.
Proof. rewrite <- sqrt_1. apply sqrt_le_1_alt. pose proof (pow2_ge_0 (IZR j)). lra. Qed.

Lemma omega_pos j : 0 < omega j.
Proof. pose proof (omega_ge_1 j). lra. Qed.

Lemma omega_ge_abs j : Rabs (IZR j) <= omega j.
Proof. apply abs_le_of_square; [apply Rlt_le, omega_pos|rewrite omega_sqr; lra]. Qed.

Lemma omega_0 : omega 0 = 1.
Proof. unfold omega. replace (1 + 0 ^ 2) with 1 by ring. apply sqrt_1. Qed.

Lemma omega_le_succ j : omega j <= IZR (Z.abs j) + 1.
Proof.
  rewrite abs_IZR. pose proof (Rabs_pos (IZR j)). apply sqrt_le_iff.
  rewrite <- (pow2_abs (IZR j)). lra.
Qed.

Lemma omega_opp j : omega (- j) = omega j.
Proof. unfold omega. rewrite opp_IZR. f_equal. ring. Qed.

Lemma weight_pos s j : 0 < weight s j.
Proof. apply exp_pos. Qed.

Lemma weight_nonneg s j : 0 <= weight s j.
Proof. apply Rlt_le, weight_pos. Qed.

Lemma weight_sqr s j : weight s j = Rpower (omega j) s ^ 2.
Proof. unfold weight. replace (2 * s) with (s + s) by ring. rewrite Rpower_plus. ring. Qed.

Lemma weight_0 j : weight 0 j = 1.
Proof. rewrite weight_sqr, Rpower_O by apply omega_pos. ring. Qed.

Lemma weight_1 j : weight 1 j = omega j ^ 2.
Proof. now rewrite weight_sqr, Rpower_1 by apply omega_pos. Qed.

Lemma weight_plus s t j : weight (s + t) j = weight s j * weight t j.
Proof. rewrite !weight_sqr, Rpower_plus. ring. Qed.

Lemma weight_succ s j : weight (s + 1) j = weight s j * omega j ^ 2.
Proof. now rewrite weight_plus, weight_1. Qed.

Lemma weight_opp s j : weight s (- j) = weight s j.
Proof. unfold weight. now rewrite omega_opp. Qed.

Lemma weight_le s t j : s <= t -> weight s j <= weight t j.
Proof. intros Hst. apply Rle_Rpower; [apply omega_ge_1|lra]. Qed.

Lemma weight_at_0 s : weight s 0 = 1.
Proof. unfold weight. rewrite omega_0. apply Rpower_base_1. Qed.

Lemma weight_ge_power s x j : 0 <= s -> 0 < x <= omega j -> Rpower x (2 * s) <= weight s j.
Proof. intros Hs Hx. apply Rle_Rpower_l; lra. Qed.

Lemma weight_le_power s x j : 0 <= s -> omega j <= x -> weight s j <= Rpower x (2 * s).
Proof. intros Hs Hx. pose proof (omega_pos j). apply Rle_Rpower_l; lra. Qed.

Lemma inverse_weight_nonneg s j : 0 <= / weight s j.
Proof. apply Rlt_le, Rinv_0_lt_compat, weight_pos. Qed.

Lemma weighted_square_nonneg s j x : 0 <= weight s j * x ^ 2.
Proof. apply Rmult_le_pos; [apply weight_nonneg|apply pow2_ge_0]. Qed.

(** * Bounds *)

Lemma H_le_nonneg s u M : H_le s u M -> 0 <= M.
Proof. intros Hu. eapply sqrt_le_iff, (Hu O). Qed.

Lemma H_le_sum s u M K : H_le s u M -> sum_modes K (fun j => weight s j * u j ^ 2) <= M ^ 2.
Proof. intros Hu. apply sqrt_le_iff, Hu. Qed.

Lemma H_le_intro s u M :
  0 <= M -> (forall K, sum_modes K (fun j => weight s j * u j ^ 2) <= M ^ 2) -> H_le s u M.
Proof. intros HM Hsum K. apply sqrt_le_iff. auto. Qed.

Lemma H_le_weaken s u M N : H_le s u M -> M <= N -> H_le s u N.
Proof. intros Hu HMN K. specialize (Hu K). lra. Qed.

Lemma H_le_ext s u v M : (forall j, u j = v j) -> H_le s u M -> H_le s v M.
Proof. intros Heq. now replace v with u by now extensionality j. Qed.

Lemma H_le_zero s : H_le s (fun _ => 0) 0.
Proof.
  apply H_le_intro; [lra|]. intros K.
  rewrite (sum_modes_ext _ _ (fun _ => 0)), sum_modes_zero by (intros; ring). lra.
Qed.

Lemma H_le_dominated s t u v c M :
  0 <= c -> (forall j, weight s j * v j ^ 2 <= c ^ 2 * (weight t j * u j ^ 2)) ->
  H_le t u M -> H_le s v (c * M).
Proof.
  intros Hc Hle Hu. apply H_le_intro; [eauto using Rmult_le_pos, H_le_nonneg|]. intros K.
  eapply Rle_trans; [apply sum_modes_le, Hle|]. rewrite sum_modes_scal, Rpow_mult_distr.
  apply Rmult_le_compat_l; [apply pow2_ge_0|now apply H_le_sum].
Qed.

Lemma H_le_lower s t u M : s <= t -> H_le t u M -> H_le s u M.
Proof.
  intros Hst Hu. rewrite <- (Rmult_1_l M). apply (H_le_dominated s t u); [lra| |exact Hu].
  intros j. rewrite pow1, Rmult_1_l. apply Rmult_le_compat_r; [apply pow2_ge_0|now apply weight_le].
Qed.

(** A multiplier of order p costs p derivatives. *)
Lemma H_le_multiplied p s t m u c M :
  s + p <= t -> (forall j, Rabs (m j) <= c * Rpower (omega j) p) ->
  H_le t u M -> H_le s (m @ u) (c * M).
Proof.
  intros Hst Hm Hu. apply (H_le_dominated s (s + p) u); [| |now apply (H_le_lower _ t)].
  - specialize (Hm 0%Z). pose proof (Rabs_pos (m 0%Z)).
    assert (0 < Rpower (omega 0) p) by apply exp_pos. nra.
  - intros j. in_mode. rewrite weight_plus, (weight_sqr p).
    assert (Hsquare := pow_maj_Rabs _ _ 2 (Hm j)).
    apply (Rmult_le_compat_l _ _ _ (weighted_square_nonneg s j (u j))) in Hsquare. lra.
Qed.

Lemma H_le_order_0 s m u c M :
  (forall j, Rabs (m j) <= c) -> H_le s u M -> H_le s (m @ u) (c * M).
Proof.
  intros Hm. apply (H_le_multiplied 0); [lra|]. intros j.
  now rewrite Rpower_O, Rmult_1_r by apply omega_pos.
Qed.

Lemma H_le_contraction s m u M : (forall j, Rabs (m j) <= 1) -> H_le s u M -> H_le s (m @ u) M.
Proof. intros Hm Hu. rewrite <- (Rmult_1_l M). now apply H_le_order_0. Qed.

Lemma H_le_order_1 s t m u c M :
  s + 1 <= t -> (forall j, Rabs (m j) <= c * omega j) -> H_le t u M -> H_le s (m @ u) (c * M).
Proof.
  intros Hst Hm. apply (H_le_multiplied 1); [lra|]. intros j.
  now rewrite Rpower_1 by apply omega_pos.
Qed.

Lemma H_le_order_2 s t m u c M :
  s + 2 <= t -> (forall j, Rabs (m j) <= c * omega j ^ 2) -> H_le t u M -> H_le s (m @ u) (c * M).
Proof.
  intros Hst Hm. apply (H_le_multiplied (INR 2)); [simpl; lra|]. intros j.
  now rewrite Rpower_pow by apply omega_pos.
Qed.

Lemma H_le_smoothing s t m u c M :
  s <= t + 1 -> (forall j, Rabs (m j) * omega j <= c) -> H_le t u M -> H_le s (m @ u) (c * M).
Proof.
  intros Hst Hm. apply (H_le_multiplied (- (1))); [lra|]. intros j.
  rewrite Rpower_Ropp, Rpower_1 by apply omega_pos. apply Rle_div_r; [apply omega_pos|apply Hm].
Qed.

Lemma H_le_scale s r u M : H_le s u M -> H_le s (r *' u) (Rabs r * M).
Proof. apply (H_le_order_0 s (fun _ => r)). intros _. lra. Qed.

Lemma H_le_scale_pos s r u M : 0 <= r -> H_le s u M -> H_le s (r *' u) (r * M).
Proof. intros Hr. rewrite <- (Rabs_pos_eq r Hr) at 2. apply H_le_scale. Qed.

Lemma partial_inner_le s u v M N K :
  H_le s u M -> H_le s v N -> Rabs (sum_modes K (fun j => weight s j * (u j * v j))) <= M * N.
Proof.
  intros Hu Hv. apply abs_le_of_square; [eauto using Rmult_le_pos, H_le_nonneg|].
  eapply Rle_trans; [apply sum_modes_cauchy_schwarz, weight_nonneg|]. rewrite Rpow_mult_distr.
  apply Rmult_le_compat; auto using H_le_sum, sum_modes_nonneg, weighted_square_nonneg.
Qed.

Lemma H_le_add s u v M N : H_le s u M -> H_le s v N -> H_le s (u +' v) (M + N).
Proof.
  intros Hu Hv. apply H_le_intro; [eauto using Rplus_le_le_0_compat, H_le_nonneg|]. intros K.
  rewrite (sum_modes_ext _ _
    (fun j => weight s j * u j ^ 2 + 2 * (weight s j * (u j * v j)) + weight s j * v j ^ 2))
    by (intros; in_mode; ring).
  rewrite !sum_modes_plus, sum_modes_scal.
  pose proof (H_le_sum s u M K Hu). pose proof (H_le_sum s v N K Hv).
  pose proof (proj1 (Rabs_le_between _ _) (partial_inner_le s u v M N K Hu Hv)). lra.
Qed.

Lemma H_le_same_size s u v M : (forall j, v j ^ 2 <= u j ^ 2) -> H_le s u M -> H_le s v M.
Proof.
  intros Hle Hu. rewrite <- (Rmult_1_l M). apply (H_le_dominated s s u); [lra| |exact Hu].
  intros j. rewrite pow1, Rmult_1_l. apply Rmult_le_compat_l; [apply weight_nonneg|apply Hle].
Qed.

Lemma H_le_abs s u M : H_le s u M -> H_le s (fun j => Rabs (u j)) M.
Proof. apply H_le_same_size. intros j. rewrite pow2_abs. lra. Qed.

Lemma H_le_sub s u v M N : H_le s u M -> H_le s v N -> H_le s (u -' v) (M + N).
Proof.
  intros Hu Hv. apply (H_le_add s u (fun j => - v j)); [exact Hu|].
  revert Hv. apply H_le_same_size. intros j. lra.
Qed.

Lemma H_le_sub_sym s u v M : H_le s (u -' v) M -> H_le s (v -' u) M.
Proof. apply H_le_same_size. intros j. in_mode. lra. Qed.

Lemma H_le_triangle s u v w M N :
  H_le s (u -' v) M -> H_le s (v -' w) N -> H_le s (u -' w) (M + N).
Proof.
  intros Huv Hvw. replace (u -' w) with ((u -' v) +' (v -' w)) by by_modes. now apply H_le_add.
Qed.

Lemma H_le_reflect s u M : H_le s u M -> H_le s (fun j => u (- j)%Z) M.
Proof.
  intros Hu K. rewrite <- sum_modes_reflect. erewrite sum_modes_ext; [apply Hu|].
  intros j. simpl. now rewrite weight_opp, Z.opp_involutive.
Qed.

Lemma H_le_dx s t u M : s + 1 <= t -> H_le t u M -> H_le s (dx u) M.
Proof.
  intros Hst Hu. rewrite <- (Rmult_1_l M).
  apply (H_le_order_1 s t (fun j => - IZR j) (fun j => u (- j)%Z));
    [exact Hst| |now apply H_le_reflect].
  intros j. rewrite Rabs_Ropp, Rmult_1_l. apply omega_ge_abs.
Qed.

Lemma H_le_dxx s t u M : s + 2 <= t -> H_le t u M -> H_le s (dxx u) M.
Proof.
  intros Hst Hu. rewrite <- (Rmult_1_l M).
  apply (H_le_order_2 s t (fun j => - IZR j ^ 2)); [exact Hst| |exact Hu].
  intros j. rewrite Rabs_Ropp, Rabs_pos_eq, omega_sqr by apply pow2_ge_0. lra.
Qed.

Lemma H_le_project s K u M : H_le s u M -> H_le s (project K u) M.
Proof.
  apply H_le_same_size. intros j. unfold project. pose proof (pow2_ge_0 (u j)).
  destruct Z.leb; lra.
Qed.

Lemma H_le_limit s (u : nat -> Coefs) (l : Coefs) M :
  (forall n, H_le s (u n) M) -> (forall j, is_lim_seq (fun n => u n j) (l j)) -> H_le s l M.
Proof.
  intros Hu Hl. apply H_le_intro; [apply (H_le_nonneg _ _ _ (Hu O))|]. intros K.
  refine (is_lim_seq_le _ _ (Finite _) (Finite _) (fun n => H_le_sum s _ M K (Hu n)) _
    (is_lim_seq_const _)).
  apply sum_modes_limit. intros j. apply is_lim_seq_mult'; [apply is_lim_seq_const|].
  do 2 (apply is_lim_seq_mult'; [apply Hl|]). apply is_lim_seq_const.
Qed.

Lemma H_le_mode s u M j : 0 <= s -> H_le s u M -> Rabs (u j) <= M.
Proof.
  intros Hs Hu. apply (H_le_lower 0) in Hu; [|exact Hs].
  apply abs_le_of_square; [eauto using H_le_nonneg|].
  eapply Rle_trans; [|apply (H_le_sum _ _ _ (Z.abs_nat j) Hu)].
  eapply Rle_trans; [|apply (sum_modes_term _ _ j); [intros; apply weighted_square_nonneg|lia]].
  cbv beta. rewrite weight_0. lra.
Qed.

(** * H¹ lies in L^∞ *)

Lemma sum_inverse_omega_sqr K : sum_modes K (fun j => / omega j ^ 2) <= 4 - 3 / (INR K + 1).
Proof.
  induction K as [|K IH].
  - rewrite sum_modes_0, omega_sqr. simpl. apply Req_le. field.
  - rewrite sum_modes_S, omega_opp, omega_sqr, <- INR_IZR_INZ.
    assert (Hn : INR (S K) = 1 \/ 2 <= INR (S K)).
    { destruct K; [now left|right]. rewrite !S_INR. pose proof (pos_INR K). lra. }
    rewrite <- S_INR in IH. set (n := INR (S K)) in *.
    assert (Hgap : 0 <= (n ^ 2 - 2 * n + 3) / (n * (n + 1) * (1 + n ^ 2))).
    { pose proof (pow2_ge_0 (n - 1)). pose proof (pow2_ge_0 n).
      apply Rdiv_le_0_compat; [lra|]. repeat apply Rmult_lt_0_compat; lra. }
    replace ((n ^ 2 - 2 * n + 3) / (n * (n + 1) * (1 + n ^ 2)))
      with (3 / n - 3 / (n + 1) - 2 * / (1 + n ^ 2)) in Hgap
      by (pose proof (pow2_ge_0 n); field; lra).
    lra.
Qed.

Lemma sum_abs_le u M K : H_le 1 u M -> sum_modes K (fun j => Rabs (u j)) <= 2 * M.
Proof.
  intros Hu.
  assert (Hinverse : H_le 1 (fun j => / omega j ^ 2) 2).
  { apply H_le_intro; [lra|]. intros L. rewrite (sum_modes_ext _ _ (fun j => / omega j ^ 2)).
    - pose proof (sum_inverse_omega_sqr L). pose proof (pos_INR L).
      assert (0 <= 3 / (INR L + 1)) by (apply Rdiv_le_0_compat; lra). lra.
    - intros j. rewrite weight_1. field. apply Rgt_not_eq, omega_pos. }
  eapply Rle_trans; [|apply (partial_inner_le _ _ _ _ _ K Hinverse (H_le_abs _ _ _ Hu))].
  eapply Rle_trans; [|apply Rle_abs]. apply Req_le, sum_modes_ext. intros j.
  rewrite weight_1. field. apply Rgt_not_eq, omega_pos.
Qed.

(** * Membership *)

Lemma in_H_of_le s u M : H_le s u M -> in_H s u.
Proof. now exists M. Qed.

Lemma in_H_lower s t u : s <= t -> in_H t u -> in_H s u.
Proof. intros Hst [M Hu]. exists M. now apply (H_le_lower s t). Qed.

Lemma in_H_add s u v : in_H s u -> in_H s v -> in_H s (u +' v).
Proof. intros [M Hu] [N Hv]. eexists. apply H_le_add; eassumption. Qed.

Lemma in_H_sub s u v : in_H s u -> in_H s v -> in_H s (u -' v).
Proof. intros [M Hu] [N Hv]. eexists. apply H_le_sub; eassumption. Qed.

Lemma in_H_scale s r u : in_H s u -> in_H s (r *' u).
Proof. intros [M Hu]. eexists. apply H_le_scale, Hu. Qed.

Lemma in_H_contraction s m u : (forall j, Rabs (m j) <= 1) -> in_H s u -> in_H s (m @ u).
Proof. intros Hm [M Hu]. exists M. now apply H_le_contraction. Qed.

Lemma in_H_dx s t u : s + 1 <= t -> in_H t u -> in_H s (dx u).
Proof. intros Hst [M Hu]. exists M. now apply (H_le_dx s t). Qed.

Lemma in_H_dxx s t u : s + 2 <= t -> in_H t u -> in_H s (dxx u).
Proof. intros Hst [M Hu]. exists M. now apply (H_le_dxx s t). Qed.

Lemma project_outside K u j : (Z.of_nat K < Z.abs j)%Z -> project K u j = 0.
Proof. intros Hj. unfold project. now rewrite (proj2 (Z.leb_gt _ _) Hj). Qed.

Lemma project_inside K u j : (Z.abs j <= Z.of_nat K)%Z -> project K u j = u j.
Proof. intros Hj. unfold project. now rewrite (proj2 (Z.leb_le _ _) Hj). Qed.

Lemma in_H_project s K u : in_H s (project K u).
Proof.
  exists (sqrt (sum_modes K (fun j => weight s j * project K u j ^ 2))). intros L.
  apply sqrt_le_1_alt, sum_modes_le_total; [intros; apply weighted_square_nonneg|].
  apply is_total_finite. intros j Hj. rewrite project_outside by exact Hj. ring.
Qed.

Lemma dx_sub u v : dx (u -' v) = dx u -' dx v.
Proof. unfold dx. by_modes. Qed.

Lemma dxx_sub u v : dxx (u -' v) = dxx u -' dxx v.
Proof. by_modes. Qed.

Lemma multiplied_sub m u v : m @ (u -' v) = m @ u -' m @ v.
Proof. by_modes. Qed.
