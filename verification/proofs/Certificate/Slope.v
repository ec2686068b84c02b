(** The slope of the energy at one time, which is algebra and one integration by parts.

    Main result: [slope_le]. The terms with three derivatives of e add up to the derivative by x of
    a flux, and the mean value theorem turns the others into the form of [form_le]. *)

From Qlw Require Export Existence.Runs Certificate.Norms.
Local Open Scope coefs_scope.

Section Slope.

Variables (a : R -> R) (g : R -> R -> R) (kappa mu nu : R).
Hypothesis Hsmooth : nonlinearities a g.

Let Ha : smooth a := proj1 (nonlinearities_smooth a g Hsmooth).
Let Hg : smooth2 g := proj2 (nonlinearities_smooth a g Hsmooth).

(** * The equation at a point *)

(** u_tt, by the equation. *)
Definition exact_acceleration (u : Coefs) : Coefs := wave u (kappa *' f a g u).

(** f(u) and its derivative by x, from the values of u, u_x, u_xx and u_xxx. *)
Definition force_value (u0 u1 u2 : R) : R := a u0 * u2 + g u0 u1.
Definition force_slope (u0 u1 u2 u3 : R) : R :=
  Derive_n a 1 u0 * u1 * u2 + a u0 * u3
  + partial_derive 1 0 g u0 u1 * u1 + partial_derive 0 1 g u0 u1 * u2.

Lemma f_in_H s u : 1 <= s -> in_H (s + 2) u -> in_H s (f a g u).
Proof.
  intros Hs Hu. rewrite (f_is_nonlinearity a g u Hsmooth) by in_space. destruct Hu as [M HM].
  destruct (force_bound Hsmooth s M) as (C & _ & HC); [lra|exact (H_le_nonneg _ _ _ HM)|].
  exists C. exact (HC Exact u HM).
Qed.

Lemma exact_acceleration_eq u : exact_acceleration u = dxx u -' u +' kappa *' f a g u.
Proof. extensionality j. unfold exact_acceleration, wave. rewrite omega_sqr. in_mode. ring. Qed.

Lemma exact_acceleration_in_H u : in_H 4 u -> in_H 2 (exact_acceleration u).
Proof.
  intros Hu. assert (Hf : in_H 2 (f a g u)) by (apply f_in_H; [lra|in_space]).
  rewrite exact_acceleration_eq. in_space.
Qed.

Lemma series_acceleration u x :
  in_H 4 u ->
  series (exact_acceleration u) x = series (dxx u) x - series u x
    + kappa * force_value (series u x) (series (dx u) x) (series (dxx u) x).
Proof.
  intros Hu. assert (Hf : in_H 1 (f a g u)) by (apply f_in_H; [lra|in_space]).
  rewrite exact_acceleration_eq, series_add_summable by (apply summable_H1; in_space).
  rewrite series_sub, series_scale by in_space. do 2 f_equal. revert Hf. unfold f. cbv zeta.
  rewrite Derive_2_series, Derive_series by in_space. intros Hf.
  rewrite series_coef; [reflexivity|circle|exact Hf].
Qed.

Lemma series_dx_acceleration u x :
  in_H 4 u ->
  series (dx (exact_acceleration u)) x = series (dx (dxx u)) x - series (dx u) x
    + kappa * force_slope (series u x) (series (dx u) x) (series (dxx u) x) (series (dx (dxx u)) x).
Proof.
  intros Hu. rewrite <- Derive_series by now apply exact_acceleration_in_H.
  rewrite (Derive_ext _ _ x (fun x => series_acceleration u x Hu)). apply is_derive_unique.
  unfold force_value, force_slope. differentiate. rewrite dx_dx. ring.
Qed.

(** * The mean value theorem *)

Lemma force_mean_value alpha beta u0 u1 v0 v1 v2 v3 :
  exists w p, Rabs (w - v0) <= Rabs (u0 - v0) /\ Rabs (p - v1) <= Rabs (u1 - v1) /\
    let b0 := Derive_n a 1 w * v2 + partial_derive 1 0 g w p in
    let d0 := (Derive_n a 2 w * v2 + partial_derive 2 0 g w p) * p
              + Derive_n a 1 w * v3 + partial_derive 1 1 g w p * v2 in
    let d1 := b0 + partial_derive 1 1 g w p * p + partial_derive 0 2 g w p * v2 in
    alpha * (force_value u0 u1 v2 - force_value v0 v1 v2)
    + beta * (force_slope u0 u1 v2 v3 - force_slope v0 v1 v2 v3)
    = alpha * (b0 * (u0 - v0) + partial_derive 0 1 g w p * (u1 - v1))
      + beta * (d0 * (u0 - v0) + d1 * (u1 - v1)).
Proof.
  set (h t := alpha * force_value (v0 + t * (u0 - v0)) (v1 + t * (u1 - v1)) v2
              + beta * force_slope (v0 + t * (u0 - v0)) (v1 + t * (u1 - v1)) v2 v3).
  edestruct (mean_value h) with (a := 0) (b := 1) as (t & Ht & Hmean); [lra| |].
  { intros t _. unfold h, force_value, force_slope. find_derivative. }
  assert (Hbetween : forall v d, Rabs (v + t * d - v) <= Rabs d).
  { intros v d. replace (v + t * d - v) with (t * d) by ring.
    rewrite Rabs_mult, (Rabs_pos_eq t) by lra. pose proof (Rabs_pos d). nra. }
  exists (v0 + t * (u0 - v0)), (v1 + t * (u1 - v1)). repeat split; [apply Hbetween..|].
  unfold h in Hmean. rewrite !Rmult_0_l, !Rplus_0_r, !Rmult_1_l, !Rplus_minus in Hmean.
  cbv zeta. lra.
Qed.

(** * The slope *)

Definition stiffness (u : Coefs) (x : R) : R := 1 + kappa * a (series u x).

Lemma on_circle_stiffness u : in_H 1 u -> on_circle (stiffness u).
Proof. intros Hu. unfold stiffness. circle. Qed.

(** The derivative by t of the energy's density, if e moves with the velocity e'. *)
Definition slope_density (y e e' : State) (x : R) : R :=
  2 * density mu nu (stiffness (fst y)) e e' x
  + kappa * Derive_n a 1 (series (fst y) x) * series (snd y) x * series (dxx (fst e)) x ^ 2.

Variables (u ut v vt r : Coefs) (lambda : R).
Hypotheses (Hu : in_H 4 u) (Hut : in_H 3 ut) (Hv : in_H 4 v) (Hvt : in_H 3 vt) (Hr : in_H 2 r).
Hypothesis Hform : forall x w p,
  Rabs (w - series v x) <= Rabs (series u x - series v x) ->
  Rabs (p - series (dx v) x) <= Rabs (series (dx u) x - series (dx v) x) ->
  form_le a g kappa mu nu (series (dxx v) x) (series (dx (dxx v)) x)
    (series u x) (series (dx u) x) (series ut x) w p lambda.

Let c := stiffness u.
Let e : State := (u -' v, ut -' vt).
Let e' : State := (ut -' vt, exact_acceleration u -' exact_acceleration v -' r).
Let defect : State := (fun _ => 0, r).

Let flux x :=
  c x * series (dxx (fst e)) x * series (dx (snd e)) x
  + mu ^ 2 * series (dx (fst e)) x * series (snd e) x.
Let flux_slope x :=
  (kappa * Derive_n a 1 (series u x) * series (dx u) x * series (dxx (fst e)) x
   + c x * series (dx (dxx (fst e))) x) * series (dx (snd e)) x
  + c x * series (dxx (fst e)) x * series (dxx (snd e)) x
  + mu ^ 2 * (series (dxx (fst e)) x * series (snd e) x
              + series (dx (fst e)) x * series (dx (snd e)) x).

Lemma slope_density_le x :
  slope_density (u, ut) e e' x
  <= 2 * lambda * density mu nu c e e x - 2 * density mu nu c e defect x + 2 * flux_slope x.
Proof.
  pose proof (exact_acceleration_in_H u Hu). pose proof (exact_acceleration_in_H v Hv).
  destruct (force_mean_value
    (kappa * mu ^ 2 * series (ut -' vt) x) (kappa * series (dx (ut -' vt)) x)
    (series u x) (series (dx u) x) (series v x) (series (dx v) x)
    (series (dxx v) x) (series (dx (dxx v)) x)) as (w & p & Hw & Hp & Hmean).
  pose proof (Hform x w p Hw Hp (series u x - series v x) (series (dx u) x - series (dx v) x)
    (series (dxx u) x - series (dxx v) x) (series (ut -' vt) x) (series (dx (ut -' vt)) x))
    as Hbound.
  unfold slope_density, density, flux_slope, c, stiffness, e, e', defect. cbn [fst snd].
  rewrite dx_zero, dxx_zero, !series_zero. set (et := ut -' vt) in *. clearbody et.
  rewrite !dxx_sub, !dx_sub, !series_sub by in_space.
  rewrite !series_acceleration, !series_dx_acceleration by assumption.
  cbv zeta in Hmean. unfold force_value, force_slope in *. lra.
Qed.

Theorem slope_le :
  (forall x, 0 <= c x) ->
  mean (slope_density (u, ut) e e')
  <= 2 * lambda * weighted_energy mu nu c e
     + 2 * sqrt (weighted_energy mu nu (fun _ => 0) defect) * sqrt (weighted_energy mu nu c e).
Proof.
  intros Hpositive.
  pose proof (exact_acceleration_in_H u Hu). pose proof (exact_acceleration_in_H v Hv).
  pose proof (smooth_Derive_n a 1 Ha) as Ha'.
  assert (Hc : on_circle c) by (apply on_circle_stiffness; in_space).
  assert (He : in_HH 3 e) by (unfold e; in_space).
  assert (He2 : in_HH 2 e) by in_space.
  assert (He' : in_HH 2 e') by (unfold e'; in_space).
  assert (Hdefect : in_HH 2 defect) by (unfold defect; in_space).
  assert (Hcircle : on_circle flux_slope) by (unfold flux_slope; circle).
  assert (Hflux : mean flux_slope = 0).
  { apply (mean_derivative flux); [unfold flux; circle|exact Hcircle|]. intros x.
    unfold flux, flux_slope, c, stiffness. differentiate. rewrite !dx_dx. ring. }
  pose proof (pairing_le mu nu c Hc Hpositive e defect He2 Hdefect) as Hpairing%Rabs_le_between.
  replace (weighted_energy mu nu (fun _ => 0) defect) with (weighted_energy mu nu c defect)
    by (apply mean_ext; intros x; cbn [defect fst]; rewrite dxx_zero, !series_zero; ring).
  eapply Rle_trans; [apply mean_le, slope_density_le; [unfold slope_density|]; circle|].
  rewrite mean_plus, mean_minus, !mean_scale, <- weighted_energy_mean by circle. lra.
Qed.

End Slope.

(* Unification would otherwise unfold the integral. *)
Global Opaque weighted_energy.
