(** Fourier coefficients in the basis e^(ijx).

    Main results: [hat_real], which gives them from Hartley's; [hat_product] and [in_L2_hat], from
    Parseval's identity; [hat_form_ge], by which a positive function has a positive matrix. *)

From Qlw Require Export Fourier.Parseval Sequences.ComplexSums.

(** * Continuous functions on 𝕋 *)

Lemma on_torus_parts v :
  on_torus v <-> on_circle (fun x => Re (v x)) /\ on_circle (fun x => Im (v x)).
Proof.
  split.
  - intros [Cv Pv]. split; (split; intros x; [now destruct (Cv x)|now rewrite Pv]).
  - intros [[Cre Pre] [Cim Pim]]. split; [now split|]. intros x.
    apply injective_projections; [apply Pre|apply Pim].
Qed.

Lemma on_circle_Re v : on_torus v -> on_circle (fun x => Re (v x)).
Proof. now intros [Hre _]%on_torus_parts. Qed.

Lemma on_circle_Im v : on_torus v -> on_circle (fun x => Im (v x)).
Proof. now intros [_ Him]%on_torus_parts. Qed.

Lemma on_circle_square v : on_torus v -> on_circle (fun x => Cmod (v x) ^ 2).
Proof.
  intros [Hre Him]%on_torus_parts.
  rewrite (functional_extensionality _ _ (fun x => Cmod_square (v x))).
  exact (on_circle_plus _ _ (on_circle_pow _ 2 Hre) (on_circle_pow _ 2 Him)).
Qed.

Lemma ccontinuous_mult v w : ccontinuous v -> ccontinuous w -> ccontinuous (fun x => v x * w x)%C.
Proof.
  intros Hv Hw x. destruct (Hv x), (Hw x).
  split; [apply (continuous_minus (V := R_NormedModule))
         |apply (continuous_plus (V := R_NormedModule))];
    now apply (continuous_mult (K := R_AbsRing)).
Qed.

Lemma ccontinuous_conj v : ccontinuous v -> ccontinuous (fun x => Cconj (v x)).
Proof. intros Hv x. destruct (Hv x) as [Hre Him]. exact (conj Hre (continuous_opp _ _ Him)). Qed.

Lemma on_torus_real v : on_circle v -> on_torus (fun x => RtoC (v x)).
Proof. intros Hv. apply on_torus_parts. split; [exact Hv|exact (on_circle_const 0)]. Qed.

Lemma on_torus_const z : on_torus (fun _ => z).
Proof. apply on_torus_parts. split; apply on_circle_const. Qed.

Lemma on_torus_wave j : on_torus (wave j).
Proof. apply on_torus_parts. split; apply on_circle_dilate; circle. Qed.

Lemma on_torus_mult v w : on_torus v -> on_torus w -> on_torus (fun x => v x * w x)%C.
Proof. intros [Cv Pv] [Cw Pw]. split; [now apply ccontinuous_mult|intros; now rewrite Pv, Pw]. Qed.

Lemma on_torus_conj v : on_torus v -> on_torus (fun x => Cconj (v x)).
Proof. intros [Cv Pv]. split; [now apply ccontinuous_conj|intros; now rewrite Pv]. Qed.

Lemma on_torus_csum_modes K (v : Z -> R -> C) :
  (forall j, on_torus (v j)) -> on_torus (fun x => csum_modes K (fun j => v j x)).
Proof.
  intros Hv. apply on_torus_parts.
  split; apply on_circle_sum_modes; intros j; [apply on_circle_Re|apply on_circle_Im]; apply Hv.
Qed.

Create HintDb torus.
#[export] Hint Resolve on_torus_const on_torus_wave on_torus_mult on_torus_conj : torus.

(** * Means *)

Lemma cmean_parts v : cmean v = (mean (fun x => Re (v x)), mean (fun x => Im (v x))).
Proof. reflexivity. Qed.

Lemma cmean_ext v w : (forall x, v x = w x) -> cmean v = cmean w.
Proof. intros Heq. f_equal. now extensionality x. Qed.

Lemma cmean_scal z v : on_torus v -> cmean (fun x => z * v x)%C = (z * cmean v)%C.
Proof.
  intros [Hre Him]%on_torus_parts. rewrite !cmean_parts. in_parts.
  now rewrite mean_minus, mean_plus, !mean_scale by auto using on_circle_mult, on_circle_const.
Qed.

Lemma cmean_conj v : on_torus v -> cmean (fun x => Cconj (v x)) = Cconj (cmean v).
Proof.
  intros [_ Him]%on_torus_parts. rewrite !cmean_parts. in_parts. f_equal.
  rewrite (mean_ext _ (fun x => -1 * snd (v x))), mean_scale by (exact Him || intros; ring). ring.
Qed.

Lemma cmean_csum_modes K (v : Z -> R -> C) : (forall j, on_torus (v j)) ->
  cmean (fun x => csum_modes K (fun j => v j x)) = csum_modes K (fun j => cmean (v j)).
Proof.
  intros Hv. rewrite cmean_parts.
  apply (f_equal2 pair); apply mean_sum_modes; intros j;
    [apply on_circle_Re|apply on_circle_Im]; apply Hv.
Qed.

(** * Coefficients *)

Lemma wave_opp j x : wave (- j) x = Cconj (wave j x).
Proof. unfold wave. now rewrite opp_IZR, Ropp_mult_distr_l_reverse, cos_neg, sin_neg. Qed.

Lemma wave_add j k x : wave (j + k) x = (wave j x * wave k x)%C.
Proof. unfold wave. rewrite plus_IZR, Rmult_plus_distr_r, cos_plus, sin_plus. by_parts. Qed.

Lemma hat_times_wave v k l : hat (fun x => v x * wave k x)%C l = hat v (l - k)%Z.
Proof.
  apply cmean_ext. intros x. replace (- (l - k))%Z with (k + - l)%Z by lia. rewrite wave_add. ring.
Qed.

Lemma hat_conj v j : on_torus v -> hat (fun x => Cconj (v x)) j = Cconj (hat v (- j)%Z).
Proof.
  intros Hv. unfold hat. rewrite <- cmean_conj by auto with torus.
  apply cmean_ext. intros x. rewrite (wave_opp (- j)). by_parts.
Qed.

(** The coefficients of Σ_k v_k(x) û_k e^(ikx). *)
Lemma hat_csum_modes K (v : Z -> R -> C) u l : (forall k, on_torus (v k)) ->
  hat (fun x => csum_modes K (fun k => v k x * u k * wave k x)%C) l
  = csum_modes K (fun k => hat (v k) (l - k)%Z * u k)%C.
Proof.
  intros Hv. unfold hat at 1.
  rewrite (cmean_ext _
    (fun x => csum_modes K (fun k => u k * (v k x * wave k x * wave (- l) x))%C)).
  - rewrite cmean_csum_modes by auto with torus. apply csum_modes_ext. intros k.
    rewrite cmean_scal, <- hat_times_wave by auto with torus. apply Cmult_comm.
  - intros x. rewrite Cmult_comm, <- csum_modes_scal. apply csum_modes_ext. intros k. ring.
Qed.

Lemma mean_four p q r s : on_circle p -> on_circle q -> on_circle r -> on_circle s ->
  mean (fun x => / 2 * (p x + q x + r x - s x)) = (mean p + mean q + mean r - mean s) / 2.
Proof.
  intros Hp Hq Hr Hs. rewrite mean_scale, mean_minus, !mean_plus by circle. apply Rmult_comm.
Qed.

Lemma hat_from_hartley v j : on_torus v ->
  let p := coef (fun x => Re (v x)) in let q := coef (fun x => Im (v x)) in
  hat v j = ((p j + p (- j)%Z + q j - q (- j)%Z) / 2, (q j + q (- j)%Z + p (- j)%Z - p j) / 2).
Proof.
  intros [Hre Him]%on_torus_parts. cbv zeta. unfold hat. rewrite cmean_parts, !coef_mean.
  rewrite <- !mean_four by auto using on_circle_mult, on_circle_cas.
  apply (f_equal2 pair); apply mean_ext; intros x;
    rewrite wave_opp, cas_opp; unfold wave, cas; in_parts; field.
Qed.

Lemma hat_real v j : on_circle v ->
  hat (fun x => RtoC (v x)) j
  = ((coef v j + coef v (- j)%Z) / 2, (coef v (- j)%Z - coef v j) / 2).
Proof.
  intros Hv. rewrite hat_from_hartley by now apply on_torus_real.
  change (fun x => Re (v x)) with v. change (fun x => Im (v x)) with (fun _ : R => 0).
  rewrite coef_zero. f_equal; field.
Qed.

(** * Parseval's identity *)

Lemma sum_modes_symmetrised K f g :
  (forall j, f j + f (- j)%Z = g j + g (- j)%Z) -> sum_modes K f = sum_modes K g.
Proof.
  intros Heq%(sum_modes_ext K). rewrite !sum_modes_plus, !sum_modes_reflect in Heq. lra.
Qed.

Lemma parseval_complex v w : on_torus v -> on_torus w ->
  is_ctotal (fun j => hat v (- j)%Z * hat w j)%C (cmean (fun x => v x * w x)%C).
Proof.
  intros Hv Hw. destruct (proj1 (on_torus_parts v) Hv), (proj1 (on_torus_parts w) Hw).
  rewrite cmean_parts. apply is_ctotal_parts. split.
  - eapply is_lim_seq_ext; cycle 1.
    + in_parts. rewrite mean_minus by now apply on_circle_mult.
      apply is_total_minus; now apply parseval.
    + intros K. apply sum_modes_symmetrised. intros j.
      rewrite !hat_from_hartley, !Z.opp_involutive by easy. in_parts. field.
  - eapply is_lim_seq_ext; cycle 1.
    + in_parts. rewrite mean_plus by now apply on_circle_mult.
      apply is_total_plus; now apply parseval.
    + intros K. apply sum_modes_symmetrised. intros j.
      rewrite !hat_from_hartley, !Z.opp_involutive by easy. in_parts. field.
Qed.

Theorem hat_product v w l k : on_torus v -> on_torus w ->
  is_ctotal (fun m => hat v (l - m)%Z * hat w (m - k)%Z)%C (hat (fun x => v x * w x)%C (l - k)%Z).
Proof.
  intros Hv Hw. rewrite <- hat_times_wave. unfold hat at 3.
  rewrite (cmean_ext _ (fun x => v x * wave (- l) x * (w x * wave k x))%C) by (intros; ring).
  eapply is_ctotal_ext; [|apply parseval_complex; auto with torus].
  intros m. cbv beta. rewrite !hat_times_wave. do 2 f_equal. lia.
Qed.

Lemma is_total_hat_square v : on_torus v ->
  is_total (fun j => Cmod (hat v j) ^ 2) (mean (fun x => Cmod (v x) ^ 2)).
Proof.
  intros Hv. rewrite (mean_ext _ (fun x => Re (Cconj (v x) * v x)%C))
    by (intros; rewrite Cmod_square; in_parts; ring).
  eapply is_total_ext; [|exact (proj1 (parseval_complex _ v (on_torus_conj v Hv) Hv))].
  intros j. cbv beta. rewrite hat_conj, Z.opp_involutive, Cmod_square by easy. in_parts. ring.
Qed.

Theorem in_L2_hat v : on_torus v -> in_L2 (hat v).
Proof.
  intros Hv%is_total_hat_square. eexists. intros K. apply sqrt_le_1_alt.
  apply sum_modes_le_total; [intros; apply weighted_square_nonneg|].
  eapply is_total_ext; [|exact Hv]. intros j. rewrite weight_0. symmetry. apply Rmult_1_l.
Qed.

(** * Positive functions *)

Lemma hat_one j : hat (fun _ => RtoC 1) j = if (0 =? j)%Z then RtoC 1 else RtoC 0.
Proof.
  rewrite hat_real, <- (coef_ext _ _ cas_0), !coef_cas by circle.
  destruct (Z.eqb_spec 0 j), (Z.eqb_spec 0 (- j)); try lia; unfold RtoC; f_equal; field.
Qed.

(** The quadratic form of a matrix, on the modes up to K. *)
Definition finite_form (K : nat) (M : Z -> Z -> C) (u : Spectrum) : R :=
  sum_modes K (fun l => sum_modes K (fun k => Re (Cconj (u l) * (M l k * u k))%C)).

Lemma hat_form_as_mean K v u : on_torus v ->
  finite_form K (fun l k => hat v (l - k)%Z) u
  = mean (fun x => Re (v x) * Cmod (csum_modes K (fun k => u k * wave k x)%C) ^ 2).
Proof.
  intros Hv. set (w x := csum_modes K (fun k => v x * u k * wave k x)%C).
  assert (Hw : on_torus w) by (apply on_torus_csum_modes; auto with torus).
  transitivity (Re (cmean (fun x => csum_modes K (fun l => Cconj (u l) * (w x * wave (- l) x))%C))).
  - rewrite cmean_csum_modes by auto with torus. apply sum_modes_ext. intros l.
    rewrite cmean_scal by auto with torus. fold (hat w l). unfold w.
    now rewrite (hat_csum_modes K (fun _ => v)), <- csum_modes_scal.
  - apply mean_ext. intros x.
    rewrite (csum_modes_ext K _ (fun l => w x * Cconj (u l * wave l x))%C)
      by (intros; rewrite wave_opp; by_parts).
    rewrite csum_modes_scal, csum_modes_conj. unfold w.
    rewrite (csum_modes_ext K _ (fun k => v x * (u k * wave k x))%C) by (intros; ring).
    rewrite csum_modes_scal, Cmod_square. in_parts. ring.
Qed.

Theorem hat_form_ge K v u delta : on_torus v -> (forall x, delta <= Re (v x)) ->
  delta * sum_modes K (fun k => Cmod (u k) ^ 2) <= finite_form K (fun l k => hat v (l - k)%Z) u.
Proof.
  intros Hv Hdelta.
  replace (sum_modes K _) with (finite_form K (fun l k => hat (fun _ => RtoC 1) (l - k)%Z) u).
  - rewrite !hat_form_as_mean by auto with torus.
    set (p x := csum_modes K (fun k => u k * wave k x)%C).
    assert (Hp : on_circle (fun x => Cmod (p x) ^ 2)).
    { apply on_circle_square, on_torus_csum_modes. auto with torus. }
    apply on_torus_parts in Hv as [Hre _].
    rewrite <- mean_scale by auto using on_circle_mult, on_circle_const.
    apply mean_le; auto using on_circle_mult, on_circle_const. intros x.
    change (Re 1) with 1. rewrite Rmult_1_l. apply Rmult_le_compat_r; [apply pow2_ge_0|easy].
  - apply sum_modes_ext_in. intros l Hl. rewrite (sum_modes_single K l).
    + rewrite (proj2 (Z.leb_le _ _) Hl), Z.sub_diag, hat_one, Z.eqb_refl, Cmod_square.
      in_parts. ring.
    + intros k Hk. rewrite hat_one. destruct (Z.eqb_spec 0 (l - k)); [lia|]. in_parts. ring.
Qed.
