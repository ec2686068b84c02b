(** The method, in its three parts, and its multipliers.

    A [Setting] holds all that a constant may depend on; a [Method] holds the rest. Main results:
    [flow_in_parts], the bounds on the [impulse], and [rotate_bound]. *)

From Qlw Require Export Force.Estimates Positivity.Multipliers.
Local Open Scope coefs_scope.

Record Setting := {
  a_of : R -> R; g_of : R -> R -> R; kappa_bound : R; c0_of : R;
  smoothness : nonlinearities a_of g_of }.

Record Method (p : Setting) := {
  resolution : Resolution; kappa : R; phi : R -> R; tau : R;
  some_modes : resolution <> Modes 0;
  kappa_le_bound : Rabs kappa <= kappa_bound p;
  phi_bounds : filter_bounds (c0_of p) phi;
  tau_pos : 0 < tau }.
Arguments resolution {p}. Arguments kappa {p}. Arguments phi {p}. Arguments tau {p}.
Arguments some_modes {p}. Arguments kappa_le_bound {p}. Arguments phi_bounds {p}.
Arguments tau_pos {p}.

(** Not negative, whether or not a method exists. *)
Definition kappa_size (p : Setting) : R := Rabs (kappa_bound p).

Lemma kappa_size_nonneg p : 0 <= kappa_size p.
Proof. apply Rabs_pos. Qed.

Section Method.
Context {p : Setting} (m : Method p).

Definition Phi_of : Z -> R := Phi (phi m) (tau m).
Definition Psi_of : Z -> R := Psi (phi m) (tau m).
Definition force_of : Coefs -> Coefs := force (resolution m) (a_of p) (g_of p).
Definition flow : State -> State := step force_of (kappa m) (phi m) (tau m).
Definition energy_of : State -> Coefs -> R :=
  energy_at (resolution m) (a_of p) (kappa m) (phi m) (tau m).

Definition impulse (j : Z) : R := tau m / 2 * kappa m * Psi_of j.
Definition kick (y : State) : State := (fst y, snd y +' impulse @ force_of (Phi_of @ fst y)).
Definition rotate (y : State) : State :=
  (fun j => cos (tau m * omega j) * fst y j + sin (tau m * omega j) / omega j * snd y j,
   fun j => cos (tau m * omega j) * snd y j - omega j * sin (tau m * omega j) * fst y j).

Lemma flow_in_parts y : flow y = kick (rotate (kick y)).
Proof. reflexivity. Qed.

Lemma kappa_le : Rabs (kappa m) <= kappa_size p.
Proof. eapply Rle_trans; [apply kappa_le_bound|apply Rle_abs]. Qed.

Lemma Phi_le_1 j : Rabs (Phi_of j) <= 1.
Proof. apply (filter_at_mode _ _ _ (phi_bounds m)), Rlt_le, tau_pos. Qed.

Lemma Psi_le_1 j : Rabs (Psi_of j) <= 1.
Proof. apply (filter_bounds_times_sinc _ _ (phi_bounds m)), frequency_nonneg, Rlt_le, tau_pos. Qed.

Lemma Psi_as_sin j : Psi_of j = sin (tau m * omega j) / (tau m * omega j) * Phi_of j.
Proof.
  pose proof (tau_pos m). pose proof (omega_pos j).
  unfold Psi_of, Phi_of, Psi, Phi, of_Omega. rewrite <- times_sinc. field. lra.
Qed.

(** τΨ₁ gains a derivative. This is all that the estimates ask of Assumption 2. *)
Lemma Psi_smoothing j : Rabs (Psi_of j) * omega j <= / tau m.
Proof.
  pose proof (tau_pos m) as Htau. pose proof (omega_pos j) as Homega.
  replace (Rabs (Psi_of j) * omega j) with (Rabs (Psi_of j * omega j * tau m) * / tau m)
    by (rewrite !Rabs_mult, (Rabs_pos_eq (omega j)), (Rabs_pos_eq (tau m)) by lra; field; lra).
  replace (Psi_of j * omega j * tau m) with (sin (tau m * omega j) * Phi_of j)
    by (rewrite Psi_as_sin; field; lra).
  rewrite <- (Rmult_1_l (/ tau m)) at 2.
  apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat|].
  rewrite Rabs_mult, <- (Rmult_1_l 1).
  apply Rmult_le_compat; auto using Rabs_pos, Phi_le_1, Rabs_le, SIN_bound.
Qed.

Lemma H_le_Psi s t w M : s <= t + 1 -> H_le t w M -> H_le s (Psi_of @ w) (/ tau m * M).
Proof. intros Hst. apply H_le_smoothing; [exact Hst|apply Psi_smoothing]. Qed.

Lemma H_le_impulse_sharp s t w M :
  s <= t + 1 -> H_le t w M -> H_le s (impulse @ w) (Rabs (kappa m) * M).
Proof.
  intros Hst Hw. pose proof (tau_pos m) as Htau.
  replace (impulse @ w) with (kappa m *' (tau m / 2 *' Psi_of @ w)) by (unfold impulse; by_modes).
  apply H_le_scale. eapply H_le_weaken; [apply H_le_scale_pos, (H_le_Psi s t w M); auto; lra|].
  apply H_le_nonneg in Hw. field_simplify; lra.
Qed.

Lemma H_le_impulse s t w M : s <= t + 1 -> H_le t w M -> H_le s (impulse @ w) (kappa_size p * M).
Proof.
  intros Hst Hw. eapply H_le_weaken; [eapply H_le_impulse_sharp; eassumption|].
  apply Rmult_le_compat_r; [nonneg|apply kappa_le].
Qed.

Lemma rotate_bound s y M : norm_le s y M -> norm_le s (rotate y) M.
Proof.
  apply norm_le_dominated; [lra|]. intros j. apply Req_le. cbn [rotate fst snd].
  pose proof (sin2 (tau m * omega j)) as Hsin. unfold Rsqr in Hsin.
  unfold Coefs. field [Hsin]. apply Rgt_not_eq, omega_pos.
Qed.

Lemma rotate_difference y z : difference (rotate y) (rotate z) = rotate (difference y z).
Proof. unfold difference, rotate. cbn [fst snd]. f_equal; by_modes. Qed.

(** The method keeps the modes of its resolution. *)
Lemma cut_state_flow y :
  cut_state (resolution m) y = y -> cut_state (resolution m) (flow y) = flow y.
Proof.
  intros <-. unfold flow, force_of, force. destruct (resolution m) as [|K]; [reflexivity|].
  unfold cut_state, step. cbn [cut fst snd].
  f_equal; extensionality j; destruct (Z_le_gt_dec (Z.abs j) (Z.of_nat K));
    try (now rewrite project_inside); rewrite !project_outside by lia; ring.
Qed.

End Method.

Global Hint Resolve Phi_le_1 Psi_le_1 cos_le_1 : contraction.
