(** The hypotheses of the wider theorems can be met: [growing_wave_holds] and
    [ladder_example_holds]. Polynomials are smooth terms, by differentiating their syntax. *)

From Qlw Require Import Statements.WiderExamples Sequences.States Wider.Terms Wider.SincFilters.
From Qlw Require Import Positivity.FilterInequality.
Local Open Scope coefs_scope.

(** * Polynomials *)

Inductive Polynomial :=
  | Number (c : R) | Coordinate (k : nat) | Sum (p q : Polynomial) | Product (p q : Polynomial).

Fixpoint value_of (p : Polynomial) (z : Point) : R :=
  match p with
  | Number c => c
  | Coordinate k => z k
  | Sum p q => value_of p z + value_of q z
  | Product p q => value_of p z * value_of q z
  end.

Fixpoint derived (i : nat) (p : Polynomial) : Polynomial :=
  match p with
  | Number _ => Number 0
  | Coordinate k => Number (if Nat.eqb k i then 1 else 0)
  | Sum p q => Sum (derived i p) (derived i q)
  | Product p q => Sum (Product (derived i p) q) (Product p (derived i q))
  end.

Lemma is_derive_value p i z :
  is_derive (fun r => value_of p (moved z i r)) (z i) (value_of (derived i p) z).
Proof.
  induction p as [c|k|p Hp q Hq|p Hp q Hq]; cbn [value_of derived].
  - apply derive_constant.
  - unfold moved. destruct Nat.eqb; [apply derive_identity|apply derive_constant].
  - exact (derive_sum _ _ _ _ _ Hp Hq).
  - pose proof (derive_product _ _ _ _ _ Hp Hq) as Hproduct. cbv beta in Hproduct.
    now rewrite moved_same in Hproduct.
Qed.

Lemma value_bounded p B : exists C, forall z, in_cube B z -> Rabs (value_of p z) <= C.
Proof.
  induction p as [c|k|p [C HC] q [D HD]|p [C HC] q [D HD]];
    [exists (Rabs c)|exists B|exists (C + D)|exists (C * D)]; cbn [value_of];
    auto using Rle_refl, abs_add_le, abs_mul_le.
Qed.

Theorem polynomial_is_smooth p G : (forall z, value_of p z = G z) -> smooth_term G.
Proof.
  intros Heq. exists (fun l => value_of (List.fold_right derived p l)).
  split; [exact Heq|split]; intros l; [apply is_derive_value|apply value_bounded].
Qed.

(** * A ladder *)

