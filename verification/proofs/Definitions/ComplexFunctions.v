(** Complex functions of period 2π, in the basis e^(ijx).

    Sums, integrals, derivatives and continuity are those of the real and imaginary parts. *)

From Qlw Require Export Definitions.Spaces.

(** * Sums over modes *)

(** The coefficients v̂_j of a function. An element of L² is given by them. *)
Definition Spectrum := Z -> C.

Definition csum_modes (K : nat) (f : Z -> C) : C :=
  (sum_modes K (fun j => Re (f j)), sum_modes K (fun j => Im (f j))).
Definition ctotal (f : Z -> C) : C := (total (fun j => Re (f j)), total (fun j => Im (f j))).

(** The sum over all modes converges, to z. *)
Definition is_ctotal (f : Z -> C) (z : C) : Prop :=
  is_lim_seq (fun K => Re (csum_modes K f)) (Re z) /\
  is_lim_seq (fun K => Im (csum_modes K f)) (Im z).

(** * L² *)

(** The function lies in L², and Σ |û_j|² ≤ M². *)
Definition L2_le (u : Spectrum) (M : R) : Prop := H_le 0 (fun j => Cmod (u j)) M.
Definition in_L2 (u : Spectrum) : Prop := exists M, L2_le u M.

(** ⟨u, v⟩ and ‖u‖², for u and v in L². *)
Definition scalar (u v : Spectrum) : C := ctotal (fun j => Cconj (u j) * v j)%C.
Definition square_norm (u : Spectrum) : R := total (fun j => Cmod (u j) ^ 2).

(** The function is a trigonometric polynomial. *)
Definition finite_degree (u : Spectrum) : Prop :=
  exists K, forall j, (Z.of_nat K < Z.abs j)%Z -> u j = RtoC 0.

(** * Functions *)

Definition ccontinuous (v : R -> C) : Prop :=
  forall x, continuous (fun y => Re (v y)) x /\ continuous (fun y => Im (v y)) x.
Definition is_cderive (v : R -> C) (x : R) (z : C) : Prop :=
  is_derive (fun y => Re (v y)) x (Re z) /\ is_derive (fun y => Im (v y)) x (Im z).

(** A continuous function on 𝕋. *)
Definition on_torus (v : R -> C) : Prop := ccontinuous v /\ forall x, v (x + 2 * PI) = v x.

(** e^(ijx). *)
Definition wave (j : Z) (x : R) : C := (cos (IZR j * x), sin (IZR j * x)).

(** The mean over a period, and the Fourier coefficients. *)
Definition cmean (v : R -> C) : C :=
  (RInt (fun x => Re (v x)) 0 (2 * PI) / (2 * PI), RInt (fun x => Im (v x)) 0 (2 * PI) / (2 * PI)).
Definition hat (v : R -> C) : Spectrum := fun j => cmean (fun x => v x * wave (- j) x)%C.
