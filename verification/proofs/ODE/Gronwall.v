(** Arguments that move along an interval [0, T].

    Main results: [bootstrap_by_steps], the continuity argument; [gronwall_frozen], Gronwall's lemma
    for an energy whose coefficients are only Lipschitz continuous in time. *)

From Coq Require Import Classical_Prop.
From Qlw Require Export Sequences.Calculus.

(** * Induction *)

Lemma induction_by_steps (P : R -> Prop) h T :
  0 < h -> 0 <= T -> P 0 ->
  (forall t r, 0 <= t <= r -> r <= T -> r <= t + h -> P t -> P r) -> P T.
Proof.
  intros Hh HT Hstart Hstep.
  assert (Hall : forall n t, 0 <= t <= T -> t <= INR n * h -> P t).
  { induction n as [|n IH]; intros t Ht Hn.
    - now replace t with 0 by (cbn in Hn; lra).
    - rewrite S_INR in Hn. destruct (Rle_dec t h); [apply (Hstep 0); (lra || easy)|].
      apply (Hstep (t - h)), IH; lra. }
  destruct (proj2 (is_lim_seq_spec _ _) is_lim_seq_INR (T / h)) as [n Hn].
  apply (Hall n); [lra|]. apply Rle_div_l, Rlt_le, Hn; [exact Hh|apply le_n].
Qed.

(** A strong bound leaves room for a weak one a step further, which implies the strong one. *)
Theorem bootstrap_by_steps (strong weak : R -> Prop) h T :
  0 < h -> strong 0 ->
  (forall t r, 0 <= t <= r -> r <= T -> r <= t + h -> strong t -> weak r) ->
  (forall t, 0 <= t <= T -> (forall r, 0 <= r <= t -> weak r) -> strong t) ->
  forall t, 0 <= t <= T -> strong t.
Proof.
  intros Hh Hstart Hroom Himprove t Ht.
  apply (induction_by_steps (fun t => forall r, 0 <= r <= t -> strong r) h T); [lra..| | |exact Ht].
  - intros r Hr. now replace r with 0 by lra.
  - intros t0 t1 H01 H1 Hstep Hstrong r Hr. apply Himprove; [lra|]. intros q Hq.
    destruct (Rle_dec q t0); [apply (Hroom q), Hstrong|apply (Hroom t0), Hstrong]; lra.
Qed.

Lemma real_induction (P : R -> Prop) T :
  0 <= T -> P 0 ->
  (forall t, 0 <= t <= T -> exists h, 0 < h /\ forall r, 0 <= r <= T ->
    (t - h < r < t -> P r -> P t) /\ (t < r < t + h -> P t -> P r)) ->
  P T.
Proof.
  intros HT Hstart Hlocal.
  destruct (completeness (fun t => 0 <= t <= T /\ P t)) as (m & Hupper & Hleast).
  { exists T. now intros t [Ht _]. }
  { exists 0. split; [lra|exact Hstart]. }
  assert (Hm : 0 <= m <= T).
  { split; [apply Hupper; split; [lra|exact Hstart]|apply Hleast; now intros t [Ht _]]. }
  destruct (Hlocal m Hm) as (h & Hh & Hnear).
  assert (HPm : P m).
  { apply NNPP. intros Hnot. enough (m <= m - h) by lra. apply Hleast. intros r Hr.
    apply Rnot_lt_le. intros Hclose. destruct (Hupper r Hr) as [Hbelow| ->]; [|tauto].
    apply Hnot, (proj1 (Hnear r (proj1 Hr))); tauto. }
  destruct (Req_dec m T) as [<-|Hshort]; [exact HPm|].
  assert (exists r, m < r < m + h /\ r <= T) as (r & Hr & HrT).
  { destruct (Rle_dec (m + h) T); [exists (m + h / 2)|exists T]; lra. }
  enough (r <= m) by lra. apply Hupper. split; [lra|]. apply (Hnear r); (lra || easy).
