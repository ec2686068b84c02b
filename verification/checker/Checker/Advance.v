(** One slab of time gives one [Step] of a certificate: [advance_sound]. *)

From QlwChecker Require Export Bounds.Tube.

(** v up to the time [piece_end]: for each mode j, the Chebyshev coefficients of the factors of
    cos jx and of sin jx. *)
Record Piece := {
  piece_end : Q;
  piece_modes : list (list PrimFloat.float * list PrimFloat.float) }.

(** * The ends of a slab *)

(** (v, v_t) where cos θ is [sign], that is −1 at the start and 1 at the end. *)
Definition state_at_end (sign half : Enclosure) (v : Slab) : StateModes :=
  let degrees := fold_right (fun c => Nat.max (Nat.max (length (fst c)) (length (snd c)))) O v in
  let table := map (fun k => Nat.iter k (i_mul sign) i_1) (seq 0 (S degrees)) in
  (at_times table v, at_times table (slab_dt half v)).

Lemma in_state_at_end middle half i_half p v t theta sign :
  half ∈ i_half -> in_slab middle half 0 p v ->
  scaled_time middle half t = cos theta -> sin theta = 0 -> cos theta ∈ sign ->
  in_state (state_at_end sign i_half p) (v t, dt 1 v t).
Proof.
  intros Hhalf Hv Ht Hsin Hcos.
  assert (Htable : forall k, cos (INR k * theta) ∈ Nat.iter k (i_mul sign) i_1).
  { induction k as [|k IH]; [rewrite Rmult_0_l, cos_0; cbn; enclose|].
    apply (in_equal _ _ _ (in_mul _ _ _ _ Hcos IH)).
    rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l, cos_plus, Hsin. ring. }
  split; apply (in_slab_at_times _ _ _ _ _ _ _ _ Ht (tabled_map _ _ _ _ Htable));
    auto using in_slab_dt.
Qed.

Lemma angle_of_time t0 t1 t :
  t0 < t1 -> t0 <= t <= t1 ->
  exists theta, 0 <= theta <= PI /\ scaled_time ((t0 + t1) / 2) ((t1 - t0) / 2) t = cos theta.
Proof.
  intros Hlength Ht. eexists. split; [apply acos_bound|]. symmetry. apply cos_acos.
  unfold scaled_time. split; [apply Rle_div_r|apply Rle_div_l]; lra.
Qed.

(** * The step *)

Record Advanced := {
  new_bound : Enclosure; (* η *)
  new_state : StateModes;
  new_tube : Tube;
  new_values : Enclosure (* Of v. *) }.

Section Advance.
Variables (eq : Equation) (i_mu i_nu negligible : Enclosure) (grid : Grid).

(** From the time t, where the solution lies within η of the state [before]. A tube without width
    gives the guess of B. *)
Definition advance (t : Q) (eta : Enclosure) (before : StateModes) (piece : Piece) : option Advanced :=
  let h := (rational (piece_end piece) - rational t)%E in
  let half := (h / i_2)%E in
  let v := slab_of (piece_modes piece) in
  require surely_lt i_0 h in
  given R := residual_enclosure eq i_mu negligible half v in
  let cells := cells_of grid half v in
  let jump := distance i_mu i_nu before (state_at_end (- i_1) half v) in
  let bound tube := ((eta + jump (tube_c_max tube) + R * h) * i_exp (tube_rate tube * h))%E in
  given thin := tube_of eq i_mu i_nu cells i_0 in
  given B := top (i_2 * bound thin) in
  given tube := tube_of eq i_mu i_nu cells B in
  given proved := top (bound tube) in
  require surely_lt proved B in
  Some {| new_bound := proved; new_state := state_at_end i_1 half v; new_tube := tube;
          new_values := hull at_v cells |}.

Variables mu nu : R.
Hypotheses (Hmu : mu ∈ i_mu) (Hnu : nu ∈ i_nu) (Hmu_positive : 0 < mu) (Hnu_positive : 0 < nu).
Hypothesis Hgrid : is_grid grid.

Definition is_advanced (new : Advanced) (s : Step) : Prop :=
  proved_bound s ∈ new_bound new /\ in_state (new_state new) (state_at s (t_end s)) /\
  c_min s ∈ tube_c_min (new_tube new) /\ c_max s ∈ tube_c_max (new_tube new) /\
  forall t x, t_start s <= t <= t_end s -> series (approximation s t) x ∈ new_values new.

