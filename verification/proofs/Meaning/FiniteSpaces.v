(** The three forces of the wider theorems as finite sums, without integrals or derivatives.

    Main results: [projected_finite], [flux_finite] and [along_polynomial]. The tests unfold them,
    to compare the method of the theorems with the one that the solver runs. *)

From Qlw Require Export Statements.Automatic Wider.FluxOperator.
Local Open Scope coefs_scope.

Lemma along_polynomial (G : Point -> R) K t u :
  a_along G t (polynomial K u)
  = (fun x => G (point x t (polynomial K u x) (polynomial K (dx u) x) 0)) /\
  (forall q, g_along G t (polynomial K u) q
             = fun x => G (point x t (polynomial K u x) (polynomial K (dx u) x) (q x))) /\
  Derive_n (polynomial K u) 2 = polynomial K (dxx u).
Proof.
  unfold a_along, g_along. change (Derive_n ?w 2) with (Derive (Derive w)).
  now rewrite !Derive_polynomial, dx_dx.
Qed.

Theorem projected_finite K A u G :
  projected K A (polynomial K u) G
  = project K (fun j =>
      sum_modes K (fun k => discrete_coef K A k * product_matrix (project K u) j k)
      + discrete_coef K G j).
Proof.
  unfold projected. rewrite !interpolate_discrete_coef.
  rewrite coef_plus, coef_times, !coef_polynomial by circle.
  extensionality j. in_mode. unfold project at 1 4 5. rewrite times_project_l. now destruct Z.leb.
Qed.

(** For an affine a, the function A is a polynomial too. *)
Theorem flux_finite K N b w G :
  let A := polynomial K b in
  let p := polynomial K (fun j => if (j =? 0)%Z then 0 else project K w (- j)%Z / IZR j) in
  in_flux_form K N A (polynomial K w) G
  = fun j => - IZR j * collocated K N A p (fun _ => 0) (- j)%Z
             + collocated K N (fun x => - polynomial K (dx b) x) p G j.
Proof. cbv zeta. unfold in_flux_form. now rewrite coef_polynomial, Derive_polynomial. Qed.
