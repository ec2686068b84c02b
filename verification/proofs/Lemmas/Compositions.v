(** The estimates for compositions and for the nonlinearity, with the paper's function Λ:
    [composition_estimates_holds], [nonlinearity_bounds_holds] and [bounds_with_g_holds]. *)

From Qlw Require Import Sobolev.Growth Statements.Estimates Force.Classical Force.Estimates.
Local Open Scope coefs_scope.

Lemma H_le_norm_below s u M : in_H s u -> H_norm s u <= M -> H_le s u M.
Proof. intros Hu HM. exact (H_le_weaken _ _ _ _ (H_le_norm s u Hu) HM). Qed.

Lemma H_le_larger_constant s w C C' d : C <= C' -> 0 <= d -> H_le s w (C * d) -> H_le s w (C' * d).
Proof. intros HC Hd Hw. now apply (H_le_weaken _ _ _ _ Hw), Rmult_le_compat_r. Qed.

(** * Maps from H^t to H^s that are Lipschitz continuous on bounded sets *)

Definition lipschitz_on_balls (t s : R) (F : Coefs -> Coefs) : Prop :=
  forall M, 0 <= M -> exists C, 0 <= C /\
  forall u v d, H_le t u M -> H_le t v M -> H_le t (u -' v) d -> H_le s (F u -' F v) (C * d).

Lemma linear_near_zero t s F M :
  lipschitz_on_balls t s F -> F (fun _ => 0) = (fun _ => 0) -> 0 <= M ->
  exists C, 0 <= C /\ forall u r, H_le t u r -> r <= M -> H_le s (F u) (C * r).
Proof.
  intros HF F0 HM. destruct (HF M HM) as (C & HC & lipschitz). exists C. split; [assumption|].
  intros u r Hu Hr. replace (F u) with (F u -' F (fun _ => 0)) by (rewrite F0; by_modes).
  apply lipschitz.
  - exact (H_le_weaken _ _ _ _ Hu Hr).
  - exact (H_le_weaken _ _ _ _ (H_le_zero t) HM).
  - now replace (u -' _) with u by by_modes.
Qed.

Lemma bounds_with_growth t s F :
  lipschitz_on_balls t s F -> F (fun _ => 0) = (fun _ => 0) ->
  exists Lambda, continuous_nondecreasing Lambda /\
  forall u v, in_H t u -> in_H t v ->
    H_le s (F u) (Lambda (H_norm t u) * H_norm t u) /\
    H_le s (F u -' F v) (Lambda (H_norm t u + H_norm t v) * H_norm t (u -' v)).
Proof.
  intros HF F0.
  destruct (growth_function (fun r C =>
    (forall u, H_le t u r -> H_le s (F u) (C * r)) /\
    (forall u v d, H_le t u r -> H_le t v r -> H_le t (u -' v) d -> H_le s (F u -' F v) (C * d))))
    as (Lambda & HLambda & serves).
  - apply locally_uniform_and; intros M HM.
    + destruct (linear_near_zero t s F M HF F0 HM) as (C & _ & bound). exists C.
      intros C' HC' r [Hr HrM] u Hu.
      exact (H_le_larger_constant _ _ _ _ _ HC' Hr (bound u r Hu HrM)).
    + destruct (HF M HM) as (C & _ & lipschitz). exists C. intros C' HC' r [_ Hr] u v d Hu Hv Hd.
      apply (H_le_larger_constant _ _ _ _ _ HC' (H_le_nonneg _ _ _ Hd)).
      exact (lipschitz u v d (H_le_weaken _ _ _ _ Hu Hr) (H_le_weaken _ _ _ _ Hv Hr) Hd).
  - exists Lambda. split; [assumption|]. intros u v Hu Hv.
    pose proof (H_norm_nonneg t u). pose proof (H_norm_nonneg t v).
    split; apply serves; try lra; apply H_le_norm_below; auto using in_H_sub; lra.
Qed.

(** * Compositions *)

Lemma compose_lipschitz a s : smooth a -> 1 / 2 < s -> lipschitz_on_balls s s (compose a).
Proof.
  intros Ha Hs M _.
  destruct (compose2_lipschitz _ s (smooth2_of_smooth a Ha) Hs M) as (C & HC & lipschitz).
  exists C. split; [assumption|]. intros u v d Hu Hv Hd.
  exact (lipschitz u u v v d Hu Hu Hv Hv Hd Hd).
Qed.

Lemma compose_zero a : a 0 = 0 -> compose a (fun _ => 0) = fun _ => 0.
Proof. exact (compose2_zero (fun u _ => a u)). Qed.

Theorem composition_estimates_holds : composition_estimates_statement.
Proof.
  intros G s HG G0 Hs.
  exact (bounds_with_growth s s _ (compose_lipschitz G s HG Hs) (compose_zero G G0)).
Qed.

(** * The nonlinearity with g *)

Lemma nonlinearity_zero a g : g 0 0 = 0 -> nonlinearity a g (fun _ => 0) = fun _ => 0.
Proof.
  intros g0. unfold nonlinearity.
  replace (dx (fun _ => 0)) with (fun _ : Z => 0) by (unfold dx; by_modes).
  rewrite compose2_zero by assumption. extensionality j. unfold sum_of.
  rewrite Rplus_0_r, times_matrix. apply is_total_unique.
  eapply is_total_ext; [|apply is_total_zero]. intros k. unfold product_matrix, dxx. field.
Qed.

Theorem bounds_with_g_holds : bounds_with_g_statement.
Proof.
  intros a g s Hag Hs. apply (bounds_with_growth (s + 2) s (nonlinearity a g)).
  - intros M HM. destruct (force_lipschitz Hag s M Hs HM) as (C & HC & lipschitz).
    exists C. exact (conj HC (lipschitz Exact)).
  - apply nonlinearity_zero, Hag.
Qed.

(** * The nonlinearity without g *)

Lemma nonlinearity_no_g a u : nonlinearity a no_g u = times (compose a u) (dxx u).
Proof. unfold nonlinearity, compose2, no_g. rewrite coef_zero. by_modes. Qed.

Section Quasilinear.
Variables (a : R -> R) (s : R).
Hypotheses (Ha : smooth a) (a0 : a 0 = 0) (Hs : 0 <= s).

Let F := nonlinearity a no_g.

Lemma quasilinear_bound sigma : s <= sigma -> 1 / 2 < sigma ->
  locally_uniform (fun r C =>
    forall u N, H_le sigma u r -> H_le (s + 2) u N -> H_le s (F u) (C * r * N)).
Proof.
  intros Hlow Hsigma M HM.
  destruct (times_bound s sigma (conj Hs Hlow) Hsigma) as (C & HC & product).
  destruct (linear_near_zero _ _ _ M (compose_lipschitz a sigma Ha Hsigma)
              (compose_zero a a0) HM) as (A & HA & bound).
  exists (C * A). intros C' HC' r [Hr HrM] u N Hu HN. unfold F. rewrite nonlinearity_no_g.
  pose proof (H_le_dxx s _ u N (Rle_refl _) HN) as Hdxx.
  apply (H_le_weaken _ _ _ _ (product _ _ _ _ (bound u r Hu HrM) Hdxx)).
  apply Rmult_le_compat_r; [exact (H_le_nonneg _ _ _ HN) | nra].
Qed.

Lemma quasilinear_difference u v : in_H (s + 2) u -> in_H (s + 2) v ->
  F u -' F v = times (compose a u) (dxx (u -' v)) +' times (compose a u -' compose a v) (dxx v).
Proof.
  intros Hu Hv.
  assert (in_L2 : forall w, in_H (s + 2) w -> in_H 0 (compose a w) /\ in_H 0 (dxx w)).
  { intros w Hw. split; [apply (in_H_lower 0 (s + 2)), in_H_compose | apply (in_H_dxx 0 (s + 2))];
      lra || assumption. }
  destruct (in_L2 u Hu) as [Hau Hu2], (in_L2 v Hv) as [Hav Hv2]. unfold F.
  rewrite !nonlinearity_no_g, dxx_sub, (times_sub_r _ _ _ Hau Hu2 Hv2).
  rewrite (times_sub_l _ _ _ Hau Hav Hv2). generalize (dxx u) (dxx v). intros. by_modes.
Qed.

Lemma quasilinear_lipschitz :
  locally_uniform (fun r C => forall u v d,
    H_le (s + 2) u r -> H_le (s + 2) v r -> H_le (s + 2) (u -' v) d ->
    H_le s (F u -' F v) (C * r * d)).
Proof.
  intros M HM. assert (Hhalf : 1 / 2 < s + 2) by lra.
  destruct (times_bound s (s + 2)) as (C & HC & product); try lra.
  pose proof (compose_lipschitz a (s + 2) Ha Hhalf) as on_balls.
  destruct (linear_near_zero _ _ _ M on_balls (compose_zero a a0) HM) as (A & HA & bound).
  destruct (on_balls M HM) as (L & HL & lipschitz).
  exists (C * (A + L)). intros C' HC' r [Hr HrM] u v d Hu Hv Hd.
  rewrite quasilinear_difference by now exists r.
  apply (H_le_weaken _ _ (C * (A * r) * d + C * (L * d) * r)).
  - apply H_le_add; apply product.
    + exact (bound u r Hu HrM).
    + exact (H_le_dxx s _ _ d (Rle_refl _) Hd).
    + exact (lipschitz u v d (H_le_weaken _ _ _ _ Hu HrM) (H_le_weaken _ _ _ _ Hv HrM) Hd).
    + exact (H_le_dxx s _ v r (Rle_refl _) Hv).
  - pose proof (Rmult_le_compat_r _ _ _ (Rmult_le_pos _ _ Hr (H_le_nonneg _ _ _ Hd)) HC'). lra.
Qed.

End Quasilinear.

Theorem nonlinearity_bounds_holds : nonlinearity_bounds_statement.
Proof.
  intros a s Ha a0 Hs.
  assert (Hsigma : 1 / 2 < Rmax s 1 <= s + 2) by (unfold Rmax; destruct Rle_dec; lra).
  destruct (growth_function _ (locally_uniform_and _ _
    (quasilinear_bound a s Ha a0 Hs _ (Rmax_l s 1) (proj1 Hsigma))
    (quasilinear_lipschitz a s Ha a0 Hs)))
    as (Lambda & HLambda & serves).
  exists Lambda. split; [assumption|]. intros u v Hu Hv. cbv zeta.
  pose proof (H_norm_nonneg (s + 2) u). pose proof (H_norm_nonneg (s + 2) v). split.
  - apply (serves _ (H_norm_nonneg _ u)); apply H_le_norm; [|assumption].
    exact (in_H_lower _ _ u (proj2 Hsigma) Hu).
  - apply serves; try lra; apply H_le_norm_below; auto using in_H_sub; lra.
Qed.
