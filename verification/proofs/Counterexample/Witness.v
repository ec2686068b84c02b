(** Theorem 3.4 as printed is false: [full_error_printed_false_holds].

    With K = 1 the method sees only the mean of the steady solution 2 + cos 2x. That alone is not
    steady: it feels a force that grows faster than its square. *)

From Qlw Require Import Sequences.States Statements.Counterexample Meaning.PolynomialForces
  Positivity.FilterInequality Counterexample.Verlet Counterexample.ConstantStates
  Counterexample.SmoothFilter Lemmas.Filters.
Local Open Scope coefs_scope.

Definition witness_a (u : R) : R := u.
Definition witness_g (u p : R) : R :=
  u + 4 * (1 + u) * (u - 2) + 8 / 9 * (1 - (u - 2) ^ 2 - p ^ 2 / 4) ^ 2.
Definition witness_filter (xi : R) : R := sinc (2 * xi).
Definition witness_u : Coefs :=
  project 2 (fun j => match j with 0%Z => 2 | 2%Z | (-2)%Z => 1 / 2 | _ => 0 end).
Definition witness_state : State := (witness_u, fun _ => 0).

(** * The hypotheses hold *)

Lemma witness_nonlinearities : nonlinearities witness_a witness_g.
Proof.
  apply (polynomial_nonlinearities 0
    [monomial (- 73 / 3) 1 0; monomial (212 / 9) 2 0; monomial (- 64 / 9) 3 0; monomial (8 / 9) 4 0;
     monomial (4 / 3) 0 2; monomial (- 16 / 9) 1 2; monomial (4 / 9) 2 2; monomial (1 / 18) 0 4]);
    unfold witness_a, witness_g; intros; simpl; field.
Qed.

Lemma witness_admissible : admissible 1 (1 / 2) 3 witness_filter.
Proof.
  apply (admissible_weaken (2 ^ 2 / 6)), sinc_filter_admissible; try lra.
  enough (sqrt (3 / (1 - 1 / 2)) <= 4) by lra. apply sqrt_le_iff. lra.
Qed.

Lemma witness_filter_as_printed : printed_filter 1 (1 / 2) 3 witness_filter.
Proof.
  assert (Hphi : bounded_C1 witness_filter) by exact (bounded_C1_dilate 2 sinc sinc_bounded_C1).
  split; [exact Hphi|]. split; [exact (bounded_C1_mult _ _ sinc_bounded_C1 Hphi)|].
  split; [apply (sinc_filter_pair 2); lra|exact witness_admissible].
Qed.

Local Ltac five_modes :=
  unfold polynomial; rewrite !sum_modes_S, sum_modes_0; unfold dxx, dx, witness_u, project, cas;
  simpl; change (IZR (-2)) with (- (2));
  rewrite <- !(Ropp_mult_distr_l 2), cos_neg, sin_neg, !Rmult_0_l, cos_0, sin_0; field.

Lemma series_witness : series witness_u = polynomial 2 witness_u.
Proof. rewrite <- series_project. f_equal. symmetry. apply in_V_project. Qed.

Lemma witness_values x : polynomial 2 witness_u x = 2 + cos (2 * x).
Proof. five_modes. Qed.

Lemma witness_slope x : polynomial 2 (dx witness_u) x = -2 * sin (2 * x).
Proof. five_modes. Qed.

Lemma witness_curvature x : polynomial 2 (dxx witness_u) x = -4 * cos (2 * x).
Proof. five_modes. Qed.

Lemma witness_is_steady : f witness_a witness_g witness_u = witness_u -' dxx witness_u.
Proof.
  transitivity (coef (fun x => polynomial 2 witness_u x - polynomial 2 (dxx witness_u) x)).
  - apply coef_ext. intros x. rewrite series_witness.
    change (Derive_n (polynomial 2 witness_u) 2) with (Derive (Derive (polynomial 2 witness_u))).
    rewrite !Derive_polynomial, dx_dx, witness_values, witness_slope, witness_curvature.
    unfold witness_a, witness_g. pose proof (sin2_cos2 (2 * x)) as Hcircle. unfold Rsqr in Hcircle.
    replace (1 - _ - _) with 0 by lra. ring.
  - rewrite coef_minus, !coef_polynomial by circle. extensionality j. in_mode.
    unfold witness_u, project. destruct Z.leb; ring.
