(** a and g as functions of t and of the coefficients of u and u_t.

    Main results: [series_term] and [source_as_coef], which join them to the statements; on bounded
    sets [term] and [source] are bounded, Lipschitz continuous, and close to their chords. *)

From Qlw Require Export Statements.Wider Sobolev.TermComposition Sobolev.Rules.
Local Open Scope coefs_scope.

Definition arity : nat := 6.

Definition cosine_mode : Coefs := project 1 (fun j => IZR j ^ 2 / 2).
Definition sine_mode : Coefs := project 1 (fun j => IZR j / 2).
Definition constant_mode : Coefs := project 0 (fun _ => 1).

Definition arguments (t : R) (u q : Coefs) : Tuple := fun k =>
  match k with
  | 0 => cosine_mode | 1 => sine_mode | 2 => t *' constant_mode | 3 => u | 4 => dx u | _ => q
  end%nat.

(** G(x, t, u, u_x, q). *)
Definition term (G : Point -> R) (t : R) (u q : Coefs) : Coefs :=
  composed arity G (arguments t u q).

Definition a_term (a : Point -> R) (t : R) (u : Coefs) : Coefs := term a t u (fun _ => 0).

(** a u_xx + g. *)
Definition source a g (t : R) (u q : Coefs) : Coefs := times (a_term a t u) (dxx u) +' term g t u q.

Lemma series_first_modes x :
  series cosine_mode x = cos x /\ series sine_mode x = sin x /\ series constant_mode x = 1.
Proof.
  unfold cosine_mode, sine_mode, constant_mode. rewrite !series_project. unfold polynomial.
  rewrite !sum_modes_S, !sum_modes_0, cas_opp, cas_0. unfold cas. simpl. rewrite !Rmult_1_l.
  repeat split; field.
Qed.

Lemma values_arguments t u q x :
  in_H 2 u ->
  values arity (arguments t u q) x = point x t (series u x) (Derive (series u) x) (series q x).
Proof.
  intros Hu. destruct (series_first_modes x) as (Hcos & Hsin & Hone).
  rewrite Derive_series by exact Hu. extensionality k. unfold values, point.
  do 7 try destruct k as [|k]; cbn [Nat.ltb Nat.leb arity arguments List.nth]; auto.
  rewrite series_scale, Hone by apply in_H_project. ring.
Qed.

Section Families.
Context {I : Type} {G : Point -> R} (HG : smooth_term G) {T : R}.
Implicit Types (t d : I -> R) (u v p q : I -> Coefs).

Lemma O_constant_mode s C t d :
  (forall i, 0 <= d i /\ Rabs (t i) <= C * d i) -> each i, ‖t i *' constant_mode‖_s ≲ d i.
Proof.
  intros Ht. apply (O_multiplied C d (fun _ => 1) (fun i _ => t i)); [intros; apply Ht| |rates].
  apply O_constant, in_H_project.
Qed.

Lemma O_arguments s t u q :
  (forall i, Rabs (t i) <= T) -> (each i, ‖u i‖_(s + 1) ≲ 1) -> (each i, ‖q i‖_s ≲ 1) ->
  forall k, each i, ‖arguments (t i) (u i) (q i) k‖_s ≲ 1.
Proof.
  intros Ht Hu Hq [|[|[|[|[|k]]]]]; cbn [arguments]; order.
  1, 2: apply O_constant, in_H_project.
  apply (O_constant_mode s T). rates.
Qed.

