(* How Verdict.v writes a row of a matrix. Read this to compare its data with your own.
   A row is a list of numbers, one for each column. Entries past its end are 0. *)
From Coq Require Import NArith List.
Import ListNotations.
Local Open Scope N_scope.

(* ones [1; 4] is [0; 1; 0; 0; 1]. The columns count from 0 and are in increasing order. *)
Fixpoint ones_from (start : N) (columns : list N) : list N :=
  match columns with
  | [] => []
  | c :: rest => repeat 0 (N.to_nat (c - start)) ++ 1 :: ones_from (c + 1) rest
  end.
Definition ones := ones_from 0.

(* digits [010; 02]%line is [0; 1; 0; 0; 2]: one entry for each digit, leading zeros included. *)
Record line := Line { written : Number.uint }.
Declare Scope line_scope.
Delimit Scope line_scope with line.
Definition line_of (d : Number.uint) := Line d.
Number Notation line line_of written : line_scope.

Fixpoint each_digit (d : Decimal.uint) : list N :=
  match d with
  | Decimal.Nil => []
  | Decimal.D0 d => 0 :: each_digit d | Decimal.D1 d => 1 :: each_digit d
  | Decimal.D2 d => 2 :: each_digit d | Decimal.D3 d => 3 :: each_digit d
  | Decimal.D4 d => 4 :: each_digit d | Decimal.D5 d => 5 :: each_digit d
  | Decimal.D6 d => 6 :: each_digit d | Decimal.D7 d => 7 :: each_digit d
  | Decimal.D8 d => 8 :: each_digit d | Decimal.D9 d => 9 :: each_digit d
  end.
Definition digits : list line -> list N :=
  flat_map (fun l => match written l with Number.UIntDecimal d => each_digit d | _ => [] end).

(* The last m digits of a in base p, lowest first. Over GF(p^m) they are a's coefficients. *)
Fixpoint base_digits (p : N) (m : nat) (a : N) : list N :=
  match m with O => [] | S less => a mod p :: base_digits p less (a / p) end.
