(** Sums of complex numbers over modes, and L².

    Main results: [is_ctotal] is linear; the test [is_ctotal_dominated]; Cauchy and Schwarz's
    inequality [is_ctotal_product]; [truncation_error], by which polynomials are dense. *)

From Qlw Require Export Sequences.Inner Definitions.ComplexFunctions.

(** Unfolds complex arithmetic into real and imaginary parts. *)
Ltac in_parts := cbv beta delta [Re Im Cminus Cplus Copp Cmult Cconj RtoC]; cbn [fst snd].
(** Proves an identity of rings between complex numbers that may be conjugated. *)
Ltac by_parts := apply injective_projections; in_parts; ring.

(** * Moduli *)

Lemma abs_Re_le z : Rabs (Re z) <= Cmod z.
Proof. exact (Rle_trans _ _ _ (Rmax_l _ _) (Rmax_Cmod z)). Qed.

Lemma abs_Im_le z : Rabs (Im z) <= Cmod z.
Proof. exact (Rle_trans _ _ _ (Rmax_r _ _) (Rmax_Cmod z)). Qed.

Lemma Cmod_square z : Cmod z ^ 2 = Re z ^ 2 + Im z ^ 2.
Proof. apply pow2_sqrt, Rplus_le_le_0_compat; apply pow2_ge_0. Qed.

Lemma Cmod_conjugate z : Cmod (Cconj z) = Cmod z.
Proof. unfold Cmod. f_equal. in_parts. ring. Qed.

Lemma Cmod_le_parts z : Cmod z <= Rabs (Re z) + Rabs (Im z).
Proof.
  pose proof (Rabs_pos (Re z)). pose proof (Rabs_pos (Im z)). apply sqrt_le_iff.
  fold (Re z) (Im z). rewrite <- (pow2_abs (Re z)), <- (pow2_abs (Im z)). nra.
Qed.

Lemma Cmod_mult_le z w x y : Cmod z <= x -> Cmod w <= y -> Cmod (z * w)%C <= x * y.
Proof. rewrite Cmod_mult. auto using Rmult_le_compat, Cmod_ge_0. Qed.

(** * Finite sums *)

Lemma csum_modes_0 f : csum_modes 0 f = f 0%Z.
Proof. symmetry. apply surjective_pairing. Qed.

Lemma csum_modes_S K f :
  csum_modes (S K) f = (csum_modes K f + f (Z.of_nat (S K)) + f (- Z.of_nat (S K))%Z)%C.
Proof. unfold csum_modes. now rewrite !sum_modes_S. Qed.

Lemma csum_modes_ext_in K f g :
  (forall j, (Z.abs j <= Z.of_nat K)%Z -> f j = g j) -> csum_modes K f = csum_modes K g.
Proof. intros Heq. unfold csum_modes. f_equal; apply sum_modes_ext_in; intros; now rewrite Heq. Qed.

Lemma csum_modes_ext K f g : (forall j, f j = g j) -> csum_modes K f = csum_modes K g.
Proof. auto using csum_modes_ext_in. Qed.

Lemma csum_modes_scal K z f : csum_modes K (fun j => z * f j)%C = (z * csum_modes K f)%C.
Proof. induction K as [|K IH]; [now rewrite !csum_modes_0|]. rewrite !csum_modes_S, IH. ring. Qed.

Lemma csum_modes_conj K f : csum_modes K (fun j => Cconj (f j)) = Cconj (csum_modes K f).
Proof.
  induction K as [|K IH]; [now rewrite !csum_modes_0|]. rewrite !csum_modes_S, IH. by_parts.
Qed.

(** * Infinite sums *)

Lemma is_ctotal_parts f z :
  is_ctotal f z <-> is_total (fun j => Re (f j)) (Re z) /\ is_total (fun j => Im (f j)) (Im z).
Proof. reflexivity. Qed.

Lemma is_ctotal_unique f z : is_ctotal f z -> ctotal f = z.
Proof. intros [Hre Him]. now apply injective_projections; apply is_total_unique. Qed.

Lemma is_ctotal_ext f g z : (forall j, f j = g j) -> is_ctotal f z -> is_ctotal g z.
Proof. intros Heq. now replace g with f by now extensionality j. Qed.

Lemma is_ctotal_plus f g z w :
  is_ctotal f z -> is_ctotal g w -> is_ctotal (fun j => f j + g j)%C (z + w)%C.
