(** Continuous functions on the circle, and their mean over a period.

    The tactic [circle] proves [on_circle] for an expression. The mean is linear, monotone
    ([mean_le]), invariant under translation ([mean_shift]), and zero on derivatives
    ([mean_derivative]). *)

From Qlw Require Export Sequences.Sums.

(** * Continuous functions of period 2π *)

Definition on_circle (v : R -> R) : Prop :=
  (forall x, continuous v x) /\ forall x, v (x + 2 * PI) = v x.

Lemma on_circle_const c : on_circle (fun _ => c).
Proof. split; [apply continuous_const | reflexivity]. Qed.

Lemma on_circle_plus v w : on_circle v -> on_circle w -> on_circle (fun x => v x + w x).
Proof.
  intros [Cv Pv] [Cw Pw]. split; intros x; [now apply (continuous_plus v w) | now rewrite Pv, Pw].
Qed.

Lemma on_circle_mult v w : on_circle v -> on_circle w -> on_circle (fun x => v x * w x).
Proof.
  intros [Cv Pv] [Cw Pw]. split; intros x; [now apply (continuous_mult v w) | now rewrite Pv, Pw].
Qed.

Lemma on_circle_comp (h : R -> R) v :
  (forall y, continuous h y) -> on_circle v -> on_circle (fun x => h (v x)).
Proof. intros Ch [Cv Pv]. split; intros x; [now apply continuous_comp | now rewrite Pv]. Qed.

Lemma on_circle_opp v : on_circle v -> on_circle (fun x => - v x).
Proof. apply on_circle_comp. intros y. apply (continuous_opp (fun y : R => y)), continuous_id. Qed.

Lemma on_circle_minus v w : on_circle v -> on_circle w -> on_circle (fun x => v x - w x).
Proof. intros Hv Hw. now apply on_circle_plus, on_circle_opp. Qed.

Lemma on_circle_pow v n : on_circle v -> on_circle (fun x => v x ^ n).
Proof. intros Hv. induction n; simpl; [apply on_circle_const | now apply on_circle_mult]. Qed.

Lemma on_circle_shift v h : on_circle v -> on_circle (fun x => v (x + h)).
Proof.
  intros [Cv Pv]. split; intros x.
  - apply (continuous_comp (fun x => x + h)); [|apply Cv].
    apply (ex_derive_continuous (fun x => x + h)). now auto_derive.
  - rewrite <- (Pv (x + h)). f_equal. ring.
Qed.

Lemma periodic_multiple (v : R -> R) :
  (forall x, v (x + 2 * PI) = v x) -> forall k x, v (x + IZR k * (2 * PI)) = v x.
Proof.
  intros Pv k x. induction k as [|k IH|k IH] using Z.peano_ind.
  - f_equal. ring.
  - rewrite <- IH, <- (Pv (x + IZR k * _)), succ_IZR. f_equal. ring.
  - rewrite <- IH, <- Pv, <- Z.sub_1_r, minus_IZR. f_equal. ring.
Qed.

Lemma on_circle_cos : on_circle cos.
Proof. split; intros x; [apply continuous_cos | rewrite cos_plus, cos_2PI, sin_2PI; ring]. Qed.

Lemma on_circle_sin : on_circle sin.
Proof. split; intros x; [apply continuous_sin | rewrite sin_plus, cos_2PI, sin_2PI; ring]. Qed.

Lemma on_circle_dilate v j : on_circle v -> on_circle (fun x => v (IZR j * x)).
Proof.
  intros [Cv Pv]. split; intros x.
  - apply (continuous_comp (fun x => IZR j * x)); [|apply Cv].
    apply (ex_derive_continuous (fun x => IZR j * x)). now auto_derive.
  - now rewrite Rmult_plus_distr_l, periodic_multiple.
Qed.

Lemma on_circle_cas j : on_circle (cas j).
Proof.
  apply on_circle_plus; apply on_circle_dilate; [apply on_circle_cos | apply on_circle_sin].
