(* What is claimed for all n, in terms of numbers, booleans and lists alone.
   A reader who agrees with this file need not read any proof: Theorems.v proves each
   statement of the last part under the statement's own name. *)
From Coq Require Import Arith Bool List.
Import ListNotations.

(** * Codes over graphs *)

(* A graph labels, and a check selects, the edges (i, j) with j <= i < n, loops included.
   Their values at other pairs are never read. *)
Definition graph := nat -> nat -> bool.
Definition check := nat -> nat -> bool.

Definition edges (n : nat) : list (nat * nat) :=
  flat_map (fun i => map (fun j => (i, j)) (seq 0 (i + 1))) (seq 0 n).

(* The sum modulo 2 of the labels that a check selects. *)
Definition parity (n : nat) (c : check) (g : graph) : bool :=
  fold_right xorb false (map (fun e => c (fst e) (snd e) && g (fst e) (snd e)) (edges n)).

Definition codeword (n : nat) (code : list check) (g : graph) : Prop :=
  forall c, In c code -> parity n c g = false.

(* Only the zero codeword has a vertex cover of at most rho nodes: d >= rho + 1.
   By Theorem 1 of arXiv:1812.00485, that is what it takes to correct rho node failures. *)
Definition corrects (n : nat) (code : list check) (rho : nat) : Prop :=
  forall (g : graph) (cover : list nat),
    codeword n code g -> length cover <= rho ->
    (forall i j, j <= i < n -> g i j = true -> In i cover \/ In j cover) ->
    forall i j, j <= i < n -> g i j = false.

(* The rank is the least number of checks that define the code. *)
Definition definable (n : nat) (code : list check) (r : nat) : Prop :=
  exists other, length other = r /\ forall g, codeword n other g <-> codeword n code g.

Definition has_rank (n : nat) (code : list check) (r : nat) : Prop :=
  definable n code r /\ forall s, definable n code s -> r <= s.

(** * The codes of the paper, and those with more slopes *)

(* The paper's checks S_h, D_m and, for the slope a = 2, T_s. A check is a set of edges:
   an edge that lies on a line in both of its directions is in the check once. *)
Definition neighborhood (h : nat) : check := fun i j => negb (i =? j) && ((i =? h) || (j =? h)).
Definition diagonal (n m : nat) : check := fun i j => (i + j) mod n =? m.
Definition line (n a s : nat) : check :=
  fun i j => negb (i =? j) && (((i + a * j) mod n =? s) || ((j + a * i) mod n =? s)).

Definition slope_code (n : nat) (slopes : list nat) : list check :=
  map neighborhood (seq 0 n) ++ map (diagonal n) (seq 0 n)
  ++ flat_map (fun a => map (line n a) (seq 0 n)) slopes.

Definition C2 (n : nat) := slope_code n [].
Definition C3 (n : nat) := slope_code n [2].
(* The slopes 2, 4, ..., 2^(rho-2). *)
Definition doubling_code (n rho : nat) := slope_code n (map (Nat.pow 2) (seq 1 (rho - 2))).

Definition is_prime (n : nat) : Prop := 2 <= n /\ forall d, 2 <= d < n -> n mod d <> 0.
Definition two_is_primitive (n : nat) : Prop :=
  n <> 2 /\ forall a, 0 < a < n -> exists t, 2 ^ t mod n = a.

(** * Polynomials over F2 *)

(* The coefficients from x^0 up: [true; true; false; true] is 1 + x + x^3.
   Zeros at the end of the list do no harm. *)
Definition polynomial := list bool.

Definition coeff (p : polynomial) (k : nat) : bool := nth k p false.

Definition monomial (k : nat) : polynomial := repeat false k ++ [true].

Fixpoint poly_add (p q : polynomial) : polynomial :=
  match p, q with
  | [], _ => q
  | _, [] => p
  | a :: p', b :: q' => xorb a b :: poly_add p' q'
  end.

(* (a + x p') q = a q + x (p' q). *)
Fixpoint poly_mul (p q : polynomial) : polynomial :=
  match p with
  | [] => []
  | a :: p' => poly_add (if a then q else []) (false :: poly_mul p' q)
  end.

