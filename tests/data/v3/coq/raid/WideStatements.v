(* What it means that a code corrects node failures, on any graph and over any finite field.
   This file holds definitions only, and imports no proof of ours.

   In MathComp, [iota 0 n] is the list 0, ..., n - 1, and [s`_k] is entry k of the list s, counted
   from 0. Past the end of the list, that entry is 0. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg finalg matrix mxalgebra.

(** * Graphs *)

(* The nodes are 0, ..., nodes - 1. An edge is the pair of its ends. The ends may be equal, and a
   pair may occur more than once. An edge's number is its place in the list. *)
Record graph := Graph { nodes : nat; edges : seq (nat * nat) }.

Definition undirected n := Graph n [seq (i, j) | i <- iota 0 n, j <- iota 0 (i + 1)].
Definition simple n := Graph n [seq (i, j) | i <- iota 0 n, j <- iota 0 i].
Definition directed n := Graph n [seq (i, j) | i <- iota 0 n, j <- iota 0 n].

(* The cell (r, c) joins the node of its row and the node of its column. *)
Definition array rows columns :=
  Graph (rows + columns) [seq (r, rows + c) | r <- iota 0 rows, c <- iota 0 columns].

(* Each sector is a loop at the node of its disk. *)
Definition disks n sectors := Graph n [seq (v, v) | v <- iota 0 n, _ <- iota 0 sectors].

Definition num_edges (g : graph) : nat := size (edges g).

(* A failed node erases the edges that it is an end of. *)
Definition erases (g : graph) (failed : seq nat) (e : nat) : bool :=
  let ends := nth (0, 0) (edges g) e in (ends.1 \in failed) || (ends.2 \in failed).

(** * Codes *)

Local Open Scope ring_scope.

(* A parity-check matrix H is the list of its rows, and entry e of a row belongs to edge e.
   A word gives edge e the label [word e]. *)
Definition codeword {F : finFieldType} (g : graph) (H : seq (seq F)) (word : nat -> F) : Prop :=
  forall check, check \in H -> \sum_(e < num_edges g) check`_e * word e = 0.

(* If at most rho nodes fail, then a codeword that is zero on all surviving edges is zero.
   So two codewords that agree on the surviving edges are equal. *)
Definition corrects {F : finFieldType} (g : graph) (H : seq (seq F)) (rho : nat) : Prop :=
  forall (word : nat -> F) (failed : seq nat),
    codeword g H word -> (size failed <= rho)%N -> all (fun v => v < nodes g)%N failed ->
    (forall e, (e < num_edges g)%N -> ~~ erases g failed e -> word e = 0) ->
    forall e, (e < num_edges g)%N -> word e = 0.

(* The rank of H over F, which is the code's redundancy in symbols. *)
Definition rank {F : finFieldType} (g : graph) (H : seq (seq F)) : nat :=
  \rank (\matrix_(k < size H, e < num_edges g) (nth [::] H k)`_e).