Qed.

Create HintDb circle.
#[export] Hint Resolve on_circle_cos on_circle_sin on_circle_cas : circle.

Ltac circle :=
  repeat (cbv beta; lazymatch goal with
  | |- on_circle (fun _ => ?c) => apply on_circle_const
  | |- on_circle (fun x => @?v x + @?w x) => apply (on_circle_plus v w)
  | |- on_circle (fun x => @?v x - @?w x) => apply (on_circle_minus v w)
  | |- on_circle (fun x => @?v x * @?w x) => apply (on_circle_mult v w)
  | |- on_circle (fun x => @?v x / ?c) => apply (on_circle_mult v (fun _ => / c))
  | |- on_circle (fun x => - @?v x) => apply (on_circle_opp v)
  | |- on_circle (fun x => @?v x ^ ?n) => apply (on_circle_pow v n)
  | |- on_circle (fun x => ?v (x + ?h)) => apply (on_circle_shift v h)
  | |- on_circle (fun x => ?v (x - ?h)) => apply (on_circle_shift v (- h))
  | |- on_circle (fun x => ?v x) => change (on_circle v)
  end); auto with circle.

Lemma into_period x : exists k, 0 <= x + IZR k * (2 * PI) <= 2 * PI.
Proof.
  pose proof PI_RGT_0. set (r := - x / (2 * PI)). exists (up r). destruct (archimed r).
  replace (x + IZR (up r) * (2 * PI)) with ((IZR (up r) - r) * (2 * PI)) by (unfold r; field; lra).
  nra.
Qed.

Lemma on_circle_bounded v : on_circle v -> exists B, forall x, Rabs (v x) <= B.
Proof.
  intros [Cv Pv]. destruct (bounded_continuity v 0 (2 * PI)) as [B HB]; [intros; apply Cv|].
  exists B. intros x. destruct (into_period x) as [k Hk].
  rewrite <- (periodic_multiple v Pv k). left. now apply HB.
Qed.

(** * The mean *)

Definition mean (v : R -> R) : R := RInt v 0 (2 * PI) / (2 * PI).

Lemma coef_mean v j : coef v j = mean (fun x => v x * cas j x).
Proof. reflexivity. Qed.

Lemma on_circle_integrable v a b : on_circle v -> ex_RInt v a b.
Proof. intros [Cv _]. now apply (ex_RInt_continuous v). Qed.

Lemma mean_ext v w : (forall x, v x = w x) -> mean v = mean w.
Proof. intros E. f_equal. now apply functional_extensionality. Qed.

Lemma mean_const c : mean (fun _ => c) = c.
Proof.
  unfold mean. rewrite RInt_const. change ((2 * PI - 0) * c / (2 * PI) = c). field. apply PI_neq0.
Qed.

Lemma mean_plus v w : on_circle v -> on_circle w -> mean (fun x => v x + w x) = mean v + mean w.
Proof.
  intros Hv Hw. unfold mean. rewrite <- Rdiv_plus_distr. f_equal.
  apply (RInt_plus v w); now apply on_circle_integrable.
Qed.

Lemma mean_scale c v : on_circle v -> mean (fun x => c * v x) = c * mean v.
Proof.
  intros Hv. unfold mean, Rdiv. rewrite <- Rmult_assoc. f_equal.
  now apply (RInt_scal v), on_circle_integrable.
Qed.

Lemma mean_minus v w : on_circle v -> on_circle w -> mean (fun x => v x - w x) = mean v - mean w.
Proof.
  intros Hv Hw. rewrite (mean_ext _ (fun x => v x + -1 * w x)) by (intros; ring).
  rewrite mean_plus, mean_scale by circle. ring.
Qed.

