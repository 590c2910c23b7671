(* Node v stands at the pair (column v of G, z_v). If these pairs are independent over GF(q), then
   the rows of G and n successive q-th powers of the row z span all of K^n. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg zmodp matrix mxalgebra.
From GraphCodes Require Import Frobenius.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Section Moore.

Variables (K : fieldType) (q J n : nat) (G : 'M[K]_(J, n)) (z : 'rV[K]_n).
Hypotheses (char_q : [char K].-nat q) (G_fixed : fixed q G).

Definition independent := forall c : 'cV_n, fixed q c -> G *m c = 0 -> z *m c = 0 -> c = 0.

(* Row i holds the q^(s+i)-th powers. *)
Definition moore s m : 'M_(m, n) := \matrix_i frobmx q (s + i) z.

Lemma frobmx_moore t s m : frobmx q t (moore s m) = moore (t + s) m.
Proof. by apply/matrixP => i k; rewrite !mxE frob_frob addnA. Qed.

Hypothesis z_indep : independent.

(* Scale a solution c so that one entry is 1. Then c^q - c has fewer entries that are not zero,
   and solves all equations but one. So it is zero, and c is over GF(q). *)
Lemma moore_kernel m s (c : 'cV_n) : (#|[set k | (c k 0 != 0)%R]| <= m)%N ->
  G *m c = 0 -> (forall t, (t < m)%N -> frobmx q (s + t) z *m c = 0) -> c = 0.
Proof.
elim: m s c => [|m IH] s c c_small Gc zc; apply/colP => k; rewrite mxE; apply/eqP/contraT => ck.
  by rewrite (cardsD1 k) inE ck in c_small.
pose b := (c k 0)^-1 *: c; have bk : b k 0 = 1 by rewrite mxE mulVf.
have Gb : G *m b = 0 by rewrite -scalemxAr Gc scaler0.
have zb t : (t <= m)%N -> frobmx q (s + t) z *m b = 0.
  by move=> t_le; rewrite -scalemxAr zc ?scaler0.
suff b0 : b = 0 by move/eqP: bk; rewrite b0 mxE eq_sym oner_eq0.
have /subr0_eq b_fixed : frobmx q 1 b - b = 0.
  apply: (IH s.+1) => [||t t_lt].
  - rewrite (cardsD1 k) inE ck in c_small; apply: leq_trans (c_small : _ <= m)%N.
    apply/subset_leq_card/subsetP => l; rewrite !inE -negb_or; apply: contra.
    by case/orP=> /eqP cl; rewrite !mxE cl ?mulVf ?frobx1 ?mulr0 ?frobx0 ?subrr.
  - by rewrite mulmxBr Gb -(frobmx_fixed 1 G_fixed) -frobmxM // Gb frobmx0 // subrr.
  rewrite mulmxBr {2}addSnnS zb // addSn -(frobmx_frob q 1 (s + t)) -frobmxM //.
  by rewrite (zb _ (ltnW t_lt)) frobmx0 // subrr.
have {}b_fixed : fixed q b by move=> i j; rewrite -{2}b_fixed [RHS]mxE.
apply: z_indep => //; have := zb 0%N isT.
rewrite -{1}(frobmx_fixed (s + 0) b_fixed) -frobmxM // => /matrixP zero.
by apply/matrixP => i j; move/eqP: (zero i j); rewrite mxE [(0 : 'M_1) i j]mxE frob_eq0 // => /eqP.
Qed.

Theorem moore_full s : row_full (col_mx G (moore s n)).
Proof.
rewrite /row_full -mxrank_tr; apply: inj_row_free => c /(congr1 trmx)/eqP.
rewrite trmx_mul trmxK trmx0 mul_col_mx col_mx_eq0 => /andP[/eqP Gc /eqP zc].
apply: trmx_inj; rewrite trmx0; apply: (@moore_kernel n s) => // [|t t_lt].
  by rewrite -[X in (_ <= X)%N]card_ord max_card.
by have := congr1 (row (Ordinal t_lt)) zc; rewrite row_mul rowK row0.
Qed.

End Moore.
