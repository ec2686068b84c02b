(** The induction over the steps: [sound_meshes_converge].

    The energy after k steps is at most δ d_k², where d_k = Dρ exp(Γ (kτ + the changes so far)) and
    ρ is the rate. *)

From Qlw Require Export Wider.Step.
Local Open Scope coefs_scope.

Definition rate P (h : Mesh) (tau : R) : R := tau ^ 2 + resolution_of P h.

Lemma rate_pos P h tau : 0 < rate P h tau.
Proof. pose proof (resolution_pos P h). unfold rate. nra. Qed.

(** Here the minimum of 1/τ and K does its work: no relation between τ and K is needed. *)
Lemma rate_small P h tau D d :
  1 <= D -> 0 < tau -> 2 * D * tau <= 1 -> 2 * D <= INR (modes h) -> 0 <= d <= D * rate P h tau ->
  d <= 1 /\ small (modes h) tau d.
Proof.
  intros HD Htau Hshort HK Hd. unfold small, rate in *. set (K := INR (modes h)) in *.
  assert (Hinverse : 0 < / K /\ K * / K = 1) by (split; [apply Rinv_0_lt_compat|field]; lra).
  assert (Hresolution : resolution_of P h <= / K * / K).
  { rewrite <- (Rpower_1 K), <- Rpower_Ropp, <- Rpower_plus by lra.
    apply Rle_Rpower; pose proof (excess_nonneg P); fold K; lra. }
  assert (Hfine : 2 * D * / K <= 1) by nra. destruct (Rle_dec (/ K) tau).
  - assert (resolution_of P h <= tau ^ 2) by nra. assert (d <= 2 * D * tau * tau) by nra.
    assert (d <= tau) by nra. split; [nra|now left].
  - assert (tau ^ 2 <= / K * / K) by nra. assert (d <= 2 * D * / K * / K) by nra.
    assert (d <= / K) by nra. split; [|right]; nra.
Qed.

Lemma error_le_weaken h y z d d' : error_le h y z d -> d <= d' -> error_le h y z d'.
Proof. intros [HX HY] Hd. split; eauto using H_le_weaken. Qed.

Section Solution.
Variable P : Problem.
Let Hs := excess_nonneg P.
Let Hdelta := margin_range P.

Lemma coefficient_bounded :
  exists B, 0 < B /\ forall y t, solves P y -> 0 <= t <= horizon P ->
    H_le 2 (a_term (a_of P) t (fst (y t))) B.
Proof.
  destruct (O_uniform (fun y t => solves P y /\ 0 <= t <= horizon P) 2
    (fun y t => a_term (a_of P) t (fst (y t))) (fun _ => 1)) as (B & HB & Hbound).
  - intros J y t Hy. apply (O_term (a_smooth P) (T := horizon P)); [lra| | |order].
    + intros j. destruct (Hy j). apply Rabs_le. lra.
    + apply (O_bounded (size_bound P)). intros j. destruct (Hy j) as [Hsolves Ht].
      apply (H_le_lower _ (5 + excess P)); [lra|now apply solution_bounds].
  - exists (B * 1). split; [lra|auto].
Qed.

Definition taper_size : R := Rpower 2 (3 + excess P) * Rabs (size_bound P).

Lemma taper_size_nonneg : 0 <= taper_size.
Proof. apply Rmult_le_pos, Rabs_pos. apply Rlt_le, Rpower_pos. Qed.

Lemma tapered_solution h y t tau :
  (1 <= modes h)%nat -> solves P y -> 0 <= t <= horizon P ->
  H_le 2 (chi h @ fst (y t) -' fst (y t)) (taper_size * rate P h tau) /\
  H_le 1 (chi h @ snd (y t) -' snd (y t)) (taper_size * rate P h tau).
Proof.
  intros HK Hy Ht. destruct (solution_bounds y t Hy Ht) as [Hu Hv].
  apply (fun H => H_le_weaken _ _ _ _ H (Rle_abs _)) in Hu, Hv.
  pose proof taper_size_nonneg as Hsize.
  split; (eapply H_le_weaken; [apply (taper_error _ HK _ (3 + excess P)); [lra|estimate]|]);
    fold (resolution_of P h); unfold rate, taper_size in *; nra.
Qed.

Lemma error_le_iff h y z d :
  error_le h y z d <-> H_le 2 (fst z -' chi h @ fst y) d /\ H_le 1 (snd z -' chi h @ snd y) d.
Proof.
  assert (Hweight : forall j, weight 2 j = omega j ^ 2 * omega j ^ 2)
    by (intros j; now rewrite <- !weight_1, <- weight_plus).
  unfold error_le, error_X, error_Y, omega2.
  split; intros [HX HY]; rewrite <- (Rmult_1_l d); split; (eapply H_le_dominated; [lra| |]);
    [|exact HX| |exact HY| |exact HX| |exact HY]; intros j;
    rewrite ?Hweight, ?weight_1, weight_0; in_mode; lra.
