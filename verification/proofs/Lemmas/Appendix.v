(** Propositions A.1 to A.4.

    The remainders of the adjoint and of the composition are matrices that decay away from the
    diagonal ([adjoint_remainder_decays], [composition_remainder_decays]). Gårding's inequality
    comes from Symbols/Windows.v, and takes no square root of the symbol. *)

From Qlw Require Import Symbols.Windows Lemmas.SymbolClasses.

(** The property holds for all large constants, so that several can share one. *)
Definition for_large : (R -> Prop) -> Prop := Rbar_locally p_infty.

Lemma some_large (P : R -> Prop) : for_large P -> exists C : R, 0 < C /\ P C.
Proof.
  intros [least Hlarge]. exists (Rabs least + 1).
  pose proof (Rabs_pos least). pose proof (Rle_abs least). split; [|apply Hlarge]; lra.
Qed.

(** Ends a proof whose own constant is below the one asked for. *)
Lemma larger_constant least C size x :
  least < C -> 0 <= size -> x = least * size -> x <= C * size.
Proof. nra. Qed.

Section Calculus.

Variable sigma : R.
Hypothesis Hsigma : 1 / 2 < sigma.

Let Hpositive : 0 <= sigma. Proof. lra. Qed.
Let Hnext : 0 <= sigma + 1. Proof. lra. Qed.
Let young := convolution_constant 0 sigma.
Let algebra := convolution_constant sigma sigma.

Lemma op_bound : for_large (fun C : R => forall a A u U, S0_le sigma a A -> L2_le u U ->
  Op_converges a u /\ L2_le (Op a u) (C * A * U)).
Proof.
  exists (young * seminorm_constant sigma). intros C HC a A u U Ha Hu.
  pose proof (S0_decays _ _ _ Hpositive Ha) as Hdecays.
  split; [intros l; exact (act_converges _ _ _ Hsigma Hdecays u l (ex_intro _ U Hu))|].
  apply (H_le_weaken _ _ _ _ (act_bound _ _ _ Hsigma Hdecays u U Hu)). rewrite (Rmult_assoc C).
  apply (larger_constant _ _ _ _ HC); [|unfold young; ring].
  eauto using Rmult_le_pos, S0_nonneg, H_le_nonneg.
Qed.

(** * The adjoint *)

Definition adjoint_remainder (a : Symbol) : Matrix :=
  fun k l => (Cconj (matrix_of a l k) - matrix_of (symbol_conj a) k l)%C.

Lemma adjoint_remainder_decays a A : S1_le (sigma + 1) a A ->
  decays sigma (adjoint_remainder a) (2 * (seminorm_constant (sigma + 1) * A)).
Proof.
  intros Ha. destruct (S1_majorant _ _ _ Hnext Ha) as (m & Hm%H_le_reflect%H_le_times_mode & Hle).
  eexists. split; [exact Hm|]. intros k l. unfold adjoint_remainder, matrix_of.
  rewrite symbol_hat_conj by apply Ha. replace (- (k - l))%Z with (l - k)%Z by lia.
  rewrite Rmult_comm, minus_IZR. eapply Rle_trans; [|apply Hle].
  rewrite <- Cmod_conjugate. apply Req_le. f_equal. by_parts.
Qed.

Lemma domain_exchange a w v : in_domain sigma a v -> in_L2 w -> sums_commute w (matrix_of a) v.
Proof.
  intros [[[A Ha] Hv]|Hv] Hw; [|now apply polynomial_exchange].
  exact (act_exchange _ _ _ Hsigma (S0_decays _ _ _ Hpositive Ha) w v Hw Hv).
Qed.

Lemma is_adjoint_intro a u w : in_L2 u -> in_L2 w ->
  (forall k, is_ctotal (fun l => Cconj (matrix_of a l k) * u l)%C (w k)) ->
  is_adjoint (in_domain sigma a) (Op a) u w.
