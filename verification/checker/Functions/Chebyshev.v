(** Polynomials Σ c_k T_k(s) in time, where s = (t − middle) / half, by enclosures of the c_k. *)

From Qlw Require Export Sobolev.Differentiation.
From QlwChecker Require Export Arithmetic.Algebras Functions.Waves.

(** * Chebyshev's polynomials *)

(** T_k, and U_(k−1). *)
Fixpoint first_kind (k : nat) (s : R) : R :=
  match k with O => 1 | S k => s * first_kind k s - (1 - s ^ 2) * second_kind k s end
with second_kind (k : nat) (s : R) : R :=
  match k with O => 0 | S k => first_kind k s + s * second_kind k s end.

Lemma first_kind_cos k theta : first_kind k (cos theta) = cos (INR k * theta).
Proof.
  enough (first_kind k (cos theta) = cos (INR k * theta)
          /\ sin theta * second_kind k (cos theta) = sin (INR k * theta)) by easy.
  induction k as [|k [Hcos Hsin]]; cbn [first_kind second_kind].
  - rewrite Rmult_0_l, cos_0, sin_0. split; ring.
  - rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l, cos_plus, sin_plus, <- Hcos, <- Hsin.
    rewrite <- (Rsqr_pow2 (cos theta)), <- sin2. unfold Rsqr. split; ring.
Qed.

Lemma derive_first_kind k s : is_derive (first_kind k) s (INR k * second_kind k s).
Proof.
  enough (is_derive (first_kind k) s (INR k * second_kind k s) /\
          exists d : R, is_derive (second_kind k) s d /\
            (1 - s ^ 2) * d = s * second_kind k s - INR k * first_kind k s) by easy.
  induction k as [|k (HT & d & HU & Hd)].
  - split; [|exists 0; split]; cbn; try auto_derive; (easy || ring).
  - rewrite S_INR. split; [|eexists; split].
    + change (first_kind (S k)) with (fun r => r * first_kind k r - (1 - r ^ 2) * second_kind k r).
      differentiate; [eassumption..|]. cbn [second_kind]. lra.
    + change (second_kind (S k)) with (fun r => first_kind k r + r * second_kind k r).
      find_derivative; eassumption.
    + cbn [first_kind second_kind]. apply (Rmult_eq_compat_l s) in Hd. lra.
Qed.

(** * Their sums *)

Section InTime.
Variables middle half : R.

Definition scaled_time (t : R) : R := (t - middle) / half.
Local Notation s := scaled_time.

(** The list begins with the coefficient of T_k. *)
Inductive in_chebyshev (k : nat) : list Enclosure -> (R -> R) -> Prop :=
| chebyshev_nil : in_chebyshev k [] (fun _ => 0)
| chebyshev_cons c p y h :
    y ∈ c -> in_chebyshev (S k) p h ->
    in_chebyshev k (c :: p) (fun t => y * first_kind k (s t) + h t).

Lemma chebyshev_equal k p h h' : in_chebyshev k p h -> (forall t, h t = h' t) -> in_chebyshev k p h'.
Proof. now intros Hh <-%functional_extensionality. Qed.

Lemma chebyshev_inhabited k floats : exists h, in_chebyshev k (map exactly floats) h.
Proof.
  revert k. induction floats as [|x floats IH]; intros k; [eexists; constructor|].
  destruct (IH (S k)), (exactly_inhabited x). eexists. constructor; eassumption.
Qed.

Lemma chebyshev_multiple k i r p h :
  r ∈ i -> in_chebyshev k p h -> in_chebyshev k (map (i_mul i) p) (fun t => r * h t).
Proof.
  intros Hr. induction 1 as [|k c p y h Hy _ IH]; cbn [map]; eapply chebyshev_equal.
  - constructor.
  - intros t. cbn. ring.
  - constructor; [enclose|exact IH].
  - intros t. cbn. ring.
Qed.

Lemma in_chebyshev_dot k p h table theta t :
  s t = cos theta -> in_chebyshev k p h -> tabled table (fun n => cos (INR n * theta)) k ->
  h t ∈ dot p table.
