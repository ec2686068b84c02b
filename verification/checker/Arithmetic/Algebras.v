(** Enclosures of sums of waves, such as polynomials in t and x.

    An element of an [Algebra] encloses a complex number. [series_of] makes from one algebra that
    of the numbers Re Σ c_k z^k, for one z on the unit circle. The coefficients may depend on z, so
    small ones can be dropped into the constant term. *)

From QlwChecker Require Export Arithmetic.Enclosures.

Record Algebra := {
  element :> Type;
  of_enclosure : Enclosure -> element;
  added : element -> element -> element;
  product : element -> element -> element;
  multiple : Enclosure -> element -> element;
  conjugate : element -> element;
  disc_of : element -> Enclosure; (* Holds the real part of the number, however that is turned. *)
  tidied : element -> element (* The same number, with fewer coefficients. *)
}.

Definition is_unit (w : C) : Prop := fst w ^ 2 + snd w ^ 2 = 1.
Definition cis (angle : R) : C := (cos angle, sin angle).

Record Sound (A : Algebra) (holds : A -> C -> Prop) : Prop := {
  holds_enclosure i y : y ∈ i -> holds (of_enclosure A i) y;
  holds_added p q y w : holds p y -> holds q w -> holds (added A p q) (y + w)%C;
  holds_product p q y w : holds p y -> holds q w -> holds (product A p q) (y * w)%C;
  holds_multiple i r p y : r ∈ i -> holds p y -> holds (multiple A i p) (r * y)%C;
  holds_conjugate p y : holds p y -> holds (conjugate A p) (Cconj y);
  holds_disc p y w : holds p y -> is_unit w -> fst (y * w)%C ∈ disc_of A p;
  holds_tidied p y : holds p y -> holds (tidied A p) y
}.
Arguments holds_enclosure {A holds}.
Arguments holds_added {A holds}.
Arguments holds_product {A holds}.
Arguments holds_multiple {A holds}.
Arguments holds_conjugate {A holds}.
Arguments holds_disc {A holds}.
Arguments holds_tidied {A holds}.

Ltac by_parts := apply injective_projections; cbn [fst snd Cplus Cmult Cconj Ci RtoC]; ring.

Lemma cis_is_unit angle : is_unit (cis angle).
Proof. unfold is_unit. cbn [cis fst snd]. pose proof (sin2_cos2 angle). unfold Rsqr in *. lra. Qed.

Lemma one_is_unit : is_unit 1.
Proof. unfold is_unit. cbn. ring. Qed.

Lemma product_is_unit z w : is_unit z -> is_unit w -> is_unit (z * w)%C.
Proof.
  unfold is_unit. intros Hz Hw. rewrite <- (Rmult_1_l 1), <- Hz at 1. rewrite <- Hw. cbn. ring.
Qed.

Lemma equal_value {A} (holds : A -> C -> Prop) p y w : holds p y -> y = w -> holds p w.
Proof. now intros Hy <-. Qed.

(** * Real numbers *)

Definition really {A} (has : A -> R -> Prop) (p : A) (y : C) : Prop := snd y = 0 /\ has p (fst y).

Lemma really_sound (A : Algebra) (has : A -> R -> Prop) :
  (forall i y, y ∈ i -> has (of_enclosure A i) y) ->
  (forall p q y w, has p y -> has q w -> has (added A p q) (y + w)) ->
  (forall p q y w, has p y -> has q w -> has (product A p q) (y * w)) ->
  (forall i r p y, r ∈ i -> has p y -> has (multiple A i p) (r * y)) ->
  (forall p, conjugate A p = p) ->
  (forall p y r, has p y -> Rabs r <= 1 -> y * r ∈ disc_of A p) ->
  (forall p y, has p y -> has (tidied A p) y) ->
  Sound A (really has).
Proof.
  intros Hconstant Hadded Hproduct Hmultiple Hconjugate Hdisc Htidied.
  split; unfold really; cbn [fst snd Cplus Cmult Cconj RtoC].
  - auto.
  - intros p q y w [-> Hy] [-> Hw]. split; [ring|auto].
  - intros p q y w [-> Hy] [-> Hw]. rewrite (Rmult_0_l 0), Rminus_0_r. split; [ring|auto].
  - intros i r p y Hr [-> Hy]. rewrite (Rmult_0_l 0), Rminus_0_r. split; [ring|auto].
  - intros p y [-> Hy]. rewrite Hconjugate. split; [ring|exact Hy].
  - intros p y w [-> Hy] Hw. rewrite Rmult_0_l, Rminus_0_r. apply Hdisc; [exact Hy|].
    unfold is_unit in Hw. apply abs_le_of_square; nra.
  - intros p y [-> Hy]. auto.
