(** A kick is linear in the error, up to O(τ): [kick_linear].

    The term that is quadratic in the error loses one derivative. That costs 1/τ or K, whichever
    is smaller, so the error d has to be [small] for one of them only. *)

From Qlw Require Export Wider.Energy Sobolev.Interpolation.
Local Open Scope coefs_scope.

Definition small (K : nat) (tau d : R) : Prop := d <= tau \/ INR K * d <= 1.

Section Definitions.
Variables (P : Problem) (h : Mesh) (phi : R -> R) (tau t : R).

Definition filtered_force (u v : Coefs) : Coefs :=
  let Psi := at_angles (fun xi => sinc xi * phi xi) (mass P) tau in
  Psi @ mesh_force P h t (at_angles phi (mass P) tau @ u) (Psi @ v).

Definition half_kick (u v : Coefs) : Coefs :=
  v +' tau / 2 *' filtered_force u (v +' tau / 4 *' filtered_force u v).

End Definitions.

Section Kick.
Context {I : Type} {P : Problem} {h : I -> Mesh} (Hh : sound_meshes P h).
Variables (phi : I -> R -> R) (tau t d : I -> R) (u z : I -> Coefs).
Hypotheses (Hphi : forall i, filter_bounds (c0_of P) (phi i)) (Htau : forall i, 0 < tau i <= 1)
  (Ht : forall i, Rabs (t i) <= horizon P)
  (Hd : forall i, tau i ^ 2 <= d i /\ resolution_of P (h i) <= d i <= 1)
  (Hsmall : forall i, small (modes (h i)) (tau i) (d i))
  (Hu : each i, ‖u i‖_(5 + excess P) ≲ 1) (Hdegree : forall i, in_V (modes (h i)) (z i))
  (He : each i, ‖z i -' chi (h i) @ u i‖_2 ≲ d i).

Let Hs := excess_nonneg P.
Local Notation angles f i := (at_angles f (mass P) (tau i)).
Local Notation Psi i := (angles (fun xi => sinc xi * phi i xi) i).
Local Notation force i v := (filtered_force P (h i) (phi i) (tau i) (t i) (z i) v).
Local Notation exact i p := (source (a_of P) (g_of P) (t i) (u i) p).

Let W i := pull (mass P) (h i) (phi i) (tau i) (a_term (a_of P) (t i) (u i))
  (omega2 @ (z i -' chi (h i) @ u i)).

Let tau_nonneg i : 0 <= tau i := Rlt_le _ _ (proj1 (Htau i)).

Lemma pull_of_error : each i, ‖W i‖_0 ≲ d i.
Proof.
  apply (O_pull _ h tau (operator_multiplies _ _ Hh) tau_nonneg phi _ _ (fun _ => 1) d d Hphi);
    [apply (O_term (a_smooth P) 1 _ _ _ (Rle_refl 1) Ht); order|apply O_omega2; order|rates].
Qed.

Lemma O_smoothed_square (v : I -> Coefs) :
  (forall i, in_V (modes (h i)) (v i)) -> (each i, ‖v i‖_0 ≲ d i ^ 2) ->
  each i, ‖angles sinc i @ v i‖_1 ≲ d i.
Proof.
  intros Hv Hsquare. assert (Hpos : forall i, 0 < d i <= 1) by rates.
  refine (O_map 2 (fun i => / d i) _ _ _ _ _ _ _ Hsquare _).
  2: { intros i. destruct (Hpos i).
  split; [now apply Rlt_le, Rinv_0_lt_compat|apply Req_le; field; lra]. }
  intros i M. rewrite <- (Hv i) at 2. rewrite <- project_multiplied.
  replace (project _ _) with (project (modes (h i)) (angles sinc i) @ v i)
    by (extensionality j; unfold project; in_mode; destruct Z.leb; ring).
  apply H_le_smoothing; [lra|]. intros j. apply (Rle_div_r _ 2 (d i)); [apply Hpos|].
  unfold project.
  destruct (Z.leb_spec (Z.abs j) (Z.of_nat (modes (h i)))) as [Hj|]; [|rewrite Rabs_R0; lra].
  pose proof (swing_smooths (mass_nonneg P) (tau i) j (conj (tau_nonneg i) (proj2 (Htau i))))
    as Hswing.
  unfold swing in Hswing. rewrite Rabs_mult, (Rabs_pos_eq _ (tau_nonneg i)) in Hswing.
  apply omega_low_mode in Hj. pose proof (sinc_at_angles (mass P) (tau i) j) as Hsinc.
  unfold at_angles in *. pose proof (Rabs_pos (sinc (tau i * frequency (mass P) j))) as Habs.
  pose proof (omega_pos j). specialize (Hpos i). pose proof (Htau i).
  assert (Hproduct :
    0 <= Rabs (sinc (tau i * frequency (mass P) j)) * omega j <= INR (modes (h i)) + 1) by nra.
  revert Hproduct Hswing. rewrite Rmult_assoc.
  generalize (Rabs (sinc (tau i * frequency (mass P) j)) * omega j).
  destruct (Hsmall i); intros; nra.
Qed.

Lemma force_linear (p q : I -> Coefs) d' :
  (forall i, d i <= d' i <= 1) -> (each i, ‖p i‖_(4 + excess P) ≲ 1) ->
  (forall i, in_V (modes (h i)) (q i)) -> (each i, ‖q i -' chi (h i) @ p i‖_1 ≲ d' i) ->
  each i, ‖force i (q i) -' chi (h i) @ exact i (p i) +' angles sinc i @ W i‖_1 ≲ d' i.
Proof.
  intros Hd' Hp Hqdegree Hq. pose proof (some_modes _ _ Hh) as HK.
  pose proof (fun i => filter_bounds_times_sinc _ _ (Hphi i)) as Hpsi.
  pose proof (fun i j => filter_le_1 (mass P) _ _ _ j (Hphi i) (tau_nonneg i)) as HPhi.
  pose proof (fun i j => filter_le_1 (mass P) _ _ _ j (Hpsi i) (tau_nonneg i)) as HPsi.
  pose proof (fun s v => O_filtered (mass_nonneg P) _ _ tau s v Hpsi tau_nonneg) as Hfiltered.
  destruct (force_linearises _ _ Hh t d d' u p (fun i => angles (phi i) i @ chi (h i) @ u i)
    (fun i => angles (phi i) i @ (z i -' chi (h i) @ u i)) (fun i => Psi i @ q i) Ht)
    as (quadratic & Hresolved & Hsquare & Hlinear);
    [rates|auto 7 with degree|exact Hu|exact Hp| |order| |].
  - eapply O_weaken;
      [apply (O_filtered (mass_nonneg P) _ _ tau 3 _ Hphi tau_nonneg); order|lra|rates].
  - pose proof (Hfiltered 1 (fun i => chi (h i) @ p i) ltac:(order)) as Hclose.
    pose proof (O_taper_error P h 1 p HK ltac:(order)) as Htaper. cbv beta in Hclose.
    eapply O_triangle with (v := fun i => Psi i @ chi (h i) @ p i); [order|].
    apply (O_triangle (fun i => chi (h i) @ p i)); order.
  - assert (Hexact : each i, ‖exact i (p i)‖_3 ≲ 1)
      by (apply (O_source (a_smooth P) (g_smooth P) (T := horizon P)); [lra|exact Ht|order..]).
    pose proof (Hfiltered 1 (fun i => chi (h i) @ exact i (p i)) ltac:(order)) as Hclose.
    pose proof (O_smoothed_square quadratic Hresolved Hsquare) as Hsmoothed.
    apply (O_contraction _ _ _ _ HPsi) in Hlinear. cbv beta in *.
    eapply O_near, Hlinear.
    apply (O_ext (fun i => Psi i @ chi (h i) @ exact i (p i) -' chi (h i) @ exact i (p i)
                           +' angles (phi i) i @ angles sinc i @ quadratic i)); [intros i j|order].
    unfold filtered_force, W, pull. set (e := z _ -' _). set (Phi := angles (phi _) _).
    replace (Phi @ chi _ @ u _ +' Phi @ e) with (Phi @ z i) by (unfold e; by_modes).
    replace (omega2 @ Phi @ e) with (Phi @ omega2 @ e) by by_modes.
    unfold Phi, at_angles. in_mode. ring.
Qed.

(** b is the exact velocity before the kick, and p' its trial value. *)
Theorem kick_linear (p p' b v : I -> Coefs) :
  (each i, ‖p i‖_(4 + excess P) ≲ 1) -> (each i, ‖p' i‖_(4 + excess P) ≲ 1) ->
  (each i, ‖b i -' p i‖_1 ≲ tau i) ->
  (each i, ‖b i +' tau i / 4 *' exact i (p i) -' p' i‖_1 ≲ tau i ^ 2) ->
  (forall i, in_V (modes (h i)) (v i)) -> (each i, ‖v i -' chi (h i) @ b i‖_1 ≲ d i) ->
  each i, ‖omega @ (half_kick P (h i) (phi i) (tau i) (t i) (z i) (v i)
                    -' chi (h i) @ (b i +' tau i / 2 *' exact i (p' i)))
           -' (omega @ (v i -' chi (h i) @ b i) -' / 2 *' angles sin i @ W i)‖_0 ≲ tau i * d i.
Proof.
  intros Hp Hp' Hb Htrial Hvdegree Hv. pose proof pull_of_error as HW.
  pose (d' i := Rmax (d i) (tau i)).
  assert (Hd' : forall i, d i <= d' i <= 1 /\ tau i <= d' i /\ tau i * d' i <= d i)
    by (intros i; unfold d', Rmax; destruct Rle_dec; rates_at i; repeat split; nra).
  pose proof (fun i => proj1 (Hd' i)) as Hbetween. pose proof (fun i => proj2 (Hd' i)) as Hrates.
  assert (Hfirst :
    each i, ‖force i (v i) -' chi (h i) @ exact i (p i) +' angles sinc i @ W i‖_1 ≲ d' i).
  { apply force_linear; [exact Hbetween|exact Hp|exact Hvdegree|].
    apply (O_triangle (fun i => chi (h i) @ b i)); order. }
  apply (O_scale _ (fun i => tau i / 4) _ _ d) in Hfirst; [|rates].
  assert (Hswing : each i, ‖swing (mass P) (tau i) @ W i‖_1 ≲ d i).
  { refine (O_bounded_map 2 _ _ _ _ _ _ HW). intros i M. apply H_le_smoothing; [lra|].
    intros j. apply (swing_smooths (mass_nonneg P)). rates_at i. lra. }
  pose (trial i := v i +' tau i / 4 *' force i (v i)).
  assert (Hsecond : each i,
    ‖force i (trial i) -' chi (h i) @ exact i (p' i) +' angles sinc i @ W i‖_1 ≲ d i).
  { apply force_linear; [rates|exact Hp'| |]; unfold trial.
    - intros i. apply in_V_add, in_V_scale, in_V_multiplied, (space_in_V _ _ Hh). apply Hvdegree.
    - eapply O_near, Hfirst. regroup (fun i => v i -' chi (h i) @ b i
        +' chi (h i) @ (b i +' tau i / 4 *' exact i (p i) -' p' i)
        -' / 4 *' swing (mass P) (tau i) @ W i); [unfold swing, at_angles; field|order]. }
  eapply O_near, O_omega, (O_scale d (fun i => tau i / 2));
    [|eapply O_weaken; [exact Hsecond|lra|rates]|rates].
  regroup (fun i => - / 2 *' (fun j => omega j * swing (mass P) (tau i) j - angles sin i j) @ W i).
  - unfold half_kick, trial, swing, at_angles. in_mode. field.
  - order. apply (O_multiplied (1 + mass P) tau d); [|exact HW|rates].
    intros i j. apply (swing_near_sin (mass_nonneg P)), tau_nonneg.
Qed.

End Kick.
