(** The approximation v on a slab of time: each α_k and β_k is a polynomial in t.

    A slab can be differentiated, taken at a time, or taken as an element of [fields]. *)

From QlwChecker Require Export Functions.Chebyshev Functions.Modes.
Local Open Scope coefs_scope.

Definition Slab := list (list Enclosure * list Enclosure).

(** Functions of t and x, at one point. A [Slab] is one of them. *)
Definition fields (negligible : Enclosure) : Algebra :=
  series_of (pairs_of (series_of numbers negligible)) negligible.
Definition in_fields negligible (theta x : R) : fields negligible -> C -> Prop :=
  in_series _ negligible (in_pairs _ (in_series numbers negligible in_numbers (cis theta))) (cis (- x)).

Lemma fields_sound negligible theta x : Sound (fields negligible) (in_fields negligible theta x).
Proof. apply series_sound; auto using series_sound, pairs_sound, numbers_sound, cis_is_unit. Qed.

Definition slab_dt (half : Enclosure) : Slab -> Slab :=
  map (fun c => (chebyshev_derivative half (fst c), chebyshev_derivative half (snd c))).

Fixpoint slab_dx (k : nat) (p : Slab) : Slab :=
  match p with
  | [] => []
  | (a, b) :: rest => (map (i_mul (natural k)) b, map (i_mul (- natural k)) a) :: slab_dx (S k) rest
  end.

(** At the times whose cos kθ the table holds. *)
Definition at_times (table : list Enclosure) : Slab -> Modes :=
  map (fun c => (dot (fst c) table, dot (snd c) table)).

Definition slab_of (floats : list (list PrimFloat.float * list PrimFloat.float)) : Slab :=
  map (fun c => (map exactly (fst c), map exactly (snd c))) floats.

Section InTime.
Variables middle half : R.

Inductive in_slab (k : nat) : Slab -> (R -> Coefs) -> Prop :=
| slab_nil : in_slab k [] (fun _ _ => 0)
| slab_cons a b p alpha beta v :
    in_chebyshev middle half 0 a alpha -> in_chebyshev middle half 0 b beta -> in_slab (S k) p v ->
    in_slab k ((a, b) :: p) (fun t => mode k (alpha t) (beta t) +' v t).

Lemma slab_equal k p v w : in_slab k p v -> (forall t j, v t j = w t j) -> in_slab k p w.
Proof.
  intros Hv Hsame. replace w with v; [exact Hv|]. extensionality t. extensionality j. apply Hsame.
Qed.

Lemma slab_inhabited k floats : exists v, in_slab k (slab_of floats) v.
Proof.
  revert k. induction floats as [|[a b] floats IH]; intros k; [eexists; constructor|].
  destruct (IH (S k)), (chebyshev_inhabited middle half 0 a), (chebyshev_inhabited middle half 0 b).
  eexists. constructor; eassumption.
Qed.

Lemma in_slab_dx k p v : in_slab k p v -> in_slab k (slab_dx k p) (fun t => dx (v t)).
Proof.
  induction 1 as [|k a b p alpha beta v Ha Hb _ IH]; cbn [slab_dx]; eapply slab_equal.
  - constructor.
  - intros t j. unfold dx. ring.
  - constructor; [apply chebyshev_multiple; [enclose|eassumption]..|exact IH].
  - intros t j. cbv beta. rewrite <- dx_mode. unfold dx. in_mode. ring.
Qed.

Lemma in_slab_at_times k p v table theta t :
  scaled_time middle half t = cos theta -> tabled table (fun n => cos (INR n * theta)) 0 ->
  in_slab k p v -> in_modes k (at_times table p) (v t).
Proof. intros Ht Htable. induction 1; constructor; eauto using in_chebyshev_dot. Qed.

Lemma slab_has_modes k p v t : in_slab k p v -> exists q, in_modes k q (v t) /\ length q = length p.
Proof.
  induction 1 as [|k a b p alpha beta v _ _ _ (q & Hq & Hlength)]; [exists []; repeat constructor|].
  exists ((anything, anything) :: q). split; [constructor; auto using in_anything|cbn; congruence].
Qed.

Lemma slab_in_V k p v t : in_slab k p v -> in_V (k + length p) (v t).
Proof. intros (q & Hq & <-)%(slab_has_modes _ _ _ t). now apply modes_in_V. Qed.

Lemma slab_in_H s k p v t : in_slab k p v -> in_H s (v t).
Proof. now intros Hv%(slab_in_V _ _ _ t)%(in_V_in_H s). Qed.

Theorem slab_in_fields negligible p v theta t x :
  scaled_time middle half t = cos theta -> in_slab 0 p v ->
  in_fields negligible theta x p (series (v t) x).
Proof.
  intros Ht Hv. split; [reflexivity|]. unfold has_real_part.
  set (sums := horner _ _ _).
  enough (exists Y, sums p Y /\ series (v t) x = fst (cis (- (INR 0 * x)) * Y)%C) as (Y & HY & Hreal).
  { exists Y. split; [exact HY|]. rewrite Hreal. cbn. rewrite Rmult_0_l, Ropp_0, cos_0, sin_0. ring. }
  induction Hv as [|k a b p alpha beta v Ha Hb Hv (Y & HY & Hreal)].
  - exists 0. split; [constructor|]. rewrite series_zero. cbn. ring.
  - eexists. split.
    + constructor; [|exact HY]. exists (alpha t), (beta t).
      split; [|split; [|reflexivity]]; now apply (chebyshev_in_series middle half).
    + rewrite series_cons, Hreal, S_INR, Rmult_plus_distr_r, Rmult_1_l by eauto using slab_in_H.
      cbn. rewrite !cos_neg, !sin_neg, cos_plus, sin_plus. ring.
Qed.

Variable i_half : Enclosure.
Hypothesis Hhalf : half ∈ i_half.

Lemma slab_derive k p v :
  in_slab k p v ->
  exists d, in_slab k (slab_dt i_half p) d /\ forall t j, is_derive (fun r => v r j) t (d t j).
Proof.
  induction 1 as [|k a b p alpha beta v Ha Hb _ (d & Hd & Hslope)].
  { eexists. split; [constructor|]. intros t j. apply derive_constant. }
  destruct (chebyshev_derive _ _ _ Hhalf _ _ Ha) as (da & Hda & Halpha).
  destruct (chebyshev_derive _ _ _ Hhalf _ _ Hb) as (db & Hdb & Hbeta).
  eexists. split; [constructor; eassumption|]. intros t j. unfold mode, Rdiv. in_mode.
  differentiate; [apply Halpha|apply Hbeta|apply Halpha|apply Hbeta|apply Hslope|ring].
Qed.

Theorem in_slab_dt p v : in_slab 0 p v -> in_slab 0 (slab_dt i_half p) (dt 1 v).
Proof.
  intros (d & Hd & Hslope)%slab_derive. apply (slab_equal _ _ _ _ Hd). intros t j.
  symmetry. apply is_derive_unique, Hslope.
Qed.

Theorem slab_smooth p v j : in_slab 0 p v -> smooth (fun t => v t j).
Proof.
  intros Hv [|n] t; [exact I|].
  assert (exists q, in_slab 0 q (dt n v)) as (q & (d & _ & Hslope)%slab_derive).
  { induction n as [|n [q Hq]]; [now exists p|]. eexists. exact (in_slab_dt _ _ Hq). }
  eexists. apply Hslope.
Qed.

End InTime.
