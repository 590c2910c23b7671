(* The checks that come from the field K. With x a root of its modulus in some larger field, they
   are the premises of Recurrence.v, whose theorems this file restates over F. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg finalg zmodp poly polydiv matrix mxalgebra.
From GraphCodes Require Import WideStatements ConeStatements Frobenius Moore Forms Recurrence.
From GraphCodes Require Import Extensions Labelings BaseCode.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Section Root.

Variables (F : finFieldType) (n : nat) (G : seq (seq F)) (zeros : seq nat) (f : seq F).
Variables (K : fieldType) (embed : {rmorphism F -> K}) (x : K).
Let d := size f.

Definition points : 'rV_n := \row_v (if val v \in zeros then 0 else x ^+ exponent zeros v).

Hypothesis f_irr : irreducible_poly (Poly (rcons f 1)).
Hypothesis x_root : root (map_poly embed (Poly (rcons f 1))) x.

Let size_modulus : size (Poly (rcons f 1)) = d.+1.
Proof. by rewrite (@PolyK _ 0) ?size_rcons // last_rcons oner_eq0. Qed.

Let value (p : seq F) := \sum_(s < d) embed p`_s * x ^+ s.

Let value_power e : value (x_power f e) = x ^+ e.
Proof.
have d_gt0 : (0 < d)%N by rewrite -ltnS -size_modulus f_irr.1.
have /eqP : value f + x ^+ d = 0.
  rewrite -[RHS](rootP x_root) horner_coef size_map_poly size_modulus big_ord_recr /=.
  rewrite coef_map coef_Poly nth_rcons ltnn eqxx /= rmorph1 mul1r; congr (_ + _).
  by apply: eq_bigr => s _; rewrite coef_map coef_Poly nth_rcons ltn_ord.
rewrite addr_eq0 => /eqP fE; elim: e => [|e IH].
  rewrite /value -(prednK d_gt0) big_ord_recl big1 /= ?rmorph1 ?mul1r ?addr0 // => s _.
  by rewrite nth_nil rmorph0 mul0r.
rewrite exprSr -IH [x_power _ _]/=; move: (x_power f e) => p.
transitivity (value (0 :: p) - embed p`_(d - 1) * value f).
  rewrite mulr_sumr -sumrB; apply: eq_bigr => s _.
  by rewrite (nth_map 0%N) ?size_iota // nth_iota // rmorphB rmorphM mulrBl mulrA.
rewrite fE mulrN opprK /value -(prednK d_gt0) subn1 big_ord_recl big_ord_recr /= rmorph0 mul0r.
rewrite add0r mulrDl -mulrA -exprSr mulr_suml; congr (_ + _).
by apply: eq_bigr => s _; rewrite -mulrA -exprSr.
Qed.

