(** Reads the problem and the claims from a goal that [conclusion] unfolds to, so that a changed
    theorem is checked as changed. Coq's kernel confirms what was read. *)

From QlwChecker Require Import Checker.Check.

Ltac number_of r :=
  lazymatch r with
  | IZR ?z => constr:(Integer z)
  | Q2R ?q => constr:(Decimal q)
  | - ?n => let n := number_of n in constr:(Negative n)
  | ?n * ?m => let n := number_of n in let m := number_of m in constr:(Multiple n m)
  | ?n / ?m => let n := number_of n in let m := number_of m in constr:(Ratio n m)
  | _ => fail 0 r "is no rational number"
  end.

Ltac formula_of L leaf_of h :=
  let next := formula_of L leaf_of in
  lazymatch h with
  | fun z => - @?e z => let e := next e in constr:(Opposite e)
  | fun z => @?e z + @?e' z => let e := next e in let e' := next e' in constr:(Sum e e')
  | fun z => @?e z - @?e' z => let e := next e in let e' := next e' in constr:(Difference e e')
  | fun z => @?e z * @?e' z => let e := next e in let e' := next e' in constr:(Product e e')
  | fun z => @?e z / ?n => let e := next e in let n := number_of n in constr:(Quotient e n)
  | fun z => @?e z ^ ?k => let e := next e in constr:(Power e k)
  | fun _ => ?n => let n := number_of n in constr:(@Constant L n)
  | _ => let leaf := leaf_of h in constr:(Leaf leaf)
  end.

Ltac unknown_of h :=
  lazymatch h with
  | fun z => fst z => constr:(U)
  | fun z => snd z => constr:(Ux)
  | _ => fail 0 h "is no polynomial"
  end.

Ltac wave_of h :=
  lazymatch h with
  | fun x => cos x => constr:(Cos)
  | fun x => sin x => constr:(Sin)
  | fun x => cos (IZR ?j * x) => constr:(CosTimes j)
  | fun x => sin (IZR ?j * x) => constr:(SinTimes j)
  | _ => fail 0 h "is no trigonometric polynomial"
  end.

Ltac with_the_goal continue :=
  cbv beta zeta;
  lazymatch goal with
  | |- exists y M, regular_solution ?a ?g ?kappa 0 M ?delta ?A0 ?T y /\
       (forall x, _ = @?u x) /\ (forall x', _ = @?ut x') /\
       (forall _ _, _ -> ?low <= _ <= ?high) /\ norm_le 1 (difference _ (state_of ?run)) ?error =>
      let a := eval cbv beta in (fun z : R * R => a (fst z)) in
      let g := eval cbv beta in (fun z : R * R => g (fst z) (snd z)) in
      let a := formula_of Unknown unknown_of a in let g := formula_of Unknown unknown_of g in
      let u := formula_of Wave wave_of u in let ut := formula_of Wave wave_of ut in
      let kappa := number_of kappa in let T := number_of T in
      let delta := number_of delta in let A0 := number_of A0 in
      let low := number_of low in let high := number_of high in let error := number_of error in
      continue (Build_Problem a g kappa u ut T) run (Build_Claims delta A0 low high error)
  end.
