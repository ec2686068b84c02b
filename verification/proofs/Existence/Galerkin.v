(** Galerkin's equation has a solution, [galerkin], for as long as its norm stays below a cap.

    Main results: [galerkin_start], [galerkin_solves] and [galerkin_continuous]. Capping each mode
    makes the field bounded and Lipschitz continuous, so that Picard's theorem applies. *)

From Qlw Require Export ODE.Picard Existence.Runs.
Local Open Scope coefs_scope.

Section Galerkin.

Variables (a : R -> R) (g : R -> R -> R) (kappa cap T : R) (y0 : State) (K : nat).

(** The unknowns are indexed by [inl j] for u_j, and by [inr j] for its velocity. *)
Let position (z : Z + Z -> R) : Coefs := fun j => z (inl j).
Let velocity (z : Z + Z -> R) : Coefs := fun j => z (inr j).
Let capped (u : Coefs) : Coefs := project K (fun j => clamp (- cap) cap (u j)).
Let capped_field (z : Z + Z -> R) (i : Z + Z) : R :=
  match i with
  | inl j => capped (velocity z) j
  | inr j => acceleration a g kappa K (capped (position z)) j
  end.
Let unknowns : R -> Z + Z -> R :=
  picard capped_field (fun i => match i with inl j => fst y0 j | inr j => snd y0 j end) T.

Definition galerkin (t : R) : State :=
  (project K (position (unknowns t)), project K (velocity (unknowns t))).

Theorem galerkin_start : 0 <= T -> galerkin 0 = cut_state (Modes K) y0.
Proof. intros HT. unfold galerkin, unknowns. now rewrite picard_start. Qed.

Lemma capped_below u : H_le 0 (project K u) cap -> capped u = project K u.
Proof.
  intros Hu. extensionality j. pose proof (H_le_mode 0 _ _ j (Rle_refl 0) Hu) as Hj.
  unfold capped, project in *. destruct Z.leb; [now apply clamp_inside, Rabs_le_between|easy].
Qed.

Hypotheses (Hsmooth : nonlinearities a g) (Hcap : 0 <= cap).

Lemma capped_field_bounds :
  exists B L, 0 <= B /\ 0 <= L /\ (forall z i, Rabs (capped_field z i) <= B) /\
    forall y z d, (forall i, Rabs (y i - z i) <= d) ->
      forall i, Rabs (capped_field y i - capped_field z i) <= L * d.
Proof.
  destruct (H_le_of_modes 2 K) as (C & HC & Hmodes). assert (HM : 0 <= C * cap) by nonneg.
  destruct (acceleration_bound Hsmooth (Rabs_pos kappa) 0 _ (Rle_refl 0) HM) as (B & HB & Hbound).
  destruct (acceleration_lipschitz Hsmooth (Rabs_pos kappa) _ HM) as (L & HL & Hlipschitz).
  assert (Hcapped : forall u, H_le 2 (capped u) (C * cap)).
  { intros u. apply Hmodes. intros j. apply Rabs_le, clamp_range. lra. }
  exists (C * cap + B), (C + L * C). split; [nonneg|]. split; [nonneg|]. split.
  - intros z [j|j]; cbn [capped_field]; (eapply Rle_trans; [eapply H_le_mode|]).
    + exact (Rlt_le _ _ Rlt_0_2).
    + apply Hcapped.
    + lra.
    + apply Rle_refl.
    + apply Hbound; [apply Rle_refl|]. rewrite Rplus_0_l. apply Hcapped.
    + lra.
  - intros y z d Hd i. pose proof (Rle_trans _ _ _ (Rabs_pos _) (Hd i)) as Hd0.
    assert (0 <= C * d /\ 0 <= L * C * d) by (split; nonneg).
    assert (Hclose : forall side : Z -> Z + Z,
      H_le 2 (capped (fun j => y (side j)) -' capped (fun j => z (side j))) (C * d)).
    { intros side. unfold capped. rewrite <- project_sub. apply Hmodes. intros j.
      exact (Rle_trans _ _ _ (clamp_contracts _ _ _ _) (Hd (side j))). }
    destruct i as [j|j]; cbn [capped_field]; eapply Rle_trans.
    + exact (H_le_mode 2 _ _ j ltac:(lra) (Hclose inr)).
    + lra.
    + exact (Hlipschitz kappa K _ _ _ j (Rle_refl _) (Hcapped _) (Hcapped _) (Hclose inl)).
    + lra.
Qed.

Theorem galerkin_solves t :
  0 <= t <= T -> norm_le 1 (galerkin t) cap -> galerkin_at a g kappa K galerkin t.
Proof.
  intros Ht Hbelow. split; [split; apply in_V_project|].
  destruct capped_field_bounds as (B & L & HB & HL & Hbounded & Hlipschitz).
  assert (Hderive : forall i, is_derive (fun r => unknowns r i) t (capped_field (unknowns t) i))
    by (intros i; now apply (picard_solves _ _ _ B L)).
  assert (Hu : capped (position (unknowns t)) = fst (galerkin t))
    by (apply capped_below, (norm_le_fst 1 0 (galerkin t)); [lra|exact Hbelow]).
  assert (Hv : capped (velocity (unknowns t)) = snd (galerkin t))
    by (apply capped_below, (norm_le_snd 1 0 (galerkin t)); [lra|exact Hbelow]).
  intros j. split; evar_last.
  - exact (is_derive_project K (fun r => position (unknowns r)) (capped _) t j (Hderive (inl j))).
  - rewrite <- Hv. unfold capped. now rewrite in_V_project.
  - exact (is_derive_project K (fun r => velocity (unknowns r)) (acceleration _ _ _ _ _) t j
      (Hderive (inr j))).
  - rewrite Hu. cbn [galerkin fst]. unfold acceleration, wave. set (F := nonlinearity _ _ _).
    in_mode. unfold project. destruct Z.leb; ring.
Qed.

(** Here the constant depends on K. *)
Theorem galerkin_continuous :
  exists C, forall t r, 0 <= t <= T -> 0 <= r <= T ->
    norm_le 1 (difference (galerkin r) (galerkin t)) (C * Rabs (r - t)).
Proof.
  destruct capped_field_bounds as (B & L & HB & HL & Hbounded & Hlipschitz).
  destruct (H_le_of_modes 2 K) as (C & HC & Hmodes). exists (2 * C * B). intros t r Ht Hr.
  assert (Hside : forall s (side : Z -> Z + Z), s <= 2 ->
    H_le s (project K (fun j => unknowns r (side j)) -' project K (fun j => unknowns t (side j)))
      (C * (B * Rabs (r - t)))).
  { intros s side Hs. rewrite <- project_sub. apply (H_le_lower s 2 _ _ Hs), Hmodes. intros j.
    now apply (picard_speed _ _ _ B L). }
  eapply norm_le_weaken; [apply norm_le_pair; [apply (Hside _ inl)|apply (Hside _ inr)]|]; lra.
Qed.

End Galerkin.
