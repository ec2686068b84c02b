(** The modes of the data, from their formulas, and those of a run, from its list.

    Main results: [data_modes_sound] and [run_modes_sound]. *)

From QlwChecker Require Export Functions.Formulas Functions.Modes Statements.Runs.
Local Open Scope coefs_scope.

(** h is a trigonometric polynomial whose modes, from k on, the list holds. *)
Definition has_modes (k : nat) (p : Modes) (h : R -> R) : Prop :=
  exists u, in_modes k p u /\ forall x, series u x = h x.

Lemma has_modes_equal k p h h' : has_modes k p h -> (forall x, h x = h' x) -> has_modes k p h'.
Proof. now intros Hh <-%functional_extensionality. Qed.

Lemma has_no_modes k : has_modes k [] (fun _ => 0).
Proof. eexists. split; [constructor|apply series_zero]. Qed.

Lemma has_modes_cons k a b p alpha beta h :
  alpha ∈ a -> beta ∈ b -> has_modes (S k) p h ->
  has_modes k ((a, b) :: p) (fun x => alpha * cos (INR k * x) + beta * sin (INR k * x) + h x).
Proof.
  intros Ha Hb (u & Hu & Hh). eexists. split; [constructor; eassumption|]. intros x.
  rewrite series_cons, Hh; eauto using modes_in_H.
Qed.

Lemma has_modes_sum p q h h' :
  has_modes 0 p h -> has_modes 0 q h' -> has_modes 0 (modes_sum p q) (fun x => h x + h' x).
Proof.
  intros (u & Hu & Hh) (v & Hv & Hh'). eexists. split; [apply in_modes_sum; eassumption|]. intros x.
  rewrite series_add_summable, Hh, Hh'; eauto using summable_H1, modes_in_H.
Qed.

Lemma has_modes_multiple i r p h :
  r ∈ i -> has_modes 0 p h -> has_modes 0 (modes_multiple i p) (fun x => r * h x).
Proof.
  intros Hr (u & Hu & Hh). eexists. split; [apply in_modes_multiple; eassumption|]. intros x.
  rewrite series_scale, Hh; eauto using modes_in_H.
Qed.

Lemma coef_in_modes p h : has_modes 0 p h -> in_modes 0 p (coef h) /\ forall x, series (coef h) x = h x.
Proof.
  intros (u & Hu & Hh). rewrite <- (coef_ext _ _ Hh), coef_series; eauto using modes_in_H.
Qed.

(** * One wave, and products *)

(** a cos jx + b sin jx *)
Definition single (j : Z) (a b : Enclosure) : Modes :=
  repeat (i_0, i_0) (Z.abs_nat j) ++ [(a, if (0 <=? j)%Z then b else (- b)%E)].

Lemma has_modes_single j a b alpha beta :
  alpha ∈ a -> beta ∈ b ->
  has_modes 0 (single j a b) (fun x => alpha * cos (IZR j * x) + beta * sin (IZR j * x)).
Proof.
  intros Ha Hb.
  assert (Hlater : forall n k p h, has_modes (n + k) p h -> has_modes k (repeat (i_0, i_0) n ++ p) h).
  { induction n as [|n IH]; intros k p h Hh; [exact Hh|]. rewrite Nat.add_succ_comm in Hh.
    eapply has_modes_equal; [apply has_modes_cons, IH, Hh; enclose|]. intros x. cbv beta. ring. }
  apply Hlater. rewrite Nat.add_0_r.
  destruct (Z.leb_spec 0 j); (eapply has_modes_equal; [apply has_modes_cons, has_no_modes; enclose|]);
    intros x; cbv beta; rewrite INR_IZR_INZ, Zabs2Nat.id_abs.
  - rewrite Z.abs_eq by lia. ring.
  - rewrite Z.abs_neq, opp_IZR, Ropp_mult_distr_l_reverse, cos_neg, sin_neg by lia. ring.
Qed.

(** The sum of the [terms] of each mode. *)
Fixpoint over_modes (terms : Z -> Enclosure -> Enclosure -> Modes) (k : nat) (p : Modes) : Modes :=
  match p with
  | [] => []
  | (a, b) :: rest => modes_sum (terms (Z.of_nat k) a b) (over_modes terms (S k) rest)
  end.

Lemma has_modes_over terms (w : R -> R) k p h :
  (forall j a b alpha beta, alpha ∈ a -> beta ∈ b ->
    has_modes 0 (terms j a b) (fun x => (alpha * cos (IZR j * x) + beta * sin (IZR j * x)) * w x)) ->
  has_modes k p h -> has_modes 0 (over_modes terms k p) (fun x => h x * w x).
Proof.
  intros Hterms (u & Hu & <-%functional_extensionality).
  induction Hu as [|k a b p alpha beta u Ha Hb Hu IH]; cbn [over_modes]; eapply has_modes_equal.
  - apply has_no_modes.
  - intros x. rewrite series_zero. ring.
  - apply has_modes_sum; [apply Hterms; eassumption|exact IH].
  - intros x. rewrite series_cons, INR_IZR_INZ by eauto using modes_in_H. ring.
Qed.

Definition modes_product (p q : Modes) : Modes :=
  over_modes (fun j a b => over_modes (fun k c d =>
    modes_sum (single (j + k) ((a * c - b * d) / i_2) ((a * d + b * c) / i_2))
              (single (j - k) ((a * c + b * d) / i_2) ((b * c - a * d) / i_2))) 0 q) 0 p.

Lemma has_modes_product p q h h' :
  has_modes 0 p h -> has_modes 0 q h' -> has_modes 0 (modes_product p q) (fun x => h x * h' x).