Proof. rewrite !is_ctotal_parts. intros [] []. split; now apply is_total_plus. Qed.

Lemma is_ctotal_minus f g z w :
  is_ctotal f z -> is_ctotal g w -> is_ctotal (fun j => f j - g j)%C (z - w)%C.
Proof. rewrite !is_ctotal_parts. intros [] []. split; now apply is_total_minus. Qed.

Lemma is_ctotal_scal w f z : is_ctotal f z -> is_ctotal (fun j => w * f j)%C (w * z)%C.
Proof.
  rewrite !is_ctotal_parts. intros [].
  split; [apply is_total_minus|apply is_total_plus]; now apply is_total_scal.
Qed.

Lemma is_ctotal_conj f z : is_ctotal f z -> is_ctotal (fun j => Cconj (f j)) (Cconj z).
Proof. rewrite !is_ctotal_parts. intros []. split; [easy|now apply is_total_opp]. Qed.

Lemma is_ctotal_finite K f :
  (forall j, (Z.of_nat K < Z.abs j)%Z -> f j = RtoC 0) -> is_ctotal f (csum_modes K f).
Proof. intros Hf. apply is_ctotal_parts. split; apply is_total_finite; intros; now rewrite Hf. Qed.

Lemma is_ctotal_csum_modes K (f : Z -> Z -> C) z :
  (forall j, is_ctotal (f j) (z j)) ->
  is_ctotal (fun k => csum_modes K (fun j => f j k)) (csum_modes K z).
Proof. intros Hf. apply is_ctotal_parts. split; apply is_total_sum_modes; apply Hf. Qed.

Lemma is_ctotal_intro f z :
  (forall eps, 0 < eps -> eventually (fun K => Cmod (z - csum_modes K f)%C <= eps)) ->
  is_ctotal f z.
Proof.
  intros Hnear. split; apply is_lim_seq_spec; intros [eps Heps]; cbn [pos];
    generalize (Hnear (eps / 2) ltac:(lra)); apply filter_imp; intros K HK;
    rewrite Rabs_minus_sym; apply Rle_lt_trans with (eps / 2); try lra.
  - exact (Rle_trans _ _ _ (abs_Re_le _) HK).
  - exact (Rle_trans _ _ _ (abs_Im_le _) HK).
Qed.

Lemma is_ctotal_le f z g l :
  is_ctotal f z -> is_total g l -> (forall j, Cmod (f j) <= g j) -> Cmod z <= l.
Proof.
  intros Hf Hg Hle.
  assert (Hl : 0 <= l).
  { apply (is_total_le _ _ _ _ is_total_zero Hg). eauto using Rle_trans, Cmod_ge_0. }
  (* Turn the sum onto the real axis. *)
  enough (Hturned : Re (Cconj z * z)%C <= Cmod z * l).
  { replace (Re (Cconj z * z)%C) with (Cmod z ^ 2) in Hturned
      by (rewrite Cmod_square; in_parts; ring). nra. }
  apply (is_ctotal_scal (Cconj z)), is_ctotal_parts in Hf.
  apply (is_total_le _ _ _ _ (proj1 Hf) (is_total_scal (Cmod z) _ _ Hg)). intros j.
  eapply Rle_trans; [apply Rle_abs|]. eapply Rle_trans; [apply abs_Re_le|].
  apply Cmod_mult_le; [apply Req_le, Cmod_conjugate|apply Hle].
Qed.

Theorem is_ctotal_dominated f g l :
  is_total g l -> (forall j, Cmod (f j) <= g j) -> is_ctotal f (ctotal f) /\ Cmod (ctotal f) <= l.
Proof.
  intros Hg Hle. enough (Hf : is_ctotal f (ctotal f)) by eauto using is_ctotal_le.
  apply is_ctotal_parts.
  split; apply (is_total_dominated _ g l); eauto using Rle_trans, abs_Re_le, abs_Im_le.
Qed.

(** * L² *)

Lemma L2_le_dominated u p M : H_le 0 p M -> (forall j, Cmod (u j) <= p j) -> L2_le u M.
Proof.
  intros Hp Hle. revert Hp. apply H_le_same_size. intros j. apply pow_incr. auto using Cmod_ge_0.
Qed.

