(* The general binary theorem. Let the nodes stand at points of a field of characteristic 2 of which
   no nonempty set of even size sums to zero. Then S, P, Q and B_1 .. B_(rho-2) correct rho
   node failures. It is the case of Recurrence.v in which G is one row of ones. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg zmodp matrix mxalgebra zify.
From GraphCodes Require Import Statements Lists Graphs CharTwo EdgeSums.
From GraphCodes Require Import Frobenius Moore Forms Recurrence.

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

Let char_q := char2_nat char2.
Let vector (u : nat -> K) : 'rV_n := \row_k u k.
Let ones := vector (fun _ => 1).
Let labels (g : graph) : 'M[K]_n := \matrix_(i, j) ((j <= i)%N && g i j)%:R.

Let form_labels g u v : form (labels g) (vector u) (vector v) = edge_sum n g (fun i j => u i * v j).
Proof.
rewrite formE; apply: eq_bigr => i _; rewrite [RHS]big_mkcond; apply: eq_bigr => j _.
by rewrite !mxE mulr_natr; case: leqP.
Qed.

Let polar_labels g u v : form (labels g + (labels g)^T) (vector u) (vector v)
  = edge_sum n g (fun i j => u i * v j + u j * v i).
Proof.
by rewrite formD form_tr !form_labels -edge_sumD; apply: eq_edge_sum => i j _;
  rewrite (mulrC (v i)).
Qed.

Let points_independent z : affinely_independent z -> independent 2 ones (vector z).
Proof.
move=> z_indep c c_fixed even zero; pose b v := c v 0 == 1.
have cE v : c v 0 = (b v)%:R by apply: idempotent_bit.
have sumE u : vector u *m c = 0 -> \sum_(v < n) u v *+ b v = 0.
  move/matrixP/(_ 0 0); rewrite !mxE => sum0; rewrite -[RHS]sum0.
  by apply: eq_bigr => v _; rewrite mxE cE mulr_natr.
apply/colP => v; rewrite cE mxE (z_indep b _ (sumE _ zero)) //.
by apply: (@bit_inj K); rewrite mulr_xor // (sumE _ even).
Qed.

Theorem points_correct z code rho : affinely_independent z -> (0 < rho)%N ->
    (forall g, codeword n code g ->
      [/\ passes n neighborhood g, parity n all_edges g = false, Q n z g = 0
        & forall t, (0 < t <= rho - 2)%N -> B n t z g = 0]) ->
  corrects n code rho.
Proof.
case: rho => // r z_indep _ conditions g cover /conditions[S P Q0 B0] /leP small covers a b ab.
have [a_lt b_lt ba] : [/\ a < n, b < n & b <= a]%N by split; lia.
suff /matrixP/(_ (Ordinal a_lt) (Ordinal b_lt)) : labels g = 0.
  by rewrite !mxE /= ba => /(@bit_inj _ _ false).
apply: quadratic_triangular => [k l kl|]; first by rewrite mxE leqNgt kl.
pose failed := [seq v <- cover | v < n]%N.
apply: (@quadratic_zero _ 2 1 r n r.+1 ones (vector z) (selection K n r.+1 failed)) => //.
- by move=> i k; rewrite mxE frobx1.
- exact: selection_fixed.
- have first_lt : (nth 0 failed 0 < n)%N.
    by have := filter_all (fun v => v < n)%N cover; rewrite -/failed; case: (failed) => /=; lia.
  rewrite /row_free rank_rV eqb1; apply/rV0Pn; exists 0.
  by rewrite (@mul_selection _ _ _ _ _ _ _ _ (Ordinal first_lt)) // mxE oner_eq0.
- by move=> _; apply: points_independent.
- by move=> i j; rewrite mxE frob_bit // frobx1.
- apply: selection_covered => [|k l]; first by rewrite size_filter (leq_trans (count_size _ _)).
  rewrite !mem_filter !ltn_ord mxE /= => /InP k_out /InP l_out; case: leqP => // lk.
  by case g_kl: (g k l) => //; have [| |] := covers k l _ g_kl => //; have := ltn_ord k; lia.
- apply/rowP => h; have := form_rows (labels g + (labels g)^T) ones 1%:M 0 h.
  have -> : row h 1%:M = vector (fun v => (v == h)%:R) by apply/rowP => v; rewrite !mxE eq_sym.
  rewrite trmx1 mulmx1 row_id polar_labels => <-; rewrite mxE.
  rewrite -[RHS](edge_sum_ends char2 (fun v => (v == h)%:R) S).
  by apply: eq_edge_sum => i j _; rewrite !mul1r addrC.
- by move=> j; rewrite row_id form_labels edge_sum_const.
- by rewrite form_labels.
move=> t t_range; have -> : frobmx 2 t (vector z) = vector (fun v => frob 2 t (z v)).
  by apply/rowP => v; rewrite !mxE.
by rewrite polar_labels; apply: B0; lia.
Qed.

End Points.
