(** The three theorems, as instances of one: [wider_error_holds], [collocated_error_holds] and
    [flux_error_holds]. *)

From Qlw Require Export Wider.Convergence Wider.Flux.

Theorem rules_converge (allowed : nat -> Space -> Prop) :
  (forall K space, allowed K space ->
     exists mu interpolates, is_rule K mu /\ space = rule_space K mu interpolates) ->
  converges allowed.
Proof.
  intros Hrule a g m s M c0 delta V T Ha Hg Hm Hs Hdelta.
  pose (P := Build_Problem a g m s M c0 delta T Ha Hg Hm Hs Hdelta).
  pose (Kind :=
    {k : nat * Rule * bool | (1 <= fst (fst k))%nat /\ is_rule (fst (fst k)) (snd (fst k))}).
  pose (mesh (kind : Kind) := let k :=
    proj1_sig kind in rule_mesh (fst (fst k)) (snd (fst k)) (snd k)).
  destruct (sound_meshes_converge (P := P) mesh) with (V := V)
    as (C & tau0 & K0 & Htau0 & HK0 & Herror).
  { intros I kind. apply rule_meshes_sound; intros i; apply (proj2_sig (kind i)). }
  exists C, tau0, K0. split; [exact Htau0|split; [exact HK0|]].
  intros y phi tau K space n Hy Hphi (mu & interpolates & Hmu & ->)%Hrule Htau HK.
  exact (Herror (exist _ (K, mu, interpolates) (conj (Nat.le_trans _ _ _ HK0 HK) Hmu))
    y phi tau n Hy Hphi Htau HK).
Qed.

Theorem wider_error_holds : wider_error_statement.
Proof.
  apply rules_converge. intros K space ->. exists mean, true.
  split; [apply mean_is_rule|reflexivity].
Qed.

Theorem collocated_error_holds : collocated_error_statement.
Proof.
  apply rules_converge. intros K space (N & HN & ->). exists (node_mean N), false.
  split; [now apply nodes_are_rule|reflexivity].
Qed.

Theorem flux_error_holds : flux_error_statement.
Proof.
  intros a g Haffine m s M c0 delta V T Ha Hg Hm Hs Hdelta.
  pose (P := Build_Problem a g m s M c0 delta T Ha Hg Hm Hs Hdelta).
  pose (Kind := {k : nat * nat | (1 <= fst k /\ 2 * fst k + 1 <= snd k)%nat}).
  pose (mesh (kind : Kind) := flux_mesh (fst (proj1_sig kind)) (snd (proj1_sig kind))).
  destruct (sound_meshes_converge (P := P) mesh) with (V := V)
    as (C & tau0 & K0 & Htau0 & HK0 & Herror).
  { intros I kind. apply (flux_meshes_sound P _ _ Haffine); intros i; apply (proj2_sig (kind i)). }
  exists C, tau0, K0. split; [exact Htau0|split; [exact HK0|]].
  intros y phi tau K space n Hy Hphi (N & HN & ->) Htau HK.
  exact (Herror (exist _ (K, N) (conj (Nat.le_trans _ _ _ HK0 HK) HN)) y phi tau n Hy Hphi Htau HK).
Qed.

Lemma converges_for_either a g (one other allowed : nat -> Space -> Prop) :
  converges_for a g one -> converges_for a g other ->
  (forall K space, allowed K space -> one K space \/ other K space) -> converges_for a g allowed.
Proof.
  intros Hone Hother Heither m s M c0 delta V T Ha Hg Hm Hs Hdelta.
  destruct (Hone m s M c0 delta V T) as (C1 & tau1 & K1 & Htau1 & HK1 & Herror1); [assumption..|].
  destruct (Hother m s M c0 delta V T) as (C2 & tau2 & K2 & Htau2 & _ & Herror2); [assumption..|].
  exists (Rmax C1 C2), (Rmin tau1 tau2), (K1 + K2)%nat. split; [now apply Rmin_pos|split; [lia|]].
  intros y phi tau K space n Hy Hphi Hspace Htau HK HT.
  pose proof (Rmin_l tau1 tau2). pose proof (Rmin_r tau1 tau2).
  pose proof (Rpower_pos (INR K) (- 3 - s)).
  destruct (Heither K space Hspace);
    [eapply norm_le_weaken; [apply Herror1|apply Rmult_le_compat_r, Rmax_l]
    |eapply norm_le_weaken; [apply Herror2|apply Rmult_le_compat_r, Rmax_r]];
    (assumption || lia || nra).
Qed.
