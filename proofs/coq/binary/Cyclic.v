(* The slope codes on a prime number of nodes. With node v at the v-th power of an n-th root
   of unity, the checks D give P and Q, and the lines of slope 2^t give B_t. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg zmodp finalg poly zify.
From GraphCodes Require Import Statements Lists Graphs Covers Frobenius CharTwo EdgeSums Points.
From GraphCodes Require Import Extensions.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

(* A root of 1 + x + .. + x^(n-1) is not 1, because n is odd. *)
Lemma root_of_unity n : prime n -> odd n ->
  exists (K : fieldType) (x : K), 2%N \in [char K] /\ n.-primitive_root x.
Proof.
move=> n_prime n_odd;
  have [|K [embed [x x_root]]] := root_exists (P := \poly_(k < n) 1 : {poly 'F_2}).
  by rewrite size_poly_eq ?oner_eq0 // gtn_eqF ?prime_gt1.
have char2 := rmorph_char embed F2_char2; exists K, x; split=> //.
have sum0 : \sum_(k < n) x ^+ k = 0.
  rewrite -[RHS](rootP x_root) poly_def rmorph_sum horner_sum.
  by apply: eq_bigr => k _; rewrite scale1r /= map_polyXn hornerXn.
have /eqP : x ^+ n - 1 = 0 by rewrite subrX1 sum0 mulr0.
rewrite subr_eq0 => /eqP/(prim_order_exists (prime_gt0 n_prime))[m x_prim].
case/primeP: n_prime => _ divisors /divisors/pred2P[m1 | <- //].
move/eqP: sum0; have := prim_expr_order x_prim; rewrite m1 expr1 => ->.
under eq_bigr do rewrite expr1n.
by rewrite sumr_const card_ord -(dvdn_charf char2) dvdn2 n_odd.
Qed.

Section Cyclic.

Variables (K : fieldType) (n : nat).
Hypothesis char2 : 2%N \in [char K].

(* A polynomial of degree below n that vanishes at all n-th roots of unity is zero. *)
Lemma vanishing_at_roots (x : K) (b : 'I_n -> bool) : n.-primitive_root x ->
  (forall k, (k < n)%N -> \sum_(v < n) (x ^+ k) ^+ v *+ b v = 0) -> forall v, b v = false.
Proof.
move=> x_prim vanishes v; pose P : {poly K} := \poly_(k < n) (b (insubd v k))%:R.
suff /polyP/(_ v) : P = 0 by rewrite coef0 coef_poly ltn_ord valKd => /(@bit_inj _ _ false).
apply: (@roots_geq_poly_eq0 _ _ (codom (fun k : 'I_n => x ^+ k))).
- apply/allP => _ /codomP[k ->]; rewrite /root horner_poly.
  by under eq_bigr do rewrite valKd mulr_natl; rewrite vanishes.
- apply/injectiveP => k l /eqP.
  by rewrite (eq_prim_root_expr x_prim) !modn_small // => /eqP/val_inj.
- by rewrite size_codom card_ord size_poly.
Qed.

Lemma diagonals_Q (x : K) g : x ^+ n = 1 -> passes n (diagonal n) g -> Q n (fun v => x ^+ v) g = 0.
Proof.
move=> xn1 /(edge_sum_checks char2 (h := fun m => x ^+ m)); apply=> i j ij.
have n_gt0 : (0 < n)%N by lia.
under eq_bigr do rewrite diagonalE //.
by rewrite (sum_single (fun m => x ^+ m)) ?ltn_mod // expr_mod // exprD.
Qed.

Lemma lines_B (x : K) t g : x ^+ n = 1 -> coprime n (2 ^ t).-1 ->
  passes n (line n (2 ^ t)) g -> B n t (fun v => x ^+ v) g = 0.
Proof.
move=> xn1 slope_ok /(edge_sum_checks char2 (h := fun s => x ^+ s)); apply=> i j ij.
have [n_gt0 i_lt j_lt] : [/\ 0 < n, i < n & j < n]%N by split; lia.
under eq_bigr do rewrite lineE ?expn_gt0 //.
rewrite (sum_pair char2 (fun s => x ^+ s)) ?ltn_mod // !expr_mod //.
by rewrite !exprD /frob -!exprM !(mulnC (2 ^ t)%N).
Qed.

(* If 2 is primitive, then every root of unity but 1 is a repeated square of x. *)
Lemma powers_independent (x : K) : n.-primitive_root x ->
  (forall a, (0 < a < n)%N -> exists t, (2 ^ t %% n)%N = a) ->
  affinely_independent n (fun v => x ^+ v).
Proof.
move=> x_prim powers b even x_root; apply: (vanishing_at_roots x_prim) => -[_ | k k_lt].
  by under eq_bigr do rewrite expr1n; rewrite -mulr_xor // even.
have [t <-] := powers k.+1 k_lt.
by rewrite (prim_expr_mod x_prim); apply: (conjugate_root char2).
Qed.

End Cyclic.

Lemma slope_code_SP n slopes g :
  codeword n (slope_code n slopes) g -> passes n neighborhood g /\ parity n all_edges g = false.
Proof. by case/slope_codeP => S /diagonals_all_edges. Qed.

(* If 2^t = 1, then the powers of 2 take at most t values. *)
Lemma primitive_order n t : prime n -> (0 < t < n.-1)%N ->
  (forall a, (0 < a < n)%N -> exists s, (2 ^ s %% n)%N = a) -> coprime n (2 ^ t).-1.
Proof.
move=> n_prime /andP[t_gt0 t_lt] powers; rewrite prime_coprime // -subn1 -eqn_mod_dvd ?expn_gt0 //.
apply: contraTN t_lt => /eqP period; rewrite -leqNgt -(size_iota 1 n.-1).
rewrite -(size_mkseq (fun s => 2 ^ s %% n)%N t) uniq_leq_size ?iota_uniq // => a.
rewrite mem_iota => a_range; have [|s <-] := powers a; first lia.
apply/mapP; exists (s %% t)%N; first by rewrite mem_iota ltn_mod.
rewrite {1}(divn_eq s t) expnD (mulnC _ t) expnM -modnMml -modnXm period.
by rewrite modnXm exp1n modnMml mul1n.
Qed.

Theorem doubling_code_corrects n rho : prime n -> two_is_primitive n -> (2 <= rho <= n)%N ->
  corrects n (doubling_code n rho) rho.
Proof.
move=> n_prime /(two_is_primitiveP (prime_gt0 n_prime))[n_neq2 powers] rho_range.
have [K [x [char2 x_prim]]] := root_of_unity n_prime (odd_prime n_prime n_neq2).
have xn1 := prim_expr_order x_prim.
apply: (points_correct char2 (powers_independent char2 x_prim powers)); first lia.
move=> g /slope_codeP[S D T]; split=> // [||t t_range].
- exact: diagonals_all_edges.
- exact: diagonals_Q.
apply: lines_B => //; first by apply: primitive_order => //; lia.
by apply/T/InP; rewrite -powE; apply/List.in_map/List.in_seq; lia.
Qed.

(* For two failures 2 need not be primitive. With one failed node at the origin, Q is a single
   product, so the arcs from the other sum to zero at every root of unity. *)
Theorem C2_corrects n : prime n -> n <> 2%N -> corrects n (C2 n) 2.
Proof.
move=> n_prime n_neq2.
have [K [x [char2 x_prim]]] := root_of_unity n_prime (odd_prime n_prime n_neq2).
apply: corrects_by_arcs => // [g /slope_code_SP // | g arc u W g_code gE _ W_small leave_W].
have [S P] := slope_code_SP g_code; have /slope_codeP[_ D _] := g_code.
suff no_arc (w l : 'I_n) : w != u -> l != u -> arc w l = false.
  by move=> i j i_neq j_neq; rewrite /undirected !no_arc // if_same.
move=> w_neq l_neq; have [w_in | /leave_W-> //] := boolP (w \in W).
rewrite -(made_even_other (fun l => arc w l) l_neq).
apply: (vanishing_at_roots x_prim) => k k_lt.
rewrite -(sum_translate char2 (fun v => (x ^+ k) ^+ v)).
have [-> | k_gt0] := posnP k; first by apply: big1 => v _; rewrite !expr1n addrr_char2 ?mul0rn.
have y_prim : n.-primitive_root (x ^+ k).
  by rewrite prim_root_exp_coprime // coprime_sym prime_coprime // gtnNdvd.
move: (x ^+ k) y_prim => y y_prim; have := diagonals_Q char2 (prim_expr_order y_prim) D.
rewrite -(Q_translate char2 _ (y ^+ u) S P) (Q_arcs char2 _ gE) (bigD1 w) //=.
set others := \sum_(v < n | v != w) _; suff -> : others = 0.
  move/eqP; rewrite addr0 mulf_eq0 addr_eq0_char2 // (eq_prim_root_expr y_prim) !modn_small //.
  by rewrite val_eqE (negPf w_neq) => /eqP.
apply: big1 => v v_neq.
have [-> | v_neq_u] := eqVneq v u; first by rewrite addrr_char2 // mul0r.
have v_out : v \notin W by apply: contra v_neq => v_in; apply/eqP/(card_le1_eqP W_small).
by rewrite /heads big1 ?mulr0 // => m _; rewrite leave_W.
Qed.
