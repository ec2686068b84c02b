(** Propositions A.1 to A.4, for complex symbols and functions. *)

From Qlw Require Export Definitions.ComplexFunctions.

(** * Symbols *)

(** a(x, ξ), continuous in each variable. For x that costs nothing in S_(σ,0) with σ > ½, whose
    symbols lie in H^σ for each ξ. *)
Definition Symbol := R -> R -> C.
Definition is_symbol (a : Symbol) : Prop :=
  (forall xi, on_torus (fun x => a x xi)) /\ forall x, ccontinuous (a x).

(** â_j(ξ). *)
Definition symbol_hat (a : Symbol) (j : Z) (xi : R) : C := hat (fun x => a x xi) j.

(** ā, ab and a^τ. *)
Definition symbol_conj (a : Symbol) : Symbol := fun x xi => Cconj (a x xi).
Definition symbol_product (a b : Symbol) : Symbol := fun x xi => (a x xi * b x xi)%C.
Definition dilated (tau : R) (a : Symbol) : Symbol := fun x xi => a x (tau * xi).

(** |(ij)^α|, with 0⁰ = 1. *)
Definition abs_power (j : Z) (alpha : R) : R :=
  if Z.eq_dec j 0 then (if Req_EM_T alpha 0 then 1 else 0) else Rpower (Rabs (IZR j)) alpha.

(** Σ_j ‖(ij)^α c_j‖²_∞ ≤ A² for every real α in [0, σ]. Here m_j stands for sup_ξ |c_j(ξ)|. *)
Definition seminorm_le (sigma : R) (c : Z -> R -> C) (A : R) : Prop :=
  exists m : Z -> R,
    (forall j xi, Cmod (c j xi) <= m j) /\
    forall alpha K, 0 <= alpha <= sigma ->
      sqrt (sum_modes K (fun j => (abs_power j alpha * m j) ^ 2)) <= A.

(** a lies in S_(σ,0), and |a|_(σ,0) ≤ A. *)
Definition S0_le (sigma : R) (a : Symbol) (A : R) : Prop :=
  is_symbol a /\ seminorm_le sigma (symbol_hat a) A.
Definition in_S0 (sigma : R) (a : Symbol) : Prop := exists A, S0_le sigma a A.

(** a lies in S_(σ,1), and |a|_(σ,1) ≤ A. That bounds the derivatives â′_j only, and not a. *)
Definition S1_le (sigma : R) (a : Symbol) (A : R) : Prop :=
  is_symbol a /\ exists derivative : Z -> R -> C,
    (forall j xi, is_cderive (symbol_hat a j) xi (derivative j xi)) /\
    seminorm_le sigma derivative A.

(** * The quantisation *)

(** Op_a u has the coefficients Σ_k â_(l−k)(k) û_k. *)
Definition Op (a : Symbol) (u : Spectrum) : Spectrum :=
  fun l => ctotal (fun k => symbol_hat a (l - k) (IZR k) * u k)%C.
Definition Op_converges (a : Symbol) (u : Spectrum) : Prop :=
  forall l, is_ctotal (fun k => symbol_hat a (l - k) (IZR k) * u k)%C (Op a u l).
Definition Op_tau (tau : R) (a : Symbol) : Spectrum -> Spectrum := Op (dilated tau a).

(** Op_a acts on all of L² if a lies in S_(σ,0). Otherwise it may be unbounded, as for a = ξ, and
    acts on trigonometric polynomials. *)
Definition in_domain (sigma : R) (a : Symbol) (u : Spectrum) : Prop :=
  (in_S0 sigma a /\ in_L2 u) \/ finite_degree u.

(** w = T* u, for an operator T on the domain D. *)
Definition is_adjoint (D : Spectrum -> Prop) (T : Spectrum -> Spectrum) (u w : Spectrum) : Prop :=
  in_L2 w /\ forall v, D v -> scalar (T v) u = scalar v w.

(** ‖u − v‖ ≤ M. *)
Definition distance_le (u v : Spectrum) (M : R) : Prop := L2_le (fun j => u j - v j)%C M.

(** * The propositions *)

(** Proposition A.1. *)
Definition op_continuity_statement : Prop :=
  forall sigma, 1 / 2 < sigma -> exists C : R, 0 < C /\
  forall a A u U, S0_le sigma a A -> L2_le u U ->
    Op_converges a u /\ L2_le (Op a u) (C * A * U).

