(* The programs that Coq runs on a code. Soundness.v proves that their "true" implies the claim,
   so nothing here has to be trusted. They work in any field, on any graph. *)
From Coq Require Import Bool NArith List Orders Mergesort FMapPositive.
Import ListNotations.

(** * Arithmetic *)

Record arithmetic := {
  scalar : Type;
  order : N;
  zero : scalar;
  one : scalar;
  minus_one : scalar;
  is_zero : scalar -> bool;
  mul_add : scalar -> scalar -> scalar -> scalar;  (* c a + b *)
  (* c u + v, the inner loop. A vector counts as zero past its end. *)
  add_multiple : scalar -> list scalar -> list scalar -> list scalar;
  (* The same with u given first, for a u that will be used many times. *)
  prepared : list scalar -> scalar -> list scalar -> list scalar;
}.

Fixpoint xor (u v : list bool) : list bool :=
  match u, v with
  | [], _ => v
  | _, [] => u
  | a :: u', b :: v' => (if a then if b then false else true else b) :: xor u' v'
  end.

(* xor u, as a chain of functions that no longer look at u. Coq runs it twice as fast. *)
Fixpoint flips (u : list bool) : list bool -> list bool :=
  match u with
  | [] => fun v => v
  | a :: u' =>
      let rest := flips u' in
      if a
      then fun v => match v with [] => u | b :: v' => (if b then false else true) :: rest v' end
      else fun v => match v with [] => u | b :: v' => b :: rest v' end
  end.

Definition bits : arithmetic := {|
  order := 2; zero := false; one := true; minus_one := true; is_zero := negb;
  mul_add c a b := xorb (c && a) b;
  add_multiple c u v := if c then xor u v else v;
  prepared u := let add := flips u in fun c v => if c then add v else v;
|}.

(** * Sets of nodes *)

Definition edge := (N * N)%type.
Definition member (v : N) (W : list N) : bool := existsb (N.eqb v) W.
Definition touches (W : list N) (e : edge) : bool := member (fst e) W || member (snd e) W.
Definition distinct : list N -> list N :=
  fold_right (fun v W => if member v W then W else v :: W) [].
Definition is_empty {T} (l : list T) : bool := match l with [] => true | _ => false end.
Definition range (n : nat) : list N := map N.of_nat (seq 0 n).
Definition item {T} (k : N) (l : list T) (default : T) : T := nth (N.to_nat k) l default.

Fixpoint subsets (nodes : list N) (size : nat) : list (list N) :=
  match size, nodes with
  | 0, _ | _, [] => [[]]
  | S less, v :: rest =>
      map (cons v) (subsets rest less)
      ++ if Nat.leb size (length rest) then subsets rest size else []
  end.

Module Increasing <: TotalLeBool.
  Definition t := N.
  Definition leb := N.leb.
  Lemma leb_total a b : leb a b = true \/ leb b a = true.
  Proof. unfold leb. rewrite !N.leb_le. apply N.le_ge_cases. Qed.
End Increasing.
Module Sorted := Sort Increasing.

Fixpoint counts_from (start : N) (l : list N) : bool :=
  match l with [] => true | k :: rest => N.eqb k start && counts_from (N.succ start) rest end.
Definition is_permutation (size : nat) (l : list N) : bool :=
  Nat.eqb (length l) size && counts_from 0 (Sorted.sort l).

(** * Orbits: some sets, and their images under the maps again and again, are all the sets *)