Proof.
  intros Ht Hh. revert table. induction Hh as [|k c p y h Hy _ IH]; intros table Htable; cbn [dot].
  - enclose.
  - rewrite Ht, first_kind_cos. specialize (IH _ (tabled_tl _ _ _ Htable)).
    apply tabled_hd in Htable. enclose.
Qed.

Lemma chebyshev_in_series negligible p h theta t :
  s t = cos theta -> in_chebyshev 0 p h -> in_series numbers negligible in_numbers (cis theta) p (h t).
Proof.
  intros Ht Hh. split; [reflexivity|].
  enough (exists Y, horner numbers in_numbers (cis theta) p Y
                    /\ h t = fst (cis (INR 0 * theta) * Y)%C) as (Y & HY & Hreal).
  { exists Y. split; [exact HY|]. rewrite Hreal. cbn. rewrite Rmult_0_l, cos_0, sin_0. ring. }
  induction Hh as [|k c p y h Hy _ (Y & HY & Hreal)].
  - exists 0. split; [constructor|cbn; ring].
  - eexists. split; [apply (horner_cons numbers _ _ _ _ y); [now split|exact HY]|].
    rewrite Ht, first_kind_cos, Hreal, S_INR, Rmult_plus_distr_r, Rmult_1_l.
    cbn. rewrite cos_plus, sin_plus. ring.
Qed.

(** * The derivative *)

Variable i_half : Enclosure.
Hypothesis Hhalf : half ∈ i_half.

(** The derivative has the coefficients e₀, 2e₁, 2e₂, ..., where e_(k−1) = e_(k+1) + k c_k / half.
    From the c_k, c_(k+1), ... this gives e_(k−1), e_k, and the list 2e_k, 2e_(k+1), ... *)
Fixpoint slopes (k : nat) (p : list Enclosure) : Enclosure * Enclosure * list Enclosure :=
  match p with
  | [] => (i_0, i_0, [])
  | c :: rest =>
      let '(e, e', higher) := slopes (S k) rest in
      (e' + natural k * c / i_half, e, i_2 * e :: higher)%E
  end.

Definition chebyshev_derivative (p : list Enclosure) : list Enclosure :=
  let '(e, _, higher) := slopes 1 (tl p) in e :: higher.

Lemma slopes_sound k p h :
  in_chebyshev k p h ->
  let '(e, e', higher) := slopes k p in
  exists y y' d, y ∈ e /\ y' ∈ e' /\ in_chebyshev k higher d /\ forall t,
    is_derive h t
      (d t + y * second_kind k (s t) + y' * (s t * second_kind k (s t) - first_kind k (s t))).
Proof.
  induction 1 as [|k c p r h Hr _ IH]; cbn [slopes].
  { exists 0, 0, (fun _ => 0). do 2 (split; [enclose|]). split; [constructor|].
    intros t. auto_derive; [easy|ring]. }
  destruct (slopes (S k) p) as [[e e'] higher], IH as (y & y' & d & Hy & Hy' & Hd & Hslope).
  do 3 eexists. do 2 (split; [enclose|]). split; [constructor; [enclose|exact Hd]|].
  intros t. differentiate; [|apply Hslope|].
  - apply (is_derive_comp (first_kind k) s t _ (/ half) (derive_first_kind k (s t))).
    unfold scaled_time. auto_derive; [easy|ring].
  - cbn. unfold Rdiv, mult. cbn. ring.
Qed.

Theorem chebyshev_derive p h :
  in_chebyshev 0 p h ->
  exists d, in_chebyshev 0 (chebyshev_derivative p) d /\ forall t, is_derive h t (d t).
Proof.
  intros Hh.
  assert (exists r rest, in_chebyshev 1 (tl p) rest /\ forall t, r + rest t = h t)
    as (r & rest & Hrest%slopes_sound & Hsum).
  { destruct Hh as [|c p y h _ Hh]; [exists 0, (fun _ => 0)|exists y, h];
      (split; [assumption || constructor|intros; cbn; ring]). }
  unfold chebyshev_derivative.
  destruct (slopes 1 (tl p)) as [[e e'] higher], Hrest as (y & y' & d & Hy & _ & Hd & Hslope).
  eexists. split; [constructor; eassumption|]. intros t. apply (is_derive_ext _ _ _ _ Hsum).
  differentiate; [apply Hslope|]. cbn. ring.
Qed.

End InTime.
