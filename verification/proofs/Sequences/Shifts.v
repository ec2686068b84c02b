(** Shifting the index of a sum over all modes.

    Main results: [sum_shifted_le] for bounds; [total_shifted] for absolutely convergent sums. *)

From Qlw Require Export Sequences.Sums.

Definition summable (f : Z -> R) : Prop :=
  exists M, forall K, sum_modes K (fun j => Rabs (f j)) <= M.

Lemma is_total_summable f : summable f -> is_total f (total f).
Proof. intros [M Hf]. now apply (is_total_absolutely f M). Qed.

Lemma sum_modes_succ K f :
  sum_modes K (fun j => f (j + 1)%Z) = sum_modes K f + f (Z.of_nat K + 1)%Z - f (- Z.of_nat K)%Z.
Proof.
  induction K as [|K IH]; [rewrite !sum_modes_0; simpl; ring|].
  rewrite !sum_modes_S, IH.
  replace (- Z.of_nat (S K) + 1)%Z with (- Z.of_nat K)%Z by lia.
  replace (Z.of_nat K + 1)%Z with (Z.of_nat (S K)) by lia. ring.
Qed.

Lemma sum_succ_le f M :
  (forall j, 0 <= f j) -> (forall K, sum_modes K f <= M) ->
  forall K, sum_modes K (fun j => f (j + 1)%Z) <= M.
Proof.
  intros Hf HM K. specialize (HM (S K)). rewrite sum_modes_S in HM. rewrite sum_modes_succ.
  replace (Z.of_nat K + 1)%Z with (Z.of_nat (S K)) by lia.
  pose proof (Hf (- Z.of_nat K)%Z). pose proof (Hf (- Z.of_nat (S K))%Z). lra.
Qed.

Lemma sum_shifted_le c f M :
  (forall j, 0 <= f j) -> (forall K, sum_modes K f <= M) ->
  forall K, sum_modes K (fun j => f (j + c)%Z) <= M.
Proof.
  intros Hf HM. induction c as [|c IH|c IH] using Z.peano_ind; intros K.
  - rewrite (sum_modes_ext _ _ f); [apply HM|]. intros j. f_equal. lia.
  - rewrite (sum_modes_ext _ _ (fun j => f (j + 1 + c)%Z)) by (intros; f_equal; lia).
    now apply (sum_succ_le (fun j => f (j + c)%Z)).
  - rewrite <- sum_modes_reflect.
    rewrite (sum_modes_ext _ _ (fun j => f (- (j + 1) + c)%Z)) by (intros; f_equal; lia).
    apply (sum_succ_le (fun j => f (- j + c)%Z)); [easy|]. intros L.
    now rewrite (sum_modes_reflect L (fun j => f (j + c)%Z)).
Qed.

Lemma sum_mirrored_le c f M :
  (forall j, 0 <= f j) -> (forall K, sum_modes K f <= M) ->
  forall K, sum_modes K (fun j => f (c - j)%Z) <= M.
Proof.
  intros Hf HM K. rewrite <- sum_modes_reflect.
  rewrite (sum_modes_ext _ _ (fun j => f (j + c)%Z)) by (intros; f_equal; lia).
  now apply sum_shifted_le.
Qed.

Lemma is_total_shifted_nonneg c f l :
  (forall j, 0 <= f j) -> is_total f l -> is_total (fun j => f (j + c)%Z) l.
Proof.
  intros Hf Hl. set (g j := f (j + c)%Z).
  assert (Hg : forall j, 0 <= g j) by (intros; apply Hf).
  assert (Hbound : forall K, sum_modes K g <= l).
  { apply sum_shifted_le; auto using sum_modes_le_total. }
  assert (Htotal := is_total_bounded g l Hg Hbound).
  replace l with (total g); [exact Htotal|]. apply Rle_antisym.
  - now apply (is_total_le_bound g).
  - apply (is_total_le_bound f); [exact Hl|]. intros K.
    rewrite (sum_modes_ext _ _ (fun j => g (j + - c)%Z)) by (intros; unfold g; f_equal; lia).
    apply sum_shifted_le; auto using sum_modes_le_total.
Qed.

Lemma total_shifted c f : summable f -> total (fun j => f (j + c)%Z) = total f.
Proof.
  intros Hf. pose proof (is_total_summable f Hf) as Htotal. destruct Hf as [M HM].
  assert (Habs := is_total_bounded _ M (fun j => Rabs_pos (f j)) HM).
  assert (Hsum := is_total_plus _ _ _ _ Htotal Habs).
  apply (is_total_shifted_nonneg c) in Habs; [|intros; apply Rabs_pos].
  apply (is_total_shifted_nonneg c) in Hsum; [|intros; unfold Rabs; destruct Rcase_abs; lra].
  apply (is_total_minus _ _ _ _ Hsum), is_total_unique in Habs.
  ring_simplify in Habs. rewrite <- Habs. apply total_ext. intros j. ring.
Qed.
