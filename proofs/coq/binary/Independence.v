(* Linear algebra over F2: a code that implies r independent checks needs r checks itself. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg zmodp matrix mxalgebra zify.
From GraphCodes Require Import Statements Lists Graphs CharTwo.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.

Section Matrices.

Local Open Scope ring_scope.
Implicit Types X I J : finType.

(* The rows of A that b selects sum to zero. *)
Definition annihilates X I (b : X -> bool) (A : X -> I -> bool) :=
  forall k, \big[addb/false]_x (b x && A x k) = false.

Definition bit_matrix X I (A : X -> I -> bool) : 'M['F_2]_(#|X|, #|I|) :=
  \matrix_(x, k) (A (enum_val x) (enum_val k))%:R.

Definition bits X (v : 'rV['F_2]_#|X|) (x : X) := v 0 (enum_rank x) == 1.

Lemma annihilatesP X I (A : X -> I -> bool) v : v *m bit_matrix A = 0 <-> annihilates (bits v) A.
Proof.
have entry k : (v *m bit_matrix A) 0 k = (\big[addb/false]_x (bits v x && A x (enum_val k)))%:R.
  rewrite mxE (mulr_xor F2_char2) (reindex _ (onW_bij _ (enum_rank_bij X))).
  by apply: eq_bigr => x _; rewrite mxE enum_rankK -mulnb natrM -F2_bit.
split=> [zero k | zero]; last by apply/rowP => k; rewrite entry zero mxE.
by have := entry (enum_rank k); rewrite zero mxE enum_rankK => /(@bit_inj _ false).
Qed.

(* A has independent columns, and a kernel that contains the kernel of B. *)
Lemma column_bound X I J (A : X -> I -> bool) (B : X -> J -> bool) :
    (forall b, annihilates b (fun k x => A x k) -> forall k, b k = false) ->
    (forall b, annihilates b B -> annihilates b A) ->
  (#|I| <= #|J|)%N.
Proof.
move=> A_indep implied.
have : row_free (bit_matrix A)^T.
  have -> : (bit_matrix A)^T = bit_matrix (fun k x => A x k) by apply/matrixP => k x; rewrite !mxE.
  apply: inj_row_free => v /annihilatesP/A_indep zero; apply/rowP => k.
  by have := zero (enum_val k); rewrite /bits enum_valK mxE => bit0; rewrite [LHS]F2_bit bit0.
have /mxrankS : (kermx (bit_matrix B) <= kermx (bit_matrix A))%MS.
  by apply/rV_subP => v /sub_kermxP/annihilatesP/implied/annihilatesP/sub_kermxP.
rewrite /row_free !mxrank_ker mxrank_tr.
have := rank_leq_row (bit_matrix A); have := rank_leq_col (bit_matrix B).
by move: (\rank (bit_matrix A)) (\rank (bit_matrix B)) => a b; lia.
Qed.

End Matrices.

Definition independent_checks n (I : finType) (c : I -> check) := forall b : I -> bool,
  (forall i j, j <= i < n -> \big[addb/false]_k (b k && c k i j) = false) -> forall k, b k = false.

Theorem fewest_checks n (I : finType) (c : I -> check) code : independent_checks n c ->
  (forall g, codeword n code g -> forall k, parity n (c k) g = false) -> #|I| <= size code.
Proof.
move=> c_indep implied; rewrite -[size code]card_ord.
pose edge := {e : 'I_n * 'I_n | e.2 <= e.1}.
pose holds (a : check) (e : edge) := a (sval e).1 (sval e).2.
apply: (column_bound (A := fun (e : edge) k => holds (c k) e)
                     (B := fun e (k : 'I_(size code)) => holds (List.nth k code all_edges) e)).
  move=> b zero; apply: c_indep => i j /andP[ji i_lt].
  exact: (zero (exist _ (Ordinal i_lt, Ordinal (leq_ltn_trans ji i_lt)) ji)).
move=> b zero k.
pose g i j := \big[addb/false]_(e : edge) (b e && single_edge (sval e).1 (sval e).2 i j).
have gE a : parity n a g = \big[addb/false]_(e : edge) (b e && holds a e).
  rewrite parityC parity_sum; apply: eq_bigr => e _.
  by rewrite parityC parity_single_edge // (svalP e) /=.
rewrite -gE; apply: implied => a /(List.In_nth _ _ all_edges)[m [/ltP m_lt <-]].
by rewrite gE; apply: (zero (Ordinal m_lt)).
Qed.
