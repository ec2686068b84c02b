(** Remark 3.3, [small_kappa_holds]: it is Theorem 3.2 with δ = A₀ = ½. *)

From Qlw Require Import Statements.SmallKappa Theorems.TimeError.

Lemma admissible_for_small_range c0 h : filter_bounds c0 h -> admissible c0 (1 / 2) (1 / 2) h.
Proof.
  intros Hh xi Hxi. destruct (Hh xi Hxi) as [Hone Hnear]. repeat split; [exact Hone|exact Hnear|].
  pose proof (square_le_one _ Hone) as Hfilter. pose proof (sin_square_le_one (xi / 2)) as Hsin.
  revert Hfilter Hsin. generalize (h xi ^ 2) (sin (xi / 2) ^ 2). intros x y Hx Hy. nra.
Qed.

Theorem small_kappa_holds : small_kappa_statement.
Proof.
  intros a g M Hsmooth.
  destruct (smooth2_bounded _ (3 * M) (a_smooth2 Hsmooth)) as (B & HB & Hbounded).
  destruct (small_enough B (1 / 2)) as (kappa0 & Hkappa0 & Hsmall); [lra|].
  exists kappa0. split; [lra|]. intros c0.
  destruct (time_error_holds a g kappa0 M c0 (1 / 2) (1 / 2) Hsmooth) as [C Htheorem]; [lra..|].
  exists C. intros T. destruct (Htheorem T) as (tau0 & Htau0 & Herror).
  exists tau0. split; [exact Htau0|]. intros k filter y t n Hk Hfilter Hy.
  apply Herror; [exact Hk|now apply admissible_for_small_range|].
  intros r Hr. destruct (Hy r Hr) as [Hsolves Hbound]. split; [exact Hsolves|].
  split; [exact Hbound|]. intros x.
  assert (Hu : Rabs (series (fst (y r)) x) <= 3 * M) by (apply series_bound; estimate).
  pose proof (abs_mul_le _ _ _ _ Hk (Hbounded _ _ Hu Hu)) as Hrange.
  apply Rabs_le_between in Hrange. lra.
Qed.
