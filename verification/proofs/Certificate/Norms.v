(** The weighted norm N_c of a certificate.

    Main results: [weighted_le_iff], Parseval's identity for it; the inequalities [pairing_le] of
    Cauchy and Schwarz and [weighted_triangle] of Minkowski; what it allows of the values of e, e_x
    and ė, in [within_radius_u] and after it. *)

From Qlw Require Export Sobolev.CompositionBound Sobolev.Differentiation Statements.Certificate.
Local Open Scope coefs_scope.

Section Weights.

Variables mu nu : R.

(** * The scalar product *)

Definition density (c : R -> R) (y z : State) (x : R) : R :=
  mu ^ 4 * (series (fst y) x * series (fst z) x)
  + nu ^ 2 * (series (dx (fst y)) x * series (dx (fst z)) x)
  + c x * (series (dxx (fst y)) x * series (dxx (fst z)) x)
  + mu ^ 2 * (series (snd y) x * series (snd z) x)
  + series (dx (snd y)) x * series (dx (snd z)) x.

Lemma on_circle_density c y z : on_circle c -> in_HH 2 y -> in_HH 2 z -> on_circle (density c y z).
Proof. intros Hc Hy Hz. unfold density. circle. Qed.
#[local] Hint Resolve on_circle_density in_HH_difference : circle.

Lemma weighted_energy_mean c e : weighted_energy mu nu c e = mean (density c e e).
Proof. apply mean_ext. intros x. unfold density. ring. Qed.

Lemma weighted_squares_nonneg c e0 e1 e2 f0 f1 :
  0 <= c -> 0 <= mu ^ 4 * e0 ^ 2 + nu ^ 2 * e1 ^ 2 + c * e2 ^ 2 + mu ^ 2 * f0 ^ 2 + f1 ^ 2.
Proof.
  intros Hc. pose proof (pow2_ge_0 (mu ^ 2 * e0)). pose proof (pow2_ge_0 (nu * e1)).
  pose proof (Rmult_le_pos _ _ Hc (pow2_ge_0 e2)). pose proof (pow2_ge_0 (mu * f0)).
  pose proof (pow2_ge_0 f1). lra.
Qed.

Lemma weighted_energy_monotone c c' e :
  on_circle c -> on_circle c' -> (forall x, c x <= c' x) -> in_HH 2 e ->
  weighted_energy mu nu c e <= weighted_energy mu nu c' e.
Proof.
  intros Hc Hc' Hle He. rewrite !weighted_energy_mean. apply mean_le; [circle..|]. intros x.
  unfold density. pose proof (Rmult_le_compat_r _ _ _ (pow2_ge_0 (series (dxx (fst e)) x)) (Hle x)).
  lra.
Qed.

Section Positive.

Variable c : R -> R.
Hypotheses (Hc : on_circle c) (Hpositive : forall x, 0 <= c x).
Let N e := sqrt (weighted_energy mu nu c e).

Lemma weighted_energy_nonneg e : in_HH 2 e -> 0 <= weighted_energy mu nu c e.
Proof.
  intros He. apply mean_nonneg; [circle|]. intros x. apply weighted_squares_nonneg, Hpositive.
Qed.

Theorem pairing_le y z : in_HH 2 y -> in_HH 2 z -> Rabs (mean (density c y z)) <= N y * N z.
Proof.
  intros Hy Hz. apply abs_le_of_square; [apply Rmult_le_pos; apply sqrt_pos|].
  unfold N. rewrite Rpow_mult_distr, !pow2_sqrt by now apply weighted_energy_nonneg.
  apply discriminant_nonpos; [now apply weighted_energy_nonneg|]. intros t.
  rewrite !weighted_energy_mean, (Rmult_comm _ (t ^ 2)), (Rmult_comm _ t), <- Rmult_assoc.
  rewrite <- !mean_scale, <- !mean_plus by circle. apply mean_nonneg; [circle|]. intros x.
  set (line (part : State -> Coefs) := t * series (part y) x + series (part z) x).
  apply (Rle_trans _ _ _ (weighted_squares_nonneg (c x) (line fst) (line (fun e => dx (fst e)))
    (line (fun e => dxx (fst e))) (line snd) (line (fun e => dx (snd e))) (Hpositive x))).
  apply Req_le. unfold line, density. ring.
Qed.

Theorem weighted_triangle y z w :
  in_HH 2 y -> in_HH 2 z -> in_HH 2 w ->
  N (difference y w) <= N (difference y z) + N (difference z w).
