(** Tables of cos kθ and sin kθ on cells, and sums over such a table. *)

From Qlw Require Export Fourier.Mean.
From QlwChecker Require Export Arithmetic.Enclosures.

(** The table holds h(k), h(k + 1), ... Beyond its end it knows nothing. *)
Definition tabled (table : list Enclosure) (h : nat -> R) (k : nat) : Prop :=
  forall n, h (k + n)%nat ∈ nth n table anything.

Lemma tabled_nil h k : tabled [] h k.
Proof. intros [|n]; apply in_anything. Qed.

Lemma tabled_hd table h k : tabled table h k -> h k ∈ hd anything table.
Proof. intros Htable. specialize (Htable O). rewrite Nat.add_0_r in Htable. now destruct table. Qed.

Lemma tabled_tl table h k : tabled table h k -> tabled (tl table) h (S k).
Proof.
  intros Htable. destruct table; [apply tabled_nil|]. intros n. rewrite Nat.add_succ_comm.
  apply (Htable (S n)).
Qed.

Lemma tabled_map entry h k size : (forall n, h n ∈ entry n) -> tabled (map entry (seq k size)) h k.
Proof.
  intros Hentry. revert k. induction size as [|size IH]; intros k; [apply tabled_nil|].
  intros [|n]; [rewrite Nat.add_0_r; apply Hentry|]. rewrite <- Nat.add_succ_comm. apply IH.
Qed.

Fixpoint dot (coefficients table : list Enclosure) : Enclosure :=
  match coefficients with
  | [] => i_0
  | c :: rest => c * hd anything table + dot rest (tl table)
  end.

(** * Angles *)

(** π n / parts *)
Definition angle (parts n : nat) : R := PI * INR n / INR parts.
Definition angle_enclosure (parts n : nat) : Enclosure := pi_enclosure * natural n / natural parts.

Lemma in_angle parts n : angle parts n ∈ angle_enclosure parts n.
Proof. unfold angle, angle_enclosure. enclose. Qed.
#[export] Hint Resolve in_angle : enclosures.

(** The cosines of k θ − shift for k < size, and θ near the angle with this n. Interval's cosine is
    sharp only near 0, so whole turns are taken off. *)
Definition wave_table (shift : Enclosure) (size parts n : nat) (theta : Enclosure) :=
  map (fun k =>
    let turns := ((Z.of_nat k * Z.of_nat n + Z.of_nat parts) / (2 * Z.of_nat parts))%Z in
    i_cos (natural k * theta - shift + integer (- turns) * (i_2 * pi_enclosure))) (seq 0 size).

Definition cosines := wave_table i_0.
Definition sines := wave_table (pi_enclosure / i_2).

Lemma cos_turns turns x : cos (x + IZR turns * (2 * PI)) = cos x.
Proof. apply periodic_multiple, on_circle_cos. Qed.

Lemma tabled_cosines size parts n i theta :
  theta ∈ i -> tabled (cosines size parts n i) (fun k => cos (INR k * theta)) 0.
Proof.
  intros Htheta. apply tabled_map. intros k. eapply in_equal; [apply in_cos; enclose|].
  now rewrite cos_turns, Rminus_0_r.
Qed.

Lemma tabled_sines size parts n i theta :
  theta ∈ i -> tabled (sines size parts n i) (fun k => sin (INR k * theta)) 0.
Proof.
  intros Htheta. apply tabled_map. intros k. eapply in_equal; [apply in_cos; enclose|].
  now rewrite cos_turns, <- cos_neg, Ropp_minus_distr, cos_shift.
Qed.

(** * Cells *)

Definition cell (parts n : nat) : Enclosure :=
  join (angle_enclosure parts n) (angle_enclosure parts (S n)).

Record Place := { place_cosines : list Enclosure; place_sines : list Enclosure }.

Definition is_at (place : Place) (x : R) : Prop :=
  tabled (place_cosines place) (fun k => cos (INR k * x)) 0 /\
  tabled (place_sines place) (fun k => sin (INR k * x)) 0.
Definition covers (places : list Place) : Prop := forall x, exists p, In p places /\ is_at p x.

(** The circle in 2 (half + 1) cells. *)
Definition circle_cells (size half : nat) : list Place :=
  let parts := S half in
  map (fun n => let x := cell parts n in
       {| place_cosines := cosines size parts n x; place_sines := sines size parts n x |})
    (seq 0 (2 * parts)).

Lemma some_cell parts x count :
  angle parts 0 <= x <= angle parts (S count) -> exists n, (n <= count)%nat /\ x ∈ cell parts n.
Proof.
  assert (Hcell : forall n, angle parts n <= x <= angle parts (S n) -> x ∈ cell parts n)
    by (intros n; apply in_between; enclose).
  induction count as [|count IH]; intros Hx; [exists O; auto|].
  destruct (Rle_dec x (angle parts (S count))).
  - destruct IH as (n & Hn & Hin); [lra|]. exists n. auto.
  - exists (S count). split; [reflexivity|]. apply Hcell. lra.
Qed.

Theorem circle_cells_cover size half : covers (circle_cells size half).
Proof.
  intros x. destruct (into_period x) as [turns Hx]. set (y := x + IZR turns * (2 * PI)) in Hx.
  destruct (some_cell (S half) y (S (2 * half))) as (n & Hn & Hy).
  { unfold angle. replace (S (S (2 * half))) with (2 * S half)%nat by lia. rewrite mult_INR.
    assert (0 < INR (S half)) by (apply lt_0_INR; lia). change (INR 0) with 0.
    change (INR 2) with (1 + 1). split; [|eapply Rle_trans; [apply Hx|apply Req_le; field]]; lra. }
  assert (Hsame : forall h k, on_circle h -> h (INR k * y) = h (INR k * x)).
  { intros h k Hh. rewrite INR_IZR_INZ.
    apply (periodic_multiple (fun x => h (IZR (Z.of_nat k) * x))), on_circle_dilate, Hh. }
  eexists. split; [apply (in_map _ _ n), in_seq; lia|]. split; intros k.
  - rewrite <- Hsame by apply on_circle_cos. apply (tabled_cosines _ _ _ _ _ Hy).
  - rewrite <- Hsame by apply on_circle_sin. apply (tabled_sines _ _ _ _ _ Hy).
Qed.
