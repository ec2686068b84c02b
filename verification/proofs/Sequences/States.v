(** States (u, u̇) in H^(s+1) × H^s.

    Main results: [norm_le_components] and [norm_le_pair], which pass between a state and its two
    functions; [norm_le_norm] and [HH_norm_le], which pass between bounds and norms. *)

From Qlw Require Export Sequences.Inner.
Local Open Scope coefs_scope.

Lemma state_sum s (y : State) K :
  sum_modes K (fun j => Rpower (omega j) (2 * s) * ((omega j * fst y j) ^ 2 + snd y j ^ 2))
  = sum_modes K (fun j => weight (s + 1) j * fst y j ^ 2)
    + sum_modes K (fun j => weight s j * snd y j ^ 2).
Proof.
  rewrite <- sum_modes_plus. apply sum_modes_ext. intros j. rewrite weight_succ.
  unfold weight. ring.
Qed.

Lemma norm_le_nonneg s y M : norm_le s y M -> 0 <= M.
Proof. intros Hy. eapply sqrt_le_iff, (Hy O). Qed.

Lemma norm_le_weaken s y M N : norm_le s y M -> M <= N -> norm_le s y N.
Proof. intros Hy HMN K. specialize (Hy K). lra. Qed.

Lemma norm_le_components s y M : norm_le s y M -> H_le (s + 1) (fst y) M /\ H_le s (snd y) M.
Proof.
  intros Hy.
  split; intros K; (eapply Rle_trans; [|apply (Hy K)]); apply sqrt_le_1_alt; rewrite state_sum.
  - pose proof (sum_modes_nonneg K _ (fun j => weighted_square_nonneg s j (snd y j))). lra.
  - pose proof (sum_modes_nonneg K _ (fun j => weighted_square_nonneg (s + 1) j (fst y j))). lra.
Qed.

Lemma norm_le_fst s t y M : t <= s + 1 -> norm_le s y M -> H_le t (fst y) M.
Proof. intros Hst Hy. now apply (H_le_lower t (s + 1)), norm_le_components. Qed.

Lemma norm_le_snd s t y M : t <= s -> norm_le s y M -> H_le t (snd y) M.
Proof. intros Hst Hy. now apply (H_le_lower t s), norm_le_components. Qed.

Lemma norm_le_pair s y M N : H_le (s + 1) (fst y) M -> H_le s (snd y) N -> norm_le s y (M + N).
Proof.
  intros Hu Hv K. apply sqrt_le_iff. rewrite state_sum.
  pose proof (H_le_sum _ _ _ K Hu). pose proof (H_le_sum _ _ _ K Hv).
  apply H_le_nonneg in Hu, Hv. split; nra.
Qed.

(** Compares two states mode by mode. *)
Lemma norm_le_dominated s t y z M :
  s <= t ->
  (forall j, (omega j * fst z j) ^ 2 + snd z j ^ 2 <= (omega j * fst y j) ^ 2 + snd y j ^ 2) ->
  norm_le t y M -> norm_le s z M.
Proof.
  intros Hst Hle Hy K. eapply Rle_trans; [|apply (Hy K)]. apply sqrt_le_1_alt, sum_modes_le.
  intros j. apply Rmult_le_compat; [apply weight_nonneg| |now apply weight_le|apply Hle].
  apply Rplus_le_le_0_compat; apply pow2_ge_0.
Qed.

Lemma norm_le_lower s t y M : s <= t -> norm_le t y M -> norm_le s y M.
Proof. intros Hst. apply norm_le_dominated; [exact Hst|]. intros j. lra. Qed.

Lemma in_HH_fst s t y : t <= s + 1 -> in_HH s y -> in_H t (fst y).
Proof. intros Hst [M Hy]. exists M. now apply (norm_le_fst s). Qed.

Lemma in_HH_snd s t y : t <= s -> in_HH s y -> in_H t (snd y).
Proof. intros Hst [M Hy]. exists M. now apply (norm_le_snd s). Qed.

Lemma in_HH_pair s y : in_H (s + 1) (fst y) -> in_H s (snd y) -> in_HH s y.
Proof. intros [M Hu] [N Hv]. exists (M + N). now apply norm_le_pair. Qed.

Lemma in_HH_difference s y z : in_HH s y -> in_HH s z -> in_HH s (difference y z).
Proof.
  intros Hy Hz. apply in_HH_pair.
  - apply (in_H_sub _ (fst y) (fst z)); apply (in_HH_fst s); auto using Rle_refl.
  - apply (in_H_sub _ (snd y) (snd z)); apply (in_HH_snd s); auto using Rle_refl.
Qed.

Lemma HH_norm_nonneg s y : 0 <= HH_norm s y.
Proof. apply sqrt_pos. Qed.

