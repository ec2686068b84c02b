(** Smooth functions of two variables, and their compositions with functions on the circle.

    Main results: on every square they are bounded ([smooth2_bounded]) and Lipschitz continuous
    ([smooth2_lipschitz]); the chain rule [dx_compose2]; [compose2_limit], which passes from
    polynomials to series. *)

From Qlw Require Export Fourier.Series Sequences.Calculus Sobolev.Embedding.
Local Open Scope coefs_scope.

Definition smooth2 (g : R -> R -> R) : Prop :=
  exists partial : nat -> nat -> R -> R -> R,
    (forall u p, partial O O u p = g u p) /\
    forall m n u p,
      differentiable_pt_lim (partial m n) u p (partial (S m) n u p) (partial m (S n) u p).

Definition has_gradient (g gu gp : R -> R -> R) : Prop :=
  forall u p, differentiable_pt_lim g u p (gu u p) (gp u p).

Lemma smooth2_of_smooth a : smooth a -> smooth2 (fun u _ => a u).
Proof.
  intros Ha. exists (fun m n u _ => match n with O => Derive_n a m u | _ => 0 end).
  split; [reflexivity|]. intros m [|n] u p.
  - apply differentiable_pt_lim_proj1_0, is_derive_Reals, Derive_correct, (Ha (S m)).
  - apply (differentiable_pt_lim_proj1_0 (fun _ => 0)), derivable_pt_lim_const.
Qed.

Lemma smooth2_gradient g :
  smooth2 g -> exists gu gp, smooth2 gu /\ smooth2 gp /\ has_gradient g gu gp.
Proof.
  intros (partial & base & D). exists (partial 1 0)%nat, (partial 0 1)%nat. repeat split.
  - now exists (fun m n => partial (S m) n).
  - now exists (fun m n => partial m (S n)).
  - replace g with (partial O O) by (extensionality u; now extensionality p). exact (D O O).
Qed.

Lemma smooth2_continuous g u p : smooth2 g -> continuity_2d_pt g u p.
Proof.
  intros Hg. destruct (smooth2_gradient g Hg) as (gu & gp & _ & _ & D).
  apply differentiable_continuity_pt. now exists (gu u p), (gp u p).
Qed.

Lemma continuous_smooth2 {T : UniformSpace} g (v w : T -> R) x :
  smooth2 g -> continuous v x -> continuous w x -> continuous (fun x => g (v x) (w x)) x.
Proof.
  intros Hg Cv Cw. apply continuous_comp_2; try assumption.
  now apply continuity_2d_pt_filterlim, smooth2_continuous.
Qed.

Lemma on_circle_smooth2 g v w :
  smooth2 g -> on_circle v -> on_circle w -> on_circle (fun x => g (v x) (w x)).
Proof.
  intros Hg [Cv Pv] [Cw Pw]. split; intros x; [now apply continuous_smooth2 | now rewrite Pv, Pw].
Qed.
#[export] Hint Extern 1 (on_circle (fun x => ?g _ _)) =>
  apply (on_circle_smooth2 g); [assumption | circle | circle] : circle.

Lemma on_circle_smooth a v : smooth a -> on_circle v -> on_circle (fun x => a (v x)).
Proof. intros Ha Hv. exact (on_circle_smooth2 _ v v (smooth2_of_smooth a Ha) Hv Hv). Qed.
#[export] Hint Extern 1 (on_circle (fun x => ?a _)) =>
  apply (on_circle_smooth a); [assumption | circle] : circle.

Lemma is_derive_along g gu gp (v w : R -> R) t dv dw :
  has_gradient g gu gp -> is_derive v t dv -> is_derive w t dw ->
  is_derive (fun r => g (v r) (w r)) t (gu (v t) (w t) * dv + gp (v t) (w t) * dw).
Proof.
  intros D Dv Dw. apply is_derive_Reals, derivable_pt_lim_comp_2d; [apply D | |];
    now apply is_derive_Reals.
Qed.

(** * Bounds on a square *)

Lemma abs_convex x y M t :
  Rabs x <= M -> Rabs y <= M -> 0 <= t <= 1 -> Rabs ((1 - t) * x + t * y) <= M.
Proof. rewrite !Rabs_le_between. nra. Qed.

(** By uniform continuity, N steps from the origin reach any point, and each adds at most 1. *)
Lemma smooth2_bounded g M :
  smooth2 g -> exists B, 0 <= B /\ forall u p, Rabs u <= M -> Rabs p <= M -> Rabs (g u p) <= B.
