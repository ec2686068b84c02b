(** The tube around v on a slab, cell by cell: its range of 1 + κa, and its rate.

    Main results: [cells_cover] and [tube_sound]. *)

From QlwChecker Require Export Bounds.Growth.

(** * Cells *)

(** Tables of cos kθ on cells of [0, π], and of cos kx and sin kx on cells of the circle. *)
Record Grid := { grid_rows : list (list Enclosure); grid_places : list Place }.

Definition is_grid (grid : Grid) : Prop :=
  covers (grid_places grid) /\
  forall theta, 0 <= theta <= PI ->
    exists row, In row (grid_rows grid) /\ tabled row (fun k => cos (INR k * theta)) 0.

(** For k < [size_k] and j < [size_j], with [size_t] + 1 cells in θ and 2 ([size_x] + 1) in x. *)
Record GridSize := { size_k : nat; size_j : nat; size_t : nat; size_x : nat }.

Definition even_grid (size : GridSize) : Grid :=
  let parts := S (size_t size) in
  {| grid_rows := map (fun n => cosines (size_k size) parts n (cell parts n)) (seq 0 parts);
     grid_places := circle_cells (size_j size) (size_x size) |}.

Lemma even_grid_is_grid size : is_grid (even_grid size).
Proof.
  destruct size as [degrees modes times points]. split; [apply circle_cells_cover|].
  intros theta Htheta.
  destruct (some_cell (S times) theta times) as (n & Hn & Hin).
  { unfold angle. assert (0 < INR (S times)) by (apply lt_0_INR; lia). change (INR 0) with 0.
    split; [|eapply Rle_trans; [apply Htheta|apply Req_le; field]]; lra. }
  eexists. split; [apply (in_map _ _ n), in_seq; cbn; lia|]. now apply tabled_cosines.
Qed.

Record Cell := { at_v : Enclosure; at_vx : Enclosure; at_vxx : Enclosure; at_vxxx : Enclosure;
                 at_vt : Enclosure }.

Definition in_cells (cells : list Cell) (v : R -> Coefs) (t : R) : Prop :=
  forall x, exists c, In c cells /\
    series (v t) x ∈ at_v c /\ series (dx (v t)) x ∈ at_vx c /\ series (dxx (v t)) x ∈ at_vxx c /\
    series (dx (dxx (v t))) x ∈ at_vxxx c /\ series (dt 1 v t) x ∈ at_vt c.

Definition cells_of (grid : Grid) (half : Enclosure) (v : Slab) : list Cell :=
  let vx := slab_dx 0 v in let vxx := slab_dx 0 vx in let vxxx := slab_dx 0 vxx in
  let vt := slab_dt half v in
  flat_map (fun row =>
    let v := at_times row v in let vx := at_times row vx in let vxx := at_times row vxx in
    let vxxx := at_times row vxxx in let vt := at_times row vt in
    map (fun x => {| at_v := value_at x v; at_vx := value_at x vx; at_vxx := value_at x vxx;
                     at_vxxx := value_at x vxxx; at_vt := value_at x vt |}) (grid_places grid))
    (grid_rows grid).

Theorem cells_cover grid middle half i_half p v t theta :
  is_grid grid -> half ∈ i_half -> in_slab middle half 0 p v ->
  0 <= theta <= PI -> scaled_time middle half t = cos theta -> in_cells (cells_of grid i_half p) v t.
Proof.
  intros [Hplaces Hrows] Hhalf Hv (row & Hrow & Htable)%Hrows Ht x.
  destruct (Hplaces x) as (place & Hplace & Hx).
  assert (Hvalue := fun q w (Hw : in_slab middle half 0 q w) =>
    in_value_at _ _ _ _ Hx (in_slab_at_times _ _ _ _ _ _ _ _ Ht Htable Hw)).
  assert (Hvx := in_slab_dx _ _ _ _ _ Hv). assert (Hvxx := in_slab_dx _ _ _ _ _ Hvx).
  eexists. split; [apply in_flat_map; exists row; split; [exact Hrow|apply in_map, Hplace]|].
  rewrite <- dx_dx.
  exact (conj (Hvalue _ _ Hv) (conj (Hvalue _ _ Hvx) (conj (Hvalue _ _ Hvxx)
    (conj (Hvalue _ _ (in_slab_dx _ _ _ _ _ Hvxx)) (Hvalue _ _ (in_slab_dt _ _ _ Hhalf _ _ Hv)))))).
Qed.

(** * The tube *)

Section Tube.
Variables (eq : Equation) (i_mu i_nu : Enclosure).

Definition i_radius (B p q : Enclosure) : Enclosure := integer 3 * B / join p q.
Definition i_radius_u (B : Enclosure) : Enclosure := i_radius B (i_sqr i_mu) i_nu.

