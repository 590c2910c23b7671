(* The Moore matrix of elements that are independent over F2 is invertible. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg zmodp poly matrix.
From GraphCodes Require Import CharTwo.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Section Moore.

Variables (K : fieldType) (r : nat).
Hypothesis char2 : 2%N \in [char K].

Definition independent (y : 'I_r -> K) :=
  forall b : 'I_r -> bool, \sum_w y w *+ b w = 0 -> forall w, b w = false.

(* Row s holds the 2^s-th powers. *)
Definition moore (y : 'I_r -> K) : 'M[K]_r := \matrix_(s, w) frob s (y w).

Definition linearized (c : 'rV[K]_r) : {poly K} := \sum_s c 0 s *: 'X^(2 ^ s).

Lemma linearizedE c x : (linearized c).[x] = \sum_s c 0 s * frob s x.
Proof. by rewrite horner_sum; apply: eq_bigr => s _; rewrite hornerZ hornerXn. Qed.

Lemma size_linearized c : (size (linearized c) <= 2 ^ r)%N.
Proof.
apply/leq_sizeP => k k_ge; rewrite coef_sum big1 // => s _.
by rewrite coefZ coefXn gtn_eqF ?mulr0 // (leq_trans _ k_ge) // ltn_exp2l.
Qed.

Lemma coef_linearized c (s : 'I_r) : (linearized c)`_(2 ^ s) = c 0 s.
Proof.
rewrite coef_sum (bigD1 s) //= coefZ coefXn eqxx mulr1 big1 ?addr0 // => t t_neq.
by rewrite coefZ coefXn eqn_exp2l // val_eqE eq_sym (negPf t_neq) mulr0.
Qed.

Definition subset_sum (y : 'I_r -> K) (b : {ffun 'I_r -> bool}) := \sum_w y w *+ b w.

Lemma subset_sum_inj y : independent y -> injective (subset_sum y).
Proof.
move=> y_indep b b' /eqP; rewrite -addr_eq0_char2 // -big_split /=.
under eq_bigr do rewrite -mulr_addb //.
by move/eqP/y_indep => same; apply/ffunP => w; move: (same w); case: (b w); case: (b' w).
Qed.

(* A relation among the rows is a linearized polynomial, of degree below 2^r, that vanishes
   on the y_w. Being additive, it vanishes on all their 2^r subset sums. *)
Theorem moore_unit y : independent y -> moore y \in unitmx.
Proof.
move=> y_indep; rewrite unitmxE unitfE; apply/det0P => -[c /eqP c_neq0 relation].
have roots b : root (linearized c) (subset_sum y b).
  rewrite /root linearizedE; under eq_bigr do rewrite frob_sum // mulr_sumr.
  rewrite exchange_big big1 //= => w _; under eq_bigr do rewrite frob_bit mulrnAr.
  have /rowP/(_ w) := relation; rewrite !mxE sumrMnl; under eq_bigr do rewrite mxE.
  by move->; rewrite mul0rn.
suff L0 : linearized c = 0 by apply/c_neq0/rowP => s; rewrite -coef_linearized L0 coef0 mxE.
apply: (@roots_geq_poly_eq0 _ _ (codom (subset_sum y))).
- by apply/allP => _ /codomP[b ->].
- exact/injectiveP/subset_sum_inj.
- by rewrite size_codom card_ffun card_bool card_ord size_linearized.
Qed.

End Moore.