Qed.

Lemma witness_regular s :
  exists M, regular_solution witness_a witness_g 1 s M (1 / 2) 3 12 (fun _ => witness_state).
Proof.
  destruct (in_HH_pair (4 + s) witness_state) as [M HM].
  { apply in_H_project. }
  { exists 0. apply H_le_zero. }
  exists M. intros t _. split; [|split; [exact HM|]]; cbn [fst snd witness_state].
  - intros j. split; (auto_derive; [easy|]); [reflexivity|].
    rewrite witness_is_steady, omega_sqr. in_mode. ring.
  - intros x. rewrite series_witness, witness_values. unfold witness_a.
    pose proof (COS_bound (2 * x)). lra.
Qed.

(** * The mean blows up *)

Lemma witness_g_grows z : 198 / 100 <= z -> z + z ^ 2 / 8 <= witness_g z 0.
Proof.
  intros Hz. unfold witness_g. pose proof (pow2_ge_0 (z - 2)). pose proof (pow2_ge_0 ((z - 2) ^ 2)).
  lra.
Qed.

Lemma sinc_of_small x : 0 <= x <= 1 / 10 -> 998 / 1000 <= sinc x <= 1.
Proof. intros Hx. pose proof (sinc_between x). pose proof (pow_incr _ _ 2 Hx). lra. Qed.

Lemma witness_acceleration tau x :
  0 < tau <= 1 / 20 -> 2 <= x ->
  tau ^ 2 * x ^ 2 / 10 <= acceleration witness_g 1 witness_filter tau x.
Proof.
  intros Htau Hx. unfold acceleration, witness_filter. rewrite <- times_sinc.
  destruct (sinc_of_small tau) as [Hsinc _]; [lra|].
  destruct (sinc_of_small (2 * tau)) as [Hfilter _]; [lra|].
  set (s := sinc tau) in *. set (p := sinc (2 * tau)) in *. set (c := 998 / 1000) in *.
  assert (Hfiltered : c * x <= p * x) by (apply Rmult_le_compat_r; lra).
  assert (Hsquare : 2 * x <= x ^ 2) by (rewrite <- Rsqr_pow2; apply Rmult_le_compat_r; lra).
  assert (Hg : c * x + (c * x) ^ 2 / 8 <= witness_g (p * x) 0).
  { pose proof (witness_g_grows (p * x)). pose proof (pow_incr (c * x) (p * x) 2).
    unfold c in *. lra. }
  assert (Hpush : c * c * c * (c * x + (c * x) ^ 2 / 8) <= s * s * p * witness_g (p * x) 0).
  { apply Rmult_le_compat; [| |apply Rmult_le_compat; [| |apply Rmult_le_compat|]|];
      unfold c in *; lra. }
  assert (Hnet : x + x ^ 2 / 10 <= s * s * p * witness_g (p * x) 0) by (unfold c in Hpush; lra).
  apply (Rmult_le_compat_l _ _ _ (pow2_ge_0 tau)) in Hnet.
  pose proof (Rmult_le_compat_r x _ _ ltac:(lra) (one_minus_cos_le tau)). lra.
Qed.

Definition witness_run (tau : R) (n : nat) : State :=
  Nat.iter n (step (f_discrete 1 witness_a witness_g) 1 witness_filter tau)
    (project 1 witness_u, project 1 (fun _ => 0)).

Lemma witness_run_flat tau n : flat (fst (witness_run tau n)) /\ flat (snd (witness_run tau n)).
Proof.
  induction n as [|n [Hu Hv]]; [|now apply (step_flat 1 _ _ _ _ _ (witness_run tau n))].
  split; intros j Hj; cbn [witness_run Nat.iter nat_rect fst snd]; unfold project at 1;
    destruct (Z.leb_spec (Z.abs j) (Z.of_nat 1)); try reflexivity.
  now assert (j = 1 \/ j = -1)%Z as [-> | ->] by lia.
Qed.

Lemma witness_mean_blows_up k tau :
  0 < tau <= 1 / 20 -> 2 ^ k * tau = 6 ->
  exists n, INR n * tau <= 12 /\ 4 ^ k * 2 <= fst (witness_run tau n) 0%Z.
