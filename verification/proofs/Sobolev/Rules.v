(** Coefficients up to the degree K, from a rule for the mean: the integral, or a sum over nodes.

    Main results: on V^K, [multiplication] by a function is symmetric ([multiplication_form]), lies
    between the bounds of the function ([multiplication_between]), and is bounded in L². *)

From Qlw Require Export Sobolev.Products Sobolev.FiniteModes Sobolev.Differentiation.
Local Open Scope coefs_scope.

(* Unification would otherwise lose itself in the definitions of limits and integrals. *)
Global Opaque total times coef series.

Definition Rule := (R -> R) -> R.

Definition resolve (K : nat) (mu : Rule) (u : Coefs) : Coefs :=
  project K (fun j => mu (fun x => series u x * cas j x)).

Definition multiplication (K : nat) (mu : Rule) (b v : Coefs) : Coefs :=
  resolve K mu (times b (project K v)).

(** It is linear and positive, exact on products of degree K, and stable. *)
Record is_rule (K : nat) (mu : Rule) : Prop := {
  rule_plus : forall v w, on_circle v -> on_circle w -> mu (fun x => v x + w x) = mu v + mu w;
  rule_scale : forall c v, on_circle v -> mu (fun x => c * v x) = c * mu v;
  rule_le : forall v w, on_circle v -> on_circle w -> (forall x, v x <= w x) -> mu v <= mu w;
  rule_exact : forall k j, (Z.abs k <= Z.of_nat K)%Z -> (Z.abs j <= Z.of_nat K)%Z ->
    mu (fun x => cas k x * cas j x) = if (k =? j)%Z then 1 else 0;
  resolve_bound : forall s u M, 1 <= s -> H_le s u M -> H_le s (resolve K mu u) (3 * M) }.

Lemma resolve_mean K u : in_H 1 u -> resolve K mean u = project K u.
Proof.
  intros Hu. unfold resolve. f_equal. extensionality j. now rewrite <- coef_mean, coef_series.
Qed.

Theorem mean_is_rule K : is_rule K mean.
Proof.
  split; [exact mean_plus|exact mean_scale|exact mean_le|..].
  - intros k j _ _. rewrite <- coef_mean. exact (coef_cas k j).
  - intros s u M Hs Hu. rewrite resolve_mean by (exists M; now apply (H_le_lower 1 s)).
    apply H_le_project, (H_le_weaken _ _ _ _ Hu). apply H_le_nonneg in Hu. lra.
Qed.

Lemma rule_ext (mu : Rule) v w : (forall x, v x = w x) -> mu v = mu w.
Proof. intros Heq. f_equal. now extensionality x. Qed.

Lemma in_V_resolve K mu u : in_V K (resolve K mu u).
Proof. apply in_V_project. Qed.

Lemma in_H_times_1 u v : in_H 1 u -> in_H 1 v -> in_H 1 (times u v).
Proof. apply in_H_times; lra. Qed.

Lemma series_times u v x : in_H 1 u -> in_H 1 v -> series (times u v) x = series u x * series v x.
Proof.
  intros Hu Hv. pose proof (in_H_times_1 u v Hu Hv) as Huv.
  rewrite times_as_coef in * by assumption. now rewrite series_coef by circle.
Qed.

Section Rule.
Context {K : nat} {mu : Rule} (Hmu : is_rule K mu).

Lemma rule_polynomial L v c :
  on_circle v ->
  mu (fun x => v x * polynomial L c x) = sum_modes L (fun j => c j * mu (fun x => v x * cas j x)).
Proof.
  intros Hv. induction L as [|L IH].
  - rewrite sum_modes_0, <- (rule_scale _ _ Hmu) by circle. apply rule_ext. intros x.
    unfold polynomial. rewrite sum_modes_0. ring.
  - rewrite sum_modes_S, <- IH, <- !(rule_scale _ _ Hmu), <- !(rule_plus _ _ Hmu) by circle.
    apply rule_ext. intros x. unfold polynomial. rewrite sum_modes_S. ring.
Qed.