Proof.
  intros Hh Hh'. apply has_modes_over; [|exact Hh]. intros j a b alpha beta Ha Hb.
  eapply has_modes_equal; [|intros x; apply Rmult_comm].
  apply has_modes_over; [|exact Hh']. intros k c d gamma delta Hc Hd.
  eapply has_modes_equal; [apply has_modes_sum; apply has_modes_single; enclose|]. intros x. cbv beta.
  rewrite plus_IZR, minus_IZR, Rmult_plus_distr_r, (Rmult_minus_distr_r x).
  rewrite cos_plus, sin_plus, cos_minus, sin_minus. field.
Qed.

(** * The data *)

Inductive Wave := Cos | Sin | CosTimes (j : Z) | SinTimes (j : Z).

Definition data_value (e : Formula Wave) (x : R) : R :=
  formula_value (fun wave =>
    match wave with
    | Cos => cos x | Sin => sin x | CosTimes j => cos (IZR j * x) | SinTimes j => sin (IZR j * x)
    end) e.

Fixpoint data_modes (e : Formula Wave) : Modes :=
  match e with
  | Leaf Cos => single 1 i_1 i_0
  | Leaf Sin => single 1 i_0 i_1
  | Leaf (CosTimes j) => single j i_1 i_0
  | Leaf (SinTimes j) => single j i_0 i_1
  | Constant n => single 0 (number n) i_0
  | Opposite e => modes_multiple (- i_1) (data_modes e)
  | Sum e e' => modes_sum (data_modes e) (data_modes e')
  | Difference e e' => modes_difference (data_modes e) (data_modes e')
  | Product e e' => modes_product (data_modes e) (data_modes e')
  | Quotient e n => modes_multiple (i_1 / number n) (data_modes e)
  | Power e k => Nat.iter k (modes_product (data_modes e)) (single 0 i_1 i_0)
  end.

Theorem data_modes_sound e : has_modes 0 (data_modes e) (data_value e).
Proof.
  unfold data_value.
  induction e as [[| |j|j]| | | | | | |e IHe k]; cbn [data_modes formula_value];
    [..|induction k as [|k IH]; cbn [Nat.iter nat_rect pow]]; unfold modes_difference.
  all: eapply has_modes_equal;
    [repeat lazymatch goal with
     | |- has_modes _ (single _ _ _) _ => apply has_modes_single; enclose
     | |- has_modes _ (modes_multiple _ _) _ => apply has_modes_multiple; [enclose|]
     | |- has_modes _ (modes_sum _ _) _ => apply has_modes_sum
     | |- has_modes _ (modes_product _ _) _ => apply has_modes_product
     | |- _ => eassumption
     end
    |intros x; cbv beta; rewrite ?Rmult_0_l, ?(Rmult_1_l x), ?cos_0; unfold Rdiv; ring].
Qed.

(** * A run *)

Definition listed_modes : list (Q * Q) -> Modes := map (fun c => (rational (fst c), rational (snd c))).
Definition run_modes (run : Run) : StateModes := (listed_modes (run_u run), listed_modes (run_ut run)).

Lemma has_listed_modes pairs k : has_modes k (listed_modes pairs) (waves k pairs).
Proof.
  revert k. induction pairs as [|[alpha beta] pairs IH]; intros k; [apply has_no_modes|].
  apply has_modes_cons, IH; enclose.
Qed.

Theorem run_modes_sound run : in_state (run_modes run) (state_of run).
Proof. split; apply coef_in_modes, has_listed_modes. Qed.
