(** The commutator of Ω^r with a product gains a derivative.

    Main result: [power_commutator_bound], ‖[Ω^r, A]w‖₁ ≤ C ‖A‖_(r+1) ‖w‖_r for real r ≥ 1. *)

From Qlw Require Export Sobolev.Products Sequences.Calculus.
Local Open Scope coefs_scope.

Definition omega_power (r : R) (j : Z) : R := Rpower (omega j) r.

Lemma H_le_omega_power r s t u M : s + r <= t -> H_le t u M -> H_le s (omega_power r @ u) M.
Proof.
  intros Hst Hu. rewrite <- (Rmult_1_l M). apply (H_le_multiplied r s t); [exact Hst| |exact Hu].
  intros j. unfold omega_power. rewrite Rabs_pos_eq by apply Rlt_le, Rpower_pos. lra.
Qed.

(** * One entry *)

Lemma omega_difference j k : omega j - omega k <= omega (j - k).
Proof.
  pose proof (omega_pos k). pose proof (omega_pos (j - k)).
  enough (omega j <= omega k + omega (j - k)) by lra. apply sqrt_le_iff. split; [lra|].
  pose proof (abs_mul_le _ _ _ _ (omega_ge_abs k) (omega_ge_abs (j - k))) as Hcross.
  apply Rabs_le_between in Hcross. pose proof (omega_sqr k). pose proof (omega_sqr (j - k)).
  rewrite minus_IZR in *. lra.
Qed.

Lemma power_increment r x y :
  1 <= r -> 0 < y <= x -> x * (Rpower x r - Rpower y r) <= r * (x - y) * Rpower x r.
Proof.
  intros Hr Hxy.
  destruct (mean_value (fun z => Rpower z r) (fun z => r * Rpower z (r - 1)) y x) as (z & Hz & ->).
  - lra.
  - intros z Hz. apply is_derive_Reals, derivable_pt_lim_power. lra.
  - replace (Rpower x r) with (x * Rpower x (r - 1))
      by (rewrite <- (Rpower_1 x) at 1 by lra; rewrite <- Rpower_plus; f_equal; ring).
    assert (Rpower z (r - 1) <= Rpower x (r - 1)) by (apply Rle_Rpower_l; lra).
    assert (0 <= r * (x - y) * x) by (repeat apply Rmult_le_pos; lra). nra.
Qed.

Lemma power_commutator_entry r j k :
  1 <= r ->
  omega j * Rabs (omega_power r j - omega_power r k)
  <= r * omega (j - k) * (omega_power r j + omega_power r k).
Proof.
  intros Hr.
  assert (Hordered : forall j k, omega k <= omega j ->
    omega j * Rabs (omega_power r j - omega_power r k)
    <= r * omega (j - k) * (omega_power r j + omega_power r k)).
  { clear j k. intros j k Hle. unfold omega_power. pose proof (omega_pos k).
    pose proof (Rle_Rpower_l (omega k) (omega j) r). pose proof (Rpower_pos (omega k) r).
    rewrite Rabs_pos_eq by lra. eapply Rle_trans; [apply power_increment; lra|].
    pose proof (omega_difference j k). apply Rmult_le_compat; nra. }
  destruct (Rle_dec (omega k) (omega j)); [auto|].
  rewrite Rabs_minus_sym, Rplus_comm, <- (omega_opp (j - k)).
  replace (- (j - k))%Z with (k - j)%Z by lia.
  eapply Rle_trans, Hordered; [apply Rmult_le_compat_r; [apply Rabs_pos|]|]; lra.
Qed.

(** * The operator *)

Section Commutator.

Variable r : R.
Hypothesis Hr : 1 <= r.
Let m := omega_power r.
Let commutator a w := m @ convolution a w -' convolution a (m @ w).

Let in_L2 s u M : H_le s u M -> 0 <= s -> in_H 0 u.
Proof. intros Hu Hs. exists M. now apply (H_le_lower 0 s). Qed.

Let lowered w W : H_le r w W -> H_le 0 (m @ w) W.
Proof. apply H_le_omega_power. lra. Qed.

Lemma convolution_commutator_bound a w A W :
  H_le (r + 1) a A -> H_le r w W ->
  H_le 1 (commutator a w) (r * (convolution_constant r r + convolution_constant 0 r) * A * W).
