(** The fully discrete force as a finite sum, without integrals or derivatives.

    Main result: [f_discrete_finite]. The tests unfold it, to compare the method of the theorems
    with the one that the solver runs. *)

From Qlw Require Export Sobolev.InterpolationGrid Sobolev.Products Statements.Theorems.

Theorem f_discrete_finite K a g u :
  f_discrete K a g u
  = let a_coefs := discrete_coef K (fun x => a (polynomial K u x)) in
    let g_coefs := discrete_coef K (fun x => g (polynomial K u x) (polynomial K (dx u) x)) in
    project K (fun j =>
      sum_modes K (fun k => a_coefs k * product_matrix (project K (dxx u)) j k) + g_coefs j).
Proof.
  unfold f_discrete. cbv zeta.
  change (Derive_n (polynomial K u) 2) with (Derive (Derive (polynomial K u))).
  rewrite !Derive_polynomial, dx_dx, !interpolate_discrete_coef.
  rewrite coef_plus, coef_times, !coef_polynomial by circle.
  extensionality j. in_mode. unfold project at 1 4 5. rewrite times_project_l.
  now destruct Z.leb.
Qed.
