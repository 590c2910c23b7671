(* What is claimed for every finite field and every n, in the terms of WideStatements.v.
   A reader who agrees with these two files need not read any proof: Theorems.v proves each
   statement of the last part under the statement's own name. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg finalg poly polydiv matrix mxalgebra.
From GraphCodes Require Import WideStatements.

Set Implicit Arguments.
Unset Strict Implicit.

(** * The checks *)

Section Checks.

Local Open Scope ring_scope.
Variable F : ringType.

(* A check gives the edge (k, l) the coefficient [c k l]. *)
Definition check := nat -> nat -> F.

Definition matrix_of (g : graph) (checks : seq check) : seq (seq F) :=
  [seq [seq c e.1 e.2 | e <- edges g] | c : check <- checks].

Definition mirror (c : check) : check := fun k l => c l k.
Definition plus_mirror (c : check) : check := fun k l => c k l + c l k.
Definition minus_mirror (c : check) : check := fun k l => c k l - c l k.
Definition loops_once (c : check) : check := fun k l => if k == l then c k l else c k l + c l k.

(* F has q elements, and R of the n nodes may fail. G lists the J rows of the base code's generator.
   The field K is F[x] modulo x^d + f_(d-1) x^(d-1) + ... + f_0, where d is the length of f. *)
Variables (q n R : nat) (G : seq (seq F)) (zeros : seq nat) (f : seq F).
Let r := (R - size G)%N.
Let d := size f.

(* Row h of the labeling matrix is orthogonal to each row g of G. *)
Definition at_node (g : seq F) (h : nat) : check := fun k l => if k == h then g`_l else 0.
Definition row_checks := [seq at_node g h | g <- G, h <- iota 0 n].
Definition pair_check (g g' : seq F) : check := fun k l => g`_k * g'`_l.

(* The coefficients of x^e in K, from x^0 up. *)
Definition times_x (p : seq F) := [seq (0 :: p)`_s - p`_(d - 1) * f`_s | s <- iota 0 d].
Definition x_power (e : nat) := iter e times_x [:: 1].

(* The nodes in [zeros] stand at the point z = 0 of K, and the others at 1, x, x^2, ... in turn. *)
Definition exponent (v : nat) := count (fun u => u \notin zeros) (iota 0 v).

(* Coefficient s of z_k z_l^(q^t). A sum in K is one check for each coefficient. *)
Definition point_check (t s : nat) : check := fun k l =>
  if (k \in zeros) || (l \in zeros) then 0 else (x_power (exponent k + exponent l * q ^ t))`_s.
Definition sums (ts : seq nat) := [seq point_check t s | t <- ts, s <- iota 0 d].

(* The code cone:R,J on each graph. [iota a k] is the list of the k numbers from a up. *)
Definition undirected_checks :=
  map plus_mirror row_checks ++ [seq pair_check g g | g <- G]
  ++ sums (iota 0 (minn r 1)) ++ map plus_mirror (sums (iota 1 (r - 1))).
Definition simple_checks := map minus_mirror (row_checks ++ sums (iota 1 r)).
Definition directed_checks := row_checks ++ map mirror row_checks ++ sums (iota 0 (2 * r)).

(* The code product:R on the undirected graph. On the other two it is cone:R,R. *)
Definition product_checks := map loops_once row_checks.

(* The code frame:R,J has one more node, n, which stands for the sum of beta_w times node w. *)
Definition combination (beta : seq F) (value : nat -> F) :=
  foldr +%R 0 [seq beta`_w * value w | w <- iota 0 n].
Definition framed (beta : seq F) (c : check) : check :=
  fun k l => if k == n then combination beta (fun w => c w l) else c k l.
Definition frame_checks (beta : seq F) := map (framed beta) undirected_checks.

End Checks.

(** * The hypotheses *)

Section Hypotheses.

Variables (F : finFieldType) (n R : nat) (G : seq (seq F)).

Definition is_node_set (k : nat) (s : seq nat) := [/\ size s = k, uniq s & all (fun v => v < n) s].

(* The columns of G at the nodes s have rank J. *)
Definition full_rank (s : seq nat) :=
  \rank (\matrix_(j < size G, i < size s) (nth [::] G j)`_(nth 0%N s i))%R = size G.

(* G generates an [n, J, >= n - R + 1] code. *)
Definition is_base_code := size G <= R <= n /\ forall s, is_node_set R s -> full_rank s.

(* J independent columns get the point 0. If J < R, then K is a field of degree n - J. *)
Definition are_points (zeros : seq nat) (f : seq F) :=
  [/\ is_node_set (size G) zeros, full_rank zeros
    & size G < R -> size f = n - size G /\ irreducible_poly (Poly (rcons f 1%R))].

End Hypotheses.

(** * The statements *)

(* The Singleton bound: the number of edges that R nodes erase. 'C(R, 2) is R(R - 1)/2. *)
Definition undirected_bound n R := R * n - 'C(R, 2).
Definition simple_bound n R := R * n - 'C(R + 1, 2).
Definition directed_bound n R := 2 * R * n - R ^ 2.

(* On any graph, a code needs as many checks as a failure erases edges. *)
Definition singleton_any_graph : Prop := forall (F : finFieldType) g (H : seq (seq F)) rho failed,
  corrects g H rho -> size failed <= rho -> all (fun v => v < nodes g) failed ->
  count (erases g failed) (iota 0 (num_edges g)) <= rank g H.

Definition singleton_complete : Prop := forall (F : finFieldType) n (H : seq (seq F)) rho,
  rho <= n ->
  [/\ corrects (undirected n) H rho -> undirected_bound n rho <= rank (undirected n) H,
      corrects (simple n) H rho -> simple_bound n rho <= rank (simple n) H
    & corrects (directed n) H rho -> directed_bound n rho <= rank (directed n) H].

(* These checks correct R failures, and their rank is at most [redundancy]. *)
Definition corrects_within (F : finFieldType) g (checks : seq (check F)) R redundancy :=
  corrects g (matrix_of g checks) R /\ rank g (matrix_of g checks) <= redundancy.

Definition cone_undirected : Prop := forall (F : finFieldType) n R (G : seq (seq F)) zeros f,
  is_base_code n R G -> are_points n R G zeros f ->
  corrects_within (undirected n) (undirected_checks #|F| n R G zeros f) R
    (undirected_bound n R + 'C(R - size G, 2)).

Definition cone_simple : Prop := forall (F : finFieldType) n R (G : seq (seq F)) zeros f,
  is_base_code n R G -> are_points n R G zeros f ->
  corrects_within (simple n) (simple_checks #|F| n R G zeros f) R
    (simple_bound n R + 'C(R - size G + 1, 2)).

Definition cone_directed : Prop := forall (F : finFieldType) n R (G : seq (seq F)) zeros f,
  is_base_code n R G -> are_points n R G zeros f ->
  corrects_within (directed n) (directed_checks #|F| n R G zeros f) R
    (directed_bound n R + (R - size G) ^ 2).

Definition product_undirected : Prop := forall (F : finFieldType) n R (G : seq (seq F)),
  is_base_code n R G -> size G = R ->
  corrects_within (undirected n) (product_checks n G) R (undirected_bound n R).

(* The base code has n + 1 columns, of which the last is the sum of beta_w times column w. *)
Definition frame_simple : Prop := forall (F : finFieldType) n R (G : seq (seq F)) zeros f beta,
  is_base_code (n + 1) R G -> are_points n R G zeros f ->
  (forall w, w < n -> (beta`_w != 0)%R) ->
  (forall g, g \in G -> g`_n = combination n beta (fun w => g`_w))%R ->
  corrects_within (simple (n + 1)) (frame_checks #|F| n R G zeros f beta) R
    (simple_bound (n + 1) R + 'C(R - size G, 2)).