Lemma sums_form ts (E : 'M_n) t : passes (sums #|F| zeros f ts) E -> t \in ts ->
  form (map_mx embed E) points (frobmx #|F| t points) = 0.
Proof.
move=> /all_allpairsP zero t_in.
transitivity (\sum_(s < d) embed (weigh (point_check #|F| zeros f t s) E) * x ^+ s); last first.
  by apply: big1 => s _; rewrite (eqP (zero t s t_in _)) ?rmorph0 ?mul0r // mem_iota /=.
under eq_bigr do rewrite rmorph_sum mulr_suml.
rewrite formE [RHS]exchange_big; apply: eq_bigr => k _ /=.
under [RHS]eq_bigr do rewrite rmorph_sum mulr_suml.
rewrite [RHS]exchange_big; apply: eq_bigr => l _ /=.
under eq_bigr do rewrite rmorphM mulrAC.
rewrite -mulr_suml !mxE /point_check /=; congr (_ * _).
have nothing : \sum_(s < d) embed 0 * x ^+ s = 0 by apply: big1 => s _; rewrite rmorph0 mul0r.
case: ifP => _ /=; first by rewrite mul0r.
case: ifP => _; first by rewrite (frobx0 (char_card embed)) mulr0.
by rewrite -/(value _) value_power exprD exprM.
Qed.

Hypotheses (zeros_set : is_node_set n (size G) zeros) (zeros_rank : full_rank G zeros).
Hypothesis degree : d = (n - size G)%N.

Let exponent_lt u v : u \notin zeros -> (u < v)%N -> (exponent zeros u < exponent zeros v)%N.
Proof.
by move=> u_out /subnKC<-;
  rewrite /exponent addSnnS iotaD count_cat /= u_out add1n addnS ltnS leq_addr.
Qed.

(* A relation among the points is a polynomial of degree below d with the root x. *)
Lemma points_independent : independent #|F| (map_mx embed (generator n G)) points.
Proof.
move=> c c_fixed; have [b bE] := fin_all_exists (fun v => fixed_embedded embed (c_fixed v 0)).
have -> : c = map_mx embed (\col_v b v) by apply/colP => v; rewrite !mxE.
move=> /eqP; rewrite -map_mxM map_mx_eq0 => /eqP Gb /matrixP/(_ 0 0); rewrite !mxE => zb.
rewrite (zeros_independent zeros_set zeros_rank _ Gb) ?map_mx0 // => v v_out; rewrite mxE.
pose Q := \sum_(u < n | val u \notin zeros) b u *: 'X^(exponent zeros u).
suff /polyP/(_ (exponent zeros v)) : Q = 0.
  rewrite coef0 coef_sum (bigD1 v) //= coefZ coefXn eqxx mulr1 big1 ?addr0 // => u /andP[u_out].
  rewrite -val_eqE neq_ltn coefZ coefXn.
  by case/orP=> [/(exponent_lt u_out)/gtn_eqF | /(exponent_lt v_out)/ltn_eqF]->; rewrite mulr0.
apply: (least_degree f_irr x_root).
  rewrite size_modulus ltnS; apply/leq_sizeP => s s_ge; rewrite coef_sum big1 // => u u_out.
  rewrite coefZ coefXn gtn_eqF ?mulr0 // (leq_trans _ s_ge) // degree -(count_others zeros_set).
  exact: exponent_lt u_out (ltn_ord u).
rewrite -[RHS]zb rmorph_sum horner_sum big_mkcond; apply: eq_bigr => u _ /=; rewrite !mxE /=.
by case: (_ \in _); rewrite ?mul0r //= map_polyZ map_polyXn hornerZ hornerXn mulrC.
Qed.

End Root.

(* The form of E vanishes on the vectors that X sends to zero, in every field that contains F. *)
Definition always_covered (F : fieldType) n m (X : 'M[F]_(n, m)) E :=
  forall (K : fieldType) (embed : {rmorphism F -> K}), covered (map_mx embed X) (map_mx embed E).

Section OverF.

Variables (F : finFieldType) (n m R : nat) (G : seq (seq F)) (zeros : seq nat) (f : seq F).
Variables (X : 'M[F]_(n, m)) (E : 'M[F]_n).
Hypotheses (has_points : are_points n R G zeros f) (few_failed : (m <= R)%N).
Hypotheses (G_rank : row_free (generator n G *m X)) (E_covered : always_covered X E).

Let r := (R - size G)%N.
Let m_le : (m <= size G + r)%N. Proof. by rewrite -maxnE leq_max few_failed orbT. Qed.

Let embedding : exists (K : fieldType) (embed : {rmorphism F -> K}) (z : 'rV_n),
  [/\ forall a b (A : 'M_(a, b)), fixed #|F| (map_mx embed A),
      row_free (map_mx embed (generator n G) *m map_mx embed X),
      (0 < r)%N -> independent #|F| (map_mx embed (generator n G)) z
    & forall ts A t, (0 < r)%N -> passes (sums #|F| zeros f ts) A -> t \in ts ->
        form (map_mx embed A) z (frobmx #|F| t z) = 0].
Proof.
have [zeros_set zeros_rank] := has_points; rewrite -subn_gt0 -/r => modulus.
(* Without sums in K, any field will do. *)
have [|K [embed [x x_root]]] := root_exists (P := if (0 < r)%N then Poly (rcons f 1) else 'X).
  by case: ifP => [/modulus[_ [/gtn_eqF->]] | _]; rewrite ?size_polyX.
exists K, embed, (points n zeros x); split=> [a b A i j | | r_gt0 | ts A t r_gt0].
- by rewrite mxE frob_embed.
- by rewrite -map_mxM row_free_map.
- by have [degree f_irr] := modulus r_gt0; rewrite r_gt0 in x_root;
  apply: (points_independent f_irr).
- by have [degree f_irr] := modulus r_gt0; rewrite r_gt0 in x_root; apply: sums_form.
Qed.

Theorem directed_zero : passes (directed_checks #|F| n R G zeros f) E -> E = 0.
Proof.
rewrite !passes_cat passes_mirror => /and3P[/row_checksP rows0 /row_checksP + sums0].
rewrite trmxK => columns0; have [K [embed [z [over_F free indep form0]]]] := embedding.
apply/eqP; rewrite -(map_mx_eq0 embed); apply/eqP.
apply: (bilinear_zero (char_card embed) _ _ m_le free indep _ (@E_covered K embed))
  => // [||t t_lt].
- by rewrite -map_mxM columns0 map_mx0.
- by rewrite map_trmx -map_mxM rows0 map_mx0.
by apply: (form0 _ _ _ _ sums0); rewrite ?mem_iota //; case: (r) t_lt.
Qed.

Theorem simple_zero : passes (simple_checks #|F| n R G zeros f) E -> E - E^T = 0.
Proof.
rewrite passes_minus passes_cat => /andP[/row_checksP + sums0].
rewrite linearB /= trmxK -opprB mulmxN => /eqP; rewrite oppr_eq0 => /eqP rows0.
have [K [embed [z [over_F free indep form0]]]] := embedding.
apply/eqP; rewrite -(map_mx_eq0 embed) map_mxB -map_trmx; apply/eqP.
apply: (alternating_zero (char_card embed) _ _ m_le free indep _ (@E_covered K embed))
  => // [|t /andP[t_gt0 t_le]].
  by rewrite map_trmx -map_mxB -map_mxM rows0 map_mx0.
rewrite map_trmx -map_mxB; apply: (form0 _ _ _ (leq_trans t_gt0 t_le) sums0).
by rewrite mem_iota t_gt0.
Qed.

Theorem undirected_zero :
  passes (undirected_checks #|F| n R G zeros f) E -> forall u, form E u u = 0.
Proof.
rewrite !passes_cat !passes_plus -/r => /and4P[/row_checksP + squares0 first0 sums0] u.
rewrite linearD /= trmxK addrC => rows0;
  have [K [embed [z [over_F free indep form0]]]] := embedding.
have form_map v : form (map_mx embed E) (map_mx embed v) (map_mx embed v) = embed (form E v v).
  by rewrite /form map_trmx -!map_mxM mxE.
apply/eqP; rewrite -(fmorph_eq0 embed) -form_map; apply/eqP.
apply: (quadratic_zero (char_card embed) _ _ m_le free indep _ (@E_covered K embed))
  => // [|j|r_gt0|t /andP[t_gt0 t_lt]].
- by rewrite map_trmx -map_mxD -map_mxM rows0 map_mx0.
- by rewrite -map_row form_map square_checks ?rmorph0.
- by rewrite -[X in form _ _ X](frob0mx #|F|) (form0 _ _ _ r_gt0 first0) // (minn_idPr r_gt0).
have r_gt0 := ltn_trans t_gt0 t_lt; rewrite map_trmx -map_mxD (form0 _ _ _ r_gt0 sums0) //.
by rewrite mem_iota t_gt0 subnKC.
Qed.

End OverF.
