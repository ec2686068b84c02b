(** Propositions A.2 and A.4 need their added words: [op_calculus_printed_false_holds] and
    [semiclassical_garding_printed_false_holds]. *)

From Qlw Require Import Meaning.Symbols.

Lemma without_cosine p : (fun _ xi : R => RtoC (p xi)) = cosine_symbol p (fun _ => 0).
Proof. extensionality x. extensionality xi. unfold cosine_symbol. f_equal. ring. Qed.

Theorem op_calculus_printed_false_holds : op_calculus_printed_false_statement.
Proof.
  unfold op_calculus_printed_false_statement. intros sigma.
  pose proof (fun r xi : R => is_derive_const r xi) as Hconst.
  assert (Hbound : R -> Rabs 1 <= 1 /\ Rabs 0 <= 1) by (split; apply Rabs_le; lra).
  split; [|split].
  - rewrite (without_cosine (fun xi => xi)).
    exact (in_S1_cosine _ _ (fun _ => 1) (fun _ => 0) is_derive_id (Hconst 0) sigma 1 Hbound).
  - rewrite (without_cosine (fun _ => 1)).
    exact (in_S0_cosine _ _ (fun _ => 0) (fun _ => 0) (Hconst 1) (Hconst 0) _ 1 Hbound).
  - replace (symbol_product _ _) with (fun _ xi : R => RtoC xi)
      by (extensionality x; extensionality xi; symmetry; apply Cmult_1_r).
    rewrite (without_cosine (fun xi => xi)). intros (A & _ & m & Hle & _).
    specialize (Hle 0%Z (m 0%Z + 1)). rewrite hat_cosine_symbol, Cmod_R in Hle.
    change (Rabs (m 0%Z + 1) <= m 0%Z) in Hle. apply Rabs_le_between in Hle. lra.
Qed.

(** The coefficients of cos x + sin 2x in Hartley's basis. *)
Definition two_modes (j : Z) : R :=
  match j with 0%Z => 0 | (-2)%Z => - / 2 | _ => / 2 end.

Lemma two_modes_polynomial x : cos x + sin (2 * x) = polynomial 2 two_modes x.
Proof.
  unfold polynomial. rewrite !sum_modes_S, sum_modes_0, !cas_opp. unfold cas.
  simpl. rewrite Rmult_1_l. field.
Qed.

Theorem semiclassical_garding_printed_false_holds : semiclassical_garding_printed_false_statement.
Proof.
  unfold semiclassical_garding_printed_false_statement.
  rewrite (functional_extensionality _ _ (fun x => f_equal RtoC (two_modes_polynomial x))).
  set (u := hat _). split; [apply in_L2_hat, on_torus_real; circle|].
  assert (Hu := fun j => hat_real _ j (on_circle_polynomial 2 two_modes) : u j = _).
  rewrite coef_polynomial in Hu. clearbody u.
  assert (Hdegree : forall j, (Z.of_nat 2 < Z.abs j)%Z -> u j = RtoC 0).
  { intros j Hj. rewrite Hu, !project_outside by lia. unfold RtoC. f_equal; field. }
  unfold scalar. rewrite (is_ctotal_unique _ _ (is_ctotal_polynomial 2 _ u Hdegree)).
  rewrite (csum_modes_ext 2 _ (fun l => Cconj (csum_modes 2 (fun k =>
    RtoC (cosine_coefs 3 (sin (1 / 2 * IZR k)) (l - k)%Z) * u k)) * u l)%C).
  - (* The imaginary part is (sin ½ − sin 1)/4. *)
    assert (Hsines : sin (1 / 2 * 1) < sin (1 / 2 * 2)).
    { pose proof PI2_1. apply sin_increasing_1; lra. }
    rewrite (functional_extensionality _ _ Hu).
    cbv -[Rplus Rmult Ropp Rinv Rminus Rdiv sin IZR not].
    replace (1 / 2 * -1) with (- (1 / 2 * 1)) by lra.
    replace (1 / 2 * -2) with (- (1 / 2 * 2)) by lra.
    rewrite !sin_neg. lra.
  - intros l. apply (f_equal (fun z => Cconj z * u l)%C), is_ctotal_unique.
    generalize (is_ctotal_polynomial 2
      (fun k => RtoC (cosine_coefs 3 (sin (1 / 2 * IZR k)) (l - k)%Z)) u Hdegree).
    apply is_ctotal_ext. intros k. apply (f_equal (fun z => z * u k)%C).
    exact (eq_sym (hat_cosine_symbol (fun _ => 3) (fun xi => sin (1 / 2 * xi)) (l - k) (IZR k))).
Qed.
