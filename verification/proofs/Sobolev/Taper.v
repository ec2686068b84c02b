(** The taper χ, a projection with a soft edge: 1 up to K/2, then linear, and 0 from K on.

    Main results: [taper_error], which is that of P^K up to a constant; [taper_commutator], by which
    χ commutes with a product up to a term that is one order smaller than it is for P^K. *)

From Qlw Require Export Sobolev.Products.
Local Open Scope coefs_scope.

Definition taper (K : nat) (j : Z) : R := Rmin 1 (Rmax 0 (2 - 2 / INR K * Rabs (IZR j))).

(** [m, a] w = m (a w) − a (m w), for a multiplier m and a function a. *)
Definition commutator (m : Z -> R) (a w : Coefs) : Coefs := m @ times a w -' times a (m @ w).

(** * The multiplier *)

Local Ltac by_cases := unfold Rmin, Rmax; repeat destruct Rle_dec; lra.

Lemma taper_range K j : 0 <= taper K j <= 1.
Proof. unfold taper. by_cases. Qed.

Lemma taper_le_1 K j : Rabs (taper K j) <= 1.
Proof. pose proof (taper_range K j). apply Rabs_le. lra. Qed.

Lemma taper_even K j : taper K (- j) = taper K j.
Proof. unfold taper. now rewrite opp_IZR, Rabs_Ropp. Qed.

Section Taper.
Variable K : nat.
Hypothesis HK : (1 <= K)%nat.

Let K_ge_1 : 1 <= INR K.
Proof. exact (le_INR 1 K HK). Qed.

Let slope : 0 < 2 / INR K /\ 2 / INR K * INR K = 2.
Proof. split; [apply Rdiv_lt_0_compat|field]; lra. Qed.

Lemma taper_low j : Rabs (IZR j) <= INR K / 2 -> taper K j = 1.
Proof.
  intros Hj. assert (2 / INR K * Rabs (IZR j) <= 1) by nra. unfold taper. by_cases.
Qed.

Lemma taper_high j : (Z.of_nat K < Z.abs j)%Z -> taper K j = 0.
Proof.
  intros Hj%IZR_lt. rewrite abs_IZR, <- INR_IZR_INZ in Hj.
  assert (2 <= 2 / INR K * Rabs (IZR j)) by nra. unfold taper. by_cases.
Qed.

Lemma taper_lipschitz j k : Rabs (taper K j - taper K k) <= 2 / INR K * Rabs (IZR (j - k)).
Proof.
  pose proof (Rabs_triang_inv2 (IZR j) (IZR k)) as Hnear. rewrite <- minus_IZR in Hnear.
  apply Rabs_le_between in Hnear. destruct Hnear as [Hlow Hhigh].
  apply (Rmult_le_compat_l (2 / INR K)) in Hlow, Hhigh; try lra.
  apply Rabs_le. unfold taper. by_cases.
Qed.

(** Beyond K/c, a power of the frequency pays for the same power of K. *)
Lemma high_mode c q j :
  0 < c -> 0 <= q -> INR K / c <= Rabs (IZR j) ->
  1 <= Rpower c q * Rpower (INR K) (- q) * Rpower (omega j) q.
Proof.
  intros Hc Hq Hj. pose proof (omega_ge_abs j). apply Rle_div_l in Hj; [|exact Hc].
  assert (Hpowers : Rpower (INR K) q <= Rpower (c * omega j) q) by (apply Rle_Rpower_l; nra).
  rewrite <- Rpower_mult_distr in Hpowers by (apply omega_pos || lra).
  apply (Rmult_le_reg_l _ _ _ (Rpower_pos (INR K) q)). rewrite Rpower_Ropp.
  field_simplify; [lra|apply Rgt_not_eq, Rpower_pos].
Qed.