Qed.

Lemma error_at_start h y tau :
  (1 <= modes h)%nat -> solves P y -> 0 <= horizon P ->
  error_le h (y 0) (project (modes h) (fst (y 0)), project (modes h) (snd (y 0)))
    (taper_size * rate P h tau).
Proof.
  intros HK Hy HT. destruct (tapered_solution h y 0 tau HK Hy) as [Hu Hv]; [lra|].
  apply error_le_iff. cbn [fst snd].
  rewrite <- (in_V_chi h (fst (y 0)) HK), <- (in_V_chi h (snd (y 0)) HK), <- !project_sub.
  split; now apply H_le_project, H_le_sub_sym.
Qed.

Lemma error_of_energy h phi A0 tau t y z d :
  multiplies (operator h) -> (1 <= modes h)%nat -> solves P y -> 0 <= t <= horizon P -> 0 <= tau ->
  0 <= A0 -> admissible (c0_of P) (margin P) A0 phi ->
  (forall x, a_along (a_of P) t (series (fst (y t))) x <= A0) -> resolved h z -> 0 <= d ->
  error_energy P h phi tau t (y t) z <= margin P * d ^ 2 -> error_le h (y t) z d.
Proof.
  intros Hh HK Hy Ht Htau HA0 Hphi Hupper [Hu Hv] Hd Henergy.
  assert (HX : in_H 0 (error_X h (y t) z))
    by (apply (in_V_in_H 0 (modes h)); unfold error_X; auto with degree).
  assert (HY : in_H 0 (error_Y h (y t) z))
    by (apply (in_V_in_H 0 (modes h)); unfold error_Y; auto with degree).
  destruct (solution_bounds y t Hy Ht) as [Hsmooth%in_H_of_le _].
  eapply Rle_trans in Henergy.
  2: { apply (energy_coercive _ Hh (admissible_filter_bounds _ _ _ _ Hphi) Htau (margin P) A0);
         try assumption; [apply in_H_a_term; [apply P|in_space]|].
       rewrite series_a_term by (apply P || in_space). intros x. split; [now apply Hy|apply Hupper].
       }
  apply Rmult_le_reg_l in Henergy; [|lra].
  pose proof (inner_nonneg _ _ HX). pose proof (inner_nonneg _ _ HY).
  split; (eapply H_le_weaken; [now apply H_le_norm|apply sqrt_le_iff; lra]).
Qed.

Lemma energy_at_start :
  exists D, 1 <= D /\ taper_size <= D /\ forall h y phi tau,
    multiplies (operator h) -> (1 <= modes h)%nat -> solves P y -> 0 <= horizon P -> 0 <= tau ->
    filter_bounds (c0_of P) phi ->
    error_energy P h phi tau 0 (y 0) (project (modes h) (fst (y 0)), project (modes h) (snd (y 0)))
    <= margin P * (D * rate P h tau) ^ 2.
Proof.
  destruct coefficient_bounded as (B & HB & Hbound). pose proof taper_size_nonneg as Hsize.
  set (E := (2 + 3 * B) * taper_size ^ 2 / margin P). assert (HE : 0 <= E) by (unfold E; nonneg).
  exists (1 + taper_size + E). do 2 (split; [lra|]). intros h y phi tau Hh HK Hy HT Htau Hphi.
  destruct (error_at_start h y tau HK Hy HT) as [HX HY].
  eapply Rle_trans; [apply (energy_upper _ _ _ _ _ _ (3 * B) HX HY)|].
  - apply (pull_bound _ Hh Hphi Htau), HX. apply (H_le_lower 1 2), Hbound; (exact Hy || lra).
  - replace ((2 + 3 * B) * _) with (margin P * (E * rate P h tau ^ 2)) by (unfold E; field; lra).
    rewrite (Rpow_mult_distr _ (rate P h tau)).
    apply Rmult_le_compat_l, Rmult_le_compat_r; nra.
Qed.

End Solution.

Lemma sum_below_le_total (v : nat -> R) k n :
  (forall l, 0 <= v l) -> (k <= n)%nat -> 0 <= sum_below k v <= sum_f_R0 v n.
Proof.
  intros Hv Hk. split; [clear Hk; induction k as [|k IH]; cbn; [|specialize (Hv k)]; lra|].
  assert (Hall : forall l, sum_f_R0 v l = sum_below l v + v l)
    by (induction l as [|l IH]; cbn; [|rewrite IH]; ring).
  induction Hk as [|n _ IH]; [rewrite Hall; specialize (Hv k)|cbn; specialize (Hv (S n))]; lra.
