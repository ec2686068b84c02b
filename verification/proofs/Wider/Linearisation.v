(** Projection and collocation are sound discretisations: [rule_meshes_sound].

    Each takes a rule for the mean, after a and g have been interpolated or left as they are. *)

From Qlw Require Export Wider.Meshes Sobolev.Interpolation.
Local Open Scope coefs_scope.

(** Shows that a sum of products lies in H¹. *)
Ltac in_H1 :=
  lazymatch goal with
  | |- in_H _ (times _ _) => apply in_H_times_1; in_H1
  | |- in_H _ (_ +' _) => apply in_H_add; in_H1
  | |- in_H _ (_ -' _) => apply in_H_sub; in_H1
  | |- _ => in_space
  end.

Definition rule_space (K : nat) (mu : Rule) (interpolates : bool) : Space := fun A w G =>
  let seen v := if interpolates then interpolate K v else v in
  project K (fun j => mu (fun x => (seen A x * w x + seen G x) * cas j x)).

Definition sampled (K : nat) (interpolates : bool) (u : Coefs) : Coefs :=
  if interpolates then interpolant K u else u.

Definition rule_mesh K mu interpolates : Mesh :=
  {| modes := K; space_of := rule_space K mu interpolates; operator := multiplication K mu |}.

Lemma multiplication_multiplies K mu : is_rule K mu -> multiplies (multiplication K mu).
Proof.
  intros Hmu. split.
  - intros b Hb. split; intros; [apply in_H_project|now apply multiplication_linear|].
    rewrite !(multiplication_form Hmu) by exact Hb. apply rule_ext. intros x. ring.
  - intros b lo hi v Hb. now apply multiplication_between.
  - intros b b' v Hb. now apply multiplication_sub.
  - intros b v A M Hb. apply multiplication_bound; eauto using in_H_of_le.
Qed.

Lemma in_H_sampled K interpolates u : in_H 1 u -> in_H 1 (sampled K interpolates u).
Proof. destruct interpolates; [intros _; apply in_H_interpolant|easy]. Qed.

Lemma rule_mesh_force P K mu interpolates t u q :
  in_V K u -> in_V K q ->
  mesh_force P (rule_mesh K mu interpolates) t u q
  = resolve K mu (times (sampled K interpolates (a_term (a_of P) t u)) (dxx u)
                  +' sampled K interpolates (term (g_of P) t u q)).
Proof.
  intros Hu Hq. unfold mesh_force. cbn [modes space_of rule_mesh]. rewrite !polynomial_in_V by easy.
  pose proof (fun s => in_V_in_H s K u Hu) as Hsmooth. apply (in_V_in_H 1) in Hq.
  assert (HA : in_H 1 (a_term (a_of P) t u)) by (apply in_H_a_term; [apply P|in_space]).
  assert (HG : in_H 1 (term (g_of P) t u q)) by (apply in_H_term; [apply P|lra|in_space..]).
  assert (Hdxx : in_H 1 (dxx u)) by in_space.
  rewrite <- series_a_term, <- series_term, Derive_2_series by (apply P || in_space).
  unfold rule_space, resolve. f_equal. extensionality j. apply rule_ext. intros x.
  rewrite series_add_summable, series_times by auto using summable_H1, in_H_times_1, in_H_sampled.
  destruct interpolates; cbn [sampled]; now rewrite ?series_interpolant.
Qed.

Section Families.
Context {I : Type} (P : Problem) (K : I -> nat) (mu : I -> Rule) (interpolates : I -> bool).
Hypotheses (HK : forall i, (1 <= K i)%nat) (Hmu : forall i, is_rule (K i) (mu i)).
Let Hs := excess_nonneg P.
Let h i := rule_mesh (K i) (mu i) (interpolates i).
Local Notation Q i := (resolve (K i) (mu i)).
Local Notation S i := (sampled (K i) (interpolates i)).

Lemma O_resolve s (u : I -> Coefs) r :
  1 <= s -> (each i, ‖u i‖_s ≲ r i) -> each i, ‖Q i (u i)‖_s ≲ r i.
Proof. intros Horder. apply (O_bounded_map 3). intros i M. now apply resolve_bound. Qed.

Lemma O_sampled_near (u v : I -> Coefs) d :
  (forall i, resolution_of P (h i) <= d i) ->
  (each i, ‖v i‖_(4 + excess P) ≲ 1) -> (each i, ‖u i -' v i‖_1 ≲ d i) ->
  each i, ‖S i (u i) -' v i‖_1 ≲ d i.
Proof.
  intros Hd Hv Huv. pose proof (fun i => Rlt_le _ _ (resolution_pos P (h i))) as Hpos.
  destruct (interpolant_bound 1) as (B & HB & Hbound); [lra|].
  destruct (interpolant_error 1 (4 + excess P)) as (C & HC & Herror); [lra..|].
  apply (O_triangle (fun i => S i (v i))).
  - refine (O_bounded_map (B + 1) _ _ _ _ _ _ Huv). intros i M HM.
    pose proof (H_le_nonneg _ _ _ HM). assert (Hvi : in_H 1 (v i)) by (apply (O_in_H Hv); lra).
    destruct (interpolates i); cbn [sampled]; [|apply (H_le_weaken _ _ _ _ HM); nra].
    rewrite <- interpolant_sub; [apply (H_le_weaken _ _ _ _ (Hbound _ _ _ HM)); lra| |exact Hvi].
    replace (u i) with (u i -' v i +' v i) by by_modes. eauto using in_H_add, in_H_of_le.
  - refine (O_map C (fun i => resolution_of P (h i)) _ _ _ _ _ _ _ Hv _); [|rates].
    intros i M HM. destruct (interpolates i); cbn [sampled].
    + unfold resolution_of. replace (- (3 + excess P)) with (1 - (4 + excess P)) by ring.
      apply H_le_sub_sym, Herror, HM. apply HK.
    + apply (H_le_ext _ (fun _ => 0)); [intros j; in_mode; ring|].
      apply (H_le_weaken _ _ _ _ (H_le_zero 1)). eauto using Rmult_le_pos, H_le_nonneg.
Qed.

Lemma O_commutator (A w : I -> Coefs) :
  (each i, ‖A i‖_(4 + excess P) ≲ 1) -> (each i, ‖w i‖_(3 + excess P) ≲ 1) ->
  each i, ‖commutator (chi (h i)) (A i) (w i)‖_1 ≲ resolution_of P (h i).
Proof.
  intros (B & _ & HA) Hw. pose proof (fun i => Rlt_le _ _ (resolution_pos P (h i))) as Hpos.
  destruct (taper_commutator (3 + excess P)) as (C & _ & Hcommutator); [lra|].
  refine (O_map (C * B) (fun i => resolution_of P (h i)) _ _ _ _ _ _ _ Hw _); [|rates].
  intros i M HM. eapply H_le_weaken.
  - apply Hcommutator, HM; [apply HK|]. apply (H_le_lower _ (4 + excess P)), HA. lra.
  - unfold resolution_of. lra.
Qed.

Variables (t d d' : I -> R) (u p w e q : I -> Coefs).
Hypotheses (Ht : forall i, Rabs (t i) <= horizon P)
  (Hd : forall i, resolution_of P (h i) <= d i /\ d i <= d' i <= 1)
  (Hdegree : forall i, in_V (K i) (w i) /\ in_V (K i) (e i) /\ in_V (K i) (q i))
  (Hu : each i, ‖u i‖_(5 + excess P) ≲ 1) (Hp : each i, ‖p i‖_(4 + excess P) ≲ 1)
  (Hw : each i, ‖w i -' chi (h i) @ u i‖_3 ≲ d i) (He : each i, ‖e i‖_2 ≲ d i)
  (Hq : each i, ‖q i -' p i‖_1 ≲ d' i).

Let A i := a_term (a_of P) (t i) (u i).
Let G i := term (g_of P) (t i) (u i) (p i).
Let A' i := S i (a_term (a_of P) (t i) (w i +' e i)).
Let G' i := S i (term (g_of P) (t i) (w i +' e i) (q i)).

Lemma exact_terms_bounded :
  (each i, ‖A i‖_(4 + excess P) ≲ 1) /\ (each i, ‖G i‖_(4 + excess P) ≲ 1).
Proof.
  split; [apply (O_term (a_smooth P) (T := horizon P))
    |apply (O_term (g_smooth P) (T := horizon P))];
    (exact Ht || lra || order).
Qed.

Lemma sampled_terms_near : (each i, ‖A' i -' A i‖_1 ≲ d i) /\ (each i, ‖G' i -' G i‖_1 ≲ d' i).
Proof.
  destruct exact_terms_bounded as [HA HG]. pose proof (O_nonneg He) as Hpos.
  assert (Htaper : each i, ‖chi (h i) @ u i -' u i‖_2 ≲ resolution_of P (h i))
    by (apply O_taper_error; [exact HK|order]).
  assert (Hnear : each i, ‖w i +' e i -' u i‖_2 ≲ d i).
  { regroup (fun i => w i -' chi (h i) @ u i +' (chi (h i) @ u i -' u i) +' e i). order. }
  assert (Hz : each i, ‖w i +' e i‖_2 ≲ 1) by (apply (O_near u); order).
  assert (Hq1 : each i, ‖q i‖_1 ≲ 1) by (apply (O_near p); order).
  split; (apply O_sampled_near; [rates|assumption|]).
  - apply (O_term_sub_at (a_smooth P) 1 _ _ _ _ _ _ (Rle_refl 1) Ht); order.
  - apply (O_term_sub_at (g_smooth P) 1 _ _ _ _ _ _ (Rle_refl 1) Ht); order.
Qed.

(** Without the term of highest order in e, what is left of the defect is a commutator. *)
Lemma lower_terms_near :
  each i, ‖times (A' i) (dxx (w i)) +' G' i +' times (A i) (e i)
           -' chi (h i) @ source (a_of P) (g_of P) (t i) (u i) (p i)‖_1 ≲ d' i.
Proof.
  destruct exact_terms_bounded as [HA HG], sampled_terms_near as [HA' HG'].
  pose proof (O_nonneg He) as Hpos.
  assert (Hcommutator := O_commutator A (fun i => dxx (u i)) HA ltac:(order)).
  cbv beta in Hcommutator.
  assert (Htaper : each i, ‖chi (h i) @ G i -' G i‖_1 ≲ resolution_of P (h i))
    by (apply O_taper_error; [exact HK|order]).
  assert (Hsmall : each i, ‖times (A i) (e i)‖_1 ≲ d i)
    by (apply (O_times 1 (fun _ => 1) d); [lra..|order|order|rates]).
  assert (Hproduct : each i,
    ‖times (A' i) (dxx (w i)) -' times (A i) (chi (h i) @ dxx (u i))‖_1 ≲ d i).
  { apply O_times_sub; [lra|order| |exact HA'|].
    - order. apply (O_near (fun i => chi (h i) @ u i)); order.
    - regroup (fun i => dxx (w i -' chi (h i) @ u i)). order. }
  regroup (fun i => times (A' i) (dxx (w i)) -' times (A i) (chi (h i) @ dxx (u i))
    -' commutator (chi (h i)) (A i) (dxx (u i)) +' (G' i -' G i) -' (chi (h i) @ G i -' G i)
    +' times (A i) (e i)); [unfold commutator, source, A, G; in_mode; ring|order].
Qed.

Lemma rule_force_linearised :
  exists quadratic,
    (forall i, in_V (K i) (quadratic i)) /\ (each i, ‖quadratic i‖_0 ≲ d i ^ 2) /\
    each i, ‖mesh_force P (h i) (t i) (w i +' e i) (q i)
             -' chi (h i) @ source (a_of P) (g_of P) (t i) (u i) (p i)
             +' multiplication (K i) (mu i) (A i) (omega2 @ e i) -' quadratic i‖_1 ≲ d' i.
Proof.
  exists (fun i => multiplication (K i) (mu i) (A' i -' A i) (dxx (e i))).
  split; [intros i; apply in_V_resolve|split].
  - destruct sampled_terms_near as [(C & _ & HA') _]. pose proof (O_nonneg He) as Hpos.
    apply (O_map (3 * C) d 0 (fun i => dxx (e i)) d); [|order|rates]. intros i M HM.
    rewrite (Rmult_assoc 3). apply (multiplication_multiplies _ _ (Hmu i)); auto.
  - eapply O_ext, (O_resolve 1), lower_terms_near; [|lra]. intros i j. cbv beta.
    destruct (Hdegree i) as (Hwi & Hei & Hqi).
    pose proof (fun s => in_V_in_H s _ _ Hwi) as Hws.
    pose proof (fun s => in_V_in_H s _ _ Hei) as Hes.
    pose proof (in_V_in_H 1 _ _ Hqi) as Hq1.
    assert (HA : in_H 1 (A i)) by (apply (O_in_H (proj1 exact_terms_bounded)); lra).
    assert (HA' : in_H 1 (A' i)) by (apply in_H_sampled, in_H_a_term; [apply P|in_space]).
    assert (HG' : in_H 1 (G' i)) by (apply in_H_sampled, in_H_term; [apply P|lra|in_space..]).
    unfold h at 2. rewrite rule_mesh_force by auto with degree. fold (A' i) (G' i).
    unfold multiplication. rewrite (in_V_dxx _ _ Hei), (in_V_multiplied _ omega2 _ Hei).
    replace (omega2 @ e i) with (e i -' dxx (e i))
      by (extensionality l; unfold omega2; in_mode; rewrite omega_sqr; ring).
    replace (dxx (w i +' e i)) with (dxx (w i) +' dxx (e i)) by by_modes.
    set (f := chi (h i) @ _). assert (Hf : in_V (K i) f) by apply (in_V_chi (h i)), HK.
    pose proof (in_V_in_H 1 _ _ Hf) as Hf1.
    rewrite times_add_r, times_sub_r, times_sub_l by in_space.
    rewrite !(resolve_sub (Hmu i)), !(resolve_add (Hmu i)), (resolve_in_V (Hmu i) f Hf)
      by in_H1.
    in_mode. ring.
Qed.

End Families.

Theorem rule_meshes_sound {I} P (K : I -> nat) mu interpolates :
  (forall i, (1 <= K i)%nat) -> (forall i, is_rule (K i) (mu i)) ->
  sound_meshes P (fun i => rule_mesh (K i) (mu i) (interpolates i)).
Proof.
  intros HK Hmu. split; [exact HK|intros; apply in_V_project| |].
  - intros i. apply multiplication_multiplies, Hmu.
  - exact (rule_force_linearised P K mu interpolates HK Hmu).
Qed.