(* The d coefficients of p modulo f, for f of degree d, by Horner's rule. *)
Fixpoint remainder (d : nat) (f p : polynomial) : polynomial :=
  match p with
  | [] => []
  | a :: p' => let r := a :: remainder d f p' in firstn d (if coeff r d then poly_add r f else r)
  end.

Definition has_degree (p : polynomial) (d : nat) : Prop :=
  coeff p d = true /\ forall k, d < k -> coeff p k = false.

(* f has degree d >= 1, and in every product p q = f one factor is constant. *)
Definition irreducible (f : polynomial) (d : nat) : Prop :=
  1 <= d /\ has_degree f d /\
  forall p q, (forall k, coeff (poly_mul p q) k = coeff f k) -> has_degree p 0 \/ has_degree q 0.

(** * The field code *)

(* The product, and the 2^t-th power, in the field F2[x]/f, for f of degree n - 1. *)
Definition field_mul (n : nat) (f p q : polynomial) : polynomial :=
  remainder (n - 1) f (poly_mul p q).
Definition frobenius (n : nat) (f : polynomial) (t : nat) (p : polynomial) : polynomial :=
  Nat.iter t (fun q => field_mul n f q q) p.

(* Node v stands at the point z_v = x^v of that field, except that z_(n-1) = 0. *)
Definition point (n v : nat) : polynomial := if v <? n - 1 then monomial v else [].

(* Q weighs the edge (i, j) by z_i z_j, and B_t weighs it by z_i z_j^(2^t) + z_j z_i^(2^t),
   which is zero on a loop. *)
Definition quadratic (n : nat) (f : polynomial) (i j : nat) : polynomial :=
  field_mul n f (point n i) (point n j).
Definition bilinear (n : nat) (f : polynomial) (t i j : nat) : polynomial :=
  poly_add (field_mul n f (point n i) (frobenius n f t (point n j)))
           (field_mul n f (point n j) (frobenius n f t (point n i))).

(* "The weights of the edges labelled 1 sum to zero" is one check for each coefficient. *)
Definition coefficient_checks (n : nat) (weight : nat -> nat -> polynomial) : list check :=
  map (fun k i j => coeff (weight i j) k) (seq 0 (n - 1)).

Definition all_edges : check := fun _ _ => true.

(* The code field:rho, with the checks S_0 .. S_(n-1), P, Q, B_1 .. B_(rho-2) in this order. *)
Definition field_code (n rho : nat) (f : polynomial) : list check :=
  map neighborhood (seq 0 n) ++ [all_edges] ++ coefficient_checks n (quadratic n f)
  ++ flat_map (fun t => coefficient_checks n (bilinear n f t)) (seq 1 (rho - 2)).

(** * The statements *)

(* A code needs as many checks as there are edges at rho nodes. *)
Definition singleton_bound : Prop := forall n code rho,
  rho <= n -> corrects n code rho -> rho * n - rho * (rho - 1) / 2 <= length code.

(* Theorems 2 and 5 of arXiv:1812.00485, each with its converse. *)
Definition c2_corrects_iff : Prop := forall n,
  2 <= n -> (corrects n (C2 n) 2 <-> is_prime n /\ n <> 2).

Definition c3_corrects_iff : Prop := forall n,
  2 <= n -> (corrects n (C3 n) 3 <-> is_prime n /\ two_is_primitive n).

(* C2 meets the Singleton bound, and C3 is one check above it. *)
Definition c2_rank : Prop := forall n, is_prime n -> n <> 2 -> has_rank n (C2 n) (2 * n - 1).

Definition c3_rank : Prop := forall n,
  is_prime n -> two_is_primitive n -> 5 <= n -> has_rank n (C3 n) (3 * n - 2).

(* Beyond the paper: any number of failures, and any number of nodes. *)
Definition doubling_corrects : Prop := forall n rho,
  is_prime n -> two_is_primitive n -> 2 <= rho <= n -> corrects n (doubling_code n rho) rho.

Definition field_corrects : Prop := forall n rho f,
  2 <= rho <= n -> irreducible f (n - 1) -> corrects n (field_code n rho f) rho.

(* That is (rho - 1)(rho - 2)/2 checks above the Singleton bound, whatever n is. *)
Definition code_for_every_n : Prop := forall n rho,
  2 <= rho <= n -> exists code, length code <= rho * (n - 1) + 1 /\ corrects n code rho.
