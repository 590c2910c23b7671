(* Parities as sums modulo 2, and the sums that the checks of a slope code make zero. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect zify.
From GraphCodes Require Import Statements Lists Forms.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Notation "\xor_ ( i < n ) F" := (\big[addb/false]_(i < n) F)
  (at level 41, F at level 41, i, n at level 50).

Lemma xor_single n a (F : nat -> bool) : a < n -> \xor_(i < n) ((a == i) && F i) = F a.
Proof.
move=> a_lt; rewrite (bigD1 (Ordinal a_lt)) //= eqxx big1 ?addbF // => i.
by rewrite eq_sym -val_eqE => /negPf /= ->.
Qed.

(** * Parities *)

Lemma parityE n c g : parity n c g = \xor_(i < n) \xor_(j < n) ((j <= i) && (c i j && g i j)).
Proof.
have -> : parity n c g = \big[addb/false]_(e <- edges n) (c e.1 e.2 && g e.1 e.2).
  rewrite /parity; elim: (edges n) => [|e s IH] /=; first by rewrite big_nil.
  by rewrite big_cons IH xorbE.
have -> : edges n = [seq (i, j) | i <- index_iota 0 n, j <- index_iota 0 i.+1].
  rewrite /edges /index_iota subn0 -[List.seq 0 n]/(iota 0 n).
  by elim: (iota 0 n) => // i s IH; rewrite allpairs_cons -IH subn0 -[i.+1]addn1.
rewrite big_allpairs_dep big_mkord; apply: eq_bigr => i _.
by rewrite (big_nat_widen _ _ n) // big_mkord big_mkcond.
Qed.

Lemma eq_parity n (c c' : check) (g g' : graph) :
    (forall i j, j <= i < n -> c i j && g i j = c' i j && g' i j) ->
  parity n c g = parity n c' g'.
Proof.
move=> same; rewrite !parityE; apply: eq_bigr => i _; apply: eq_bigr => j _.
by case: leqP => // ji; rewrite same // ji /=.
Qed.

Lemma parityC n c g : parity n c g = parity n g c.
Proof. by apply: eq_parity => i j _; rewrite andbC. Qed.

Definition graph_add (g g' : graph) : graph := fun i j => g i j (+) g' i j.

Lemma parity_add n c g g' : parity n c (graph_add g g') = parity n c g (+) parity n c g'.
Proof.
rewrite !parityE -big_split; apply: eq_bigr => i _; rewrite -big_split.
by apply: eq_bigr => j _; rewrite !andb_addr.
Qed.

Lemma parity_sum n (I : finType) (b : I -> bool) (c : I -> check) g :
  parity n (fun i j => \big[addb/false]_k (b k && c k i j)) g
  = \big[addb/false]_k (b k && parity n (c k) g).
Proof.
under [RHS]eq_bigr do rewrite parityE big_distrr.
rewrite parityE [RHS]exchange_big; apply: eq_bigr => i _ /=.
under [RHS]eq_bigr do rewrite big_distrr.
rewrite [RHS]exchange_big; apply: eq_bigr => j _ /=.
by rewrite big_distrl big_distrr; apply: eq_bigr => k _ /=; case: (b k); rewrite ?andbF.
Qed.

Lemma parity0 n c g : (forall i j, j <= i < n -> c i j && g i j = false) -> parity n c g = false.
Proof.
move=> zero; rewrite parityE big1 // => i _; rewrite big1 // => j _.
by case: leqP => // ji; rewrite zero // ji /=.
Qed.

Definition single_edge (a b : nat) : graph := fun i j => (a == i) && (b == j).

Lemma parity_single_edge n c a b : b <= a < n -> parity n c (single_edge a b) = c a b.
Proof.
case/andP=> ba a_lt; have b_lt := leq_ltn_trans ba a_lt.
rewrite parityE -(xor_single (c^~ b) a_lt); apply: eq_bigr => i _.
rewrite -(xor_single (fun j => (a == i) && c i j) b_lt); apply: eq_bigr => j _.
rewrite /single_edge; case: eqP => [<-|]; case: eqP => [<-|]; by rewrite ?ba ?andbF ?andbT.
Qed.

(** * Graphs given by arcs *)

(* Forget the directions of the arcs; two opposite arcs cancel. *)
Definition undirected (arc : nat -> nat -> bool) : graph :=
  fun i j => if i == j then arc i i else arc i j (+) arc j i.

Lemma parity_undirected n (c : check) arc : (forall i j, c i j = c j i) ->
  parity n c (undirected arc) = \xor_(i < n) \xor_(j < n) (c i j && arc i j).
Proof.
move=> c_sym; rewrite parityE (big_fold _ (fun i j : 'I_n => c i j && arc i j)).
apply: eq_bigr => i _; rewrite [RHS]big_mkcond; apply: eq_bigr => j _ /=.
rewrite /undirected (c_sym j); case: (j <= i) => //=.
by case: eqP => [->|_]; rewrite ?andb_addr.
Qed.

(** * Lists of checks *)

Lemma codeword_cons n c code g :
  codeword n (c :: code) g <-> parity n c g = false /\ codeword n code g.
Proof.
split=> [all_zero | [c_zero rest] c' [<- // | /rest //]].
by split=> [|c' c'_in]; apply: all_zero; [left | right].
Qed.

Lemma codeword_cat n code code' g :
  codeword n (code ++ code') g <-> codeword n code g /\ codeword n code' g.
Proof.
split=> [all_zero | [first second] c /(List.in_app_or code)[/first | /second] //].
by split=> c c_in; apply/all_zero/List.in_or_app; [left | right].
Qed.

Lemma codeword_map n (c : nat -> check) m g :
  codeword n (List.map c (List.seq 0 m)) g <-> forall k, k < m -> parity n (c k) g = false.
Proof.
split=> [all_zero k k_lt | all_zero c' /List.in_map_iff[k [<- /List.in_seq k_lt]]].
  by apply/all_zero/List.in_map/List.in_seq; lia.
by apply: all_zero; lia.
Qed.

Lemma codeword_flat_map n (codes : nat -> seq check) s g :
  codeword n (List.flat_map codes s) g <-> forall a, a \in s -> codeword n (codes a) g.
Proof.
split=> [all_zero a /InP a_in c c_in | all_zero c /List.in_flat_map[a [/InP /all_zero]]].
  by apply/all_zero/List.in_flat_map; exists a.
by apply.
Qed.

(* g passes the checks c_0 .. c_(n-1). *)
Definition passes n (c : nat -> check) g := forall k, k < n -> parity n (c k) g = false.

Lemma slope_codeP n slopes g :
  codeword n (slope_code n slopes) g <->
  [/\ passes n neighborhood g, passes n (diagonal n) g
    & forall a, a \in slopes -> passes n (line n a) g].
Proof.
split=> [/codeword_cat[/codeword_map S /codeword_cat[/codeword_map D]] | [S D T]].
  by move/codeword_flat_map => T; split=> // a /T /codeword_map.
apply/codeword_cat; split; first exact/codeword_map.
apply/codeword_cat; split; first exact/codeword_map.
by apply/codeword_flat_map => a /T /codeword_map.
Qed.

(** * The checks S, D and T *)

Lemma neighborhoodE h i j : neighborhood h i j = (i == h) (+) (j == h).
Proof. by rewrite /neighborhood !eqbE; lia. Qed.

Lemma diagonalE n m i j : 0 < n -> diagonal n m i j = ((i + j) %% n == m).
Proof. by move=> n_gt0; rewrite /diagonal eqbE moduloE. Qed.

(* If a - 1 is a unit, then only a loop can lie on a line in both directions. *)
Lemma lineE n a s i j : 0 < a -> coprime n a.-1 -> i < n -> j < n ->
  line n a s i j = ((i + a * j) %% n == s) (+) ((j + a * i) %% n == s).
Proof.
case: a => // a _ /= a_unit i_lt j_lt.
rewrite /line !eqbE !moduloE ?plusE ?multE; try lia.
have [-> | /eqP neq] := eqVneq i j; first by rewrite addbb.
case: eqP => //= <-; case: eqP => // /eqP.
rewrite !mulSn !addnA (addnC j) eqn_modDl => same; case: neq.
wlog ji : i j i_lt j_lt same / j <= i.
  by move=> sym; case/orP: (leq_total j i) => ?; [|symmetry]; apply: sym; rewrite // eq_sym.
move: same; rewrite eqn_mod_dvd ?leq_mul // -mulnBr Gauss_dvdr // -eqn_mod_dvd //.
by rewrite !modn_small // => /eqP.
Qed.

Lemma line2E n s i j : i < n -> j < n ->
  line n 2 s i j = ((i + 2 * j) %% n == s) (+) ((j + 2 * i) %% n == s).
Proof. exact/lineE/coprimen1. Qed.

(* Checks that hold each edge an even number of times sum to zero, so the first is redundant. *)
Lemma first_redundant n (c : nat -> check) (u v : nat -> nat -> nat) g :
    (forall i j, j <= i < n -> u i j < n /\ v i j < n) ->
    (forall k i j, j <= i < n -> c k i j = (u i j == k) (+) (v i j == k)) ->
  codeword n (List.map (c \o succn) (List.seq 0 n.-1)) g <-> passes n c g.
Proof.
move=> in_range cE; split=> [/codeword_map rest | all_zero]; last first.
  by apply/codeword_map => k k_lt; apply: all_zero; lia.
have : \xor_(k < n) (true && parity n (c k) g) = false.
  rewrite -parity_sum; apply: parity0 => i j ij; have [u_lt v_lt] := in_range _ _ ij.
  under eq_bigr => k _ do rewrite /= cE // -[u i j == k]andbT -[v i j == k]andbT.
  by rewrite big_split /= !(xor_single xpredT).
case: n rest {in_range cE} => // n rest.
have later : \xor_(k < n) parity n.+1 (c k.+1) g = false by apply: big1 => k _; apply: rest.
by rewrite big_ord_recl later addbF => first [|k /rest].
Qed.

Definition later_neighborhoods n := List.map (neighborhood \o succn) (List.seq 0 n.-1).
Definition later_lines n := List.map (line n 2 \o succn) (List.seq 0 n.-1).

Lemma later_neighborhoodsP n g : codeword n (later_neighborhoods n) g <-> passes n neighborhood g.
Proof.
apply: (@first_redundant _ _ (fun i _ => i) (fun _ j => j)) => [i j | k i j _]; first lia.
exact: neighborhoodE.
Qed.

Lemma later_linesP n g : codeword n (later_lines n) g <-> passes n (line n 2) g.
Proof.
apply: (@first_redundant _ _ (fun i j => (i + 2 * j) %% n) (fun i j => (j + 2 * i) %% n)).
  by move=> i j ij; rewrite !ltn_mod; lia.
by move=> k i j ij; apply: line2E; lia.
Qed.

Lemma diagonals_all_edges n g : passes n (diagonal n) g -> parity n all_edges g = false.
Proof.
move=> D; have : \xor_(m < n) (true && parity n (diagonal n m) g) = false.
  by apply: big1 => m _; apply: D.
rewrite -parity_sum => <-; apply: eq_parity => i j ij; have n_gt0 : 0 < n by lia.
under eq_bigr => m _ do rewrite /= diagonalE // -[_ == _]andbT.
by rewrite (xor_single xpredT) ?ltn_mod.
Qed.

(* The last step of every correction: S clears the edges at one node, and P its loop. *)
Lemma one_node_zero n g u :
    passes n neighborhood g -> parity n all_edges g = false ->
    (forall i j, j <= i < n -> i != u -> j != u -> g i j = false) ->
  forall i j, j <= i < n -> g i j = false.
Proof.
move=> S P away.
have alone c a b : b <= a < n -> c a b = true ->
    (forall i j, j <= i < n -> c i j -> g i j -> (a == i) && (b == j)) -> g a b = parity n c g.
  move=> ab c_ab only; rewrite -(parity_single_edge g ab); apply: eq_parity => i j ij.
  move: (only i j ij); rewrite /single_edge.
  case: (_ =P i) => [<-|_]; case: (_ =P j) => [<-|_]; rewrite ?c_ab /=; lia.
have proper a b : b < a < n -> g a b = false.
  move=> ab; have [h [h_end h_neq]] : exists h, (h = a \/ h = b) /\ h <> u.
    by have [|] := eqVneq a u; [exists b | exists a]; lia.
  case g_ab: (g a b) => //; rewrite -g_ab (alone (neighborhood h)) ?S ?neighborhoodE; try lia.
  by move=> i j ij; rewrite neighborhoodE; move: (away i j ij) (away a b); lia.
move=> a b ab; case g_ab: (g a b) => //; rewrite -g_ab (alone all_edges) // => i j ij _.
by move: (away i j ij) (away a b ab) (proper i j) (proper a b); lia.
Qed.
