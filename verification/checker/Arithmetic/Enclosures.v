(** Intervals of primitive floats, from the library Interval. No other file uses that library.

    [y ∈ i] says that the interval i holds the real number y. Each operation keeps that relation,
    and the tactic [enclose] follows an expression. *)

From Coq Require Import Floats.
From Interval Require Import Float.Primitive_ops Interval.Float_full Interval.Interval Real.Xreal.
From Coq Require Export QArith Qreals List.
From Qlw Require Export Sequences.Numbers.
Export ListNotations.
Open Scope R_scope.

Module F := FloatIntervalFull PrimitiveFloat.
Local Notation double := (PrimitiveFloat.PtoP 53).

Definition Enclosure : Type := F.type.
Declare Scope enclosure_scope.
Delimit Scope enclosure_scope with E.
Bind Scope enclosure_scope with Enclosure.

Definition inside (y : R) (i : Enclosure) : Prop := contains (F.convert i) (Xreal y).
Infix "∈" := inside (at level 70).

(** * Operations *)

Definition anything : Enclosure := F.nai.
Definition integer : Z -> Enclosure := F.fromZ double.
Definition pi_enclosure : Enclosure := F.pi double.
Definition exactly (x : float) : Enclosure := if PrimitiveFloat.real x then F.bnd x x else anything.

Definition i_add : Enclosure -> Enclosure -> Enclosure := F.add double.
Definition i_sub : Enclosure -> Enclosure -> Enclosure := F.sub double.
Definition i_mul : Enclosure -> Enclosure -> Enclosure := F.mul double.
Definition i_div : Enclosure -> Enclosure -> Enclosure := F.div double.
Definition i_opp : Enclosure -> Enclosure := F.neg.
Definition i_abs : Enclosure -> Enclosure := F.abs.
Definition i_sqr : Enclosure -> Enclosure := F.sqr double.
Definition i_sqrt : Enclosure -> Enclosure := F.sqrt double.
Definition i_exp : Enclosure -> Enclosure := F.exp double.
Definition i_cos : Enclosure -> Enclosure := F.cos double.
Definition join : Enclosure -> Enclosure -> Enclosure := F.join.
Definition nothing : Enclosure := F.empty.

Definition i_0 := integer 0.
Definition i_1 := integer 1.
Definition i_2 := integer 2.

Infix "+" := i_add : enclosure_scope.
Infix "-" := i_sub : enclosure_scope.
Infix "*" := i_mul : enclosure_scope.
Infix "/" := i_div : enclosure_scope.
Notation "- i" := (i_opp i) : enclosure_scope.

Definition rational (q : Q) : Enclosure := integer (Qnum q) / integer (Zpos (Qden q)).
Definition natural (n : nat) : Enclosure := integer (Z.of_nat n).

(** Each is true only if it holds for all members. *)
Definition surely_le (i j : Enclosure) : bool :=
  match F.sign_large (j - i)%E with Xgt | Xeq => true | _ => false end.
Definition surely_lt (i j : Enclosure) : bool :=
  match F.sign_strict (j - i)%E with Xgt => true | _ => false end.

(** The ends, to be printed or to guess from. Nothing is proved of them. *)
Definition ends (i : Enclosure) : float * float := (F.lower i, F.upper i).

(** * What they enclose *)

Lemma in_anything y : y ∈ anything.
Proof. exact I. Qed.

Lemma in_integer z : IZR z ∈ integer z.
Proof. apply F.fromZ_correct. Qed.

Lemma in_pi : PI ∈ pi_enclosure.
Proof. apply F.pi_correct. Qed.

Lemma exactly_inhabited x : exists y, y ∈ exactly x.
Proof.
  unfold exactly. destruct (PrimitiveFloat.real x) eqn:Hreal; [|exists 0; apply in_anything].
  rewrite PrimitiveFloat.real_correct in Hreal.
  destruct (PrimitiveFloat.toX x) as [|y] eqn:Hy; [discriminate|]. exists y. unfold inside.
  rewrite F.bnd_correct; [|apply F.valid_lb_real|apply F.valid_ub_real];
    change F.F.toX with PrimitiveFloat.toX; rewrite Hy; cbn; auto using Rle_refl.
Qed.

Section Members.
Variables (x y : R) (i j : Enclosure).
Hypotheses (Hx : x ∈ i) (Hy : y ∈ j).

