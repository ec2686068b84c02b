(** The slabs, one after another, are the steps of a certificate: [chain_sound]. *)

From QlwChecker Require Export Bounds.Distance Checker.Advance.

(** Enclosures of u and of 1 + κa(u) at all times, and of a bound of the run's error. *)
Record Bounds := { u_range : Enclosure; c_range : Enclosure; run_error : Enclosure }.

Section Chain.
Variables (eq : Equation) (i_mu i_nu negligible : Enclosure) (grid : Grid) (T : Q) (run : StateModes).

Fixpoint chain (t : Q) (eta : Enclosure) (before : StateModes) (pieces : list Piece) : option Bounds :=
  match pieces with
  | [] => None
  | piece :: later =>
      given new := advance eq i_mu i_nu negligible grid t eta before piece in
      let c_min := tube_c_min (new_tube new) in
      let u := around (new_values new) (i_radius_u i_mu i_nu (new_bound new)) in
      let c := join c_min (tube_c_max (new_tube new)) in
      if Qeq_bool (piece_end piece) T
      then Some {| u_range := u; c_range := c;
                   run_error := run_distance i_mu i_nu c_min (new_bound new) (new_state new) run |}
      else
        given rest := chain (piece_end piece) (new_bound new) (new_state new) later in
        Some {| u_range := join u (u_range rest); c_range := join c (c_range rest);
                run_error := run_error rest |}
  end.

Variables (mu nu : R) (z : State).
Hypotheses (Hmu : mu ∈ i_mu) (Hnu : nu ∈ i_nu) (Hmu_positive : 0 < mu) (Hnu_positive : 0 < nu).
Hypotheses (Hgrid : is_grid grid) (Hz : in_state run z).

Local Notation a := (real_a eq).
Local Notation kappa := (real_kappa eq).

Definition in_ranges (u c : Enclosure) (y : State) : Prop :=
  forall x, series (fst y) x ∈ u /\ 1 + kappa * a (series (fst y) x) ∈ c.

Lemma enclosed_in_ranges new s t y :
  is_advanced new s -> t_start s <= t <= t_end s -> enclosed a kappa mu nu s t y ->
  in_ranges (around (new_values new) (i_radius_u i_mu i_nu (new_bound new)))
    (join (tube_c_min (new_tube new)) (tube_c_max (new_tube new))) y.
Proof.
  intros (Heta & _ & Hmin & Hmax & Hvalues) Ht [_ Hy] x. destruct (Hy x) as (Hu & _ & Hc). split.
  - exact (in_around _ _ _ _ _ (Hvalues t x Ht) (in_radius_u _ _ _ _ Hmu Hnu _ _ Heta) Hu).
  - exact (in_between _ _ _ _ Hmin Hmax _ Hc).
Qed.

Theorem chain_sound pieces t eta i_eta before y0 bounds :
  chain t i_eta before pieces = Some bounds -> eta ∈ i_eta -> in_state before y0 ->
  exists steps,
    Q2R t < Q2R T /\ certified a (real_g eq) kappa mu nu (Q2R T) (Q2R t) eta y0 steps /\
    (forall s, In s steps -> c_min s ∈ c_range bounds) /\
    forall y, in_HH 2 (y (Q2R T)) ->
      (forall s r, In s steps -> t_start s <= r <= t_end s -> enclosed a kappa mu nu s r (y r)) ->
      (forall r, Q2R t <= r <= Q2R T -> in_ranges (u_range bounds) (c_range bounds) (y r)) /\
      exists E, E ∈ run_error bounds /\ norm_le 1 (difference (y (Q2R T)) z) E.
Proof.
  revert t eta i_eta before y0 bounds.
  induction pieces as [|piece later IH]; intros t eta i_eta before y0 bounds Hrun Heta Hbefore;
    [discriminate|].
  cbn [chain] in Hrun. succeeded Hrun as new Hnew.
  destruct (advance_sound _ _ _ _ _ _ _ Hmu Hnu Hmu_positive Hnu_positive Hgrid _ _ _ _ _ _ _ Hnew Heta Hbefore)
    as (s & Hstart & Hend & Hadvanced & Hbounds & Hjump & Hgrown).
  pose proof Hadvanced as (Hbound & Hstate & Hmin & _). pose proof Hbounds as (Hlength & Hpositive & _).
  destruct Qeq_bool eqn:Hlast.
  - injection Hrun as <-. apply Qeq_bool_eq, Qeq_eqR in Hlast. rewrite <- Hlast, <- Hend.
    exists [s]. split; [lra|]. split; [cbn [certified]; tauto|].
    split; [intros ? [<-|[]]; now apply in_join_l|]. intros y Hy Henclosed.
    specialize (fun r => Henclosed s r (or_introl eq_refl)). rewrite <- Hstart. split.
    + intros r Hr. exact (enclosed_in_ranges _ _ _ _ Hadvanced Hr (Henclosed r Hr)).
    + eapply run_distance_sound; try eassumption. apply Henclosed. lra.
  - succeeded Hrun as rest Hrest. injection Hrun as <-. cbn [u_range c_range run_error].
    destruct (IH _ _ _ _ _ _ Hrest Hbound Hstate) as (steps & Hlater & Hsteps & Hmins & Hconclusion).
    rewrite <- Hend in *. exists (s :: steps). split; [lra|]. split; [cbn [certified]; tauto|].
    split; [intros ? [<-|Hin]; auto using in_join_l, in_join_r|]. intros y Hy Henclosed.
    destruct (Hconclusion y Hy) as [Hranges Herror]; [auto using in_cons|]. split; [|exact Herror].
    intros r Hr x. destruct (Rle_dec r (t_end s)).
    + assert (Hin : t_start s <= r <= t_end s) by lra.
      destruct (enclosed_in_ranges _ _ _ _ Hadvanced Hin (Henclosed s r (in_eq _ _) Hin) x).
      split; now apply in_join_l.
    + destruct (Hranges r ltac:(lra) x). split; now apply in_join_r.
Qed.

End Chain.
