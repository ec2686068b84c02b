(** Limits of states, and curves of functions, taken mode by mode.

    Main results: [norm_le_limit]; [states_complete], the completeness of H² × H¹; [H_le_speed]. *)

From Qlw Require Export Sequences.States ODE.Limits.
Local Open Scope coefs_scope.

(** * Limits *)

Definition converges_by_modes (z : nat -> State) (y : State) : Prop :=
  forall j,
    is_lim_seq (fun n => fst (z n) j) (fst y j) /\ is_lim_seq (fun n => snd (z n) j) (snd y j).
Definition limit_by_modes (z : nat -> State) : State :=
  (fun j => real (Lim_seq (fun n => fst (z n) j)), fun j => real (Lim_seq (fun n => snd (z n) j))).

Lemma close_in_mode y z d j :
  norm_le 1 (difference y z) d -> Rabs (fst y j - fst z j) <= d /\ Rabs (snd y j - snd z j) <= d.
Proof.
  intros [Hu Hv]%norm_le_components.
  split; [apply (H_le_mode (1 + 1) (fst y -' fst z))|apply (H_le_mode 1 (snd y -' snd z))];
    (lra || assumption).
Qed.

Lemma norm_le_limit s z y M :
  converges_by_modes z y -> eventually (fun n => norm_le s (z n) M) -> norm_le s y M.
Proof.
  intros Hlimit Hbound K. apply sqrt_le_iff. split.
  { destruct Hbound as [N HN]. exact (norm_le_nonneg _ _ _ (HN N (le_n N))). }
  refine (is_lim_seq_le_loc
    (fun n => sum_modes K (fun j => weight s j * ((omega j * fst (z n) j) ^ 2 + snd (z n) j ^ 2)))
    _ (Finite _) (Finite _) _ _ (is_lim_seq_const (M ^ 2))).
  - eapply filter_imp, Hbound. intros n Hn. now apply sqrt_le_iff, Hn.
  - apply sum_modes_limit. intros j. destruct (Hlimit j) as [Hu Hv]. cbn [pow].
    auto 7 using is_lim_seq_mult', is_lim_seq_plus', is_lim_seq_const.
Qed.

Lemma states_complete z (e : nat -> R) :
  is_lim_seq e 0 -> (forall n m, (n <= m)%nat -> norm_le 1 (difference (z m) (z n)) (e n)) ->
  converges_by_modes z (limit_by_modes z) /\
  forall n, norm_le 1 (difference (limit_by_modes z) (z n)) (e n).
Proof.
  intros He Hcauchy.
  assert (Hlimit : converges_by_modes z (limit_by_modes z)).
  { intros j. split; apply (cauchy_limit _ e He); intros n m Hnm.
    - exact (proj1 (close_in_mode _ _ _ j (Hcauchy n m Hnm))).
    - exact (proj2 (close_in_mode _ _ _ j (Hcauchy n m Hnm))). }
  split; [exact Hlimit|]. intros n. apply (norm_le_limit 1 (fun m => difference (z m) (z n))).
  - intros j. destruct (Hlimit j) as [Hu Hv]. cbn [difference fst snd].
    split; (apply is_lim_seq_minus'; [|apply is_lim_seq_const]); [exact Hu|exact Hv].
  - exists n. apply Hcauchy.
Qed.

Lemma norm_le_difference_sym s y z M : norm_le s (difference y z) M -> norm_le s (difference z y) M.
Proof.
  apply norm_le_dominated; [lra|]. intros j. cbn [difference fst snd]. apply Req_le. ring.
Qed.

(** * Curves *)

Lemma H_le_increment s (u u' : R -> Coefs) B t r :
  (forall q, Rmin t r <= q <= Rmax t r ->
    (forall j, is_derive (fun r => u r j) q (u' q j)) /\ H_le s (u' q) B) ->
  H_le s (u r -' u t) (B * Rabs (r - t)).
Proof.
  unfold Rmin, Rmax. destruct (Rle_dec t r) as [Hafter|Hbefore]; intros Hu.
  - rewrite Rabs_pos_eq by lra. apply (H_le_mean_value s u u'); [lra|apply Hu..].
  - rewrite Rabs_minus_sym, Rabs_pos_eq by lra.
    apply H_le_sub_sym, (H_le_mean_value s u u'); [lra|apply Hu..].
Qed.

Lemma H_le_speed s (u u' : R -> Coefs) T B t r :
  0 <= t <= T -> 0 <= r <= T ->
  (forall q, 0 <= q <= T -> (forall j, is_derive (fun r => u r j) q (u' q j)) /\ H_le s (u' q) B) ->
  H_le s (u r -' u t) (B * Rabs (r - t)).
Proof.
  intros Ht Hr Hu. apply (H_le_increment s u u').
  intros q [Hq _]%(between_in_interval 0 T t r q Ht Hr). exact (Hu q Hq).
Qed.

Lemma is_derive_project K (u : R -> Coefs) u' t j :
  is_derive (fun r => u r j) t (u' j) -> is_derive (fun r => project K (u r) j) t (project K u' j).
Proof. unfold project. destruct Z.leb; [easy|]. intros _. apply (is_derive_const 0). Qed.
