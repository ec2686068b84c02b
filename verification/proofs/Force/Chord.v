(** Along a straight line in H³, the nonlinearity stays close to its chord in H¹.

    Main result: [nonlinearity_chord]. It stands in for two time derivatives of f(u(t)). *)

From Qlw Require Export Force.Estimates.
Local Open Scope coefs_scope.

Notation blend theta u v := ((1 - theta) *' u +' theta *' v).

Lemma times_chord theta a b c u v :
  in_H 0 a -> in_H 0 b -> in_H 0 c -> in_H 0 u -> in_H 0 v ->
  times c (blend theta u v) -' blend theta (times a u) (times b v)
  = times (c -' blend theta a b) (blend theta u v)
    -' (fun _ => theta * (1 - theta)) @ times (a -' b) (u -' v).
Proof.
  intros Ha Hb Hc Hu Hv.
  rewrite !times_sub_l, times_add_l, !times_scale_l, !times_add_r, !times_scale_r, !times_sub_r
    by auto using in_H_add, in_H_sub, in_H_scale.
  by_modes.
Qed.

Theorem nonlinearity_chord {a g} (Hsmooth : nonlinearities a g) M :
  0 <= M -> exists C, 0 <= C /\ forall u v d theta,
    H_le 3 u M -> H_le 3 v M -> H_le 3 (u -' v) d -> 0 <= theta <= 1 ->
    H_le 1 (nonlinearity a g (blend theta u v)
            -' blend theta (nonlinearity a g u) (nonlinearity a g v)) (C * d ^ 2).
Proof.
  intros HM. destruct (times_bound 1 1) as (CT & HCT & Htimes); [lra..|].
  destruct (compose2_chord _ (a_smooth2 Hsmooth) M) as (A & HA & Ha_chord).
  destruct (compose2_chord _ (g_smooth2 Hsmooth) M) as (G & HG & Hg_chord).
  destruct (coefficient_lipschitz Hsmooth 1 M) as (L & HL & Ha_lipschitz); [lra|].
  some_constant; [intros u v d theta Hu Hv Hd Htheta|].
  - assert (Hw : H_le 3 (blend theta u v) M) by now apply H_le_segment.
    assert (Ha : forall w, H_le 3 w M -> in_H 0 (compose a w)).
    { intros w Hbound. apply (in_H_lower 0 1); [lra|].
      apply (coefficient_in_H Hsmooth Exact). member. }
    replace (nonlinearity a g _ -' _) with
      (times (compose a (blend theta u v)) (blend theta (dxx u) (dxx v))
         -' blend theta (times (compose a u) (dxx u)) (times (compose a v) (dxx v))
       +' (compose2 g (blend theta u v) (blend theta (dx u) (dx v))
         -' blend theta (compose2 g u (dx u)) (compose2 g v (dx v)))).
    2: { replace (blend theta (dxx u) (dxx v)) with (dxx (blend theta u v)) by by_modes.
         replace (blend theta (dx u) (dx v)) with (dx (blend theta u v))
           by (unfold dx; by_modes).
         unfold nonlinearity. set (w := blend theta u v). by_modes. }
    rewrite times_chord by (member || auto).
    eapply H_le_weaken; [apply H_le_add; [apply H_le_sub|]|].
    + apply Htimes; [apply (Ha_chord u u v v d)|apply (H_le_segment 1 _ _ M theta)];
        (exact Htheta || estimate).
    + apply H_le_contraction; [intros _; apply Rabs_le; nra|].
      apply Htimes; [apply (Ha_lipschitz Exact)|]; estimate.
    + apply (Hg_chord _ _ _ _ d); (exact Htheta || estimate).
    + constant_factor_of d.
  - nonneg.
Qed.
