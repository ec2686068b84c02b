(** No rate above K^(−3−s) holds: [no_higher_rate_holds].

    The witness is a free wave in the mode K + 1. The method sees nothing of it. *)

From Qlw Require Import Theorems.FullError.

Section Wave.
Variables (s : R) (K : nat).
Let k := Z.of_nat (S K).

Definition amplitude (j : Z) : R := if Z.eq_dec j k then Rpower (omega k) (- 4 - s) else 0.
Definition free_wave (t : R) : State :=
  (fun j => amplitude j * cos (omega j * t) / omega j, fun j => - amplitude j * sin (omega j * t)).

Lemma free_wave_sum order t L :
  sum_modes L (fun j => Rpower (omega j) (2 * order)
                        * ((omega j * fst (free_wave t) j) ^ 2 + snd (free_wave t) j ^ 2))
  = if (Z.abs k <=? Z.of_nat L)%Z then Rpower (omega k) (order + (- 4 - s)) ^ 2 else 0.
Proof.
  rewrite (sum_modes_ext _ _ (fun j => weight order j * amplitude j ^ 2)).
  - rewrite (sum_modes_single L k); unfold amplitude.
    + destruct Z.leb; [|reflexivity]. destruct Z.eq_dec; [|easy].
      rewrite weight_sqr, Rpower_plus. ring.
    + intros j Hj. destruct Z.eq_dec; [easy|ring].
  - intros j. cbn [free_wave fst snd]. pose proof (sin2 (omega j * t)) as Hsin.
    unfold Rsqr, weight in *. field [Hsin]. apply Rgt_not_eq, omega_pos.
Qed.

Lemma free_wave_regular a g T : regular_solution a g 0 s 1 (1 / 2) 0 T free_wave.
Proof.
  intros t _. split; [|split; [|intros x; lra]].
  - intros j. pose proof (omega_pos j). rewrite Rmult_0_l. cbn [free_wave fst snd].
    split; (auto_derive; [easy|field; lra]).
  - intros L. rewrite free_wave_sum. apply sqrt_le_iff. split; [lra|].
    replace (4 + s + (- 4 - s)) with 0 by ring. rewrite Rpower_O by apply omega_pos.
    destruct Z.leb; lra.
Qed.

Lemma free_wave_size t B : 0 <= s -> norm_le 1 (free_wave t) B -> Rpower (INR K + 2) (- 3 - s) <= B.
Proof.
  intros Hs Hbound. specialize (Hbound (S K)).
  rewrite free_wave_sum, (proj2 (Z.leb_le _ _)), sqrt_pow2 in Hbound
    by (apply Rlt_le, Rpower_pos || lia).
  eapply Rle_trans; [|exact Hbound].
  replace (1 + (- 4 - s)) with (- (3 + s)) by ring. replace (- 3 - s) with (- (3 + s)) by ring.
  rewrite !Rpower_Ropp. apply Rinv_le_contravar; [apply Rpower_pos|].
  apply Rle_Rpower_l; [lra|]. split; [apply omega_pos|].
  pose proof (omega_le_succ k) as Homega. rewrite Z.abs_eq in Homega by lia.
  unfold k in Homega at 2. rewrite <- INR_IZR_INZ, S_INR in Homega. lra.
Qed.

Lemma free_wave_unseen force phi tau n j :
  let start := (project K (fst (free_wave 0)), project K (snd (free_wave 0))) in
  let z := Nat.iter n (step force 0 phi tau) start in fst z j = 0 /\ snd z j = 0.
Proof.
  intros start. induction n as [|n IH]; cbv zeta in *.
  - cbn [Nat.iter nat_rect start free_wave fst snd]. unfold project, amplitude.
    destruct (Z.leb_spec (Z.abs j) (Z.of_nat K)); [|easy]. destruct Z.eq_dec; [lia|]. lra.
  - rewrite iter_S. set (z := Nat.iter n (step force 0 phi tau) start) in *. clearbody z.
    cbn [step fst snd] in *.
    destruct IH as [-> ->]. split; ring.
Qed.

Lemma free_wave_error force phi tau n t B :
  0 <= s -> let start := (project K (fst (free_wave 0)), project K (snd (free_wave 0))) in
  norm_le 1 (difference (Nat.iter n (step force 0 phi tau) start) (free_wave t)) B ->
  Rpower (INR K + 2) (- 3 - s) <= B.
Proof.
  intros Hs start Herror. apply (free_wave_size t B Hs). revert Herror.
  apply norm_le_dominated; [lra|]. intros j. cbn [difference fst snd].
  destruct (free_wave_unseen force phi tau n j) as [Hu Hv]. fold start in Hu, Hv.
  unfold Coefs in *. rewrite Hu, Hv. lra.
