(** What the numerical solution is compared with: the exact one, cut down to K modes.

    Main results: the two instances of [Comparison]. [sharply_cut] is the paper's P^K, of order
    2 + s. [tapered] is χ, of order 3 + s. They differ only in how well they commute with a
    product. *)

From Qlw Require Export Sobolev.Taper Force.Estimates.
Local Open Scope coefs_scope.

(** K^(−order), or 0 without discretisation in space. *)
Definition gap (r : Resolution) (order : R) : R :=
  match r with Exact => 0 | Modes K => Rpower (INR K) (- order) end.

Lemma gap_nonneg r order : 0 <= gap r order.
Proof. destruct r; [apply Rle_refl|apply Rlt_le, exp_pos]. Qed.

Definition approximates (keep : Resolution -> Coefs -> Coefs) (order : R) : Prop :=
  exists C, 0 <= C /\ forall r t u M,
    r <> Modes 0 -> 0 <= t -> H_le (t + order) u M -> H_le t (keep r u -' u) (C * gap r order * M).

(** For a(u) and ∂²u, where u lies in H^(5+s). *)
Definition commutes (symbol : Resolution -> Z -> R) (s order : R) : Prop :=
  exists C, 0 <= C /\ forall r a w A W,
    r <> Modes 0 -> H_le (4 + s) a A -> H_le (3 + s) w W ->
    H_le 1 (cut r (commutator (symbol r) a w)) (C * gap r order * A * W).

Record Comparison (s : R) := {
  keep : Resolution -> Coefs -> Coefs; symbol : Resolution -> Z -> R; order_of : R;
  order_range : 0 <= order_of <= 3 + s;
  keep_as_symbol : forall r u, keep r u = symbol r @ u;
  symbol_le_1 : forall r j, Rabs (symbol r j) <= 1;
  cut_keep : forall r u, r <> Modes 0 -> cut r (keep r u) = keep r u;
  keep_approximates : approximates keep order_of;
  symbol_commutes : commutes symbol s order_of }.
Arguments keep {s}. Arguments symbol {s}. Arguments order_of {s}. Arguments order_range {s}.
Arguments keep_as_symbol {s}. Arguments symbol_le_1 {s}. Arguments cut_keep {s}.
Arguments keep_approximates {s}. Arguments symbol_commutes {s}.

Global Hint Resolve symbol_le_1 : contraction.

Definition keep_state {s} (c : Comparison s) (r : Resolution) (y : State) : State :=
  (keep c r (fst y), keep c r (snd y)).

Lemma norm_le_keep {s} (c : Comparison s) t r y M :
  norm_le t y M -> norm_le t (keep_state c r y) M.
Proof.
  apply norm_le_dominated; [lra|]. intros j. cbn [keep_state fst snd]. rewrite !keep_as_symbol.
  in_mode. destruct (square_le_one _ (symbol_le_1 c r j)) as [_ Hsymbol].
  pose proof (Rplus_le_le_0_compat _ _ (pow2_ge_0 (omega j * fst y j)) (pow2_ge_0 (snd y j))) as Hy.
  apply (Rmult_le_compat_l _ _ _ Hy) in Hsymbol. unfold Coefs in *. lra.
Qed.

Lemma modes_ge_1 K : Modes K <> Modes 0 -> (1 <= K)%nat.
Proof. destruct K; [easy|lia]. Qed.

Lemma H_le_self s u M : M = 0 -> H_le s (u -' u) M.
Proof. intros ->. eapply H_le_ext; [|apply H_le_zero]. intros j. in_mode. ring. Qed.

(** * The projection *)

Lemma cut_error r s order u M :
  r <> Modes 0 -> 0 <= s -> 0 <= order -> H_le (s + order) u M ->
  H_le s (cut r u -' u) (gap r order * M).
Proof.
  intros Hr Hs Horder Hu. destruct r as [|K]; cbn [cut gap]; [apply H_le_self; ring|].
  replace (- order) with (s - (s + order)) by ring.
  apply H_le_sub_sym, project_error; [lra|now apply modes_ge_1|exact Hu].
Qed.

Lemma cut_approximates order : 0 <= order -> approximates cut order.
Proof.
  intros Horder. exists 1. split; [lra|]. intros r t u M Hr Ht Hu.
  rewrite Rmult_1_l. now apply cut_error.
Qed.

Lemma mask_le_1 r j : Rabs (mask r j) <= 1.
Proof. apply Rabs_le. destruct r; cbn [mask]; unfold project; [|destruct Z.leb]; lra. Qed.

Lemma cut_cut r u : cut r (cut r u) = cut r u.
Proof. destruct r; [reflexivity|now apply project_project]. Qed.

(** P [P, a] w = P (a (1 − P) w). The modes just beyond K cost a derivative. *)
Lemma mask_commutes s : 0 <= s -> commutes mask s (2 + s).
Proof.
  intros Hs. destruct (times_bound 1 1) as (C & HC & Htimes); [lra..|].
  exists C. split; [exact HC|]. intros r a w A W Hr Ha Hw.
  replace (cut r (commutator (mask r) a w)) with (cut r (times a (w -' cut r w))).
  - eapply H_le_weaken; [apply H_le_cut, Htimes; [estimate|]|].
    + apply H_le_sub_sym, (cut_error r 1 (2 + s)); [exact Hr|lra..|estimate].
    + lra.
  - unfold commutator. rewrite <- !cut_as_mask, times_sub_r by member.
    destruct r; [reflexivity|]. cbn [cut]. now rewrite !project_sub, project_project.
Qed.

Definition sharply_cut {s} (Hs : 0 <= s) : Comparison s.
Proof.
  apply (Build_Comparison s cut mask (2 + s)); [abstract lra|exact cut_as_mask|exact mask_le_1|..].
  - intros r u _. apply cut_cut.
  - apply cut_approximates. abstract lra.
  - now apply mask_commutes.
Defined.

(** * The taper *)

Definition soft_mask (r : Resolution) : Z -> R :=
  match r with Exact => mask Exact | Modes K => taper K end.
Definition soft_cut (r : Resolution) (u : Coefs) : Coefs :=
  match r with Exact => u | Modes K => taper K @ u end.

Lemma soft_cut_as_mask r u : soft_cut r u = soft_mask r @ u.
Proof. destruct r; [apply (cut_as_mask Exact)|reflexivity]. Qed.

Lemma soft_mask_le_1 r j : Rabs (soft_mask r j) <= 1.
Proof. destruct r; [apply mask_le_1|apply taper_le_1]. Qed.

Lemma cut_soft_cut r u : r <> Modes 0 -> cut r (soft_cut r u) = soft_cut r u.
Proof.
  destruct r as [|K]; [reflexivity|]. intros HK%modes_ge_1. apply in_V_iff. intros j Hj.
  cbn [soft_cut]. in_mode. rewrite taper_high by assumption. ring.
Qed.

Lemma soft_cut_approximates order : 0 <= order -> approximates soft_cut order.
Proof.
  intros Horder. exists (Rpower 2 order). split; [apply Rlt_le, Rpower_pos|].
  intros [|K] t u M Hr _ Hu; cbn [soft_cut gap]; [apply H_le_self; ring|].
  apply taper_error; auto using modes_ge_1.
Qed.

Lemma soft_mask_commutes s : 0 <= s -> commutes soft_mask s (3 + s).
Proof.
  intros Hs. destruct (taper_commutator (3 + s)) as (C & HC & Hcommutator); [lra|].
  exists C. split; [exact HC|]. intros [|K] a w A W Hr Ha Hw; cbn [soft_mask cut gap].
  - unfold commutator. rewrite <- !cut_as_mask. apply H_le_self. ring.
  - apply H_le_project, Hcommutator; [now apply modes_ge_1|estimate|exact Hw].
Qed.

Definition tapered {s} (Hs : 0 <= s) : Comparison s.
Proof.
  apply (Build_Comparison s soft_cut soft_mask (3 + s));
    [abstract lra|exact soft_cut_as_mask|exact soft_mask_le_1|exact cut_soft_cut|..].
  - apply soft_cut_approximates. abstract lra.
  - now apply soft_mask_commutes.
Defined.
