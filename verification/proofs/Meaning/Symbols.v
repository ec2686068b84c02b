(** The appendix's definitions are the paper's ([quantisation_holds]), and its hypotheses can be met
    ([symbol_example_holds]). The examples are the symbols p(ξ) + q(ξ) cos x. *)

From Qlw Require Import Meaning.Functions.
From Qlw Require Export Lemmas.SymbolClasses.

Lemma Op_partial_converges sigma a u eps :
  1 / 2 < sigma -> is_symbol a -> in_domain sigma a u -> 0 < eps ->
  eventually (fun K => distance_le (Op a u) (hat (Op_partial K a u)) eps).
Proof.
  intros Hsigma Ha [[[A HA%S0_decays] Hu]|[K Hu]] Heps; [|lra|].
  - generalize (act_approximation _ _ _ Hsigma HA u eps Hu Heps). apply filter_imp. intros K.
    apply L2_le_ext. intros l. now rewrite hat_Op_partial.
  - exists K. intros L HL. rewrite (Op_polynomial L) by (easy || intros; apply Hu; lia).
    apply (L2_le_dominated _ (fun _ => 0)); [apply (H_le_weaken _ _ _ _ (H_le_zero 0)); lra|].
    intros j. unfold Cminus. rewrite Cplus_opp_r, Cmod_0. lra.
Qed.

Theorem quantisation_holds : quantisation_statement.
Proof.
  split; [|split].
  - intros sigma a u Hsigma Ha Hu. destruct (Op_on_domain sigma a u Hsigma Ha Hu) as [Hsum HL2].
    exact (conj Hsum (conj HL2 (conj (fun K => on_torus_Op_partial K a u Ha)
      (fun eps => Op_partial_converges sigma a u eps Hsigma Ha Hu)))).
  - intros v Hv. split; [|split].
    + intros j. pose proof (on_torus_mult _ _ Hv (on_torus_wave (- j))) as [Hre Him]%on_torus_parts.
      exact (conj (is_RInt_mean _ Hre) (is_RInt_mean _ Him)).
    + now apply in_L2_hat.
    + unfold square_norm. rewrite (is_total_unique _ _ (is_total_hat_square v Hv)).
      now apply is_RInt_mean, on_circle_square.
  - intros u v Hu Hv. exact (conj (is_ctotal_scalar u v Hu Hv) (is_total_square_norm u Hu)).
Qed.

(** * Symbols of degree one in x *)

Definition cosine_symbol (p q : R -> R) : Symbol := fun x xi => RtoC (p xi + q xi * cos x).
Definition cosine_coefs (p q : R) : Coefs := project 1 (fun j => if (j =? 0)%Z then p else q / 2).

Lemma hat_cosine_symbol p q j xi :
  symbol_hat (cosine_symbol p q) j xi = RtoC (cosine_coefs (p xi) (q xi) j).
Proof.
  unfold symbol_hat, cosine_symbol. rewrite (hat_real (fun x => p xi + q xi * cos x)) by circle.
  rewrite (coef_ext _ (polynomial 1 (fun j => if (j =? 0)%Z then p xi else q xi / 2))).
  - rewrite coef_polynomial. unfold cosine_coefs, project, RtoC. rewrite Z.abs_opp.
    replace (- j =? 0)%Z with (j =? 0)%Z by now destruct j. f_equal; field.
  - intros x. unfold polynomial. rewrite sum_modes_S, sum_modes_0, cas_0, cas_opp. unfold cas.
    simpl. rewrite Rmult_1_l. field.
Qed.

Lemma seminorm_cosine sigma B p q : (forall xi, Rabs (p xi) <= B /\ Rabs (q xi) <= B) ->
  exists A, seminorm_le sigma (fun j (xi : R) => RtoC (cosine_coefs (p xi) (q xi) j)) A.
Proof.
  intros Hbound. destruct (in_H_project sigma 1 (fun _ => B)) as [A HA]. exists A.
  apply (seminorm_intro _ _ _ _ HA). intros j xi. rewrite Cmod_R. unfold cosine_coefs, project.
  destruct (Hbound xi) as [Hp%Rabs_le_between Hq%Rabs_le_between].
  apply Rabs_le. destruct Z.leb; [destruct Z.eqb|]; lra.
Qed.

Section Cosine.

Variables p q p' q' : R -> R.
Hypothesis Hp : forall xi, is_derive p xi (p' xi).
Hypothesis Hq : forall xi, is_derive q xi (q' xi).

Lemma is_symbol_cosine : is_symbol (cosine_symbol p q).
Proof.
  split; [intros xi; apply (on_torus_real (fun x => p xi + q xi * cos x)); circle|].
  intros x xi. split; [|exact (continuous_const 0 xi)].
  apply (ex_derive_continuous (fun y => p y + q y * cos x)). auto_derive.
  exact (conj (ex_intro _ _ (Hp xi)) (conj (ex_intro _ _ (Hq xi)) I)).
Qed.

Lemma in_S0_cosine sigma B :
  (forall xi, Rabs (p xi) <= B /\ Rabs (q xi) <= B) -> in_S0 sigma (cosine_symbol p q).
Proof.
  intros Hbound. destruct (seminorm_cosine sigma B p q Hbound) as (A & m & Hle & Hm).
  exists A. split; [exact is_symbol_cosine|]. exists m. split; [|exact Hm].
  intros j xi. rewrite hat_cosine_symbol. apply Hle.
Qed.

Lemma in_S1_cosine sigma B :
  (forall xi, Rabs (p' xi) <= B /\ Rabs (q' xi) <= B) ->
  exists A, S1_le sigma (cosine_symbol p q) A.
Proof.
  intros Hbound. destruct (seminorm_cosine sigma B p' q' Hbound) as [A HA].
  exists A. split; [exact is_symbol_cosine|]. eexists. split; [|exact HA]. intros j xi.
  rewrite (functional_extensionality _ _ (hat_cosine_symbol p q j)).
  split; [|exact (is_derive_const 0 xi)]. in_parts. unfold cosine_coefs, project.
  destruct Z.leb; [destruct Z.eqb|]; [exact (Hp xi)| |exact (is_derive_const 0 xi)].
  exact (is_derive_scal_l q xi (q' xi) (/ 2) (Hq xi)).
Qed.

End Cosine.

Theorem symbol_example_holds : symbol_example_statement.
Proof.
  pose proof (fun xi : R => is_derive_const 3 xi) as Hconst. split.
  - intros sigma. split.
    + apply (in_S0_cosine (fun _ => 3) sin (fun _ => 0) cos Hconst is_derive_sin sigma 3).
      intros xi. pose proof (SIN_bound xi). split; apply Rabs_le; lra.
    + apply (in_S1_cosine (fun _ => 3) sin (fun _ => 0) cos Hconst is_derive_sin sigma 1).
      intros xi. pose proof (COS_bound xi). split; apply Rabs_le; lra.
  - intros x xi. split; [reflexivity|]. unfold example_symbol. in_parts.
    pose proof (SIN_bound xi). pose proof (COS_bound x). nra.
Qed.
