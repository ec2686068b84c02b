(** Trigonometric polynomials Σ (α_k cos kx + β_k sin kx), by enclosures of α_k and β_k.

    Main results: their values [in_value_at], and their distance [distance_sound]. *)

From Qlw Require Export Certificate.Norms.
From QlwChecker Require Export Arithmetic.Algebras Functions.Waves.
Local Open Scope coefs_scope.

(** * One mode *)

Definition unit_mode (k : Z) : Coefs := fun j => if (k =? j)%Z then 1 else 0.
Definition mode (k : nat) (alpha beta : R) : Coefs :=
  (alpha + beta) / 2 *' unit_mode (Z.of_nat k) +' (alpha - beta) / 2 *' unit_mode (- Z.of_nat k).

Ltac by_cases_of_modes :=
  unfold mode, unit_mode; in_mode;
  repeat match goal with |- context [(?k =? ?j)%Z] => destruct (Z.eqb_spec k j); try lia end.

Lemma mode_elsewhere k alpha beta j : Z.abs j <> Z.of_nat k -> mode k alpha beta j = 0.
Proof. intros Hj. by_cases_of_modes. ring. Qed.

Lemma mode_in_H s k alpha beta : in_H s (mode k alpha beta).
Proof. apply (in_V_in_H s k), in_V_iff. intros j Hj. apply mode_elsewhere. lia. Qed.

Lemma total_unit_mode (h : Z -> R) k : is_total (fun j => unit_mode k j * h j) (h k).
Proof.
  evar_last; [apply (is_total_finite (Z.abs_nat k)); intros j Hj; by_cases_of_modes; ring|].
  rewrite (sum_modes_single _ k) by (intros j Hj; by_cases_of_modes; ring).
  rewrite Zabs2Nat.id_abs, Z.leb_refl. by_cases_of_modes. ring.
Qed.

Lemma total_mode (h : Z -> R) k alpha beta :
  is_total (fun j => mode k alpha beta j * h j)
    ((alpha + beta) / 2 * h (Z.of_nat k) + (alpha - beta) / 2 * h (- Z.of_nat k)%Z).
Proof.
  eapply is_total_ext; [|apply is_total_plus; apply is_total_scal, total_unit_mode].
  intros j. unfold mode. in_mode. ring.
Qed.

Lemma series_mode k alpha beta x :
  series (mode k alpha beta) x = alpha * cos (INR k * x) + beta * sin (INR k * x).
Proof.
  etransitivity; [exact (is_total_unique _ _ (total_mode (fun j => cas j x) k alpha beta))|].
  cbv beta. rewrite cas_opp, INR_IZR_INZ. unfold cas. field.
Qed.

Lemma dx_mode k alpha beta : dx (mode k alpha beta) = mode k (INR k * beta) (- INR k * alpha).
Proof.
  extensionality j. unfold dx. rewrite INR_IZR_INZ.
  by_cases_of_modes; subst; rewrite ?opp_IZR; try lra.
  replace (Z.of_nat k) with 0%Z by lia. lra.
Qed.

(** * Lists of modes *)

Definition Modes := list (Enclosure * Enclosure).