Section Orbits.
  Variables (n : N) (maps : list (list N)).

  Definition image (nodes W : list N) : list N := map (fun v => item v nodes n) W.
  Definition key (W : list N) : positive :=
    N.succ_pos (fold_left (fun k v => k * n + v)%N (Sorted.sort W) 0%N).

  Definition table := PositiveMap.t (list N).

  Definition visit (state : table * list (list N)) (W : list N) :=
    let (seen, fresh) := state in
    let k := key W in
    if PositiveMap.mem k seen then state else (PositiveMap.add k W seen, W :: fresh).

  Fixpoint spread (rounds : nat) (seen : table) (sets : list (list N)) : table :=
    match rounds, sets with
    | 0, _ | _, [] => seen
    | S less, _ =>
        let (more, fresh) := fold_left visit sets (seen, []) in
        spread less more (flat_map (fun W => map (fun nodes => image nodes W) maps) fresh)
    end.

  Definition reaches (starts all : list (list N)) : bool :=
    let seen := spread (length all) (PositiveMap.empty _) starts in
    forallb (fun W => match PositiveMap.find (key W) seen with
                      | Some found => forallb (fun v => member v found) W
                      | None => false
                      end) all.
End Orbits.

(** * The evidence that Verdict.v supplies. If it is wrong, the check fails. *)

Record symmetry := {
  node_images : list N;
  edge_images : list N;
  edge_scalars : list N;
  check_images : list (list N);  (* the image of each check, as a combination of the checks *)
}.

