(** The mean over N equally spaced nodes, for any N ≥ 2K + 1.

    Main results: [resolve_nodes], by which it adds up the modes that differ by a multiple of N;
    [nodes_are_rule]. *)

From Qlw Require Export Sobolev.Rules.
Local Open Scope coefs_scope.

Definition node_mean (N : nat) : Rule :=
  fun v => sum_f_R0 (fun k => v (2 * PI * INR k / INR N)) (pred N) / INR N.

Lemma cosines_telescope t beta n :
  2 * sin (t / 2) * sum_f_R0 (fun k => cos (INR k * t + beta)) n
  = sin (beta - t / 2 + INR (S n) * t) - sin (beta - t / 2).
Proof.
  assert (Hterm : forall k, 2 * sin (t / 2) * cos (INR k * t + beta)
    = sin (beta - t / 2 + INR (S k) * t) - sin (beta - t / 2 + INR k * t)).
  { intros k. rewrite form4, S_INR, Rmult_assoc, (Rmult_comm (sin _)), <- Rmult_assoc.
    do 2 f_equal; [f_equal|]; field. }
  induction n as [|n IH]; cbn [sum_f_R0].
  - rewrite Hterm. do 2 f_equal. simpl. ring.
  - rewrite Rmult_plus_distr_l, IH, Hterm. ring.
Qed.

Section Nodes.
Variables K N : nat.
Hypothesis HN : (2 * K + 1 <= N)%nat.


(** 1 if the nodes cannot tell the modes l and j apart, and 0 otherwise. *)
Definition same_at_nodes (l j : Z) : R := if ((l - j) mod Z.of_nat N =? 0)%Z then 1 else 0.

Lemma same_at_nodes_spec l j :
  (exists m, l = (j + m * Z.of_nat N)%Z) /\ same_at_nodes l j = 1 \/
  (forall m, l <> (j + m * Z.of_nat N)%Z) /\ same_at_nodes l j = 0.
Proof.
  unfold same_at_nodes. destruct (Z.eqb_spec ((l - j) mod Z.of_nat N) 0) as [Hmod|Hmod];
    rewrite Z.mod_divide in Hmod by lia; [left|right]; (split; [|reflexivity]).
  - destruct Hmod as [m Hm]. exists m. lia.
  - intros m Hm. apply Hmod. exists m. lia.
Qed.

Lemma node_mean_plus v w : node_mean N (fun x => v x + w x) = node_mean N v + node_mean N w.
Proof. unfold node_mean. rewrite plus_sum. lra. Qed.

Lemma node_mean_scale c v : node_mean N (fun x => c * v x) = c * node_mean N v.
Proof.
  unfold node_mean, Rdiv. rewrite <- Rmult_assoc, (scal_sum _ _ c). f_equal.
  apply sum_eq. intros. ring.
Qed.

Lemma node_mean_wave l j beta :
  node_mean N (fun x => cos (IZR (l - j) * x + beta)) = same_at_nodes l j * cos beta.
Proof.
  assert (Hcount : S (pred N) = N) by lia. pose proof (lt_0_INR N ltac:(lia)). unfold node_mean.
  destruct (same_at_nodes_spec l j) as [[[m ->] ->]|[Hnone ->]].
  - rewrite (sum_eq _ (fun _ => cos beta)), sum_cte, Hcount; [field; lra|]. intros k _.
    rewrite <- (periodic_multiple cos (proj2 on_circle_cos) (m * Z.of_nat k) beta). f_equal.
    rewrite minus_IZR, plus_IZR, !mult_IZR, <- !INR_IZR_INZ. field. lra.
  - set (t := 2 * PI * IZR (l - j) / INR N).
    rewrite (sum_eq _ (fun k => cos (INR k * t + beta))) by (intros; unfold t; f_equal; lra).
    assert (Hsin : sin (t / 2) <> 0).
    { intros [m Hm]%sin_eq_0_0. apply (Hnone m). enough (l - j = m * Z.of_nat N)%Z by lia.
      apply eq_IZR, (Rmult_eq_reg_l PI), PI_neq0.
      rewrite mult_IZR, <- INR_IZR_INZ, <- Rmult_assoc, (Rmult_comm PI (IZR m)), <- Hm.
      unfold t. field. lra. }
    pose proof (cosines_telescope t beta (pred N)) as Hsum. rewrite Hcount in Hsum.
    replace (INR N * t) with (IZR (l - j) * (2 * PI)) in Hsum by (unfold t; field; lra).
    rewrite (periodic_multiple sin (proj2 on_circle_sin)), Rminus_eq_0 in Hsum.
    apply Rmult_integral in Hsum as [Hzero| ->]; lra.
