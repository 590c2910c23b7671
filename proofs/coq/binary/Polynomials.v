(* The arithmetic on lists of bits in Statements.v is that of polynomials. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg poly zify.
From GraphCodes Require Import Statements Lists Frobenius CharTwo.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Lemma coeff_add p q k : coeff (poly_add p q) k = coeff p k (+) coeff q k.
Proof.
rewrite !coeffE; elim: p q k => [|a p IH] [|b q] [|k] //=; by rewrite ?addbF ?xorbE.
Qed.

Lemma coeff_beyond p k : (size p <= k)%N -> coeff p k = false.
Proof. by rewrite coeffE; apply: nth_default. Qed.

Lemma coeff_firstn d p k : coeff (List.firstn d p) k = (k < d)%N && coeff p k.
Proof.
rewrite firstnE !coeffE; case: ltnP => [k_lt | k_ge]; first exact: nth_take.
by rewrite nth_default // size_take; case: ltnP; lia.
Qed.

Lemma coeff_remainder d f p k : (d <= k)%N -> coeff (remainder d f p) k = false.
Proof.
by case: p => [|a p] k_ge; [apply: coeff_beyond | rewrite /= coeff_firstn ltnNge k_ge].
Qed.

Section AsPoly.

Variable R : comRingType.
Hypothesis char2 : 2%N \in [char R].

Definition as_poly (p : polynomial) : {poly R} := \poly_(k < size p) (coeff p k)%:R.

Lemma coef_as_poly p k : (as_poly p)`_k = (coeff p k)%:R.
Proof. by rewrite coef_poly; case: ltnP => // /coeff_beyond->. Qed.

Lemma as_polyP p q : as_poly p = as_poly q <-> forall k, coeff p k = coeff q k.
Proof.
split=> [same k | same]; last by apply/polyP => k; rewrite !coef_as_poly same.
by apply: (@bit_inj R); rewrite -!coef_as_poly same.
Qed.

Lemma as_poly_nil : as_poly [::] = 0.
Proof. by apply/polyP => k; rewrite coef_as_poly coeff_beyond // coef0. Qed.

Lemma as_poly_cons a p : as_poly (a :: p) = 1 *+ a + 'X * as_poly p.
Proof.
apply/polyP => k; rewrite coefD coefMn coef1 coefXM !coef_as_poly.
by case: k => [|k] /=; rewrite ?addr0 ?mul0rn ?add0r.
Qed.

Lemma as_poly_monomial k : as_poly (monomial k) = 'X^k.
Proof.
elim: k => [|k IH]; first by rewrite as_poly_cons as_poly_nil mulr0 addr0.
by rewrite -[monomial _]/(false :: monomial k) as_poly_cons IH add0r exprS.
Qed.

Lemma as_poly_add p q : as_poly (poly_add p q) = as_poly p + as_poly q.
Proof. by apply/polyP => k; rewrite coefD !coef_as_poly coeff_add mulr_addb. Qed.

Lemma as_poly_mul p q : as_poly (poly_mul p q) = as_poly p * as_poly q.
Proof.
elim: p => [|a p IH]; first by rewrite /= as_poly_nil mul0r.
rewrite [poly_mul _ _]/= as_poly_add !as_poly_cons IH add0r mulrDl mulrA.
by case: a; rewrite ?mul1r ?mul0r ?as_poly_nil.
Qed.

Lemma has_degreeP p d : has_degree p d <-> size (as_poly p) = d.+1.
Proof.
split=> [[top beyond] | p_size].
  apply/eqP; rewrite eqn_leq; apply/andP; split.
    by apply/leq_sizeP => k /ltP/beyond; rewrite coef_as_poly => ->.
  by rewrite ltnNge; apply/leq_sizeP => /(_ d (leqnn d)); rewrite coef_as_poly top => /eqP;
    rewrite oner_eq0.
split=> [|k /ltP k_gt]; last by apply: (@bit_inj R); rewrite -coef_as_poly nth_default ?p_size.
have : lead_coef (as_poly p) != 0 by rewrite lead_coef_eq0 -size_poly_gt0 p_size.
by rewrite lead_coefE p_size coef_as_poly /=; case: coeff; rewrite ?eqxx.
Qed.

(* Every polynomial whose coefficients are 0 and 1 comes from a list. *)
Lemma as_poly_onto (P : {poly R}) : (forall k, P`_k = (P`_k == 1)%:R) -> exists p, P = as_poly p.
Proof.
move=> bits; exists [seq c == 1 | c <- P]; apply/polyP => k; rewrite coef_as_poly coeffE.
by case: (ltnP k (size P)) => k_size; [rewrite (nth_map 0) | rewrite !nth_default ?size_map].
Qed.

Lemma horner_as_poly d p x : (forall k, (d <= k)%N -> coeff p k = false) ->
  (as_poly p).[x] = \sum_(k < d) x ^+ k *+ coeff p k.
Proof.
move=> beyond; have /horner_coef_wide-> : (size (as_poly p) <= d)%N.
  by apply/leq_sizeP => k /beyond; rewrite coef_as_poly => ->.
by apply: eq_bigr => k _; rewrite coef_as_poly mulr_natl.
Qed.

Lemma root_frob p x t : root (as_poly p) x -> root (as_poly p) (frob 2 t x).
Proof.
rewrite /root !(horner_as_poly _ (@coeff_beyond p)) => /eqP x_root.
exact/eqP/(conjugate_root char2).
Qed.

(* Reduction modulo f keeps the value at a root of f. *)
Lemma horner_remainder d f p x : has_degree f d -> root (as_poly f) x ->
  (as_poly (remainder d f p)).[x] = (as_poly p).[x].
Proof.
move=> [f_top f_beyond] /eqP fx0; elim: p => // a p IH; cbn [remainder].
set r := a :: remainder d f p; set r' := if _ then _ else _.
have r_beyond k : (d < k)%N -> coeff r k = false.
  by case: k => // k; apply: (@coeff_remainder d f p k).
have -> : as_poly (List.firstn d r') = as_poly r'.
  apply/as_polyP => k; rewrite coeff_firstn /r'.
  case: ltngtP => [// | k_gt | ->]; case: ifP => r_top; rewrite ?coeff_add ?r_top ?f_top //.
    by rewrite r_beyond // f_beyond //; apply/ltP.
  by rewrite r_beyond.
have -> : (as_poly r').[x] = (as_poly r).[x].
  by rewrite /r'; case: ifP => // _; rewrite as_poly_add hornerD fx0 addr0.
by rewrite !as_poly_cons !hornerD !hornerM IH.
Qed.

End AsPoly.

Arguments as_poly {R} p.
