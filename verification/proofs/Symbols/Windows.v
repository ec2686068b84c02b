(** Gårding's inequality, by windows of modes.

    Let the matrix c_(l−k)(ξ) be at least δ for each fixed ξ. Cut u into all windows of 2L + 1
    neighbouring modes, and freeze ξ at the centre of each. The sum over the windows counts the
    entry (l, k) at least 2L + 1 − |l − k| times, so it is close to 2L + 1 times the form of
    c_(l−k)(k). Main result: [windowed_form_ge]. *)

From Qlw Require Export Symbols.Matrices.

(** 1 if the mode k lies in the window about n. *)
Definition window (L : nat) (n k : Z) : R := if (Z.abs (k - n) <=? Z.of_nat L)%Z then 1 else 0.

Lemma count_interval N p q :
  sum_modes N (fun n => IZR (Z.b2z (andb (p <=? n)%Z (n <=? q)%Z)))
  = IZR (Z.max 0 (Z.min (Z.of_nat N) q - Z.max (- Z.of_nat N) p + 1)).
Proof.
  induction N as [|N IH]; [rewrite sum_modes_0|rewrite sum_modes_S, IH, <- !plus_IZR]; f_equal;
    repeat match goal with |- context [(?a <=? ?b)%Z] => destruct (Z.leb_spec a b) end;
    cbn [andb Z.b2z]; lia.
Qed.

Lemma count_windows K L l k : (Z.abs l <= Z.of_nat K)%Z -> (Z.abs k <= Z.of_nat K)%Z ->
  let count := sum_modes (K + L) (fun n => window L n l * window L n k) in
  0 <= 2 * INR L + 1 - count <= Rabs (IZR (l - k)).
Proof.
  intros Hl Hk. set (p := (Z.max l k - Z.of_nat L)%Z). set (q := (Z.min l k + Z.of_nat L)%Z).
  rewrite (sum_modes_ext _ _ (fun n => IZR (Z.b2z (andb (p <=? n)%Z (n <=? q)%Z)))).
  - cbv zeta.
    rewrite count_interval, INR_IZR_INZ, <- abs_IZR, <- mult_IZR, <- plus_IZR, <- minus_IZR.
    split; apply IZR_le; lia.
  - intros n. unfold window.
    repeat match goal with |- context [(?a <=? ?b)%Z] => destruct (Z.leb_spec a b) end;
      cbn [andb Z.b2z]; ring || lia.
Qed.