Qed.

Lemma node_mean_cas l j : node_mean N (fun x => cas l x * cas j x) = same_at_nodes l j.
Proof.
  rewrite (rule_ext _ _ (fun x => cos (IZR (l - j) * x + 0) + cos (IZR (- l - j) * x + PI / 2))).
  - rewrite node_mean_plus, !node_mean_wave, cos_0, cos_PI2. ring.
  - intros x. rewrite Rplus_0_r, cos_plus, cos_PI2, sin_PI2, !minus_IZR, opp_IZR.
    rewrite !Rmult_minus_distr_r, <- Ropp_mult_distr_l, !cos_minus, sin_minus, sin_neg, cos_neg.
    unfold cas. ring.
Qed.

Lemma node_mean_polynomial L u j :
  node_mean N (fun x => polynomial L u x * cas j x)
  = sum_modes L (fun l => u l * same_at_nodes l j).
Proof.
  induction L as [|L IH]; rewrite ?sum_modes_0, ?sum_modes_S, <- ?IH, <- !node_mean_cas,
    <- !node_mean_scale, <- ?node_mean_plus; apply rule_ext; intros x; unfold polynomial;
    rewrite ?sum_modes_0, ?sum_modes_S; ring.
Qed.

Theorem resolve_nodes u j :
  in_H 1 u -> is_total (fun l =>
    u l * same_at_nodes l j) (node_mean N (fun x => series u x * cas j x)).
