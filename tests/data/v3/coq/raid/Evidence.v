(* Hints for the checker. They need not be read: if they are wrong, Verdict.v does not compile. *)
From Coq Require Import NArith List.
From GraphCodes Require Import Rows Checker.
Import ListNotations.
Local Open Scope N_scope.

Definition basis : list (list N) := [
  (* 0 *) digits [10]%line;
  (* 1 *) digits [01]%line].

Definition in_basis : list (list N) := [
  (* 0 *) digits [10]%line;
  (* 1 *) digits [01]%line].

Definition pivots : list N := digits [110000]%line.

Definition cover : list N := [0; 1; 2].

Definition word : list N := digits [231000]%line.
