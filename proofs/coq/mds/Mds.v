(* Vandermonde and Cauchy systems have no light solution. In both proofs, two equations are
   combined so that one unknown drops out, which leaves a smaller system of the same kind. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From Coq Require Import Ring.
From mathcomp Require Import all_ssreflect ssralg finalg zmodp matrix mxalgebra zify.
From GraphCodes Require Import WideStatements MdsStatements.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.

Section Binet.

Variables (R : Type) (zero one : R) (add mul sub : R -> R -> R) (opp : R -> R).
Hypothesis is_ring : ring_theory zero one add mul sub opp eq.
Add Ring any_ring : is_ring.

Lemma binet a a' b b' c c' d d' :
  sub (mul (add (mul a b) (mul a' b')) (add (mul c d) (mul c' d')))
      (mul (add (mul a d) (mul a' d')) (add (mul c b) (mul c' b')))
  = mul (sub (mul a c') (mul a' c)) (sub (mul b d') (mul b' d)).
Proof. ring. Qed.

End Binet.

Section Mds.

Local Open Scope ring_scope.
Variable F : finFieldType.

Definition weight (J : finType) (c : J -> F) := (\sum_j (c j != 0%R))%N.

Lemma weight_less (J : finType) (c f : J -> F) j0 :
  c j0 != 0 -> f j0 = 0 -> (weight (fun j => c j * f j)%R < weight c)%N.
Proof.
move=> c0 f0; rewrite /weight (bigD1 j0) // [X in (_ < X)%N](bigD1 j0) //= c0 f0 mulr0 eqxx ltnS.
by apply: leq_sum => j _; rewrite mulf_eq0; case: (c j == 0); case: (f j == 0).
Qed.

Lemma weight_pos (J : finType) (c : J -> F) j : c j != 0 -> (0 < weight c)%N.
Proof. by move=> c0; rewrite /weight (bigD1 j) //= c0. Qed.

Lemma corrects_light g (H : seq (seq F)) rho r : erases_at_most g rho r ->
    (forall word, codeword g H word -> (weight (fun e : 'I_(num_edges g) => word e) <= r)%N ->
       forall e : 'I_(num_edges g), word e = 0) ->
  corrects g H rho.
Proof.
move=> few zero word failed is_word small in_range survivors e e_lt.
apply: (zero word is_word _ (Ordinal e_lt)); apply: leq_trans (few _ small in_range).
rewrite -sum1_count -[X in iota _ X]subn0 big_mkord [X in (_ <= X)%N]big_mkcond.
by apply: leq_sum => i _; case: ifPn => [_ | /survivors-> //]; rewrite ?leq_b1 ?eqxx.
Qed.

Lemma vandermonde (J : finType) (a : J -> option F) r (c : J -> F) : injective a ->
  (weight c <= r)%N -> (forall t, (t < r)%N -> \sum_j c j * power r t (a j) = 0) ->
  forall j, c j = 0.
Proof.
move=> a_inj; elim: r c => [|r IH] c light sums j0; apply/eqP; apply: contraT => c0.
  by have := leq_trans (weight_pos c0) light.
pose f j := match a j0, a j with
  | Some x, Some y => y - x | None, None => 0 | _, _ => 1 end.
have f_eq0 j : (f j == 0) = (j == j0).
  rewrite -(inj_eq a_inj) /f.
  by case: (a j0) (a j) => [x|] [y|]; rewrite ?subr_eq0 ?oner_eq0 ?eqxx.
have others : forall j, c j * f j = 0.
  apply: IH => [|t t_lt].
    by rewrite -ltnS (leq_trans (weight_less c0 _)) //; apply/eqP; rewrite f_eq0.
  have t_neq : (t.+1 == r.+1) = false by lia.
  have same := sums t (leqW t_lt); rewrite /f; case: (a j0) => [x|]; last first.
    by rewrite -[RHS]same; apply: eq_bigr => j _; case: (a j) => [y|];
      rewrite /= ?t_neq ?mulr1 ?mulr0 ?mul0r.
  rewrite -[RHS](subr0 0) -[X in _ - X](mulr0 x) -[X in x * X]same -[X in X - _](sums t.+1 t_lt).
  rewrite mulr_sumr -sumrB; apply: eq_bigr => j _; rewrite [x * _]mulrCA -mulrBr -mulrA.
  by case: (a j) => [y|]; rewrite /= ?exprS ?mulrBl // t_neq mulr0 subr0 mul1r.
have [t t_lt one] : exists2 t, (t < r.+1)%N & power r.+1 t (a j0) = 1.
  by case: (a j0) => [x|]; [exists 0%N | exists r]; rewrite /= ?eqxx.
move/eqP: (sums t t_lt); rewrite (bigD1 j0) //= one mulr1 big1 ?addr0 ?(negPf c0) // => j j_neq.
by move/eqP: (others j); rewrite mulf_eq0 f_eq0 (negPf j_neq) orbF => /eqP->; rewrite mul0r.
Qed.

Theorem reed_solomon_light g rho r (a : nat -> option F) (v : nat -> F) :
  uniq [seq a e | e <- iota 0 (num_edges g)] -> (forall e, (e < num_edges g)%N -> v e != 0) ->
  erases_at_most g rho r -> corrects g (reed_solomon (num_edges g) r a v) rho.
Proof.
move=> distinct v0 /corrects_light; apply=> word is_word light e.
pose c (e : 'I_(num_edges g)) := word e * v e.
have c_eq0 i : (c i == 0) = (word i == 0) by rewrite mulf_eq0 (negPf (v0 _ (ltn_ord i))) orbF.
apply/eqP; rewrite -c_eq0; apply/eqP; apply: (@vandermonde _ (a \o val) r) => [||t t_lt].
- by apply/injectiveP; rewrite /injectiveb /dinjectiveb map_comp val_enum_ord.
- by rewrite /weight; under eq_bigr do rewrite c_eq0.
have t_in : t \in iota 0 r by rewrite mem_iota.
rewrite -[RHS](is_word _ (map_f _ t_in)); apply: eq_bigr => i _.
by rewrite (nth_map 0%N) ?size_iota // nth_iota // [RHS]mulrC mulrA.
Qed.

Section Cauchy.

Variables (I J : finType) (B : I -> J -> F) (d : I -> I -> F) (f : J -> J -> F).
Hypothesis B0 : forall i j, B i j != 0.
Hypothesis minors : forall i i0 j j0, B i j * B i0 j0 - B i j0 * B i0 j = d i i0 * f j j0.
Hypothesis d_eq0 : forall i i0, J -> d i i0 = 0 -> i = i0.
Hypothesis f_eq0 : forall j j0, I -> (f j j0 == 0) = (j == j0).

Lemma cauchy (rows : seq I) (c : J -> F) : uniq rows -> (weight c <= size rows)%N ->
  (forall i, i \in rows -> \sum_j c j / B i j = 0) -> forall j, c j = 0.
Proof.
elim: rows c => [|i0 rows IH] c /= distinct light sums j0; apply/eqP; apply: contraT => c0.
  by have := leq_trans (weight_pos c0) light.
have [new rest] := andP distinct; have first := sums i0 (mem_head _ _).
have others : forall j, c j * (f j j0 / B i0 j) = 0.
  apply: IH => // [|i i_in].
    rewrite -ltnS (leq_trans (weight_less c0 _)) //.
    by apply/eqP; rewrite mulf_eq0 f_eq0 ?eqxx.
  have d0 : d i i0 != 0 by apply: contraNneq new => /(d_eq0 j0)<-.
  apply: (mulfI d0); rewrite mulr0 mulr_sumr.
  transitivity ((\sum_j c j / B i0 j) * B i0 j0 - (\sum_j c j / B i j) * B i j0); last first.
    by rewrite first sums ?inE ?i_in ?orbT // !mul0r subrr.
  rewrite !mulr_suml -sumrB; apply: eq_bigr => j _.
  rewrite -!mulrA [LHS]mulrCA -mulrBr; congr (_ * _).
  rewrite [LHS]mulrA -minors mulrBl; congr (_ - _).
    by rewrite [_^-1 * _^-1]mulrC mulrACA divff // mul1r mulrC.
  by rewrite mulrA mulfK // mulrC.
move/eqP: first; rewrite (bigD1 j0) //= big1 => [|j j_neq].
  by rewrite addr0 mulf_eq0 invr_eq0 (negPf c0) (negPf (B0 _ _)).
move/eqP: (others j); rewrite !mulf_eq0 invr_eq0 f_eq0 // (negPf j_neq) (negPf (B0 _ _)) !orbF.
by move/eqP->; rewrite mul0r.
Qed.

End Cauchy.

Lemma rank_two_minors r k (B : 'M[F]_(r, k)) : \rank B = 2%N ->
  exists d f, (forall j, f j j = 0)
    /\ forall i i0 j j0, B i j * B i0 j0 - B i j0 * B i0 j = d i i0 * f j j0.
Proof.
move=> two; move: (col_base B) (row_base B) (mulmx_base B); rewrite two => U V <-.
pose last : 'I_2 := lift ord0 ord0.
exists (fun i i0 => U i ord0 * U i0 last - U i last * U i0 ord0).
exists (fun j j0 => V ord0 j * V last j0 - V last j * V ord0 j0).
split=> [j | i i0 j j0]; first by rewrite mulrC subrr.
rewrite !mxE !big_ord_recl !big_ord0 !addr0.
apply: (@binet F 0 1 +%R *%R (fun x y => x - y) -%R).
by split; [exact: add0r | exact: addrC | exact: addrA | exact: mul1r | exact: mulrC
  | exact: mulrA | exact: mulrDl | | exact: subrr].
Qed.

Lemma rows_by_minors r k (B : 'M[F]_(r, k)) i i0 j0 : no_rows_proportional B -> B i0 j0 != 0 ->
  (forall j, B i j * B i0 j0 - B i j0 * B i0 j = 0) -> i = i0.
Proof.
move=> apart B0 minors; apply: (apart _ _ (B i j0 / B i0 j0)); apply/rowP => j.
by rewrite !mxE mulrAC -(subr0_eq (minors j)) mulfK.
Qed.

Theorem systematic_light g rho r k (A : 'M[F]_(r, k)) :
  num_edges g = (r + k)%N -> has_no_zero A -> \rank (inverses A) = 2%N ->
  no_rows_proportional (inverses A) -> no_rows_proportional (inverses A)^T ->
  erases_at_most g rho r -> corrects g (systematic A) rho.
Proof.
set B := inverses A => edges A0 /rank_two_minors[d [f [f0 minors]]] rows columns /corrects_light.
apply=> word; rewrite /codeword edges => is_word; rewrite /weight big_split_ord /= => light.
have B0 i j : B i j != 0 by rewrite mxE invr_eq0.
have check (i : 'I_r) : word i + \sum_(j < k) word (r + j)%N / B i j = 0.
  have i_in : i \in enum 'I_r by rewrite mem_enum.
  rewrite -[RHS](is_word _ (map_f _ i_in)).
  under [RHS]eq_bigr => e _ do rewrite (nth_map e) ?size_enum_ord // nth_ord_enum.
  rewrite big_split_ord /=; congr (_ + _); last first.
    by apply: eq_bigr => j _; rewrite row_mxEr mxE invrK mulrC.
  rewrite (bigD1 i) //= row_mxEl mxE eqxx mul1r big1 ?addr0 // => j /negPf j_neq.
  by rewrite row_mxEl mxE eq_sym j_neq mul0r.
have data : forall j : 'I_k, word (r + j)%N = 0.
  apply: (@cauchy _ _ B d f B0 minors _ _ (enum [pred i : 'I_r | word i == 0%R])).
  - move=> i i0 j0 d0; apply: (rows_by_minors rows (B0 i0 j0)) => j.
    by rewrite minors d0 mul0r.
  - move=> j j0 i0; apply/eqP/eqP => [zero | -> //].
    apply: (@rows_by_minors _ _ _ _ _ i0 columns) => [|i]; first by rewrite mxE.
    by rewrite ![B^T _ _]mxE [B i0 j * _]mulrC minors zero mulr0.
  - exact: enum_uniq.
  - rewrite -(leq_add2l (\sum_(i < r) (word i != 0%R))) (leq_trans light) // -cardE -sum1_card.
    rewrite [X in (_ + X)%N]big_mkcond -big_split -[r in (r <= _)%N]card_ord -sum1_card.
    by apply: leq_sum => i _; rewrite inE; case: (_ == _).
  by move=> i; rewrite mem_enum inE => /eqP zero; rewrite -[RHS](check i) zero add0r.
move=> e; case: (splitP e) => [i | j] -> //; rewrite -(check i) big1 ?addr0 // => j _.
by rewrite data mul0r.
Qed.

End Mds.
