(** What Assumptions 1 and 3 say about one frequency.

    - [admissible_damps]: the inequality behind positivity.
    - [filter_inequality_margin]: Lemma 4.9, for any margin between 0 and δ. *)

From Qlw Require Export Positivity.Sinc.

Lemma cos_by_half_angle xi : cos xi = 1 - 2 * sin (xi / 2) ^ 2.
Proof. replace xi with (2 * (xi / 2)) at 1 by field. rewrite cos_2a_sin. ring. Qed.

Lemma sin_by_half_angle xi : sin xi ^ 2 = 4 * sin (xi / 2) ^ 2 * (1 - sin (xi / 2) ^ 2).
Proof. rewrite <- Rsqr_pow2, sin2, cos_by_half_angle. unfold Rsqr. ring. Qed.

Lemma admissible_filter_bounds c0 delta A0 phi : admissible c0 delta A0 phi -> filter_bounds c0 phi.
Proof. intros Hphi xi Hxi. specialize (Hphi xi Hxi). tauto. Qed.

Lemma admissible_weaken c0 c1 delta A0 phi :
  c0 <= c1 -> admissible c0 delta A0 phi -> admissible c1 delta A0 phi.
Proof.
  intros Hc Hphi xi Hxi. specialize (Hphi xi Hxi).
  apply (Rmult_le_compat_r _ _ _ (pow2_ge_0 xi)) in Hc. lra.
Qed.

Section Admissible.

Variables (c0 delta A0 margin : R) (phi : R -> R).
Hypothesis Hphi : admissible c0 delta A0 phi.
Hypothesis Hmargin : margin <= delta.

Lemma admissible_damps xi :
  0 <= xi -> (A0 + delta - margin) * (sin (xi / 2) ^ 2 * phi xi ^ 2) <= 1 - margin.
Proof.
  intros Hxi. destruct (Hphi xi Hxi) as (Hone & _ & Hdamps).
  apply square_le_one in Hone. pose proof (sin_square_le_one (xi / 2)) as Hsin.
  rewrite Rmult_assoc in Hdamps. set (q := sin (xi / 2) ^ 2) in *. set (p := phi xi ^ 2) in *.
  assert (Hproduct : q * p <= 1) by nra. set (r := q * p) in *. clearbody r. clear Hone Hsin. nra.
Qed.

(** The left side plus 1 is a product of two factors: one is at least 1, the other the margin. *)
Lemma filter_inequality_margin A xi :
  0 <= margin -> margin - 1 <= A <= A0 + delta - margin -> margin <= 1 -> 0 <= xi ->
  margin - 1 <= A * cos xi * phi xi ^ 2 - A ^ 2 * sin xi ^ 2 * phi xi ^ 4 / 4.
Proof.
  intros Hpositive HA Hsmall Hxi. pose proof (admissible_damps xi Hxi) as Hdamps.
  destruct (Hphi xi Hxi) as (Hone & _). apply square_le_one in Hone.
  pose proof (sin_square_le_one (xi / 2)) as Hsin.
  rewrite cos_by_half_angle, (sin_by_half_angle xi).
  replace (phi xi ^ 4) with ((phi xi ^ 2) ^ 2) by ring.
  set (q := sin (xi / 2) ^ 2) in *. set (p := phi xi ^ 2) in *.
  assert (Hcos_part : 0 <= (1 - q) * p <= 1) by (clear - Hone Hsin; nra).
  assert (Hsin_part : 0 <= q * p) by (clear - Hone Hsin; nra).
  enough (Hproduct : margin * 1 <= (1 + A * ((1 - q) * p)) * (1 - A * (q * p))) by lra.
  set (c := (1 - q) * p) in *. set (s := q * p) in *. clearbody c s. clear Hone Hsin.
  destruct (Rle_dec 0 A) as [Hsign | Hsign].
  - rewrite (Rmult_comm margin). apply Rmult_le_compat; nra.
  - apply Rmult_le_compat; nra.
Qed.

End Admissible.
