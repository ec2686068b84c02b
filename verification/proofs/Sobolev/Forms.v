(** Multiplication by a function lies, as an operator on L², between the bounds of the function:
    [times_form_bounds]. *)

From Qlw Require Export Fourier.Series Sobolev.Products.
Local Open Scope coefs_scope.

Lemma times_form_bounds_H1 a v lo hi :
  in_H 1 a -> in_H 1 v -> (forall x, lo <= series a x <= hi) ->
  lo * inner 0 v v <= inner 0 v (times a v) <= hi * inner 0 v v.
Proof.
  intros Ha Hv bounds. rewrite times_as_coef, inner_as_mean by assumption.
  replace (inner 0 v _) with (mean (fun x => series v x * (series a x * series v x)))
    by now rewrite <- inner_coef, coef_series by circle.
  rewrite <- !mean_scale by circle.
  split; apply mean_le; circle; intros x; specialize (bounds x);
    pose proof (pow2_ge_0 (series v x)); nra.
Qed.

Lemma inner_project_limit s u v :
  in_H s u -> in_H s v -> is_lim_seq (fun K => inner s (project K u) v) (inner s u v).
Proof.
  intros Hu Hv. eapply is_lim_seq_ext; [|now apply is_total_inner].
  intros K. symmetry. apply inner_project_sum.
Qed.

Lemma times_form_limit a v : in_H 1 a -> in_H 0 v ->
  is_lim_seq (fun K => inner 0 (project K v) (times a (project K v))) (inner 0 v (times a v)).
Proof.
  intros Ha Hv. destruct (times_bound 0 1) as (C & HC & product); try lra.
  pose proof Ha as [A HA]. pose proof Hv as [V HV].
  assert (Ha0 : in_H 0 a) by (apply (in_H_lower 0 1); [lra | assumption]).
  set (error K := inner 0 (project K v) (times a (v -' project K v))).
  apply (is_lim_seq_ext (fun K => inner 0 (project K v) (times a v) - error K)).
  { intros K. unfold error.
    rewrite times_sub_r, inner_sub_r by auto using in_L2_times, in_H_project. ring. }
  rewrite <- (Rminus_0_r (inner 0 v _)).
  apply is_lim_seq_minus'; [auto using inner_project_limit, in_L2_times|].
  apply is_lim_seq_abs_0.
  apply (is_lim_seq_le_le (fun _ => 0) _ (fun K => V * (C * A * H_norm 0 (v -' project K v)))).
  - intros K. split; [apply Rabs_pos|].
    apply inner_le; [now apply H_le_project|].
    apply (product _ _ _ _ HA), H_le_norm, in_H_project_error, Hv.
  - apply is_lim_seq_const.
  - replace (Finite 0) with (Finite (V * (C * A * 0))) by (f_equal; ring).
    do 2 (apply is_lim_seq_mult'; [apply is_lim_seq_const|]). now apply project_converges.
Qed.

Theorem times_form_bounds a v lo hi :
  in_H 1 a -> in_H 0 v -> (forall x, lo <= series a x <= hi) ->
  lo * inner 0 v v <= inner 0 v (times a v) <= hi * inner 0 v v.
Proof.
  intros Ha Hv bounds. pose proof (times_form_limit a v Ha Hv) as form.
  assert (norm : forall c,
    is_lim_seq (fun K => c * inner 0 (project K v) (project K v)) (c * inner 0 v v)).
  { intros c. apply is_lim_seq_mult'; [apply is_lim_seq_const|].
    eapply is_lim_seq_ext; [|now apply inner_project_limit].
    intros K. now rewrite inner_project, project_project. }
  pose proof (fun K => times_form_bounds_H1 a _ lo hi Ha (in_H_project 1 K v) bounds) as finite.
  split.
  - exact (is_lim_seq_le _ _ _ _ (fun K => proj1 (finite K)) (norm lo) form).
  - exact (is_lim_seq_le _ _ _ _ (fun K => proj2 (finite K)) form (norm hi)).
Qed.