(** Proposition A.2: the adjoint, the composition, and the product of symbols. For ab to lie in
    S_(σ,0), a must lie there too, as the paper's proof assumes. *)
Definition op_calculus_statement : Prop :=
  forall sigma, 1 / 2 < sigma -> exists C : R, 0 < C /\
  (forall a A u U, S1_le (sigma + 1) a A -> in_domain sigma a u -> L2_le u U ->
    exists w, is_adjoint (in_domain sigma a) (Op a) u w /\
      distance_le w (Op (symbol_conj a) u) (C * A * U)) /\
  (forall a b A B u U, S1_le sigma a A -> S0_le (sigma + 1) b B ->
    in_domain sigma a u -> L2_le u U ->
    Op_converges a (Op b u) /\
    distance_le (Op a (Op b u)) (Op (symbol_product a b) u) (C * A * B * U)) /\
  (forall a b, in_S0 sigma a -> in_S0 (sigma + 1) b -> in_S0 sigma (symbol_product a b)) /\
  forall a b A B, S0_le sigma a A -> S0_le sigma b B ->
    S0_le sigma (symbol_product a b) (C * A * B).

(** Proposition A.3. *)
Definition semiclassical_calculus_statement : Prop :=
  forall sigma, 1 / 2 < sigma -> exists C : R, 0 < C /\
  forall tau, 0 < tau <= 1 ->
  (forall a A u U, S0_le sigma a A -> L2_le u U ->
    Op_converges (dilated tau a) u /\ L2_le (Op_tau tau a u) (C * A * U)) /\
  (forall a b A B u U, S1_le sigma a A -> S0_le (sigma + 1) b B ->
    in_domain sigma a u -> L2_le u U ->
    Op_converges (dilated tau a) (Op_tau tau b u) /\
    distance_le (Op_tau tau a (Op_tau tau b u)) (Op_tau tau (symbol_product a b) u)
      (C * tau * A * B * U)) /\
  forall a A u U, S1_le (sigma + 1) a A -> in_domain sigma a u -> L2_le u U ->
    exists w, is_adjoint (in_domain sigma a) (Op_tau tau a) u w /\
      distance_le w (Op_tau tau (symbol_conj a) u) (C * tau * A * U).

(** Proposition A.4, with the real part on the left. The symbol need not be real. *)
Definition semiclassical_garding_statement : Prop :=
  forall sigma A A' delta, 1 / 2 < sigma -> 0 < delta -> exists C : R, 0 < C /\
  forall a tau u,
    S0_le (sigma + 1) a A -> S1_le (sigma + 1) a A' -> (forall x xi, delta <= Re (a x xi)) ->
    0 < tau <= 1 -> in_L2 u ->
    Re (scalar (Op_tau tau a u) u) >= delta / 2 * square_norm u - C * tau * square_norm u.

(** * The definitions mean what they should *)

(** [Op a u] is the paper's Σ_j a(x, j) û_j e^(ijx): the partial sums of that series converge to it
    in L². The integrals in [hat] and the sums in [Op], [scalar] and [square_norm] exist, and the
    norm is the root of the mean square. *)
Definition quantisation_statement : Prop :=
  (forall sigma a u, 1 / 2 < sigma -> is_symbol a -> in_domain sigma a u ->
    let partial_sum K x := csum_modes K (fun j => a x (IZR j) * u j * wave j x)%C in
    Op_converges a u /\ in_L2 (Op a u) /\ (forall K, on_torus (partial_sum K)) /\
    forall eps, 0 < eps -> exists K0, forall K, (K0 <= K)%nat ->
      distance_le (Op a u) (hat (partial_sum K)) eps) /\
  (forall v, on_torus v ->
    (forall j, is_RInt (fun x => Re (v x * wave (- j) x)%C) 0 (2 * PI) (2 * PI * Re (hat v j)) /\
               is_RInt (fun x => Im (v x * wave (- j) x)%C) 0 (2 * PI) (2 * PI * Im (hat v j))) /\
    in_L2 (hat v) /\
    is_RInt (fun x => Cmod (v x) ^ 2) 0 (2 * PI) (2 * PI * square_norm (hat v))) /\
  forall u v, in_L2 u -> in_L2 v ->
    is_ctotal (fun j => Cconj (u j) * v j)%C (scalar u v) /\
    is_lim_seq (fun K => sum_modes K (fun j => Cmod (u j) ^ 2)) (square_norm u).

(** a = 3 + cos x sin ξ meets all hypotheses of the four propositions, for every σ. *)
Definition example_symbol : Symbol := fun x xi => RtoC (3 + sin xi * cos x).
Definition symbol_example_statement : Prop :=
  (forall sigma, in_S0 sigma example_symbol /\ exists A, S1_le sigma example_symbol A) /\
  forall x xi, Im (example_symbol x xi) = 0 /\ 2 <= Re (example_symbol x xi).

(** * Why the printed forms need their added words *)

(** Proposition A.2 without a in S_(σ,0): a = ξ and b = 1 meet its hypotheses, for every σ. *)
Definition op_calculus_printed_false_statement : Prop :=
  let a : Symbol := fun _ xi => RtoC xi in
  let b : Symbol := fun _ _ => RtoC 1 in
  forall sigma, (exists A, S1_le sigma a A) /\ in_S0 (sigma + 1) b /\
    ~ in_S0 sigma (symbol_product a b).

(** Proposition A.4 without the real part: for the real symbol above, τ = ½ and the real function
    u = cos x + sin 2x, its left side is not real. *)
Definition semiclassical_garding_printed_false_statement : Prop :=
  let u := hat (fun x => RtoC (cos x + sin (2 * x))) in
  in_L2 u /\ Im (scalar (Op_tau (1 / 2) example_symbol u) u) <> 0.