Proof.
  intros Ha Hw. set (b := omega_power 1 @ fun k => Rabs (a k)). set (v k := Rabs (w k)).
  assert (Hb : H_le r b A) by (apply (H_le_omega_power 1 r (r + 1)), H_le_abs, Ha; lra).
  assert (Hv : H_le r v W) by now apply H_le_abs.
  set (majorant := m @ convolution b v +' convolution b (m @ v)).
  assert (Hmode : forall j, Rabs (omega j * commutator a w j) <= r * majorant j).
  { intros j.
    assert (Hentry : forall k,
      Rabs (omega j * (m j * (a k * w (j - k)%Z) - a k * (m @ w) (j - k)%Z))
      <= r * (m j * (b k * v (j - k)%Z) + b k * (m @ v) (j - k)%Z)).
    { intros k. pose proof (power_commutator_entry r j (j - k) Hr) as Hentry. fold m in Hentry.
      replace (j - (j - k))%Z with k in Hentry by lia. unfold b, v. in_mode.
      unfold omega_power. rewrite Rpower_1 by apply omega_pos.
      replace (omega j * _) with (omega j * (m j - m (j - k)%Z) * (a k * w (j - k)%Z)) by ring.
      rewrite !Rabs_mult, (Rabs_pos_eq (omega j)) by apply Rlt_le, omega_pos.
      eapply Rle_trans; [apply Rmult_le_compat_r, Hentry; apply Rmult_le_pos; apply Rabs_pos|lra]. }
    eapply is_total_abs_le.
    - apply is_total_scal, is_total_minus; [apply is_total_scal|]; apply is_total_convolution;
        (eapply in_L2; [eauto|lra]).
    - intros K. eapply Rle_trans; [apply sum_modes_abs|].
      eapply Rle_trans; [apply sum_modes_le, Hentry|]. apply sum_modes_le_total.
      + intros k. eapply Rle_trans, Hentry. apply Rabs_pos.
      + apply is_total_scal, is_total_plus; [apply is_total_scal|]; apply is_total_convolution;
          (eapply in_L2; [eauto|lra]). }
  eapply H_le_weaken; [apply (H_le_dominated 1 0 majorant _ r); [lra| |]|].
  - intros j. rewrite weight_0, weight_1. pose proof (pow_maj_Rabs _ _ 2 (Hmode j)). lra.
  - apply H_le_add; [apply lowered, (convolution_bound r r)|apply (convolution_bound 0 r)];
      (lra || eauto).
  - lra.
Qed.

Theorem power_commutator_bound :
  exists C, 0 <= C /\ forall a w A W, H_le (r + 1) a A -> H_le r w W ->
    H_le 1 (omega_power r @ times a w -' times a (omega_power r @ w)) (C * A * W).
Proof.
  exists (2 * (r * (convolution_constant r r + convolution_constant 0 r))). split.
  { repeat apply Rmult_le_pos; try lra. apply Rplus_le_le_0_compat; apply sqrt_pos. }
  intros a w A W Ha Hw. fold m.
  assert (Heven : forall j, m (- j)%Z = m j)
    by (intros; unfold m, omega_power; now rewrite omega_opp).
  pose proof (convolution_commutator_bound a w A W Ha Hw) as Hdirect.
  pose proof (convolution_commutator_bound a (reflected w) A W Ha (H_le_reflect _ _ _ Hw))
    as Hmirror.
  rewrite !times_convolutions by (eapply in_L2; [eauto|lra]).
  apply (H_le_ext _ (/ 2 *' (commutator a w +' commutator a (reflected w)
    +' reflected (commutator a (reflected w)) -' reflected (commutator a w)))).
  - intros j. unfold four_convolutions, commutator.
    replace (reflected (m @ w)) with (m @ reflected w)
      by (extensionality k; unfold reflected; in_mode; now rewrite Heven).
    set (mirror := reflected w). unfold reflected. in_mode. rewrite Heven. ring.
  - eapply H_le_weaken.
    + apply H_le_scale_pos, H_le_sub; [lra| |apply H_le_reflect, Hdirect].
      apply H_le_add; [apply H_le_add; eassumption|apply H_le_reflect, Hmirror].
    + lra.
Qed.

End Commutator.
