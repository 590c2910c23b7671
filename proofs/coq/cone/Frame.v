(* The frame code. Putting the sum of beta_w times node w in place of the last node turns a word on
   the simple graph into one on the undirected graph with one node less, and loses nothing. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg finalg zmodp matrix mxalgebra.
From GraphCodes Require Import WideStatements ConeStatements Forms Recurrence Labelings.
From GraphCodes Require Import BaseCode Sums Cone.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Section Frame.

Variables (F : finFieldType) (n : nat) (beta : seq F).
Implicit Types E : 'M[F]_n.+1.

Let old (w : 'I_n) := widen_ord (leqnSn n) w.
Let T : 'M_(n.+1, n) := \matrix_(k, w) (if k == n :> nat then beta`_w else (k == w :> nat)%:R).
Let folded E := T^T *m E *m T.

Let combinationE value : combination n beta value = \sum_(w < n) beta`_w * value w.
Proof. by rewrite /combination foldrE big_map -[n in LHS]subn0 big_mkord. Qed.

Let sum_T (value : 'I_n.+1 -> F) w :
  \sum_k T k w * value k = value (old w) + beta`_w * value ord_max.
Proof.
rewrite big_ord_recr (bigD1 w) //= !mxE /= !eqxx ltn_eqF // mul1r big1 ?addr0 // => v.
by rewrite mxE /= ltn_eqF // val_eqE => /negPf->; rewrite mul0r.
Qed.

Let last_column E k : on_edges id E -> E k ord_max = 0.
Proof. by apply; apply: leq_ord. Qed.

Let foldedE E w l : on_edges id E -> folded E w l = E (old w) (old l) + beta`_w * E ord_max (old l).
Proof.
move=> lower; rewrite -(sum_T (E^~ (old l))) /folded -mulmxA mxE; apply: eq_bigr => k _.
rewrite mxE [X in _ * X = _]mxE; congr (_ * _); under eq_bigr do rewrite mulrC.
by rewrite sum_T last_column // mulr0 addr0.
Qed.

Let passes_framed checks E : on_edges id E ->
  passes (map (framed n beta) checks) E = passes checks (folded E).
Proof.
move=> lower; rewrite /passes all_map; apply: eq_all => c /=; congr (_ == 0).
have unused : \sum_(k < n.+1) framed n beta c k n * E k ord_max = 0.
  by apply: big1 => k _; rewrite last_column ?mulr0.
rewrite /weigh exchange_big big_ord_recr /= unused addr0 [RHS]exchange_big;
  apply: eq_bigr => l _ /=.
rewrite big_ord_recr /framed /= eqxx combinationE mulr_suml -big_split; apply: eq_bigr => w _ /=.
by rewrite ltn_eqF // foldedE // mulrDr mulrCA mulrA.
Qed.

Theorem frame_within R G zeros f : is_base_code n.+1 R G -> are_points n R G zeros f ->
    (forall w, (w < n)%N -> beta`_w != 0) ->
    (forall g, g \in G -> g`_n = combination n beta (fun w => g`_w)) ->
  corrects_within (simple n.+1) (frame_checks #|F| n R G zeros f beta) R
    (undirected_bound n R + 'C(R - size G, 2)).
Proof.
move=> has_base has_points beta_neq0 last_node; have [/andP[J_le_R R_le] _] := has_base.
have reach i : (i < n.+1 -> i <= n.+1)%N by apply: ltnW.
split; last first.
  have [fewer small implied] := undirected_fewer has_points J_le_R.
  apply: leq_trans small; rewrite -(size_map (framed n beta));
    apply: (rank_implied reach) => E lower.
  by rewrite !passes_framed //; apply: implied.
apply: (corrects_by_labelings reach R_le) => E s lower + /(base_failed has_base)[few free] touch.
rewrite passes_framed // => passed; have GT : generator n G *m T^T = generator n.+1 G.
  apply/matrixP => j k; rewrite !mxE; under eq_bigr do rewrite !mxE mulrC.
  have [-> | k_neq] := eqVneq (k : nat) n; first by rewrite -combinationE -last_node ?mem_nth.
  have k_lt : (k < n)%N by rewrite ltn_neqAle k_neq leq_ord.
  rewrite (bigD1 (Ordinal k_lt)) //= eqxx mul1r big1 ?addr0 // => w.
  by rewrite eq_sym -val_eqE => /negPf /= ->; rewrite mul0r.
rewrite -GT -mulmxA in free; have zero : forall u, form (folded E) u u = 0.
  apply: (undirected_zero has_points few free) passed => K embed u v.
  rewrite !map_mxM !mulmxA => uX /(touches_covered touch uX).
  by rewrite /form trmx_mul map_trmx trmxK !mulmxA.
have last_row w : E ord_max (old w) = 0.
  move/eqP: (zero (delta_mx 0 w)); rewrite form_delta foldedE // lower // add0r mulf_eq0.
  by rewrite (negPf (beta_neq0 _ (ltn_ord w))) => /eqP.
have /matrixP old0 : folded E = 0.
  by apply: quadratic_triangular zero => k l /ltnW kl;
    rewrite foldedE // last_row lower // mulr0 addr0.
have oldP (k : 'I_n.+1) : k = ord_max \/ exists w, k = old w.
  by case: (unliftP ord_max k) => [w|] ->; [right; exists w; apply/val_inj/lift_max | left].
apply/matrixP => k l; rewrite mxE; have [-> | [v ->]] := oldP l; first exact: last_column.
have [-> // | [w ->]] := oldP k.
by have := old0 w v; rewrite foldedE // last_row mulr0 addr0 mxE.
Qed.

End Frame.
