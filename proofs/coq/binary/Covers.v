(* A graph with a vertex cover, seen as arcs that leave the cover. The proof for C2 needs this. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect zify.
From GraphCodes Require Import Statements Lists Graphs.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

(* Give each edge to one of its ends in the cover: to the larger end if there is a choice. *)
Definition given (cover : seq nat) (g : graph) (v l : nat) : bool :=
  (v \in cover) && (if l <= v then g v l else (l \notin cover) && g l v).

Lemma undirected_given n (cover : seq nat) (g : graph) :
    (forall i j, j <= i < n -> g i j -> (i \in cover) || (j \in cover)) ->
  forall i j, j <= i < n -> g i j = undirected (given cover g) i j.
Proof.
move=> covered i j ij; have := covered i j ij; rewrite /undirected /given leqnn.
by case: (ltngtP j i) ij => [_|//|->] _; lia.
Qed.

(* To show that a code with the checks S and P corrects rho failures, it is enough to treat
   graphs whose arcs leave a node u and fewer than rho other nodes, and to show that the
   edges that avoid u are zero. *)
Lemma corrects_by_arcs n code rho : 0 < rho ->
    (forall g, codeword n code g -> passes n neighborhood g /\ parity n all_edges g = false) ->
    (forall g arc (u : 'I_n) (W : {set 'I_n}),
        codeword n code g -> (forall i j, j <= i < n -> g i j = undirected arc i j) ->
        u \notin W -> #|W| < rho -> (forall v : 'I_n, v != u -> v \notin W -> arc v =1 xpred0) ->
      forall i j : 'I_n, i != u -> j != u -> undirected arc i j = false) ->
  corrects n code rho.
Proof.
move=> rho_gt0 has_SP away g cover g_code /leP small covers a b ab.
have {}covers i j : j <= i < n -> g i j -> (i \in cover) || (j \in cover).
  by move=> ij /covers[|/InP->|/InP->]; rewrite ?orbT //; lia.
have gE := undirected_given covers; have [S P] := has_SP g g_code.
pose C := [set v : 'I_n | val v \in cover].
have C_small : #|C| <= rho.
  apply: leq_trans small; rewrite cardE -(size_map val) uniq_leq_size //.
    by rewrite (map_inj_uniq val_inj) enum_uniq.
  by move=> x /mapP[v]; rewrite mem_enum inE => v_in ->.
have [u W_small] : exists u, #|C :\ u| < rho.
  have [-> | [u u_in]] := set_0Vmem C; last by exists u; rewrite (cardsD1 u) u_in in C_small.
  have a_lt : a < n by lia.
  by exists (Ordinal a_lt); rewrite set0D cards0.
apply: (one_node_zero (u := u) S P); last lia.
move=> i j ij; have [i_lt j_lt] : i < n /\ j < n by lia.
rewrite gE //; apply: (away g _ u _ g_code gE _ W_small _ (Ordinal i_lt) (Ordinal j_lt)).
  by rewrite setD11.
by move=> v v_neq; rewrite !inE v_neq /given => /negPf /= ->.
Qed.
