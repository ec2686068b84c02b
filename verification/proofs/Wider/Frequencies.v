(** The linear flow for any mass m ≥ 0. Nothing divides by a frequency, so m = 0 is no special case.

    Main results: [swing_near_sin] and the other bounds on its multipliers; [O_filtered]. *)

From Qlw Require Export Sobolev.Orders Positivity.Sinc Positivity.Multipliers.
Local Open Scope coefs_scope.

Definition frequency (m : R) (j : Z) : R := sqrt (m + IZR j ^ 2).

(** The multiplier h(τw), where w is the frequency. *)
Definition at_angles (h : R -> R) (m tau : R) (j : Z) : R := h (tau * frequency m j).

(** sin(τw)/w. *)
Definition swing (m tau : R) (j : Z) : R := tau * sinc (tau * frequency m j).

Definition drifted_position m tau (u v : Coefs) : Coefs :=
  at_angles cos m tau @ u +' swing m tau @ v.
Definition drifted_velocity m tau (u v : Coefs) : Coefs :=
  at_angles cos m tau @ v -' (fun j => frequency m j * at_angles sin m tau j) @ u.

Lemma cos_at_angles m tau j : Rabs (at_angles cos m tau j) <= 1.
Proof. apply Rabs_le, COS_bound. Qed.

Lemma sin_at_angles m tau j : Rabs (at_angles sin m tau j) <= 1.
Proof. apply Rabs_le, SIN_bound. Qed.

Lemma sinc_at_angles m tau j : Rabs (at_angles sinc m tau j) <= 1.
Proof. apply sinc_bounded. Qed.

Global Hint Resolve cos_at_angles sin_at_angles sinc_at_angles : damping.

Lemma angle_nonneg m tau j : 0 <= tau -> 0 <= tau * frequency m j.
Proof. intros Htau. apply Rmult_le_pos, sqrt_pos. exact Htau. Qed.

Lemma abs_omega j : Rabs (omega j) = omega j.
Proof. apply Rabs_pos_eq, Rlt_le, omega_pos. Qed.

Lemma frequency_swing m tau j : frequency m j * swing m tau j = at_angles sin m tau j.
Proof. unfold swing, at_angles. rewrite <- times_sinc. ring. Qed.

Lemma swing_le m tau j : 0 <= tau -> Rabs (swing m tau j) <= tau.
Proof.
  intros Htau. rewrite <- (Rmult_1_r tau) at 2. apply abs_mul_le, sinc_bounded. apply Rabs_le. lra.
Qed.

Lemma is_derive_swing m t j : is_derive (fun r => swing m r j) t (at_angles cos m t j).
Proof.
  unfold at_angles. destruct (Req_dec (frequency m j) 0) as [Hzero|Hw].
  - apply (is_derive_ext (fun r => r)).
    + intros r. unfold swing. now rewrite Hzero, Rmult_0_r, sinc_0, Rmult_1_r.
    + rewrite Hzero, Rmult_0_r, cos_0. now auto_derive.
  - apply (is_derive_ext (fun r => sin (r * frequency m j) / frequency m j)).
    + intros r. unfold swing. rewrite <- times_sinc. change (@eq _) with (@eq R). now field.
    + auto_derive; [easy|now field].
Qed.

Section Mass.
Context {m : R} (Hm : 0 <= m).

Lemma frequency_sqr j : frequency m j ^ 2 = m + IZR j ^ 2.
Proof. apply pow2_sqrt. nra. Qed.

Lemma frequency_near j : 0 <= frequency m j <= omega j + m /\ omega j <= frequency m j + 1.
Proof.
  pose proof (frequency_sqr j). pose proof (omega_sqr j). pose proof (omega_ge_1 j).
  assert (0 <= frequency m j) by apply sqrt_pos. repeat split; nra.
Qed.

Lemma frequency_le j : Rabs (frequency m j) <= (1 + m) * omega j.
Proof. pose proof (frequency_near j). pose proof (omega_ge_1 j). apply Rabs_le. nra. Qed.

Lemma frequency_gap j : Rabs (omega j - frequency m j) <= 1 + m.
Proof. pose proof (frequency_near j). apply Rabs_le. lra. Qed.

Lemma swing_near_sin tau j :
  0 <= tau -> Rabs (omega j * swing m tau j - at_angles sin m tau j) <= (1 + m) * tau.