Qed.

Section Induction.
Context {P : Problem} {Kind : Type} (mesh : Kind -> Mesh).
Hypothesis Hsound : forall I (kind : I -> Kind), sound_meshes P (fun i => mesh (kind i)).
Let Hdelta := margin_range P.

Definition mesh_run (h : Mesh) := wider_run (space_of h) (a_of P) (g_of P) (mass P) (modes h).

Lemma resolved_run kind phi tau y0 n : resolved (mesh kind) (mesh_run (mesh kind) phi tau y0 n).
Proof.
  induction n as [|n IH]; [split; apply in_V_project|].
  exact (resolved_step P _ _ _ _ _ (space_in_V _ _ (Hsound _ (fun kind => kind)) kind) IH).
Qed.

Lemma energy_grows C delta x d E E' :
  0 < delta -> 0 <= C -> 0 <= x -> E <= delta * d ^ 2 -> E' <= E + C * x * d ^ 2 ->
  E' <= delta * (d * exp (C / delta * x)) ^ 2.
Proof.
  intros Hpos HC Hx HE HE'. pose proof (exp_ineq1_le (C / delta * x)) as Hexp.
  assert (0 <= C / delta * x) by nonneg.
  assert (Hsquare : 1 + C / delta * x <= exp (C / delta * x) ^ 2) by nra.
  apply (Rmult_le_compat_l (delta * d ^ 2)) in Hsquare; [|nonneg].
  replace (delta * d ^ 2 * (1 + C / delta * x)) with (delta * d ^ 2 + C * x * d ^ 2) in Hsquare
    by (field; lra). lra.
Qed.

Theorem tapered_error V :
  exists D, 1 <= D /\ forall kind y phi tau n,
    let h := mesh kind in
    solves P y -> follows_solution (a_of P) (c0_of P) (margin P) V tau y phi n ->
    0 < tau -> 2 * D * tau <= 1 -> 2 * D <= INR (modes h) -> INR n * tau <= horizon P ->
    error_le h (y (INR n * tau)) (mesh_run h phi tau (y 0) n) (D * rate P h tau).
