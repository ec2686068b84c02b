(** Sums over the modes −K..K, and over all modes.

    Main results: [sum_modes_cauchy_schwarz]; [is_total], which is linear, and the two tests for
    convergence, [is_total_bounded] and [is_total_dominated]. *)

From Qlw Require Export Sequences.Numbers.

(** * Finite sums *)

Lemma sum_modes_0 f : sum_modes 0 f = f 0%Z.
Proof. reflexivity. Qed.

Lemma sum_modes_S K f :
  sum_modes (S K) f = sum_modes K f + f (Z.of_nat (S K)) + f (- Z.of_nat (S K))%Z.
Proof.
  unfold sum_modes. replace (2 * S K)%nat with (S (S (2 * K))) by lia.
  rewrite tech5, decomp_sum by lia. cbn [pred].
  rewrite (sum_eq _ (fun i => f (Z.of_nat i - Z.of_nat K)%Z)) by (intros; f_equal; lia).
  replace (Z.of_nat 0 - Z.of_nat (S K))%Z with (- Z.of_nat (S K))%Z by lia.
  replace (Z.of_nat (S (S (2 * K))) - Z.of_nat (S K))%Z with (Z.of_nat (S K)) by lia.
  ring.
Qed.

Global Arguments sum_modes : simpl never.

Lemma sum_modes_le_in K f g :
  (forall j, (Z.abs j <= Z.of_nat K)%Z -> f j <= g j) -> sum_modes K f <= sum_modes K g.
Proof. intros Hle. apply sum_Rle. intros i Hi. apply Hle. lia. Qed.

Lemma sum_modes_le K f g : (forall j, f j <= g j) -> sum_modes K f <= sum_modes K g.
Proof. auto using sum_modes_le_in. Qed.

Lemma sum_modes_ext_in K f g :
  (forall j, (Z.abs j <= Z.of_nat K)%Z -> f j = g j) -> sum_modes K f = sum_modes K g.
Proof. intros Heq. apply sum_eq. intros i Hi. apply Heq. lia. Qed.

Lemma sum_modes_ext K f g : (forall j, f j = g j) -> sum_modes K f = sum_modes K g.
Proof. auto using sum_modes_ext_in. Qed.

Lemma sum_modes_plus K f g : sum_modes K (fun j => f j + g j) = sum_modes K f + sum_modes K g.
Proof. apply sum_plus. Qed.

Lemma sum_modes_minus K f g : sum_modes K (fun j => f j - g j) = sum_modes K f - sum_modes K g.
Proof. apply minus_sum. Qed.

Lemma sum_modes_scal K r f : sum_modes K (fun j => r * f j) = r * sum_modes K f.
Proof. unfold sum_modes. rewrite scal_sum. apply sum_eq. intros. ring. Qed.

Lemma sum_modes_const K r : sum_modes K (fun _ => r) = (2 * INR K + 1) * r.
Proof. unfold sum_modes. rewrite sum_cte, S_INR, mult_INR. simpl. ring. Qed.

Lemma sum_modes_zero K : sum_modes K (fun _ => 0) = 0.
Proof. rewrite sum_modes_const. ring. Qed.

Lemma sum_modes_nonneg K f : (forall j, 0 <= f j) -> 0 <= sum_modes K f.
Proof. intros Hf. rewrite <- (sum_modes_zero K). now apply sum_modes_le. Qed.

Lemma sum_modes_abs K f : Rabs (sum_modes K f) <= sum_modes K (fun j => Rabs (f j)).
Proof. apply sum_f_R0_triangle. Qed.

Lemma sum_modes_reflect K f : sum_modes K (fun j => f (- j)%Z) = sum_modes K f.
Proof.
  induction K as [|K IH]; [reflexivity|]. rewrite !sum_modes_S, IH, Z.opp_involutive. ring.
Qed.

Lemma sum_modes_swap K L (f : Z -> Z -> R) :
  sum_modes K (fun j => sum_modes L (f j)) = sum_modes L (fun k => sum_modes K (fun j => f j k)).
