(** A rate λ for [form_le] at a point of the tube, and its enclosure: [rate_sound].

    With z = (μ²e, νe_x, √c e_xx, μe_t, e_tx) the form is d z₃² + z₄ A·z + z₅ B·z, where A and B
    have three entries. The eigenvalues of two 2 × 2 matrices bound it. *)

From QlwChecker Require Export Bounds.Residual.

(** * Quadratic forms *)

(** The greater eigenvalue of [[p, r], [r, q]]. *)
Definition eigenvalue (p q r : R) : R := (p + q + sqrt ((p - q) ^ 2 + (2 * r) ^ 2)) / 2.
Definition i_eigenvalue (p q r : Enclosure) : Enclosure :=
  (p + q + i_sqrt (i_sqr (p - q) + i_sqr (i_2 * r))) / i_2.

Lemma cauchy_3 a1 a2 a3 z1 z2 z3 :
  a1 * z1 + a2 * z2 + a3 * z3 <= sqrt (a1 ^ 2 + a2 ^ 2 + a3 ^ 2) * sqrt (z1 ^ 2 + z2 ^ 2 + z3 ^ 2).
Proof.
  rewrite <- sqrt_mult_alt by nra. eapply Rle_trans; [apply Rle_abs|].
  rewrite <- sqrt_Rsqr_abs. apply sqrt_le_1_alt. unfold Rsqr.
  pose proof (pow2_ge_0 (a1 * z2 - a2 * z1)). pose proof (pow2_ge_0 (a1 * z3 - a3 * z1)).
  pose proof (pow2_ge_0 (a2 * z3 - a3 * z2)). lra.
Qed.

Lemma below_eigenvalue p q r x y :
  p * x ^ 2 + 2 * r * x * y + q * y ^ 2 <= eigenvalue p q r * (x ^ 2 + y ^ 2).
Proof.
  pose proof (cauchy_3 (p - q) (2 * r) 0 (x ^ 2 - y ^ 2) (2 * x * y) 0) as Hcauchy.
  replace ((x ^ 2 - y ^ 2) ^ 2 + _ + _) with ((x ^ 2 + y ^ 2) ^ 2) in Hcauchy by ring.
  rewrite sqrt_pow2, (pow_i 2), Rplus_0_r in Hcauchy by (lia || nra).
  unfold eigenvalue. lra.
Qed.

Definition form_rate (d a1 a2 a3 b1 b2 b3 : R) : R :=
  eigenvalue (Rmax d 0) 0
    (sqrt (eigenvalue (a1 ^ 2 + a2 ^ 2 + a3 ^ 2) (b1 ^ 2 + b2 ^ 2 + b3 ^ 2)
                      (a1 * b1 + a2 * b2 + a3 * b3)) / 2).
Definition i_form_rate (d a1 a2 a3 b1 b2 b3 : Enclosure) : Enclosure :=
  i_eigenvalue (join d i_0) i_0
    (i_sqrt (i_eigenvalue (i_sqr a1 + i_sqr a2 + i_sqr a3) (i_sqr b1 + i_sqr b2 + i_sqr b3)
                          (a1 * b1 + a2 * b2 + a3 * b3)) / i_2).

Lemma below_form_rate d a1 a2 a3 b1 b2 b3 z1 z2 z3 z4 z5 :
  d * z3 ^ 2 + z4 * (a1 * z1 + a2 * z2 + a3 * z3) + z5 * (b1 * z1 + b2 * z2 + b3 * z3)
  <= form_rate d a1 a2 a3 b1 b2 b3 * (z1 ^ 2 + z2 ^ 2 + z3 ^ 2 + z4 ^ 2 + z5 ^ 2).
Proof.
  unfold form_rate. set (sigma := sqrt _).
  set (Z := sqrt (z1 ^ 2 + z2 ^ 2 + z3 ^ 2)). set (W := sqrt (z4 ^ 2 + z5 ^ 2)).
  assert (HZ : Z ^ 2 = z1 ^ 2 + z2 ^ 2 + z3 ^ 2) by (apply pow2_sqrt; nra).
  assert (HW : W ^ 2 = z4 ^ 2 + z5 ^ 2) by (apply pow2_sqrt; nra).
  assert (Hcross :
    (z4 * a1 + z5 * b1) * z1 + (z4 * a2 + z5 * b2) * z2 + (z4 * a3 + z5 * b3) * z3 <= sigma * W * Z).
  { eapply Rle_trans; [apply cauchy_3|]. apply Rmult_le_compat_r; [apply sqrt_pos|].
    unfold sigma, W. rewrite Rmult_comm with (r2 := sqrt _), <- sqrt_mult_alt by nra.
    apply sqrt_le_1_alt. rewrite (Rmult_comm (_ + _)).
    eapply Rle_trans, below_eigenvalue. apply Req_le. ring. }
  assert (Hdiagonal : d * z3 ^ 2 <= Rmax d 0 * Z ^ 2).
  { apply Rle_trans with (Rmax d 0 * z3 ^ 2).
    - apply Rmult_le_compat_r; [apply pow2_ge_0|apply Rmax_l].
    - apply Rmult_le_compat_l; [apply Rmax_r|]. rewrite HZ. clear. nra. }
  rewrite (Rplus_assoc _ (z4 ^ 2)), <- HZ, <- HW. eapply Rle_trans, below_eigenvalue. lra.
