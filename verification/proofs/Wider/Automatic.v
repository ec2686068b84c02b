(** The automatic filter meets the hypotheses of the theorems: [automatic_error_holds].

    The theorems hold for every sequence of filters, so also for the run's own. While the error is
    small, the run sees a nearly as it is, so the next filter is admissible too. *)

From Qlw Require Export Wider.Theorems Wider.Watching Wider.SincFilters.
From Coq Require Import Classical_Prop.
Local Open Scope coefs_scope.

Lemma solver_converges a g :
  converges_for a g (fun K space => exists view, solver_space a K space view).
Proof.
  destruct (classic (affine a)) as [Haffine|Hnot].
  - eapply converges_for_either; [apply wider_error_holds| |].
    + eapply converges_for_either;
        [apply collocated_error_holds|apply flux_error_holds, Haffine|].
      intros K space Heither. exact Heither.
    + intros K space [view [[Hspace _]|(N & HN & _ & [Hspace|[_ Hspace]])]]; cbv beta; eauto 6.
  - eapply converges_for_either; [apply wider_error_holds|apply collocated_error_holds|].
    intros K space [view [[Hspace _]|(N & HN & _ & [Hspace|[[]%Hnot _]])]]; eauto.
Qed.

Lemma solver_view a K space view :
  solver_space a K space view ->
  (exists interpolates, view = view_of K interpolates) /\ forall A w G, in_V K (space A w G).
Proof.
  intros [[-> ->]|(N & _ & -> & Hspace)]; (split; [now (exists true + exists false)|]);
    intros A w G.
  - apply in_V_project.
  - destruct Hspace as [->|[_ ->]]; [|apply (in_V_add _ (dx _)); [apply in_V_dx|]];
      apply in_V_project.
Qed.

Lemma admissible_nearby c largest H delta eps :
  0 <= c <= largest -> 0 <= eps <= 1 -> 2 * eps <= delta ->
  (forall xi, 0 <= xi -> H * sin (xi / 2) ^ 2 * sinc (c * xi) ^ 2 <= 1 - delta) ->
  admissible (largest ^ 2 / 6) eps (Rmax 0 (H + eps)) (fun xi => sinc (c * xi)).
Proof.
  intros Hc Heps Hdelta Hdamps xi Hxi.
  destruct (sinc_bounds_below c largest Hc xi Hxi) as [Hone Hnear].
  repeat split; [exact Hone|exact Hnear|]. apply Rmax_case; [lra|]. specialize (Hdamps xi Hxi).
  apply square_le_one in Hone. pose proof (sin_square_le_one (xi / 2)).
  assert (sin (xi / 2) ^ 2 * sinc (c * xi) ^ 2 <= 1) by nra. nra.
Qed.

Lemma fine_enough C s d :
  0 <= s -> 0 < d -> exists tau0 K0, 0 < tau0 /\ forall tau K, 0 < tau <= tau0 -> (K0 <= K)%nat ->
    C * (tau ^ 2 + Rpower (INR K) (- 3 - s)) <= d /\ tau ^ 2 <= d /\ / INR K <= d.
Proof.
  intros Hs Hd. destruct (small_enough (2 * Rabs C + 1) d Hd) as (h & Hh & Hsmall).
  destruct (proj2 (is_lim_seq_spec _ _) is_lim_seq_INR (/ h)) as [K0 HK0].
  exists h, (S K0). split; [lra|]. intros tau K Htau HK. specialize (HK0 K ltac:(lia)).
  pose proof (le_INR 1 K ltac:(lia)) as Hone. change (INR 1) with 1 in Hone.
  assert (Hinverse : / INR K <= h).
  { apply (Rmult_le_reg_r (INR K * / h)); [pose proof (Rinv_0_lt_compat h); nra|].
    field_simplify; lra. }
  assert (Hpower : Rpower (INR K) (- 3 - s) <= / INR K).
  { rewrite <- (Rpower_1 (INR K)) at 2 by lra. rewrite <- Rpower_Ropp. apply Rle_Rpower; lra. }
  pose proof (Rpower_pos (INR K) (- 3 - s)). pose proof (Rle_abs C). pose proof (Rabs_pos C).
  assert (0 <= tau ^ 2 <= h) by nra. repeat split; nra.