Lemma resolve_add u v :
  in_H 1 u -> in_H 1 v -> resolve K mu (u +' v) = resolve K mu u +' resolve K mu v.
Proof.
  intros Hu Hv. extensionality j. unfold sum_of at 2, resolve, project. destruct Z.leb; [|ring].
  rewrite <- (rule_plus _ _ Hmu) by circle. apply rule_ext. intros x.
  rewrite series_add_summable by circle. ring.
Qed.

Lemma resolve_scale r u : in_H 1 u -> resolve K mu (r *' u) = r *' resolve K mu u.
Proof.
  intros Hu. extensionality j. unfold scaled at 2, resolve, project. destruct Z.leb; [|ring].
  rewrite <- (rule_scale _ _ Hmu) by circle. apply rule_ext. intros x.
  rewrite series_scale by exact Hu. ring.
Qed.

Lemma resolve_sub u v :
  in_H 1 u -> in_H 1 v -> resolve K mu (u -' v) = resolve K mu u -' resolve K mu v.
Proof.
  intros Hu Hv. replace (u -' v) with (u +' -1 *' v) by by_modes.
  rewrite resolve_add, resolve_scale by auto using in_H_scale. by_modes.
Qed.

Lemma resolve_in_V u : in_V K u -> resolve K mu u = u.
Proof.
  intros <-. unfold resolve. rewrite series_project. extensionality j. unfold project.
  destruct (Z.leb_spec (Z.abs j) (Z.of_nat K)) as [Hj|]; [|reflexivity].
  rewrite (rule_ext mu _ (fun x => cas j x * polynomial K u x)), rule_polynomial
    by (circle || (intros; ring)).
  rewrite (sum_modes_ext_in _ _ (fun k => u k * if (j =? k)%Z then 1 else 0))
    by (intros k Hk; now rewrite (rule_exact _ _ Hmu)).
  rewrite (sum_modes_single K j), Z.eqb_refl, (proj2 (Z.leb_le _ _) Hj); [ring|].
  intros k Hk. destruct (Z.eqb_spec j k); [congruence|ring].
Qed.

Lemma inner_resolve z u :
  in_H 1 u -> inner 0 z (resolve K mu u) = mu (fun x => series u x * polynomial K z x).
Proof.
  intros Hu. unfold resolve. rewrite inner_project, inner_project_sum, rule_polynomial by circle.
  apply sum_modes_ext. intros j. rewrite weight_0. ring.
Qed.

Lemma rule_square v : mu (fun x => polynomial K v x * polynomial K v x) = inner 0 v (project K v).
Proof.
  rewrite <- (resolve_in_V (project K v)), inner_resolve, series_project;
    auto using in_H_project, in_V_project.
Qed.

Lemma inner_project_between v : in_H 0 v -> 0 <= inner 0 v (project K v) <= inner 0 v v.
Proof.
  intros Hv. split; mode_by_mode j using (auto using in_H_project); rewrite weight_0;
    unfold project; destruct Z.leb; nra.
Qed.

(** * Multiplication by b *)

Variable b : Coefs.
Hypothesis Hb : in_H 1 b.

Theorem multiplication_form z v :
  inner 0 z (multiplication K mu b v)
  = mu (fun x => series b x * (polynomial K v x * polynomial K z x)).
Proof.
  unfold multiplication. rewrite inner_resolve by auto using in_H_times_1, in_H_project.
  apply rule_ext. intros x. rewrite series_times, series_project by auto using in_H_project. ring.
Qed.

Lemma multiplication_linear r v z :
  multiplication K mu b (r *' v -' z) = r *' multiplication K mu b v -' multiplication K mu b z.
Proof.
  unfold multiplication. pose proof (in_H_lower 0 1 b Rle_0_1 Hb).
  now rewrite project_sub, project_scaled, times_sub_r, times_scale_r, resolve_sub, resolve_scale
    by auto using in_H_times_1, in_H_project, in_H_scale.
Qed.

Lemma multiplication_sub b' v :
  in_H 1 b' ->
  multiplication K mu (b -' b') v = multiplication K mu b v -' multiplication K mu b' v.
Proof.
  intros Hb'. unfold multiplication.
  now rewrite times_sub_l, resolve_sub
    by auto using in_H_times_1, in_H_project, (in_H_lower 0 1 _ Rle_0_1 Hb),
      (in_H_lower 0 1 _ Rle_0_1 Hb').
Qed.

Theorem multiplication_between lo hi v :
  lo <= 0 <= hi -> (forall x, lo <= series b x <= hi) -> in_H 0 v ->
  lo * inner 0 v v <= inner 0 v (multiplication K mu b v) <= hi * inner 0 v v.
Proof.
  intros Hsigns Hrange Hv%inner_project_between.
  enough (lo * inner 0 v (project K v) <= inner 0 v (multiplication K mu b v)
          <= hi * inner 0 v (project K v)) by nra.
  rewrite multiplication_form, <- rule_square, <- !(rule_scale _ _ Hmu) by circle.
  split; (apply (rule_le _ _ Hmu); [circle..|]); intros x;
    (apply Rmult_le_compat_r; [nra|apply Hrange]).
Qed.

Theorem multiplication_bound A v M :
  H_le 1 b A -> H_le 0 v M -> H_le 0 (multiplication K mu b v) (3 * A * M).
Proof.
  intros HA HM. set (z := multiplication K mu b v).
  pose proof (H_le_nonneg _ _ _ HA). pose proof (H_le_nonneg _ _ _ HM).
  assert (Hz : in_H 0 z) by apply in_H_project.
  apply (H_le_weaken _ _ _ _ (H_le_norm 0 z Hz)), sqrt_le_iff. split; [nra|].
  assert (Hyoung :
    2 * inner 0 z z <= 9 * A ^ 2 * inner 0 v (project K v) + inner 0 z (project K z)).
  { unfold z at 2. rewrite multiplication_form, <- !rule_square, <- !(rule_scale _ _ Hmu),
      <- (rule_plus _ _ Hmu) by circle.
    apply (rule_le _ _ Hmu); [circle..|]. intros x.
    pose proof (series_bound b A x HA) as Hx%Rabs_le_between.
    assert (Hsquare : series b x ^ 2 <= 9 * A ^ 2) by nra.
    apply (Rmult_le_compat_r _ _ _ (pow2_ge_0 (polynomial K v x))) in Hsquare.
    pose proof (pow2_ge_0 (series b x * polynomial K v x - polynomial K z x)). lra. }
  pose proof (inner_project_between z Hz). pose proof (inner_self_le _ _ _ HM).
  pose proof (inner_project_between v (in_H_of_le _ _ _ HM)). pose proof (pow2_ge_0 A). nra.
Qed.

End Rule.
