(** Polynomials in u and u_x with rational coefficients: the a and g of the checker.

    Main results: [value_expanded], [partial_derive_value], [polynomials_are_nonlinearities], and
    their values in any algebra, [holds_evaluated]. *)

From Qlw Require Export Meaning.PolynomialForces.
From QlwChecker Require Export Arithmetic.Algebras Functions.Formulas.

(** * Multiplying out *)

(** (c, i, j) stands for c u^i p^j. *)
Definition Polynomial := list (Q * nat * nat).

Fixpoint value (P : Polynomial) (u p : R) : R :=
  match P with [] => 0 | (c, i, j) :: rest => Q2R c * u ^ i * p ^ j + value rest u p end.

Definition unless_zero (c : Q) (i j : nat) (P : Polynomial) : Polynomial :=
  if Qeq_bool c 0 then P else (Qred c, i, j) :: P.

Lemma value_unless_zero c i j P u p :
  value (unless_zero c i j P) u p = Q2R c * u ^ i * p ^ j + value P u p.
Proof.
  unfold unless_zero. destruct Qeq_bool eqn:Hc; cbn [value].
  - rewrite (Qeq_eqR _ _ (Qeq_bool_eq _ _ Hc)), RMicromega.Q2R_0. ring.
  - now rewrite (Qeq_eqR _ _ (Qred_correct c)).
Qed.

Fixpoint with_monomial (c : Q) (i j : nat) (P : Polynomial) : Polynomial :=
  match P with
  | [] => unless_zero c i j []
  | (d, k, l) :: rest =>
      if ((i =? k) && (j =? l))%nat then unless_zero (c + d) i j rest
      else (d, k, l) :: with_monomial c i j rest
  end.

Lemma value_with_monomial c i j P u p :
  value (with_monomial c i j P) u p = Q2R c * u ^ i * p ^ j + value P u p.
Proof.
  induction P as [|[[d k] l] rest IH]; cbn [with_monomial]; [apply value_unless_zero|].
  destruct andb eqn:Hsame; cbn [value]; [|rewrite IH; ring].
  apply andb_prop in Hsame as [->%Nat.eqb_eq ->%Nat.eqb_eq].
  rewrite value_unless_zero, Q2R_plus. ring.
Qed.

(** c u^i p^j P + S *)
Fixpoint with_multiple (c : Q) (i j : nat) (P S : Polynomial) : Polynomial :=
  match P with
  | [] => S
  | (d, k, l) :: rest => with_monomial (c * d) (i + k) (j + l) (with_multiple c i j rest S)
  end.

Lemma value_with_multiple c i j P S u p :
  value (with_multiple c i j P S) u p = Q2R c * u ^ i * p ^ j * value P u p + value S u p.
Proof.
  induction P as [|[[d k] l] rest IH]; cbn [with_multiple value]; [ring|].
  rewrite value_with_monomial, IH, Q2R_mult, !pow_add. ring.
Qed.

Fixpoint multiplied_out (P S : Polynomial) : Polynomial :=
  match P with [] => [] | (c, i, j) :: rest => with_multiple c i j S (multiplied_out rest S) end.

Lemma value_multiplied_out P S u p : value (multiplied_out P S) u p = value P u p * value S u p.
Proof.
  induction P as [|[[c i] j] rest IH]; cbn [multiplied_out value];
    rewrite ?value_with_multiple, ?IH; ring.
Qed.

Inductive Unknown := U | Ux.

Definition term_value (e : Formula Unknown) (u p : R) : R :=
  formula_value (fun unknown => match unknown with U => u | Ux => p end) e.

Fixpoint expanded (e : Formula Unknown) : Polynomial :=
  match e with
  | Leaf U => [(1%Q, 1, 0)%nat]
  | Leaf Ux => [(1%Q, 0, 1)%nat]
  | Constant n => unless_zero (as_Q n) 0 0 []
  | Opposite e => with_multiple (- (1)) 0 0 (expanded e) []
  | Sum e e' => with_multiple 1 0 0 (expanded e') (expanded e)
  | Difference e e' => with_multiple (- (1)) 0 0 (expanded e') (expanded e)
  | Product e e' => multiplied_out (expanded e) (expanded e')
  | Quotient e n => with_multiple (/ as_Q n) 0 0 (expanded e) []
  | Power e k => Nat.iter k (multiplied_out (expanded e)) [(1%Q, 0, 0)%nat]
  end.

