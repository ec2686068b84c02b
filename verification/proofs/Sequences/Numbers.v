(** Facts about real numbers that Coq's library lacks.

    Main results: bounds on moduli, such as [abs_mul_le]; [sqrt_le_iff]; [small_enough], which
    chooses every τ₀. *)

From Coq Require Export Lra Lia FunctionalExtensionality.
From Qlw Require Export Definitions.Spaces.

(** * Moduli *)

Lemma abs_add_le a b x y : Rabs a <= x -> Rabs b <= y -> Rabs (a + b) <= x + y.
Proof. pose proof (Rabs_triang a b). lra. Qed.

Lemma abs_sub_le a b x y : Rabs a <= x -> Rabs b <= y -> Rabs (a - b) <= x + y.
Proof. intros Ha Hb. apply abs_add_le; [|rewrite Rabs_Ropp]; assumption. Qed.

Lemma abs_mul_le a b x y : Rabs a <= x -> Rabs b <= y -> Rabs (a * b) <= x * y.
Proof. rewrite Rabs_mult. auto using Rmult_le_compat, Rabs_pos. Qed.

Lemma abs_div_le a x r : 0 < r -> Rabs a <= x -> Rabs (a / r) <= x / r.
Proof.
  intros Hr Ha. apply abs_mul_le; [exact Ha|].
  now apply Req_le, Rabs_pos_eq, Rlt_le, Rinv_0_lt_compat.
Qed.

(** * Squares *)

Lemma abs_le_of_square x M : 0 <= M -> x ^ 2 <= M ^ 2 -> Rabs x <= M.
Proof. intros HM Hx. apply Rabs_le. split; nra. Qed.

Lemma square_le_one x : Rabs x <= 1 -> 0 <= x ^ 2 <= 1.
Proof. intros Hx. apply Rabs_le_between in Hx. nra. Qed.

Lemma sin_square_le_one x : 0 <= sin x ^ 2 <= 1.
Proof. apply square_le_one, Rabs_le, SIN_bound. Qed.

Lemma sqrt_le_iff x M : sqrt x <= M <-> 0 <= M /\ x <= M ^ 2.
Proof.
  pose proof (sqrt_pos x) as Hroot. split.
  - intros Hle. split; [lra|]. destruct (Rle_dec 0 x) as [Hx|Hx]; [|nra].
    rewrite <- (pow2_sqrt x Hx). nra.
  - intros [HM Hle]. rewrite <- (sqrt_pow2 M HM). now apply sqrt_le_1_alt.
Qed.

Lemma discriminant_nonpos a b c :
  0 <= a -> (forall t, 0 <= a * t ^ 2 + 2 * b * t + c) -> b ^ 2 <= a * c.
Proof.
  intros [Ha| <-] Hq.
  - specialize (Hq (- b / a)).
    replace (a * (- b / a) ^ 2 + 2 * b * (- b / a) + c) with ((a * c - b ^ 2) / a) in Hq
      by (field; lra).
    apply Rle_div_r in Hq; lra.
  - destruct (Req_dec b 0) as [->|Hb]; [lra|]. specialize (Hq (- (c + 1) / (2 * b))).
    replace (2 * b * (- (c + 1) / (2 * b))) with (- (c + 1)) in Hq by (field; lra). lra.
Qed.

(** * Powers *)

Lemma exp_monotone x y : x <= y -> exp x <= exp y.
Proof. intros [Hlt| ->]; [now apply Rlt_le, exp_increasing|apply Rle_refl]. Qed.

Lemma exp_ge_1 x : 0 <= x -> 1 <= exp x.
Proof. rewrite <- exp_0. apply exp_monotone. Qed.

Lemma Rpower_pos x y : 0 < Rpower x y.
Proof. apply exp_pos. Qed.

Lemma Rpower_base_1 y : Rpower 1 y = 1.
Proof. unfold Rpower. now rewrite ln_1, Rmult_0_r, exp_0. Qed.

Lemma power_of_two_above x : exists k, x <= 2 ^ k.
Proof.
  destruct (Pow_x_infinity 2) with (b := x) as [k Hk]; [rewrite Rabs_pos_eq; lra|].
  exists k. specialize (Hk k (le_n k)). rewrite Rabs_pos_eq in Hk by (apply pow_le; lra). lra.
Qed.

(** * Choosing constants *)

Lemma Rmax_le_both x y z : Rmax x y <= z -> x <= z /\ y <= z.
Proof. pose proof (Rmax_l x y). pose proof (Rmax_r x y). lra. Qed.

Lemma small_enough C bound : 0 < bound -> exists eps, 0 < eps <= 1 /\ C * eps <= bound.
Proof.
  intros Hbound. pose proof (Rabs_pos C). pose proof (Rle_abs C).
  exists (bound / (Rabs C + bound)).
  split; [split; [apply Rdiv_lt_0_compat|apply Rle_div_l]; lra|].
  unfold Rdiv. rewrite <- Rmult_assoc. apply Rle_div_l; nra.
Qed.
