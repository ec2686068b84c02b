(** How one step changes the energy of a difference of two solutions.

    Main results: [energy_identity] (Lemma 4.4), and [remainder_short], a form of the remainder in
    which every term shows its factor τ. Both are identities in each mode. *)

From Qlw Require Export Scheme.SingleStep Statements.Stability.
Local Open Scope coefs_scope.

Section Identity.
Context {p : Setting} (m : Method p) (y z : State).

Let y1 := flow m y.
Let z1 := flow m z.
Let filtered (w : State) := Phi_of m @ fst w.

Definition principal_of (u v : Coefs) : Coefs := principal (resolution m) (a_of p) u (u -' v).
Definition rest_of : Coefs -> Coefs -> Coefs := rest (resolution m) (a_of p) (g_of p).

Definition remainder_of : R :=
  remainder_with (force_of m) principal_of rest_of (kappa m) (phi m) (tau m)
    (filtered y1) (filtered y) (filtered z1) (filtered z).

(** The difference of the two solutions just before and just after the linear flow. *)
Definition before_rotation : State := difference (kick m y) (kick m z).
Definition after_rotation : State := rotate m before_rotation.

Let e0 := filtered y -' filtered z.
Let e1 := filtered y1 -' filtered z1.
Let A0 := principal_of (filtered y) (filtered z).
Let A1 := principal_of (filtered y1) (filtered z1).
Let B0 := rest_of (filtered y) (filtered z).
Let B1 := rest_of (filtered y1) (filtered z1).

Hypotheses (Hy : in_HH 1 y) (Hz : in_HH 1 z).

Lemma filtered_in_H w : in_HH 1 w -> in_H 2 (filtered w).
Proof. intros [M Hw]. unfold filtered. member. Qed.

Lemma force_splits w w' :
  in_HH 1 w -> in_HH 1 w' ->
  force_of m (filtered w) -' force_of m (filtered w')
  = principal_of (filtered w) (filtered w') +' rest_of (filtered w) (filtered w').
Proof. intros Hw Hw'. apply (force_difference (smoothness p)); now apply filtered_in_H. Qed.

Lemma parts_in_H w w' :
  in_HH 1 w -> in_HH 1 w' ->
  in_H 2 (filtered w -' filtered w') /\
  in_H 0 (principal_of (filtered w) (filtered w')) /\ in_H 0 (rest_of (filtered w) (filtered w')).
Proof.
  intros [M Hw]%filtered_in_H [N Hw']%filtered_in_H.
  split; [|split; [apply (principal_in_H (smoothness p))|apply (rest_in_H (smoothness p))]]; member.
Qed.

Lemma y1_in_HH : in_HH 1 y1.
Proof. apply flow_in_HH; [lra|exact Hy]. Qed.

Lemma z1_in_HH : in_HH 1 z1.
Proof. apply flow_in_HH; [lra|exact Hz]. Qed.

(** The difference obeys a linear scheme, driven by A + B. *)
Lemma linear_scheme j :
  let x := fst before_rotation j in let v := snd before_rotation j in
  let x1 := cos (tau m * omega j) * x + sin (tau m * omega j) / omega j * v in
  let v1 := cos (tau m * omega j) * v - omega j * sin (tau m * omega j) * x in
  fst (difference y z) j = x /\ snd (difference y z) j = v - impulse m j * (A0 j + B0 j) /\
  fst (difference y1 z1) j = x1 /\ snd (difference y1 z1) j = v1 + impulse m j * (A1 j + B1 j) /\
  e0 j = Phi_of m j * x /\ e1 j = Phi_of m j * x1.
Proof.
  change (A0 j + B0 j) with ((A0 +' B0) j). change (A1 j + B1 j) with ((A1 +' B1) j).
  unfold A0, B0, A1, B1.
  rewrite <- (force_splits y z Hy Hz), <- (force_splits _ _ y1_in_HH z1_in_HH).
  unfold e0, e1, filtered, before_rotation, y1, z1.
  rewrite (flow_in_parts m y), (flow_in_parts m z).
  unfold kick at 1 2 3 4. cbn [kick rotate difference fst snd]. in_mode. repeat split; ring.
Qed.

(** Both sides of an identity are sums of convergent scalar products. *)
Ltac pair_up :=
  repeat match goal with
  | |- context [inner 1 ?u ?v] =>
      assert_fails (idtac; match goal with _ : is_total _ ?l |- _ => constr_eq l (inner 1 u v) end);
      pose proof (is_total_pairing u v ltac:(member) ltac:(member))
  end.

Ltac bound_the_parts :=
  destruct (parts_in_H y z Hy Hz) as ([? He0] & [? HA0] & [? HB0]);
  destruct (parts_in_H y1 z1 y1_in_HH z1_in_HH) as ([? He1] & [? HA1] & [? HB1]);
  fold e0 e1 A0 A1 B0 B1 in He0, HA0, HB0, He1, HA1, HB1;
  apply (H_le_Psi m 1 0) in HA0 as HPA0, HB0 as HPB0, HA1 as HPA1, HB1 as HPB1; try lra.

Lemma remainder_in_parts :
  let star e A B :=
    inner 0 (of_Omega cos (tau m) @ e) A + inner 1 (of_Omega cos (tau m) @ e) B
    + tau m ^ 2 * kappa m / 2 * inner 1 (Psi_of m @ A) (Psi_of m @ B)
    + tau m ^ 2 * kappa m / 4 * inner 1 (Psi_of m @ B) (Psi_of m @ B) in
  remainder_of = inner 1 e1 (A0 +' B0) - inner 1 e0 (A1 +' B1) + star e1 A1 B1 - star e0 A0 B0.
Proof.
  unfold remainder_of, remainder_with.
  now rewrite (force_splits y z Hy Hz), (force_splits _ _ y1_in_HH z1_in_HH).
Qed.

Lemma energy_in_parts w w' :
  in_HH 1 w -> in_HH 1 w' ->
  let e := difference w w' in let A := principal_of (filtered w) (filtered w') in
  energy_of m e (fst w)
  = inner (1 + 1) (fst e) (fst e) + inner 1 (snd e) (snd e)
    + kappa m * (inner 0 (of_Omega cos (tau m) @ dxx (filtered w -' filtered w')) A
                 - tau m ^ 2 * kappa m / 4 * inner 1 (Psi_of m @ A) (Psi_of m @ A)).
Proof.
  intros Hw Hw'. cbv zeta. rewrite <- HH_norm_sqr by now apply in_HH_difference.
  unfold principal_of, filtered. now rewrite <- multiplied_sub.
Qed.

Theorem energy_identity :
  energy_of m (difference y1 z1) (fst y1)
  = energy_of m (difference y z) (fst y) + kappa m * remainder_of.
Proof.
  rewrite remainder_in_parts, (energy_in_parts y z Hy Hz), (energy_in_parts _ _ y1_in_HH z1_in_HH).
  fold e0 e1 A0 A1. bound_the_parts.
  destruct (in_HH_difference 1 y z Hy Hz) as [? Hd0].
  destruct (in_HH_difference 1 _ _ y1_in_HH z1_in_HH) as [? Hd1].
  pair_up. mode_by_mode j using member. in_mode.
  destruct (linear_scheme j) as (-> & -> & -> & -> & -> & ->).
  unfold impulse, of_Omega. rewrite weight_succ, weight_1, weight_0, Psi_as_sin.
  replace (IZR j ^ 2) with (omega j ^ 2 - 1) by (rewrite omega_sqr; ring).
  pose proof (sin2 (tau m * omega j)) as Hsin. unfold Rsqr in Hsin.
  pose proof (tau_pos m). pose proof (omega_pos j). unfold Coefs. field [Hsin]. lra.
Qed.

Theorem remainder_short :
  let p0 := Psi_of m @ snd before_rotation in
  let p1 := Psi_of m @ snd after_rotation in
  let cross A B := 2 * inner 1 (Psi_of m @ A) (Psi_of m @ B)
                   + inner 1 (Psi_of m @ B) (Psi_of m @ B) in
  remainder_of
  = inner 0 (dxx e0) A1 - inner 0 (dxx e1) A0
    + tau m * (inner 0 p0 A0 + inner 1 p0 B0 + inner 0 p1 A1 + inner 1 p1 B1)
    + tau m ^ 2 * kappa m / 4 * (cross A1 B1 - cross A0 B0).
Proof.
  rewrite remainder_in_parts. cbv zeta. bound_the_parts.
  assert (in_HH 1 before_rotation) as [D Hbefore]
    by (apply in_HH_difference; apply kick_in_HH; (lra || assumption)).
  assert (Hafter : norm_le 1 after_rotation D) by now apply rotate_bound.
  assert (Hp0 := H_le_Psi m 2 1 _ _ ltac:(lra) (norm_le_snd 1 1 _ _ (Rle_refl 1) Hbefore)).
  assert (Hp1 := H_le_Psi m 2 1 _ _ ltac:(lra) (norm_le_snd 1 1 _ _ (Rle_refl 1) Hafter)).
  pair_up. mode_by_mode j using member. unfold after_rotation. cbn [rotate snd]. in_mode.
  destruct (linear_scheme j) as (_ & _ & _ & _ & -> & ->).
  unfold of_Omega. rewrite weight_1, weight_0, Psi_as_sin.
  replace (IZR j ^ 2) with (omega j ^ 2 - 1) by (rewrite omega_sqr; ring).
  pose proof (sin2 (tau m * omega j)) as Hsin. unfold Rsqr in Hsin.
  pose proof (tau_pos m). pose proof (omega_pos j). unfold Coefs. field [Hsin]. lra.
Qed.

End Identity.