Qed.

(** * The form of a certificate *)

Section Rate.
Variable eq : Equation.
Let a m := value (derived m 0 (a_of eq)).
Let g m n := value (derived m n (g_of eq)).

Definition real_rate (mu nu vxx vxxx w p q w' p' : R) : R :=
  let kappa := real_kappa eq in
  let c := 1 + kappa * a 0 w 0 in
  let b0 := kappa * (a 1 w' 0 * vxx + g 1 0 w' p') in
  let d0 := kappa * ((a 2 w' 0 * vxx + g 2 0 w' p') * p' + a 1 w' 0 * vxxx + g 1 1 w' p' * vxx) in
  let d1 := b0 + kappa * (g 1 1 w' p' * p' + g 0 2 w' p' * vxx) in
  form_rate (kappa * a 1 w 0 * q / (2 * c))
    ((mu ^ 2 - 1 + b0) / mu) (kappa * g 0 1 w' p' * mu / nu) (mu * (kappa * a 0 w 0) / sqrt c)
    (d0 / mu ^ 2) ((nu ^ 2 - mu ^ 2 - 1 + d1) / nu) (kappa * g 0 1 w p / sqrt c).

Lemma form_le_rate mu nu vxx vxxx w p q w' p' lambda :
  0 < mu -> 0 < nu -> 0 < 1 + real_kappa eq * real_a eq w ->
  real_rate mu nu vxx vxxx w p q w' p' <= lambda ->
  form_le (real_a eq) (real_g eq) (real_kappa eq) mu nu vxx vxxx w p q w' p' lambda.
Proof.
  intros Hmu Hnu Hc Hlambda. unfold form_le. cbv zeta. intros e0 e1 e2 f0 f1.
  eapply Rle_trans; [|apply Rmult_le_compat_r; [apply weighted_squares_nonneg; lra|exact Hlambda]].
  unfold real_rate, real_g, a, g. cbv zeta. fold (real_a eq w). rewrite value_underived.
  unfold real_a in *. rewrite !Derive_n_value, !partial_derive_value.
  set (c := 1 + _) in *. assert (Hroot := sqrt_lt_R0 _ Hc).
  assert (Hsquare : c = sqrt c ^ 2) by (symmetry; apply pow2_sqrt; lra).
  set (root := sqrt c) in *. rewrite Hsquare.
  eapply Rle_trans; [|eapply Rle_trans;
    [eapply (below_form_rate _ _ _ _ _ _ _ (mu ^ 2 * e0) (nu * e1) (root * e2) (mu * f0) f1)
    |apply Req_le, Rmult_eq_compat_l; ring]].
  apply Req_le. field. lra.
Qed.

(** The polynomials are prepared once, for all the cells. *)
Definition rate (mu nu : Enclosure) : forall vxx vxxx w p q : Enclosure, Enclosure :=
  let kappa := rational (kappa_of eq) in
  let of_a m := enclosed_value (derived m 0 (a_of eq)) in
  let of_g m n := enclosed_value (derived m n (g_of eq)) in
  let a0 := of_a 0%nat in let a1 := of_a 1%nat in let a2 := of_a 2%nat in
  let g10 := of_g 1%nat 0%nat in let g01 := of_g 0%nat 1%nat in
  let g20 := of_g 2%nat 0%nat in let g11 := of_g 1%nat 1%nat in let g02 := of_g 0%nat 2%nat in
  fun vxx vxxx w p q =>
    let a := a0 w i_0 in let a_u := a1 w i_0 in let g_p := g01 w p in let g_up := g11 w p in
    let c := (i_1 + kappa * a)%E in
    let root := i_sqrt c in
    let b0 := (kappa * (a_u * vxx + g10 w p))%E in
    let d0 := (kappa * ((a2 w i_0 * vxx + g20 w p) * p + a_u * vxxx + g_up * vxx))%E in
    let d1 := (b0 + kappa * (g_up * p + g02 w p * vxx))%E in
    i_form_rate (kappa * a_u * q / (i_2 * c))
      ((i_sqr mu - i_1 + b0) / mu) (kappa * g_p * mu / nu) (mu * (kappa * a) / root)
      (d0 / i_sqr mu) ((i_sqr nu - i_sqr mu - i_1 + d1) / nu) (kappa * g_p / root).

Theorem rate_sound mu nu vxx vxxx w p q w' p' i_mu i_nu i_vxx i_vxxx i_w i_p i_q :
  mu ∈ i_mu -> nu ∈ i_nu -> vxx ∈ i_vxx -> vxxx ∈ i_vxxx ->
  w ∈ i_w -> p ∈ i_p -> q ∈ i_q -> w' ∈ i_w -> p' ∈ i_p ->
  real_rate mu nu vxx vxxx w p q w' p' ∈ rate i_mu i_nu i_vxx i_vxxx i_w i_p i_q.
Proof.
  intros. unfold real_rate, rate, form_rate, i_form_rate, eigenvalue, i_eigenvalue, a, g, real_kappa.
  cbv beta zeta. enclose.
Qed.

End Rate.