Lemma O_arguments_sub s t t' u v p q d :
  (forall i, Rabs (t i - t' i) <= d i) ->
  (each i, ‖u i -' v i‖_(s + 1) ≲ d i) -> (each i, ‖p i -' q i‖_s ≲ d i) ->
  forall k, each i, ‖arguments (t i) (u i) (p i) k -' arguments (t' i) (v i) (q i) k‖_s ≲ d i.
Proof.
  intros Ht Hu Hq k. pose proof (O_nonneg Hu) as Hd.
  do 5 try destruct k as [|k]; cbn [arguments]; order.
  regroup (fun i => (t i - t' i) *' constant_mode). apply (O_constant_mode s 1). rates.
Qed.

Lemma O_term s t u q :
  1 <= s -> (forall i, Rabs (t i) <= T) -> (each i, ‖u i‖_(s + 1) ≲ 1) -> (each i, ‖q i‖_s ≲ 1) ->
  each i, ‖term G (t i) (u i) (q i)‖_s ≲ 1.
Proof. intros Hs Ht Hu Hq. now apply (O_composed arity s Hs), O_arguments. Qed.

Lemma O_term_sub s t t' u v p q d :
  1 <= s -> (forall i, Rabs (t i) <= T) -> (forall i, Rabs (t' i) <= T) ->
  (forall i, Rabs (t i - t' i) <= d i) ->
  (each i, ‖u i‖_(s + 1) ≲ 1) -> (each i, ‖v i‖_(s + 1) ≲ 1) ->
  (each i, ‖p i‖_s ≲ 1) -> (each i, ‖q i‖_s ≲ 1) ->
  (each i, ‖u i -' v i‖_(s + 1) ≲ d i) -> (each i, ‖p i -' q i‖_s ≲ d i) ->
  each i, ‖term G (t i) (u i) (p i) -' term G (t' i) (v i) (q i)‖_s ≲ d i.
Proof. intros. apply O_composed_sub; auto using O_arguments, O_arguments_sub. Qed.

Lemma O_term_sub_at s t u v p q d :
  1 <= s -> (forall i, Rabs (t i) <= T) ->
  (each i, ‖u i‖_(s + 1) ≲ 1) -> (each i, ‖v i‖_(s + 1) ≲ 1) ->
  (each i, ‖p i‖_s ≲ 1) -> (each i, ‖q i‖_s ≲ 1) ->
  (each i, ‖u i -' v i‖_(s + 1) ≲ d i) -> (each i, ‖p i -' q i‖_s ≲ d i) ->
  each i, ‖term G (t i) (u i) (p i) -' term G (t i) (v i) (q i)‖_s ≲ d i.
Proof.
  intros Hs Ht Hu Hv Hp Hq Huv. apply O_term_sub; auto.
  intros i. rewrite Rminus_eq_0, Rabs_R0. apply (O_nonneg Huv).
Qed.

(** v and q lie close to the chords from u0 to u1 and from p0 to p1. *)
Lemma O_term_chord t0 t1 t theta u0 u1 v p0 p1 q d :
  (forall i, 0 <= theta i <= 1) -> (forall i, Rabs (t0 i) <= T) -> (forall i, Rabs (t1 i) <= T) ->
  (forall i, Rabs (t1 i - t0 i) <= d i) ->
  (forall i, t i = (1 - theta i) * t0 i + theta i * t1 i) ->
  (each i, ‖u0 i‖_2 ≲ 1) -> (each i, ‖u1 i‖_2 ≲ 1) -> (each i, ‖v i‖_2 ≲ 1) ->
  (each i, ‖p0 i‖_1 ≲ 1) -> (each i, ‖p1 i‖_1 ≲ 1) -> (each i, ‖q i‖_1 ≲ 1) ->
  (each i, ‖u1 i -' u0 i‖_2 ≲ d i) -> (each i, ‖p1 i -' p0 i‖_1 ≲ d i) ->
  (each i, ‖v i -' blend (theta i) (u0 i) (u1 i)‖_2 ≲ d i ^ 2) ->
  (each i, ‖q i -' blend (theta i) (p0 i) (p1 i)‖_1 ≲ d i ^ 2) ->
  each i, ‖term G (t i) (v i) (q i) -' blend (theta i)
             (term G (t0 i) (u0 i) (p0 i)) (term G (t1 i) (u1 i) (p1 i))‖_1 ≲ d i ^ 2.
Proof.
  intros Htheta Ht0 Ht1 Hdt Ht Hu0 Hu1 Hv Hp0 Hp1 Hq Hdu Hdp Hchord_u Hchord_p.
  apply (O_triangle (fun i =>
    term G (t i) (blend (theta i) (u0 i) (u1 i)) (blend (theta i) (p0 i) (p1 i)))).
  - apply O_term_sub_at; [lra|intros i; rewrite Ht; now apply abs_convex|order..].
  - eapply O_ext, (O_composed_chord arity G (fun i => arguments (t0 i) (u0 i) (p0 i))
      (fun i => arguments (t1 i) (u1 i) (p1 i)) theta d HG Htheta).
    + intros i j. cbv beta. unfold term. do 2 f_equal. extensionality k. unfold on_line.
      rewrite Ht. do 5 try destruct k as [|k]; cbn [arguments]; unfold dx; by_modes.
    + apply O_arguments; [exact Ht0|order..].
    + apply O_arguments; [exact Ht1|order..].
    + apply O_arguments_sub; [exact Hdt|order..].
Qed.

End Families.

(** * The functions of the statements *)

Lemma in_H_term s G t u q :
  smooth_term G -> 1 <= s -> in_H (s + 1) u -> in_H s q -> in_H s (term G t u q).
Proof.
  intros HG Hs Hu Hq. refine (O_in_H (O_term HG s (fun _ : unit => t) (fun _ => u) (fun _ => q) Hs
    (fun _ => Rle_refl (Rabs t)) _ _) s tt (Rle_refl s)); now apply O_constant.
Qed.

Lemma in_H_a_term a t u : smooth_term a -> in_H 2 u -> in_H 1 (a_term a t u).
Proof. intros Ha Hu. apply in_H_term; [exact Ha|lra|in_space..]. Qed.

Theorem series_term G t u q :
  smooth_term G -> in_H 2 u -> in_H 1 q ->
  series (term G t u q) = g_along G t (series u) (series q).
Proof.
  intros HG Hu Hq. unfold term, composed. rewrite series_coef.
  - extensionality x. now rewrite values_arguments.
  - apply on_circle_term; [exact HG|]. intros [|[|[|[|[|k]]]]]; cbn [arguments];
      [apply in_H_project..|apply in_H_scale, in_H_project|in_space|in_space|exact Hq].
  - apply in_H_term; [exact HG|lra|in_space..].
Qed.

Theorem series_a_term a t u :
  smooth_term a -> in_H 2 u -> series (a_term a t u) = a_along a t (series u).
Proof.
  intros Ha Hu. unfold a_term. rewrite series_term by (assumption || in_space).
  extensionality x. unfold g_along. now rewrite series_zero.
Qed.

Theorem source_as_coef a g t u q :
  smooth_term a -> smooth_term g -> in_H 3 u -> in_H 1 q ->
  coef (fun x => a_along a t (series u) x * Derive_n (series u) 2 x
                 + g_along g t (series u) (series q) x) = source a g t u q.
Proof.
  intros Ha Hg Hu Hq. assert (HA : in_H 1 (a_term a t u)) by (apply in_H_a_term; [easy|in_space]).
  assert (HG : in_H 1 (term g t u q)) by (apply in_H_term; [exact Hg|lra|in_space..]).
  rewrite <- series_a_term, <- series_term, Derive_2_series by (assumption || in_space).
  assert (Hdxx : in_H 1 (dxx u)) by in_space.
  now rewrite coef_plus, coef_times, !coef_series by circle.
Qed.

(** * The source *)

Section Source.
Context {I : Type} {a g : Point -> R} (Ha : smooth_term a) (Hg : smooth_term g) {T : R}.
Implicit Types (t d : I -> R) (u v p q : I -> Coefs).

Lemma O_source s t u q :
  1 <= s -> (forall i, Rabs (t i) <= T) -> (each i, ‖u i‖_(s + 2) ≲ 1) -> (each i, ‖q i‖_s ≲ 1) ->
  each i, ‖source a g (t i) (u i) (q i)‖_s ≲ 1.
Proof.
  intros Hs Ht Hu Hq. apply O_add; [|apply (O_term Hg _ _ _ _ Hs Ht); order].
  apply (O_times s (fun _ => 1) (fun _ => 1)); [lra..|apply (O_term Ha _ _ _ _ Hs Ht)| |rates];
    order.
Qed.

Lemma O_source_sub s t t' u v p q d :
  1 <= s -> (forall i, Rabs (t i) <= T) -> (forall i, Rabs (t' i) <= T) ->
  (forall i, Rabs (t i - t' i) <= d i) ->
  (each i, ‖u i‖_(s + 2) ≲ 1) -> (each i, ‖v i‖_(s + 2) ≲ 1) ->
  (each i, ‖p i‖_s ≲ 1) -> (each i, ‖q i‖_s ≲ 1) ->
  (each i, ‖u i -' v i‖_(s + 2) ≲ d i) -> (each i, ‖p i -' q i‖_s ≲ d i) ->
  each i, ‖source a g (t i) (u i) (p i) -' source a g (t' i) (v i) (q i)‖_s ≲ d i.
Proof.
  intros Hs Ht Ht' Hdt Hu Hv Hp Hq Huv Hpq. pose proof (O_nonneg Huv) as Hd. unfold source.
  regroup (fun i =>
    times (a_term a (t i) (u i)) (dxx (u i)) -' times (a_term a (t' i) (v i)) (dxx (v i))
    +' (term g (t i) (u i) (p i) -' term g (t' i) (v i) (q i))).
  apply O_add; [|apply (O_term_sub Hg _ _ _ _ _ _ _ _ Hs Ht Ht' Hdt); order].
  apply O_times_sub; [exact Hs|order..].
  - apply (O_term Ha _ _ _ _ Hs Ht'); order.
  - apply (O_term_sub Ha _ _ _ _ _ _ _ _ Hs Ht Ht' Hdt); order.
Qed.

Lemma O_source_chord t0 t1 t theta u0 u1 v p0 p1 q d :
  (forall i, 0 <= theta i <= 1) -> (forall i, Rabs (t0 i) <= T) -> (forall i, Rabs (t1 i) <= T) ->
  (forall i, Rabs (t1 i - t0 i) <= d i) ->
  (forall i, t i = (1 - theta i) * t0 i + theta i * t1 i) ->
  (each i, ‖u0 i‖_3 ≲ 1) -> (each i, ‖u1 i‖_3 ≲ 1) -> (each i, ‖v i‖_3 ≲ 1) ->
  (each i, ‖p0 i‖_1 ≲ 1) -> (each i, ‖p1 i‖_1 ≲ 1) -> (each i, ‖q i‖_1 ≲ 1) ->
  (each i, ‖u1 i -' u0 i‖_3 ≲ d i) -> (each i, ‖p1 i -' p0 i‖_1 ≲ d i) ->
  (each i, ‖v i -' blend (theta i) (u0 i) (u1 i)‖_3 ≲ d i ^ 2) ->
  (each i, ‖q i -' blend (theta i) (p0 i) (p1 i)‖_1 ≲ d i ^ 2) ->
  each i, ‖source a g (t i) (v i) (q i) -' blend (theta i)
             (source a g (t0 i) (u0 i) (p0 i)) (source a g (t1 i) (u1 i) (p1 i))‖_1 ≲ d i ^ 2.
Proof.
  intros Htheta Ht0 Ht1 Hdt Ht Hu0 Hu1 Hv Hp0 Hp1 Hq Hdu Hdp Hchord_u Hchord_p.
  pose proof (O_nonneg Hdu) as Hd. unfold source.
  assert (HA0 : each i, ‖a_term a (t0 i) (u0 i)‖_1 ≲ 1)
    by (apply (O_term Ha 1 _ _ _ (Rle_refl 1) Ht0); order).
  assert (HA1 : each i, ‖a_term a (t1 i) (u1 i)‖_1 ≲ 1)
    by (apply (O_term Ha 1 _ _ _ (Rle_refl 1) Ht1); order).
  regroup (fun i =>
    times (a_term a (t i) (v i)) (dxx (v i)) -' blend (theta i)
      (times (a_term a (t0 i) (u0 i)) (dxx (u0 i))) (times (a_term a (t1 i) (u1 i)) (dxx (u1 i)))
    +' (term g (t i) (v i) (q i)
        -' blend (theta i) (term g (t0 i) (u0 i) (p0 i)) (term g (t1 i) (u1 i) (p1 i)))).
  apply O_add; [|apply (O_term_chord Hg _ _ _ _ _ _ _ _ _ _ _ Htheta Ht0 Ht1 Hdt Ht); order].
  apply O_times_chord; [exact Htheta|order..| | |].
  - apply (O_term_sub Ha 1 _ _ _ _ _ _ _ (Rle_refl 1) Ht1 Ht0 Hdt); order.
  - apply (O_term_chord Ha _ _ _ _ _ _ _ _ _ _ _ Htheta Ht0 Ht1 Hdt Ht); order.
  - regroup (fun i => dxx (v i -' blend (theta i) (u0 i) (u1 i))). order.
Qed.

End Source.
