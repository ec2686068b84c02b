(** Fourier coefficients of functions that depend on a parameter t.

    Main results: [continuous_coef] and [is_derive_coef_between]; [integrated_agrees], which
    gives a function on [0, T] two-sided derivatives at both ends. *)

From Qlw Require Export Fourier.Polynomials.

Section Parameter_t.

Variable w : R -> R -> R.
Hypothesis Hcontinuous : forall x t, continuity_2d_pt w x t.
Hypothesis Hperiodic : forall x t, w (x + 2 * PI) t = w x t.

Lemma on_circle_slice t : on_circle (fun x => w x t).
Proof.
  split; [|easy]. intros x. apply filterlim_locally. intros eps.
  destruct (Hcontinuous x t eps) as [d Hd]. exists d. intros z Hz. apply Hd; [exact Hz|].
  replace (t - t) with 0 by ring. rewrite Rabs_R0. apply cond_pos.
Qed.

Theorem continuous_coef j t : continuous (fun r => coef (fun x => w x r) j) t.
Proof.
  apply filterlim_locally. intros eps.
  destruct (uniform_continuity_2d_1d w 0 (2 * PI) t (fun x _ => Hcontinuous x t) (pos_div_2 eps))
    as [d Hd].
  exists d. intros r Hr. change (Rabs (r - t) < d) in Hr. apply Rabs_def2 in Hr.
  change (Rabs (difference_of (coef (fun x => w x r)) (coef (fun x => w x t)) j) < eps).
  rewrite <- coef_minus by apply on_circle_slice.
  pose proof (cond_pos eps). pose proof (cond_pos d).
  apply Rle_lt_trans with (eps / 2 * (3 / 2)); [|lra].
  apply coef_bound; [apply on_circle_minus; apply on_circle_slice|]. intros x.
  destruct (into_period x) as [k Hk].
  rewrite <- (periodic_multiple (fun x => w x r - w x t)
    ltac:(intros; cbv beta; now rewrite !Hperiodic) k).
  apply Rlt_le, Hd; try lra. apply Rabs_def1; lra.
Qed.

Theorem is_derive_coef_between (v : R -> R -> R) a b j t :
  (forall r, on_circle (fun x => v x r)) -> (forall x r, a < r < b -> is_derive (v x) r (w x r)) ->
  a < t < b -> is_derive (fun r => coef (fun x => v x r) j) t (coef (fun x => w x t) j).
Proof.
  intros Hv Hderive Ht.
  assert (Hinside : locally t (fun r => a < r < b)) by now apply (locally_interval _ t a b).
  assert (Hterm : forall x r, a < r < b ->
    is_derive (fun z => v x z * cas j x) r (w x r * cas j x)).
  { intros x r Hr. exact (is_derive_scal_l (v x) r _ (cas j x) (Hderive x r Hr)). }
  apply (is_derive_scal_l (fun r => RInt (fun x => v x r * cas j x) 0 (2 * PI)) t _ (/ (2 * PI))).
  rewrite <- (RInt_ext _ _ _ _ (fun x _ => is_derive_unique _ _ _ (Hterm x t Ht))).
  apply (is_derive_RInt_param (fun r x => v x r * cas j x)).
  - revert Hinside. apply filter_imp. intros r Hr x _. eexists. exact (Hterm x r Hr).
  - intros x _. apply (continuity_2d_pt_ext_loc (fun r z => w z r * cas j z)).
    + destruct Hinside as [d Hd]. exists d. intros r z Hr _. symmetry.
      exact (is_derive_unique _ _ _ (Hterm z r (Hd r Hr))).
    + apply continuity_2d_pt_mult.
      * intros eps. destruct (Hcontinuous x t eps) as [d Hd]. exists d. auto.
      * apply (continuity_1d_2d_pt_comp (cas j) (fun _ z => z)); [|apply continuity_2d_pt_id2].
        apply continuity_pt_filterlim. exact (proj1 (on_circle_cas j) x).
  - apply filter_forall. intros r. now apply on_circle_integrable, on_circle_mult, on_circle_cas.
Qed.

End Parameter_t.

(** * Primitives *)

Definition integrated (start : R) (h : R -> R) (t : R) : R := start + RInt h 0 t.

Lemma is_derive_integrated start (h : R -> R) t :
  (forall r, continuous h r) -> is_derive (integrated start h) t (h t).
Proof.
  intros Hh. rewrite <- (Rplus_0_l (h t)).
  apply (is_derive_plus (fun _ => start) (RInt h 0) t 0 (h t) (is_derive_const start t)).
  apply (is_derive_RInt h _ 0); [|apply Hh]. apply filter_forall. intros r.
  now apply (RInt_correct h), (ex_RInt_continuous h).
Qed.

Theorem integrated_agrees (v h : R -> R) t :
  (forall r, continuous v r) -> (forall r, continuous h r) ->
  0 <= t -> (forall r, 0 < r < t -> is_derive v r (h r)) -> integrated (v 0) h t = v t.
Proof.
  intros Hv Hh Ht Hderive. pose proof (fun r => is_derive_integrated (v 0) h r Hh) as Hintegral.
  destruct (MVT_gen (fun r => integrated (v 0) h r - v r) 0 t (fun r => h r - h r))
    as (r & _ & Hmvt).
  - rewrite Rmin_left, Rmax_right by exact Ht. intros r Hr.
    exact (is_derive_minus _ _ _ _ _ (Hintegral r) (Hderive r Hr)).
  - intros r _. apply continuity_pt_filterlim.
    exact (continuous_minus _ _ r (ex_derive_continuous _ r (ex_intro _ _ (Hintegral r))) (Hv r)).
  - unfold integrated at 2 in Hmvt. rewrite RInt_point in Hmvt. change zero with 0 in Hmvt. lra.
Qed.