Lemma HH_norm_sqr s y :
  in_HH s y -> HH_norm s y ^ 2 = inner (s + 1) (fst y) (fst y) + inner s (snd y) (snd y).
Proof.
  intros Hy. apply pow2_sqrt, Rplus_le_le_0_compat; apply inner_nonneg;
    [apply (in_HH_fst s)|apply (in_HH_snd s)]; auto using Rle_refl.
Qed.

Lemma is_total_state s y :
  in_HH s y ->
  is_total (fun j => Rpower (omega j) (2 * s) * ((omega j * fst y j) ^ 2 + snd y j ^ 2))
    (inner (s + 1) (fst y) (fst y) + inner s (snd y) (snd y)).
Proof.
  intros Hy. eapply is_lim_seq_ext; [intros K; symmetry; apply state_sum|].
  apply is_lim_seq_plus'; apply is_total_square;
    [apply (in_HH_fst s)|apply (in_HH_snd s)]; auto using Rle_refl.
Qed.

Lemma norm_le_norm s y : in_HH s y -> norm_le s y (HH_norm s y).
Proof.
  intros Hy K. apply sqrt_le_1_alt, sum_modes_le_total; [|now apply is_total_state].
  intros j. apply Rmult_le_pos; [apply weight_nonneg|].
  apply Rplus_le_le_0_compat; apply pow2_ge_0.
Qed.

Lemma HH_norm_le s y M : norm_le s y M -> HH_norm s y <= M.
Proof.
  intros Hy. apply sqrt_le_iff. split; [eauto using norm_le_nonneg|].
  eapply is_total_le_bound; [apply is_total_state; now exists M|].
  intros K. apply sqrt_le_iff, Hy.
Qed.

(** The triangle inequality, up to a factor that no estimate minds. *)
Lemma norm_le_triangle s x y z M N :
  norm_le s (difference x y) M -> norm_le s (difference y z) N ->
  norm_le s (difference x z) (2 * (M + N)).
Proof.
  intros [Hu Hv]%norm_le_components [Hu' Hv']%norm_le_components.
  replace (2 * (M + N)) with ((M + N) + (M + N)) by ring. apply norm_le_pair.
  - exact (H_le_triangle _ _ _ _ _ _ Hu Hu').
  - exact (H_le_triangle _ _ _ _ _ _ Hv Hv').
Qed.

Lemma norm_le_near order y z M d :
  norm_le order z M -> norm_le order (difference y z) d -> norm_le order y (M + 2 * d).
Proof.
  intros Hz Hd. assert (0 <= M /\ 0 <= d) by eauto using norm_le_nonneg. intros K.
  apply sqrt_le_iff. split; [lra|].
  rewrite state_sum. pose proof (proj2 (proj1 (sqrt_le_iff _ _) (Hz K))) as Hsum.
  rewrite state_sum in Hsum.
  assert (Hpart : forall s (u v : Coefs), H_le s v M -> H_le s (u -' v) d ->
    sum_modes K (fun j => weight s j * u j ^ 2)
    <= sum_modes K (fun j => weight s j * v j ^ 2) + 2 * (M * d) + d ^ 2).
  { intros s u v Hv Huv.
    rewrite (sum_modes_ext _ _ (fun j => weight s j * v j ^ 2
      + 2 * (weight s j * (v j * (u -' v) j)) + weight s j * (u -' v) j ^ 2))
      by (intros; in_mode; ring).
    rewrite !sum_modes_plus, sum_modes_scal. pose proof (H_le_sum _ _ _ K Huv).
    pose proof (proj1 (Rabs_le_between _ _) (partial_inner_le _ _ _ _ _ K Hv Huv)). lra. }
  destruct (norm_le_components _ _ _ Hz) as [Hz1 Hz2], (norm_le_components _ _ _ Hd) as [Hd1 Hd2].
  pose proof (Hpart (order + 1) (fst y) (fst z) Hz1 Hd1).
  pose proof (Hpart order (snd y) (snd z) Hz2 Hd2).
  pose proof (pow2_ge_0 d). lra.
Qed.

Lemma norm_le_self s y : norm_le s (difference y y) 0.
Proof.
  rewrite <- (Rplus_0_r 0).
  apply norm_le_pair; (eapply H_le_ext; [|apply H_le_zero]); intros j; cbn; ring.
Qed.

(** A bound M that no state can meet may be replaced by its modulus. *)
Lemma norm_le_abs s y M : norm_le s y M -> norm_le s y (Rabs M).
Proof. intros Hy. apply (norm_le_weaken _ _ M), Rle_abs. exact Hy. Qed.

Lemma norm_le_difference s y z M N :
  norm_le s y M -> norm_le s z N -> norm_le s (difference y z) (HH_norm s (difference y z)).
Proof. intros Hy Hz. apply norm_le_norm, in_HH_difference; eexists; eassumption. Qed.
