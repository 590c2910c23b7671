(* What is claimed of MDS codes, on any graph and over every finite field, in the terms of
   WideStatements.v. Theorems.v proves each statement under the statement's own name. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg finalg matrix mxalgebra.
From GraphCodes Require Import WideStatements.

Set Implicit Arguments.
Unset Strict Implicit.

(* No failure of up to rho nodes erases more than r edges. *)
Definition erases_at_most (g : graph) (rho r : nat) := forall failed,
  size failed <= rho -> all (fun v => v < nodes g) failed ->
  count (erases g failed) (iota 0 (num_edges g)) <= r.

Section Checks.

Local Open Scope ring_scope.
Variable F : ringType.

(* Of r rows, row t has a^t at the point a. At infinity, which is None, only the last has a 1. *)
Definition power (r t : nat) (point : option F) : F :=
  if point is Some a then a ^+ t else (t.+1 == r)%:R.

(* Edge e has the point [a e] and the multiplier [v e]. In mds:R, all multipliers are 1. *)
Definition reed_solomon (edges r : nat) (a : nat -> option F) (v : nat -> F) : seq (seq F) :=
  [seq [seq v e * power r t (a e) | e <- iota 0 edges] | t <- iota 0 r].

(* The rows of the matrix [I | A]. *)
Definition systematic r k (A : 'M[F]_(r, k)) : seq (seq F) :=
  [seq [seq row_mx 1%:M A i e | e <- enum 'I_(r + k)] | i <- enum 'I_r].

End Checks.

Section Criterion.

Local Open Scope ring_scope.
Variable F : fieldType.

Definition inverses r k (A : 'M[F]_(r, k)) := \matrix_(i, j) (A i j)^-1.

Definition has_no_zero r k (A : 'M[F]_(r, k)) := forall i j, A i j != 0.

Definition no_rows_proportional r k (B : 'M[F]_(r, k)) :=
  forall i i' c, row i B = c *: row i' B -> i = i'.

End Criterion.

Definition reed_solomon_corrects : Prop :=
  forall (F : finFieldType) g rho r (a : nat -> option F) (v : nat -> F),
  uniq [seq a e | e <- iota 0 (num_edges g)] -> (forall e, e < num_edges g -> (v e != 0)%R) ->
  erases_at_most g rho r -> corrects g (reed_solomon (num_edges g) r a v) rho.

(* The criterion of Roth and Seroussi, by which such a code is recognised from its entries. *)
Definition cauchy_corrects : Prop := forall (F : finFieldType) g rho r k (A : 'M[F]_(r, k)),
  num_edges g = r + k -> has_no_zero A -> \rank (inverses A) = 2 ->
  no_rows_proportional (inverses A) -> no_rows_proportional (inverses A)^T%R ->
  erases_at_most g rho r -> corrects g (systematic A) rho.
