(* The Singleton bound on any graph and field: the erased columns must be independent. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg finalg zmodp matrix mxalgebra zify.
From GraphCodes Require Import WideStatements ConeStatements Labelings.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.

Section Erased.

Local Open Scope ring_scope.

Theorem erased_le_rank (F : finFieldType) g (H : seq (seq F)) rho failed :
  corrects g H rho -> (size failed <= rho)%N -> all (fun v => v < nodes g)%N failed ->
  (count (erases g failed) (iota 0 (num_edges g)) <= rank g H)%N.
Proof.
move=> correct small in_range; pose erased := [set e : 'I_(num_edges g) | erases g failed e].
have -> : count (erases g failed) (iota 0 (num_edges g)) = #|erased|.
  by rewrite -sum1_count -[num_edges g in LHS]subn0 big_mkord sum1dep_card.
rewrite /rank -mxrank_tr; set M := _^T;
  pose P := rowsub (@enum_val _ (mem erased)) (1%:M : 'M[F]__).
suff /eqP<- : row_free (P *m M) by apply: mxrankM_maxr.
apply: inj_row_free => v; rewrite mulmxA => vPM.
pose word e := oapp ((v *m P) 0) 0 (insub e).
have wordE (e : 'I_(num_edges g)) : word e = \sum_i v 0 i * (enum_val i == e)%:R.
  by rewrite /word valK /= mxE; apply: eq_bigr => i _; rewrite !mxE.
apply/rowP => i; have : word (enum_val i) = 0; last first.
  rewrite wordE (bigD1 i) //= eqxx mulr1 big1 ?addr0 ?mxE // => j /negPf j_neq.
  by rewrite (inj_eq enum_val_inj) j_neq mulr0.
apply: (correct word failed) => // [_ /(nthP [::])[k k_lt <-] | e e_lt survives].
  move/rowP/(_ (Ordinal k_lt)): vPM; rewrite [RHS]mxE mxE => zero; rewrite -[RHS]zero.
  by apply: eq_bigr => e _; rewrite /word valK mulrC [M _ _]mxE [in X in _ = _ * X]mxE.
rewrite (wordE (Ordinal e_lt)) big1 // => j _; case: eqP (enum_valP j) => [-> | _];
  last by rewrite mulr0.
by rewrite inE (negPf survives).
Qed.

End Erased.

Lemma double_bin2 k : 2 * 'C(k, 2) + k = k * k.
Proof. by elim: k => // k IH; rewrite binS bin1; lia. Qed.

Lemma sum_below k a : \sum_(0 <= i < k) (i + a) = 'C(k, 2) + k * a.
Proof. by elim: k => [|k IH]; rewrite ?big_nat_recr //= ?IH ?binS ?bin1 ?big_geq //; lia. Qed.

(* Let the nodes below rho fail. Each of the others then loses rho edges. *)
Lemma complete_bound (F : finFieldType) n reach (H : seq (seq F)) rho :
    rho <= n -> (forall i, rho <= i -> rho <= reach i) -> corrects (complete n reach) H rho ->
  \sum_(0 <= i < rho) reach i + (n - rho) * rho <= rank (complete n reach) H.
Proof.
move=> rho_le far correct; apply: leq_trans (erased_le_rank (failed := iota 0 rho) correct _ _);
  first last.
- by apply/allP => v; rewrite mem_iota => /= /leq_trans; apply.
- by rewrite size_iota.
rewrite -sum1_count -[num_edges _]subn0
  -(big_nth (0, 0) (fun e => (e.1 \in iota 0 rho) || (e.2 \in iota 0 rho)) (fun _ => 1)).
rewrite [X in _ <= X]big_mkcond big_allpairs_dep -[n in iota 0 n]subn0
  (big_cat_nat _ _ _ (leq0n rho) rho_le) /=.
rewrite -sum_nat_const_nat !big_nat; apply: leq_add; apply: leq_sum => i /andP[i_ge i_lt].
  by rewrite mem_iota i_lt /= sum1_size size_iota.
rewrite -(subnKC (far i i_ge)) iotaD big_cat /= (leq_trans _ (leq_addr _ _)) //.
by rewrite (eq_big_seq (fun _ => 1)) ?sum1_size ?size_iota // => j ->; rewrite orbT.
Qed.

Theorem complete_bounds : singleton_complete.
Proof.
move=> F n H rho rho_le; have := double_bin2 rho; have := leq_mul rho_le (leqnn rho) => ? ?.
split=> /complete_bound bound; apply: leq_trans (bound rho_le _); try by move=> i; lia.
- by rewrite sum_below /undirected_bound mulnBl; lia.
- rewrite -(eq_bigr _ (fun i _ => addn0 i)).
  by rewrite sum_below /simple_bound addn1 binS bin1 mulnBl; lia.
- by rewrite sum_nat_const_nat subn0 /directed_bound mulnBl -mulnn; lia.
Qed.
