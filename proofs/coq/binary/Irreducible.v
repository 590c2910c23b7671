(* Irreducible polynomials over F2: each has a root whose powers are independent, and there is
   one of every degree. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg zmodp finalg poly polydiv cyclic.
From mathcomp Require Import finfield zify.
From GraphCodes Require Import Statements Frobenius CharTwo Extensions Polynomials.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Definition free_over_F2 (K : fieldType) d (y : 'I_d -> K) :=
  forall b : 'I_d -> bool, \sum_k y k *+ b k = 0 -> forall k, b k = false.

Lemma irreducible_F2 f d : irreducible f d -> irreducible_poly (as_poly f : {poly 'F_2}).
Proof.
move=> [/leP d_gt0 [f_degree unfactored]]; split=> [|G G_size /dvdpP[F fE]].
  by rewrite (iffLR (has_degreeP _ _ _) f_degree).
have [p pE] := as_poly_onto (fun k => F2_bit F`_k).
have [q qE] := as_poly_onto (fun k => F2_bit G`_k).
have /as_polyP/unfactored[] : as_poly (poly_mul p q) = as_poly f :> {poly 'F_2}.
- by rewrite (as_poly_mul F2_char2) -pE -qE.
- move=> p_const; have /eqP/size_poly1P[c c_neq0 Fc] : size F = 1%N by rewrite pE -has_degreeP.
  by rewrite fE Fc mul_polyC eqp_sym eqp_scale.
- by move=> q_const; case/eqP: G_size; rewrite qE -has_degreeP.
Qed.

Theorem irreducible_root f d : irreducible f d -> exists (K : fieldType) (x : K),
  [/\ 2%N \in [char K], root (as_poly f) x & free_over_F2 (fun k : 'I_d => x ^+ k)].
Proof.
move=> f_irr; have F_irr := irreducible_F2 f_irr; set F := as_poly f in F_irr.
have F_size : size F = d.+1 by apply/has_degreeP; case: f_irr => _ [].
have [K [embed [x x_root]]] := root_exists (negbT (gtn_eqF F_irr.1)).
have embedE p : map_poly embed (as_poly p) = as_poly p.
  by apply/polyP => k; rewrite coef_map !coef_as_poly /= rmorph_nat.
exists K, x; split; [exact: (rmorph_char embed F2_char2) | by rewrite -embedE |].
move=> b relation; pose p := [seq b k | k <- enum 'I_d].
have pE (k : 'I_d) : coeff p k = b k.
  by rewrite Lists.coeffE (nth_map k) ?nth_ord_enum ?size_enum_ord.
have p_size : size p = d by rewrite size_map size_enum_ord.
suff G0 : as_poly p = 0 :> {poly 'F_2}.
  by move=> k; move/as_polyP: (etrans G0 (esym (as_poly_nil _))) => /(_ k); rewrite pE coeff_beyond.
apply: (least_degree F_irr x_root); first by rewrite F_size ltnS -p_size size_poly.
have p_short k : (d <= k)%N -> coeff p k = false by rewrite -p_size; apply: coeff_beyond.
by rewrite embedE (horner_as_poly _ p_short); under eq_bigr do rewrite pE.
Qed.

(* A generator of the field of 2^d elements has d different conjugates. *)
Lemma element_of_degree d : (0 < d)%N -> exists (K : fieldType) (x : K),
  [/\ 2%N \in [char K], frob 2 d x = x & injective (fun t : 'I_d => frob 2 t x)].
Proof.
move=> d_gt0; have [K char2 K_card] := PrimePowerField (isT : prime 2) d_gt0.
have fixed (x : K) : frob 2 d x = x by rewrite /frob -K_card expf_card.
have /hasP[x _ x_prim] : has (2 ^ d).-1.-primitive_root (enum (predC1 (0 : K))).
  apply: has_prim_root; rewrite ?enum_uniq -?cardE ?cardC1 ?K_card //.
    by rewrite -ltnS prednK ?expn_gt0 // (ltn_exp2l 0).
  apply/allP => x; rewrite mem_enum unity_rootE => x_neq0; apply/eqP/(mulfI x_neq0).
  by rewrite -exprS prednK ?expn_gt0 // mulr1 -[RHS]fixed.
have small (t : 'I_d) : ((2 ^ t).-1 < (2 ^ d).-1)%N.
  by rewrite -ltnS !prednK ?expn_gt0 // ltn_exp2l.
exists K, x; split=> // s t /eqP; rewrite (eq_prim_root_expr x_prim).
rewrite -[(2 ^ s)%N]prednK -1?[(2 ^ t)%N]prednK ?expn_gt0 // -add1n -[(2 ^ t).-1.+1]add1n.
by rewrite eqn_modDl !modn_small // -eqSS !prednK ?expn_gt0 // eqn_exp2l // => /eqP/val_inj.
Qed.

(* The polynomial with those conjugates as roots is fixed by squaring, so it lies over F2.
   A factor over F2 that has one of the roots has them all. *)
Theorem irreducible_exists d : (0 < d)%N -> exists f, irreducible f d.
Proof.
case: d => // d d_gt0; have [K [x [char2 fixed distinct]]] := element_of_degree d_gt0.
pose F := \prod_(t < d.+1) ('X - (frob 2 t x)%:P).
have F_size : size F = d.+2 by rewrite size_prod_XsubC -[index_enum _]enumT size_enum_ord.
have F_fixed : map_poly (Frobenius_aut char2) F = F.
  rewrite rmorph_prod; under eq_bigr do rewrite rmorphB /= map_polyX map_polyC /=.
  rewrite big_ord_recr [RHS]big_ord_recl /= mulrC.
  have squareE t : Frobenius_aut char2 (frob 2 t x) = frob 2 t.+1 x by apply: (frob_frob 2 1).
  by rewrite squareE fixed frob0x; under eq_bigr do rewrite squareE.
have [f fE] : exists f, F = as_poly f.
  by apply: as_poly_onto => k; apply: idempotent_bit; rewrite -[in RHS]F_fixed coef_map.
have cofactor p q : as_poly p * as_poly q = F -> root (as_poly p) x -> has_degree q 0.
  move=> pq x_root; have : F != 0 by rewrite -size_poly_gt0 F_size.
  rewrite -pq mulf_eq0 negb_or => /andP[p_neq0 q_neq0]; apply/(has_degreeP K).
  have : (size (codom (fun t : 'I_d.+1 => frob 2 t x)) < size (as_poly p : {poly K}))%N.
    apply: max_poly_roots => //; last exact/injectiveP.
    by apply/allP => _ /codomP[t ->]; apply: root_frob.
  have := size_mul p_neq0 q_neq0; rewrite pq F_size size_codom card_ord.
  by rewrite -size_poly_gt0 in q_neq0; move: (size _) (size _) q_neq0; lia.
exists f; split; [exact/leP | split; first by apply/(has_degreeP K); rewrite -fE].
move=> p q /(as_polyP K); rewrite as_poly_mul // -fE => pq.
have : root F x by rewrite /F big_ord_recl rootM root_XsubC frob0x eqxx.
rewrite -pq rootM => /orP[/(cofactor _ q) | /(cofactor _ p)]; [right | left]; auto.
by rewrite mulrC in pq; auto.
Qed.