Theorem value_expanded e u p : value (expanded e) u p = term_value e u p.
Proof.
  unfold term_value. induction e as [[|]| | | | | | |e IHe k]; cbn [expanded formula_value];
    rewrite ?value_unless_zero, ?value_with_multiple, ?value_multiplied_out; cbn [value];
    rewrite ?Q2R_opp, ?Q2R_inverse, ?Q2R_number, ?RMicromega.Q2R_1, <- ?IHe, <- ?IHe1, <- ?IHe2;
    try (unfold Rdiv; ring).
  induction k as [|k IH]; cbn; [rewrite RMicromega.Q2R_1; ring|].
  rewrite value_multiplied_out. f_equal. exact IH.
Qed.

Definition has_no_constant (P : Polynomial) : bool := forallb (fun '(_, i, j) => 0 <? i + j)%nat P.

Lemma value_at_0 P : has_no_constant P = true -> value P 0 0 = 0.
Proof.
  induction P as [|[[c i] j] rest IH]; [reflexivity|]. intros [Hdegree Hrest]%andb_prop.
  cbn [value]. rewrite (IH Hrest). destruct i, j; [discriminate|cbn; ring..].
Qed.

(** * Their derivatives *)

(** i (i − 1) ..., with m factors. *)
Fixpoint falling (i m : nat) : Z :=
  match m with O => 1 | S m => falling i m * Z.of_nat (i - m) end.

(** ∂_u^m ∂_p^n P *)
Fixpoint derived (m n : nat) (P : Polynomial) : Polynomial :=
  match P with
  | [] => []
  | (c, i, j) :: rest =>
      unless_zero (c * inject_Z (falling i m) * inject_Z (falling j n)) (i - m) (j - n)
        (derived m n rest)
  end.

Lemma falling_power i m x : power_derivative i m x = IZR (falling i m) * x ^ (i - m).
Proof.
  revert x. induction m as [|m IH]; intros x; [cbn; rewrite Nat.sub_0_r; ring|].
  etransitivity; [exact (Derive_ext _ _ x IH)|]. apply is_derive_unique. auto_derive; [easy|].
  cbn [falling]. rewrite mult_IZR, <- INR_IZR_INZ, Nat.sub_succ_r. ring.
Qed.

Lemma value_derived P m n u p :
  value (derived m n P) u p
  = partial_derivative (map (fun '(c, i, j) => monomial (Q2R c) i j) P) m n u p.
Proof.
  induction P as [|[[c i] j] rest IH]; [reflexivity|]. cbn [derived map partial_derivative].
  rewrite value_unless_zero, IH, !falling_power, !Q2R_mult, !Q2R_integer. ring.
Qed.

Lemma value_underived P u p : value (derived 0 0 P) u p = value P u p.
Proof.
  induction P as [|[[c i] j] rest IH]; [reflexivity|]. cbn [derived value falling].
  rewrite value_unless_zero, IH, !Q2R_mult, Q2R_integer, !Nat.sub_0_r. ring.
Qed.

Lemma derived_is_gradient P m n u p :
  differentiable_pt_lim (value (derived m n P)) u p
    (value (derived (S m) n P) u p) (value (derived m (S n) P) u p).
Proof.
  rewrite !value_derived. eapply differentiable_pt_lim_ext, differentiable_partial_derivative.
  apply locally_2d_forall. intros. now rewrite value_derived.
Qed.

Lemma derive_value P m n (v w : R -> R) t dv dw :
  is_derive v t dv -> is_derive w t dw ->
  is_derive (fun r => value (derived m n P) (v r) (w r)) t
    (value (derived (S m) n P) (v t) (w t) * dv + value (derived m (S n) P) (v t) (w t) * dw).
Proof.
  rewrite !is_derive_Reals. apply derivable_pt_lim_comp_2d, derived_is_gradient.
Qed.

Lemma derive_by_u P m n u p :
  is_derive (fun r => value (derived m n P) r p) u (value (derived (S m) n P) u p).
Proof.
  evar_last; [apply (derive_value P m n (fun r => r) (fun _ => p) u 1 0); now auto_derive|ring].
Qed.

Lemma derive_by_ux P m n u p :
  is_derive (fun r => value (derived m n P) u r) p (value (derived m (S n) P) u p).
Proof.
  evar_last; [apply (derive_value P m n (fun _ => u) (fun r => r) p 0 1); now auto_derive|ring].
Qed.

Theorem partial_derive_value P m n u p : partial_derive m n (value P) u p = value (derived m n P) u p.
Proof.
  revert u p. induction m as [|m IH]; intros u p.
  - revert p. induction n as [|n IH]; intros p; [symmetry; apply value_underived|].
    etransitivity; [exact (Derive_ext _ _ p IH)|]. apply is_derive_unique, derive_by_ux.
  - etransitivity; [exact (Derive_ext _ _ u (fun r => IH r p))|].
    apply is_derive_unique, derive_by_u.
Qed.

Corollary Derive_n_value P m u : Derive_n (fun w => value P w 0) m u = value (derived m 0 P) u 0.
Proof. exact (partial_derive_value P m 0 u 0). Qed.

Theorem polynomials_are_nonlinearities a g :
  has_no_constant a = true -> has_no_constant g = true ->
  nonlinearities (fun u => value a u 0) (value g).
Proof.
  intros Ha Hg. do 2 (split; [now apply value_at_0|]). split.
  - intros [|n] u; [exact I|]. eexists.
    eapply is_derive_ext; [intros; symmetry; apply Derive_n_value|apply derive_by_u].
  - exists (fun m n => value (derived m n g)). auto using value_underived, derived_is_gradient.
Qed.

(** * Their values in an algebra *)

Fixpoint evaluated (A : Algebra) (P : Polynomial) : A -> A -> A :=
  match P with
  | [] => fun _ _ => of_enclosure A i_0
  | (c, i, j) :: rest =>
      let factor := rational c in
      let others := evaluated A rest in
      fun u p =>
        let powers := Nat.iter i (tidy_product u) (Nat.iter j (tidy_product p) (of_enclosure A i_1)) in
        added A (multiple A factor powers) (others u p)
  end.

Theorem holds_evaluated {A holds} (HA : Sound A holds) P u p (y w : R) :
  holds u y -> holds p w -> holds (evaluated A P u p) (value P y w).
Proof.
  intros Hy Hw.
  assert (Hpower : forall k q r (x s : R),
    holds q x -> holds r s -> holds (Nat.iter k (tidy_product q) r) (x ^ k * s)).
  { intros k q r x s Hx Hs. induction k as [|k IH]; cbn [pow]; [now rewrite Rmult_1_l|].
    rewrite Rmult_assoc. now apply (real_product HA). }
  induction P as [|[[c i] j] rest IH]; cbn [evaluated value].
  - apply (holds_enclosure HA). enclose.
  - apply (real_added HA); [|exact IH]. rewrite Rmult_assoc, <- (Rmult_1_r (w ^ j)).
    apply (real_multiple HA), Hpower, Hpower, (holds_enclosure HA); auto; enclose.
Qed.

Definition enclosed_value : Polynomial -> Enclosure -> Enclosure -> Enclosure := evaluated numbers.

Corollary in_enclosed_value P u p y w : y ∈ u -> w ∈ p -> value P y w ∈ enclosed_value P u p.
Proof. intros Hy Hw. now apply (holds_evaluated numbers_sound P u p y w). Qed.
#[export] Hint Extern 0 (_ ∈ enclosed_value _ _ _) => apply in_enclosed_value; enclose : enclosures.
