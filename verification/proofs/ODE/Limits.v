(** Limits of differentiable functions on an interval [0, T].

    Main results: [cauchy_limit]; [is_derive_limit], by which a limit, once [extended] by its
    tangents at 0 and T, has two-sided derivatives on all of [0, T]. *)

From Qlw Require Export Sequences.Calculus.

(** * Sequences *)

Lemma limit_abs_le (x : nat -> R) (l B : R) :
  is_lim_seq x l -> eventually (fun n => Rabs (x n) <= B) -> Rabs l <= B.
Proof.
  intros Hlimit Hbound.
  exact (is_lim_seq_le_loc _ _ _ _ Hbound (is_lim_seq_abs _ _ Hlimit) (is_lim_seq_const B)).
Qed.

Lemma eventually_small (e : nat -> R) eps :
  is_lim_seq e 0 -> 0 < eps -> eventually (fun n => e n < eps).
Proof. intros He Heps. exact (He _ (open_lt eps 0 Heps)). Qed.

Lemma vanishing_multiple c (e : nat -> R) : is_lim_seq e 0 -> is_lim_seq (fun n => c * e n) 0.
Proof. intros He. rewrite <- (Rmult_0_r c). apply is_lim_seq_mult', He. apply is_lim_seq_const. Qed.

Lemma limit_of_bound (x e : nat -> R) (l : R) :
  is_lim_seq e 0 -> (forall n, Rabs (l - x n) <= e n) -> is_lim_seq x l.
Proof.
  intros He Hbound. apply is_lim_seq_spec. intros eps.
  eapply filter_imp, (eventually_small e eps He (cond_pos eps)). cbv beta. intros n Hn.
  rewrite Rabs_minus_sym. specialize (Hbound n). lra.
Qed.

Theorem cauchy_limit (x e : nat -> R) :
  is_lim_seq e 0 -> (forall n m, (n <= m)%nat -> Rabs (x m - x n) <= e n) ->
  is_lim_seq x (real (Lim_seq x)).
Proof.
  intros He Hcauchy. apply Lim_seq_correct', ex_lim_seq_cauchy_corr. intros eps.
  destruct (eventually_small e eps He (cond_pos eps)) as [N HN]. exists N. intros n m Hn Hm.
  destruct (Nat.le_ge_cases n m); [rewrite Rabs_minus_sym|]; eauto using Rle_lt_trans.
Qed.

(** * Derivatives *)

Lemma abs_mean_value (u v : R -> R) B t r :
  (forall q, Rmin t r <= q <= Rmax t r -> is_derive u q (v q) /\ Rabs (v q) <= B) ->
  Rabs (u r - u t) <= B * Rabs (r - t).
Proof.
  intros Hu. destruct (MVT_abs u v t r) as (q & -> & Hq).
  - intros q Hq. now apply is_derive_Reals, Hu.
  - apply Rmult_le_compat_r; [apply Rabs_pos|now apply Hu].
Qed.

Lemma between_in_interval a b t r q :
  a <= t <= b -> a <= r <= b -> Rmin t r <= q <= Rmax t r ->
  a <= q <= b /\ Rabs (q - t) <= Rabs (r - t).
Proof. unfold Rmin, Rmax. destruct Rle_dec; split_Rabs; lra. Qed.

Lemma is_derive_of_remainder (u : R -> R) t v L :
  (forall r, Rabs (u r - u t - (r - t) * v) <= L * Rabs (r - t) * Rabs (r - t)) -> is_derive u t v.
Proof.
  intros Hu. apply is_derive_Reals. intros eps Heps.
  destruct (small_enough (Rabs L) (eps / 2)) as (d & [Hd _] & Hsmall); [lra|].
  exists (mkposreal d Hd). cbn. intros h Hh Hclose. specialize (Hu (t + h)).
  replace (t + h - t) with h in Hu by ring. pose proof (Rabs_pos_lt h Hh).
  replace ((u (t + h) - u t) / h - v) with ((u (t + h) - u t - h * v) / h) by now field.
  rewrite Rabs_div by exact Hh. apply Rle_div_l in Hu; [|assumption].
  pose proof (Rle_abs L). pose proof (Rabs_pos L). nra.
Qed.

(** The point of [lo, hi] that is nearest to x. *)
Definition clamp (lo hi x : R) : R := Rmax lo (Rmin hi x).

Lemma clamp_inside lo hi x : lo <= x <= hi -> clamp lo hi x = x.
Proof. intros Hx. unfold clamp. now rewrite Rmin_right, Rmax_right. Qed.

