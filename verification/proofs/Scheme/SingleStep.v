(** One step loses no derivative.

    Main results: [flow_bound] and [flow_lipschitz] (Lemmas 4.1 and 4.2), and
    [flow_moves_little]. *)

From Qlw Require Export Scheme.Method.
Local Open Scope coefs_scope.

Section SingleStep.
Variable p : Setting.
Let Hkappa := kappa_size_nonneg p.

Lemma kick_bound s M :
  1 <= s -> 0 <= M -> exists C, 0 <= C /\
  forall (m : Method p) y, norm_le s y M -> norm_le s (kick m y) C.
Proof.
  intros Hs HM. destruct (force_bound (smoothness p) (s - 1) M) as (F & HF & Hforce); [lra..|].
  exists (M + (M + kappa_size p * F)). split; [nonneg|]. intros m y Hy.
  apply norm_le_pair; cbn [kick fst snd]; estimate.
  apply (H_le_impulse m s (s - 1)); [lra|]. apply Hforce. estimate.
Qed.

Lemma kick_lipschitz s M :
  1 <= s -> 0 <= M -> exists C, 0 <= C /\
  forall (m : Method p) y z d, norm_le s y M -> norm_le s z M -> norm_le s (difference y z) d ->
    norm_le s (difference (kick m y) (kick m z)) (C * d).
Proof.
  intros Hs HM. destruct (force_lipschitz (smoothness p) (s - 1) M) as (F & HF & Hforce); [lra..|].
  exists (2 + kappa_size p * F). split; [nonneg|]. intros m y z d Hy Hz Hd.
  replace (_ * d) with (d + (d + kappa_size p * (F * d))) by ring. apply norm_le_pair.
  - change (H_le (s + 1) (fst y -' fst z) d). estimate.
  - apply (H_le_ext _ (snd y -' snd z
      +' impulse m @ (force_of m (Phi_of m @ fst y) -' force_of m (Phi_of m @ fst z))));
      [intros j; cbn [kick difference fst snd]; in_mode; ring|].
    estimate. apply (H_le_impulse m s (s - 1)); [lra|]. apply Hforce; estimate.
Qed.

Theorem flow_bound s M :
  1 <= s -> 0 <= M -> exists C, M <= C /\
  forall (m : Method p) y, norm_le s y M -> norm_le s (flow m y) C.
Proof.
  intros Hs HM. destruct (kick_bound s M Hs HM) as (B & HB & Hfirst).
  destruct (kick_bound s B Hs HB) as (C & HC & Hsecond).
  exists (M + C). split; [lra|]. intros m y Hy. rewrite flow_in_parts.
  apply norm_le_weaken with C; [apply Hsecond, rotate_bound, Hfirst, Hy|lra].
Qed.

Theorem flow_lipschitz s M :
  1 <= s -> 0 <= M -> exists C, 0 <= C /\
  forall (m : Method p) y z d, norm_le s y M -> norm_le s z M -> norm_le s (difference y z) d ->
    norm_le s (difference (flow m y) (flow m z)) (C * d).
Proof.
  intros Hs HM. destruct (kick_bound s M Hs HM) as (B & HB & Hbound).
  destruct (kick_lipschitz s M Hs HM) as (C & HC & Hfirst).
  destruct (kick_lipschitz s B Hs HB) as (D & HD & Hsecond).
  exists (D * C). split; [nonneg|]. intros m y z d Hy Hz Hd. rewrite Rmult_assoc.
  rewrite (flow_in_parts m y), (flow_in_parts m z).
  apply Hsecond; [apply rotate_bound, Hbound, Hy|apply rotate_bound, Hbound, Hz|].
  rewrite rotate_difference. now apply rotate_bound, Hfirst.
Qed.

Lemma flow_in_HH s (m : Method p) y : 1 <= s -> in_HH s y -> in_HH s (flow m y).
Proof.
  intros Hs [M Hy]. destruct (flow_bound s M Hs) as (C & _ & Hbound); [nonneg|]. exists C. auto.
Qed.

Lemma kick_in_HH s (m : Method p) y : 1 <= s -> in_HH s y -> in_HH s (kick m y).
Proof.
  intros Hs [M Hy]. destruct (kick_bound s M Hs) as (C & _ & Hbound); [nonneg|]. exists C. auto.
Qed.

Lemma rotate_moves_little (m : Method p) y M :
  norm_le 1 y M -> H_le 1 (fst (rotate m y) -' fst y) (2 * M * tau m).
Proof.
  intros Hy. pose proof (tau_pos m) as Htau.
  set (u t j := cos (t * omega j) * fst y j + sin (t * omega j) / omega j * snd y j).
  apply (H_le_ext _ (u (tau m) -' u 0)).
  { intros j. unfold u. in_mode. rewrite Rmult_0_l, cos_0, sin_0. cbn. unfold Rdiv. ring. }
  replace (2 * M * tau m) with ((M + 1 * M) * (tau m - 0)) by ring.
  apply (H_le_mean_value 1 u
    (fun t => of_Omega cos t @ snd y -' of_Omega sin t @ omega @ fst y)); [lra| |].
  - intros t _ j. unfold u, of_Omega. in_mode. auto_derive; [easy|].
    field. apply Rgt_not_eq, omega_pos.
  - intros t _. apply H_le_sub; [estimate|].
    apply H_le_contraction; [intros j; apply Rabs_le, SIN_bound|].
    apply (H_le_order_1 1 2); [lra| |estimate].
    intros j. rewrite Rabs_pos_eq by apply Rlt_le, omega_pos. lra.
Qed.

Theorem flow_moves_little M :
  0 <= M -> exists C, 0 <= C /\
  forall (m : Method p) y, norm_le 1 y M -> H_le 1 (fst (flow m y) -' fst y) (C * tau m).
Proof.
  intros HM. destruct (kick_bound 1 M) as (B & HB & Hkick); [lra..|].
  exists (2 * B). split; [nonneg|]. intros m y Hy.
  exact (rotate_moves_little m (kick m y) B (Hkick m y Hy)).
Qed.

End SingleStep.