(** Schur's test. *)
Lemma toeplitz_form_le K p P v : (forall j, 0 <= p j) -> (forall N, sum_modes N p <= P) ->
  sum_modes K (fun l => sum_modes K (fun k => p (l - k)%Z * (v l * v k)))
  <= P * sum_modes K (fun k => v k ^ 2).
Proof.
  intros Hp HP.
  apply Rle_trans with (sum_modes K (fun l => sum_modes K (fun k => v l ^ 2 / 2 * p (l - k)%Z))
    + sum_modes K (fun l => sum_modes K (fun k => v k ^ 2 / 2 * p (l - k)%Z))).
  - rewrite <- sum_modes_plus. apply sum_modes_le. intros l.
    rewrite <- sum_modes_plus. apply sum_modes_le. intros k.
    pose proof (Rmult_le_pos _ _ (Hp (l - k)%Z) (pow2_ge_0 (v l - v k))). lra.
  - rewrite (sum_modes_swap K K (fun l k => v k ^ 2 / 2 * p (l - k)%Z)).
    rewrite <- sum_modes_plus, <- sum_modes_scal. apply sum_modes_le. intros j.
    rewrite !sum_modes_scal. pose proof (pow2_ge_0 (v j)).
    pose proof (sum_mirrored_le j p P Hp HP K).
    pose proof (sum_shifted_le (- j) p P Hp HP K : sum_modes K (fun l => p (l - j)%Z) <= P). nra.
Qed.

Section Windows.

Variables (c : Z -> R -> C) (size slope : Z -> R) (K L : nat) (u : Spectrum).
Hypothesis Hsize : forall j xi, Cmod (c j xi) <= size j.
Hypothesis Hslope : forall j xi eta, Cmod (c j xi - c j eta)%C <= slope j * Rabs (xi - eta).

Let entry (l k n : Z) : R := Re (Cconj (u l) * (c (l - k)%Z (IZR n) * u k))%C.
Let width : R := 2 * INR L + 1.
Let loss (j : Z) : R := Rabs (IZR j) * size j + width * INR L * slope j.

Lemma slope_nonneg j : 0 <= slope j.
Proof.
  pose proof (Rle_trans _ _ _ (Cmod_ge_0 _) (Hslope j 1 0)) as Hj.
  rewrite Rabs_pos_eq in Hj; lra.
Qed.

Lemma entry_le z B l k :
  Cmod z <= B -> Rabs (Re (Cconj (u l) * (z * u k))%C) <= B * (Cmod (u l) * Cmod (u k)).
Proof.
  intros Hz. eapply Rle_trans; [apply abs_Re_le|]. rewrite !Cmod_mult, Cmod_conjugate.
  pose proof (Rmult_le_pos _ _ (Cmod_ge_0 (u l)) (Cmod_ge_0 (u k))). nra.
Qed.

Lemma frozen_entry_le l k n : (Z.abs (k - n) <= Z.of_nat L)%Z ->
  entry l k n <= entry l k k + INR L * slope (l - k)%Z * (Cmod (u l) * Cmod (u k)).
Proof.
  intros Hnear.
  assert (Hchange : Cmod (c (l - k)%Z (IZR n) - c (l - k)%Z (IZR k))%C <= INR L * slope (l - k)%Z).
  { eapply Rle_trans; [apply Hslope|]. rewrite Rmult_comm.
    apply Rmult_le_compat_r; [apply slope_nonneg|].
    rewrite <- minus_IZR, <- abs_IZR, INR_IZR_INZ. apply IZR_le. lia. }
  apply (entry_le _ _ l k), Rabs_le_between, proj2 in Hchange. revert Hchange.
  unfold entry. in_parts. lra.
Qed.

Lemma windowed_entry_le l k : (Z.abs l <= Z.of_nat K)%Z -> (Z.abs k <= Z.of_nat K)%Z ->
  sum_modes (K + L) (fun n => window L n l * window L n k * entry l k n)
  <= width * entry l k k + loss (l - k)%Z * (Cmod (u l) * Cmod (u k)).
Proof.
  intros Hl Hk. pose proof (count_windows K L l k Hl Hk) as Hcount. cbv zeta in Hcount.
  pose proof (Rmult_le_pos _ _ (Cmod_ge_0 (u l)) (Cmod_ge_0 (u k))) as Hpair.
  pose proof (entry_le _ _ l k (Hsize (l - k)%Z (IZR k))) as Hentry%Rabs_le_between.
  fold (entry l k k) in Hentry. fold width in Hcount.
  set (change := INR L * slope (l - k)%Z * (Cmod (u l) * Cmod (u k))).
  assert (Hchange : 0 <= change) by (unfold change; auto using Rmult_le_pos, pos_INR, slope_nonneg).
  apply Rle_trans with
    ((entry l k k + change) * sum_modes (K + L) (fun n => window L n l * window L n k)).
  - rewrite <- sum_modes_scal. apply sum_modes_le. intros n. unfold window.
    destruct (Z.leb_spec (Z.abs (k - n)) (Z.of_nat L)) as [Hnear|_]; [|lra].
    pose proof (frozen_entry_le l k n Hnear). unfold change. destruct Z.leb; lra.
  - replace (loss (l - k)%Z * _)
      with (Rabs (IZR (l - k)) * (size (l - k)%Z * (Cmod (u l) * Cmod (u k))) + width * change)
      by (unfold loss, change; ring).
    set (bound := size (l - k)%Z * _) in *. set (count := sum_modes _ _) in *.
    clearbody change bound count. nra.
Qed.

Variable delta : R.
Hypothesis Hfrozen : forall xi v,
  delta * sum_modes K (fun k => Cmod (v k) ^ 2) <= finite_form K (fun l k => c (l - k)%Z xi) v.

Lemma sum_of_windows_ge :
  width * delta * sum_modes K (fun k => Cmod (u k) ^ 2)
  <= sum_modes K (fun l => sum_modes K (fun k =>
       sum_modes (K + L) (fun n => window L n l * window L n k * entry l k n))).
Proof.
  rewrite (sum_modes_ext K (fun l => sum_modes K _) _ (fun l => sum_modes_swap K (K + L) _)).
  rewrite (sum_modes_swap K (K + L)).
  apply Rle_trans with
    (sum_modes (K + L) (fun n => delta * sum_modes K (fun k => Cmod (window L n k * u k)%C ^ 2))).
  - rewrite sum_modes_scal, sum_modes_swap, <- !sum_modes_scal.
    apply Req_le, sum_modes_ext_in. intros k Hk.
    rewrite (sum_modes_ext _ _ (fun n => Cmod (u k) ^ 2 * (window L n k * window L n k)))
      by (intros; rewrite !Cmod_square; in_parts; ring).
    rewrite sum_modes_scal. pose proof (count_windows K L k k Hk Hk) as Hcount.
    cbv zeta in Hcount. rewrite Z.sub_diag, Rabs_R0 in Hcount.
    replace (sum_modes _ _) with width by (unfold width; lra). ring.
  - apply sum_modes_le. intros n. eapply Rle_trans; [apply (Hfrozen (IZR n))|].
    apply Req_le, sum_modes_ext. intros l. apply sum_modes_ext. intros k.
    unfold entry. in_parts. ring.
Qed.

Theorem windowed_form_ge A A' :
  (forall N, sum_modes N (fun j => Rabs (IZR j) * size j) <= A) ->
  (forall N, sum_modes N slope <= A') ->
  (delta - A / (2 * INR L + 1) - INR L * A') * sum_modes K (fun k => Cmod (u k) ^ 2)
  <= finite_form K (fun l k => c (l - k)%Z (IZR k)) u.
Proof.
  intros HA HA'. pose proof (pos_INR L) as HL. fold width.
  assert (Hwidth : 0 < width) by (unfold width; lra).
  assert (Hloss : sum_modes K (fun l => sum_modes K (fun k =>
      loss (l - k)%Z * (Cmod (u l) * Cmod (u k))))
    <= (A + width * INR L * A') * sum_modes K (fun k => Cmod (u k) ^ 2)).
  { apply (toeplitz_form_le K loss _ (fun k => Cmod (u k))); unfold loss.
    - intros j. pose proof (Rle_trans _ _ _ (Cmod_ge_0 _) (Hsize j 0)).
      auto using Rplus_le_le_0_compat, Rmult_le_pos, Rabs_pos, slope_nonneg, Rlt_le.
    - intros N. rewrite sum_modes_plus, sum_modes_scal.
      apply Rplus_le_compat, Rmult_le_compat_l; [apply HA|nra|apply HA']. }
  apply (Rmult_le_reg_l width _ _ Hwidth).
  replace (width * (_ * _)) with
    ((width * delta - (A + width * INR L * A')) * sum_modes K (fun k => Cmod (u k) ^ 2))
    by (field; lra).
  rewrite Rmult_minus_distr_r. apply Rle_minus_l.
  eapply Rle_trans; [apply sum_of_windows_ge|]. eapply Rle_trans; [|apply Rplus_le_compat_l, Hloss].
  unfold finite_form. rewrite <- sum_modes_scal, <- sum_modes_plus.
  apply sum_modes_le_in. intros l Hl. rewrite <- sum_modes_scal, <- sum_modes_plus.
  apply sum_modes_le_in. intros k Hk. now apply windowed_entry_le.
Qed.

End Windows.