Proof.
  destruct (error_step mesh Hsound) as (C & HC & Hstep), (energy_at_start P)
    as (D & HD & Htaper & Hstart).
  set (Gamma := C / margin P). assert (HGamma : 0 <= Gamma) by (unfold Gamma; nonneg).
  set (growth := exp (Gamma * Rabs (horizon P + V))).
  assert (Hgrowth : 1 <= growth) by (apply exp_ge_1; nonneg).
  assert (Hlarge : D <= D * growth <= C * (D * growth))
    by (split; [|assert (1 <= D * growth)]; nra).
  exists (C * (D * growth)). split; [lra|].
  intros kind y phi tau n h Hy (Hfilters & v & Hv & HV) Htau Hshort HK HT.
  pose proof (Hsound _ (fun kind => kind)) as Hmeshes. pose proof (rate_pos P h tau) as Hrate.
  pose proof (some_modes _ _ Hmeshes kind) as Hmodes.
  pose proof (operator_multiplies _ _ Hmeshes kind) as Hop.
  assert (Htimes : forall k, (k <= n)%nat -> 0 <= INR k * tau <= horizon P)
    by (intros k Hk%le_INR; pose proof (pos_INR k); nra).
  assert (Hhorizon : 0 <= horizon P) by (destruct (Htimes n); lia || lra).
  assert (Hvpos : forall k, 0 <= v k)
    by (intros k; exact (Rle_trans _ _ _ (Rabs_pos _) (Hv k 0 (Rle_refl 0)))).
  assert (Hbounds : forall k, (k < n)%nat -> filter_bounds (c0_of P) (phi k))
    by (intros k (A0 & _ & Hphi & _)%Hfilters; exact (admissible_filter_bounds _ _ _ _ Hphi)).
  pose (z := mesh_run h phi tau (y 0)).
  pose (d k := D * rate P h tau * exp (Gamma * (INR k * tau + sum_below k v))).
  pose (energy phi k := error_energy P h phi tau (INR k * tau) (y (INR k * tau)) (z k)).
  assert (Hd : forall k, (k <= n)%nat -> rate P h tau <= d k <= D * growth * rate P h tau).
  { intros k Hk. pose proof (sum_below_le_total v k n Hvpos Hk). pose proof (Htimes k Hk).
    pose proof (Rle_abs (horizon P + V)).
    assert (Hexp : 1 <= exp (Gamma * (INR k * tau + sum_below k v)) <= growth)
      by (split; [apply exp_ge_1|apply exp_monotone]; nra).
    assert (rate P h tau <= D * rate P h tau) by nra. unfold d. nra. }
  assert (Hnext : forall k phi', (k < n)%nat -> energy (phi k) k <= margin P * d k ^ 2 ->
    filter_bounds (c0_of P) phi' -> (forall xi, 0 <= xi -> Rabs (phi' xi - phi k xi) <= v k) ->
    error_le h (y (INR (S k) * tau)) (z (S k)) (C * d k) /\
    energy phi' (S k) <= energy (phi k) k + C * (tau + v k) * d k ^ 2).
  { intros k phi' Hk Henergy Hphi' Hchange. specialize (Hd k ltac:(lia)).
    pose proof (Htimes k ltac:(lia)) as Hnow. pose proof (Htimes (S k) Hk) as Hlater.
    unfold energy. rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l in *.
    destruct (rate_small P h tau (C * (D * growth)) (d k)) as [Hone Hsmall]; [lra..|nra|].
    destruct (Hfilters k Hk) as (A0 & HA0 & Hphi & Hupper).
    apply (Hstep kind (Build_Arc P y (INR k * tau) tau Hy ltac:(nra) ltac:(lra)) (z k)); auto.
    split; [apply resolved_run| | |exact Hsmall]; cbn [path start span].
    - apply (error_of_energy P h (phi k) A0 tau); (assumption || lra || apply resolved_run).
    - pose proof (resolution_pos P h). fold h. unfold rate in Hd. nra. }
  assert (Hinvariant : forall k, (k < n)%nat -> energy (phi k) k <= margin P * d k ^ 2).
  { induction k as [|k IH]; intros Hk.
    - unfold energy, d. cbn [INR sum_below].
      rewrite Rmult_0_l, Rplus_0_r, Rmult_0_r, exp_0, Rmult_1_r.
      apply Hstart; auto; lra.
    - specialize (IH ltac:(lia)). destruct (Hnext k (phi (S k))) as [_ Hgain]; auto; [lia|].
      replace (d (S k)) with (d k * exp (Gamma * (tau + v k))).
      + specialize (Hvpos k). apply (energy_grows C _ _ _ (energy (phi k) k)); lra.
      + unfold d. rewrite Rmult_assoc, <- exp_plus, S_INR. cbn [sum_below]. do 2 f_equal. ring. }
  destruct n as [|n].
  - cbn [INR]. rewrite Rmult_0_l.
    apply (error_le_weaken _ _ _ _ _ (error_at_start P h y tau Hmodes Hy Hhorizon)). nra.
  - destruct (Hnext n (phi n)) as [Herror _]; auto.
    + intros xi _. rewrite Rminus_eq_0, Rabs_R0. apply Hvpos.
    + apply (error_le_weaken _ _ _ _ _ Herror). specialize (Hd n ltac:(lia)). nra.
Qed.

Theorem sound_meshes_converge V :
  exists C tau0 K0, 0 < tau0 /\ (1 <= K0)%nat /\ forall kind y phi tau n,
    let h := mesh kind in
    solves P y -> follows_solution (a_of P) (c0_of P) (margin P) V tau y phi n ->
    0 < tau <= tau0 -> (K0 <= modes h)%nat -> INR n * tau <= horizon P ->
    norm_le 1 (difference (mesh_run h phi tau (y 0) n) (y (INR n * tau)))
      (C * (tau ^ 2 + Rpower (INR (modes h)) (- 3 - excess P))).
Proof.
  destruct (tapered_error V) as (D & HD & Herror).
  destruct (small_enough (2 * D) 1 Rlt_0_1) as (tau0 & [Htau0 _] & Hshort).
  destruct (proj2 (is_lim_seq_spec _ _) is_lim_seq_INR (2 * D)) as [K0 HK0].
  exists (2 * (D + taper_size P)), tau0, (S K0). split; [exact Htau0|split; [lia|]].
  intros kind y phi tau n h Hy Hphi Htau HK HT. pose proof (pos_INR n).
  destruct (proj1 (error_le_iff _ _ _ _) (Herror kind y phi tau n Hy Hphi (proj1 Htau) ltac:(nra)
    (Rlt_le _ _ (HK0 (modes h) ltac:(lia))) HT)) as [Hu Hv].
  destruct (tapered_solution P h y (INR n * tau) tau) as [Hu' Hv']; [lia|exact Hy|nra|].
  eapply norm_le_weaken; [apply norm_le_pair|].
  - exact (H_le_triangle _ _ _ _ _ _ Hu Hu').
  - exact (H_le_triangle _ _ _ _ _ _ Hv Hv').
  - replace (- 3 - excess P) with (- (3 + excess P)) by ring. unfold rate, resolution_of, h. lra.
Qed.

End Induction.