Proof.
  intros Htau Hk.
  assert (Hstep := fun n => step_flat 1 witness_a witness_g 1 witness_filter tau _
    (proj1 (witness_run_flat tau n)) (proj2 (witness_run_flat tau n))).
  destruct (verlet_blows_up (fun n => fst (witness_run tau n) 0%Z)
    (fun n => sin tau * snd (witness_run tau n) 0%Z) (acceleration witness_g 1 witness_filter tau)
    tau) with (k := k) (U := 2) (n := O) as (n & Hn & Hlarge).
  - intros n. apply (Hstep n).
  - intros n. apply (Hstep n).
  - intros x. now apply witness_acceleration.
  - split; apply Rle_refl.
  - apply Req_le. symmetry. apply Rmult_0_r.
  - rewrite Hk. lra.
  - exists n. split; [|exact Hlarge]. apply (Rmult_le_compat_r tau) in Hn; simpl in Hn; lra.
Qed.

Theorem witness_error_unbounded B tau0 :
  0 < tau0 -> exists tau n, 0 < tau <= tau0 /\ INR n * tau <= 12 /\
    ~ norm_le 1 (difference (witness_run tau n) witness_state) B.
Proof.
  intros Htau0. destruct (power_of_two_above (Rmax (Rmax 120 (6 / tau0)) (B + 2))) as [k Hk].
  apply Rmax_le_both in Hk as [[Hlarge Hfine]%Rmax_le_both HB].
  assert (Htau : 0 < 6 / 2 ^ k) by (apply Rdiv_lt_0_compat; lra).
  destruct (witness_mean_blows_up k (6 / 2 ^ k)) as (n & Hn & Hmean).
  { split; [exact Htau|apply Rle_div_l; lra]. }
  { field. lra. }
  exists (6 / 2 ^ k), n. repeat split; [exact Htau| |exact Hn|].
  - apply Rle_div_l in Hfine; [apply Rle_div_l|]; lra.
  - intros Herror.
    apply (norm_le_fst 1 0), (H_le_mode 0 _ _ 0%Z), Rabs_le_between in Herror; try lra.
    change (- B <= fst (witness_run (6 / 2 ^ k) n) 0%Z - 2 <= B) in Herror.
    pose proof (pow_incr 2 4 k). lra.
Qed.

Theorem full_error_printed_false_holds : full_error_printed_false_statement.
Proof.
  split.
  - intros Hprinted. destruct (witness_regular 0) as [M Hregular].
    pose proof (Rabs_pos M). pose proof (Rle_abs M).
    destruct (Hprinted witness_a witness_g 1 (Rabs M + 1) 1 (1 / 2) 3 0 12 witness_filter
      (fun _ => witness_state)) as (C & tau0 & Htau0 & Hbound);
      auto using witness_nonlinearities, witness_filter_as_printed; try lra.
    { intros t Ht. destruct (Hregular t Ht) as (Hsolves & Hnorm & Hrange).
      split; [exact Hsolves|]. split; [apply (norm_le_weaken _ _ _ _ Hnorm); lra|exact Hrange]. }
    destruct (witness_error_unbounded (Rabs C * (tau0 ^ 2 + 1)) tau0 Htau0)
      as (tau & n & Htau & Hn & Hfails).
    apply Hfails, norm_le_weaken with (1 := Hbound tau 1%nat n Htau (le_n 1) Hn).
    change (INR 1) with 1. rewrite Rpower_base_1.
    pose proof (pow2_ge_0 tau). pose proof (pow_incr tau tau0 2).
    apply Rle_trans with (Rabs C * (tau ^ 2 + 1)).
    + apply Rmult_le_compat_r, Rle_abs. lra.
    + apply Rmult_le_compat_l; [apply Rabs_pos|lra].
  - split; [exact witness_nonlinearities|]. split; [exact witness_filter_as_printed|].
    exists (fun _ => witness_state). split; [|split].
    + intros t x. cbn [fst witness_state]. rewrite series_witness. apply witness_values.
    + exact witness_regular.
    + exact witness_error_unbounded.
Qed.