(** Each entry holds one number. *)
Record Tube := { tube_c_min : Enclosure; tube_c_max : Enclosure; tube_rate : Enclosure }.

Definition tube_of (cells : list Cell) (B : Enclosure) : option Tube :=
  let kappa := rational (kappa_of eq) in
  let a := enclosed_value (a_of eq) in
  let near_u := i_radius_u B in
  let c := hull (fun cell => i_1 + kappa * a (around (at_v cell) near_u) i_0)%E cells in
  given c_min := bottom c in
  given c_max := top c in
  require surely_lt i_0 (join c_min c_max) in
  let near_ux := i_radius B i_nu (i_sqrt c_min) in
  let near_ut := i_radius B i_mu i_1 in
  let rate_at := rate eq i_mu i_nu in
  given lambda := top (join i_0 (hull (fun cell =>
    rate_at (at_vxx cell) (at_vxxx cell)
      (around (at_v cell) near_u) (around (at_vx cell) near_ux) (around (at_vt cell) near_ut)) cells)) in
  Some {| tube_c_min := c_min; tube_c_max := c_max; tube_rate := lambda |}.

Variables mu nu : R.
Hypotheses (Hmu : mu ∈ i_mu) (Hnu : nu ∈ i_nu) (Hmu_positive : 0 < mu) (Hnu_positive : 0 < nu).

Lemma in_radius_u B i_B : B ∈ i_B -> radius_u mu nu B ∈ i_radius_u i_B.
Proof. intros HB. unfold radius_u, i_radius_u, i_radius. enclose. Qed.

(** The conclusion is the last part of [step_bounds]. *)
Theorem tube_sound cells B i_B tube :
  tube_of cells i_B = Some tube -> B ∈ i_B ->
  exists c_min c_max lambda,
    c_min ∈ tube_c_min tube /\ c_max ∈ tube_c_max tube /\ lambda ∈ tube_rate tube /\
    0 < c_min /\ 0 < c_max /\ 0 <= lambda /\
    forall v t, in_cells cells v t -> forall x,
      let near_u w := Rabs (w - series (v t) x) <= radius_u mu nu B in
      let near_ux p := Rabs (p - series (dx (v t)) x) <= radius_ux nu c_min B in
      let near_ut q := Rabs (q - series (dt 1 v t) x) <= radius_ut mu B in
      (forall w, near_u w -> c_min <= 1 + real_kappa eq * real_a eq w <= c_max) /\
      forall w p q w' p', near_u w -> near_ux p -> near_ut q -> near_u w' -> near_ux p' ->
        form_le (real_a eq) (real_g eq) (real_kappa eq) mu nu
          (series (dxx (v t)) x) (series (dx (dxx (v t))) x) w p q w' p' lambda.
Proof.
  unfold tube_of. cbv zeta. intros Hrun HB.
  succeeded Hrun as i_min Hbottom. succeeded Hrun as i_max Htop. passed Hrun as Hsign.
  succeeded Hrun as i_lambda Hrate. injection Hrun as <-.
  apply bottom_sound in Hbottom as (c_min & Hmin & Habove).
  apply top_sound in Htop as (c_max & Hmax & Hbelow), Hrate as (lambda & Hlambda & Hrates).
  assert (0 < c_min /\ 0 < c_max) as [Hlow Hhigh].
  { split; apply (surely_lt_sound _ _ _ _ Hsign (in_integer 0)); auto using in_join_l, in_join_r. }
  exists c_min, c_max, lambda. do 5 (split; [assumption|]).
  split; [apply Hrates, in_join_l; enclose|]. intros v t Hcells x.
  destruct (Hcells x) as (cell & Hcell & Hv & Hvx & Hvxx & Hvxxx & Hvt).
  assert (Hnear_u := fun w => in_around _ _ w _ _ Hv (in_radius_u _ _ HB)).
  assert (Hrange : forall w, Rabs (w - series (v t) x) <= radius_u mu nu B ->
    c_min <= 1 + real_kappa eq * real_a eq w <= c_max).
  { intros w Hw%Hnear_u. unfold real_kappa, real_a.
    split; [apply Habove|apply Hbelow]; apply (in_hull _ _ _ _ Hcell); enclose. }
  split; [exact Hrange|]. intros w p q w' p' Hw Hp Hq Hw' Hp'.
  apply form_le_rate; [assumption..|specialize (Hrange w Hw); lra|].
  apply Hrates, in_join_r, (in_hull _ _ _ _ Hcell), rate_sound; auto.
  all: eapply in_around; [eassumption| |eassumption]; unfold radius_ux, radius_ut, i_radius; enclose.
Qed.

End Tube.