Theorem taper_error s q u M :
  0 <= q -> H_le (s + q) u M ->
  H_le s (taper K @ u -' u) (Rpower 2 q * Rpower (INR K) (- q) * M).
Proof.
  intros Hq Hu. replace (taper K @ u -' u) with ((fun j => taper K j - 1) @ u) by by_modes.
  apply (H_le_multiplied q s (s + q)); [lra| |exact Hu]. intros j.
  destruct (Rle_dec (Rabs (IZR j)) (INR K / 2)) as [Hlow|Hhigh].
  - rewrite taper_low, Rabs_pos_eq by lra. replace (1 - 1) with 0 by ring.
    apply Rlt_le. auto using Rmult_lt_0_compat, Rpower_pos.
  - pose proof (taper_range K j). pose proof (high_mode 2 q j). apply Rabs_le. lra.
Qed.

(** The slope of χ moves the derivative of H¹ from j to j − k. *)
Lemma taper_slope j k : omega j * Rabs (taper K j - taper K k) <= 5 * omega (j - k).
Proof.
  pose proof (omega_ge_abs (j - k)) as Hgap. pose proof (Rabs_pos (IZR (j - k))) as Hpos.
  assert (Hcases : omega j <= 2 * INR K + Rabs (IZR (j - k)) \/ taper K j = taper K k).
  { assert (Hmodes : (Z.abs j <= Z.of_nat K + Z.abs (j - k)
                      \/ Z.of_nat K < Z.abs j /\ Z.of_nat K < Z.abs k)%Z) by lia.
    destruct Hmodes as [Hnear%IZR_le|[Hj Hk]]; [left|right; now rewrite !taper_high].
    rewrite plus_IZR, <- INR_IZR_INZ, (abs_IZR (j - k)) in Hnear.
    pose proof (omega_le_succ j). lra. }
  destruct Hcases as [Hnear| ->]; [|rewrite Rminus_eq_0, Rabs_R0; lra].
  assert (Hone : Rabs (taper K j - taper K k) <= 1)
    by (pose proof (taper_range K j); pose proof (taper_range K k); apply Rabs_le; lra).
  assert (Hslope : INR K * Rabs (taper K j - taper K k) <= 2 * Rabs (IZR (j - k))).
  { eapply Rle_trans; [apply Rmult_le_compat_l, taper_lipschitz; lra|]. apply Req_le. field. lra. }
  apply (Rmult_le_compat_r _ _ _ (Rabs_pos (taper K j - taper K k))) in Hnear.
  apply (Rmult_le_compat_l _ _ _ Hpos) in Hone. lra.
Qed.

(** The entry (j, k) of the commutator vanishes unless k or j − k is a high mode. *)
Lemma commutator_entry q j k :
  0 <= q ->
  omega j * Rabs (taper K j - taper K k)
  <= 5 * omega (j - k)
     * (Rpower 4 q * Rpower (INR K) (- q) * (Rpower (omega k) q + Rpower (omega (j - k)) q)).
Proof.
  intros Hq. pose proof (omega_pos (j - k)) as Homega. pose proof (taper_slope j k) as Hslope.
  assert (Hterm : forall l, 0 < Rpower 4 q * Rpower (INR K) (- q) * Rpower (omega l) q)
    by auto using Rmult_lt_0_compat, Rpower_pos.
  pose proof (Hterm k) as Hk. pose proof (Hterm (j - k)%Z) as Hjk.
  set (size := Rpower 4 q * _ * (_ + _)).
  assert (Hcases : 1 <= size \/ taper K j = taper K k).
  { pose proof (high_mode 4 q k). pose proof (high_mode 4 q (j - k)).
    destruct (Rle_dec (INR K / 4) (Rabs (IZR k))); [left; unfold size; lra|].
    destruct (Rle_dec (INR K / 4) (Rabs (IZR (j - k)))); [left; unfold size; lra|right].
    pose proof (Rabs_triang_inv (IZR j) (IZR k)) as Hnear. rewrite <- minus_IZR in Hnear.
    rewrite !taper_low; lra. }
  destruct Hcases as [Hhigh| ->]; [nra|]. replace (taper K k - taper K k) with 0 by ring.
  rewrite Rabs_R0, Rmult_0_r. apply Rmult_le_pos; unfold size; lra.
Qed.

End Taper.

(** * The commutator *)

(** The moduli of the coefficients of Ω^q u. *)
Definition moduli (q : R) (u : Coefs) : Coefs :=
  (fun j => Rpower (omega j) q) @ fun j => Rabs (u j).

Lemma H_le_moduli q s t u M : s + q <= t -> H_le t u M -> H_le s (moduli q u) M.
Proof.
  intros Hst Hu. rewrite <- (Rmult_1_l M). apply (H_le_multiplied q s t), H_le_abs, Hu; [lra|].
  intros j. rewrite Rabs_pos_eq by apply Rlt_le, Rpower_pos. lra.
Qed.

Lemma H_le_1_by_modes u v M :
  (forall j, omega j * Rabs (u j) <= Rabs (v j)) -> H_le 0 v M -> H_le 1 u M.
Proof.
  intros Hle Hv. rewrite <- (Rmult_1_l M). apply (H_le_dominated 1 0 v); [lra| |exact Hv].
  intros j. rewrite weight_1, weight_0, <- (pow2_abs (u j)), <- (pow2_abs (v j)).
  rewrite <- Rpow_mult_distr, pow1, !Rmult_1_l. apply pow_incr. split; [|apply Hle].
  apply Rmult_le_pos; [apply Rlt_le, omega_pos|apply Rabs_pos].
Qed.

Lemma is_total_abs_le_total f g l m :
  is_total f l -> is_total g m -> (forall j, Rabs (f j) <= g j) -> Rabs l <= m.
Proof.
  intros Hf Hg Hle. apply Rabs_le.
  split; [apply (is_total_le _ _ _ _ (is_total_opp _ _ Hg) Hf)|apply (is_total_le _ _ _ _ Hf Hg)];
    intros j; specialize (Hle j); apply Rabs_le_between in Hle; lra.
Qed.

(** Young's inequality, for the two halves of [commutator_entry]. *)
Lemma taper_convolution q K a w A W :
  1 <= q -> (1 <= K)%nat -> H_le (q + 1) a A -> H_le q w W ->
  H_le 1 (taper K @ convolution w a -' convolution (taper K @ w) a)
    (10 * Rpower 4 q * convolution_constant 0 1 * Rpower (INR K) (- q) * A * W).
Proof.
  intros Hq HK Ha Hw. set (c := 5 * (Rpower 4 q * Rpower (INR K) (- q))).
  assert (Hc : 0 < c) by (unfold c; auto using Rmult_lt_0_compat, Rpower_pos with real).
  assert (HL2 : forall s u M, 0 <= s -> H_le s u M -> in_H 0 u)
    by (intros s u M Hs Hu; exists M; now apply (H_le_lower 0 s)).
  assert (Ha1 := H_le_moduli 1 1 (q + 1) a A ltac:(lra) Ha).
  assert (Ha0 := H_le_moduli (q + 1) 0 (q + 1) a A ltac:(lra) Ha).
  assert (Hw1 := H_le_moduli 0 1 q w W ltac:(lra) Hw).
  assert (Hw0 := H_le_moduli q 0 q w W ltac:(lra) Hw).
  apply (H_le_1_by_modes _ (c *' (convolution (moduli 1 a) (moduli q w)
                                  +' convolution (moduli 0 w) (moduli (q + 1) a)))).
  - intros j. apply HL2 in Ha, Hw, Ha1, Ha0, Hw1, Hw0; try lra.
    eapply Rle_trans; [|apply Rle_abs].
    rewrite <- (Rabs_pos_eq (omega j)), <- Rabs_mult by apply Rlt_le, omega_pos.
    in_mode. rewrite (convolution_comm (moduli 1 a)) by assumption.
    eapply is_total_abs_le_total.
    + apply is_total_scal, is_total_minus; [apply is_total_scal|]; apply is_total_convolution;
        try assumption. apply (in_H_contraction 0 (taper K)); [apply taper_le_1|exact Hw].
    + apply is_total_scal, is_total_plus; now apply is_total_convolution.
    + intros k. cbv beta. unfold moduli. in_mode.
      rewrite Rpower_plus, Rpower_1, Rpower_O by apply omega_pos.
      replace (omega j * _) with (omega j * (taper K j - taper K k) * (w k * a (j - k)%Z)) by ring.
      rewrite Rabs_mult, (Rabs_mult (omega j)), (Rabs_pos_eq (omega j)) by apply Rlt_le, omega_pos.
      eapply Rle_trans;
        [apply Rmult_le_compat_r, (commutator_entry K HK q); auto using Rabs_pos; lra|].
      rewrite Rabs_mult. apply Req_le. unfold c. ring.
  - eapply H_le_weaken.
    + apply H_le_scale_pos; [lra|].
      apply H_le_add; apply (convolution_bound 0 1); try eassumption; lra.
    + apply Req_le. unfold c. ring.
Qed.

Theorem taper_commutator q :
  1 <= q -> exists C, 0 <= C /\ forall K a w A W,
    (1 <= K)%nat -> H_le (q + 1) a A -> H_le q w W ->
    H_le 1 (commutator (taper K) a w) (C * Rpower (INR K) (- q) * A * W).
Proof.
  intros Hq. exists (20 * Rpower 4 q * convolution_constant 0 1). split.
  { pose proof (Rpower_pos 4 q). apply Rmult_le_pos; [lra|apply sqrt_pos]. }
  intros K a w A W HK Ha Hw.
  (* In Hartley's basis a product is four convolutions, and χ is even. *)
  set (part b := taper K @ convolution w b -' convolution (taper K @ w) b).
  assert (Hplain := taper_convolution q K a w A W Hq HK Ha Hw).
  assert (Hreflected := taper_convolution q K _ w A W Hq HK (H_le_reflect _ _ _ Ha) Hw).
  apply (H_le_ext _ (/ 2 *' (part a +' part (reflected a)
                             +' reflected (part (reflected a)) -' reflected (part a)))).
  - assert (Ha0 : in_H 0 a) by (exists A; apply (H_le_lower 0 (q + 1)), Ha; lra).
    assert (Hw0 : in_H 0 w) by (exists W; apply (H_le_lower 0 q), Hw; lra).
    intros j. unfold commutator.
    rewrite !(times_comm a), !times_convolutions by auto using in_H_contraction, taper_le_1.
    unfold four_convolutions, part. generalize (reflected a) (taper K @ w). intros b v.
    unfold reflected. in_mode. rewrite taper_even. ring.
  - eapply H_le_weaken.
    + apply H_le_scale_pos; [lra|]. apply H_le_sub; [apply H_le_add; [apply H_le_add|]|].
      * exact Hplain.
      * exact Hreflected.
      * apply H_le_reflect, Hreflected.
      * apply H_le_reflect, Hplain.
    + lra.
Qed.