Lemma in_add : x + y ∈ i + j.
Proof. exact (F.add_correct _ _ _ _ _ Hx Hy). Qed.

Lemma in_sub : x - y ∈ i - j.
Proof. exact (F.sub_correct _ _ _ _ _ Hx Hy). Qed.

Lemma in_mul : x * y ∈ i * j.
Proof. exact (F.mul_correct _ _ _ _ _ Hx Hy). Qed.

(** A divisor that may vanish gives [anything]. *)
Lemma in_div : x / y ∈ i / j.
Proof.
  generalize (F.div_correct double _ _ _ _ Hx Hy). unfold inside, i_div, Xbind2, Xdiv'.
  destruct (is_zero y); [|easy]. now destruct (F.convert (F.div _ i j)).
Qed.

Lemma in_opp : - x ∈ - i.
Proof. exact (F.neg_correct _ _ Hx). Qed.

Lemma in_abs : Rabs x ∈ i_abs i.
Proof. exact (F.abs_correct _ _ Hx). Qed.

Lemma in_sqr : x ^ 2 ∈ i_sqr i.
Proof. rewrite <- Rsqr_pow2. exact (F.sqr_correct _ _ _ Hx). Qed.

Lemma in_sqrt : R_sqrt.sqrt x ∈ i_sqrt i.
Proof. exact (F.sqrt_correct _ _ _ Hx). Qed.

Lemma in_exp : exp x ∈ i_exp i.
Proof. exact (F.exp_correct _ _ _ Hx). Qed.

Lemma in_cos : cos x ∈ i_cos i.
Proof. exact (F.cos_correct _ _ _ Hx). Qed.

Lemma in_join_l : x ∈ join i j.
Proof. apply F.join_correct. now left. Qed.

Lemma in_join_r : y ∈ join i j.
Proof. apply F.join_correct. now right. Qed.

Lemma in_between z : x <= z <= y -> z ∈ join i j.
Proof. exact (contains_connected _ x y in_join_l in_join_r z). Qed.

Lemma in_min : Rmin x y ∈ join i j.
Proof. apply Rmin_case; [exact in_join_l|exact in_join_r]. Qed.

Lemma in_max : Rmax x y ∈ join i j.
Proof. apply Rmax_case; [exact in_join_l|exact in_join_r]. Qed.

End Members.

Lemma surely_le_sound x y i j : surely_le i j = true -> x ∈ i -> y ∈ j -> x <= y.
Proof.
  unfold surely_le. intros Hsure Hx Hy. assert (Hgap := in_sub _ _ _ _ Hy Hx).
  generalize (F.sign_large_correct (j - i)%E). destruct F.sign_large; try discriminate.
  - intros Hzero. injection (Hzero _ Hgap). lra.
  - intros Hsign. destruct (Hsign _ Hgap) as [_ Hle]. cbn in Hle. lra.
Qed.

Lemma surely_lt_sound x y i j : surely_lt i j = true -> x ∈ i -> y ∈ j -> x < y.
Proof.
  unfold surely_lt. intros Hsure Hx Hy. assert (Hgap := in_sub _ _ _ _ Hy Hx).
  generalize (F.sign_strict_correct (j - i)%E). destruct F.sign_strict; try discriminate.
  intros Hsign. destruct (Hsign _ Hgap) as [_ Hlt]. cbn in Hlt. lra.
Qed.

Lemma in_rational q : Q2R q ∈ rational q.
Proof. apply in_div; apply in_integer. Qed.

Lemma in_natural n : INR n ∈ natural n.
Proof. rewrite INR_IZR_INZ. apply in_integer. Qed.

Lemma in_equal x y i : x ∈ i -> x = y -> y ∈ i.
Proof. now intros Hx <-. Qed.

Global Opaque inside anything nothing integer pi_enclosure exactly i_add i_sub i_mul i_div i_opp
  i_abs i_sqr i_sqrt i_exp i_cos join surely_le surely_lt ends.

Create HintDb enclosures.