Proof.
  intros Hy Hz Hw. apply sqrt_le_iff. split; [apply Rplus_le_le_0_compat; apply sqrt_pos|].
  assert (Hexpand : weighted_energy mu nu c (difference y w)
    = N (difference y z) ^ 2 + 2 * mean (density c (difference y z) (difference z w))
      + N (difference z w) ^ 2).
  { unfold N. rewrite !pow2_sqrt by auto using weighted_energy_nonneg, in_HH_difference.
    rewrite !weighted_energy_mean, <- mean_scale, <- !mean_plus by circle.
    apply mean_ext. intros x. unfold density.
    change difference with (fun y z : State => (fst y -' fst z, snd y -' snd z)). cbn [fst snd].
    rewrite !dx_sub, !dxx_sub, !series_sub by in_space. ring. }
  pose proof (pairing_le _ _ (in_HH_difference _ _ _ Hy Hz) (in_HH_difference _ _ _ Hz Hw))
    as Hpairing%Rabs_le_between. lra.
Qed.

End Positive.

(** * From values to coefficients *)

Definition mode_energy (c : R) (e : State) (j : Z) : R :=
  (mu ^ 4 + nu ^ 2 * IZR j ^ 2 + c * IZR j ^ 4) * fst e j ^ 2 + (mu ^ 2 + IZR j ^ 2) * snd e j ^ 2.

Lemma mode_energy_nonneg c e j : 0 <= c -> 0 <= mode_energy c e j.
Proof.
  intros Hc. unfold mode_energy. pose proof (weighted_squares_nonneg c
    (fst e j) (IZR j * fst e j) (IZR j ^ 2 * fst e j) (snd e j) (IZR j * snd e j) Hc). lra.
Qed.

Lemma is_total_mode_energy c e :
  in_HH 2 e -> is_total (mode_energy c e) (weighted_energy mu nu (fun _ => c) e).
Proof.
  intros He. change (weighted_energy _ _ _ _) with (mean (fun x =>
    mu ^ 4 * series (fst e) x ^ 2 + nu ^ 2 * series (dx (fst e)) x ^ 2
    + c * series (dxx (fst e)) x ^ 2 + mu ^ 2 * series (snd e) x ^ 2 + series (dx (snd e)) x ^ 2)).
  rewrite !mean_plus, !mean_scale by circle. eapply is_total_ext; cycle 1.
  - repeat lazymatch goal with |- is_total _ (_ + _) => apply is_total_plus end.
    + apply is_total_scal, parseval_series. in_space.
    + apply is_total_scal, parseval_dx. in_space.
    + apply is_total_scal, parseval_series. in_space.
    + apply is_total_scal, parseval_series. in_space.
    + apply parseval_dx. in_space.
  - intros j. unfold mode_energy, dxx. ring.
Qed.

Theorem weighted_le_iff c e M :
  0 <= c -> in_HH 2 e ->
  weighted_le mu nu c e M <-> sqrt (weighted_energy mu nu (fun _ => c) e) <= M.
Proof.
  intros Hc He. pose proof (is_total_mode_energy c e He) as Htotal. split; intros HM.
  - apply sqrt_le_iff. split; [exact (Rle_trans _ _ _ (sqrt_pos _) (HM O))|].
    apply (is_total_le_bound _ _ _ Htotal). intros K. apply sqrt_le_iff, HM.
  - intros K. eapply Rle_trans, HM. apply sqrt_le_1_alt, (sum_modes_le_total K (mode_energy c e));
      [intros j; now apply mode_energy_nonneg|exact Htotal].
Qed.

Lemma weighted_le_nonneg c e M : weighted_le mu nu c e M -> 0 <= M.
Proof. intros HM. exact (Rle_trans _ _ _ (sqrt_pos _) (HM O)). Qed.

Lemma weighted_le_of_energy c delta e M :
  on_circle c -> 0 <= delta -> (forall x, delta <= c x) -> in_HH 2 e ->
  sqrt (weighted_energy mu nu c e) <= M -> weighted_le mu nu delta e M.
Proof.
  intros Hc Hdelta Hle He HM. apply weighted_le_iff; [easy..|].
  eapply Rle_trans, HM. apply sqrt_le_1_alt, weighted_energy_monotone; circle.
Qed.

Lemma energy_of_weighted_le c C e M :
  on_circle c -> 0 <= C -> (forall x, c x <= C) -> in_HH 2 e ->
  weighted_le mu nu C e M -> sqrt (weighted_energy mu nu c e) <= M.
Proof.
  intros Hc HC Hle He HM. apply (weighted_le_iff C e M HC He) in HM. eapply Rle_trans, HM.
  apply sqrt_le_1_alt, weighted_energy_monotone; circle.
Qed.

(** * The radii *)

Lemma H_le_of_weighted s m u c e B :
  0 < m -> (forall j, m ^ 2 * (weight s j * u j ^ 2) <= mode_energy c e j) ->
  weighted_le mu nu c e B -> H_le s u (B / m).
