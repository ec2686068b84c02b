(** The method keeps the regularity that the classical force needs: [iterates_regular_holds]. *)

From Qlw Require Import Statements.Meaning Scheme.SingleStep Scheme.Instances.

Theorem iterates_regular_holds : iterates_regular_statement.
Proof.
  intros a g c0 k filter h y n Hag Hfilter Hh Hy. pose (p := Build_Setting a g (Rabs k) c0 Hag).
  pose (m := Build_Method p Exact k filter h ltac:(discriminate) (Rle_refl _) Hfilter Hh).
  induction n as [|n IH]; [exact Hy|].
  refine (eq_ind_r (in_HH 2) _ (flow_exact p m _ eq_refl IH)). apply flow_in_HH; [lra | exact IH].
Qed.