Lemma mean_le v w : on_circle v -> on_circle w -> (forall x, v x <= w x) -> mean v <= mean w.
Proof.
  intros Hv Hw Hle. pose proof PI_RGT_0. apply Rmult_le_compat_r.
  - left. apply Rinv_0_lt_compat. lra.
  - apply RInt_le; auto using on_circle_integrable. lra.
Qed.

Lemma mean_abs_le v w :
  on_circle v -> on_circle w -> (forall x, Rabs (v x) <= w x) -> Rabs (mean v) <= mean w.
Proof.
  intros Hv Hw Hle. apply Rabs_le. replace (- mean w) with (-1 * mean w) by ring.
  rewrite <- mean_scale by circle.
  split; apply mean_le; circle; intros x; pose proof (proj1 (Rabs_le_between _ _) (Hle x)); lra.
Qed.

Lemma mean_nonneg v : on_circle v -> (forall x, 0 <= v x) -> 0 <= mean v.
Proof. intros Hv Hle. rewrite <- (mean_const 0). apply mean_le; circle. Qed.

Lemma mean_derivative (v dv : R -> R) :
  on_circle v -> on_circle dv -> (forall x, is_derive v x (dv x)) -> mean dv = 0.
Proof.
  intros [_ Pv] [Cd _] D. unfold mean.
  rewrite (is_RInt_unique dv 0 (2 * PI) (v (2 * PI) - v 0)) by now apply (is_RInt_derive v dv).
  rewrite <- (Pv 0), Rplus_0_l. lra.
Qed.

Lemma RInt_shift v h a b : on_circle v -> RInt (fun x => v (x + h)) a b = RInt v (a + h) (b + h).
Proof.
  intros Hv. rewrite <- (Rmult_1_l a), <- (Rmult_1_l b) at 2.
  rewrite <- (RInt_comp_lin v) by now apply on_circle_integrable.
  apply RInt_ext. intros x _. change (v (x + h) = 1 * v (1 * x + h)). now rewrite !Rmult_1_l.
Qed.

Lemma mean_shift v h : on_circle v -> mean (fun x => v (x + h)) = mean v.
Proof.
  intros Hv. unfold mean. f_equal. rewrite RInt_shift by assumption.
  assert (Chasles : forall a b c, RInt v a b + RInt v b c = RInt v a c).
  { intros a b c. apply (RInt_Chasles v); now apply on_circle_integrable. }
  assert (ends : RInt v (2 * PI) (2 * PI + h) = RInt v 0 h).
  { rewrite <- (RInt_ext (fun x => v (x + 2 * PI)) v 0 h) by (intros; apply Hv).
    rewrite RInt_shift by assumption. f_equal; ring. }
  rewrite Rplus_0_l, <- (Chasles h (2 * PI)), ends, <- (Chasles 0 h (2 * PI)). apply Rplus_comm.
Qed.

Lemma mean_sum (v : nat -> R -> R) n : (forall i, on_circle (v i)) ->
  on_circle (fun x => sum_f_R0 (fun i => v i x) n) /\
  mean (fun x => sum_f_R0 (fun i => v i x) n) = sum_f_R0 (fun i => mean (v i)) n.
Proof.
  intros Hv. induction n as [|n [Hsum IH]]; simpl.
  - split; [circle | reflexivity].
  - split; [circle|]. now rewrite mean_plus, IH by circle.
Qed.

Lemma on_circle_sum_modes K (v : Z -> R -> R) :
  (forall j, on_circle (v j)) -> on_circle (fun x => sum_modes K (fun j => v j x)).
Proof. intros Hv. now apply (mean_sum (fun i => v (Z.of_nat i - Z.of_nat K)%Z)). Qed.

Lemma mean_sum_modes K (v : Z -> R -> R) : (forall j, on_circle (v j)) ->
  mean (fun x => sum_modes K (fun j => v j x)) = sum_modes K (fun j => mean (v j)).
Proof. intros Hv. now apply (mean_sum (fun i => v (Z.of_nat i - Z.of_nat K)%Z)). Qed.
