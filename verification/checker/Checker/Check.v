(** The checker, and its theorem [check_sound]. *)

From Qlw Require Import Certificate.Steps.
From QlwChecker Require Export Checker.Chain Functions.Data.

Record Problem := {
  problem_a : Formula Unknown; problem_g : Formula Unknown; problem_kappa : Number;
  problem_u : Formula Wave; problem_ut : Formula Wave; problem_T : Number }.

Record Claims := {
  claimed_delta : Number; claimed_A0 : Number; claimed_low : Number; claimed_high : Number;
  claimed_error : Number }.

(** What floats have found. A poor proposal gives poor bounds, or none. *)
Record Proposal := {
  proposed_mu : Q; proposed_nu : Q; (* The weights of the norm. *)
  proposed_negligible : Q; (* A coefficient that products may drop. *)
  proposed_grid : GridSize;
  proposed_pieces : list Piece }.

Definition equation_of (problem : Problem) : Equation := {|
  a_of := expanded (problem_a problem); g_of := expanded (problem_g problem);
  kappa_of := as_Q (problem_kappa problem) |}.

Definition bounds_of (problem : Problem) (run : Run) (proposal : Proposal) : option Bounds :=
  let eq := equation_of problem in
  let mu := rational (proposed_mu proposal) in
  let nu := rational (proposed_nu proposal) in
  require has_no_constant (a_of eq) && has_no_constant (g_of eq) && surely_lt i_0 (join mu nu) in
  chain eq mu nu (rational (proposed_negligible proposal)) (even_grid (proposed_grid proposal))
    (as_Q (problem_T problem)) (run_modes run)
    0 i_0 (data_modes (problem_u problem), data_modes (problem_ut problem)) (proposed_pieces proposal).

Definition check (problem : Problem) (run : Run) (claims : Claims) (proposal : Proposal) : bool :=
  match bounds_of problem run proposal with
  | None => false
  | Some bounds =>
      surely_lt i_0 (number (claimed_delta claims))
      && surely_le (number (claimed_delta claims)) (c_range bounds)
      && surely_le (c_range bounds) (i_1 + number (claimed_A0 claims))
      && surely_le (number (claimed_low claims)) (u_range bounds)
      && surely_le (u_range bounds) (number (claimed_high claims))
      && surely_le (run_error bounds) (number (claimed_error claims))
  end.

(** It unfolds to the theorem of a certificate. *)
Definition conclusion (problem : Problem) (run : Run) (claims : Claims) : Prop :=
  let T := number_value (problem_T problem) in
  exists y M,
    regular_solution (fun u => term_value (problem_a problem) u 0) (term_value (problem_g problem))
      (number_value (problem_kappa problem)) 0 M
      (number_value (claimed_delta claims)) (number_value (claimed_A0 claims)) T y /\
    (forall x, series (fst (y 0)) x = data_value (problem_u problem) x) /\
    (forall x, series (snd (y 0)) x = data_value (problem_ut problem) x) /\
    (forall t x, 0 <= t <= T ->
      number_value (claimed_low claims) <= series (fst (y t)) x <= number_value (claimed_high claims)) /\
    norm_le 1 (difference (y T) (state_of run)) (number_value (claimed_error claims)).

Theorem check_sound problem run claims proposal :
  check problem run claims proposal = true -> conclusion problem run claims.
Proof.
  unfold check, conclusion. cbv zeta. intros Hcheck. succeeded Hcheck as bounds Hchain.
  rewrite !andb_true_iff in Hcheck.
  destruct Hcheck as (((((Hpositive & Hdelta) & HA0) & Hlow) & Hhigh) & Herror).
  unfold bounds_of in Hchain. cbv zeta in Hchain. passed Hchain as Hgiven.
  rewrite !andb_true_iff in Hgiven. destruct Hgiven as [[Ha Hg] Hweights].
  set (eq := equation_of problem) in *.
  replace (fun u => term_value (problem_a problem) u 0) with (real_a eq)
    by (extensionality u; apply value_expanded).
  replace (term_value (problem_g problem)) with (real_g eq)
    by (extensionality u; extensionality p; apply value_expanded).
  rewrite <- (Q2R_number (problem_kappa _)), <- (Q2R_number (problem_T _)).
  change (Q2R (as_Q (problem_kappa problem))) with (real_kappa eq).
  assert (0 < Q2R (proposed_mu proposal) /\ 0 < Q2R (proposed_nu proposal)) as [Hmu Hnu].
  { split; apply (surely_lt_sound _ _ _ _ Hweights (in_integer 0));
      [apply in_join_l|apply in_join_r]; enclose. }
  destruct (coef_in_modes _ _ (data_modes_sound (problem_u problem))) as [Hu Hu0].
  destruct (coef_in_modes _ _ (data_modes_sound (problem_ut problem))) as [Hut Hut0].
  set (y0 := (coef (data_value (problem_u problem)), coef (data_value (problem_ut problem)))).
  assert (Hdata : in_state (data_modes (problem_u problem), data_modes (problem_ut problem)) y0)
    by now split.
  destruct (chain_sound _ _ _ _ _ _ _ _ _ _ (in_rational _) (in_rational _) Hmu Hnu
    (even_grid_is_grid _) (run_modes_sound run) _ _ _ _ _ _ _ Hchain (in_integer 0) Hdata)
    as (steps & HT & Hsteps & Hmins & Hconclusion).
  rewrite RMicromega.Q2R_0 in *. set (delta := number_value (claimed_delta claims)).
  assert (Hhyperbolic : 0 < delta) by exact (surely_lt_sound _ _ _ _ Hpositive (in_integer 0) (in_number _)).
  assert (Habove := fun c => surely_le_sound delta c _ _ Hdelta (in_number _)).
  destruct (state_in_HH 4 _ _ Hdata) as [M0 HM0].
  destruct (certificate_holds _ _ _ _ _ _ (Rmin delta (1 / 2)) _ _ _
    (polynomials_are_nonlinearities _ _ Ha Hg) Hmu Hnu HT HM0 Hsteps)
    as (M & A0 & y & Hy0 & Hsolution & Henclosed).
  { pose proof (Rmin_r delta (1 / 2)). split; [apply Rmin_pos|]; lra. }
  { intros s Hs. eapply Rle_trans; [apply Rmin_l|auto]. }
  destruct (Hconclusion y) as (Hranges & E & HE & Hdistance); [|exact Henclosed|].
  { exists M. apply (norm_le_lower 2 (4 + 0)); [lra|]. apply Hsolution. lra. }
  exists y, M. rewrite Hy0. split; [|split; [exact Hu0|split; [exact Hut0|split]]].
  - intros t Ht. destruct (Hsolution t Ht) as (Hequation & Hnorm & _). do 2 (split; [assumption|]).
    intros x. destruct (Hranges t Ht x) as [_ Hc]. specialize (Habove _ Hc).
    pose proof (surely_le_sound _ _ _ _ HA0 Hc (in_add _ _ _ _ (in_integer 1) (in_number _))). lra.
  - intros t x Ht. destruct (Hranges t Ht x) as [Hvalue _].
    split; [apply (surely_le_sound _ _ _ _ Hlow)|apply (surely_le_sound _ _ _ _ Hhigh)]; enclose.
  - apply (norm_le_weaken _ _ _ _ Hdistance), (surely_le_sound _ _ _ _ Herror HE), in_number.
Qed.