(** Follows the expression of the interval. The number has the same shape, or is still unknown. *)
Ltac enclose :=
  lazymatch goal with
  | |- _ ∈ i_add _ _ => apply in_add; enclose
  | |- _ ∈ i_sub _ _ => apply in_sub; enclose
  | |- _ ∈ i_mul _ _ => apply in_mul; enclose
  | |- _ ∈ i_div _ _ => apply in_div; enclose
  | |- _ ∈ i_opp _ => apply in_opp; enclose
  | |- _ ∈ i_abs _ => apply in_abs; enclose
  | |- _ ∈ i_sqr _ => apply in_sqr; enclose
  | |- _ ∈ i_sqrt _ => apply in_sqrt; enclose
  | |- _ ∈ i_exp _ => apply in_exp; enclose
  | |- Rmin _ _ ∈ join _ _ => apply in_min; enclose
  | |- Rmax _ _ ∈ join _ _ => apply in_max; enclose
  | |- _ ∈ i_0 => apply (in_integer 0)
  | |- _ ∈ i_1 => apply (in_integer 1)
  | |- _ ∈ i_2 => apply (in_integer 2)
  | |- _ ∈ integer _ => apply in_integer
  | |- _ ∈ natural _ => apply in_natural
  | |- _ ∈ rational _ => apply in_rational
  | |- _ ∈ pi_enclosure => apply in_pi
  | |- _ ∈ ?i =>
      match goal with Hy : _ ∈ ?j |- _ => constr_eq i j; exact Hy | _ => eauto with enclosures end
  end.

(** The same for a number of another shape. It leaves an equation. *)
Ltac enclose_equal := eapply in_equal; [enclose|].

(** * Neighbourhoods, hulls and bounds *)

Definition around (i radius : Enclosure) : Enclosure := join (i - radius) (i + radius).

Lemma in_around v rho w i radius :
  v ∈ i -> rho ∈ radius -> Rabs (w - v) <= rho -> w ∈ around i radius.
Proof.
  intros Hv Hrho Hw%Rabs_le_between'. apply (in_between (v - rho) (v + rho)); [enclose..|exact Hw].
Qed.

Definition hull {A} (h : A -> Enclosure) (items : list A) : Enclosure :=
  fold_right (fun item => join (h item)) nothing items.

Lemma in_hull {A} (h : A -> Enclosure) items item y :
  In item items -> y ∈ h item -> y ∈ hull h items.
Proof.
  induction items as [|first others IH]; [easy|].
  intros [->|Hin] Hy; [now apply in_join_l|now apply in_join_r, IH].
Qed.

(** One number that no member exceeds. Adding 0 rounds outward, which leaves room for the test. *)
Definition top (i : Enclosure) : option Enclosure :=
  let guess := exactly (snd (ends (i + i_0))) in if surely_le i guess then Some guess else None.
Definition bottom (i : Enclosure) : option Enclosure := option_map i_opp (top (- i)).

Lemma top_sound i j : top i = Some j -> exists M, M ∈ j /\ forall y, y ∈ i -> y <= M.
Proof.
  unfold top. destruct surely_le eqn:Hle; [intros [= <-]|discriminate].
  destruct (exactly_inhabited (snd (ends (i + i_0)))) as [M HM].
  eauto using surely_le_sound.
Qed.

Lemma bottom_sound i j : bottom i = Some j -> exists m, m ∈ j /\ forall y, y ∈ i -> m <= y.
Proof.
  unfold bottom. destruct top eqn:Htop; [intros [= <-]|discriminate].
  destruct (top_sound _ _ Htop) as (M & HM & Hle). exists (- M). split; [enclose|].
  intros y Hy%in_opp%Hle. lra.
Qed.

Global Opaque top bottom.

(** * Computations that may fail *)

Notation "'given' x := e 'in' rest" := (match e with Some x => rest | None => None end)
  (at level 200, x name, e at level 100, rest at level 200, only parsing).
Notation "'require' b 'in' rest" := (if b then rest else None)
  (at level 200, b at level 100, rest at level 200, only parsing).

(** From [H : (given x := e in rest) = Some _], names x and the equation [e = Some x]. *)
Tactic Notation "succeeded" hyp(H) "as" ident(x) ident(Hx) :=
  lazymatch type of H with
  | match ?e with _ => _ end = _ => destruct e as [x|] eqn:Hx; [|discriminate H]
  end.
Tactic Notation "passed" hyp(H) "as" ident(Hb) :=
  lazymatch type of H with
  | match ?b with _ => _ end = _ => destruct b eqn:Hb; [|discriminate H]
  end.
