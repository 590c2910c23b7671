(* Roots of polynomials over a finite field F, in a larger field K. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg countalg finalg poly polydiv mxpoly.
From mathcomp Require Import closed_field finfield.
From GraphCodes Require Import Frobenius.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Lemma root_exists (F : finFieldType) (P : {poly F}) : size P != 1%N ->
  exists (K : fieldType) (embed : {rmorphism F -> K}) x, root (map_poly embed P) x.
Proof.
move=> P_size; have [K [embed _]] :
    {K : countClosedFieldType & {embed : {rmorphism F -> K} | integralRange embed}}.
  exact: countable_algebraic_closure.
by exists K, embed; apply/closed_rootP; rewrite size_map_poly.
Qed.

Section Extension.

Variables (F : finFieldType) (K : fieldType) (embed : {rmorphism F -> K}).

(* A polynomial of lower degree is coprime to an irreducible one, so they share no root. *)
Lemma least_degree (P Q : {poly F}) x : irreducible_poly P -> root (map_poly embed P) x ->
  (size Q < size P)%N -> (map_poly embed Q).[x] = 0 -> Q = 0.
Proof.
move=> P_irr x_root Q_size Qx0; apply/eqP/negPn/negP => Q_neq0; have : coprimep P Q.
  apply/coprimepP => D /(irredp_XsubCP P_irr)[// | /eqp_dvdl-> /(dvdp_leq Q_neq0)].
  by rewrite leqNgt Q_size.
by rewrite -(coprimep_map embed) => /coprimep_root/(_ x_root)/eqP[].
Qed.

Lemma char_card : [char K].-nat #|F|.
Proof.
have [p p_prime char_p] := finCharP F; rewrite (card_primeChar char_p) pnatX (pnatE _ p_prime).
by rewrite (rmorph_char embed char_p).
Qed.

Lemma frob_embed t a : frob #|F| t (embed a) = embed a.
Proof.
apply: frob_fixed; rewrite /frob expn1 -[in RHS](expf_card a).
by elim: #|F| => [|k IH]; rewrite ?rmorph1 // !exprS rmorphM IH.
Qed.

(* The polynomial x^q - x has no roots but the q elements of F. *)
Lemma fixed_embedded y : frob #|F| 1 y = y -> exists a, y = embed a.
Proof.
move=> y_fixed; have : root (map_poly embed ('X^#|F| - 'X)) y.
  by rewrite rmorphB /= map_polyXn map_polyX /root !hornerE ?hornerXn subr_eq0; apply/eqP.
rewrite finField_genPoly rmorph_prod /root horner_prod => /prodf_eq0[a _].
by rewrite rmorphB /= map_polyX map_polyC hornerXsubC subr_eq0 => /eqP; exists a.
Qed.

End Extension.
