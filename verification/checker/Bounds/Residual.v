(** The bound R of the residual r of v on a slab: [residual_enclosure_sound].

    r and r_x are multiplied out as polynomials in t and x. The sums of their coefficients bound
    their values, and those, by Parseval's identity, the norm. *)

From QlwChecker Require Export Functions.Polynomials Functions.Slabs.
Local Open Scope coefs_scope.

Record Equation := { a_of : Polynomial; g_of : Polynomial; kappa_of : Q }.

Definition real_a (eq : Equation) (u : R) : R := value (a_of eq) u 0.
Definition real_g (eq : Equation) : R -> R -> R := value (g_of eq).
Definition real_kappa (eq : Equation) : R := Q2R (kappa_of eq).

Lemma on_circle_value P v w : on_circle v -> on_circle w -> on_circle (fun x => value P (v x) (w x)).
Proof. intros Hv Hw. induction P as [|[[c i] j] rest IH]; cbn [value]; circle. Qed.
#[local] Hint Extern 0 (on_circle (fun _ => value _ _ _)) => apply on_circle_value; circle : circle.

Lemma norm_from_values mu nu (r r_x : R -> R) M0 M1 :
  on_circle r -> on_circle r_x -> (forall x, is_derive r x (r_x x)) ->
  (forall x, Rabs (r x) <= M0) -> (forall x, Rabs (r_x x) <= M1) ->
  weighted_le mu nu 0 (fun _ => 0, coef r) (sqrt (mu ^ 2 * M0 ^ 2 + M1 ^ 2)).
Proof.
  intros Hr Hr_x Hslope HM0 HM1 K. apply sqrt_le_1_alt.
  assert (Hmean : forall h M, on_circle h -> (forall x, Rabs (h x) <= M) -> mean (fun x => h x ^ 2) <= M ^ 2).
  { intros h M Hh HM. rewrite <- (mean_const (M ^ 2)). apply mean_le; circle. intros x.
    specialize (HM x) as Hx%Rabs_le_between. nra. }
  apply Rle_trans with (mu ^ 2 * mean (fun x => r x ^ 2) + mean (fun x => r_x x ^ 2)).
  - apply (sum_modes_le_total K (mode_energy mu nu 0 (fun _ => 0, coef r))).
    + intros j. apply mode_energy_nonneg, Rle_refl.
    + eapply is_total_ext;
        [|apply is_total_plus; [apply is_total_scal|apply is_total_reflect]; now apply parseval_square].
      intros j. rewrite (coef_derivative r r_x) by assumption. unfold mode_energy, dx. cbn [fst snd].
      rewrite Z.opp_involutive, opp_IZR. ring.
  - apply Rplus_le_compat; [apply Rmult_le_compat_l; [apply pow2_ge_0|]|]; now apply Hmean.
Qed.

Section Residual.
Variable eq : Equation.
Let a := a_of eq.
Let g := g_of eq.
Let kappa := real_kappa eq.

(** * At a point *)

Definition defect (v vx vxx vtt : R) : R :=
  vtt + v - vxx - kappa * (value a v 0 * vxx + value g v vx).
Definition defect_x (v vx vxx vxxx vttx : R) : R :=
  vttx + vx - vxxx
  - kappa * (value a v 0 * vxxx + (value (derived 1 0 a) v 0 * vx + value (derived 0 1 g) v vx) * vxx
             + value (derived 1 0 g) v vx * vx).

Section AtOneTime.
Variables v vtt : Coefs.
Hypotheses (Hv : forall s, in_H s v) (Hvtt : forall s, in_H s vtt).

Definition defect_along (x : R) : R :=
  defect (series v x) (series (dx v) x) (series (dx (dx v)) x) (series vtt x).
Definition defect_x_along (x : R) : R :=
  defect_x (series v x) (series (dx v) x) (series (dx (dx v)) x) (series (dx (dx (dx v))) x)
    (series (dx vtt) x).

Lemma derive_defect x : is_derive defect_along x (defect_x_along x).
Proof.
  assert (Hchain : forall P (w : R -> R) dw, is_derive w x dw ->
    is_derive (fun z => value P (series v z) (w z)) x
      (value (derived 1 0 P) (series v x) (w x) * series (dx v) x
       + value (derived 0 1 P) (series v x) (w x) * dw)).
  { intros P w dw Hw. eapply is_derive_ext; [intros z; apply value_underived|].
    apply derive_value; [apply is_derive_series; in_space|exact Hw]. }
  unfold defect_along, defect. differentiate.
  - apply (Hchain a (fun _ => 0)). find_derivative.
  - apply (Hchain g (series (dx v))), is_derive_series. in_space.
  - unfold defect_x_along, defect_x. ring.
Qed.

Lemma coef_defect :
  coef defect_along = fun j => vtt j + omega j ^ 2 * v j - kappa * Theorems.f (real_a eq) (real_g eq) v j.
Proof.
  unfold defect_along, defect, Theorems.f, real_a, real_g. cbv zeta.
  rewrite Derive_2_series, Derive_series, dx_dx by in_space.
  rewrite !coef_minus, coef_plus, coef_scale by circle. rewrite !coef_series by in_space.
  extensionality j. rewrite omega_sqr. fold a g. in_mode. ring.
Qed.

Lemma residual_from_values mu nu M0 M1 :
  (forall x, Rabs (defect_along x) <= M0) -> (forall x, Rabs (defect_x_along x) <= M1) ->
  weighted_le mu nu 0 (fun _ => 0, coef defect_along) (sqrt (mu ^ 2 * M0 ^ 2 + M1 ^ 2)).
Proof.
  apply norm_from_values; [unfold defect_along, defect|unfold defect_x_along, defect_x|
    exact derive_defect]; circle.
Qed.

End AtOneTime.

(** * In an algebra *)

Section InAlgebra.
Variable A : Algebra.
Local Infix "⊕" := (added A) (at level 50, left associativity).
Local Infix "⊗" := (@tidy_product A) (at level 40, left associativity).

Definition less_force (first linear force : A) : Enclosure :=
  disc_of A (first ⊕ multiple A (- i_1) linear ⊕ multiple A (- rational (kappa_of eq)) force).

Definition defects (v vx vxx vxxx vtt vttx : A) : Enclosure * Enclosure :=
  let nought := of_enclosure A i_0 in
  let a_v := evaluated A a v nought in
  (less_force (vtt ⊕ v) vxx (a_v ⊗ vxx ⊕ evaluated A g v vx),
   less_force (vttx ⊕ vx) vxxx
     (a_v ⊗ vxxx ⊕ (evaluated A (derived 1 0 a) v nought ⊗ vx ⊕ evaluated A (derived 0 1 g) v vx) ⊗ vxx
      ⊕ evaluated A (derived 1 0 g) v vx ⊗ vx)).

Lemma in_defects (holds : A -> C -> Prop) v vx vxx vxxx vtt vttx (y yx yxx yxxx ytt yttx : R) :
  Sound A holds ->
  holds v y -> holds vx yx -> holds vxx yxx -> holds vxxx yxxx -> holds vtt ytt -> holds vttx yttx ->
  defect y yx yxx ytt ∈ fst (defects v vx vxx vxxx vtt vttx) /\
  defect_x y yx yxx yxxx yttx ∈ snd (defects v vx vxx vxxx vtt vttx).
Proof.
  intros HA. intros. cbn [defects fst snd]. unfold less_force.
  split; (eapply in_equal; [apply (real_disc HA)|]).
  1, 3: repeat lazymatch goal with
    | |- _ (added _ _ _) _ => apply (real_added HA)
    | |- _ (tidy_product _ _) _ => apply (real_product HA)
    | |- _ (multiple _ _ _) _ => apply (real_multiple HA); [enclose|]
    | |- _ (evaluated _ _ _ _) _ => apply (holds_evaluated HA)
    | |- _ (of_enclosure _ _) _ => apply (holds_enclosure HA); enclose
    | |- _ => eassumption
    end.
  all: unfold defect, defect_x, kappa, real_kappa; ring.
Qed.

End InAlgebra.

(** * On a slab *)

(** Coefficients below [negligible] are dropped from each product, and counted in its bound. *)
Definition residual_enclosure (mu negligible half : Enclosure) (v : Slab) : option Enclosure :=
  let A := fields negligible in
  let vx := slab_dx 0 v in
  let vxx := slab_dx 0 vx in
  let vtt := slab_dt half (slab_dt half v) in
  let both := defects A (tidied A v) (tidied A vx) (tidied A vxx) (tidied A (slab_dx 0 vxx))
                (tidied A vtt) (tidied A (slab_dx 0 vtt)) in
  given M0 := top (i_abs (fst both)) in
  given M1 := top (i_abs (snd both)) in
  Some (i_sqrt (i_sqr mu * i_sqr M0 + i_sqr M1)).

Theorem residual_enclosure_sound mu nu middle half i_mu negligible i_half p v i_R :
  residual_enclosure i_mu negligible i_half p = Some i_R ->
  mu ∈ i_mu -> half ∈ i_half -> in_slab middle half 0 p v ->
  exists R, R ∈ i_R /\ forall t theta, scaled_time middle half t = cos theta ->
    weighted_le mu nu 0 (fun _ => 0, residual (real_a eq) (real_g eq) kappa v t) R.
Proof.
  unfold residual_enclosure. cbv zeta. intros Hrun Hmu Hhalf Hv.
  succeeded Hrun as i_M0 Htop0. succeeded Hrun as i_M1 Htop1. injection Hrun as <-.
  apply top_sound in Htop0 as (M0 & HM0 & Hbelow0), Htop1 as (M1 & HM1 & Hbelow1).
  exists (sqrt (mu ^ 2 * M0 ^ 2 + M1 ^ 2)). split; [enclose|]. intros t theta Ht.
  assert (Hvtt : in_slab middle half 0 (slab_dt i_half (slab_dt i_half p)) (dt 2 v))
    by exact (in_slab_dt _ _ _ Hhalf _ _ (in_slab_dt _ _ _ Hhalf _ _ Hv)).
  assert (Hspace := fun s => slab_in_H _ _ s _ _ _ t Hv).
  assert (Hspace_tt := fun s => slab_in_H _ _ s _ _ _ t Hvtt).
  unfold residual. rewrite <- coef_defect by assumption.
  assert (Hfield := fun x q w (Hw : in_slab middle half 0 q w) =>
    holds_tidied (fields_sound negligible theta x) _ _ (slab_in_fields _ _ _ _ _ _ _ x Ht Hw)).
  assert (Hvx := in_slab_dx _ _ _ _ _ Hv). assert (Hvxx := in_slab_dx _ _ _ _ _ Hvx).
  assert (Hboth := fun x => in_defects _ _ _ _ _ _ _ _ _ _ _ _ _ _ (fields_sound negligible theta x)
    (Hfield x _ _ Hv) (Hfield x _ _ Hvx) (Hfield x _ _ Hvxx) (Hfield x _ _ (in_slab_dx _ _ _ _ _ Hvxx))
    (Hfield x _ _ Hvtt) (Hfield x _ _ (in_slab_dx _ _ _ _ _ Hvtt))).
  apply residual_from_values; [assumption..| |]; intros x.
  - exact (Hbelow0 _ (in_abs _ _ (proj1 (Hboth x)))).
  - exact (Hbelow1 _ (in_abs _ _ (proj2 (Hboth x)))).
Qed.

End Residual.
