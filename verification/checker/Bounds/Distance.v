(** The distance in H² × H¹ from the solution to a run, by way of v: [run_distance_sound]. *)

From QlwChecker Require Export Functions.Modes.

(** The norm of H² × H¹ is the weighted one with μ = 1, ν = √2 and c = 1. *)
Lemma norm_le_weighted e M : norm_le 1 e M <-> weighted_le 1 (sqrt 2) 1 e M.
Proof.
  unfold norm_le, weighted_le.
  replace (fun j => Rpower _ _ * _) with (mode_energy 1 (sqrt 2) 1 e); [reflexivity|].
  extensionality j. fold (weight 1 j). unfold mode_energy.
  rewrite weight_1, Rpow_mult_distr, omega_sqr, pow2_sqrt by lra. ring.
Qed.

(** The least ratio of a weight of N_c² to that of the square of this norm. *)
Definition least_ratio (mu nu c : R) : R := Rmin (Rmin ((mu ^ 2) ^ 2) 1) (Rmin (nu ^ 2 / 2) c).

Lemma weighted_le_converted mu nu c e B :
  0 < mu -> 0 < nu -> 0 < c ->
  weighted_le mu nu c e B -> weighted_le 1 (sqrt 2) 1 e (B / sqrt (least_ratio mu nu c)).
Proof.
  intros Hmu Hnu Hc He K. set (m := least_ratio mu nu c).
  assert (Hm : 0 < m) by (repeat apply Rmin_pos; repeat apply pow_lt; nra).
  assert (m <= (mu ^ 2) ^ 2 /\ m <= 1 /\ m <= nu ^ 2 / 2 /\ m <= c) as (H4 & H1 & H2 & H0).
  { unfold m, least_ratio. repeat split; eauto using Rle_trans, Rmin_l, Rmin_r. }
  assert (Hsquare : m <= mu ^ 2) by (assert (0 < mu ^ 2) by nra; revert H4; generalize dependent (mu ^ 2); intros; nra).
  apply Rle_div_r; [now apply sqrt_lt_R0|]. rewrite Rmult_comm, <- sqrt_mult_alt, <- sum_modes_scal by lra.
  eapply Rle_trans, (He K). apply sqrt_le_1_alt, sum_modes_le. intros j. rewrite pow2_sqrt by lra.
  assert (Hterm : forall p q x, p <= q -> p * x ^ 2 <= q * x ^ 2)
    by (intros; apply Rmult_le_compat_r; [apply pow2_ge_0|assumption]).
  pose proof (Hterm _ _ (fst e j) H4). pose proof (Hterm _ _ (IZR j * fst e j) H2).
  pose proof (Hterm _ _ (IZR j ^ 2 * fst e j) H0). pose proof (Hterm _ _ (snd e j) Hsquare).
  pose proof (Hterm _ _ (IZR j * snd e j) H1). lra.
Qed.

(** For a solution within η of v, in N_c. *)
Definition run_distance (mu nu c eta : Enclosure) (v run : StateModes) : Enclosure :=
  eta / i_sqrt (join (join (i_sqr (i_sqr mu)) i_1) (join (i_sqr nu / i_2) c))
  + distance i_1 (i_sqrt i_2) v run i_1.

Theorem run_distance_sound mu nu c eta i_mu i_nu i_c i_eta p q y v run :
  mu ∈ i_mu -> nu ∈ i_nu -> c ∈ i_c -> eta ∈ i_eta -> 0 < mu -> 0 < nu -> 0 < c ->
  in_HH 2 y -> in_state p v -> in_state q run -> weighted_le mu nu c (difference y v) eta ->
  exists E, E ∈ run_distance i_mu i_nu i_c i_eta p q /\ norm_le 1 (difference y run) E.
Proof.
  intros Hmu Hnu Hc Heta ? ? ? Hy Hv Hrun Hnear%weighted_le_converted; [|assumption..].
  destruct (distance_sound 1 (sqrt 2) 1 i_1 (i_sqrt i_2) i_1 p q v run) as (J & HJ & Hfar);
    [assumption || lra || enclose..|].
  exists (eta / sqrt (least_ratio mu nu c) + J). split; [unfold run_distance, least_ratio; enclose|].
  apply (state_in_HH 2) in Hv, Hrun. apply norm_le_weighted.
  rewrite weighted_le_iff in Hnear, Hfar |- * by (lra || now apply in_HH_difference).
  eapply Rle_trans; [apply (weighted_triangle _ _ _ (on_circle_const 1) (fun _ => Rle_0_1) y v run)|];
    (assumption || lra).
Qed.
