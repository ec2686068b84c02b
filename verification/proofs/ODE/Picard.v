(** Picard's theorem for y' = F(y), with F bounded and Lipschitz continuous in the supremum norm.

    Main results: [picard_solves] and [picard_speed]. The solution [picard] is a total function,
    so that a sequence of solutions needs no axiom of choice. *)

From Qlw Require Export ODE.Limits.

Lemma continuous_of_lipschitz (v : R -> R) L t :
  0 <= L -> (forall r, Rabs (v r - v t) <= L * Rabs (r - t)) -> continuous v t.
Proof.
  intros HL Hv. apply continuity_pt_filterlim. intros eps Heps.
  destruct (small_enough L (eps / 2)) as (d & [Hd _] & Hsmall); [lra|].
  exists d. split; [exact Hd|]. intros r [_ Hr].
  change (Rabs (r - t) < d) in Hr. change (Rabs (v r - v t) < eps). specialize (Hv r). nra.
Qed.

Lemma increment_le (u v U V : R -> R) t :
  0 <= t ->
  (forall r, 0 <= r <= t -> is_derive u r (v r) /\ is_derive U r (V r) /\ Rabs (v r) <= V r) ->
  Rabs (u t - u 0) <= U t - U 0.
Proof.
  intros Ht Hderive.
  assert (Hsigned : forall c, -1 <= c <= 1 -> c * (u t - u 0) <= U t - U 0).
  { intros c Hc.
    destruct (mean_value (fun r => U r - c * u r) (fun r => V r - c * v r) 0 t Ht)
      as (r & Hr & Heq).
    - intros r Hr.
      apply (is_derive_minus (V := R_NormedModule)); [|apply is_derive_scal]; now apply Hderive.
    - destruct (Hderive r Hr) as (_ & _ & Hv%Rabs_le_between).
      assert (0 <= V r - c * v r) by nra. nra. }
  apply Rabs_le. pose proof (Hsigned 1). pose proof (Hsigned (-1)). lra.
Qed.

Section Picard.

Context {I : Type} (F : (I -> R) -> I -> R) (y0 : I -> R) (T : R).

Fixpoint picard_iterate (n : nat) (t : R) (i : I) : R :=
  match n with O => y0 i | S n => y0 i + RInt (fun r => F (picard_iterate n r) i) 0 t end.
Definition picard_limit (t : R) (i : I) : R := real (Lim_seq (fun n => picard_iterate n t i)).
Definition picard (t : R) (i : I) : R :=
  extended T (fun r => picard_limit r i) (fun r => F (picard_limit r) i) t.

Lemma picard_iterate_start n i : picard_iterate n 0 i = y0 i.
Proof. destruct n; [easy|]. cbn [picard_iterate]. rewrite RInt_point. apply Rplus_0_r. Qed.

Lemma picard_inside t : 0 <= t <= T -> picard t = picard_limit t.
Proof. intros Ht. extensionality i. now apply extended_inside. Qed.

Theorem picard_start : 0 <= T -> picard 0 = y0.
Proof.
  intros HT. rewrite picard_inside by lra. extensionality i. unfold picard_limit.
  now rewrite (Lim_seq_ext _ _ (fun n => picard_iterate_start n i)), Lim_seq_const.
Qed.

Variables B L : R.
Hypotheses (HB : 0 <= B) (HL : 0 <= L) (Hbounded : forall y i, Rabs (F y i) <= B).
Hypothesis Hlipschitz : forall y z d,
  (forall i, Rabs (y i - z i) <= d) -> forall i, Rabs (F y i - F z i) <= L * d.

Lemma is_derive_next_iterate n :
  (forall t r i, Rabs (picard_iterate n r i - picard_iterate n t i) <= B * Rabs (r - t)) ->
  forall t i, is_derive (fun r => picard_iterate (S n) r i) t (F (picard_iterate n t) i).
Proof.
  intros Hspeed t i. cbn [picard_iterate]. set (v r := F (picard_iterate n r) i).
  assert (Hv : forall r, continuous v r).
  { intros r. apply (continuous_of_lipschitz v (L * B)); [now apply Rmult_le_pos|].
    intros q. rewrite Rmult_assoc. now apply Hlipschitz. }
  change (is_derive (fun r => y0 i + RInt v 0 r) t (v t)). clearbody v. auto_derive; [|ring].
  repeat split; [now apply (ex_RInt_continuous v)|].
  apply filter_forall. intros r. apply continuity_pt_filterlim, Hv.
Qed.

