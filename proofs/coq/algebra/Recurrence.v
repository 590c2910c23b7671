(* The lemma behind the correction theorems. A word is a matrix E over GF(q), read as a bilinear
   form on K^n. The rows of G are orthogonal to everything, and J + r nodes have failed. Write z^t
   for the row of the q^t-th powers of the points.

   Some combination of G and z^0, ..., z^r is zero at the failed nodes, and the form vanishes on
   any two such vectors. That is a linear recurrence for the values of the form on the z^t. The
   checks make the first values zero, so all are zero. G and the z^t span K^n, so E is zero. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg zmodp matrix mxalgebra zify.
From GraphCodes Require Import Frobenius Moore Forms.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Section Recurrence.

(* X has a column for each failed node, and u X lists the values of u at those nodes. *)
Variables (K : fieldType) (q J r n m : nat) (G : 'M[K]_(J, n)) (z : 'rV[K]_n) (X : 'M[K]_(n, m)).
Hypotheses (char_q : [char K].-nat q) (G_fixed : fixed q G) (X_fixed : fixed q X).
Hypotheses (few_failed : (m <= J + r)%N) (G_rank : row_free (G *m X)).
Hypothesis z_indep : (0 < r)%N -> independent q G z.
Implicit Types (E : 'M[K]_n) (u v : 'rV[K]_n).

Local Notation Z t := (frobmx q t z).

Definition covered E := forall u v, u *m X = 0 -> v *m X = 0 -> form E u v = 0.

(* At the failed nodes, u is a combination of the rows of G. *)
Let null u := exists a, (u - a *m G) *m X = 0.

Let null_frob t u : null u -> null (frobmx q t u).
Proof.
case=> a /(congr1 (@frobmx _ q t _ _)) zero; exists (frobmx q t a); move: zero.
by rewrite frobmxM // frobmxB // frobmxM // frobmx0 // (frobmx_fixed t G_fixed)
  (frobmx_fixed t X_fixed).
Qed.

Let all_null u : r = 0%N -> null u.
Proof.
move=> r0; have /submxP[a uE] : (u *m X <= G *m X)%MS.
  by apply: submx_full; rewrite -col_leq_rank (eqP G_rank); lia.
by exists a; rewrite mulmxBl uE mulmxA subrr.
Qed.

(* A null combination of z^lo, ..., z^(lo+d), in which the first and the last occur. *)
Let relation d := exists (c : 'rV_r.+1) (lo hi : 'I_r.+1),
  [/\ hi = (lo + d)%N :> nat, c 0 lo != 0, c 0 hi != 0,
      forall s, c 0 s != 0 -> (lo <= s <= hi)%N & null (c *m moore q z 0 r.+1)].

Let relation_exists : exists2 d, (d <= r)%N & relation d.
Proof.
pose A := col_mx (moore q z 0 r.+1 *m X) (G *m X).
have /rowV0Pn[w /sub_kermxP] : kermx A != 0.
  by rewrite -mxrank_eq0 mxrank_ker; have := rank_leq_col A; lia.
rewrite -[w]hsubmxK mul_row_col row_mx_eq0; move: (lsubmx w) (rsubmx w) => c a zero w_neq0.
have /rV0Pn[s cs] : c != 0.
  apply: contraNneq w_neq0 => c0; move/eqP: zero.
  by rewrite c0 mul0mx add0r eqxx mulmx_free_eq0.
case: (@arg_minnP _ s (fun s => c 0 s != 0) val cs) => lo c_lo /= lo_min.
case: (@arg_maxnP _ s (fun s => c 0 s != 0) val cs) => hi c_hi /= hi_max.
exists (hi - lo)%N; first exact: leq_trans (leq_subr _ _) (leq_ord hi).
exists c, lo, hi; split=> // [|t ct|]; first by rewrite subnKC ?lo_min.
  by rewrite lo_min //=; apply: hi_max.
by exists (- a); rewrite mulNmx opprK mulmxDl -!mulmxA.
Qed.

Let form_frob E a s t : fixed q E -> form E (Z (s + a)) (Z (s + t)) = frob q s (form E (Z a) (Z t)).
Proof.
move=> E_fixed; rewrite -!frobmx_frob -{1}(frobmx_fixed s E_fixed) /form.
by rewrite -frobmxT -!frobmxM // mxE.
Qed.

Let shift E a s t : fixed q E -> form E (Z a) (Z t) = 0 -> form E (Z (s + a)) (Z (s + t)) = 0.
Proof. by move=> /form_frob-> ->; apply: frobx0. Qed.

(* A double sum in which all terms but one are zero. *)
Let corner (I : finType) (P : I -> pred I) (F : I -> I -> K) i j : P i j ->
    (forall i' j', P i' j' -> (i' != i) || (j' != j) -> F i' j' = 0) ->
  \sum_i' \sum_(j' | P i' j') F i' j' = F i j.
Proof.
move=> Pij others; rewrite pair_big_dep (bigD1 (i, j)) //= big1 ?addr0 // => -[i' j'] /=.
by rewrite xpair_eqE negb_and => /andP[]; apply: others.
Qed.

Section Bilinear.

Variable E : 'M[K]_n.
Hypotheses (E_fixed : fixed q E) (E_covered : covered E).
Hypotheses (columns0 : G *m E = 0) (rows0 : G *m E^T = 0).

Lemma form_null u v : null u -> null v -> form E u v = 0.
Proof.
move=> [a ua] [b vb]; rewrite -(subrK (a *m G) u) -(subrK (b *m G) v) formDl formDr E_covered //.
by rewrite -form_tr !form0l ?addr0 // -mulmxA ?columns0 ?rows0 mulmx0.
Qed.

Lemma without_points : r = 0%N -> E = 0.
Proof.
by move=> r0; apply/matrixP => k l; rewrite mxE -form_delta form_null //; apply: all_null.
Qed.

Lemma recurrence d a : relation d ->
  (forall t, (t < 2 * d)%N -> form E (Z a) (Z t) = 0) -> forall t, form E (Z a) (Z t) = 0.
Proof.
move=> [c [lo [hi [hiE c_lo c_hi inside c_null]]]] first0.
elim/ltn_ind=> t IH; have [/first0 // | t_ge] := ltnP t (2 * d).
have /eqP := form_null (null_frob a c_null) (null_frob (t - d) c_null).
rewrite !frobmxM // !frobmx_moore !addn0 form_mul; set F := (S in S == 0).
have -> : F = frob q a (c 0 lo) * frob q (t - d) (c 0 hi) * form E (Z (lo + a)) (Z (lo + t)).
  apply: etrans (@corner _ _ _ lo hi isT _) _ => [i j _ other|]; rewrite !rowK !mxE; last first.
    by rewrite (addnC a) hiE addnCA subnK // (leq_trans _ t_ge) ?leq_pmull.
  have [-> | /inside i_in] := eqVneq (c 0 i) 0; first by rewrite frobx0 // !mul0r.
  have [-> | /inside j_in] := eqVneq (c 0 j) 0; first by rewrite frobx0 // mulr0 mul0r.
  have -> : (t - d + j = i + (t - d + j - i))%N by clear -hiE t_ge i_in j_in; lia.
  by rewrite (addnC a) shift ?mulr0 // IH //; move: other; rewrite -!val_eqE /=; lia.
by rewrite form_frob // !mulf_eq0 !frob_eq0 // (negPf c_lo) (negPf c_hi) => /eqP.
Qed.

Lemma window_zero d a : relation d -> (forall t, (t < 2 * d)%N -> form E (Z a) (Z t) = 0) -> E = 0.
Proof.
move=> d_relation /(recurrence d_relation) zero;
  have [/without_points // | /z_indep indep] := posnP r.
have /row_fullP[A AE] := moore_full char_q G_fixed indep a.
have /row_fullP[B BE] := moore_full char_q G_fixed indep n.
suff gram0 : col_mx G (moore q z a n) *m E *m (col_mx G (moore q z n n))^T = 0.
  have := congr1 (fun M => A *m M *m B^T) gram0.
  by rewrite !mulmxA AE -mulmxA -trmx_mul BE trmx1 mul1mx mulmx1 mulmx0 mul0mx.
apply/eqP; rewrite !mul_col_mx columns0 mul0mx col_mx_eq0 eqxx tr_col_mx mul_mx_row row_mx_eq0.
rewrite -mulmxA -{1}[E]trmxK -trmx_mul rows0 trmx0 mulmx0 eqxx; apply/eqP/matrixP => i j.
rewrite -form_rows !rowK mxE (addnC a) -(@subnKC i (n + j)) ?shift //.
by rewrite (leq_trans (ltnW (ltn_ord i))) ?leq_addr.
Qed.

Lemma two_sided_zero d : relation d ->
  (forall t, (t <= d)%N -> form E z (Z t) = 0 /\ form E (Z t) z = 0) -> E = 0.
Proof.
move=> d_relation zero; apply: (@window_zero d d) => // t t_lt; have [td | /ltnW dt] := leqP t d.
  rewrite -[t]addn0 -(subnKC td) shift // frob0mx.
  by have [] := zero _ (leq_subr t d).
rewrite -{1}[d]addn0 -(subnKC dt) shift // frob0mx.
by have [|] := zero (t - d)%N; first lia.
Qed.

(* Directed graphs. *)
Theorem bilinear_zero : (forall t, (t < 2 * r)%N -> form E z (Z t) = 0) -> E = 0.
Proof.
move=> zero; have [d d_le /window_zero] := relation_exists.
by move/(_ 0%N); apply=> t t_lt; rewrite frob0mx zero //; lia.
Qed.

End Bilinear.

Variable E : 'M[K]_n.
Hypotheses (E_fixed : fixed q E) (E_covered : covered E).

(* Simple graphs. *)
Theorem alternating_zero : G *m (E - E^T) = 0 ->
  (forall t, (0 < t <= r)%N -> form (E - E^T) z (Z t) = 0) -> E - E^T = 0.
Proof.
move=> columns0 zero; have [d d_le d_relation] := relation_exists.
apply: (two_sided_zero _ _ columns0 _ d_relation) => [i j | u v uX vX | | t t_le].
- by rewrite !mxE frobD // frobN // !E_fixed.
- by rewrite formB form_tr !E_covered ?subrr.
- by rewrite linearB /= trmxK -opprB mulmxN columns0 oppr0.
rewrite !formB !form_tr; have [-> | t_gt0] := posnP t; first by rewrite frob0mx subrr.
have /subr0_eq-> : form E z (Z t) - form E (Z t) z = 0 by rewrite -(form_tr E z) -formB zero //;
  lia.
by rewrite subrr.
Qed.

(* Undirected graphs. They have one check less than the recurrence needs to start. That check holds
   because the quadratic form, too, is zero on the relation. *)
Theorem quadratic_zero :
    G *m (E + E^T) = 0 -> (forall j, form E (row j G) (row j G) = 0) ->
    ((0 < r)%N -> form E z z = 0) -> (forall t, (0 < t < r)%N -> form (E + E^T) z (Z t) = 0) ->
  forall u, form E u u = 0.
Proof.
set S := E + E^T => columns0 rows0 z0 zero.
have modulo_G a u : form E (a *m G + u) (a *m G + u) = form E u u.
  by rewrite quadraticD quadratic_mul0 // form0l ?add0r // -mulmxA columns0 mulmx0.
have null0 u : null u -> form E u u = 0.
  by case=> a ua; rewrite -(modulo_G (- a)) mulNmx addrC E_covered.
have [r0 u | r_gt0] := posnP r; first exact/null0/all_null.
have Z0 t : form E (Z t) (Z t) = 0 by rewrite -[t]addn0 shift // frob0mx z0.
have S_fixed : fixed q S by move=> i j; rewrite !mxE frobD // !E_fixed.
have S_sym : S^T = S by rewrite linearD /= trmxK addrC.
have [d d_le d_relation] := relation_exists.
have up_to_d t : (t <= d)%N -> form S z (Z t) = 0.
  move=> t_le; have [-> | t_gt0] := posnP t; first by rewrite frob0mx formD form_tr z0 ?addr0.
  have [t_lt | t_ge] := ltnP t r; first by rewrite zero ?t_gt0.
  have [c [lo [hi [hiE c_lo c_hi inside /null0/eqP]]]] := d_relation.
  rewrite quadratic_mul; set F := (F in F == 0).
  have -> : F = c 0 hi * c 0 lo * form S (Z (lo + 0)) (Z (lo + t)).
    apply: etrans (@corner _ _ _ hi lo _ _) _ => [|i j /= ji other|]; rewrite /= ?rowK; first lia.
      case: (i =P j) => [-> | /eqP neq]; first by rewrite Z0 mulr0.
      rewrite (addnC 0%N j) add0n -(subnKC ji) shift ?mulr0 // frob0mx zero //.
      by move: other neq (ltn_ord i) (ltn_ord hi); rewrite -!val_eqE /=; lia.
    have /negPf-> : hi != lo by rewrite -val_eqE /=; lia.
    by rewrite !add0n addn0 hiE (@anti_leq t d) // t_le (leq_trans d_le).
  by rewrite form_frob // frob0mx !mulf_eq0 frob_eq0 // (negPf c_lo) (negPf c_hi) => /eqP.
have S0 : S = 0.
  apply: (two_sided_zero S_fixed _ columns0 _ d_relation); rewrite ?S_sym //.
    by move=> u v uX vX; rewrite formD form_tr !E_covered ?addr0.
  by move=> t /up_to_d St; rewrite -(form_tr S z) S_sym.
move=> u; have /submxP[w ->] := submx_full u (moore_full char_q G_fixed (z_indep r_gt0) 0).
rewrite -[w]hsubmxK mul_row_col modulo_G quadratic_mul0 // -/S ?S0 ?mulmx0 // => i.
by rewrite rowK.
Qed.

End Recurrence.

(** * The matrix X for a list of failed nodes *)

Section Selection.

Variables (K : fieldType) (n m : nat) (failed : seq nat).

(* A list of fewer than m nodes is filled up with node 0. *)
Definition selection : 'M[K]_(n, m) := \matrix_(k, i) (nth 0%N failed i == k)%:R.

Lemma selection_fixed q : [char K].-nat q -> fixed q selection.
Proof. by move=> char_q k i; rewrite mxE frob_bit // frobx1. Qed.

Lemma mul_selection p (A : 'M_(p, n)) j (i : 'I_m) (k : 'I_n) :
  nth 0%N failed i = k -> (A *m selection) j i = A j k.
Proof.
move=> ik; rewrite mxE (bigD1 k) //= mxE ik eqxx mulr1 big1 ?addr0 // => l.
by rewrite mxE ik eq_sym -val_eqE => /negPf /= ->; rewrite mulr0.
Qed.

Lemma selection_covered (E : 'M_n) : (size failed <= m)%N ->
  (forall k l : 'I_n, val k \notin failed -> val l \notin failed -> E k l = 0) ->
  covered selection E.
Proof.
move=> small survivors0 u v uX vX; rewrite formE big1 // => k _; rewrite big1 // => l _.
have at_failed (w : 'rV_n) (h : 'I_n) : w *m selection = 0 -> val h \in failed -> w 0 h = 0.
  move=> wX h_in;
    have i_lt : (index (val h) failed < m)%N by rewrite (leq_trans _ small) ?index_mem.
  by rewrite -(@mul_selection _ w 0 (Ordinal i_lt) h (nth_index _ h_in)) wX mxE.
have [/(at_failed u)-> // | k_out] := boolP (val k \in failed); first by rewrite !mul0r.
have [/(at_failed v)-> // | l_out] := boolP (val l \in failed); first by rewrite mulr0 mul0r.
by rewrite survivors0 ?mulr0.
Qed.

End Selection.