Theorem advance_sound t eta i_eta before y piece new :
  advance t i_eta before piece = Some new -> eta ∈ i_eta -> in_state before y ->
  exists s, t_start s = Q2R t /\ t_end s = Q2R (piece_end piece) /\ is_advanced new s /\
    step_bounds (real_a eq) (real_g eq) (real_kappa eq) mu nu s /\
    weighted_le mu nu (c_max s) (difference y (state_at s (Q2R t))) (jump_bound s) /\
    grown s (eta + jump_bound s) (t_end s - Q2R t) <= proved_bound s < assumed_bound s.
Proof.
  unfold advance. cbv zeta. intros Hrun Heta Hbefore.
  passed Hrun as Hsign. succeeded Hrun as i_R Hresidual. succeeded Hrun as thin Hthin.
  succeeded Hrun as i_B Hguess. succeeded Hrun as tube Htube. succeeded Hrun as i_proved Htop.
  passed Hrun as Hroom. injection Hrun as <-. clear Hthin.
  set (t0 := Q2R t). set (t1 := Q2R (piece_end piece)).
  set (h := (rational (piece_end piece) - rational t)%E) in *.
  assert (Hh : t1 - t0 ∈ h) by (unfold h, t0, t1; enclose).
  assert (Hhalf : (t1 - t0) / 2 ∈ h / i_2) by enclose.
  assert (Hlength : t0 < t1) by (enough (0 < t1 - t0) by lra; apply (surely_lt_sound _ _ _ _ Hsign); enclose).
  destruct (slab_inhabited ((t0 + t1) / 2) ((t1 - t0) / 2) 0 (piece_modes piece)) as [v Hv].
  destruct (residual_enclosure_sound _ _ nu _ _ _ _ _ _ _ _ Hresidual Hmu Hhalf Hv) as (R & HR & Hsmall).
  apply top_sound in Hguess as (B & HB & _), Htop as (proved & Hproved & Hbelow).
  destruct (tube_sound _ _ _ _ _ Hmu Hnu Hmu_positive Hnu_positive _ _ _ _ Htube HB)
    as (low & high & lambda & Hlow & Hhigh & Hlambda & Hlow_positive & Hhigh_positive & Hrate & Hbounds).
  assert (Hcells : forall r, t0 <= r <= t1 ->
    in_cells (cells_of grid (h / i_2) (slab_of (piece_modes piece))) v r).
  { intros r (theta & Htheta & Hr)%(angle_of_time _ _ _ Hlength). eapply cells_cover; eassumption. }
  assert (Hstart : in_state (state_at_end (- i_1) (h / i_2) (slab_of (piece_modes piece)))
                     (v t0, dt 1 v t0)).
  { apply (in_state_at_end _ _ _ _ _ _ PI _ Hhalf Hv); rewrite ?cos_PI; [|apply sin_PI|enclose_equal; ring].
    unfold scaled_time. field. lra. }
  destruct (distance_sound _ _ _ _ _ _ _ _ _ _ Hmu Hnu Hbefore Hstart Hhigh) as (J & HJ & Hjump); [lra|].
  exists {| t_start := t0; t_end := t1; approximation := v; c_min := low; c_max := high;
            residual_bound := R; growth_rate := lambda; jump_bound := J; assumed_bound := B;
            proved_bound := proved |}.
  unfold is_advanced, step_bounds, state_at, grown.
  cbn [t_start t_end approximation c_min c_max residual_bound growth_rate jump_bound assumed_bound
    proved_bound new_bound new_state new_tube new_values].
  do 2 (split; [reflexivity|]). split; [|split; [|split; [exact Hjump|split]]].
  - split; [exact Hproved|]. split; [|do 2 (split; [assumption|])].
    + apply (in_state_at_end _ _ _ _ _ _ 0 _ Hhalf Hv); rewrite ?cos_0; [|apply sin_0|enclose].
      unfold scaled_time. field. lra.
    + intros r x Hr. destruct (Hcells r Hr x) as (c & Hc & Hvalue & _). exact (in_hull _ _ _ _ Hc Hvalue).
  - do 3 (split; [assumption|]). split; [eexists; intros r; exact (slab_in_V _ _ _ _ _ r Hv)|].
    split; [intros j; exact (slab_smooth _ _ _ Hhalf _ _ j Hv)|]. intros r Hr.
    destruct (angle_of_time _ _ _ Hlength Hr) as (theta & _ & Htheta).
    split; [exact (Hsmall _ _ Htheta)|exact (Hbounds _ _ (Hcells r Hr))].
  - apply Hbelow. enclose.
  - exact (surely_lt_sound _ _ _ _ Hroom Hproved HB).
Qed.

End Advance.
