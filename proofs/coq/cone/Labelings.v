(* A word on a complete graph as its labeling matrix, and a check as a linear form on matrices. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg finalg zmodp matrix mxalgebra.
From GraphCodes Require Import WideStatements ConeStatements.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

(* The undirected, simple and directed graphs: node i has edges to the nodes below reach i. *)
Definition complete n (reach : nat -> nat) :=
  Graph n [seq (i, j) | i <- iota 0 n, j <- iota 0 (reach i)].

Lemma mem_complete n reach i j :
  ((i, j) \in edges (complete n reach)) = (i < n)%N && (j < reach i)%N.
Proof.
apply/allpairsPdep/andP => [[k [l [+ + [-> ->]]]] | [i_lt j_lt]]; first by rewrite !mem_iota.
by exists i, j; rewrite !mem_iota.
Qed.

Lemma complete_uniq n reach : uniq (edges (complete n reach)).
Proof.
by apply: allpairs_uniq_dep => [|i _|[i j] [k l] _ _ [-> ->]]; rewrite ?iota_uniq.
Qed.

Section Passing.

Variables (F : finFieldType) (n : nat).
Implicit Types (c : check F) (checks : seq (check F)) (E : 'M[F]_n).

Definition weigh c E := \sum_(k < n) \sum_(l < n) c k l * E k l.
Definition passes checks E := all (fun c => weigh c E == 0) checks.

(* Every label that is not zero is at one of the nodes s. *)
Definition touches (s : seq nat) E :=
  forall k l : 'I_n, val k \notin s -> val l \notin s -> E k l = 0.

Lemma passes_cat checks checks' E :
  passes (checks ++ checks') E = passes checks E && passes checks' E.
Proof. exact: all_cat. Qed.

Lemma weigh_mirror c E : weigh (mirror c) E = weigh c E^T.
Proof. by rewrite /weigh exchange_big; do 2!apply: eq_bigr => ? _; rewrite mxE. Qed.

Lemma passes_mirror checks E : passes (map (@mirror F) checks) E = passes checks E^T.
Proof. by rewrite /passes all_map; apply: eq_all => c; rewrite /= weigh_mirror. Qed.

(* A check that adds a multiple of its mirror image sees the same done to the matrix. *)
Let passes_mixed (mix : check F -> check F) (a : nat -> nat -> F) checks E E' :
    (forall c k l, mix c k l = c k l + a k l * c l k) ->
    (forall k l : 'I_n, E' k l = E k l + a l k * E l k) ->
  passes (map mix checks) E = passes checks E'.
Proof.
move=> mixE E'E; rewrite /passes all_map; apply: eq_all => c /=; congr (_ == 0).
rewrite /weigh; under eq_bigr do (under eq_bigr do rewrite mixE mulrDl; rewrite big_split).
under [RHS]eq_bigr do (under eq_bigr do rewrite E'E mulrDr; rewrite big_split).
rewrite !big_split /=; congr (_ + _); rewrite exchange_big.
by do 2!apply: eq_bigr => ? _; rewrite mulrCA mulrA.
Qed.

Lemma passes_plus checks E : passes (map (@plus_mirror F) checks) E = passes checks (E + E^T).
Proof. by apply: (@passes_mixed _ (fun _ _ => 1)) => *; rewrite ?mxE mul1r. Qed.

Lemma passes_minus checks E : passes (map (@minus_mirror F) checks) E = passes checks (E - E^T).
Proof. by apply: (@passes_mixed _ (fun _ _ => -1)) => *; rewrite ?mxE mulN1r. Qed.

Definition symmetrized E := \matrix_(k, l) (E k l + (l != k)%:R * E l k).

Lemma passes_once checks E : passes (map (@loops_once F) checks) E = passes checks (symmetrized E).
Proof.
apply: (@passes_mixed _ (fun k l => (k != l)%:R)) => [c k l | k l]; last by rewrite mxE.
by rewrite /loops_once; case: eqP; rewrite ?mul0r ?addr0 ?mul1r.
Qed.

End Passing.

Section Labelings.

Variables (F : finFieldType) (n : nat) (reach : nat -> nat).
Hypothesis reach_le : forall i, (i < n)%N -> (reach i <= n)%N.
Implicit Types (word : nat -> F) (checks : seq (check F)).

Let g := complete n reach.

Definition labeling word : 'M_n :=
  \matrix_(k, l) if (l < reach k)%N then word (index (val k, val l) (edges g)) else 0.

Definition on_edges (E : 'M[F]_n) := forall k l : 'I_n, (reach k <= l)%N -> E k l = 0.

Lemma labeling_on_edges word : on_edges (labeling word).
Proof. by move=> k l; rewrite mxE ltnNge => ->. Qed.

Lemma weigh_labeling c word :
  weigh c (labeling word) = \sum_(e < num_edges g) [seq c x.1 x.2 | x <- edges g]`_e * word e.
Proof.
transitivity (\sum_(x <- edges g) c x.1 x.2 * word (index x (edges g))); last first.
  rewrite (big_nth (0, 0)%N) big_mkord; apply: eq_bigr => e _.
  by rewrite (nth_map (0, 0)%N) // index_uniq ?complete_uniq.
rewrite big_allpairs_dep -[n in iota 0 n]subn0 big_mkord; apply: eq_bigr => k _.
rewrite -[reach k]subn0 (big_nat_widen _ _ _ _ _ (reach_le (ltn_ord k))) big_mkord [RHS]big_mkcond.
by apply: eq_bigr => l _; rewrite mxE /=; case: ifP; rewrite ?mulr0.
Qed.

Lemma codewordP checks word :
  reflect (codeword g (matrix_of g checks) word) (passes checks (labeling word)).
Proof.
have -> : passes checks (labeling word)
    = all (fun row => \sum_(e < num_edges g) row`_e * word e == 0) (matrix_of g checks).
  by rewrite all_map; apply: eq_all => c; rewrite /= weigh_labeling.
by apply: (iffP allP) => zero row /zero/eqP.
Qed.

(* A list of at most R nodes lies in a set of exactly R nodes. *)
Let fill_up R failed : (size failed <= R <= n)%N -> all (fun v => v < n)%N failed ->
  exists2 s, is_node_set n R s & {subset failed <= s}.
Proof.
case/andP=> small R_le /allP in_range; pose hit := [seq v <- iota 0 n | v \in failed].
have order : perm_eq (hit ++ [seq v <- iota 0 n | v \notin failed]) (iota 0 n).
  by rewrite perm_filterC.
have hit_small : (size hit <= R)%N.
  apply: leq_trans small; apply: uniq_leq_size => [|v]; first by rewrite filter_uniq ?iota_uniq.
  by rewrite mem_filter => /andP[].
exists (take R (hit ++ [seq v <- iota 0 n | v \notin failed])) => [|v v_in].
  split; first by rewrite size_takel // (perm_size order) size_iota.
    by rewrite take_uniq // (perm_uniq order) iota_uniq.
  by apply/allP => v /mem_take; rewrite (perm_mem order) mem_iota.
by rewrite -(subnKC hit_small) takeD take_size_cat // mem_cat mem_filter v_in mem_iota in_range.
Qed.

Theorem corrects_by_labelings checks R : (R <= n)%N ->
    (forall E s, on_edges E -> passes checks E -> is_node_set n R s -> touches s E -> E = 0) ->
  corrects g (matrix_of g checks) R.
Proof.
move=> R_le zero word failed /codewordP passed small in_range survivors0 e e_lt.
have [|s s_set s_covers] := @fill_up R failed _ in_range; first by rewrite small.
have := index_uniq (0, 0)%N e_lt (complete_uniq n reach); have := mem_nth (0, 0)%N e_lt.
case: (nth _ _ e) => i j; rewrite mem_complete => /andP[i_lt j_lt] <-.
suff /matrixP/(_ (Ordinal i_lt) (Ordinal (leq_trans j_lt (reach_le i_lt)))) : labeling word = 0.
  by rewrite !mxE j_lt.
apply: (zero _ s (labeling_on_edges word)) => // k l k_out l_out; rewrite mxE; case: ifP => // l_lt.
have edge : (val k, val l) \in edges g by rewrite mem_complete ltn_ord.
apply: survivors0; first by rewrite index_mem.
by rewrite /erases nth_index // negb_or !(contra (s_covers _)).
Qed.

(* Checks that follow from others have no greater rank than those are many. *)
Theorem rank_implied checks fewer :
    (forall E, on_edges E -> passes fewer E -> passes checks E) ->
  (rank g (matrix_of g checks) <= size fewer)%N.
Proof.
pose M (H : seq (seq F)) := \matrix_(k < size H, e < num_edges g) (nth [::] H k)`_e.
have kernel H word : M H *m \col_e word (val e) = 0 <-> codeword g H word.
  have entry k i : (M H *m \col_e word (val e)) k i
    = \sum_(e < num_edges g) (nth [::] H k)`_e * word e.
    by rewrite mxE; apply: eq_bigr => e _; rewrite !mxE.
  split=> [zero _ /(nthP [::])[k k_lt <-] | zero];
    first by rewrite -(entry (Ordinal k_lt) 0) zero mxE.
  by apply/colP => k; rewrite entry zero ?mxE ?mem_nth.
move=> implied; pose H := matrix_of g fewer; apply: (@leq_trans (\rank (M H))); last first.
  by rewrite (leq_trans (rank_leq_row _)) // size_map.
apply: mxrankS; rewrite submxE; apply/eqP/matrixP => k i.
pose word e := oapp (fun e => cokermx (M H) e i) 0 (insub e).
have colE H' : M H' *m \col_e word (val e) = col i (M H' *m cokermx (M H)).
  by rewrite colE -mulmxA -colE; congr (_ *m _); apply/colP => e;
    rewrite [LHS]mxE [RHS]mxE /word valK.
have /kernel/codewordP/(implied _ (labeling_on_edges _))/codewordP/kernel :
  M H *m \col_e word (val e) = 0.
  by rewrite colE mulmx_coker col0.
by rewrite colE => /colP/(_ k); rewrite [LHS]mxE => ->; rewrite !mxE.
Qed.

End Labelings.
