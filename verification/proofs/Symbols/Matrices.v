(** Infinite matrices whose entries decay away from the diagonal.

    Main results: they are bounded on L² ([act_bound]); [act_exchange], which exchanges the sums in
    products and adjoints; [form_ge], by which a lower bound on polynomials holds on all of L². *)

From Qlw Require Export Sobolev.Convolution Fourier.Exponentials.

Definition Matrix := Z -> Z -> C.
Definition act (M : Matrix) (u : Spectrum) : Spectrum := fun l => ctotal (fun k => M l k * u k)%C.

(** The j-th diagonal is bounded by p_j, where ‖p‖_σ ≤ P. *)
Definition decays (sigma : R) (M : Matrix) (P : R) : Prop :=
  exists p, H_le sigma p P /\ forall l k, Cmod (M l k) <= p (l - k)%Z.

Lemma is_ctotal_polynomial K c (u : Spectrum) :
  (forall j, (Z.of_nat K < Z.abs j)%Z -> u j = RtoC 0) ->
  is_ctotal (fun j => c j * u j)%C (csum_modes K (fun j => c j * u j)%C).
Proof. intros Hu. apply is_ctotal_finite. intros j Hj. rewrite Hu by easy. ring. Qed.

Lemma act_polynomial K M (u : Spectrum) l :
  (forall j, (Z.of_nat K < Z.abs j)%Z -> u j = RtoC 0) ->
  act M u l = csum_modes K (fun k => M l k * u k)%C.
Proof. intros Hu. now apply is_ctotal_unique, is_ctotal_polynomial. Qed.

Lemma partial_exchange K (M : Matrix) w c u :
  (forall k, is_ctotal (fun m => w m * M m k)%C (c k)) ->
  is_ctotal (fun m => w m * csum_modes K (fun k => M m k * u k))%C
    (csum_modes K (fun k => c k * u k)%C).
Proof.
  intros Hc. rewrite (csum_modes_ext K _ _ (fun k => Cmult_comm (c k) (u k))).
  eapply is_ctotal_ext; [|apply is_ctotal_csum_modes; intros k; apply is_ctotal_scal, Hc].
  intros m. cbv beta. rewrite <- csum_modes_scal. apply csum_modes_ext. intros k. ring.
Qed.

(** Σ_m Σ_k and Σ_k Σ_m of w_m M_mk u_k converge, to the same number. *)
Definition sums_commute (w : Spectrum) (M : Matrix) (u : Spectrum) : Prop :=
  forall c, (forall k, is_ctotal (fun m => w m * M m k)%C (c k)) ->
  exists z, is_ctotal (fun m => w m * act M u m)%C z /\ is_ctotal (fun k => c k * u k)%C z.

Lemma polynomial_exchange w M u : finite_degree u -> sums_commute w M u.
Proof.
  intros [K Hu] c Hc. eexists. split; [|now apply (is_ctotal_polynomial K)].
  eapply is_ctotal_ext; [|apply partial_exchange, Hc]. intros m. now rewrite (act_polynomial K).
Qed.

Section Decaying.

Variables (sigma P : R) (M : Matrix).
Hypothesis Hsigma : 1 / 2 < sigma.
Hypothesis HM : decays sigma M P.

Lemma act_dominated u U : L2_le u U ->
  (forall l, is_ctotal (fun k => M l k * u k)%C (act M u l)) /\
  L2_le (act M u) (convolution_constant 0 sigma * P * U).
Proof.
  intros Hu. destruct HM as (p & Hp & Hle). set (v j := Cmod (u j)).
  assert (Hv : in_H 0 v) by now exists U.
  assert (Hp0 : in_H 0 p) by (exists P; apply (H_le_lower 0 sigma); [lra|easy]).
  assert (Hrow : forall l,
    is_ctotal (fun k => M l k * u k)%C (act M u l) /\ Cmod (act M u l) <= convolution p v l).
  { intros l. rewrite convolution_comm by easy.
    apply (is_ctotal_dominated _ _ _ (is_total_convolution v p l Hv Hp0)). intros k.
    rewrite Rmult_comm. apply Cmod_mult_le; [apply Hle|apply Rle_refl]. }
  split; [apply Hrow|]. apply (L2_le_dominated _ (convolution p v)); [|apply Hrow].
  apply convolution_bound; easy || lra.
Qed.

Lemma act_converges u l : in_L2 u -> is_ctotal (fun k => M l k * u k)%C (act M u l).
Proof. intros [U Hu]. apply (act_dominated u U Hu). Qed.