Qed.

Definition up_to_1 : Enclosure := join (- i_1) i_1.

Lemma in_up_to_1 r : Rabs r <= 1 -> r ∈ up_to_1.
Proof. intros Hr%Rabs_le_between. apply (in_between (- (1)) 1); [enclose..|exact Hr]. Qed.

Definition numbers : Algebra := {|
  element := Enclosure; of_enclosure i := i; added := i_add; product := i_mul; multiple := i_mul;
  conjugate i := i; disc_of i := (i * up_to_1)%E; tidied i := i |}.
Definition in_numbers : numbers -> C -> Prop := really (fun i y => y ∈ i).

Lemma numbers_sound : Sound numbers in_numbers.
Proof. apply really_sound; cbn; auto using in_add, in_mul, in_up_to_1. Qed.

(** * Pairs p + iq *)

Section Pairs.
Variables (A : Algebra) (holds : A -> C -> Prop).
Hypothesis HA : Sound A holds.

Let minus_1 := (- i_1)%E.

Definition pairs_of : Algebra := {|
  element := A * A;
  of_enclosure i := (of_enclosure A i, of_enclosure A i_0);
  added p q := (added A (fst p) (fst q), added A (snd p) (snd q));
  product p q :=
    (added A (product A (fst p) (fst q)) (multiple A minus_1 (product A (snd p) (snd q))),
     added A (product A (fst p) (snd q)) (product A (snd p) (fst q)));
  multiple i p := (multiple A i (fst p), multiple A i (snd p));
  conjugate p := (conjugate A (fst p), multiple A minus_1 (conjugate A (snd p)));
  disc_of p := (disc_of A (fst p) + disc_of A (snd p))%E;
  tidied p := (tidied A (fst p), tidied A (snd p)) |}.

Definition in_pairs (p : pairs_of) (y : C) : Prop :=
  exists re im, holds (fst p) re /\ holds (snd p) im /\ y = (re + Ci * im)%C.

Lemma pairs_sound : Sound pairs_of in_pairs.
Proof.
  assert (H0 : 0 ∈ i_0) by enclose. assert (H1 : - (1) ∈ minus_1) by (unfold minus_1; enclose).
  destruct HA as [Hconstant Hadded Hproduct Hmultiple Hconjugate Hdisc Htidied].
  split; unfold in_pairs; cbn [pairs_of of_enclosure added product multiple conjugate disc_of tidied].
  6: { intros p y w (re & im & Hre & Him & ->) Hw.
       assert (Hturned : is_unit (Ci * w)%C) by (unfold is_unit in *; cbn; lra).
       apply (in_equal _ _ _ (in_add _ _ _ _ (Hdisc _ _ _ Hre Hw) (Hdisc _ _ _ Him Hturned))).
       cbn. ring. }
  all: intros; repeat match goal with H : exists _, _ |- _ => destruct H as (? & ? & ? & ? & ->) end.
  all: do 2 eexists; cbn [fst snd]; split; [solve [eauto]|split; [solve [eauto]|by_parts]].
Qed.

End Pairs.

(** * Series *)

(** Entry by entry. The longer list gives the rest. *)
Fixpoint merged {A} (add : A -> A -> A) (p q : list A) : list A :=
  match p, q with
  | c :: p', d :: q' => add c d :: merged add p' q'
  | [], _ => q
  | _, [] => p
  end.

Section Series.
Variables (A : Algebra) (negligible : Enclosure).

Let nought := of_enclosure A i_0.
Let half := (i_1 / i_2)%E.
Local Infix "⊕" := (merged (added A)) (at level 50, left associativity).

(** P Q, and a series with the real part of P conj(Q). *)
Fixpoint convolved (p q : list A) : list A :=
  match p with
  | [] => []
  | c :: p' => map (product A c) q ⊕ (nought :: convolved p' q)
  end.
