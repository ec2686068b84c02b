(** Bounds up to a constant, for families of functions.

    "each i, ‖u i‖_s ≲ r i" says that one constant C > 0 gives ‖u i‖_s ≤ C r i for all i. The index
    holds all that C must not depend on. The tactic [order] proves such a bound term by term. *)

From Qlw Require Export Sobolev.Products Sequences.Calculus.
Local Open Scope coefs_scope.

Definition O_H {I} (s : R) (u : I -> Coefs) (r : I -> R) : Prop :=
  exists C, 0 < C /\ forall i, H_le s (u i) (C * r i).
Definition O_real {I} (x r : I -> R) : Prop := exists C, 0 < C /\ forall i, Rabs (x i) <= C * r i.

Notation "'each' i , ‖ u ‖_ s ≲ r" := (O_H s (fun i => u) (fun i => r))
  (at level 200, i name, u at level 60, s at level 0, r at level 60) : coefs_scope.
Notation "'each' i , x ≲ r" := (O_real (fun i => x) (fun i => r))
  (at level 200, i name, x at level 60, r at level 60) : coefs_scope.

(** Σ_(k<n) x k. *)
Fixpoint sum_below (n : nat) (x : nat -> R) : R :=
  match n with O => 0 | S k => sum_below k x + x k end.

Section Orders.
Context {I : Type}.
Implicit Types (u v w : I -> Coefs) (r x : I -> R) (s t : R).

Lemma O_nonneg {s u r} : (each i, ‖u i‖_s ≲ r i) -> forall i, 0 <= r i.
Proof. intros (C & HC & Hu) i. pose proof (H_le_nonneg _ _ _ (Hu i)). nra. Qed.

Lemma O_in_H {t u r} : (each i, ‖u i‖_t ≲ r i) -> forall s i, s <= t -> in_H s (u i).
Proof. intros (C & _ & Hu) s i Hs. eexists. exact (H_le_lower _ _ _ _ Hs (Hu i)). Qed.

Lemma O_intro C s u r :
  (forall i, 0 <= r i) -> (forall i, H_le s (u i) (C * r i)) -> each i, ‖u i‖_s ≲ r i.
Proof.
  intros Hr Hu. pose proof (Rabs_pos C). pose proof (Rle_abs C). exists (Rabs C + 1).
  split; [lra|]. intros i. apply (H_le_weaken _ _ _ _ (Hu i)), Rmult_le_compat_r, Rle_trans
    with (Rabs C); auto; lra.
Qed.

Lemma O_bounded M s u : (forall i, H_le s (u i) M) -> each i, ‖u i‖_s ≲ 1.
Proof. intros Hu. apply (O_intro M); intros i; [lra|now rewrite Rmult_1_r]. Qed.

Lemma O_constant s (c : Coefs) : in_H s c -> O_H s (fun _ : I => c) (fun _ => 1).
Proof. intros [M HM]. now apply (O_bounded M). Qed.

Lemma O_vanishes s u r : (forall i j, u i j = 0) -> (forall i, 0 <= r i) -> each i, ‖u i‖_s ≲ r i.
Proof.
  intros Hu Hr. apply (O_intro 0); [exact Hr|]. intros i. rewrite Rmult_0_l.
  apply (H_le_ext s (fun _ => 0)), H_le_zero. intros j. now rewrite Hu.
Qed.

Lemma O_ext u v s r :
  (forall i j, u i j = v i j) -> (each i, ‖u i‖_s ≲ r i) -> each i, ‖v i‖_s ≲ r i.
Proof. intros Heq (C & HC & Hu). exists C. eauto using H_le_ext. Qed.