Qed.

(** * Gronwall's lemma *)

(** At each time, G crosses from above a differentiable function that does not grow. *)
Lemma nonincreasing_by_barriers (G : R -> R) T :
  0 <= T ->
  (forall t, 0 <= t <= T -> exists (barrier : R -> R) (slope : R),
    is_derive barrier t slope /\ slope <= 0 /\ barrier t = G t /\
    forall r, 0 <= r <= T -> (r < t -> barrier r <= G r) /\ (t < r -> G r <= barrier r)) ->
  G T <= G 0.
Proof.
  intros HT Hbarrier. apply le_epsilon. intros e He.
  destruct (small_enough T e He) as (eps & [Heps _] & Hsmall).
  enough (G T <= G 0 + eps * T) by lra.
  apply (real_induction (fun t => G t <= G 0 + eps * t)); [exact HT|lra|]. intros t Ht.
  destruct (Hbarrier t Ht) as (b & slope & Hderive%is_derive_Reals & Hslope & Htouch & Hcross).
  destruct (Hderive eps Heps) as (h & Hquotient). exists h. split; [apply cond_pos|].
  intros r Hr. destruct (Hcross r Hr) as [Hbefore Hafter].
  assert (Hchord : r <> t -> t - h < r < t + h -> exists q, q <= eps /\ b r = b t + q * (r - t)).
  { intros Hne Hclose. exists ((b r - b t) / (r - t)). split; [|field; lra].
    specialize (Hquotient (r - t)). replace (t + (r - t)) with r in Hquotient by ring.
    apply Rabs_def2 in Hquotient; [|lra|apply Rabs_def1]; lra. }
  split; intros Hside Hbound; (destruct Hchord as (q & Hq & Hb); [lra..|]).
  - specialize (Hbefore (proj2 Hside)). nra.
  - specialize (Hafter (proj1 Hside)). nra.
Qed.

(** E t r is the energy at time r, with its coefficients frozen at time t. *)
Theorem gronwall_frozen (E : R -> R -> R) L C T :
  0 <= T ->
  (forall t r, 0 <= t <= T -> 0 <= r <= T -> Rabs (E r r - E t r) <= L * Rabs (r - t) * E t r) ->
  (forall t, 0 <= t <= T -> exists D : R, is_derive (E t) t D /\ D <= C * E t t) ->
  E T T <= exp ((L + C) * T) * E 0 0.
Proof.
  intros HT Hfrozen Hgrowth. set (damping r := exp (- ((L + C) * r))).
  assert (Hdamping : forall r, 0 < damping r) by (intros; apply exp_pos).
  enough (Hdamped : damping T * E T T <= damping 0 * E 0 0).
  { unfold damping in Hdamped. rewrite Rmult_0_r, Ropp_0, exp_0, exp_Ropp in Hdamped.
    rewrite (Rmult_comm (exp _)). apply Rle_div_l; [apply exp_pos|lra]. }
  apply (nonincreasing_by_barriers (fun r => damping r * E r r) T HT). intros t Ht.
  destruct (Hgrowth t Ht) as (D & Hderive & HD).
  exists (fun r => damping r * ((1 + L * (r - t)) * E t r)), (damping t * (D - C * E t t)).
  split; [|split; [|split]].
  - unfold damping. set (frozen := E t) in *. auto_derive; [now exists D|].
    rewrite (is_derive_unique (fun r : R => frozen r) _ _ Hderive). ring.
  - specialize (Hdamping t). nra.
  - ring.
  - intros r Hr. specialize (Hfrozen t r Ht Hr). apply Rabs_le_between in Hfrozen.
    split; intros Hside; apply Rmult_le_compat_l; try apply Rlt_le, Hdamping.
    + rewrite Rabs_left in Hfrozen; lra.
    + rewrite Rabs_pos_eq in Hfrozen; lra.
Qed.