Proof.
  intros Hg. destruct (uniform_continuity_2d g (- M) M (- M) M) with (eps := mkposreal 1 Rlt_0_1)
    as [[d Hd] close]; [intros; now apply smooth2_continuous|]. cbn [pos] in close.
  destruct (proj2 (is_lim_seq_spec _ _) is_lim_seq_INR (M / d)) as [n Hn].
  specialize (Hn (S n) (le_S _ _ (le_n n))). apply Rlt_div_l in Hn; [|assumption].
  pose proof (lt_0_INR (S n) (Nat.lt_0_succ n)) as HN. set (N := INR (S n)) in *.
  exists (Rabs (g 0 0) + N). split; [pose proof (Rabs_pos (g 0 0)); lra|]. intros u p Hu Hp.
  assert (inside : forall k y, (k <= S n)%nat -> Rabs y <= M -> - M <= INR k / N * y <= M).
  { intros k y Hk Hy. apply Rabs_le_between in Hy.
    assert (0 <= INR k / N) by (apply Rdiv_le_0_compat; auto using pos_INR).
    assert (INR k / N <= 1) by (apply (Rdiv_le_1 _ _ HN), le_INR, Hk). nra. }
  assert (short : forall k y, Rabs y <= M -> Rabs (INR (S k) / N * y - INR k / N * y) < d).
  { intros k y Hy. rewrite S_INR. replace (_ - _) with (y / N) by (field; lra).
    rewrite Rabs_div, (Rabs_pos_eq N) by lra. apply Rlt_div_l; lra. }
  assert (walk : forall k, (k <= S n)%nat ->
    Rabs (g (INR k / N * u) (INR k / N * p)) <= Rabs (g 0 0) + INR k).
  { induction k as [|k IH]; intros Hk; [simpl; unfold Rdiv; rewrite !Rmult_0_l; lra|].
    assert (Hk' : (k <= S n)%nat) by lia. specialize (IH Hk').
    assert (step : Rabs (g (INR (S k) / N * u) (INR (S k) / N * p)
                         - g (INR k / N * u) (INR k / N * p)) < 1) by (apply close; auto).
    apply (Rle_lt_trans _ _ _ (Rabs_triang_inv _ _)) in step. pose proof (S_INR k). lra. }
  specialize (walk (S n) (le_n _)). fold N in walk.
  now replace (N / N) with 1 in walk by (field; lra); rewrite ?Rmult_1_l in walk.
Qed.

Lemma smooth2_lipschitz g M : smooth2 g ->
  exists L, 0 <= L /\ forall u p v q, Rabs u <= M -> Rabs p <= M -> Rabs v <= M -> Rabs q <= M ->
    Rabs (g v q - g u p) <= L * (Rabs (v - u) + Rabs (q - p)).
Proof.
  intros Hg. destruct (smooth2_gradient g Hg) as (gu & gp & Hgu & Hgp & D).
  destruct (smooth2_bounded gu M Hgu) as (A & HA & bound_gu).
  destruct (smooth2_bounded gp M Hgp) as (B & HB & bound_gp).
  exists (A + B). split; [lra|]. intros u p v q Hu Hp Hv Hq.
  pose (line x y t := (1 - t) * x + t * y).
  destruct (mean_value (fun t => g (line u v t) (line p q t))
    (fun t => gu (line u v t) (line p q t) * (v - u) + gp (line u v t) (line p q t) * (q - p)) 0 1)
    as (t & Ht & E); [lra | |].
  { intros t _. apply is_derive_along; [assumption | |]; unfold line; auto_derive; trivial; ring. }
  replace (g v q - g u p) with (g (line u v 1) (line p q 1) - g (line u v 0) (line p q 0))
    by (unfold line; f_equal; f_equal; ring).
  rewrite E, Rminus_0_r, Rmult_1_r. eapply Rle_trans; [apply Rabs_triang|].
  rewrite !Rabs_mult, Rmult_plus_distr_l.
  assert (Rabs (gu (line u v t) (line p q t)) <= A) by (apply bound_gu; now apply abs_convex).
  assert (Rabs (gp (line u v t) (line p q t)) <= B) by (apply bound_gp; now apply abs_convex).
  apply Rplus_le_compat; apply Rmult_le_compat_r; try apply Rabs_pos; lra.
Qed.

(** * Compositions *)

Lemma series_bound_order s u M x :
  1 / 2 < s -> H_le s u M -> Rabs (series u x) <= 3 / 2 * (sqrt (zeta_bound s) * M).
