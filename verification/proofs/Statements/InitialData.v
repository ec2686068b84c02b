(** The initial values of the experiments in Section 3. *)

From Qlw Require Export Statements.Objects.

(** 1/√(1 + |j|^p). Coq's [Rpower] needs a positive base. Coefficients that are real and even are
    the same in both bases. *)
Definition decaying (p : R) : Coefs :=
  fun j => if Z.eq_dec j 0 then 1 else 1 / sqrt (1 + Rpower (Rabs (IZR j)) p).

(** They lie in H^(5+σ) × H^(4+σ) exactly for σ < 1/100, and so in H⁵ × H⁴. *)
Definition initial_regularity_statement : Prop :=
  forall sigma,
    (in_H (5 + sigma) (decaying (11 + 1 / 50)) <-> sigma < 1 / 100) /\
    (in_H (4 + sigma) (decaying (9 + 1 / 50)) <-> sigma < 1 / 100).