Proof.
  intros [U Hu%L2_le_conj] Hw Hrows. split; [exact Hw|]. intros v Hv.
  destruct (domain_exchange a _ v Hv (ex_intro _ U Hu) (fun k => Cconj (w k)))
    as (z & Hleft%is_ctotal_conj & Hright%is_ctotal_conj).
  - intros k. generalize (is_ctotal_conj _ _ (Hrows k)). apply is_ctotal_ext. intros l. by_parts.
  - transitivity (Cconj z); [|symmetry]; apply is_ctotal_unique; [revert Hleft|revert Hright];
      apply is_ctotal_ext; intros j; change (act (matrix_of a)) with (Op a); by_parts.
Qed.

Lemma adjoint_bound : for_large (fun C : R =>
  forall a A u U, S1_le (sigma + 1) a A -> in_domain sigma a u -> L2_le u U ->
  exists w, is_adjoint (in_domain sigma a) (Op a) u w /\
    distance_le w (Op (symbol_conj a) u) (C * A * U)).
Proof.
  exists (2 * young * seminorm_constant (sigma + 1)). intros C HC a A u U Ha Hdomain Hu.
  destruct (act_dominated _ _ _ Hsigma (adjoint_remainder_decays a A Ha) u U Hu) as [Hsum Hbound].
  destruct (Op_on_domain sigma (symbol_conj a) u Hsigma) as [Hmain [V HV]].
  { apply is_symbol_conj, Ha. }
  { destruct Hdomain as [[Hbounded HL2]|Hfinite]; [left; auto using in_S0_conj|now right]. }
  exists (fun k => Op (symbol_conj a) u k + act (adjoint_remainder a) u k)%C. split.
  - apply is_adjoint_intro; [now exists U|eexists; apply L2_le_add; eassumption|]. intros k.
    generalize (is_ctotal_plus _ _ _ _ (Hmain k) (Hsum k)). apply is_ctotal_ext. intros l.
    unfold adjoint_remainder, matrix_of. ring.
  - apply (L2_le_ext (act (adjoint_remainder a) u)); [intros; ring|].
    apply (H_le_weaken _ _ _ _ Hbound). rewrite (Rmult_assoc C).
    apply (larger_constant _ _ _ _ HC); [|unfold young; ring].
    eauto using Rmult_le_pos, S1_nonneg, H_le_nonneg.
Qed.

(** * Products *)

Lemma convolution_dominates p q P Q (f : Z -> C) l k : H_le sigma p P -> H_le sigma q Q ->
  (forall m, Cmod (f m) <= p (l - m)%Z * q (m - k)%Z) ->
  is_ctotal f (ctotal f) /\ Cmod (ctotal f) <= convolution q p (l - k)%Z.
Proof.
  intros Hp%in_H_of_le%(in_H_lower _ _ _ Hpositive) Hq%in_H_of_le%(in_H_lower _ _ _ Hpositive) Hle.
  set (g m := q m * p (l - k - m)%Z).
  assert (Hg : forall m, g (m + - k)%Z = p (l - m)%Z * q (m - k)%Z).
  { intros m. unfold g. rewrite Rmult_comm. do 2 f_equal. lia. }
  apply (is_ctotal_dominated f (fun m => g (m + - k)%Z)); [|intros m; now rewrite Hg].
  apply is_total_shifted_nonneg; [|now apply is_total_convolution].
  intros m. replace m with (m + k + - k)%Z by lia. rewrite Hg. eauto using Rle_trans, Cmod_ge_0.
Qed.

Lemma symbol_hat_product a b l k xi : is_symbol a -> is_symbol b ->
  is_ctotal (fun m => symbol_hat a (l - m) xi * symbol_hat b (m - k) xi)%C
    (symbol_hat (symbol_product a b) (l - k) xi).
Proof. intros [Ha _] [Hb _]. now apply hat_product. Qed.

Lemma symbol_algebra : for_large (fun C : R => forall a b A B,
  S0_le sigma a A -> S0_le sigma b B -> S0_le sigma (symbol_product a b) (C * A * B)).
