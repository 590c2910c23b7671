(* The lists and numbers of the standard library, in the terms of MathComp. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From Coq Require Arith List.
From mathcomp Require Import all_ssreflect zify.
From GraphCodes Require Import Statements.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Lemma eqbE a b : Nat.eqb a b = (a == b).
Proof. by apply/idP/eqP => /PeanoNat.Nat.eqb_eq. Qed.

Lemma ltbE a b : Nat.ltb a b = (a < b).
Proof. by apply/idP/ltP => /PeanoNat.Nat.ltb_lt. Qed.

Lemma xorbE a b : xorb a b = a (+) b.
Proof. by case: a; case: b. Qed.

Lemma moduloE a n : 0 < n -> Nat.modulo a n = a %% n.
Proof.
move=> n_gt0; apply/esym/(PeanoNat.Nat.mod_unique _ _ (a %/ n)).
  by apply/ltP; rewrite ltn_mod.
by rewrite plusE multE mulnC -divn_eq.
Qed.

Lemma halfE a : Nat.div a 2 = a %/ 2.
Proof. by apply/esym/(PeanoNat.Nat.div_unique _ _ _ (a %% 2)); lia. Qed.

Lemma powE a t : Nat.pow a t = a ^ t.
Proof. by elim: t => //= t ->; rewrite expnS. Qed.

Lemma lengthE T (s : seq T) : length s = size s.
Proof. by []. Qed.

Lemma firstnE T k (s : seq T) : List.firstn k s = take k s.
Proof. by elim: k s => [|k IH] [|a s] //=; rewrite IH. Qed.

Lemma coeffE p k : coeff p k = nth false p k.
Proof. by rewrite /coeff; elim: p k => [|a p IH] [|k] /=. Qed.

Lemma InP (T : eqType) (x : T) s : reflect (List.In x s) (x \in s).
Proof.
elim: s => [|a s IH] /=; first by right.
by rewrite inE eq_sym; apply: (iffP predU1P) => -[|/IH]; auto.
Qed.

Lemma is_primeP n : is_prime n <-> prime n.
Proof.
split=> [[/leP n_gt1 no_divisor] | n_prime].
  apply/primeP; split=> // d d_dvd; have := dvdn_leq (ltnW n_gt1) d_dvd.
  have d_gt0 := dvdn_gt0 (ltnW n_gt1) d_dvd.
  by have := no_divisor d; rewrite moduloE // (eqP d_dvd); lia.
have /primeP[n_gt1 divisors] := n_prime; split=> [|d d_range]; first lia.
have /moduloE-> : 0 < d by lia.
by move/eqP/divisors; lia.
Qed.

Lemma two_is_primitiveP n : 0 < n ->
  two_is_primitive n <-> n <> 2 /\ forall a, 0 < a < n -> exists t, 2 ^ t %% n = a.
Proof.
move=> n_gt0; split=> -[n_neq2 powers]; split=> // a a_range.
  by have [|t] := powers a; [lia | rewrite moduloE // powE; exists t].
by have [|t] := powers a; [lia | exists t; rewrite moduloE // powE].
Qed.

Lemma odd_prime n : prime n -> n <> 2 -> odd n.
Proof. by case/even_prime. Qed.