Fixpoint correlated (p q : list A) : list A :=
  match p, q with
  | c :: p', d :: q' =>
      map (product A (conjugate A c)) q ⊕ (nought :: map (product A (conjugate A d)) p')
      ⊕ correlated p' q'
  | _, _ => []
  end.

(** The imaginary part of the constant term means nothing, but would count in a bound. *)
Definition with_real_constant (p : list A) : list A :=
  match p with [] => [] | c :: p' => multiple A half (added A c (conjugate A c)) :: p' end.

Definition discs (p : list A) : Enclosure := fold_right (fun c => i_add (disc_of A c)) i_0 p.

(** The series without its negligible last coefficients, and the disc of those. *)
Fixpoint trimmed (p : list A) : list A * Enclosure :=
  match p with
  | [] => ([], i_0)
  | c :: p' =>
      let (kept, rest) := trimmed p' in
      if match kept with [] => surely_le (disc_of A c) negligible | _ => false end
      then ([], (disc_of A c + rest)%E)
      else (tidied A c :: kept, rest)
  end.

Definition series_of : Algebra := {|
  element := list A;
  of_enclosure i := [of_enclosure A i];
  added := merged (added A);
  product p q := with_real_constant (map (multiple A half) (convolved p q ⊕ correlated p q));
  multiple i := map (multiple A i);
  conjugate p := p;
  disc_of p := (discs p * up_to_1)%E;
  tidied p := let (kept, rest) := trimmed p in [of_enclosure A rest] ⊕ kept |}.

Variables (holds : A -> C -> Prop) (z : C).
Hypotheses (HA : Sound A holds) (Hz : is_unit z).

(** Y = Σ c_k z^k, for some c_k that the coefficients hold. *)
Inductive horner : list A -> C -> Prop :=
| horner_nil : horner [] 0
| horner_cons c p y Y : holds c y -> horner p Y -> horner (c :: p) (y + z * Y)%C.

Definition has_real_part (p : list A) (y : R) : Prop := exists Y, horner p Y /\ fst Y = y.
Definition in_series : series_of -> C -> Prop := really has_real_part.

Lemma horner_constant i y : y ∈ i -> horner [of_enclosure A i] y.
Proof.
  intros Hy. eapply equal_value.
  - apply horner_cons; [apply (holds_enclosure HA _ _ Hy)|apply horner_nil].
  - by_parts.
Qed.

Lemma horner_shift p Y : horner p Y -> horner (nought :: p) (z * Y)%C.
Proof.
  intros HY. eapply equal_value.
  - apply horner_cons; [apply (holds_enclosure HA i_0 0); enclose|exact HY].
  - by_parts.
Qed.

Lemma horner_merged p q Y W : horner p Y -> horner q W -> horner (p ⊕ q) (Y + W)%C.
Proof.
  intros HY. revert q W. induction HY as [|c p y Y Hy HY IH]; intros q W HW.
  - apply (equal_value _ _ _ _ HW). by_parts.
  - destruct HW as [|d q w W Hw HW]; cbn [merged]; eapply equal_value.
    + apply horner_cons; eassumption.
    + by_parts.
    + apply horner_cons; [apply (holds_added HA)|apply IH]; eassumption.
    + by_parts.
Qed.

Lemma horner_map h (factor : C) p Y :
  (forall c y, holds c y -> holds (h c) (factor * y)%C) ->
  horner p Y -> horner (map h p) (factor * Y)%C.
Proof.
  intros Hh. induction 1; cbn [map]; (eapply equal_value; [constructor; eauto|by_parts]).
Qed.

Lemma horner_times c y p Y : holds c y -> horner p Y -> horner (map (product A c) p) (y * Y)%C.
Proof. intros Hy. apply horner_map. intros. now apply (holds_product HA). Qed.

Lemma horner_multiple i (r : R) p Y :
  r ∈ i -> horner p Y -> horner (map (multiple A i) p) (r * Y)%C.
Proof. intros Hr. apply horner_map. intros. now apply (holds_multiple HA). Qed.

Lemma horner_convolved p q Y W : horner p Y -> horner q W -> horner (convolved p q) (Y * W)%C.
Proof.
  intros HY HW. induction HY as [|c p y Y Hy HY IH]; cbn [convolved]; eapply equal_value.
  - apply horner_nil.
  - by_parts.
  - apply horner_merged; [eapply horner_times|apply horner_shift]; eassumption.
  - by_parts.
Qed.

Lemma horner_correlated p q Y W :
  horner p Y -> horner q W -> has_real_part (correlated p q) (fst (Y * Cconj W)%C).
Proof.
  intros HY. revert q W. induction HY as [|c p y Y Hy HY IH]; intros q W HW;
    [|destruct HW as [|d q w W Hw HW]]; [exists 0; split; [apply horner_nil|cbn; ring]..|].
  destruct (IH _ _ HW) as (V & HV & Hreal). eexists. split.
  - apply horner_merged; [apply horner_merged|exact HV].
    + eapply (horner_times _ _ (d :: q)); [apply (holds_conjugate HA _ _ Hy)|].
      apply horner_cons; eassumption.
    + apply horner_shift, horner_times; [apply (holds_conjugate HA _ _ Hw)|exact HY].
  - cbn [Cplus fst]. rewrite Hreal, <- (Rmult_1_l (fst (Y * Cconj W)%C)), <- Hz. cbn. ring.
Qed.

Lemma has_real_constant p y : has_real_part p y -> has_real_part (with_real_constant p) y.
Proof.
  intros (Y & [|c p' w W Hw HW] & <-); eexists; split.
  - apply horner_nil.
  - reflexivity.
  - apply horner_cons; [|exact HW]. apply (holds_multiple HA); [unfold half; enclose|].
    apply (holds_added HA), (holds_conjugate HA); exact Hw.
  - cbn. field.
Qed.

Lemma horner_discs p Y w : horner p Y -> is_unit w -> fst (Y * w)%C ∈ discs p.
Proof.
  intros HY. revert w. induction HY as [|c p y Y Hy HY IH]; intros w Hw; cbn [discs fold_right].
  - enclose_equal. cbn. ring.
  - eapply in_equal.
    + apply in_add; [apply (holds_disc HA _ _ _ Hy Hw)|apply IH, (product_is_unit _ _ Hz Hw)].
    + cbn. ring.
Qed.

Lemma horner_trimmed p Y :
  horner p Y -> exists W, horner (fst (trimmed p)) W /\
    forall w, is_unit w -> fst (Y * w)%C - fst (W * w)%C ∈ snd (trimmed p).
Proof.
  induction 1 as [|c p y Y Hy HY (W & HW & Hrest)]; cbn [trimmed].
  { exists 0. split; [apply horner_nil|]. intros w _. cbn [snd]. enclose_equal. ring. }
  destruct (trimmed p) as [kept rest]. cbn [fst snd] in HW, Hrest.
  assert (Hturned := fun w Hw => Hrest _ (product_is_unit _ w Hz Hw)).
  destruct (match kept with [] => _ | _ => _ end) eqn:Hdropped; cbn [fst snd].
  - destruct HW; [|discriminate]. exists 0. split; [apply horner_nil|]. intros w Hw.
    apply (in_equal _ _ _ (in_add _ _ _ _ (holds_disc HA _ _ _ Hy Hw) (Hturned w Hw))). cbn. ring.
  - eexists. split; [apply horner_cons; [apply (holds_tidied HA _ _ Hy)|exact HW]|].
    intros w Hw. apply (in_equal _ _ _ (Hturned w Hw)). cbn. ring.
Qed.

Theorem series_sound : Sound series_of in_series.
Proof.
  apply really_sound; cbn [series_of of_enclosure added product multiple conjugate disc_of tidied].
  - intros i y Hy. exists y. auto using horner_constant.
  - intros p q ? ? (Y & HY & <-) (W & HW & <-). exists (Y + W)%C. auto using horner_merged.
  - intros p q ? ? (Y & HY & <-) (W & HW & <-).
    destruct (horner_correlated _ _ _ _ HY HW) as (V & HV & Hreal).
    apply has_real_constant. eexists. split.
    + apply horner_multiple; [unfold half; enclose|].
      apply horner_merged; [apply horner_convolved|]; eassumption.
    + cbn. rewrite Hreal. cbn. field.
  - intros i r p ? Hr (Y & HY & <-). exists (r * Y)%C. split; [now apply horner_multiple|].
    cbn. ring.
  - reflexivity.
  - intros p ? r (Y & HY & <-) Hr. apply in_mul; [|now apply in_up_to_1].
    apply (in_equal _ _ _ (horner_discs _ _ _ HY one_is_unit)). cbn. ring.
  - intros p ? (Y & (W & HW & Hrest)%horner_trimmed & <-). destruct (trimmed p) as [kept rest].
    eexists. split.
    + apply horner_merged; [apply horner_constant, (Hrest _ one_is_unit)|exact HW].
    + cbn. ring.
Qed.

End Series.

(** * Real values in any algebra *)

Section RealValues.
Context {A : Algebra} {holds : A -> C -> Prop} (HA : Sound A holds).

Definition tidy_product (p q : A) : A := tidied A (product A p q).

Lemma real_added p q (y w : R) : holds p y -> holds q w -> holds (added A p q) (y + w).
Proof. rewrite RtoC_plus. apply HA. Qed.

Lemma real_product p q (y w : R) : holds p y -> holds q w -> holds (tidy_product p q) (y * w).
Proof. rewrite RtoC_mult. intros. now apply (holds_tidied HA), (holds_product HA). Qed.

Lemma real_multiple i r p (y : R) : r ∈ i -> holds p y -> holds (multiple A i p) (r * y).
Proof. rewrite RtoC_mult. apply HA. Qed.

Lemma real_disc p (y : R) : holds p y -> y ∈ disc_of A p.
Proof. intros Hy. apply (in_equal _ _ _ (holds_disc HA _ _ _ Hy one_is_unit)). cbn. ring. Qed.

End RealValues.