Proof. intros Hs HM. apply series_bound_summable. intros K. now apply sum_abs_le_order. Qed.

Lemma summable_of_le s u M : 1 / 2 < s -> H_le s u M -> summable u.
Proof. intros Hs HM. apply (in_H_summable s); [assumption | now exists M]. Qed.

Lemma compose2_sup_bound s g M : 1 / 2 < s -> smooth2 g ->
  exists B, 0 <= B /\
    forall u p x, H_le s u M -> H_le s p M -> Rabs (g (series u x) (series p x)) <= B.
Proof.
  intros Hs Hg.
  destruct (smooth2_bounded g (3 / 2 * (sqrt (zeta_bound s) * M)) Hg) as (B & HB & bound).
  exists B. split; [assumption|]. intros u p x Hu Hp. apply bound; now apply series_bound_order.
Qed.

Lemma compose2_zero g : g 0 0 = 0 -> compose2 g (fun _ => 0) (fun _ => 0) = fun _ => 0.
Proof.
  intros g0. rewrite <- coef_zero at 3. apply coef_ext. intros x. now rewrite series_zero.
Qed.

Lemma times_compose2 g u p w : smooth2 g -> summable u -> summable p -> summable w ->
  times (compose2 g u p) w = coef (fun x => g (series u x) (series p x) * series w x).
Proof. intros Hg Hu Hp Hw. now rewrite coef_times, (coef_series_summable w) by circle. Qed.

(** The derivative of g at (u, p) in the direction (v, q). *)
Definition directional (gu gp : R -> R -> R) (u p v q : Coefs) : Coefs :=
  times (compose2 gu u p) v +' times (compose2 gp u p) q.

Lemma directional_as_coef gu gp u p v q :
  smooth2 gu -> smooth2 gp -> summable u -> summable p -> summable v -> summable q ->
  directional gu gp u p v q
  = coef (fun x =>
      gu (series u x) (series p x) * series v x + gp (series u x) (series p x) * series q x).
Proof. intros. unfold directional. now rewrite coef_plus, !times_compose2 by circle. Qed.

Theorem dx_compose2 g gu gp u p :
  smooth2 g -> smooth2 gu -> smooth2 gp -> has_gradient g gu gp -> in_H 2 u -> in_H 2 p ->
  dx (compose2 g u p) = directional gu gp u p (dx u) (dx p).
Proof.
  intros Hg Hgu Hgp D Hu Hp.
  assert (regular : forall w, in_H 2 w -> summable w /\ summable (dx w)).
  { intros w Hw. split; apply summable_H1; [apply (in_H_lower 1 2) | apply (in_H_dx 1 2)];
      assumption || lra. }
  destruct (regular u Hu), (regular p Hp). rewrite directional_as_coef by assumption.
  symmetry. apply coef_derivative; circle.
  intros x. apply is_derive_along; auto using is_derive_series.
Qed.

Lemma compose2_limit s g u p j : 1 / 2 < s -> smooth2 g -> in_H s u -> in_H s p ->
  is_lim_seq (fun K => compose2 g (project K u) (project K p) j) (compose2 g u p j).
Proof.
  intros Hs Hg [A HA] [B HB].
  apply (H_le_weaken _ _ _ (Rmax A B)) in HA, HB; auto using Rmax_l, Rmax_r.
  pose proof (summable_of_le _ _ _ Hs HA) as Hu. pose proof (summable_of_le _ _ _ Hs HB) as Hp.
  destruct (smooth2_lipschitz g (3 / 2 * (sqrt (zeta_bound s) * Rmax A B)) Hg) as (L & HL & close).
  apply (coef_limit (fun K x => g (series (project K u) x) (series (project K p) x)));
    [intros; circle | circle |].
  intros [eps Heps]. assert (Hd : 0 < eps / (2 * L + 1)) by (apply Rdiv_lt_0_compat; lra).
  generalize (filter_and _ _ (series_uniform u Hu (mkposreal _ Hd))
                             (series_uniform p Hp (mkposreal _ Hd))).
  apply filter_imp. cbn [pos]. intros K [near_u near_p] x.
  eapply Rle_lt_trans; [apply close; apply series_bound_order; auto using H_le_project|].
  rewrite !series_project. specialize (near_u x). specialize (near_p x).
  apply Rlt_div_r in near_u, near_p; try lra.
  pose proof (Rabs_pos (polynomial K u x - series u x)).
  pose proof (Rabs_pos (polynomial K p x - series p x)). lra.
Qed.