Proof.
  exists (algebra * seminorm_constant sigma ^ 2). intros C HC a b A B Ha Hb.
  destruct (S0_majorant _ _ _ Hpositive Ha) as (p & Hp & Hap).
  destruct (S0_majorant _ _ _ Hpositive Hb) as (q & Hq & Hbq).
  split; [apply is_symbol_product; [apply Ha|apply Hb]|].
  apply (seminorm_intro _ _ (convolution q p)).
  - eapply H_le_weaken; [apply (convolution_bound sigma sigma); eassumption || lra|].
    rewrite (Rmult_assoc C). apply (larger_constant _ _ _ _ HC); [|unfold algebra; ring].
    eauto using Rmult_le_pos, S0_nonneg.
  - intros j xi. rewrite <- (Z.sub_0_r j).
    rewrite <- (is_ctotal_unique _ _ (symbol_hat_product a b j 0 xi (proj1 Ha) (proj1 Hb))).
    apply (convolution_dominates _ _ _ _ _ _ _ Hp Hq). auto using Cmod_mult_le.
Qed.

Definition remainder_term (a b : Symbol) (l k m : Z) : C :=
  ((matrix_of a l m - symbol_hat a (l - m) (IZR k)) * matrix_of b m k)%C.
Definition composition_remainder (a b : Symbol) : Matrix :=
  fun l k => ctotal (remainder_term a b l k).

Lemma composition_remainder_decays a b A B : S1_le sigma a A -> S0_le (sigma + 1) b B ->
  (forall l k, is_ctotal (remainder_term a b l k) (composition_remainder a b l k)) /\
  decays sigma (composition_remainder a b)
    (algebra * (seminorm_constant (sigma + 1) * B) * (2 * (seminorm_constant sigma * A))).
Proof.
  intros Ha Hb. destruct (S1_majorant _ _ _ Hpositive Ha) as (p & Hp & Hap).
  destruct (S0_majorant _ _ _ Hnext Hb) as (q & Hq%H_le_times_mode & Hbq).
  assert (Hterm : forall l k m, Cmod (remainder_term a b l k m)
    <= p (l - m)%Z * (Rabs (IZR (m - k)) * q (m - k)%Z)).
  { intros l k m. rewrite <- Rmult_assoc, minus_IZR. apply Cmod_mult_le; [apply Hap|apply Hbq]. }
  pose proof (fun l k => convolution_dominates _ _ _ _ _ l k Hp Hq (Hterm l k)) as Hentry.
  split; [apply Hentry|]. eexists. split; [|apply Hentry]. apply convolution_bound; easy || lra.
Qed.

Lemma in_L2_row a l : in_S0 sigma a -> in_L2 (matrix_of a l).
Proof.
  intros [A Ha]. destruct (S0_decays _ _ _ Hpositive Ha) as (p & Hp%in_H_of_le & Hle).
  destruct (in_L2_mirrored l p (in_H_lower _ _ _ Hpositive Hp)) as [P HP].
  exists P. now apply (L2_le_dominated _ _ _ HP).
Qed.

Lemma in_S0_product a b : in_S0 sigma a -> in_S0 (sigma + 1) b -> in_S0 sigma (symbol_product a b).
Proof.
  intros [A Ha] [B Hb%(S0_lower sigma)]; [|lra].
  destruct (some_large _ symbol_algebra) as (C & _ & Hproduct). eexists. now apply Hproduct; eauto.
Qed.

Lemma composition_identity a b A B u : S1_le sigma a A -> S0_le (sigma + 1) b B ->
  in_domain sigma a u -> forall l,
  is_ctotal (fun m => matrix_of a l m * Op b u m)%C
    (Op (symbol_product a b) u l + act (composition_remainder a b) u l)%C.
