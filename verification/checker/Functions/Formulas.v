(** Formulas with rational coefficients. The value of one unfolds to the formula as it was typed. *)

From QlwChecker Require Export Arithmetic.Enclosures.

(** * Numbers *)

(** Coq reads 2.5e-3 as a ratio, and 2.5e3 as a multiple. *)
Inductive Number :=
| Integer (z : Z) | Decimal (q : Q) | Negative (n : Number)
| Multiple (n m : Number) | Ratio (n m : Number).

Fixpoint number_value (n : Number) : R :=
  match n with
  | Integer z => IZR z
  | Decimal q => Q2R q
  | Negative n => - number_value n
  | Multiple n m => number_value n * number_value m
  | Ratio n m => number_value n / number_value m
  end.

Fixpoint as_Q (n : Number) : Q :=
  match n with
  | Integer z => inject_Z z
  | Decimal q => q
  | Negative n => - as_Q n
  | Multiple n m => as_Q n * as_Q m
  | Ratio n m => as_Q n / as_Q m
  end.

Lemma Q2R_integer z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. cbn. field. Qed.

Lemma Q2R_inverse q : Q2R (/ q) = / Q2R q.
Proof.
  destruct (Qeq_dec q 0) as [Hzero|Hq]; [|now apply Q2R_inv].
  rewrite (Qeq_eqR _ _ (Qinv_comp _ _ Hzero)), (Qeq_eqR _ _ Hzero). cbn [Qinv Qnum].
  now rewrite RMicromega.Q2R_0, Rinv_0.
Qed.

Lemma Q2R_number n : Q2R (as_Q n) = number_value n.
Proof.
  induction n; cbn [as_Q number_value]; unfold Qdiv, Rdiv;
    rewrite ?Q2R_opp, ?Q2R_mult, ?Q2R_inverse, ?Q2R_integer; congruence.
Qed.

Definition number (n : Number) : Enclosure := rational (as_Q n).

Lemma in_number n : number_value n ∈ number n.
Proof. rewrite <- Q2R_number. apply in_rational. Qed.
#[export] Hint Resolve in_number : enclosures.

(** * Formulas *)

Inductive Formula (L : Type) :=
| Leaf (l : L) | Constant (n : Number) | Opposite (e : Formula L)
| Sum (e e' : Formula L) | Difference (e e' : Formula L) | Product (e e' : Formula L)
| Quotient (e : Formula L) (n : Number) | Power (e : Formula L) (k : nat).
Arguments Leaf {L}.
Arguments Constant {L}.
Arguments Opposite {L}.
Arguments Sum {L}.
Arguments Difference {L}.
Arguments Product {L}.
Arguments Quotient {L}.
Arguments Power {L}.

Fixpoint formula_value {L} (leaf : L -> R) (e : Formula L) : R :=
  match e with
  | Leaf l => leaf l
  | Constant n => number_value n
  | Opposite e => - formula_value leaf e
  | Sum e e' => formula_value leaf e + formula_value leaf e'
  | Difference e e' => formula_value leaf e - formula_value leaf e'
  | Product e e' => formula_value leaf e * formula_value leaf e'
  | Quotient e n => formula_value leaf e / number_value n
  | Power e k => formula_value leaf e ^ k
  end.