Qed.

Section Run.
Variables (space : Space) (view : View) (a g : Point -> R) (m : R) (K L : nat) (rung : R -> R).
Variables (tau cap : R) (y0 : State).

Let run := automatic_run space view a g m K L rung tau y0.

(** The run's own c, but capped, so that its bounds hold before anything is known of the run. *)
Definition capped_rung (k : nat) : R := rung (Rmin (snd (run k)) cap).

Lemma automatic_run_as_wider n :
  (forall k, (k < n)%nat -> snd (run k) <= cap) ->
  fst (run n) = wider_run space a g m K (fun k xi => sinc (capped_rung k * xi)) tau y0 n.
Proof.
  induction n as [|n IH]; intros Hcap; [reflexivity|]. cbn [wider_run]. rewrite <- IH by auto.
  unfold capped_rung. now rewrite Rmin_left by auto.
Qed.

Lemma automatic_run_resolved n :
  (forall A w G, in_V K (space A w G)) -> in_V K (fst (fst (run n))) /\ in_V K (snd (fst (run n))).
Proof.
  intros Hspace. induction n as [|n [Hu Hv]]; [split; apply in_V_project|].
  exact (in_V_step space a g m K _ _ _ _ Hspace Hu Hv).
Qed.

End Run.

Theorem automatic_error_holds : automatic_error_statement.
Proof.
  intros a g rung m s M delta T Ha Hg (c1 & delta1 & Hc1 & Hdelta1 & Hladder) Hm Hs Hdelta.
  assert (Hrung : forall H, 0 <= rung H) by (intros H; destruct (Hladder H) as (_ & Hgap & _); lra).
  assert (Heps : exists eps, 0 < eps < 1 /\ eps <= delta /\ 2 * eps <= delta1)
    by (exists (Rmin delta (delta1 / 2)); unfold Rmin; destruct Rle_dec; lra).
  destruct Heps as (eps & Heps & Hbelow & Hhalf).
  pose (P c0 := Build_Problem a g m s M c0 eps T Ha Hg Hm Hs Heps).
  destruct (coefficient_bounded (P 0)) as (B & HB & Hbound). cbn in Hbound.
  set (cap := 3 * B + 1). set (largest := rung cap). set (c0 := largest ^ 2 / 6).
  destruct (watched_near (P c0)) as (W & HW & Hwatched).
  cbn [P a_of mass horizon c0_of] in Hwatched.
  destruct (solver_converges a g m s M c0 eps (2 * largest / c1) T Ha Hg Hm Hs Heps)
    as (C & tau1 & K1 & Htau1 & HK1 & Herror).
  destruct (small_enough W eps (proj1 Heps)) as (d & Hd & Hsmall).
  destruct (fine_enough C s d Hs (proj1 Hd)) as (tau2 & K2 & Htau2 & Hfine).
  exists C, (Rmin tau1 tau2), (K1 + K2)%nat. split; [now apply Rmin_pos|split; [lia|]].
  intros y tau K L space view n Hgiven Hspace Htau HK.
  pose proof (Rmin_l tau1 tau2). pose proof (Rmin_r tau1 tau2).
  destruct (Hfine tau K) as (Hrate & Hsquare & Hinverse); [lra|lia|].
  destruct (solver_view _ _ _ _ Hspace) as [[interpolates Hview] Hdegree].
  assert (Hy : wider_solution a g m s M eps T y).
  { intros t (Hmoves & Hsize & Hlower)%Hgiven. repeat (split; [assumption|]).
    intros x. specialize (Hlower x). lra. }
  pose (run := automatic_run space view a g m K L rung tau (y 0)).
  pose (c := capped_rung space view a g m K L rung tau cap (y 0)).
  assert (Hc : forall k, 0 <= c k <= largest)
    by (intros k; split; [apply Hrung|apply Hladder, Rmin_r]).
  pose (sees k := snd (run k) <= cap /\
    forall x, a_along a (INR k * tau) (series (fst (y (INR k * tau)))) x <= snd (run k) + eps).
  assert (Haccurate : forall l, INR l * tau <= T -> (forall k, (k < l)%nat -> sees k) ->
    norm_le 1 (difference (fst (run l)) (y (INR l * tau)))
      (C * (tau ^ 2 + Rpower (INR K) (- 3 - s)))).
  { intros l HT Hsees. unfold run.
    rewrite (automatic_run_as_wider _ _ _ _ _ _ _ _ _ cap) by apply Hsees.
    apply Herror; [exact Hy|split|now exists view|lra|lia|exact HT].
    - intros k [Hcap Hupper]%Hsees. exists (Rmax 0 (snd (run k) + eps)).
      split; [apply Rmax_l|split; [|intros x; eapply Rle_trans, Rmax_r; apply Hupper]].
      apply (admissible_nearby _ _ _ delta1); [apply Hc|lra..|].
      unfold capped_rung. rewrite Rmin_left by exact Hcap. apply Hladder.
    - destruct (sinc_changes c c1 l Hc1) as (change & Hchange & Hsum).
      + intros k. split; apply Hladder. apply Rle_min_compat_r, Rmax_l.
      + exists change. split; [exact Hchange|]. apply (Rle_trans _ _ _ Hsum), Rmult_le_compat_r;
          [now apply Rlt_le, Rinv_0_lt_compat|specialize (Hc (S l)); lra]. }
  intros HT. apply (Haccurate n HT). intros k Hk%Nat.lt_le_incl%le_INR.
  assert (HkT : INR k * tau <= T) by nra. clear Hk HT. revert HkT.
  induction k as [k IH] using Wf_nat.lt_wf_ind. intros HT.
  assert (Hpast : forall l, (l < k)%nat -> sees l)
    by (intros l Hl; apply (IH l Hl); apply lt_INR in Hl; nra).
  assert (Ht : 0 <= INR k * tau <= T) by (pose proof (pos_INR k); nra).
  pose proof (norm_le_fst 1 2 _ _ ltac:(lra) (norm_le_weaken _ _ _ _ (Haccurate k HT Hpast) Hrate))
    as Hnear.
  assert (Hnow : forall phi z, filter_bounds c0 phi -> project K z = fst (fst (run k)) ->
    let seen := watched view a m K L phi tau (INR k * tau) z in
    seen <= cap /\
    forall x, a_along a (INR k * tau) (series (fst (y (INR k * tau)))) x <= seen + eps).
  { intros phi z Hphi Hz. rewrite Hview.
    destruct (Hwatched K L interpolates phi tau y (INR k * tau) z d) as [[x0 Habove] Hbelow_a];
      [lia|exact Hphi|lra|exact Hy|exact Ht|rewrite Hz; exact Hnear|exact Hsquare|lra|].
    cbv zeta. split; [|intros x; specialize (Hbelow_a x); lra].
    destruct (solution_bounds (P := P 0) y _ Hy Ht) as [Hsmooth%in_H_of_le _]. cbn in Hsmooth.
    rewrite <- series_a_term in Habove by (exact Ha || in_space).
    pose proof (series_bound _ _ x0 (H_le_lower 1 2 _ _ ltac:(lra) (Hbound y _ Hy Ht)))
      as Hx%Rabs_le_between.
    unfold cap. lra. }
  unfold sees. destruct k as [|k].
  - change (snd (run O)) with (watched view a m K L (fun _ => 1) tau 0 (fst (y 0))).
    replace (watched _ _ _ _ _ _ tau 0) with (watched view a m K L (fun _ => 1) tau (INR 0 * tau))
      by (f_equal; apply Rmult_0_l).
    apply Hnow; [|reflexivity]. intros xi _. rewrite Rminus_eq_0, Rabs_R0, Rabs_R1. unfold c0. nra.
  - destruct (Hpast k) as [Hcap _]; [lia|].
    destruct (Hnow (fun xi => sinc (rung (snd (run k)) * xi)) (fst (fst (run (S k)))))
      as [Hlow Hhigh].
    + apply sinc_bounds_below. split; [apply Hrung|now apply Hladder].
    + now apply automatic_run_resolved.
    + split; [exact (Rmax_lub _ _ _ Hcap Hlow)|]. intros x.
      apply (Rle_trans _ _ _ (Hhigh x)), Rplus_le_compat_r, Rmax_r.
Qed.
