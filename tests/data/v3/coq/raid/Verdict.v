(* A verdict on a linear code over graphs. To have Coq check it:
     coq_makefile -f _CoqProject -o Makefile && make
   WideStatements.v says what the two theorems at the end mean, Rows.v how rows are written, and
   Elements.v which element of the field a number stands for. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From Coq Require Import NArith List.
From mathcomp Require Import finalg.
From GraphCodes Require Import WideStatements Rows Elements.
From GraphCodes Require Wide Evidence.
Import ListNotations.

Definition the_graph : graph := disks 6 1.

(* The parity-check matrix. Its columns are the edges of the graph, in their order. *)
Definition matrix : list (list N) := ([
  (* 0 *) digits [111110]%line;
  (* 1 *) digits [124801]%line])%N.

Definition code {F : finFieldType} (x : F) : list (list F) := elements 2 8 x matrix.

Theorem verdict : forall (F : finFieldType) (x : F), is_root 2 8 285 x ->
  ~ corrects the_graph (code x) 3.
Proof.
  intros F x root.
  refine (Wide.refuted F the_graph 2 8 285 x matrix root 3
    Evidence.cover Evidence.word _ _); [discriminate|].
  vm_cast_no_check (eq_refl true).
Qed.

Theorem rank : forall (F : finFieldType) (x : F), is_root 2 8 285 x ->
  rank the_graph (code x) = 2.
Proof.
  intros F x root.
  refine (Wide.ranked F the_graph 2 8 285 x matrix root 2
    Evidence.basis Evidence.in_basis Evidence.pivots _ _); [discriminate|].
  vm_cast_no_check (eq_refl true).
Qed.
