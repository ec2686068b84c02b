(** The methods of the statements are instances of [flow].

    Main results: [flow_exact] and [flow_modes]. *)

From Qlw Require Export Scheme.Stability Statements.Discrete.
Local Open Scope coefs_scope.

Definition setting {a g} (Hsmooth : nonlinearities a g) (kappa_max c0 : R) : Setting :=
  Build_Setting a g kappa_max c0 Hsmooth.

Lemma nonlinearities_no_g a : smooth a -> a 0 = 0 -> nonlinearities a no_g.
Proof.
  intros Ha Hzero. repeat split; [exact Hzero|exact Ha|].
  apply (smooth2_of_smooth (fun _ => 0)). intros n u. apply ex_derive_n_const.
Qed.

Section Instances.
Context {a : R -> R} {g : R -> R -> R} (Hsmooth : nonlinearities a g).
Context {kappa_max c0 k t : R} {filter : R -> R}.
Context (Hkappa : Rabs k <= kappa_max) (Hfilter : filter_bounds c0 filter) (Htau : 0 < t).

Definition semidiscrete : Method (setting Hsmooth kappa_max c0).
Proof. now apply (Build_Method _ Exact k filter t). Defined.

Definition discrete {K} (HK : (1 <= K)%nat) : Method (setting Hsmooth kappa_max c0).
Proof. apply (Build_Method _ (Modes K) k filter t); try assumption. injection. lia. Defined.

End Instances.

Lemma semidiscrete_resolved p (m : Method p) y : resolution m = Exact -> resolved p m y.
Proof. unfold resolved. intros ->. now destruct y. Qed.

(** A step evaluates the force twice. *)
Lemma step_ext p (m : Method p) (F : Coefs -> Coefs) y :
  (forall w, w = y \/ w = flow m y -> F (Phi_of m @ fst w) = force_of m (Phi_of m @ fst w)) ->
  step F (kappa m) (phi m) (tau m) y = flow m y.
Proof.
  intros HF. pose proof (HF y (or_introl eq_refl)) as Hfirst.
  pose proof (HF _ (or_intror eq_refl)) as Hsecond. clear HF.
  set (kick_with (w : State) := (fst w, snd w +' impulse m @ F (Phi_of m @ fst w)) : State).
  change (kick_with (rotate m (kick_with y)) = kick m (rotate m (kick m y))).
  replace (kick_with y) with (kick m y) by (unfold kick_with; now rewrite Hfirst).
  change (fst (flow m y)) with (fst (rotate m (kick m y))) in Hsecond.
  unfold kick_with. now rewrite Hsecond.
Qed.

Theorem flow_exact p (m : Method p) y :
  resolution m = Exact -> in_HH 2 y ->
  step (f (a_of p) (g_of p)) (kappa m) (phi m) (tau m) y = flow m y.
Proof.
  intros Hexact Hy. apply step_ext. intros w Hw. unfold force_of. rewrite Hexact.
  assert (in_HH 2 w) as [M Hbound]
    by (destruct Hw as [->| ->]; [|apply flow_in_HH; [lra|]]; exact Hy).
  apply f_is_nonlinearity; [apply smoothness|member].
Qed.

Theorem flow_modes p (m : Method p) K y :
  resolution m = Modes K -> resolved p m y ->
  discrete_flow K (a_of p) (g_of p) (kappa m) (phi m) (tau m) y = flow m y.
Proof.
  intros Hmodes Hy. apply step_ext. intros w Hw.
  assert (Hresolved : resolved p m w)
    by (destruct Hw as [->| ->]; [|apply cut_state_flow]; exact Hy).
  rewrite f_discrete_is_force by apply smoothness. unfold force_of. rewrite Hmodes. f_equal.
  rewrite <- Hresolved at 2. rewrite Hmodes. cbn [cut_state fst].
  change (project K ?u) with (cut (Modes K) u). rewrite !cut_as_mask. by_modes.
Qed.

Lemma solution_on_abs a g k s M t0 t1 y :
  solution_on a g k s M t0 t1 y -> solution_on a g k s (Rabs M) t0 t1 y.
Proof. intros Hy t Ht. split; [|apply norm_le_abs]; now apply Hy. Qed.

Lemma regular_solution_abs a g k s M delta A0 T y :
  regular_solution a g k s M delta A0 T y -> regular_solution a g k s (Rabs M) delta A0 T y.
Proof. intros Hy t Ht. split; [|split; [apply norm_le_abs|]]; now apply Hy. Qed.