Theorem ladder_example_holds : ladder_example_statement.
Proof.
  split.
  - intros a (a0 & a1 & Ha).
    apply (polynomial_is_smooth (Sum (Number a0) (Product (Number a1) (Coordinate 3)))).
    intros z. now rewrite Ha.
  - exists (1 / 2), (1 / 10). do 2 (split; [lra|]). intros H. split; [|split].
    + intros H' Hle. pose proof (sqrt_pos (H' / (9 / 10))).
      pose proof (sqrt_le_1_alt (H / (9 / 10)) (H' / (9 / 10))). do 2 destruct Rle_dec; lra.
    + pose proof (sqrt_le_1_alt 1 (H / (9 / 10))) as Hroot. rewrite sqrt_1 in Hroot.
      destruct Rle_dec; lra.
    + intros xi Hxi. destruct Rle_dec.
      * rewrite Rmult_0_l, sinc_0. pose proof (sin_square_le_one (xi / 2)). nra.
      * apply (sinc_filter_admissible _ (1 / 10) H); [lra..| |exact Hxi].
        replace (1 - 1 / 10) with (9 / 10); lra.
Qed.

(** * The solution t cos x *)

Section Wave.

Let a (z : Point) := z 1%nat ^ 2 + z 2%nat ^ 2 + z 3%nat ^ 2 + z 4%nat ^ 2.
Let g (z : Point) := (1 + a z) * z 3%nat + z 0%nat - z 5%nat.

Lemma series_wave t : series (t *' cosine_mode) = fun x => t * cos x.
Proof.
  extensionality x. now rewrite series_scale, (proj1 (series_first_modes x)) by apply in_H_project.
Qed.

Lemma slope_of_wave t : Derive (fun x => t * cos x) = fun x => - t * sin x.
Proof. extensionality x. apply is_derive_unique. auto_derive; [easy|ring]. Qed.

Lemma a_of_wave t q x : a (point x t (t * cos x) (- t * sin x) q) = sin x ^ 2 + 2 * t ^ 2.
Proof.
  unfold a, point. cbn [List.nth]. pose proof (sin2 x) as Hsin. unfold Rsqr in Hsin. ring [Hsin].
Qed.

Lemma a_along_wave t x : a_along a t (series (t *' cosine_mode)) x = sin x ^ 2 + 2 * t ^ 2.
Proof. unfold a_along. rewrite series_wave, slope_of_wave. apply a_of_wave. Qed.

Lemma wave_solves s T :
  exists M, wider_solution a g 0 s M (1 / 2) T (fun t => (t *' cosine_mode, cosine_mode)).
Proof.
  destruct (in_H_project (4 + s + 1) 1 (fun j => IZR j ^ 2 / 2)) as [M HM]. exists (T * M + M).
  intros t Ht. cbn [fst snd]. split; [intros j; split|split].
  - in_mode. generalize (cosine_mode j). intros c. auto_derive; [easy|ring].
  - evar_last; [apply derive_constant|]. rewrite (coef_ext _ (series (t *' cosine_mode))).
    + rewrite coef_series by apply in_H_scale, in_H_project. unfold cosine_mode, project. in_mode.
      change (@eq _) with (@eq R). destruct (Z.leb_spec (Z.abs j) (Z.of_nat 1)); [|ring].
      assert (Hj : (j = 0 \/ j = 1 \/ j = -1)%Z) by lia. destruct Hj as [->|[->| ->]]; field.
    + intros x. rewrite a_along_wave. unfold g_along, g.
      change (Derive_n ?w 2) with (Derive (Derive w)).
      rewrite series_wave, slope_of_wave, a_of_wave, (proj1 (series_first_modes x)).
      rewrite (is_derive_unique _ x (- t * cos x)) by (auto_derive; [easy|ring]).
      unfold point. cbn [List.nth]. ring.
  - apply norm_le_pair; [|apply (H_le_lower _ (4 + s + 1)), HM; lra].
    apply (H_le_order_0 _ (fun _ => t)), HM. intros _. apply Rabs_le. lra.
  - intros x. rewrite a_along_wave. nra.
Qed.

Theorem growing_wave_holds : growing_wave_statement.
Proof.
  pose (square k := Product (Coordinate k) (Coordinate k)).
  pose (p := Sum (Sum (square 1%nat) (square 2%nat)) (Sum (square 3%nat) (square 4%nat))).
  split; [apply (polynomial_is_smooth p); intros z; cbn; ring|split].
  { apply (polynomial_is_smooth (Sum (Product (Sum (Number 1) p) (Coordinate 3))
      (Sum (Coordinate 0) (Product (Number (-1)) (Coordinate 5))))). intros z. cbn. ring. }
  exists (fun t => (t *' cosine_mode, cosine_mode)). cbn [fst].
  split; [intros t x; now rewrite series_wave|]. intros s T HT.
  destruct (wave_solves s T) as [M HM].
  exists M, ((1 + T) ^ 2 / 6), (2 * (1 + T + 1)). split; [exact HM|]. intros tau n Htau Hn. split.
  - intros k Hk%lt_INR. pose proof (pos_INR k). assert (Ht : 0 <= INR k * tau <= T) by nra.
    revert Ht. generalize (INR k * tau). intros t Ht. exists (1 + 2 * t ^ 2). split; [nra|split].
    + eapply admissible_weaken, sinc_filter_admissible; [nra..|].
      enough (sqrt ((1 + 2 * t ^ 2) / (1 - 1 / 2)) <= 2 * (1 + t)) by lra.
      replace (1 - 1 / 2) with (/ 2) by lra. apply sqrt_le_iff. split; [lra|field_simplify; nra].
    + intros x. cbn [fst]. fold a. rewrite a_along_wave. pose proof (sin_square_le_one x). lra.
  - destruct (sinc_changes (fun k => 1 + INR k * tau) 1 n Rlt_0_1) as (change & Hchange & Hsum).
    + intros k. rewrite S_INR. pose proof (pos_INR k). split; nra.
    + exists change. split; [exact Hchange|]. rewrite S_INR in Hsum. lra.
Qed.

End Wave.
