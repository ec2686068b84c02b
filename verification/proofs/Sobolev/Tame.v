(** A composition grows only linearly with the highest norm of its arguments: [compose2_tame]. *)

From Qlw Require Export Sobolev.CompositionBound.

Theorem compose2_tame g s M :
  smooth2 g -> 1 <= s ->
  exists C, 0 <= C /\ forall u p d,
    H_le s u M -> H_le s p M -> H_le (s + 1) u d -> H_le (s + 1) p d ->
    H_le (s + 1) (compose2 g u p) (C * (d + 1)).
Proof.
  intros Hg Hs. assert (Hhalf : 1 / 2 < s) by lra.
  destruct (smooth2_gradient g Hg) as (gu & gp & Hgu & Hgp & Hgradient).
  destruct (compose2_bound g s Hg Hhalf M) as (G & HG & Hbound).
  destruct (compose2_bound gu s Hgu Hhalf M) as (U & HU & Hbound_u).
  destruct (compose2_bound gp s Hgp Hhalf M) as (P & HP & Hbound_p).
  destruct (times_bound s s) as (C & HC & Htimes); [lra..|].
  assert (Hslope : 0 <= C * (U + P)) by nra.
  exists (G + 2 * (C * (U + P))). split; [lra|]. intros u p d Hu Hp Hu' Hp'.
  eapply H_le_weaken; [apply H_le_of_dx|].
  - apply (H_le_lower 0 s); [lra|exact (Hbound u p Hu Hp)].
  - replace (s + 1 - 1) with s by ring.
    assert (Hsmooth : forall v, H_le (s + 1) v d -> in_H 2 v /\ H_le s (dx v) d).
    { intros v Hv. split; [exists d; apply (H_le_lower 2 (s + 1))|apply (H_le_dx s (s + 1))];
        (lra || exact Hv). }
    destruct (Hsmooth u Hu') as [Hu2 Hdu], (Hsmooth p Hp') as [Hp2 Hdp].
    rewrite (dx_compose2 g gu gp u p Hg Hgu Hgp Hgradient Hu2 Hp2).
    apply H_le_add; apply Htimes; [exact (Hbound_u u p Hu Hp)|exact Hdu| |exact Hdp].
    exact (Hbound_p u p Hu Hp).
  - pose proof (H_le_nonneg _ _ _ Hu'). nra.
Qed.