Lemma O_weaken t r s u r' :
  (each i, ‖u i‖_t ≲ r i) -> s <= t -> (forall i, r i <= r' i) -> each i, ‖u i‖_s ≲ r' i.
Proof.
  intros (C & HC & Hu) Hs Hr. exists C. split; [exact HC|]. intros i.
  apply (H_le_lower s t _ _ Hs), (H_le_weaken _ _ _ _ (Hu i)), Rmult_le_compat_l, Hr. lra.
Qed.

(** A map that costs the factor C x. *)
Lemma O_map C x t u r s v r' :
  (forall i M, H_le t (u i) M -> H_le s (v i) (C * x i * M)) ->
  (each i, ‖u i‖_t ≲ r i) -> (forall i, 0 <= x i /\ x i * r i <= r' i) -> each i, ‖v i‖_s ≲ r' i.
Proof.
  intros Hmap Hu Hx. pose proof (O_nonneg Hu) as Hr. destruct Hu as (B & HB & Hu).
  apply (O_weaken s (fun i => x i * r i)); [|lra|apply Hx].
  apply (O_intro (C * B)); intros i; [apply Rmult_le_pos; [apply Hx|apply Hr]|].
  apply (H_le_weaken _ _ _ _ (Hmap i _ (Hu i))). lra.
Qed.

Lemma O_bounded_map C t u s v r :
  (forall i M, H_le t (u i) M -> H_le s (v i) (C * M)) ->
  (each i, ‖u i‖_t ≲ r i) -> each i, ‖v i‖_s ≲ r i.
Proof.
  intros Hmap Hu. apply (O_map C (fun _ => 1) t u r); [now rewrite Rmult_1_r|exact Hu|].
  intros i. lra.
Qed.

Lemma O_add s u v r :
  (each i, ‖u i‖_s ≲ r i) -> (each i, ‖v i‖_s ≲ r i) -> each i, ‖u i +' v i‖_s ≲ r i.
Proof.
  intros (A & HA & Hu) (B & HB & Hv). exists (A + B). split; [lra|]. intros i.
  rewrite Rmult_plus_distr_r. now apply H_le_add.
Qed.

Lemma O_sub s u v r :
  (each i, ‖u i‖_s ≲ r i) -> (each i, ‖v i‖_s ≲ r i) -> each i, ‖u i -' v i‖_s ≲ r i.
Proof.
  intros (A & HA & Hu) (B & HB & Hv). exists (A + B). split; [lra|]. intros i.
  rewrite Rmult_plus_distr_r. now apply H_le_sub.
Qed.

Lemma O_sub_sym s u v r : (each i, ‖u i -' v i‖_s ≲ r i) -> each i, ‖v i -' u i‖_s ≲ r i.
Proof. intros (C & HC & Hu). exists C. auto using H_le_sub_sym. Qed.

Lemma O_triangle v s u w r :
  (each i, ‖u i -' v i‖_s ≲ r i) -> (each i, ‖v i -' w i‖_s ≲ r i) -> each i, ‖u i -' w i‖_s ≲ r i.
Proof. intros Hu Hv. refine (O_ext _ _ _ _ _ (O_add _ _ _ _ Hu Hv)). intros i j. in_mode. ring. Qed.

Lemma O_near v s u r :
  (each i, ‖u i -' v i‖_s ≲ r i) -> (each i, ‖v i‖_s ≲ r i) -> each i, ‖u i‖_s ≲ r i.
Proof. intros Hu Hv. refine (O_ext _ _ _ _ _ (O_add _ _ _ _ Hu Hv)). intros i j. in_mode. ring. Qed.

Lemma O_sum_below n s (u : nat -> I -> Coefs) r :
  (forall k, each i, ‖u k i‖_s ≲ r i) ->
  each i, ‖(fun j => sum_below n (fun k => u k i j))‖_s ≲ r i.
Proof.
  intros Hu. induction n as [|n IH]; [|exact (O_add _ _ _ _ IH (Hu n))].
  apply O_vanishes; [reflexivity|exact (O_nonneg (Hu O))].
Qed.

Lemma O_finite n s (u : I -> nat -> Coefs) :
  (forall k, each i, ‖u i k‖_s ≲ 1) ->
  exists M, 0 <= M /\ forall i k, (k < n)%nat -> H_le s (u i k) M.
Proof.
  intros Hu. induction n as [|n (M & HM & IH)]; [exists 0; split; [lra|lia]|].
  destruct (Hu n) as (C & HC & Hn). exists (M + C). split; [lra|]. intros i k Hk.
  destruct (Nat.eq_dec k n) as [->|Hne]; (eapply H_le_weaken; [apply Hn || apply IH; lia|lra]).
Qed.

(** * Multipliers and products *)

Lemma O_multiplied C x r (m : I -> Z -> R) s u r' :
  (forall i j, Rabs (m i j) <= C * x i) -> (each i, ‖u i‖_s ≲ r i) ->
  (forall i, 0 <= x i /\ x i * r i <= r' i) -> each i, ‖m i @ u i‖_s ≲ r' i.
Proof. intros Hm. apply (O_map C). intros i M. apply H_le_order_0, Hm. Qed.

Lemma O_contraction (m : I -> Z -> R) s u r :
  (forall i j, Rabs (m i j) <= 1) -> (each i, ‖u i‖_s ≲ r i) -> each i, ‖m i @ u i‖_s ≲ r i.
Proof. intros Hm. apply (O_bounded_map 1). intros i M. apply H_le_order_0, Hm. Qed.

Lemma O_scale r x s u r' :
  (each i, ‖u i‖_s ≲ r i) -> (forall i, 0 <= x i /\ x i * r i <= r' i) ->
  each i, ‖x i *' u i‖_s ≲ r' i.
Proof.
  intros Hu Hx. apply (O_map 1 x s u r); [|exact Hu|exact Hx].
  intros i M. rewrite Rmult_1_l. apply H_le_scale_pos, Hx.
Qed.

Lemma O_bounded_scale C x s u r :
  (forall i, Rabs (x i) <= C) -> (each i, ‖u i‖_s ≲ r i) -> each i, ‖x i *' u i‖_s ≲ r i.
Proof.
  intros Hx. apply (O_bounded_map C). intros i M. now apply (H_le_order_0 s (fun _ => x i)).
Qed.

Lemma O_dx s u r : (each i, ‖u i‖_(s + 1) ≲ r i) -> each i, ‖dx (u i)‖_s ≲ r i.
Proof. apply (O_bounded_map 1). intros i M. rewrite Rmult_1_l. apply H_le_dx. lra. Qed.

Lemma O_dxx s u r : (each i, ‖u i‖_(s + 2) ≲ r i) -> each i, ‖dxx (u i)‖_s ≲ r i.
Proof. apply (O_bounded_map 1). intros i M. rewrite Rmult_1_l. apply H_le_dxx. lra. Qed.

Lemma O_times sigma x r s u v r' :
  0 <= s <= sigma -> 1 <= sigma -> (each i, ‖u i‖_sigma ≲ x i) -> (each i, ‖v i‖_s ≲ r i) ->
  (forall i, x i * r i <= r' i) -> each i, ‖times (u i) (v i)‖_s ≲ r' i.
Proof.
  intros Hs Hsigma Hu Hv Hr. pose proof (O_nonneg Hu) as Hx. destruct Hu as (A & _ & Hu).
  destruct (times_bound s sigma) as (C & _ & Htimes); [lra..|].
  apply (O_map (C * A) x s v r); auto. intros i M HM. rewrite (Rmult_assoc C). auto.
Qed.

Lemma O_times_sub s u u' v v' r :
  1 <= s -> (each i, ‖u' i‖_s ≲ 1) -> (each i, ‖v i‖_s ≲ 1) ->
  (each i, ‖u i -' u' i‖_s ≲ r i) -> (each i, ‖v i -' v' i‖_s ≲ r i) ->
  each i, ‖times (u i) (v i) -' times (u' i) (v' i)‖_s ≲ r i.
Proof.
  intros Hs Hu' Hv Hdu Hdv.
  apply (O_ext (fun i => times (u i -' u' i) (v i) +' times (u' i) (v i -' v' i))).
  - intros i j. assert (Hs0 : 0 <= s) by lra.
    pose proof (O_in_H Hu' 0 i Hs0). pose proof (O_in_H Hv 0 i Hs0).
    assert (in_H 0 (u i)) by (replace (u i) with (u i -' u' i +' u' i) by by_modes;
      auto using in_H_add, (O_in_H Hdu)).
    assert (in_H 0 (v' i)) by (replace (v' i) with (v i -' (v i -' v' i)) by by_modes;
      auto using in_H_sub, (O_in_H Hdv)).
    rewrite times_sub_l, times_sub_r by assumption. in_mode. ring.
  - apply O_add; [apply (O_times s r (fun _ => 1))|apply (O_times s (fun _ => 1) r)];
      auto; intros; lra.
Qed.

(** * Real numbers *)

Lemma O_inner x r u v r' :
  (each i, ‖u i‖_0 ≲ x i) -> (each i, ‖v i‖_0 ≲ r i) -> (forall i, x i * r i <= r' i) ->
  each i, inner 0 (u i) (v i) ≲ r' i.
Proof.
  intros (A & HA & Hu) (B & HB & Hv) Hr. assert (HAB : 0 < A * B) by nra.
  exists (A * B). split; [exact HAB|]. intros i.
  apply (Rle_trans _ _ _ (inner_le _ _ _ _ _ (Hu i) (Hv i))). specialize (Hr i). nra.
Qed.

Lemma O_real_add x x' r : (each i, x i ≲ r i) -> (each i, x' i ≲ r i) -> each i, x i + x' i ≲ r i.
Proof.
  intros (A & HA & Hx) (B & HB & Hx'). exists (A + B). split; [lra|]. intros i.
  rewrite Rmult_plus_distr_r. now apply abs_add_le.
Qed.

Lemma O_real_scale c x r : (each i, x i ≲ r i) -> each i, c * x i ≲ r i.
Proof.
  intros (C & HC & Hx). pose proof (Rabs_pos c). exists ((Rabs c + 1) * C). split; [nra|].
  intros i. rewrite Rmult_assoc. apply abs_mul_le, Hx. lra.
Qed.

Lemma O_real_ext x x' r : (forall i, x i = x' i) -> (each i, x i ≲ r i) -> each i, x' i ≲ r i.
Proof. intros Heq. now rewrite (functional_extensionality _ _ Heq). Qed.

End Orders.

(** * Other indices *)

Lemma O_reindex {I J} (p : J -> I) {s u r} :
  (each i, ‖u i‖_s ≲ r i) -> each j, ‖u (p j)‖_s ≲ r (p j).
Proof. intros (C & HC & Hu). now exists C. Qed.

(** A bound for every choice of times t with [P i t] is uniform in such times. *)
Lemma O_uniform {I} (P : I -> R -> Prop) s (u : I -> R -> Coefs) (r : I -> R) :
  (forall J (p : J -> I) (t : J -> R), (forall j, P (p j) (t j)) ->
     each j, ‖u (p j) (t j)‖_s ≲ r (p j)) ->
  exists C, 0 < C /\ forall i t, P i t -> H_le s (u i t) (C * r i).
Proof.
  intros Hu. destruct (Hu {j | P (fst j) (snd j)} (fun j => fst (proj1_sig j))
    (fun j => snd (proj1_sig j)) (@proj2_sig _ _)) as (C & HC & Hbound).
  exists C. split; [exact HC|]. intros i t Ht. exact (Hbound (exist _ (i, t) Ht)).
Qed.

(** * Tactics *)

Lemma each_abs_le {I} (x : I -> R) c : (forall i, - c <= x i <= c) -> forall i, Rabs (x i) <= c.
Proof. auto using Rabs_le. Qed.

(** Brings the hypotheses that compare rates to the index i. *)
Ltac rates_at i :=
  repeat match goal with
  | H : forall _ : ?I, _ <= _ |- _ => pose proof (H i); clear H
  | H : forall _ : ?I, _ < _ <= _ |- _ => pose proof (H i); clear H
  | H : forall _ : ?I, _ <= _ /\ _ |- _ => pose proof (H i); clear H
  end.

Ltac rates := let i := fresh "i" in intros i; cbv beta; first [lra|rates_at i; first [lra|nra]].

(** Multipliers of modulus at most 1. *)
Create HintDb damping discriminated.

(** Leaves the terms for which it knows no bound. *)
Ltac order :=
  cbv beta;
  match goal with
  | Hu : O_H ?t ?u ?r |- O_H _ ?v _ =>
      constr_eq u v; apply (O_weaken t r _ _ _ Hu); [lra|rates]
  | |- O_H _ (fun i => @?u i -' @?v i) _ =>
      constr_eq u v; apply O_vanishes; [intros; apply Rminus_eq_0|rates]
  | |- O_H _ (fun i => @?m i @ @?u i -' @?m' i @ @?v i) _ =>
      constr_eq m m';
      apply (O_ext (fun i => m i @ (u i -' v i))); [intros; apply Rmult_minus_distr_l|order]
  | |- O_H _ (fun i => dx (@?u i) -' dx (@?v i)) _ =>
      apply (O_ext (fun i => dx (u i -' v i))); [intros; now rewrite dx_sub|order]
  | |- O_H _ (fun i => dxx (@?u i) -' dxx (@?v i)) _ =>
      apply (O_ext (fun i => dxx (u i -' v i))); [intros; now rewrite dxx_sub|order]
  | |- O_H _ (fun i => (fun _ => 0)) _ => apply O_vanishes; [reflexivity|rates]
  | |- O_H _ (fun i => @?u i +' @?v i) _ => apply (O_add _ u v); order
  | |- O_H _ (fun i => @?u i -' @?v i) _ => apply (O_sub _ u v); solve [order]
  | |- O_H _ (fun i => dx (@?u i)) _ => apply (O_dx _ u); order
  | |- O_H _ (fun i => dxx (@?u i)) _ => apply (O_dxx _ u); order
  | |- O_H _ (fun i => @?m i @ @?u i) _ =>
      apply (O_contraction m _ u); [solve [auto with damping]|order]
  | |- O_H _ (fun i => ?c *' @?u i) _ =>
      apply (O_bounded_scale (Rabs c) (fun _ => c) _ u); [intros; apply Rle_refl|order]
  | |- O_H _ (fun i => @?x i *' @?u i) _ =>
      apply (O_bounded_scale 1 x _ u); [apply each_abs_le; rates|solve [order]]
  | |- _ => idtac
  end.

(** Replaces the function in the goal by one that equals it as a polynomial in each mode. *)
Ltac regroup v := apply (O_ext v); [intros ? ?; in_mode; try (ring || field)|cbv beta].