Proof.
  intros Ha Hb Hdomain l. pose proof (in_domain_L2 _ _ _ Hdomain) as Hu.
  destruct (composition_remainder_decays a b A B Ha Hb) as [Hentry Hdecays].
  assert (Hexchange : sums_commute (matrix_of a l) (matrix_of b) u).
  { destruct Hdomain as [[Hbounded _]|Hfinite]; [|now apply polynomial_exchange].
    apply domain_exchange; [left|now apply in_L2_row].
    split; [exists B; apply (S0_lower _ (sigma + 1)); [lra|easy]|easy]. }
  destruct (Op_on_domain sigma (symbol_product a b) u Hsigma) as [Hmain _].
  { apply is_symbol_product; [apply Ha|apply Hb]. }
  { destruct Hdomain as [[Hbounded _]|Hfinite]; [left|now right].
    split; [apply in_S0_product; [|exists B]|]; easy. }
  destruct (Hexchange
    (fun k => matrix_of (symbol_product a b) l k + composition_remainder a b l k)%C)
    as (z & Hleft & Hright%is_ctotal_unique).
  - intros k. generalize (is_ctotal_plus _ _ _ _
      (symbol_hat_product a b l k (IZR k) (proj1 Ha) (proj1 Hb)) (Hentry l k)).
    apply is_ctotal_ext. intros m. unfold remainder_term, matrix_of. ring.
  - replace (_ + _)%C with z; [exact Hleft|]. rewrite <- Hright. apply is_ctotal_unique.
    generalize (is_ctotal_plus _ _ _ _ (Hmain l) (act_converges _ _ _ Hsigma Hdecays u l Hu)).
    apply is_ctotal_ext. intros k. unfold matrix_of. ring.
Qed.

Lemma op_composition_bound : for_large (fun C : R => forall a b A B u U,
  S1_le sigma a A -> S0_le (sigma + 1) b B -> in_domain sigma a u -> L2_le u U ->
  Op_converges a (Op b u) /\
  distance_le (Op a (Op b u)) (Op (symbol_product a b) u) (C * A * B * U)).
Proof.
  exists (2 * young * algebra * seminorm_constant sigma * seminorm_constant (sigma + 1)).
  intros C HC a b A B u U Ha Hb Hdomain Hu.
  pose proof (composition_identity a b A B u Ha Hb Hdomain) as Hsum.
  pose proof (fun l => is_ctotal_unique _ _ (Hsum l) : Op a (Op b u) l = _) as Hvalue.
  split; [intros l; exact (eq_ind_r (is_ctotal _) (Hsum l) (Hvalue l))|].
  apply (L2_le_ext (act (composition_remainder a b) u)); [intros l; rewrite (Hvalue l); ring|].
  destruct (composition_remainder_decays a b A B Ha Hb) as [_ Hdecays].
  apply (H_le_weaken _ _ _ _ (act_bound _ _ _ Hsigma Hdecays u U Hu)).
  replace (C * A * B * U) with (C * (A * B * U)) by ring.
  apply (larger_constant _ _ _ _ HC); [|unfold young; ring].
  repeat apply Rmult_le_pos; eauto using S0_nonneg, S1_nonneg, H_le_nonneg.
Qed.