Lemma L2_le_ext u v M : (forall j, u j = v j) -> L2_le u M -> L2_le v M.
Proof. intros Heq. apply H_le_ext. intros j. now rewrite Heq. Qed.

Lemma L2_le_conj u M : L2_le u M -> L2_le (fun j => Cconj (u j)) M.
Proof. apply H_le_ext. intros j. now rewrite Cmod_conjugate. Qed.

Lemma L2_le_add u v M N : L2_le u M -> L2_le v N -> L2_le (fun j => u j + v j)%C (M + N).
Proof.
  intros Hu Hv. apply (L2_le_dominated _ _ _ (H_le_add _ _ _ _ _ Hu Hv)).
  intros j. apply Cmod_triangle.
Qed.

Lemma in_L2_finite u : finite_degree u -> in_L2 u.
Proof.
  intros [K HK]. destruct (in_H_project 0 K (fun j => Cmod (u j))) as [M HM]. exists M.
  apply (L2_le_dominated _ _ _ HM). intros j. unfold project.
  destruct (Z.leb_spec (Z.abs j) (Z.of_nat K)); [|rewrite HK, Cmod_0 by easy]; lra.
Qed.

Theorem is_ctotal_product u v M N : L2_le u M -> L2_le v N ->
  let f j := (u j * v j)%C in is_ctotal f (ctotal f) /\ Cmod (ctotal f) <= M * N.
Proof.
  intros Hu Hv f. pose proof (inner_le _ _ _ _ _ Hu Hv) as Hbound.
  apply Rabs_le_between in Hbound.
  destruct (is_ctotal_dominated f _ _
    (is_total_inner _ _ _ (in_H_of_le _ _ _ Hu) (in_H_of_le _ _ _ Hv))) as [Hf Hle].
  - intros j. unfold f. rewrite weight_0, Cmod_mult. lra.
  - split; [exact Hf|lra].
Qed.

Lemma is_ctotal_scalar u v :
  in_L2 u -> in_L2 v -> is_ctotal (fun j => Cconj (u j) * v j)%C (scalar u v).
Proof. intros [M Hu%L2_le_conj] [N Hv]. apply (is_ctotal_product _ _ _ _ Hu Hv). Qed.

Lemma is_total_square_norm u : in_L2 u -> is_total (fun j => Cmod (u j) ^ 2) (square_norm u).
Proof.
  intros [M Hu]. apply (is_total_bounded _ (M ^ 2)); [intros; apply pow2_ge_0|]. intros K.
  eapply Rle_trans; [|apply (H_le_sum _ _ _ K Hu)]. apply sum_modes_le. intros j.
  rewrite weight_0. lra.
Qed.

Definition truncated (K : nat) (u : Spectrum) : Spectrum :=
  fun j => if (Z.abs j <=? Z.of_nat K)%Z then u j else RtoC 0.

Lemma is_ctotal_truncated K c u :
  is_ctotal (fun j => c j * truncated K u j)%C (csum_modes K (fun j => c j * u j)%C).
Proof.
  rewrite (csum_modes_ext_in K _ (fun j => c j * truncated K u j)%C);
    [apply is_ctotal_finite|]; intros j Hj; unfold truncated;
    destruct (Z.leb_spec (Z.abs j) (Z.of_nat K)); lia || ring.
Qed.

Theorem truncation_error u eps :
  in_L2 u -> 0 < eps -> eventually (fun K => L2_le (fun j => u j - truncated K u j)%C eps).
Proof.
  intros Hu%is_total_square_norm Heps.
  generalize (proj2 (is_lim_seq_spec _ _) Hu (mkposreal _ (pow_lt _ 2 Heps))).
  apply filter_imp. cbn [pos]. intros K [_ HK]%Rabs_def2. apply H_le_intro; [lra|]. intros L.
  apply Rle_trans with (square_norm u - sum_modes K (fun j => Cmod (u j) ^ 2)); [|lra].
  apply sum_modes_le_total; [intros; apply weighted_square_nonneg|].
  rewrite (sum_modes_ext_in K _ (project K (fun j => Cmod (u j) ^ 2)))
    by (intros; now rewrite project_inside).
  eapply is_total_ext; [|apply is_total_minus; [exact Hu|apply is_total_finite, project_outside]].
  intros j. unfold project, truncated. rewrite weight_0, !Cmod_square.
  destruct Z.leb; in_parts; ring.
Qed.