Qed.

End Wave.

Lemma higher_order_is_smaller q order C K0 :
  0 <= q < order -> exists K, (K0 <= K)%nat /\
  C * Rpower (INR K) (- order) < Rpower (INR K + 2) (- q).
Proof.
  intros Horder. set (bound := Rabs C * Rpower 3 q + 1).
  destruct (proj2 (is_lim_seq_spec _ _) is_lim_seq_INR (Rpower bound (/ (order - q)))) as [N HN].
  specialize (HN N (le_n N)).
  exists (S (N + K0)). split; [lia|]. set (x := INR (S (N + K0))).
  assert (Hx : 1 <= x /\ INR N <= x) by (split; [apply (le_INR 1)|apply le_INR]; lia).
  pose proof (Rpower_pos 3 q) as Hthree. pose proof (Rpower_pos x (- order)) as Hsmall.
  assert (Hlarge : bound <= Rpower x (order - q)).
  { rewrite <- (Rpower_1 bound), <- (Rinv_l (order - q)), <- Rpower_mult
      by (pose proof (Rabs_pos C); unfold bound; nra).
    apply Rle_Rpower_l; [lra|]. split; [apply Rpower_pos|lra]. }
  apply Rlt_le_trans with (Rpower (3 * x) (- q)).
  - rewrite <- Rpower_mult_distr, (Rpower_Ropp 3) by lra.
    replace (- q) with (order - q + - order) by ring. rewrite Rpower_plus, <- Rmult_assoc.
    apply Rmult_lt_compat_r; [exact Hsmall|]. rewrite Rmult_comm. apply Rlt_div_r; [exact Hthree|].
    pose proof (Rle_abs C). unfold bound in Hlarge. nra.
  - rewrite !Rpower_Ropp. apply Rinv_le_contravar; [apply Rpower_pos|apply Rle_Rpower_l; lra].
Qed.

Lemma higher_order_fails a g s order : 0 <= s -> 3 + s < order -> ~ error_of_order a g s order.
Proof.
  intros Hs Horder Hbound.
  destruct (Hbound 0 1 0 (1 / 2) 0 1 (fun _ => 1)) as (C & tau0 & K0 & Htau0 & Herror); try lra.
  { intros xi _. repeat split; try apply Rabs_le; lra. }
  destruct (higher_order_is_smaller (3 + s) order C K0) as (K & HK & Hsmaller); [lra|].
  replace (- (3 + s)) with (- 3 - s) in Hsmaller by ring.
  set (margin := Rpower (INR K + 2) (- 3 - s) - C * Rpower (INR K) (- order)).
  destruct (small_enough (Rabs C * tau0 ^ 2) (margin / 2)) as (eps & Heps & Hsmall);
    [unfold margin; lra|].
  specialize (Herror _ (eps * tau0) K O (free_wave_regular s K a g 1) ltac:(nra) HK
    ltac:(simpl; lra)).
  apply free_wave_error in Herror; [|exact Hs].
  assert (Hstep : C * eps <= Rabs C) by (pose proof (Rle_abs C); pose proof (Rabs_pos C); nra).
  apply (Rmult_le_compat_r (tau0 ^ 2 * eps)) in Hstep; [|apply Rmult_le_pos; nra].
  unfold margin in Hsmall. lra.
Qed.

Lemma lower_order_holds a g s order :
  nonlinearities a g -> 0 <= s -> order <= 3 + s -> error_of_order a g s order.
Proof.
  intros Hsmooth Hs Horder k M c0 delta A0 T filter Hdelta HA0 _ _ Hfilter.
  destruct (sharp_error_holds a g (Rabs k) M c0 delta A0 s Hsmooth Hdelta HA0 Hs) as [C Hsharp].
  destruct (Hsharp (Rabs k * T)) as (tau0 & K0 & Htau0 & HK0 & Herror).
  exists (C * exp (C * Rabs k * T)), tau0, K0. split; [exact Htau0|]. intros y t K n Hy Htau HK HT.
  apply (lower_rate _ _ _ _ (- 3 - s)); [lia|lra|]. apply Herror; auto using Rle_refl.
Qed.

Theorem no_higher_rate_holds : no_higher_rate_statement.
Proof.
  intros a g s Hsmooth Hs. split.
  - intros order. split; [|now apply lower_order_holds].
    intros Hbound. apply Rnot_lt_le. intros Horder. now apply (higher_order_fails a g s order).
  - intros K. exists (free_wave s K). split; [apply free_wave_regular|].
    intros phi tau n B. now apply free_wave_error.
Qed.
