(* Which element of GF(p^m) a number in Verdict.v stands for. Definitions only. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From Coq Require Import BinNat.
From mathcomp Require Import all_ssreflect ssralg finalg.
From GraphCodes Require Import Rows.
Local Open Scope ring_scope.

(* The base-p digits of a are the coefficients of 1, x, ..., x^(m-1). In GF(p), that is a itself. *)
Definition element {F : finFieldType} (p : N) (m : nat) (x : F) (a : N) : F :=
  foldr (fun digit higher => (N.to_nat digit)%:R + x * higher) 0 (base_digits p m a).

(* p is zero in F, and x is a root of the modulus. That is a monic polynomial of degree m, written
   as a number in the same way: over GF(2), x^2 + x + 1 is 7. For GF(p) it is x, written p.
   A verdict holds for every such F and x, so in particular for GF(p)[x] modulo the modulus. *)
Definition is_root {F : finFieldType} (p : N) (m : nat) (modulus : N) (x : F) : Prop :=
  (N.to_nat p)%:R = 0 :> F /\ x ^+ m + element p m x modulus = 0.

Definition elements {F : finFieldType} p m (x : F) (matrix : seq (seq N)) : seq (seq F) :=
  map (map (element p m x)) matrix.
