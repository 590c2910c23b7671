(* Sums of weights over the edges of a graph, in a ring of characteristic 2. They turn
   families of binary checks into single equations. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg zify.
From GraphCodes Require Import Statements Lists Graphs Frobenius CharTwo Forms.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Section EdgeSums.

Variables (R : comRingType) (n : nat).
Hypothesis char2 : 2%N \in [char R].
Implicit Types (g : graph) (w : nat -> nat -> R) (h z : nat -> R).

Definition edge_sum g w : R := \sum_(i < n) \sum_(j < n | (j <= i)%N) w i j *+ g i j.

Lemma eq_edge_sum g w w' :
  (forall i j, (j <= i < n)%N -> w i j = w' i j) -> edge_sum g w = edge_sum g w'.
Proof.
by move=> same; apply: eq_bigr => i _; apply: eq_bigr => j ji; rewrite same // ji /=.
Qed.

Lemma edge_sumD g w w' : edge_sum g (fun i j => w i j + w' i j) = edge_sum g w + edge_sum g w'.
Proof.
rewrite -big_split; apply: eq_bigr => i _; rewrite -big_split.
by apply: eq_bigr => j _; rewrite mulrnDl.
Qed.

Lemma edge_sum_check g (c : check) x : edge_sum g (fun i j => x *+ c i j) = x *+ parity n c g.
Proof.
rewrite parityE mulr_xor //; apply: eq_bigr => i _; rewrite mulr_xor // big_mkcond.
by apply: eq_bigr => j _; case: leqP => //= _; rewrite -mulrnA mulnb.
Qed.

(* Weights that are a combination of checks sum to zero on a graph that passes them. *)
Lemma edge_sum_checks g m (c : nat -> check) h w :
    (forall k, (k < m)%N -> parity n (c k) g = false) ->
    (forall i j, (j <= i < n)%N -> w i j = \sum_(k < m) h k *+ c k i j) ->
  edge_sum g w = 0.
Proof.
move=> passed /eq_edge_sum->; transitivity (\sum_(k < m) edge_sum g (fun i j => h k *+ c k i j)).
  rewrite [RHS]exchange_big; apply: eq_bigr => i _; rewrite [RHS]exchange_big.
  by apply: eq_bigr => j _; rewrite sumrMnl.
by apply: big1 => k _; rewrite edge_sum_check passed.
Qed.

Lemma sum_single h a : (a < n)%N -> \sum_(k < n) h k *+ (a == k) = h a.
Proof.
move=> a_lt; rewrite (bigD1 (Ordinal a_lt)) //= eqxx big1 ?addr0 // => k.
by rewrite eq_sym -val_eqE => /negPf /= ->.
Qed.

Lemma sum_pair h a b : (a < n)%N -> (b < n)%N ->
  \sum_(k < n) h k *+ ((a == k) (+) (b == k)) = h a + h b.
Proof.
by move=> a_lt b_lt; under eq_bigr do rewrite mulr_addb //; rewrite big_split /= !sum_single.
Qed.

(* Adding the node u to a set, or removing it, makes its size even. *)
Definition made_even (u : nat) (b : 'I_n -> bool) (v : 'I_n) :=
  b v (+) ((u == v) && \xor_(l < n) b l).

Lemma sum_translate z (u : 'I_n) (b : 'I_n -> bool) :
  \sum_(v < n) (z v + z u) *+ b v = \sum_(v < n) z v *+ made_even u b v.
Proof.
under eq_bigr do rewrite mulrnDl.
under [RHS]eq_bigr do rewrite mulr_addb // -mulnb mulnC mulrnA.
by rewrite !big_split /= (sum_single (fun v => z v *+ \xor_(l < n) b l)) // mulr_xor.
Qed.

Lemma made_even_other (u v : 'I_n) b : v != u -> made_even u b v = b v.
Proof. by rewrite /made_even val_eqE eq_sym => /negPf->; rewrite addbF. Qed.

Lemma edge_sum_ends g h : passes n neighborhood g -> edge_sum g (fun i j => h i + h j) = 0.
Proof.
move/(edge_sum_checks (h := h)); apply=> i j ij.
by under eq_bigr do rewrite neighborhoodE; rewrite sum_pair //; lia.
Qed.

Lemma edge_sum_const g x : parity n all_edges g = false -> edge_sum g (fun _ _ => x) = 0.
Proof. by move=> P; rewrite (edge_sum_check g all_edges x) P. Qed.

Lemma edge_sum_undirected g arc w :
    (forall i j, (j <= i < n)%N -> g i j = undirected arc i j) -> (forall i j, w i j = w j i) ->
  edge_sum g w = \sum_(i < n) \sum_(j < n) w i j *+ arc i j.
Proof.
move=> gE w_sym; rewrite (big_fold _ (fun i j : 'I_n => w i j *+ arc i j)).
apply: eq_bigr => i _; apply: eq_bigr => j ji /=; rewrite gE ?ji //= /undirected (w_sym j).
by case: eqP => [->|_]; rewrite ?mulr_addb.
Qed.

(** * The sums Q and B_t, for nodes that stand at the points z_v *)

Definition Q z g := edge_sum g (fun i j => z i * z j).
Definition B t z g := edge_sum g (fun i j => z i * frob 2 t (z j) + z j * frob 2 t (z i)).

Section Translation.

Variables (g : graph) (z : nat -> R) (x : R).
Hypotheses (S : passes n neighborhood g) (P : parity n all_edges g = false).

Lemma Q_translate : Q (fun v => z v + x) g = Q z g.
Proof.
rewrite -[RHS]addr0 -(edge_sum_const (x * x) P) -[Q z g]addr0.
rewrite -(edge_sum_ends (fun v => z v * x) S) -!edge_sumD; apply: eq_edge_sum => i j _.
by rewrite mulrDl !mulrDr !addrA (mulrC x (z j)).
Qed.

End Translation.

(** * Q in terms of arcs *)

Section Arcs.

Variables (g : graph) (arc : nat -> nat -> bool) (z : nat -> R).
Hypothesis gE : forall i j, (j <= i < n)%N -> g i j = undirected arc i j.

(* The sum of the points that the arcs from v lead to. *)
Definition heads v := \sum_(l < n) z l *+ arc v l.

Lemma Q_arcs : Q z g = \sum_(v < n) z v * heads v.
Proof.
rewrite /Q (edge_sum_undirected gE (fun i j => mulrC (z i) (z j))).
by apply: eq_bigr => v _; rewrite mulr_sumr; apply: eq_bigr => l _; rewrite mulrnAr.
Qed.

End Arcs.

End EdgeSums.
