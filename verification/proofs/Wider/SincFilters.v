(** A growing c changes the filter sinc(cξ) by a bounded amount: [sinc_changes]. *)

From Qlw Require Export Sequences.Calculus Positivity.Sinc.

Lemma sinc_increment c c' xi :
  0 <= c <= c' -> 0 <= xi -> c' * Rabs (sinc (c' * xi) - sinc (c * xi)) <= 2 * (c' - c).
Proof.
  intros Hc [Hxi| <-]; [|rewrite !Rmult_0_r, Rminus_eq_0, Rabs_R0; lra].
  assert (Hsin : Rabs (sin (c' * xi) - sin (c * xi)) <= 1 * (c' * xi - c * xi)).
  { destruct (mean_value sin cos (c * xi) (c' * xi)) as (r & _ & ->);
      [nra|intros; now auto_derive; [|ring]|].
    apply abs_mul_le; apply Rabs_le; [apply COS_bound|nra]. }
  rewrite <- !times_sinc in Hsin. pose proof (sinc_bounded (c * xi)) as Hsinc.
  rewrite <- (Rabs_pos_eq c') at 1 by lra. rewrite <- Rabs_mult. rewrite Rabs_le_between in *.
  assert (- (c' - c) <= c' * sinc (c' * xi) - c * sinc (c * xi) <= c' - c)
    by (split; apply (Rmult_le_reg_r xi _ _ Hxi); lra).
  nra.
Qed.

Theorem sinc_changes (c : nat -> R) c1 n :
  0 < c1 -> (forall k, c k <= c (S k) /\ (c k = 0 \/ c1 <= c k)) ->
  exists change : nat -> R,
    (forall k xi, 0 <= xi -> Rabs (sinc (c (S k) * xi) - sinc (c k * xi)) <= change k) /\
    sum_f_R0 change n <= 2 * c (S n) / c1.
Proof.
  intros Hc1 Hc. assert (Hpos : forall k, 0 <= c k) by (intros k; destruct (Hc k); lra).
  exists (fun k => 2 * (c (S k) - c k) / c1). split.
  - intros k xi Hxi.
    destruct (Hc k) as [Hrises _], (Hc (S k)) as [_ [Hzero|Hlarge]]; specialize (Hpos k).
    + replace (c k) with (c (S k)) by lra. rewrite !Rminus_eq_0, Rabs_R0. lra.
    + apply Rle_div_r; [exact Hc1|]. pose proof (sinc_increment _ _ xi (conj Hpos Hrises) Hxi).
      pose proof (Rabs_pos (sinc (c (S k) * xi) - sinc (c k * xi))). nra.
  - induction n as [|n IH]; cbn [sum_f_R0]; [|lra].
    pose proof (Rdiv_le_0_compat _ _ (Hpos O) Hc1). lra.
Qed.

Lemma sinc_bounds_below c largest :
  0 <= c <= largest -> filter_bounds (largest ^ 2 / 6) (fun xi => sinc (c * xi)).
Proof. intros Hc. eapply filter_bounds_weaken, sinc_filter_bounds. nra. Qed.