Proof.
  intros Hm Hmodes He. pose proof (weighted_le_nonneg _ _ _ He) as HB.
  apply H_le_intro; [now apply Rdiv_le_0_compat|]. intros K.
  apply (Rmult_le_reg_l (m ^ 2)); [now apply pow_lt|].
  replace (m ^ 2 * (B / m) ^ 2) with (B ^ 2) by (field; lra). rewrite <- sum_modes_scal.
  apply (Rle_trans _ _ _ (sum_modes_le K _ _ Hmodes)), sqrt_le_iff, He.
Qed.

Lemma H1_of_weighted p q u c e B :
  0 < p -> 0 < q -> (forall j, (p ^ 2 + q ^ 2 * IZR j ^ 2) * u j ^ 2 <= mode_energy c e j) ->
  weighted_le mu nu c e B -> H_le 1 u (B / Rmin p q).
Proof.
  intros Hp Hq Hmodes. pose proof (Rmin_pos p q Hp Hq) as Hm. apply H_le_of_weighted; [exact Hm|].
  intros j. eapply Rle_trans, Hmodes. rewrite weight_1, omega_sqr, <- Rmult_assoc.
  apply Rmult_le_compat_r; [apply pow2_ge_0|].
  pose proof (pow_incr _ _ 2 (conj (Rlt_le _ _ Hm) (Rmin_l p q))).
  pose proof (pow_incr _ _ 2 (conj (Rlt_le _ _ Hm) (Rmin_r p q))) as Hsquare.
  pose proof (Rmult_le_compat_r _ _ _ (pow2_ge_0 (IZR j)) Hsquare). lra.
Qed.

Hypotheses (Hmu : 0 < mu) (Hnu : 0 < nu).

Theorem within_radius_u c e B x :
  0 <= c -> weighted_le mu nu c e B -> Rabs (series (fst e) x) <= radius_u mu nu B.
Proof.
  intros Hc He. unfold radius_u, Rdiv. rewrite Rmult_assoc.
  apply series_bound, (H1_of_weighted _ _ _ c e); [now apply pow_lt|exact Hnu| |exact He].
  intros j. unfold mode_energy.
  pose proof (weighted_squares_nonneg c 0 0 (IZR j ^ 2 * fst e j) (snd e j) (IZR j * snd e j) Hc).
  lra.
Qed.

Lemma H1_of_dx c e B :
  0 < c -> weighted_le mu nu c e B -> H_le 1 (dx (fst e)) (B / Rmin nu (sqrt c)).
Proof.
  intros Hc He. apply (H_le_ext _ (fun j => IZR (- j) * fst e (- j)%Z));
    [intros j; now rewrite opp_IZR|].
  apply (H_le_reflect 1 (fun j => IZR j * fst e j)), (H1_of_weighted _ _ _ c e);
    [exact Hnu|now apply sqrt_lt_R0| |exact He].
  intros j. unfold mode_energy. rewrite pow2_sqrt by lra.
  pose proof (weighted_squares_nonneg 0 (fst e j) 0 0 (snd e j) (IZR j * snd e j) (Rle_refl 0)).
  lra.
Qed.

Theorem within_radius_ux c e B x :
  0 < c -> weighted_le mu nu c e B -> Rabs (series (dx (fst e)) x) <= radius_ux nu c B.
Proof.
  intros Hc He. unfold radius_ux, Rdiv. rewrite Rmult_assoc. now apply series_bound, H1_of_dx.
Qed.

Lemma H1_of_velocity c e B : 0 <= c -> weighted_le mu nu c e B -> H_le 1 (snd e) (B / Rmin mu 1).
Proof.
  intros Hc. apply H1_of_weighted; [lra..|]. intros j. unfold mode_energy.
  pose proof (weighted_squares_nonneg c (fst e j) (IZR j * fst e j) (IZR j ^ 2 * fst e j) 0 0 Hc).
  lra.
Qed.

Theorem within_radius_ut c e B x :
  0 <= c -> weighted_le mu nu c e B -> Rabs (series (snd e) x) <= radius_ut mu B.
Proof.
  intros Hc He. unfold radius_ut, Rdiv. rewrite Rmult_assoc.
  now apply series_bound, (H1_of_velocity c).
Qed.

Lemma norm_le_of_weighted c B :
  0 < c -> exists M, forall e, weighted_le mu nu c e B -> norm_le 1 e M.
Proof.
  intros Hc. eexists. intros e He.
  apply norm_le_pair; [|exact (H1_of_velocity c e B ltac:(lra) He)].
  apply H_le_of_dx.
  - apply (H_le_of_weighted 0 (mu ^ 2) _ c e B); [now apply pow_lt| |exact He].
    intros j. rewrite weight_0. unfold mode_energy. pose proof (weighted_squares_nonneg c
      0 (IZR j * fst e j) (IZR j ^ 2 * fst e j) (snd e j) (IZR j * snd e j)). lra.
  - apply (H_le_lower _ 1); [lra|exact (H1_of_dx c e B Hc He)].
Qed.

End Weights.

#[export] Hint Resolve on_circle_density : circle.
