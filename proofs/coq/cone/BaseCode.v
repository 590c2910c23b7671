(* The checks that come from the base code, as equations on its generator matrix. Many of them are
   redundant, and this file lists fewer that imply them. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg finalg zmodp matrix mxalgebra.
From GraphCodes Require Import WideStatements ConeStatements Forms Recurrence Labelings.
From GraphCodes Require Import WideSingleton.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Section BaseCode.

Variables (F : finFieldType) (n : nat) (G : seq (seq F)).
Implicit Types E : 'M[F]_n.

Let J := size G.

Definition generator : 'M_(size G, n) := \matrix_(j, k) (nth [::] G j)`_k.
Local Notation g j := (row j generator).

Lemma full_rank_selection s : all (fun v => v < n)%N s -> full_rank G s ->
  row_free (generator *m selection F n (size s) s).
Proof.
move=> /(all_nthP 0%N) in_range full; apply/eqP; rewrite -[RHS]full; congr mxrank.
by apply/matrixP => j i; rewrite (mul_selection _ _ (k := Ordinal (in_range i _))) // !mxE.
Qed.

Lemma weigh_at_node j (h : 'I_n) E :
  weigh (at_node (nth [::] G (val j)) h) E = (generator *m E^T) j h.
Proof.
rewrite /weigh /at_node exchange_big mxE; apply: eq_bigr => l _ /=.
rewrite (bigD1 h) //= eqxx !mxE big1 ?addr0 // => k.
by rewrite -val_eqE => /negPf /= ->; rewrite mul0r.
Qed.

Lemma row_checksP E : reflect (generator *m E^T = 0) (passes (row_checks n G) E).
Proof.
apply: (iffP all_allpairsP) => [zero | zero _ h /(nthP [::])[j j_lt <-]].
  by apply/matrixP => j h; rewrite -weigh_at_node mxE; apply/eqP/zero;
    rewrite ?mem_nth ?mem_iota /=.
by rewrite mem_iota => /= h_lt; rewrite (weigh_at_node (Ordinal j_lt) (Ordinal h_lt)) zero mxE.
Qed.

Lemma weigh_pair i j E :
  weigh (pair_check (nth [::] G (val i)) (nth [::] G (val j))) E = form E (g i) (g j).
Proof. by rewrite formE; do 2!apply: eq_bigr => ? _; rewrite !mxE. Qed.

Lemma square_checks E j : passes [seq pair_check u u | u <- G] E -> form E (g j) (g j) = 0.
Proof. by rewrite /passes all_map -weigh_pair => /(all_nthP [::])/(_ j (ltn_ord j))/eqP. Qed.

(** * Fewer checks *)

Variable zeros : seq nat.
Hypotheses (zeros_set : is_node_set n J zeros) (zeros_rank : full_rank G zeros).

Lemma count_others : count (fun v => v \notin zeros) (iota 0 n) = (n - J)%N.
Proof.
have [<- zeros_uniq /allP in_range] := zeros_set.
rewrite -[n in RHS](size_iota 0) -(count_predC (mem zeros)) -[count (mem _) _]size_filter.
suff /perm_size-> : perm_eq [seq v <- iota 0 n | v \in zeros] zeros by rewrite addKn.
apply: uniq_perm => [||v]; rewrite ?filter_uniq ?iota_uniq // mem_filter mem_iota.
exact/andb_idr/in_range.
Qed.

Lemma zeros_independent (c : 'cV_n) :
  (forall v : 'I_n, val v \notin zeros -> c v 0 = 0) -> generator *m c = 0 -> c = 0.
Proof.
have [zeros_size _ in_range] := zeros_set; set X := selection F n (size zeros) zeros.
move=> others0 Gc; have /submxP[w cE] : (c^T <= X^T)%MS.
  rewrite [c^T]row_sum_delta; apply: summx_sub => v _; rewrite mxE.
  have [v_in | /others0->] := boolP (val v \in zeros); last by rewrite scale0r sub0mx.
  have i_lt : (index (val v) zeros < size zeros)%N by rewrite index_mem.
  apply/scalemx_sub/(eq_row_sub (Ordinal i_lt))/rowP => k.
  by rewrite !mxE nth_index // eq_sym.
have free : row_free (generator *m X)^T.
  by rewrite /row_free mxrank_tr (eqP (full_rank_selection in_range zeros_rank)) zeros_size.
have : w *m (generator *m X)^T == 0 by rewrite trmx_mul mulmxA -cE -trmx_mul Gc trmx0.
by rewrite mulmx_free_eq0 // -[c]trmxK cE => /eqP->; rewrite mul0mx trmx0.
Qed.

Definition outer_checks := [seq at_node u h | u <- G, h <- [seq v <- iota 0 n | v \notin zeros]].

(* For a = 0 the pairs of different rows of G, and for a = 1 all pairs. *)
Definition pair_checks a :=
  [seq pair_check (nth [::] G i) (nth [::] G j) | i <- iota 0 J, j <- iota 0 (i + a)].

Lemma size_outer : size outer_checks = (J * (n - J))%N.
Proof. by rewrite size_allpairs size_filter count_others. Qed.

Lemma size_pairs a : size (pair_checks a) = ('C(J, 2) + J * a)%N.
Proof.
rewrite size_allpairs_dep sumnE big_map -sum_below /index_iota subn0.
by apply: eq_bigr => i _; rewrite size_iota.
Qed.

Lemma pair_checks0 a E i j :
  passes (pair_checks a) E -> (val j < val i + a)%N -> form E (g i) (g j) = 0.
Proof.
by move=> /all_allpairsP zero ji; rewrite -weigh_pair; apply/eqP/zero; rewrite mem_iota /=.
Qed.

Lemma row_checks_implied E : passes outer_checks E -> (forall i j, form E (g i) (g j) = 0) ->
  passes (row_checks n G) E.
Proof.
move=> /all_allpairsP outer0 pairs0; apply/row_checksP/row_matrixP => j; rewrite row0.
apply: trmx_inj; rewrite trmx0; apply: zeros_independent => [v v_out|].
  rewrite 2!mxE -weigh_at_node; apply/eqP/outer0; first exact/mem_nth/ltn_ord.
  by rewrite mem_filter v_out mem_iota /=.
apply/colP => i; rewrite [RHS]mxE -[RHS](pairs0 i j) row_mul trmx_mul trmxK mulmxA.
by rewrite /form -!row_mul [RHS]mxE.
Qed.

End BaseCode.
