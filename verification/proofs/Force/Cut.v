(** [cut], the projection of a resolution, is a multiplier.

    Main results: [cut_as_mask]; the bounds [H_le_cut] and [norm_le_cut]; [inner_cut]. *)

From Qlw Require Export Sequences.States Force.Resolution.
Local Open Scope coefs_scope.

Definition mask (r : Resolution) (j : Z) : R :=
  match r with Exact => 1 | Modes K => project K (fun _ => 1) j end.

Lemma cut_as_mask r u : cut r u = mask r @ u.
Proof. extensionality j. in_mode. destruct r; cbn; unfold project; [|destruct Z.leb]; ring. Qed.

Lemma H_le_cut s r u M : H_le s u M -> H_le s (cut r u) M.
Proof. destruct r; [easy|apply H_le_project]. Qed.

Lemma norm_le_cut s r y M : norm_le s y M -> norm_le s (cut_state r y) M.
Proof.
  apply norm_le_dominated; [lra|]. intros j. destruct r as [|K]; [apply Rle_refl|].
  pose proof (pow2_ge_0 (omega j * fst y j)). pose proof (pow2_ge_0 (snd y j)).
  cbn [cut_state cut fst snd]. unfold project, Coefs in *. destruct Z.leb; lra.
Qed.

Lemma inner_cut r u w : cut r u = u -> inner 0 u (cut r w) = inner 0 u w.
Proof. rewrite !cut_as_mask, inner_multiplied. now intros ->. Qed.
