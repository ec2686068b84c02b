(** Energy inequalities that hold only while the energy is small.

    Main results: [gronwall_root], which integrates E′ ≤ 2λE + 2ρ√E; [continuity_argument]. *)

From Qlw Require Export ODE.Gronwall ODE.Limits.

Lemma continuous_clamp a b t : continuous (clamp a b) t.
Proof.
  apply continuity_pt_filterlim. intros eps Heps. exists eps. split; [exact Heps|].
  intros r [_ Hr]. exact (Rle_lt_trans _ _ _ (clamp_contracts a b r t) Hr).
Qed.

Lemma is_derive_clamped (E : R -> R) a b t D :
  a < t < b -> is_derive E t D <-> is_derive (fun r => E (clamp a b r)) t D.
Proof.
  intros Ht. split; apply is_derive_ext_loc, (locally_interval _ t a b); try apply Ht;
    cbn; intros r Ha Hb; now rewrite clamp_inside by lra.
Qed.

(** E is continuous on [a, b], from the inside at both ends. *)
Definition continuous_on_interval (a b : R) (E : R -> R) : Prop :=
  forall t, continuous (fun r => E (clamp a b r)) t.

Lemma nonincreasing_inside (G : R -> R) a b :
  a <= b -> (forall t, continuous G t) ->
  (forall t, a < t < b -> exists D : R, is_derive G t D /\ D <= 0) -> G b <= G a.
Proof.
  intros Hab Hcontinuous Hslope.
  destruct (MVT_gen G a b (fun t => Rmin 0 (Derive G t))) as (t & _ & Hmean).
  - rewrite Rmin_left, Rmax_right by exact Hab. intros t Ht.
    destruct (Hslope t Ht) as (D & HD & Hsign).
    now rewrite (is_derive_unique _ _ _ HD), Rmin_right.
  - intros t _. apply continuity_pt_filterlim, Hcontinuous.
  - pose proof (Rmin_l 0 (Derive G t)). nra.
Qed.

Section Gronwall.

Variables (E : R -> R) (lambda rho a b : R).
Hypotheses (Hab : a <= b) (Hlambda : 0 <= lambda) (Hrho : 0 <= rho).
Hypothesis Hcontinuous : continuous_on_interval a b E.
Hypothesis Hpositive : forall t, a <= t <= b -> 0 <= E t.
Hypothesis Hslope : forall t, a < t < b ->
  exists D : R, is_derive E t D /\ D <= 2 * lambda * E t + 2 * rho * sqrt (E t).

(** √(E + ε) is differentiable even where E vanishes. *)
Lemma gronwall_shifted_root eps :
  0 < eps -> sqrt (E b + eps) <= (sqrt (E a + eps) + rho * (b - a)) * exp (lambda * (b - a)).
Proof.
  intros Heps. set (F r := E (clamp a b r)).
  set (G r := sqrt (F r + eps) * exp (- (lambda * (r - a))) - rho * (r - a)).
  enough (HG : G b <= G a).
  { unfold G, F in HG. rewrite !clamp_inside, (Rminus_diag_eq a a), !Rmult_0_r in HG by lra.
    rewrite Ropp_0, exp_0, exp_Ropp in HG. apply Rle_div_l; [apply exp_pos|lra]. }
  apply nonincreasing_inside; [exact Hab| |].
  - intros t. apply (continuous_minus (V := R_NormedModule)).
    + apply (continuous_mult (K := R_AbsRing)).
      * apply continuous_sqrt_comp, (continuous_plus (V := R_NormedModule));
          [apply Hcontinuous|apply continuous_const].
      * apply (ex_derive_continuous (V := R_NormedModule)). now auto_derive.
    + apply (ex_derive_continuous (V := R_NormedModule)). now auto_derive.
  - intros t Ht. destruct (Hslope t Ht) as (D & HD & Hbound).
    apply (is_derive_clamped E a b t D Ht) in HD. change (is_derive F t D) in HD.
    assert (HE : 0 <= E t) by (apply Hpositive; lra).
    replace (E t) with (F t) in * by (unfold F; now rewrite clamp_inside by lra). clearbody F.
    assert (Hroot : 0 < sqrt (F t + eps)) by (apply sqrt_lt_R0; lra).
    set (S := sqrt (F t + eps)) in *.
    exists ((D / (2 * S) - lambda * S) * exp (- (lambda * (t - a))) - rho). split.
    + unfold G. auto_derive; [repeat split; [exists D; exact HD|lra]|].
      rewrite (is_derive_unique (fun r : R => F r) _ _ HD). fold S. unfold Rminus. field. lra.
    + assert (Hsquare : S * S = F t + eps) by (apply sqrt_sqrt; lra).
      assert (Hlarger : sqrt (F t) <= S) by (apply sqrt_le_1_alt; lra).
      assert (Hrate : D / (2 * S) <= lambda * S + rho) by (apply Rle_div_l; nra).
      assert (Hdamping : exp (- (lambda * (t - a))) <= 1).
      { rewrite <- exp_0. apply exp_monotone. nra. }
      pose proof (exp_pos (- (lambda * (t - a)))). nra.
Qed.

Theorem gronwall_root : sqrt (E b) <= (sqrt (E a) + rho * (b - a)) * exp (lambda * (b - a)).
Proof.
  apply le_epsilon. intros e He. pose proof (exp_pos (lambda * (b - a))) as Hexp.
  destruct (small_enough (exp (lambda * (b - a))) e He) as (eps & [Heps _] & Hsmall).
  assert (Hstart : sqrt (E a + eps ^ 2) <= sqrt (E a) + eps).
  { pose proof (sqrt_pos (E a)). pose proof (sqrt_sqrt (E a) (Hpositive a ltac:(lra))).
    apply sqrt_le_iff. nra. }
  apply Rle_trans with (sqrt (E b + eps ^ 2)); [apply sqrt_le_1_alt; nra|].
  eapply Rle_trans; [apply gronwall_shifted_root|]; nra.
Qed.

End Gronwall.

(** A continuous function cannot pass from below η to above B unnoticed. *)
Theorem continuity_argument (N : R -> R) a b eta B :
  continuous_on_interval a b N -> eta < B ->
  (forall t, a <= t <= b -> (forall r, a < r < t -> N r <= B) -> N t <= eta) ->
  forall t, a <= t <= b -> N t <= eta.
Proof.
  intros Hcontinuous Hroom Himprove t Ht.
  destruct (@Heine_cor2 (fun r => N (clamp a b r)) a b) with (mkposreal _ (Rlt_Rminus _ _ Hroom))
    as [[h Hh] Hnear]; [intros r _; apply continuity_pt_filterlim, Hcontinuous|].
  cbn [pos] in Hnear. replace t with (a + (t - a)) by ring.
  apply (bootstrap_by_steps (fun s => N (a + s) <= eta) (fun s => N (a + s) <= B) (h / 2) (b - a));
    [lra| | | |lra].
  - apply Himprove; intros; lra.
  - intros s r Hsr Hr Hstep Hs. specialize (Hnear (a + r) (a + s)).
    rewrite !clamp_inside in Hnear by lra. apply Rabs_def2 in Hnear; [| | |apply Rabs_def1]; lra.
  - intros s Hs Hweak. apply Himprove; [lra|]. intros r Hr.
    replace r with (a + (r - a)) by ring. apply Hweak. lra.
Qed.