(** * Gårding's inequality *)

Lemma garding_for_window a A A' delta L u :
  S0_le (sigma + 1) a A -> S1_le (sigma + 1) a A' -> (forall x xi, delta <= Re (a x xi)) ->
  in_L2 u ->
  let c := sqrt (zeta_bound sigma) * seminorm_constant (sigma + 1) in
  (delta - c * A / (2 * INR L + 1) - INR L * (2 * c * A')) * square_norm u
  <= Re (scalar (Op a u) u).
Proof.
  intros Ha Ha' Hdelta Hu c.
  apply (form_ge (sigma + 1) _ _ ltac:(lra) (S0_decays _ _ _ Hnext Ha) _ _ Hu). intros K.
  destruct (S0_majorant _ _ _ Hnext Ha) as (size & Hsize%H_le_times_mode & Hle).
  destruct (S1_majorant _ _ _ Hnext Ha') as (slope & Hslope%(H_le_lower sigma) & Hle'); [|lra].
  assert (Hsum : forall p P N, H_le sigma p P -> sum_modes N p <= sqrt (zeta_bound sigma) * P).
  { intros p P N Hp. eapply Rle_trans; [|apply (sum_abs_le_order _ _ _ N Hsigma Hp)].
    apply sum_modes_le. intros j. apply Rle_abs. }
  apply (windowed_form_ge (symbol_hat a) size slope K L u Hle Hle').
  - intros xi v. apply (hat_form_ge K (fun x => a x xi)); [apply Ha|easy].
  - intros N. eapply Rle_trans; [apply Hsum, Hsize|]. unfold c. lra.
  - intros N. eapply Rle_trans; [apply Hsum, Hslope|]. unfold c. lra.
Qed.

End Calculus.

(** * The propositions *)

Theorem op_continuity_holds : op_continuity_statement.
Proof. intros sigma Hsigma. now apply some_large, op_bound. Qed.

Theorem op_calculus_holds : op_calculus_statement.
Proof.
  intros sigma Hsigma. apply some_large.
  apply filter_and; [now apply adjoint_bound|]. apply filter_and; [now apply op_composition_bound|].
  apply filter_and; [|now apply symbol_algebra].
  apply filter_forall. intros _. now apply in_S0_product.
Qed.

Theorem semiclassical_calculus_holds : semiclassical_calculus_statement.
Proof.
  intros sigma Hsigma. apply some_large.
  generalize (filter_and _ _ (op_bound sigma Hsigma)
    (filter_and _ _ (op_composition_bound sigma Hsigma) (adjoint_bound sigma Hsigma))).
  apply filter_imp. intros C (Hcontinuity & Hcomposition & Hadjoint) tau [Htau%Rlt_le _].
  split; [|split].
  - intros a A u U Ha. exact (Hcontinuity _ A u U (S0_dilated tau _ _ _ Ha)).
  - intros a b A B u U Ha Hb Hdomain Hu. rewrite (Rmult_assoc C).
    exact (Hcomposition _ _ _ B u U (S1_dilated _ _ _ _ Htau Ha) (S0_dilated tau _ _ _ Hb)
      (in_domain_dilated tau _ _ _ Hdomain) Hu).
  - intros a A u U Ha Hdomain Hu. rewrite (Rmult_assoc C).
    destruct (Hadjoint _ _ u U (S1_dilated _ _ _ _ Htau Ha)
      (in_domain_dilated tau _ _ _ Hdomain) Hu) as (w & [Hw Hscalar] & Hdistance).
    exists w. split; [split; [exact Hw|]|exact Hdistance].
    intros v Hv. exact (Hscalar v (in_domain_dilated tau _ _ _ Hv)).
Qed.

Theorem semiclassical_garding_holds : semiclassical_garding_statement.
Proof.
  intros sigma A A' delta Hsigma Hdelta.
  set (c := sqrt (zeta_bound sigma) * seminorm_constant (sigma + 1)).
  destruct (is_lim_seq_INR (fun x => c * A / delta < x)) as [L HL]; [now exists (c * A / delta)|].
  specialize (HL L (le_n L)). apply Rlt_div_l in HL; [|exact Hdelta]. pose proof (pos_INR L) as HL0.
  assert (Hwide : c * A / (2 * INR L + 1) <= delta / 2) by (apply Rle_div_l; lra).
  apply some_large. exists (INR L * (2 * c * A')). intros C HC a tau u Ha Ha' Hlower Htau Hu.
  apply Rle_ge. eapply Rle_trans.
  2: apply (garding_for_window sigma Hsigma (dilated tau a) A (tau * A') delta L u);
       [now apply S0_dilated|apply S1_dilated; easy || lra
       |intros x xi; exact (Hlower x _)|exact Hu].
  fold c. rewrite <- Rmult_minus_distr_r. apply Rmult_le_compat_r; [|nra].
  apply (is_total_le _ _ _ _ is_total_zero (is_total_square_norm u Hu)). intros j. apply pow2_ge_0.
Qed.
