(** The force loses two derivatives, and no more, uniformly in K.

    Main results: [force_difference], which splits a difference of forces into its [principal] part
    and a [rest]; [principal_bound] and [rest_bound]; [force_bound] and [force_lipschitz]. *)

From Qlw Require Export Sobolev.Interpolation Force.Classical Force.Tactics.
Local Open Scope coefs_scope.

Lemma sample_bound s :
  1 <= s -> exists C, 0 <= C /\ forall r u M, H_le s u M -> H_le s (sample r u) (C * M).
Proof.
  intros Hs. destruct (interpolant_bound s) as (C & HC & Hbound); [lra|].
  exists (C + 1). split; [lra|]. intros r u M Hu. pose proof (H_le_nonneg _ _ _ Hu).
  destruct r; (eapply H_le_weaken; [cbn; eauto|nra]).
Qed.

Lemma sample_sub r u v : in_H 1 u -> in_H 1 v -> sample r (u -' v) = sample r u -' sample r v.
Proof. destruct r; [easy|apply interpolant_sub]. Qed.

(** * The sampled compositions *)

Lemma sampled_bound g s M :
  smooth2 g -> 1 <= s -> exists C, 0 <= C /\
  forall r u p, H_le s u M -> H_le s p M -> H_le s (sample r (compose2 g u p)) C.
Proof.
  intros Hg Hs. destruct (sample_bound s Hs) as (CI & HCI & Hsample).
  destruct (compose2_bound g s Hg ltac:(lra) M) as (C & HC & Hbound).
  exists (CI * C). split; [nonneg|auto].
Qed.

Lemma sampled_lipschitz g s M :
  smooth2 g -> 1 <= s -> exists C, 0 <= C /\
  forall r u p v q d, H_le s u M -> H_le s p M -> H_le s v M -> H_le s q M ->
    H_le s (u -' v) d -> H_le s (p -' q) d ->
    H_le s (sample r (compose2 g u p) -' sample r (compose2 g v q)) (C * d).
Proof.
  intros Hg Hs. destruct (sample_bound s Hs) as (CI & HCI & Hsample).
  destruct (compose2_bound g s Hg ltac:(lra) M) as (B & _ & Hbound).
  destruct (compose2_lipschitz g s Hg ltac:(lra) M) as (C & HC & Hlipschitz).
  exists (CI * C). split; [nonneg|]. intros r u p v q d Hu Hp Hv Hq Huv Hpq.
  rewrite <- sample_sub, Rmult_assoc by (apply (in_H_lower 1 s); [exact Hs|exists B; auto]). auto.
Qed.

(** a(u) ∂²e, and what else a difference of forces holds. *)
Definition principal r a (u e : Coefs) : Coefs := cut r (times (coefficient r a u) (dxx e)).
Definition rest r a g (u v : Coefs) : Coefs :=
  cut r (times (coefficient r a u -' coefficient r a v) (dxx v)
         +' (lower_order r g u -' lower_order r g v)).

Section Force.
Context {a : R -> R} {g : R -> R -> R} (Hsmooth : nonlinearities a g).

Lemma a_smooth2 : smooth2 (fun u _ => a u).
Proof. apply smooth2_of_smooth. exact (proj1 (proj2 (proj2 Hsmooth))). Qed.

Lemma g_smooth2 : smooth2 g.
Proof. apply Hsmooth. Qed.

Lemma coefficient_bound s M :
  1 <= s -> exists C, 0 <= C /\ forall r u, H_le s u M -> H_le s (coefficient r a u) C.
Proof.
  intros Hs. destruct (sampled_bound _ s M a_smooth2 Hs) as (C & HC & Hbound).
  exists C. split; [exact HC|]. intros r u Hu. exact (Hbound r u u Hu Hu).
Qed.

Lemma coefficient_in_H r u : in_H 1 u -> in_H 1 (coefficient r a u).
Proof.
  intros [M Hu]. destruct (coefficient_bound 1 M) as (C & _ & Hbound); [lra|]. exists C. auto.
Qed.

Lemma coefficient_lipschitz s M :
  1 <= s -> exists C, 0 <= C /\ forall r u v d,
    H_le s u M -> H_le s v M -> H_le s (u -' v) d ->
    H_le s (coefficient r a u -' coefficient r a v) (C * d).
Proof.
  intros Hs. destruct (sampled_lipschitz _ s M a_smooth2 Hs) as (C & HC & Hlipschitz).
  exists C. split; [exact HC|]. intros r u v d Hu Hv Hd. now apply (Hlipschitz r u u v v).
Qed.

Lemma lower_order_bound s M :
  1 <= s -> exists C, 0 <= C /\ forall r u, H_le (s + 1) u M -> H_le s (lower_order r g u) C.
Proof.
  intros Hs. destruct (sampled_bound g s M g_smooth2 Hs) as (C & HC & Hbound).
  exists C. split; [exact HC|]. intros r u Hu. apply Hbound; estimate.
Qed.

Lemma lower_order_lipschitz s M :
  1 <= s -> exists C, 0 <= C /\ forall r u v d,
    H_le (s + 1) u M -> H_le (s + 1) v M -> H_le (s + 1) (u -' v) d ->
    H_le s (lower_order r g u -' lower_order r g v) (C * d).
Proof.
  intros Hs. destruct (sampled_lipschitz g s M g_smooth2 Hs) as (C & HC & Hlipschitz).
  exists C. split; [exact HC|]. intros r u v d Hu Hv Hd. apply Hlipschitz; estimate.
Qed.

(** * The force *)

Lemma force_difference r u v :
  in_H 2 u -> in_H 2 v ->
  force r a g u -' force r a g v = principal r a u (u -' v) +' rest r a g u v.
Proof.
  intros [M Hu] [N Hv].
  destruct (coefficient_in_H r u) as [A Hau], (coefficient_in_H r v) as [B Hav]; try member.
  unfold force, principal, rest. rewrite !cut_as_mask, dxx_sub, times_sub_r, times_sub_l by member.
  by_modes.
Qed.

Lemma principal_bound s M :
  0 <= s -> exists C, 0 <= C /\ forall r u e d,
    H_le (s + 1) u M -> H_le (s + 2) e d -> H_le s (principal r a u e) (C * d).
Proof.
  intros Hs. destruct (times_bound s (s + 1)) as (CT & HCT & Htimes); [lra..|].
  destruct (coefficient_bound (s + 1) M) as (A & HA & Hcoefficient); [lra|].
  exists (CT * A). split; [nonneg|]. intros r u e d Hu He.
  apply H_le_cut, Htimes; [auto|estimate].
Qed.

(** The rest costs one derivative of the difference, and two of v alone. *)
Lemma rest_bound s sigma M :
  0 <= s <= sigma -> 1 <= sigma -> 0 <= M -> exists C, 0 <= C /\ forall r u v d,
    H_le (sigma + 1) u M -> H_le (sigma + 1) v M -> H_le (s + 2) v M ->
    H_le (sigma + 1) (u -' v) d -> H_le s (rest r a g u v) (C * d).
Proof.
  intros Hs Hsigma HM. destruct (times_bound s sigma) as (CT & HCT & Htimes); [lra..|].
  destruct (coefficient_lipschitz sigma M Hsigma) as (A & HA & Hcoefficient).
  destruct (lower_order_lipschitz sigma M Hsigma) as (G & HG & Hlower).
  some_constant; [intros r u v d Hu Hv Hv' Hd|].
  - specialize (Hlower r u v d Hu Hv Hd). eapply H_le_weaken.
    + unfold rest. estimate. apply Htimes; [apply Hcoefficient|]; estimate.
    + constant_factor_of d.
  - nonneg.
Qed.

Lemma force_bound s M :
  0 <= s -> 0 <= M -> exists C, 0 <= C /\ forall r u, H_le (s + 2) u M -> H_le s (force r a g u) C.
Proof.
  intros Hs HM. destruct (times_bound s (s + 1)) as (CT & HCT & Htimes); [lra..|].
  destruct (coefficient_bound (s + 1) M) as (A & HA & Hcoefficient); [lra|].
  destruct (lower_order_bound (s + 1) M) as (G & HG & Hlower); [lra|].
  exists (CT * A * M + G). split; [nonneg|]. intros r u Hu. apply H_le_cut, H_le_add.
  - apply Htimes; [apply Hcoefficient|]; estimate.
  - apply (H_le_lower s (s + 1)); [lra|]. apply Hlower. estimate.
Qed.

Lemma force_lipschitz s M :
  0 <= s -> 0 <= M -> exists C, 0 <= C /\ forall r u v d,
    H_le (s + 2) u M -> H_le (s + 2) v M -> H_le (s + 2) (u -' v) d ->
    H_le s (force r a g u -' force r a g v) (C * d).
Proof.
  intros Hs HM. destruct (principal_bound s M Hs) as (A & HA & Hprincipal).
  destruct (rest_bound s (s + 1) M) as (B & HB & Hrest); [lra..|].
  exists (A + B). split; [nonneg|]. intros r u v d Hu Hv Hd.
  rewrite force_difference, Rmult_plus_distr_r by member.
  apply H_le_add; [apply Hprincipal|apply Hrest]; estimate.
Qed.

Lemma principal_in_H r u e : in_H 1 u -> in_H 2 e -> in_H 0 (principal r a u e).
Proof.
  intros [M Hu] [d He]. destruct (principal_bound 0 M) as (C & _ & Hbound); [lra|].
  eexists. apply Hbound; estimate.
Qed.

Lemma force_in_H r u : in_H 2 u -> in_H 0 (force r a g u).
Proof.
  intros [M Hu]. destruct (force_bound 0 M) as (C & _ & Hbound); [lra|nonneg|].
  eexists. apply Hbound. estimate.
Qed.

Lemma rest_in_H r u v : in_H 2 u -> in_H 2 v -> in_H 0 (rest r a g u v).
Proof.
  intros Hu Hv.
  replace (rest r a g u v) with (force r a g u -' force r a g v -' principal r a u (u -' v))
    by (rewrite force_difference by assumption; by_modes).
  assert (in_H 1 u) by (apply (in_H_lower 1 2); [lra|exact Hu]).
  auto using in_H_sub, force_in_H, principal_in_H.
Qed.

Lemma principal_add r u e d :
  in_H 1 u -> in_H 2 e -> in_H 2 d ->
  principal r a u (e +' d) = principal r a u e +' principal r a u d.
Proof.
  intros [A Ha]%(coefficient_in_H r) [M He] [N Hd]. unfold principal.
  replace (dxx (e +' d)) with (dxx e +' dxx d) by by_modes.
  rewrite !cut_as_mask, times_add_r by member. by_modes.
Qed.

End Force.