Proof.
  induction K as [|K IH]; [reflexivity|].
  rewrite sum_modes_S, IH, <- !sum_modes_plus. apply sum_modes_ext. intros k.
  now rewrite sum_modes_S.
Qed.

Lemma sum_modes_monotone K L f :
  (forall j, 0 <= f j) -> (K <= L)%nat -> sum_modes K f <= sum_modes L f.
Proof.
  intros Hf HKL. induction HKL as [|L _ IH]; [lra|]. rewrite sum_modes_S.
  pose proof (Hf (Z.of_nat (S L))). pose proof (Hf (- Z.of_nat (S L))%Z). lra.
Qed.

Lemma sum_modes_support K L f :
  (forall j, (Z.of_nat K < Z.abs j)%Z -> f j = 0) -> (K <= L)%nat -> sum_modes L f = sum_modes K f.
Proof.
  intros Hf HKL. induction HKL as [|L HKL IH]; [reflexivity|].
  rewrite sum_modes_S, !Hf, IH by lia. ring.
Qed.

Lemma sum_modes_single K k f :
  (forall j, j <> k -> f j = 0) ->
  sum_modes K f = if (Z.abs k <=? Z.of_nat K)%Z then f k else 0.
Proof.
  intros Hf. induction K as [|K IH].
  - rewrite sum_modes_0. destruct (Z.leb_spec (Z.abs k) (Z.of_nat 0)); [f_equal|apply Hf]; lia.
  - rewrite sum_modes_S, IH.
    destruct (Z.leb_spec (Z.abs k) (Z.of_nat K)), (Z.leb_spec (Z.abs k) (Z.of_nat (S K))); try lia.
    + rewrite (Hf (Z.of_nat (S K))), (Hf (- Z.of_nat (S K))%Z) by lia. ring.
    + assert (k = Z.of_nat (S K) \/ k = - Z.of_nat (S K))%Z as [Hk|Hk] by lia.
      * rewrite (Hf (- Z.of_nat (S K))%Z), Hk by lia. ring.
      * rewrite (Hf (Z.of_nat (S K))), Hk by lia. ring.
    + rewrite !Hf by lia. ring.
Qed.

Lemma sum_modes_term K f k :
  (forall j, 0 <= f j) -> (Z.abs k <= Z.of_nat K)%Z -> f k <= sum_modes K f.
Proof.
  intros Hf Hk. apply Rle_trans with (sum_modes K (fun j => if Z.eq_dec j k then f j else 0)).
  - rewrite (sum_modes_single K k) by (intros j Hj; now destruct Z.eq_dec).
    rewrite (proj2 (Z.leb_le _ _) Hk). destruct Z.eq_dec; [lra|easy].
  - apply sum_modes_le. intros j. destruct Z.eq_dec; [lra|apply Hf].
Qed.

Lemma sum_modes_limit K (f : nat -> Z -> R) (l : Z -> R) :
  (forall j, is_lim_seq (fun n => f n j) (l j)) ->
  is_lim_seq (fun n => sum_modes K (f n)) (sum_modes K l).
Proof.
  intros Hf. induction K as [|K IH]; [apply Hf|]. rewrite sum_modes_S.
  eapply is_lim_seq_ext; [intros n; symmetry; apply sum_modes_S|].
  auto using is_lim_seq_plus'.
Qed.