Theorem act_bound u U : L2_le u U -> L2_le (act M u) (convolution_constant 0 sigma * P * U).
Proof. apply act_dominated. Qed.

Lemma in_L2_act u : in_L2 u -> in_L2 (act M u).
Proof. intros [U Hu]. eexists. apply act_bound, Hu. Qed.

Lemma act_approximation u eps : in_L2 u -> 0 < eps ->
  eventually (fun K => L2_le (fun l => act M u l - csum_modes K (fun k => M l k * u k))%C eps).
Proof.
  intros Hu Heps.
  destruct (small_enough (convolution_constant 0 sigma * P) eps Heps) as (d & [Hd _] & Hsmall).
  generalize (truncation_error u d Hu Hd). apply filter_imp. intros K HK%act_bound.
  eapply H_le_weaken; [|exact Hsmall]. revert HK. apply L2_le_ext. intros l.
  apply is_ctotal_unique. eapply is_ctotal_ext.
  2: apply is_ctotal_minus; [now apply act_converges|apply is_ctotal_truncated].
  intros k. cbv beta. ring.
Qed.

Theorem act_exchange w u : in_L2 w -> in_L2 u -> sums_commute w M u.
Proof.
  intros [W Hw] Hu c Hc. destruct (in_L2_act u Hu) as [V HV].
  destruct (is_ctotal_product _ _ _ _ Hw HV) as [Hsum _]. eexists. split; [exact Hsum|].
  apply is_ctotal_intro. intros eps Heps.
  destruct (small_enough W eps Heps) as (d & [Hd _] & Hsmall).
  generalize (act_approximation u d Hu Hd). apply filter_imp. intros K HK.
  eapply Rle_trans; [|exact Hsmall]. eapply Rle_trans; [|apply (is_ctotal_product _ _ _ _ Hw HK)].
  apply Req_le. f_equal. symmetry. apply is_ctotal_unique.
  eapply is_ctotal_ext; [|apply is_ctotal_minus; [exact Hsum|apply partial_exchange, Hc]].
  intros m. cbv beta. ring.
Qed.

Lemma finite_form_error K u U d : L2_le u U ->
  L2_le (fun l => act M u l - csum_modes K (fun k => M l k * u k))%C d ->
  finite_form K M u <= sum_modes K (fun l => Re (Cconj (act M u l) * u l)%C) + U * d.
Proof.
  intros Hu Hd. pose proof (partial_inner_le _ _ _ _ _ K Hu Hd) as [_ Hcs]%Rabs_le_between.
  eapply Rle_trans; [|apply Rplus_le_compat_l, Hcs]. rewrite <- sum_modes_plus.
  apply sum_modes_le. intros l.
  rewrite weight_0, Rmult_1_l, <- (Cmod_conjugate (u l)), <- Cmod_mult.
  change (sum_modes K _) with (Re (csum_modes K (fun k => Cconj (u l) * (M l k * u k))%C)) at 1.
  rewrite csum_modes_scal. set (z := csum_modes K _).
  generalize (proj1 (proj1 (Rabs_le_between _ _) (abs_Re_le (Cconj (u l) * (act M u l - z))%C))).
  generalize (Cmod (Cconj (u l) * (act M u l - z))%C). in_parts. intros size. lra.
Qed.

Theorem form_ge gamma u : in_L2 u ->
  (forall K, gamma * sum_modes K (fun k => Cmod (u k) ^ 2) <= finite_form K M u) ->
  gamma * square_norm u <= Re (scalar (act M u) u).
Proof.
  intros Hu Hfinite. apply Rnot_lt_le. intros Hgap. pose proof Hu as [U HU].
  destruct (small_enough U ((gamma * square_norm u - Re (scalar (act M u) u)) / 2))
    as (d & [Hd _] & Hsmall); [lra|].
  enough (gamma * square_norm u <= Re (scalar (act M u) u) + U * d) by lra.
  refine (is_lim_seq_le_loc _ _ (Finite _) (Finite _) _
    (is_total_scal gamma _ _ (is_total_square_norm u Hu))
    (is_lim_seq_plus' _ _ _ _ (proj1 (is_ctotal_scalar _ _ (in_L2_act u Hu) Hu))
      (is_lim_seq_const _))).
  generalize (act_approximation u d Hu Hd). apply filter_imp. intros K HK.
  rewrite sum_modes_scal. exact (Rle_trans _ _ _ (Hfinite K) (finite_form_error K u U d HU HK)).
Qed.

End Decaying.