Proof.
  intros Hu%summable_H1. eapply is_lim_seq_ext; [intros L; apply node_mean_polynomial|].
  apply is_lim_seq_mult'; [|apply is_lim_seq_const].
  induction (pred N) as [|n IH]; cbn [sum_f_R0]; [|apply is_lim_seq_plus'; [exact IH|]];
    (apply is_lim_seq_mult'; [now apply is_total_series|apply is_lim_seq_const]).
Qed.

(** * Stability *)

Lemma sum_aliases L f j :
  (Z.abs j <= Z.of_nat K)%Z ->
  sum_modes L (fun l => f l * same_at_nodes l j)
  = sum_modes (L + K) (fun m => project L f (j + m * Z.of_nat N)%Z).
Proof.
  intros Hj. transitivity (sum_modes L (fun l => sum_modes (L + K)
    (fun m => if (l =? j + m * Z.of_nat N)%Z then f l else 0))).
  - apply sum_modes_ext_in. intros l Hl.
    destruct (same_at_nodes_spec l j) as [[[m ->] ->]|[Hnone ->]].
    + rewrite (sum_modes_single _ m), Z.eqb_refl, (proj2 (Z.leb_le _ _)); [ring|nia|].
      intros k Hk. rewrite (proj2 (Z.eqb_neq _ _)); [reflexivity|nia].
    + rewrite (sum_modes_ext _ _ (fun _ => 0)), sum_modes_zero; [ring|].
      intros m. now rewrite (proj2 (Z.eqb_neq _ _)).
  - rewrite sum_modes_swap. apply sum_modes_ext. intros m.
    rewrite (sum_modes_single _ (j + m * Z.of_nat N)), Z.eqb_refl; [reflexivity|].
    now intros l ->%Z.eqb_neq.
Qed.

Lemma one_alias_at_most l : sum_modes K (same_at_nodes l) <= 1.
Proof.
  set (j := ((l + Z.of_nat K) mod Z.of_nat N - Z.of_nat K)%Z).
  rewrite (sum_modes_ext_in _ _ (project K (same_at_nodes l)))
    by (intros; now rewrite project_inside).
  rewrite (sum_modes_single K j).
  - unfold project.
    destruct (same_at_nodes_spec l j) as [[_ ->]|[_ ->]], (Z.abs j <=? Z.of_nat K)%Z;
      lra.
  - intros k Hk. unfold project. destruct (Z.leb_spec (Z.abs k) (Z.of_nat K)); [|reflexivity].
    destruct (same_at_nodes_spec l k) as [[[m Hm] _]|[_ Hzero]]; [destruct Hk|exact Hzero].
    unfold j. rewrite <- (Z.mod_unique_pos _ _ m (k + Z.of_nat K)); lia.
Qed.

Lemma weight_of_alias s j m :
  1 <= s -> (Z.abs j <= Z.of_nat K)%Z ->
  weight s j * omega m ^ 2 <= 2 * weight s (j + m * Z.of_nat N).
Proof.
  intros Hs Hj. set (l := (j + m * Z.of_nat N)%Z).
  assert (Hmodes : (j * j <= l * l /\ (1 + j * j) * (1 + m * m) <= 2 * (1 + l * l))%Z).
  { destruct (Z.eq_dec m 0) as [->|Hm]; [unfold l; nia|].
    assert (Hfar : (Z.abs m * (Z.abs j + 1) <= Z.abs l)%Z) by (unfold l; nia).
    apply Z.square_le_mono_nonneg in Hfar; [|lia].
    rewrite <- (Z.abs_square j), <- (Z.abs_square m), <- (Z.abs_square l).
    assert (1 <= Z.abs m * Z.abs m)%Z by nia. pose proof (Z.abs_nonneg j).
    generalize dependent (Z.abs j). generalize (Z.abs m) (Z.abs l) H. intros. nia. }
  destruct Hmodes as [Hlarger%IZR_le Hproduct%IZR_le].
  rewrite !mult_IZR, !plus_IZR, !mult_IZR in Hproduct. rewrite !mult_IZR in Hlarger.
  replace s with (s - 1 + 1) by ring. rewrite !weight_succ, !omega_sqr.
  assert (Hweight : weight (s - 1) j <= weight (s - 1) l)
    by (apply weight_le_power, sqrt_le_1_alt; lra).
  rewrite Rmult_assoc, (Rmult_comm 2), (Rmult_assoc _ _ 2).
  apply Rmult_le_compat; [apply weight_nonneg|apply Rmult_le_pos; nra|exact Hweight|lra].
Qed.

Lemma aliases_bound s L u M :
  1 <= s -> H_le s u M ->
  H_le s (project K (fun j => sum_modes L (fun l => u l * same_at_nodes l j))) (3 * M).
Proof.
  intros Hs Hu. pose proof (H_le_nonneg _ _ _ Hu) as HM. apply H_le_of_sum; [lra|].
  apply Rle_trans with
    (sum_modes K (fun j => 8 * sum_modes L (fun l => weight s l * u l ^ 2 * same_at_nodes l j))).
  - apply sum_modes_le_in. intros j Hj. rewrite !sum_aliases by exact Hj.
    apply Rle_trans with (weight s j * (4 * sum_modes (L + K)
      (fun m => omega m ^ 2 * project L u (j + m * Z.of_nat N)%Z ^ 2))).
    + apply Rmult_le_compat_l; [apply weight_nonneg|].
      eapply Rle_trans;
        [apply (sum_square_le _ (fun m => omega m ^ 2)); auto using pow_lt, omega_pos|].
      apply Rmult_le_compat_r; [auto using sum_modes_nonneg, Rmult_le_pos, pow2_ge_0|].
      pose proof (sum_inverse_omega_sqr (L + K)). pose proof (pos_INR (L + K)).
      assert (0 < 3 / (INR (L + K) + 1)) by (apply Rdiv_lt_0_compat; lra). lra.
    + rewrite <- !sum_modes_scal. apply sum_modes_le. intros m. unfold project.
      destruct Z.leb; [|lra].
      pose proof (Rmult_le_compat_r _ _ _ (pow2_ge_0 (u (j + m * Z.of_nat N)%Z))
        (weight_of_alias s j m Hs Hj)). lra.
  - rewrite sum_modes_scal, sum_modes_swap. apply (H_le_sum _ _ _ L) in Hu.
    enough (sum_modes L (fun l => sum_modes K (fun j => weight s l * u l ^ 2 * same_at_nodes l j))
            <= sum_modes L (fun l => weight s l * u l ^ 2)) by nra.
    apply sum_modes_le. intros l. rewrite sum_modes_scal, <- Rmult_1_r.
    apply Rmult_le_compat_l; [apply weighted_square_nonneg|apply one_alias_at_most].
Qed.

Theorem nodes_are_rule : is_rule K (node_mean N).
Proof.
  split; auto using node_mean_plus, node_mean_scale.
  - intros v w _ _ Hle. apply Rmult_le_compat_r; [apply Rlt_le, Rinv_0_lt_compat, lt_0_INR; lia|].
    apply sum_Rle. auto.
  - intros k j Hk Hj. rewrite node_mean_cas.
    destruct (same_at_nodes_spec k j) as [[[m Hm] ->]|[Hnone ->]], (Z.eqb_spec k j) as [|Hne];
      trivial; [destruct Hne, (Z.lt_total m 0) as [|[|]]; nia|destruct (Hnone 0%Z); lia].
  - intros s u M Hs Hu. eapply H_le_limit; [intros L; exact (aliases_bound s L u M Hs Hu)|].
    intros j. unfold resolve, project. destruct Z.leb; [|apply is_lim_seq_const].
    apply resolve_nodes. exists M. now apply (H_le_lower 1 s).
Qed.

End Nodes.