(** The list begins with the mode k. *)
Inductive in_modes (k : nat) : Modes -> Coefs -> Prop :=
| modes_nil : in_modes k [] (fun _ => 0)
| modes_cons a b p alpha beta u :
    alpha ∈ a -> beta ∈ b -> in_modes (S k) p u -> in_modes k ((a, b) :: p) (mode k alpha beta +' u).

Lemma modes_equal k p u v : in_modes k p u -> (forall j, u j = v j) -> in_modes k p v.
Proof. now intros Hu <-%functional_extensionality. Qed.

Lemma modes_support k p u j :
  in_modes k p u -> ~ (Z.of_nat k <= Z.abs j < Z.of_nat (k + length p))%Z -> u j = 0.
Proof.
  induction 1 as [|k a b p alpha beta u _ _ _ IH]; [reflexivity|]. cbn [length]. intros Hj.
  unfold sum_of. rewrite IH, mode_elsewhere by lia. ring.
Qed.

Lemma modes_in_V k p u : in_modes k p u -> in_V (k + length p) u.
Proof. intros Hu. apply in_V_iff. intros j Hj. apply (modes_support _ _ _ _ Hu). lia. Qed.

Lemma modes_in_H s k p u : in_modes k p u -> in_H s u.
Proof. now intros Hu%modes_in_V%(in_V_in_H s). Qed.

Lemma series_cons k alpha beta u x :
  in_H 1 u ->
  series (mode k alpha beta +' u) x = alpha * cos (INR k * x) + beta * sin (INR k * x) + series u x.
Proof. intros Hu. rewrite series_add_summable, series_mode; auto using summable_H1, mode_in_H. Qed.

Definition modes_sum : Modes -> Modes -> Modes :=
  merged (fun c d => (fst c + fst d, snd c + snd d)%E).
Definition modes_multiple (i : Enclosure) : Modes -> Modes := map (fun c => (i * fst c, i * snd c)%E).

Lemma in_modes_sum k p q u v :
  in_modes k p u -> in_modes k q v -> in_modes k (modes_sum p q) (u +' v).
Proof.
  intros Hu. revert q v. induction Hu as [|k a b p alpha beta u Ha Hb Hu IH]; intros q v Hv.
  - apply (modes_equal _ _ _ _ Hv). intros j. in_mode. ring.
  - destruct Hv as [|a' b' q alpha' beta' v Ha' Hb' Hv]; cbn; eapply modes_equal.
    + apply modes_cons; eassumption.
    + intros j. in_mode. ring.
    + apply modes_cons; [enclose..|exact (IH _ _ Hv)].
    + intros j. unfold mode. in_mode. field.
Qed.

Lemma in_modes_multiple k i r p u :
  r ∈ i -> in_modes k p u -> in_modes k (modes_multiple i p) (r *' u).
Proof.
  intros Hr. induction 1 as [|k a b p alpha beta u Ha Hb Hu IH]; cbn; eapply modes_equal.
  - apply modes_nil.
  - intros j. in_mode. ring.
  - apply modes_cons; [enclose..|exact IH].
  - intros j. unfold mode. in_mode. field.
Qed.

(** * Values *)

Definition value_at (place : Place) (p : Modes) : Enclosure :=
  dot (map fst p) (place_cosines place) + dot (map snd p) (place_sines place).

Theorem in_value_at place x p u : is_at place x -> in_modes 0 p u -> series u x ∈ value_at place p.
Proof.
  destruct place as [cs ss]. unfold is_at, value_at. cbn [place_cosines place_sines].
  intros [Hcos Hsin] Hu.
  enough (exists y w, y ∈ dot (map fst p) cs /\ w ∈ dot (map snd p) ss /\ series u x = y + w)
    as (y & w & Hy & Hw & ->) by enclose.
  revert cs ss Hcos Hsin. induction Hu as [|k a b p alpha beta u Ha Hb Hu IH]; intros cs ss Hcos Hsin.
  - exists 0, 0. cbn. rewrite series_zero. split; [enclose|split; [enclose|ring]].
  - destruct (IH _ _ (tabled_tl _ _ _ Hcos) (tabled_tl _ _ _ Hsin)) as (y & w & Hy & Hw & Hsum).
    apply tabled_hd in Hcos, Hsin. do 2 eexists. cbn [map dot fst snd].
    do 2 (split; [enclose|]).
    rewrite series_cons, Hsum by eauto using modes_in_H. ring.
Qed.

(** * Norms *)

(** Σ (w₀ + w₁j² + w₂j⁴) u_j² *)
Fixpoint square_norm (w0 w1 w2 : Enclosure) (k : nat) (p : Modes) : Enclosure :=
  match p with
  | [] => i_0
  | (a, b) :: rest =>
      let j2 := i_sqr (natural k) in
      (w0 + w1 * j2 + w2 * i_sqr j2) * match k with O => i_sqr a | _ => (i_sqr a + i_sqr b) / i_2 end
      + square_norm w0 w1 w2 (S k) rest
  end.

Lemma in_square_norm r0 r1 r2 w0 w1 w2 k p u :
  r0 ∈ w0 -> r1 ∈ w1 -> r2 ∈ w2 -> in_modes k p u ->
  exists y, y ∈ square_norm w0 w1 w2 k p /\
    is_total (fun j => (r0 + r1 * IZR j ^ 2 + r2 * IZR j ^ 4) * u j ^ 2) y.
Proof.
  intros H0 H1 H2. set (w j := r0 + r1 * IZR j ^ 2 + r2 * IZR j ^ 4).
  induction 1 as [|k a b p alpha beta u Ha Hb Hu (y & Hy & Htotal)]; cbn [square_norm].
  { exists 0. split; [enclose|]. eapply is_total_ext, is_total_zero. intros j. cbn. ring. }
  eexists. split; cycle 1.
  - eapply is_total_ext;
      [|exact (is_total_plus _ _ _ _ (total_mode (w @ mode k alpha beta) k alpha beta) Htotal)].
    intros j. unfold w. in_mode. destruct (Z.eq_dec (Z.abs j) (Z.of_nat k)).
    + rewrite (modes_support _ _ _ j Hu) by lia. ring.
    + rewrite mode_elsewhere by assumption. ring.
  - apply in_add; [|exact Hy].
    destruct k; enclose_equal; unfold w; rewrite INR_IZR_INZ; by_cases_of_modes; rewrite opp_IZR.
    all: field.
Qed.

Definition StateModes := (Modes * Modes)%type.
Definition in_state (p : StateModes) (y : State) : Prop :=
  in_modes 0 (fst p) (fst y) /\ in_modes 0 (snd p) (snd y).

Lemma state_in_HH s p y : in_state p y -> in_HH s y.
Proof. intros [Hu Hut]. apply in_HH_pair; eauto using modes_in_H. Qed.

Definition modes_difference (p q : Modes) : Modes := modes_sum p (modes_multiple (- i_1) q).

Lemma in_modes_difference p q u v :
  in_modes 0 p u -> in_modes 0 q v -> in_modes 0 (modes_difference p q) (u -' v).
Proof.
  intros Hu Hv. eapply modes_equal.
  - apply in_modes_sum; [exact Hu|]. apply in_modes_multiple; [enclose|exact Hv].
  - intros j. in_mode. ring.
Qed.

(** N_c(p − q) *)
Definition distance (mu nu : Enclosure) (p q : StateModes) (c : Enclosure) : Enclosure :=
  i_sqrt (square_norm (i_sqr (i_sqr mu)) (i_sqr nu) c 0 (modes_difference (fst p) (fst q))
          + square_norm (i_sqr mu) i_1 i_0 0 (modes_difference (snd p) (snd q))).

Theorem distance_sound mu nu c i_mu i_nu i_c p q y z :
  mu ∈ i_mu -> nu ∈ i_nu -> in_state p y -> in_state q z -> c ∈ i_c -> 0 <= c ->
  exists J, J ∈ distance i_mu i_nu p q i_c /\ weighted_le mu nu c (difference y z) J.
Proof.
  intros Hmu Hnu [Hu Hut] [Hv Hvt] Hc Hpositive.
  edestruct (in_square_norm ((mu ^ 2) ^ 2) (nu ^ 2) c (i_sqr (i_sqr i_mu)) (i_sqr i_nu) i_c)
    as (S1 & HS1 & Hfirst); [enclose..|exact (in_modes_difference _ _ _ _ Hu Hv)|].
  edestruct (in_square_norm (mu ^ 2) 1 0 (i_sqr i_mu) i_1 i_0)
    as (S2 & HS2 & Hsecond); [enclose..|exact (in_modes_difference _ _ _ _ Hut Hvt)|].
  exists (sqrt (S1 + S2)). split; [unfold distance; enclose|].
  intros K. apply sqrt_le_1_alt, (sum_modes_le_total K (mode_energy mu nu c (difference y z))).
  - intros j. now apply mode_energy_nonneg.
  - eapply is_total_ext; [|exact (is_total_plus _ _ _ _ Hfirst Hsecond)].
    intros j. unfold mode_energy. cbn [difference fst snd]. in_mode. ring.
Qed.