Section Checker.
  Variables (A : arithmetic) (of_number : N -> scalar A).
  Definition vector := list (scalar A).
  Definition vectors (rows : list (list N)) : list vector := map (map of_number) rows.

  (** * Linear algebra *)

  Fixpoint power (a : scalar A) (e : positive) : scalar A :=
    let square b := mul_add A b b (zero A) in
    match e with
    | xH => a
    | xO h => square (power a h)
    | xI h => mul_add A a (square (power a h)) (zero A)
    end.

  (* The c with c a + 1 = 0: guessed by Fermat's theorem, and then tested. *)
  Definition canceller (a : scalar A) : option (scalar A) :=
    let inverse := match (order A - 2)%N with N0 => one A | Npos e => power a e end in
    let c := mul_add A (minus_one A) inverse (zero A) in
    if is_zero A (mul_add A c a (one A)) then Some c else None.
  Definition invertible (a : scalar A) : bool := if canceller a then true else false.

  Definition same (u v : vector) : bool := forallb (is_zero A) (add_multiple A (minus_one A) u v).

  Fixpoint combination (c : vector) (rows : list vector) : vector :=
    match c, rows with
    | a :: c', u :: rows' => add_multiple A a u (combination c' rows')
    | _, _ => []
    end.
  Definition product (left right : list vector) := map (fun c => combination c right) left.

  Fixpoint columns (width : nat) (rows : list vector) : list vector :=
    match width with
    | 0 => []
    | S less => map (hd (zero A)) rows :: columns less (map (@tl _) rows)
    end.

  (* Where the first entry that is not zero stands, and what follows it once that entry is -1. *)
  Fixpoint pivot (u : vector) : option (nat * vector) :=
    match u with
    | [] => None
    | a :: rest =>
        if is_zero A a then option_map (fun p => (S (fst p), snd p)) (pivot rest)
        else option_map (fun c => (0, add_multiple A c rest [])) (canceller a)
    end.

  (* The map "modulo that vector". It drops the pivot's coordinate, so vectors get ever shorter. *)
  Fixpoint clear (place : nat) (after : vector) : vector -> vector :=
    match place with
    | 0 =>
        let add := prepared A after in
        fun v => match v with [] => [] | b :: rest => add b rest end
    | S earlier =>
        let next := clear earlier after in
        fun v => match v with [] => [] | b :: rest => b :: next rest end
    end.

  (* A column of the matrix: the number of its edge, the edge's ends, and its entries. *)
  Definition column := (nat * edge * vector)%type.

  (* The map "reduce, and then modulo these columns", unless they are dependent. *)
  Fixpoint quotient (reduce : vector -> vector) (cs : list column) : option (vector -> vector) :=
    match cs with
    | [] => Some reduce
    | c :: rest =>
        match pivot (reduce (snd c)) with
        | Some (place, after) =>
            let step := clear place after in quotient (fun v => step (reduce v)) rest
        | None => None
        end
    end.

  (** * The tree walk: sets that start with the same nodes share the work on those nodes *)

  Definition following (v : N) (sets : list (list N)) : list (list N) :=
    flat_map (fun W => match W with u :: rest => if N.eqb u v then [rest] else [] | _ => [] end)
      sets.
  Definition erased (W : list N) (c : column) : bool := touches W (snd (fst c)).
  Definition at_node (v : N) (c : column) : bool :=
    let '(_, (a, b), _) := c in N.eqb a v || N.eqb b v.

  Fixpoint walk (depth : nat) (reduce : vector -> vector) (cs : list column) sets : bool :=
    match depth with
    | 0 => forallb is_empty sets
    | S less =>
        let needed := filter (erased (distinct (concat sets))) cs in
        let reduced := map (fun c => (fst c, reduce (snd c))) needed in
        forallb (fun v =>
          let (lost, kept) := partition (at_node v) reduced in
          match quotient (fun u => u) lost with
          | Some modulo => walk less modulo kept (following v sets)
          | None => false
          end) (distinct (map (hd 0%N) sets))
    end.

  (** * The three checks *)

  Variables (graph : list (nat * nat)) (matrix : list (list N)).

  Definition ends : list edge := map (fun e => (N.of_nat (fst e), N.of_nat (snd e))) graph.
  Definition numbered (rows : list vector) : list column :=
    combine (combine (seq 0 (length graph)) ends) (columns (length graph) rows).

  Definition preserves (n : nat) (checks : list vector) (s : symmetry) : bool :=
    let width := length graph in
    let moved := product (vectors (check_images s)) checks in
    let targets := combine ends (columns width moved) in
    let map_to u v := N.eqb (item u (node_images s) (N.of_nat n)) v in
    is_permutation n (node_images s) && is_permutation width (edge_images s)
    && Nat.eqb (length (edge_scalars s)) width
    && forallb (fun '((_, (a, b), entries), (k, number)) =>
         let '((c, d), target) := item k targets ((0, 0)%N, []) in
         let factor := of_number number in
         (map_to a c && map_to b d || map_to a d && map_to b c)
         && invertible factor && same (add_multiple A factor entries []) target)
       (combine (numbered checks) (combine (edge_images s) (edge_scalars s))).

  (* It is enough that some combinations of the checks correct rho failures. With symmetries of
     those, only the listed sets are tried, and must reach all others. Without, all sets are. *)
  Definition check_corrects (n rho : nat) (combinations : list (list N))
      (symmetries : list symmetry) (sets : list (list N)) : bool :=
    let checks := product (vectors combinations) (vectors matrix) in
    let all := subsets (range n) rho in
    let solves := walk rho (fun u => u) (numbered checks) in
    forallb (fun e => Nat.ltb (fst e) n && Nat.ltb (snd e) n) graph
    && if is_empty symmetries then solves all
       else forallb (preserves n checks) symmetries && solves sets
            && reaches (N.of_nat n) (map node_images symmetries) sets all.

  (* The word is a codeword, it is not zero, and the cover erases all of it. *)
  Definition check_fails (n rho : nat) (cover word : list N) : bool :=
    let labels := map of_number word in
    Nat.leb (length cover) rho && forallb (fun v => N.ltb v (N.of_nat n)) cover
    && Nat.eqb (length word) (length graph)
    && forallb (is_zero A) (combination labels (columns (length graph) (vectors matrix)))
    && existsb invertible labels
    && forallb (fun '(e, a) => is_zero A a || touches cover e) (combine ends labels).

  (* r combinations of the checks span all the checks, and r columns are independent. *)
  Definition check_rank (r : nat) (basis in_basis : list (list N)) (pivots : list N) : bool :=
    let rows := vectors matrix in
    let rebuilt := product (vectors in_basis) (product (vectors basis) rows) in
    let chosen := filter (fun c => N.odd (nth (fst (fst c)) pivots 0%N)) (numbered rows) in
    Nat.eqb (length basis) r && Nat.eqb (length chosen) r
    && Nat.eqb (length in_basis) (length matrix)
    && forallb (fun '(u, v) => same u v) (combine rows rebuilt)
    && if quotient (fun u => u) chosen then true else false.
End Checker.