Lemma picard_iterate_speed n :
  forall t r i, Rabs (picard_iterate n r i - picard_iterate n t i) <= B * Rabs (r - t).
Proof.
  induction n as [|n IH]; intros t r i.
  - cbn [picard_iterate]. rewrite Rminus_eq_0, Rabs_R0. apply Rmult_le_pos, Rabs_pos. exact HB.
  - apply (abs_mean_value (fun q => picard_iterate (S n) q i) (fun q => F (picard_iterate n q) i)).
    auto using is_derive_next_iterate.
Qed.

Let is_derive_iterate n := is_derive_next_iterate n (picard_iterate_speed n).

(** Against the weight exp 2Lt, each iteration halves the distance. *)
Lemma picard_iterate_cauchy n : forall m t i, (n <= m)%nat -> 0 <= t <= T ->
  Rabs (picard_iterate m t i - picard_iterate n t i) <= B * T * exp (2 * L * t) * (/ 2) ^ n.
Proof.
  induction n as [|n IH]; intros m t i Hm Ht.
  - replace (picard_iterate 0 t i) with (picard_iterate m 0 i) by apply picard_iterate_start.
    eapply Rle_trans; [apply picard_iterate_speed|]. rewrite Rabs_pos_eq by lra.
    assert (1 <= exp (2 * L * t)) by (apply exp_ge_1; nra). assert (0 <= B * t <= B * T) by nra.
    nra.
  - destruct m as [|m]; [lia|]. set (c := B * T * (/ 2) ^ S n).
    assert (Hc : 0 <= c) by (apply Rmult_le_pos; [nra|apply pow_le; lra]).
    set (gap r := picard_iterate (S m) r i - picard_iterate (S n) r i).
    replace (_ - _) with (gap t - gap 0) by (unfold gap; rewrite !picard_iterate_start; ring).
    eapply Rle_trans.
    + apply (increment_le gap (fun r => F (picard_iterate m r) i - F (picard_iterate n r) i)
        (fun r => c * exp (2 * L * r))
        (fun r => L * (B * T * exp (2 * L * r) * (/ 2) ^ n))); [lra|].
      intros r Hr. split; [|split].
      * apply (is_derive_minus (V := R_NormedModule)); apply is_derive_iterate.
      * auto_derive; [easy|]. unfold c. cbn [pow]. field.
      * apply Hlipschitz. intros k. apply IH; [lia|lra].
    + rewrite Rmult_0_r, exp_0. unfold c in *. lra.
Qed.

Let error_vanishes t : is_lim_seq (fun n => B * T * exp (2 * L * t) * (/ 2) ^ n) 0.
Proof. apply vanishing_multiple, is_lim_seq_geom. rewrite Rabs_pos_eq; lra. Qed.

Lemma picard_converges t i :
  0 <= t <= T -> is_lim_seq (fun n => picard_iterate n t i) (picard_limit t i).
Proof.
  intros Ht. apply (cauchy_limit _ _ (error_vanishes t)). auto using picard_iterate_cauchy.
Qed.

Theorem picard_solves t i : 0 <= t <= T -> is_derive (fun r => picard r i) t (F (picard t) i).
Proof.
  intros Ht. rewrite (picard_inside t Ht). revert t Ht.
  apply (is_derive_limit T (L * B) (fun n r => picard_iterate (S n) r i)
    (fun n r => F (picard_iterate n r) i)).
  - now apply Rmult_le_pos.
  - intros n t _. apply is_derive_iterate.
  - intros n t r _ _. rewrite Rmult_assoc. apply Hlipschitz, picard_iterate_speed.
  - intros t Ht. now apply (is_lim_seq_incr_1 (fun n => picard_iterate n t i)), picard_converges.
  - intros t Ht. apply (limit_of_bound _ _ _ (vanishing_multiple L _ (error_vanishes t))).
    intros n. apply Hlipschitz. intros k.
    apply (limit_abs_le (fun m => picard_iterate m t k - picard_iterate n t k)).
    + auto using is_lim_seq_minus', picard_converges, is_lim_seq_const.
    + exists n. auto using picard_iterate_cauchy.
Qed.

Theorem picard_speed t r i :
  0 <= t <= T -> 0 <= r <= T -> Rabs (picard r i - picard t i) <= B * Rabs (r - t).
Proof.
  intros Ht Hr. apply (abs_mean_value (fun q => picard q i) (fun q => F (picard q) i)).
  intros q [Hq _]%(between_in_interval 0 T t r q Ht Hr). auto using picard_solves.
Qed.

End Picard.
