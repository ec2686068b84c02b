(** The induction, once for all theorems.

    Main result: [convergence]. The numerical solution stays within a multiple of the [rate] of the
    kept part of the exact solution, provided that this rate is small. It starts from the projected
    data, so with the taper its error does not start at zero. *)

From Qlw Require Export Scheme.Recursion Scheme.Gronwall Positivity.Garding.
Local Open Scope coefs_scope.

Lemma iter_S {A} (h : A -> A) x n : Nat.iter (S n) h x = h (Nat.iter n h x).
Proof. reflexivity. Qed.

Lemma values_close kappa K u v d x :
  Rabs kappa <= K -> in_H 1 u -> in_H 1 v -> H_le 1 (u -' v) d ->
  - (K * (3 * d)) <= kappa * series u x - kappa * series v x <= K * (3 * d).
Proof.
  intros Hkappa Hu Hv Hd. apply Rabs_le_between.
  rewrite <- Rmult_minus_distr_l, <- series_sub by assumption.
  apply abs_mul_le; [exact Hkappa|now apply series_bound].
Qed.

Section Convergence.
Variables (p : Setting) (s M delta A0 : R) (c : Comparison s).
Hypotheses (Hs : 0 <= s) (HM : 0 <= M) (Hdelta : 0 < delta < 1) (HA0 : 0 <= A0).
Let Hkappa := kappa_size_nonneg p.

Definition regular (m : Method p) (T : R) (y : R -> State) : Prop :=
  regular_solution (a_of p) (g_of p) (kappa m) s M delta A0 T y.

Lemma regular_solves m T y t0 :
  regular m T y -> 0 <= t0 -> t0 + tau m <= T -> solves p s M m t0 y.
Proof. intros Hy Ht0 HT t Ht. destruct (Hy t) as (Hderive & Hbound & _); [lra|]. now split. Qed.

(** Close to the exact solution, the energy controls the norm. *)
Lemma coercive_near_solution :
  exists eta, 0 < eta <= 1 /\ forall m T y t z,
    admissible (c0_of p) delta A0 (phi m) -> regular m T y -> 0 <= t <= T -> rate c m <= eta ->
    resolved p m z -> let e := difference z (exact c m y t) in
    norm_le 1 e eta -> delta / 8 * HH_norm 1 e ^ 2 <= energy_of m e (fst z).
Proof.
  destruct (coefficient_defect p s M c Hs HM) as (C & HC & Hdefect).
  destruct (small_enough (6 * kappa_size p * C) (delta / 2)) as (eta & Heta & Hsmall); [lra|].
  exists eta. split; [exact Heta|]. intros m T y t z Hphi Hy Ht Hrate Hz e He.
  destruct (Hy t Ht) as (_ & Hbound & Hrange).
  assert (Hclose : H_le 1 (fst z -' symbol c (resolution m) @ fst (y t)) eta)
    by (rewrite <- keep_as_symbol; apply (norm_le_fst 1 1 e); [lra|exact He]).
  assert (Hsize : H_le 1 (fst z) (M + 1)).
  { apply (H_le_ext _ (symbol c (resolution m) @ fst (y t)
      +' (fst z -' symbol c (resolution m) @ fst (y t)))); [intros j; in_mode; ring|].
    eapply H_le_weaken; [estimate|lra]. }
  specialize (Hdefect m (fst (y t)) (fst z) eta ltac:(estimate) Hsize Hclose).
  apply (H_le_weaken _ _ _ (C * (2 * eta))) in Hdefect; [|apply Rmult_le_compat_l; lra].
  assert (Hcoefficient : in_H 1 (coefficient (resolution m) (a_of p) (Phi_of m @ fst z)))
    by (apply (coefficient_in_H (smoothness p)); member).
  assert (Hresolved : cut_state (resolution m) e = e).
  { unfold e. rewrite <- Hz, <- (exact_resolved c m y t) at 2.
    unfold cut_state, difference. cbn [fst snd]. rewrite !cut_as_mask. f_equal; by_modes. }
  apply (energy_lower_bound _ _ _ _ _ _ _ _ _ _ Hphi Hdelta (tau_pos m) (ex_intro _ eta He)
    (f_equal fst Hresolved) Hcoefficient).
  intros x. specialize (Hrange x).
  rewrite <- series_compose in Hrange
    by (apply (nonlinearities_smooth _ _ (smoothness p)) || member).
  assert (Hexact : in_H 1 (compose (a_of p) (fst (y t))))
    by (apply (coefficient_in_H (smoothness p) Exact); member).
  pose proof (values_close _ _ _ _ _ x (kappa_le m) Hcoefficient Hexact Hdefect) as Hvalues.
  fold (Phi_of m). set (seen := series (coefficient _ _ _) x) in *. clearbody seen. lra.
Qed.

Definition numerical (m : Method p) (y : R -> State) (n : nat) : State :=
  Nat.iter n (flow m) (cut_state (resolution m) (y 0)).
Definition error (m : Method p) (y : R -> State) (n : nat) : State :=
  difference (numerical m y n) (exact c m y (INR n * tau m)).

Lemma numerical_S m y n : numerical m y (S n) = flow m (numerical m y n).
Proof. apply iter_S. Qed.

Lemma numerical_resolved m y n : resolved p m (numerical m y n).
Proof.
  induction n as [|n IH]; [|rewrite numerical_S; exact (cut_state_flow m _ IH)].
  unfold resolved, numerical, cut_state. cbn [Nat.iter nat_rect fst snd]. now rewrite !cut_cut.
Qed.

Lemma regular_bound order m T y t :
  order <= 4 -> regular m T y -> 0 <= t <= T -> norm_le order (y t) M.
Proof. intros Horder Hy Ht. apply (norm_le_lower _ (4 + s)); [lra|now apply Hy]. Qed.

Lemma numerical_in_HH order m T y n :
  1 <= order <= 4 -> regular m T y -> 0 <= T -> in_HH order (numerical m y n).
Proof.
  intros Horder Hy HT.
  induction n as [|n IH]; [|rewrite numerical_S; apply flow_in_HH; [lra|exact IH]].
  exists M. apply norm_le_cut, (regular_bound order m T); (lra || exact Hy).
Qed.

Lemma earlier_time (m : Method p) n N T :
  (n <= N)%nat -> INR N * tau m <= T -> 0 <= INR n * tau m <= T.
Proof.
  intros Hn%le_INR HT. pose proof (tau_pos m). pose proof (pos_INR n). split; nra.
Qed.

Lemma exact_near_solution :
  exists C, 0 <= C /\ forall (m : Method p) y t,
    norm_le (4 + s) (y t) M -> norm_le 1 (difference (exact c m y t) (y t)) (C * rate c m).
Proof.
  destruct (keep_defect p s c) as (C & HC & Hkeep). exists (2 * C * M). split; [nonneg|].
  intros m y t Hy. unfold exact, keep_state. rewrite !keep_as_symbol.
  eapply norm_le_weaken; [apply norm_le_pair|].
  - apply (Hkeep m _ (fst (y t))); [lra|estimate].
  - apply (Hkeep m _ (snd (y t))); [lra|estimate].
  - lra.
Qed.

Lemma initial_error :
  exists C, 0 <= C /\ forall m y, norm_le (4 + s) (y 0) M -> norm_le 1 (error m y 0) (C * rate c m).
Proof.
  destruct exact_near_solution as (C & HC & Hnear). exists C. split; [exact HC|]. intros m y Hy.
  pose proof (norm_le_cut _ (resolution m) _ _ (Hnear m y 0 Hy)) as Hcut. revert Hcut.
  apply norm_le_dominated; [lra|]. intros j. apply Req_le.
  unfold error. rewrite Rmult_0_l. rewrite <- (exact_resolved c m y 0) at 1 2.
  generalize (exact c m y 0). intros z. unfold numerical.
  cbn [Nat.iter nat_rect cut_state difference fst snd]. rewrite !cut_as_mask. in_mode. ring.
Qed.

(** How small the rate must be depends on T only through a bound L for |κ| T. *)
Theorem convergence :
  exists C, 0 <= C /\ forall L, exists eps, 0 < eps /\ forall m T y n,
    admissible (c0_of p) delta A0 (phi m) -> regular m T y -> Rabs (kappa m) * T <= L ->
    rate c m <= eps -> INR n * tau m <= T ->
    norm_le 1 (error m y n) (C * rate c m * exp (C * Rabs (kappa m) * (INR n * tau m))).
Proof.
  destruct coercive_near_solution as (eta & Heta & Hcoercive).
  destruct (error_recursion p s M (M + 2 * 1) c) as (C & HC & Hrecursion); [lra..|].
  destruct (energy_upper_bound p M) as (Q & HQ & Hupper), initial_error as (I & HI & Hinitial).
  set (B := 8 / delta * Q * I ^ 2 + 1).
  assert (HB : 1 <= B) by (enough (0 <= 8 / delta * Q * I ^ 2) by (unfold B; lra); nonneg).
  assert (HC' : 0 <= C * (8 / delta)) by nonneg.
  exists (B + C * (8 / delta)). split; [lra|]. intros L.
  set (G := exp (C * (8 / delta) * L)). assert (HG : 0 < G) by apply exp_pos.
  destruct (small_enough (C * (B * G + 1) + I + 1) eta) as (eps & Heps & Hsmall); [lra|].
  exists eps. split; [lra|]. intros m T y N Hphi Hy HL Hrate HT.
  pose proof (tau_pos m) as Htau. pose proof (rate_nonneg c m) as Hrate0.
  pose proof (fun n Hn => earlier_time m n N T Hn HT) as Htime.
  pose proof (Htime N (le_n N)) as Hend.
  assert (Hrate_small : (C * (B * G + 1) + I + 1) * rate c m <= eta)
    by (eapply Rle_trans; [apply Rmult_le_compat_l, Hrate; nonneg|exact Hsmall]).
  assert (Hmargin : 0 <= C * (B * G + 1) * rate c m /\ 0 <= I * rate c m) by (split; nonneg).
  assert (Herror : forall n, (n <= N)%nat -> norm_le 1 (error m y n) (HH_norm 1 (error m y n))).
  { intros n Hn%Htime. apply norm_le_norm, in_HH_difference.
    - apply (numerical_in_HH 1 m T); (lra || exact Hy).
    - exists M. apply norm_le_keep, (regular_bound 1 m T); (lra || exact Hy). }
  assert (Hstart : norm_le 1 (error m y 0) (I * rate c m)) by (apply Hinitial, Hy; lra).
  eapply norm_le_weaken; [now apply Herror|].
  apply Rle_trans with (B * rate c m * exp (C * (8 / delta) * (tau m * Rabs (kappa m)) * INR N)).
  2: { apply Rmult_le_compat; [nonneg|apply Rlt_le, exp_pos|apply Rmult_le_compat_r; lra|].
       apply exp_monotone. assert (0 <= B * Rabs (kappa m) * (INR N * tau m)) by nonneg. lra. }
  apply (bootstrap (fun n => Rabs (energy_of m (error m y n) (fst (numerical m y n))))
    (fun n => HH_norm 1 (error m y n)) C _ _ (rate c m) _ eta); [nonneg..| | | |].
  - split; [|apply HH_norm_le in Hstart; lra].
    apply (Hupper m (fst (numerical m y 0))) in Hstart.
    2: apply (norm_le_fst 1), norm_le_cut, (regular_bound 1 m T); (lra || exact Hy).
    apply (Rmult_le_compat_l (8 / delta)) in Hstart; [|nonneg].
    assert (0 <= B * (B - 1) * rate c m ^ 2) by nonneg. unfold B in *. lra.
  - intros n Hn Hnear. apply (Rmult_le_reg_l (delta / 8)); [lra|].
    eapply Rle_trans; [apply (Hcoercive m T y _ _ Hphi Hy (Htime n Hn)); [lra| |]|].
    + apply numerical_resolved.
    + eapply norm_le_weaken; [now apply Herror|exact Hnear].
    + eapply Rle_trans; [apply Rle_abs|]. fold (error m y n). apply Req_le. field. lra.
  - intros n Hn Hnear. specialize (Herror n ltac:(lia)).
    pose proof (Htime n ltac:(lia)) as Hnow. pose proof (Htime (S n) Hn) as Hnext.
    change (error m y (S n))
      with (difference (numerical m y (S n)) (exact c m y (INR (S n) * tau m))).
    rewrite numerical_S. rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l in Hnext |- *.
    destruct (Hrecursion m (INR n * tau m) y (numerical m y n) (HH_norm 1 (error m y n)))
      as [Henergy Hnorm]; [| | |exact Herror|].
    + apply (regular_solves m T); (lra || exact Hy).
    + apply numerical_resolved.
    + apply (norm_le_near 1 _ (exact c m y (INR n * tau m))).
      * apply norm_le_keep, (regular_bound 1 m T); (lra || exact Hy).
      * eapply norm_le_weaken; [exact Herror|lra].
    + split; [exact Henergy|apply HH_norm_le, Hnorm].
  - set (growth := exp _). assert (Hgrowth : growth <= G).
    { apply exp_monotone. rewrite (Rmult_assoc (C * _)). apply Rmult_le_compat_l; [exact HC'|].
      pose proof (Rmult_le_compat_l _ _ _ (Rabs_pos (kappa m)) HT). lra. }
    apply (Rmult_le_compat_l (C * B * rate c m)) in Hgrowth; [lra|nonneg].
Qed.

End Convergence.
