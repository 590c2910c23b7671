(* The general theorem. Let the nodes stand at points of a field of characteristic 2 of which
   no nonempty set of even size sums to zero. Then S, P, Q and B_1 .. B_(rho-2) correct rho
   node failures. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg zify.
From GraphCodes Require Import Statements Graphs Covers CharTwo Moore Alternating EdgeSums.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Section Points.

Variables (K : fieldType) (n : nat).
Hypothesis char2 : 2%N \in [char K].

Definition affinely_independent (z : nat -> K) := forall b : 'I_n -> bool,
  \xor_(v < n) b v = false -> \sum_(v < n) z v *+ b v = 0 -> forall v, b v = false.

Definition independent_except (u : 'I_n) (y : nat -> K) := forall b : 'I_n -> bool,
  \sum_(v < n) y v *+ b v = 0 -> forall v, v != u -> b v = false.

Lemma translate_independent z (u : 'I_n) :
  affinely_independent z -> independent_except u (fun v => z v + z u).
Proof.
move=> z_indep b; rewrite sum_translate // => /z_indep zero v /made_even_other <-.
by apply: zero; rewrite big_split /= (xor_single (fun _ => \xor_(l < n) b l)) // addbb.
Qed.

Section Origin.

(* The node u stands at the origin, and the other failed nodes form W. *)
Variables (y : nat -> K) (u : 'I_n) (W : {set 'I_n}) (arc : nat -> nat -> bool) (g : graph).
Hypotheses (yu0 : y u = 0) (y_indep : independent_except u y) (u_notin : u \notin W).
Hypothesis gE : forall i j, (j <= i < n)%N -> g i j = undirected arc i j.
Hypothesis leave_W : forall v : 'I_n, v != u -> v \notin W -> arc v =1 xpred0.
Hypothesis Q0 : Q n y g = 0.
Hypothesis B0 : forall t, (0 < t < #|W|)%N -> B n t y g = 0.

Let node (k : 'I_#|W|) : 'I_n := enum_val k.

Let node_neq k : node k != u.
Proof. by apply: contraNneq u_notin => <-; apply: enum_valP. Qed.

(* Carry a set of indices into W over to a set of nodes. *)
Let spread (b : 'I_#|W| -> bool) (v : 'I_n) := [exists k, (node k == v) && b k].

Let spread_node b k : spread b (node k) = b k.
Proof.
by apply/existsP/idP => [[l /andP[/eqP/enum_val_inj->]] // | b_k]; exists k; rewrite eqxx.
Qed.

Let spread_out b v : v \notin W -> spread b v = false.
Proof. by apply: contraNF => /existsP[k /andP[/eqP<- _]]; apply: enum_valP. Qed.

Let sum_W (F : 'I_n -> K) : (forall v, v \notin W -> F v = 0) -> \sum_v F v = \sum_k F (node k).
Proof. by move=> outside; rewrite -big_enum_val [RHS]big_rmcond. Qed.

Let sum_spread b : \sum_(v < n) y v *+ spread b v = \sum_k y (node k) *+ b k.
Proof.
by rewrite sum_W => [|v /spread_out-> //]; apply: eq_bigr => k _; rewrite spread_node.
Qed.

(* Q and B_t are the premises of the lemma, and its matrix is that of the arcs. *)
Lemma arcs_alternating : exists A : 'I_#|W| -> 'I_#|W| -> bool,
  [/\ forall k l, A k l = A l k, forall k, A k k = false
    & forall k (v : 'I_n), v != u -> arc (node k) v = spread (A^~ k) v].
Proof.
have outside (v : 'I_n) : v \notin W -> y v = 0 \/ heads n arc y v = 0.
  have [-> | v_neq v_notin] := eqVneq v u; [by left | right].
  by apply: big1 => l _; rewrite leave_W.
have [||| A [A_sym A_diag AE]] :=
  @alternating_solution _ _ char2 (fun k => y (node k)) (fun k => heads n arc y (node k)).
- by move=> b; rewrite -sum_spread => /y_indep zero k; rewrite -spread_node zero.
- rewrite -[RHS]Q0 (Q_arcs char2 _ gE) sum_W // => v.
  by case/outside => ->; rewrite ?mul0r ?mulr0.
- move=> t /B0 B_t; rewrite -[RHS]B_t (B_arcs char2 _ gE) sum_W // => v.
  by case/outside => ->; rewrite frobx0 ?mul0r ?mulr0 addr0.
exists A; split=> // k v v_neq; apply/eqP; rewrite -[_ == _]negbK negb_eqb; apply/negbT.
apply: (y_indep (b := fun l => arc (node k) l (+) spread (A^~ k) l)) v_neq.
under eq_bigr do rewrite mulr_addb //.
by rewrite big_split /= sum_spread -AE addrr_char2.
Qed.

(* So no arc leads out of W and u, there is no loop, and arcs within W cancel in pairs. *)
Lemma edges_away_zero (i j : 'I_n) : i != u -> j != u -> undirected arc i j = false.
Proof.
have [A [A_sym A_diag arcE]] := arcs_alternating; rewrite /undirected => i_neq j_neq.
have nodeP v : v \in W -> exists k, v = node k.
  by move=> v_in; exists (enum_rank_in v_in v); rewrite /node enum_rankK_in.
have [/nodeP[k ->] | i_out] := boolP (i \in W); have [/nodeP[l ->] | j_out] := boolP (j \in W).
- by rewrite !arcE // !spread_node A_diag A_sym addbb if_same.
- by rewrite !arcE // spread_node A_diag spread_out // leave_W // if_same.
- by rewrite arcE // spread_out // !leave_W // if_same.
- by rewrite !leave_W // if_same.
Qed.

End Origin.

Theorem points_correct z code rho : affinely_independent z -> (0 < rho)%N ->
    (forall g, codeword n code g ->
      [/\ passes n neighborhood g, parity n all_edges g = false, Q n z g = 0
        & forall t, (0 < t <= rho - 2)%N -> B n t z g = 0]) ->
  corrects n code rho.
Proof.
move=> z_indep rho_gt0 conditions; apply: corrects_by_arcs => // [g /conditions[] // |].
move=> g arc u W /conditions[S P Q0 B0] gE u_notin W_small leave_W.
apply: (@edges_away_zero (fun v => z v + z u) u W arc g) => //.
- exact: addrr_char2.
- exact: translate_independent.
- by rewrite Q_translate.
- by move=> t t_range; rewrite B_translate // B0 //; lia.
Qed.

End Points.