Lemma clamp_range lo hi x : lo <= hi -> lo <= clamp lo hi x <= hi.
Proof. intros Hle. split; [apply Rmax_l|apply Rmax_lub, Rmin_l; exact Hle]. Qed.

Lemma clamp_contracts lo hi x y : Rabs (clamp lo hi x - clamp lo hi y) <= Rabs (x - y).
Proof.
  pose proof (proj1 (Rabs_le_between _ _) (Rle_refl (Rabs (x - y)))). apply Rabs_le.
  unfold clamp, Rmin. destruct (Rle_dec hi x), (Rle_dec hi y); unfold Rmax;
    repeat destruct Rle_dec; lra.
Qed.

(** u on [0, T], and beyond it the tangents whose slopes v gives. *)
Definition extended (T : R) (u v : R -> R) (t : R) : R :=
  u (clamp 0 T t) + (t - clamp 0 T t) * v (clamp 0 T t).

Lemma extended_inside T u v t : 0 <= t <= T -> extended T u v t = u t.
Proof. intros Ht. unfold extended. rewrite clamp_inside by exact Ht. ring. Qed.

Lemma is_derive_extended T (u v : R -> R) L t :
  0 <= L -> 0 <= t <= T ->
  (forall r, 0 <= r <= T ->
    Rabs (u r - u t - (r - t) * v t) <= L * Rabs (r - t) * Rabs (r - t) /\
    Rabs (v r - v t) <= L * Rabs (r - t)) ->
  is_derive (extended T u v) t (v t).
Proof.
  intros HL Ht Hnear. apply (is_derive_of_remainder _ _ _ L). intros r.
  rewrite (extended_inside T u v t Ht). unfold extended.
  destruct (Hnear (clamp 0 T r)) as [Hu Hv]; [apply clamp_range; lra|].
  assert (Hsplit : Rabs (r - t) = Rabs (r - clamp 0 T r) + Rabs (clamp 0 T r - t)).
  { assert (r <= clamp 0 T r <= t \/ t <= clamp 0 T r <= r) as [Hleft|Hright].
    - unfold clamp, Rmin. destruct Rle_dec; unfold Rmax; destruct Rle_dec; lra.
    - rewrite !Rabs_left1; lra.
    - rewrite !Rabs_pos_eq; lra. }
  set (c := clamp 0 T r) in *.
  replace (_ - (r - t) * v t) with (u c - u t - (c - t) * v t + (r - c) * (v c - v t)) by ring.
  eapply Rle_trans; [apply abs_add_le, abs_mul_le; [exact Hu|apply Rle_refl|exact Hv]|].
  rewrite Hsplit. pose proof (Rmult_le_pos _ _ HL (Rabs_pos (r - c))).
  pose proof (Rabs_pos (r - c)). pose proof (Rabs_pos (c - t)). nra.
Qed.

Theorem is_derive_limit T L (u v : nat -> R -> R) (U V : R -> R) :
  0 <= L ->
  (forall n t, 0 <= t <= T -> is_derive (u n) t (v n t)) ->
  (forall n t r, 0 <= t <= T -> 0 <= r <= T -> Rabs (v n r - v n t) <= L * Rabs (r - t)) ->
  (forall t, 0 <= t <= T -> is_lim_seq (fun n => u n t) (U t)) ->
  (forall t, 0 <= t <= T -> is_lim_seq (fun n => v n t) (V t)) ->
  forall t, 0 <= t <= T -> is_derive (extended T U V) t (V t).
Proof.
  intros HL Hderive Hlipschitz HU HV t Ht. apply (is_derive_extended T U V L t HL Ht).
  intros r Hr. split.
  - apply (limit_abs_le (fun n => u n r - u n t - (r - t) * v n t)).
    { auto using is_lim_seq_minus', is_lim_seq_mult', is_lim_seq_const. }
    apply filter_forall. intros n.
    replace (u n r - _ - _) with (u n r - r * v n t - (u n t - t * v n t)) by ring.
    apply (abs_mean_value (fun q => u n q - q * v n t) (fun q => v n q - v n t)).
    intros q [Hq Hcloser]%(between_in_interval 0 T t r q Ht Hr). split.
    + apply (is_derive_minus (V := R_NormedModule)); [now apply Hderive|].
      auto_derive; [easy|ring].
    + eapply Rle_trans; [now apply Hlipschitz|now apply Rmult_le_compat_l].
  - apply (limit_abs_le (fun n => v n r - v n t)); [auto using is_lim_seq_minus'|].
    apply filter_forall. auto.
Qed.