Proof.
  intros Htau. rewrite <- frequency_swing, <- Rmult_minus_distr_r.
  auto using abs_mul_le, frequency_gap, swing_le.
Qed.

Lemma swing_smooths tau j : 0 <= tau <= 1 -> Rabs (swing m tau j) * omega j <= 2.
Proof.
  intros Htau. pose proof (sin_at_angles m tau j) as Hsin. pose proof (frequency_near j).
  rewrite <- frequency_swing, Rabs_mult, Rabs_pos_eq in Hsin by lra.
  pose proof (swing_le m tau j (proj1 Htau)). pose proof (Rabs_pos (swing m tau j)). nra.
Qed.

Lemma sin_small tau j : 0 <= tau -> Rabs (at_angles sin m tau j) <= (1 + m) * omega j * tau.
Proof. intros Htau. rewrite <- frequency_swing. auto using abs_mul_le, frequency_le, swing_le. Qed.

Lemma cos_near_one tau j : 0 <= tau -> Rabs (at_angles cos m tau j - 1) <= (1 + m) * tau * omega j.
Proof.
  intros Htau. unfold at_angles.
  replace (tau * frequency m j) with (2 * (tau / 2 * frequency m j)) by lra.
  rewrite cos_2a_sin. pose proof (sin_small (tau / 2) j ltac:(lra)) as Hsmall.
  pose proof (abs_mul_le _ _ _ _ (sin_at_angles m (tau / 2) j) Hsmall) as Hsquare.
  unfold at_angles in Hsquare. rewrite Rabs_le_between in *. lra.
Qed.

Lemma O_filtered {I} c0 (h : I -> R -> R) (tau : I -> R) s (u : I -> Coefs) :
  (forall i, filter_bounds c0 (h i)) -> (forall i, 0 <= tau i) -> (each i, ‖u i‖_(s + 2) ≲ 1) ->
  each i, ‖at_angles (h i) m (tau i) @ u i -' u i‖_s ≲ tau i ^ 2.
Proof.
  intros Hh Htau Hu. regroup (fun i => (fun j => at_angles (h i) m (tau i) j - 1) @ u i).
  apply (O_map (c0 * (1 + m) ^ 2) (fun i => tau i ^ 2) (s + 2) u (fun _ => 1)); [|exact Hu|rates].
  intros i M. apply H_le_order_2; [lra|]. intros j. rewrite Rabs_minus_sym.
  eapply Rle_trans; [apply Hh, angle_nonneg, Htau|].
  pose proof (pow_maj_Rabs _ _ 2 (frequency_le j)) as Hsquare.
  apply (Rmult_le_compat_l (c0 * tau i ^ 2)) in Hsquare; [lra|].
  apply Rmult_le_pos; [exact (filter_constant_nonneg _ _ (Hh i))|apply pow2_ge_0].
Qed.

End Mass.

(** * Powers of Ω *)

Definition omega2 (j : Z) : R := omega j ^ 2.

Section Powers.
Context {I : Type}.
Implicit Types (u : I -> Coefs) (r : I -> R).

Lemma O_omega s u r : (each i, ‖u i‖_(s + 1) ≲ r i) -> each i, ‖omega @ u i‖_s ≲ r i.
Proof.
  apply (O_bounded_map 1). intros i M. apply H_le_order_1; [lra|]. intros j. rewrite abs_omega. lra.
Qed.

Lemma O_omega2 s u r : (each i, ‖u i‖_(s + 2) ≲ r i) -> each i, ‖omega2 @ u i‖_s ≲ r i.
Proof.
  intros Hu. unfold omega2. regroup (fun i => omega @ omega @ u i). apply O_omega, O_omega. order.
Qed.

Lemma O_of_omega s u r : (each i, ‖omega @ u i‖_(s - 1) ≲ r i) -> each i, ‖u i‖_s ≲ r i.
Proof.
  apply (O_bounded_map 1). intros i M. apply H_le_dominated; [lra|]. intros j.
  replace s with (s - 1 + 1) at 1 by ring. rewrite weight_succ. in_mode. lra.
Qed.

Lemma O_of_omega2 s u r : (each i, ‖omega2 @ u i‖_(s - 2) ≲ r i) -> each i, ‖u i‖_s ≲ r i.
Proof.
  intros Hu. apply O_of_omega, O_of_omega.
  regroup (fun i => omega2 @ u i); [unfold omega2; ring|order].
Qed.

End Powers.
