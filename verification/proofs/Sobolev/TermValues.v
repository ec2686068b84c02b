(** A smooth function of n functions on the circle, point by point.

    Main results: it is continuous ([on_circle_term]); the chain rules [dx_composed] and
    [is_derive_composed]; [composed_limit], which passes from polynomials to series. *)

From Qlw Require Export Sobolev.SmoothTerms Sobolev.Composition.
Local Open Scope coefs_scope.

Definition Tuple := nat -> Coefs.

Section Values.
Variable n : nat.

Definition values (z : Tuple) (x : R) : Point :=
  fun k => if (k <? n)%nat then series (z k) x else 0.
Definition composed (G : Point -> R) (z : Tuple) : Coefs := coef (fun x => G (values z x)).

(** The derivative of [composed] at z in the direction e. *)
Definition differential (G' : nat -> Point -> R) (z e : Tuple) : Coefs :=
  fun j => sum_below n (fun k => times (composed (G' k) z) (e k) j).

Definition tuple_le (s : R) (z : Tuple) (M : R) : Prop :=
  0 <= M /\ forall k, (k < n)%nat -> H_le s (z k) M.

Lemma tuple_bounded s (z : Tuple) : (forall k, in_H s (z k)) -> exists M, tuple_le s z M.
Proof.
  intros Hz. destruct (O_finite n s (fun _ : unit => z)) as (M & HM & Hbound).
  - intros k. now apply O_constant.
  - exists M. split; [exact HM|exact (Hbound tt)].
Qed.

Lemma values_inside z x k : (k < n)%nat -> values z x k = series (z k) x.
Proof. intros Hk%Nat.ltb_lt. unfold values. now rewrite Hk. Qed.

Lemma values_in_cube z M x : tuple_le 1 z M -> in_cube (3 * M) (values z x).
Proof.
  intros [HM Hz] k. unfold values.
  destruct (Nat.ltb_spec k n); [auto using series_bound|rewrite Rabs_R0; lra].
Qed.

Lemma values_close z w M d x y :
  tuple_le 1 z M -> tuple_le 1 w M -> 0 <= d ->
  (forall k, (k < n)%nat -> Rabs (series (w k) y - series (z k) x) <= d) ->
  close_points n (3 * M) d (values z x) (values w y).
Proof.
  intros Hz Hw Hd Hnear k. do 2 (split; [now apply values_in_cube|]). unfold values.
  destruct (Nat.ltb_spec k n); split; auto; [lia|now rewrite Rminus_eq_0, Rabs_R0].
Qed.

Lemma filter_below {T} (F : (T -> Prop) -> Prop) {HF : Filter F} (P : nat -> T -> Prop) :
  (forall k, F (P k)) -> F (fun x => forall k, (k < n)%nat -> P k x).
Proof.
  intros HP. induction n as [|l IH]; [apply filter_forall; lia|].
  eapply filter_imp, (filter_and _ _ IH (HP l)). intros x [Hbelow Hlast] k Hk.
  destruct (Nat.eq_dec k l) as [->|Hne]; [exact Hlast|apply Hbelow; lia].
Qed.

Lemma term_uniformly_continuous G M (eps : posreal) :
  smooth_term G -> exists d : posreal, forall z w x y, tuple_le 1 z M -> tuple_le 1 w M ->
    (forall k, (k < n)%nat -> Rabs (series (w k) y - series (z k) x) < d) ->
    Rabs (G (values w y) - G (values z x)) < eps.
Proof.
  intros HG. destruct (term_lipschitz G n (3 * M) HG) as (L & _ & Hlipschitz).
  pose proof (cond_pos eps). destruct (small_enough L (eps / 2)) as (d & [Hd _] & Hsmall); [lra|].
  exists (mkposreal d Hd). intros z w x y Hz Hw Hnear.
  eapply Rle_lt_trans; [apply (Hlipschitz d), values_close; auto using Rlt_le|lra].
Qed.

Theorem on_circle_term G z :
  smooth_term G -> (forall k, in_H 1 (z k)) -> on_circle (fun x => G (values z x)).
Proof.
  intros HG Hz. pose proof (fun k => on_circle_series _ (Hz k)) as Hcircle. split; intros x.
  - destruct (tuple_bounded 1 z Hz) as [M HM]. apply filterlim_locally. intros eps.
    destruct (term_uniformly_continuous G M eps HG) as [d Hd].
    eapply filter_imp; [intros y; apply (Hd z z x y HM HM)|].
    apply (filter_below (locally x) (fun k y => Rabs (series (z k) y - series (z k) x) < d)).
    intros k. exact (proj1 (filterlim_locally _ _) (proj1 (Hcircle k) x) d).
  - f_equal. extensionality k. unfold values. now rewrite (proj2 (Hcircle k)).
Qed.

Theorem composed_limit G z j :
  smooth_term G -> (forall k, in_H 1 (z k)) ->
  is_lim_seq (fun K => composed G (fun k => project K (z k)) j) (composed G z j).
Proof.
  intros HG Hz. destruct (tuple_bounded 1 z Hz) as [M HM].
  apply (coef_limit (fun K x => G (values (fun k => project K (z k)) x)));
    auto using on_circle_term, in_H_project.
  intros eps. destruct (term_uniformly_continuous G M eps HG) as [d Hd].
  eapply filter_imp,
    (filter_below eventually _ (fun k => series_uniform _ (summable_H1 _ (Hz k)) d)).
  intros K Hnear x. apply Hd; [exact HM| |intros k Hk; rewrite series_project; now apply Hnear].
  split; [apply HM|]. intros k Hk. now apply H_le_project, HM.
Qed.

(** * The chain rule *)

Lemma differential_as_coef G G' z e :
  has_partials G G' -> (forall k, in_H 1 (z k)) -> (forall k, in_H 1 (e k)) ->
  let v x := sum_below n (fun k => G' k (values z x) * series (e k) x) in
  on_circle v /\ differential G' z e = coef v.
Proof.
  intros [HG _] Hz He. unfold differential. cbv zeta. generalize n. intros l.
  induction l as [|l [Hcircle IH]]; cbn [sum_below]; [split; [circle|now rewrite coef_zero]|].
  pose proof (on_circle_term (G' l) z (HG l) Hz). pose proof (on_circle_series _ (He l)).
  split; [circle|]. now rewrite coef_plus, <- IH, coef_times, coef_series by circle.
Qed.

Lemma is_derive_sum_below l (v : nat -> R -> R) v' x :
  (forall k, is_derive (v k) x (v' k)) ->
  is_derive (fun y => sum_below l (fun k => v k y)) x (sum_below l v').
Proof.
  intros Hv. induction l as [|l IH]; cbn [sum_below]; [apply (is_derive_const 0)|].
  exact (is_derive_plus _ _ _ _ _ IH (Hv l)).
Qed.

Lemma series_lipschitz u M x y :
  H_le 2 u M -> Rabs (series u y - series u x) <= 3 * M * Rabs (y - x).
Proof.
  intros Hu. destruct (mean_value_between (series u) (series (dx u)) x y) as (r & _ & ->).
  - intros r. apply is_derive_series. now exists M.
  - apply abs_mul_le, Rle_refl. apply series_bound, (H_le_dx 1 2), Hu. lra.
Qed.

Theorem dx_composed G G' z :
  smooth_term G -> has_partials G G' -> (forall k, in_H 2 (z k)) ->
  dx (composed G z) = differential G' z (fun k => dx (z k)).
Proof.
  intros Hsmooth HG Hz. assert (Hz1 : forall k, in_H 1 (z k))
    by (intros k; apply (in_H_lower 1 2), Hz; lra).
  destruct (differential_as_coef G G' z (fun k => dx (z k)) HG Hz1) as [Hcircle ->];
    [intros k; apply (in_H_dx 1 2), Hz; lra|].
  symmetry. apply coef_derivative; [now apply on_circle_term|exact Hcircle|]. intros x.
  destruct (tuple_bounded 2 z Hz) as (M & HM & Hbound).
  assert (Hbound1 : tuple_le 1 z M)
    by (split; [exact HM|intros k Hk; apply (H_le_lower 1 2), Hbound, Hk; lra]).
  destruct (term_taylor G G' n (3 * M) HG) as (L & _ & Htaylor).
  apply (is_derive_touching _ (fun y => G (values z x)
    + sum_below n (fun k => G' k (values z x) * (series (z k) y - series (z k) x))) _ _
    (L * (3 * M) ^ 2)).
  - rewrite <- Rplus_0_l. apply (is_derive_plus (fun _ => G (values z x)));
      [apply (is_derive_const (G (values z x)))|].
    apply (is_derive_sum_below n (fun k y => _ * (series (z k) y - series (z k) x))). intros k.
    apply is_derive_scal. rewrite <- Rminus_0_r.
    apply (is_derive_minus (series (z k)) (fun _ => series (z k) x));
      [apply is_derive_series, Hz|apply (is_derive_const (series (z k) x))].
  - intros y _. rewrite Rmult_assoc, <- Rpow_mult_distr.
    erewrite sum_below_ext; [apply Htaylor, values_close; auto using series_lipschitz|].
    + pose proof (Rabs_pos (y - x)). nra.
    + intros k Hk. cbv beta. now rewrite !values_inside.
Qed.

Theorem is_derive_composed G G' (z e : Tuple) t j :
  smooth_term G -> has_partials G G' -> (forall k, in_H 1 (z k)) -> (forall k, in_H 1 (e k)) ->
  let line r k := z k +' r *' e k in
  is_derive (fun r => composed G (line r) j) t (differential G' (line t) e j).
Proof.
  intros Hsmooth HG Hz He line.
  assert (Hline : forall r k, in_H 1 (line r k)) by (unfold line; auto using in_H_add, in_H_scale).
  destruct (differential_as_coef G G' (line t) e HG (Hline t) He) as [Hcircle ->].
  set (v := fun x => sum_below n _) in *.
  destruct (tuple_bounded 1 _ (Hline t)) as (M & HM & Hat), (tuple_bounded 1 e He)
    as (N & HN & Hdir).
  assert (Hmove : forall r k, line r k = line t k +' (r - t) *' e k)
    by (intros; unfold line; by_modes).
  assert (Hnear : forall r, Rabs (r - t) <= 1 -> tuple_le 1 (line r) (M + N)).
  { intros r Hr. split; [lra|]. intros k Hk. rewrite Hmove.
    apply H_le_add, (H_le_contraction 1 (fun _ => r - t)); auto. }
  assert (Hvalues : forall r k x, series (line r k) x - series (line t k) x
  = (r - t) * series (e k) x).
  { intros r k x. rewrite <- series_sub, <- series_scale by auto. f_equal. unfold line. by_modes. }
  destruct (term_taylor G G' n (3 * (M + N)) HG) as (L & _ & Htaylor).
  apply (is_derive_touching _ (fun r => composed G (line t) j + (r - t) * coef v j) _ _
    (L * (3 * N) ^ 2 * (3 / 2))); [generalize (composed G (line t) j) (coef v j); intros;
      auto_derive; [easy|ring]|].
  intros r Hr. pose proof (fun r => on_circle_term G (line r) Hsmooth (Hline r)) as Hterm.
  replace (_ - _) with (coef (fun x =>
    G (values (line r) x) - (G (values (line t) x) + (r - t) * v x)) j)
    by now rewrite coef_minus, coef_plus, coef_scale by circle.
  eapply Rle_trans; [apply (coef_bound _ (L * (Rabs (r - t) * (3 * N)) ^ 2)); [circle|]|lra].
  intros x. unfold v. rewrite <- sum_below_scale.
  erewrite sum_below_ext; [apply Htaylor, values_close; auto|].
  - apply Hnear. rewrite Rminus_eq_0, Rabs_R0. lra.
  - pose proof (Rabs_pos (r - t)). nra.
  - intros k Hk. rewrite Hvalues. apply abs_mul_le; auto using Rle_refl, series_bound.
  - intros k Hk. cbv beta. rewrite !values_inside, Hvalues by exact Hk. ring.
Qed.

End Values.
