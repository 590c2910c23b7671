(* Arithmetic in characteristic 2. A bit b acts on the ring as x *+ b, which is x or 0. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg zmodp.
From GraphCodes Require Import Frobenius.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Section CharTwo.

Variable R : comRingType.
Hypothesis char2 : 2%N \in [char R].
Implicit Types x y : R.

Lemma mulr_addb x (a b : bool) : x *+ (a (+) b) = x *+ a + x *+ b.
Proof. by case: a; case: b; rewrite ?addr0 ?add0r ?(addrr_char2 char2). Qed.

Lemma mulr_xor x I (r : seq I) (P b : I -> bool) :
  x *+ (\big[addb/false]_(i <- r | P i) b i) = \sum_(i <- r | P i) x *+ b i.
Proof. exact: (big_morph (fun b : bool => x *+ b) (mulr_addb x)). Qed.

Lemma addr_eq0_char2 x y : (x + y == 0) = (x == y).
Proof. by rewrite addr_eq0 (oppr_char2 char2). Qed.

Lemma bit_inj (a b : bool) : a%:R = b%:R :> R -> a = b.
Proof. by case: a; case: b => // /eqP; rewrite ?oner_eq0 // eq_sym oner_eq0. Qed.

Lemma char2_nat : [char R].-nat 2%N.
Proof. by rewrite (pnatE _ (isT : prime 2)). Qed.

(* A polynomial over F2 that vanishes at x vanishes at the repeated squares of x. *)
Lemma conjugate_root n (b : 'I_n -> bool) x t :
  \sum_(k < n) x ^+ k *+ b k = 0 -> \sum_(k < n) frob 2 t x ^+ k *+ b k = 0.
Proof.
move=> x_root; rewrite -[RHS](frobx0 char2_nat t) -[in RHS]x_root (frob_sum char2_nat).
by apply: eq_bigr => k _; rewrite (frob_bit char2_nat) /frob exprAC.
Qed.

End CharTwo.

Lemma idempotent_bit (K : fieldType) (x : K) : frob 2 1 x = x -> x = (x == 1)%:R.
Proof.
have [// | x_neq1] := eqVneq x 1; move/eqP; rewrite /frob expr2 -{3}[x]mulr1 -subr_eq0 -mulrBr.
by rewrite mulf_eq0 subr_eq0 (negPf x_neq1) orbF => /eqP.
Qed.

Lemma F2_char2 : 2%N \in [char 'F_2].
Proof. exact: char_Fp. Qed.

Lemma F2_bit (x : 'F_2) : x = (x == 1)%:R.
Proof. by apply/val_inj; case: x => -[|[|]]. Qed.