Lemma sum_modes_derive K (f : R -> Z -> R) (f' : Z -> R) t :
  (forall j, is_derive (fun r => f r j) t (f' j)) ->
  is_derive (fun r => sum_modes K (f r)) t (sum_modes K f').
Proof.
  intros Hf. induction K as [|K IH]; [apply Hf|]. rewrite sum_modes_S.
  eapply is_derive_ext; [intros r; symmetry; apply sum_modes_S|].
  repeat apply (is_derive_plus (V := R_NormedModule)); auto.
Qed.

Lemma sum_modes_cauchy_schwarz K w u v :
  (forall j, 0 <= w j) ->
  sum_modes K (fun j => w j * (u j * v j)) ^ 2
  <= sum_modes K (fun j => w j * u j ^ 2) * sum_modes K (fun j => w j * v j ^ 2).
Proof.
  intros Hw.
  assert (Hsquare : forall z, 0 <= sum_modes K (fun j => w j * z j ^ 2)).
  { intros z. apply sum_modes_nonneg. intros j. apply Rmult_le_pos; [apply Hw|apply pow2_ge_0]. }
  apply discriminant_nonpos; [apply Hsquare|]. intros t.
  eapply Rle_trans; [apply (Hsquare (fun j => t * u j + v j))|].
  rewrite (sum_modes_ext _ _
    (fun j => t ^ 2 * (w j * u j ^ 2) + 2 * t * (w j * (u j * v j)) + w j * v j ^ 2))
    by (intros; ring).
  rewrite !sum_modes_plus, (sum_modes_scal K (t ^ 2)), (sum_modes_scal K (2 * t)). lra.
Qed.

(** Cauchy and Schwarz's inequality, with a weight and its inverse. *)
Lemma sum_square_le K w u :
  (forall j, 0 < w j) ->
  sum_modes K u ^ 2 <= sum_modes K (fun j => / w j) * sum_modes K (fun j => w j * u j ^ 2).
Proof.
  intros Hw. assert (Hnonzero : forall j, w j <> 0) by (intros j; apply Rgt_not_eq, Hw).
  rewrite (sum_modes_ext K u (fun j => w j * (/ w j * u j))) by (intros; now field).
  rewrite (sum_modes_ext K (fun j => / w j) (fun j => w j * (/ w j) ^ 2)) by (intros; now field).
  apply (sum_modes_cauchy_schwarz K w (fun j => / w j)). intros j. apply Rlt_le, Hw.
Qed.

(** * Infinite sums *)

Definition is_total (f : Z -> R) (l : R) : Prop := is_lim_seq (fun K => sum_modes K f) l.

Lemma is_total_unique f l : is_total f l -> total f = l.
Proof. intros Hf. unfold total. now rewrite (is_lim_seq_unique _ _ Hf). Qed.

Lemma total_ext f g : (forall j, f j = g j) -> total f = total g.
Proof. intros Heq. f_equal. now extensionality j. Qed.

Lemma is_total_ext f g l : (forall j, f j = g j) -> is_total f l -> is_total g l.
Proof. intros Heq. now replace g with f by now extensionality j. Qed.

Lemma is_total_plus f g l m : is_total f l -> is_total g m -> is_total (fun j => f j + g j) (l + m).
Proof.
  intros Hf Hg. eapply is_lim_seq_ext; [intros K; symmetry; apply sum_modes_plus|].
  now apply is_lim_seq_plus'.
Qed.

Lemma is_total_scal r f l : is_total f l -> is_total (fun j => r * f j) (r * l).
Proof.
  intros Hf. eapply is_lim_seq_ext; [intros K; symmetry; apply sum_modes_scal|].
  apply is_lim_seq_mult'; [apply is_lim_seq_const|exact Hf].
Qed.

Lemma is_total_minus f g l m :
  is_total f l -> is_total g m -> is_total (fun j => f j - g j) (l - m).
Proof.
  intros Hf Hg. eapply is_lim_seq_ext; [intros K; symmetry; apply sum_modes_minus|].
  now apply is_lim_seq_minus'.
Qed.

Lemma is_total_opp f l : is_total f l -> is_total (fun j => - f j) (- l).
Proof.
  intros Hf. replace (- l) with (-1 * l) by ring.
  eapply is_total_ext; [|apply is_total_scal, Hf]. intros j. simpl. ring.
Qed.

Lemma is_total_reflect f l : is_total f l -> is_total (fun j => f (- j)%Z) l.
Proof. apply is_lim_seq_ext. intros K. symmetry. apply sum_modes_reflect. Qed.

Lemma total_reflect f : total (fun j => f (- j)%Z) = total f.
Proof. unfold total. f_equal. apply Lim_seq_ext. intros K. apply sum_modes_reflect. Qed.

Lemma is_total_sum_modes K (f : Z -> Z -> R) (l : Z -> R) :
  (forall j, is_total (f j) (l j)) ->
  is_total (fun k => sum_modes K (fun j => f j k)) (sum_modes K l).
Proof.
  intros Hf. eapply is_lim_seq_ext; [intros L; apply sum_modes_swap|].
  now apply (sum_modes_limit K (fun L j => sum_modes L (f j))).
Qed.

Lemma is_total_finite K f :
  (forall j, (Z.of_nat K < Z.abs j)%Z -> f j = 0) -> is_total f (sum_modes K f).
Proof.
  intros Hf. eapply is_lim_seq_ext_loc; [|apply is_lim_seq_const].
  exists K. intros L HL. symmetry. now apply sum_modes_support.
Qed.

Lemma is_total_zero : is_total (fun _ => 0) 0.
Proof. now apply (is_total_finite 0 (fun _ => 0)). Qed.

Lemma is_total_le f g l m : is_total f l -> is_total g m -> (forall j, f j <= g j) -> l <= m.
Proof. intros Hf Hg Hle. exact (is_lim_seq_le _ _ l m (fun K => sum_modes_le K f g Hle) Hf Hg). Qed.

Lemma is_total_eq f g l m : is_total f l -> is_total g m -> (forall j, f j = g j) -> l = m.
Proof.
  intros Hf Hg Heq. rewrite <- (is_total_unique f l Hf), <- (is_total_unique g m Hg).
  now apply total_ext.
Qed.

Lemma is_total_le_bound f l M : is_total f l -> (forall K, sum_modes K f <= M) -> l <= M.
Proof. intros Hf Hle. exact (is_lim_seq_le _ _ l M Hle Hf (is_lim_seq_const M)). Qed.

Lemma is_total_abs_le f l M :
  is_total f l -> (forall K, Rabs (sum_modes K f) <= M) -> Rabs l <= M.
Proof.
  intros Hf Hle.
  exact (is_lim_seq_le _ _ (Rabs l) M Hle (is_lim_seq_abs _ l Hf) (is_lim_seq_const M)).
Qed.

Lemma sum_modes_le_total K f l : (forall j, 0 <= f j) -> is_total f l -> sum_modes K f <= l.
Proof.
  intros Hf Hl. apply (is_lim_seq_incr_compare _ _ Hl). intros L. apply sum_modes_monotone; auto.
Qed.

Lemma is_total_bounded f M :
  (forall j, 0 <= f j) -> (forall K, sum_modes K f <= M) -> is_total f (total f).
Proof.
  intros Hf HM. apply Lim_seq_correct', (ex_finite_lim_seq_incr _ M); [|exact HM].
  intros K. apply sum_modes_monotone; auto.
Qed.

Lemma is_total_absolutely f M :
  (forall K, sum_modes K (fun j => Rabs (f j)) <= M) -> is_total f (total f).
Proof.
  intros HM.
  assert (Hpart : forall j, 0 <= Rabs (f j) + f j <= 2 * Rabs (f j)).
  { intros j. unfold Rabs. destruct Rcase_abs; lra. }
  assert (Habs := is_total_bounded _ M (fun j => Rabs_pos (f j)) HM).
  assert (Hplus : is_total (fun j => Rabs (f j) + f j) (total (fun j => Rabs (f j) + f j))).
  { apply (is_total_bounded _ (2 * M)); [apply Hpart|]. intros K.
    eapply Rle_trans; [apply sum_modes_le; intros j; apply Hpart|].
    rewrite sum_modes_scal. specialize (HM K). lra. }
  assert (Hf := is_total_minus _ _ _ _ Hplus Habs).
  apply (is_total_ext _ f) in Hf; [|intros j; ring]. now rewrite (is_total_unique _ _ Hf).
Qed.

Lemma is_total_dominated f g l :
  (forall j, Rabs (f j) <= g j) -> is_total g l -> is_total f (total f).
Proof.
  intros Hle Hg. apply (is_total_absolutely f l). intros K.
  eapply Rle_trans; [apply sum_modes_le, Hle|]. apply sum_modes_le_total; [|exact Hg].
  intros j. eapply Rle_trans; [apply Rabs_pos|apply Hle].
Qed.
