(* The cone code on each graph, and the product code and the frame code that follow from it. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg finalg zmodp matrix mxalgebra zify.
From GraphCodes Require Import WideStatements ConeStatements Forms Recurrence Labelings.
From GraphCodes Require Import WideSingleton BaseCode Sums.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Lemma touches_covered (F : finFieldType) n s (E : 'M[F]_n) :
  touches s E -> always_covered (selection F n (size s) s) E.
Proof.
move=> touch K embed; have -> : map_mx embed (selection F n (size s) s) = selection K n (size s) s.
  by apply/matrixP => k i; rewrite !mxE rmorph_nat.
by apply: selection_covered => // k l k_out l_out; rewrite mxE touch ?rmorph0.
Qed.

Lemma base_failed (F : finFieldType) n R (G : seq (seq F)) s :
  is_base_code n R G -> is_node_set n R s ->
  (size s <= R)%N /\ row_free (generator n G *m selection F n (size s) s).
Proof.
move=> [_ full] s_set; have [s_size _ in_range] := s_set.
by split; [rewrite s_size | apply/full_rank_selection/full].
Qed.

(** * Counting the checks *)

Lemma undirected_count n R J : (J <= R)%N -> (J <= n)%N ->
  (J * (n - J) + 'C(J, 2) + J + (R - J) * (n - J) <= undirected_bound n R + 'C(R - J, 2))%N.
Proof.
move=> /subnKC<- /subnKC<-; move: (R - J)%N (n - J)%N => r d; rewrite /undirected_bound !addKn.
by have := double_bin2 J; have := double_bin2 r; have := double_bin2 (J + r); lia.
Qed.

Lemma simple_count n R J : (J <= R)%N -> (J <= n)%N ->
  (J * (n - J) + 'C(J, 2) + (R - J) * (n - J) <= simple_bound n R + 'C(R - J + 1, 2))%N.
Proof.
move=> /subnKC<- /subnKC<-; move: (R - J)%N (n - J)%N => r d.
rewrite /simple_bound !addKn !addn1 !binS !bin1.
by have := double_bin2 J; have := double_bin2 r; have := double_bin2 (J + r); lia.
Qed.

Lemma directed_count n R J : (J <= R)%N -> (J <= n)%N ->
  (J * (n - J) + J * n + 2 * ((R - J) * (n - J)) <= directed_bound n R + (R - J) ^ 2)%N.
Proof.
move=> /subnKC<- /subnKC<-; move: (R - J)%N (n - J)%N => r d.
by rewrite /directed_bound !addKn -!mulnn; lia.
Qed.

Section Cone.

Variables (F : finFieldType) (n R : nat) (G : seq (seq F)) (zeros : seq nat) (f : seq F).
Hypothesis has_points : are_points n R G zeros f.
Implicit Types E : 'M[F]_n.

Local Notation J := (size G).
Local Notation r := (R - size G)%N.
Local Notation sums := (sums #|F| zeros f).
Local Notation outer := (outer_checks n G zeros).
Local Notation g j := (row j (generator n G)).

Let zeros_set : is_node_set n J zeros. Proof. by case: has_points. Qed.
Let zeros_rank : full_rank G zeros. Proof. by case: has_points. Qed.

Let J_le : (J <= n)%N.
Proof.
have [<- zeros_uniq /allP in_range] := zeros_set.
by rewrite -(size_iota 0 n) uniq_leq_size // => v /in_range; rewrite mem_iota.
Qed.

Let size_sums : (r * size f = r * (n - J))%N.
Proof. by have [_ _] := has_points; rewrite -subn_gt0; case: r => // ? /(_ isT)[->]. Qed.

(* The form of a symmetric or antisymmetric matrix is known from half of the pairs. *)
Let half_of_pairs a E : passes outer E -> passes (pair_checks G a) E ->
    (forall u v, form E u v = 0 -> form E v u = 0) ->
    (a = 0%N -> forall j, form E (g j) (g j) = 0) ->
  passes (row_checks n G) E.
Proof.
move=> outer0 pairs0 swap squares0; apply: (row_checks_implied zeros_set) => // i j.
case: (ltngtP i j) => [ij | ji | /val_inj->]; first apply: swap.
- exact/(pair_checks0 pairs0)/ltn_addr.
- exact/(pair_checks0 pairs0)/ltn_addr.
case: a pairs0 squares0 => [_ -> // | a pairs0 _].
by apply: (pair_checks0 pairs0); rewrite addnS ltnS leq_addr.
Qed.

Lemma undirected_fewer : (J <= R)%N ->
  exists2 fewer, (size fewer <= undirected_bound n R + 'C(r, 2))%N
    & forall E, passes fewer E -> passes (undirected_checks #|F| n R G zeros f) E.
Proof.
move=> J_le_R;
  exists (map (@plus_mirror F) (outer ++ pair_checks G 0) ++ [seq pair_check u u | u <- G]
  ++ sums (iota 0 (minn r 1)) ++ map (@plus_mirror F) (sums (iota 1 (r - 1)))) => [|E].
  rewrite !(size_cat, size_map) (size_outer zeros_set) size_pairs !size_allpairs !size_iota -mulnDl.
  have -> : (minn r 1 + (r - 1) = r)%N by case: r => // k; rewrite minnSS minn0 subn1.
  by rewrite size_sums muln0 addn0 addnA undirected_count.
rewrite passes_cat [X in _ -> is_true X]passes_cat !passes_plus passes_cat
  => /andP[/andP[outer0 pairs0] rest].
rewrite rest andbT; apply: half_of_pairs outer0 pairs0 _ _ => [u v | _ j].
  by rewrite !formD !form_tr addrC.
by move: rest; rewrite passes_cat formD form_tr => /andP[/square_checks-> _]; rewrite addr0.
Qed.

Hypothesis has_base : is_base_code n R G.

Let J_le_R : (J <= R)%N. Proof. by case: has_base => /andP[]. Qed.
Let R_le : (R <= n)%N. Proof. by case: has_base => /andP[]. Qed.

Theorem undirected_within : corrects_within (undirected n) (undirected_checks #|F| n R G zeros f) R
  (undirected_bound n R + 'C(r, 2)).
Proof.
have reach i : (i < n -> i + 1 <= n)%N by rewrite addn1.
split; last first.
  have [fewer small implied] := undirected_fewer J_le_R.
  by apply: leq_trans small; apply: (rank_implied reach) => E _ /implied.
apply: (corrects_by_labelings reach R_le) => E s lower passed /(base_failed has_base)[few free].
move/touches_covered/(undirected_zero has_points few free)/(_ passed).
by apply: quadratic_triangular => k l kl; rewrite lower ?addn1.
Qed.

Theorem simple_within : corrects_within (simple n) (simple_checks #|F| n R G zeros f) R
  (simple_bound n R + 'C(r + 1, 2)).
Proof.
have reach i : (i < n -> i <= n)%N by apply: ltnW.
split.
  apply: (corrects_by_labelings reach R_le) => E s lower passed /(base_failed has_base)[few free].
  move/touches_covered/(simple_zero has_points few free)/(_ passed)/subr0_eq => E_sym.
  by apply/matrixP => k l; case/orP: (leq_total k l) => /lower; last rewrite {1}E_sym; rewrite !mxE.
pose fewer := map (@minus_mirror F) (outer ++ pair_checks G 0 ++ sums (iota 1 r)).
apply: leq_trans (rank_implied reach (fewer := fewer) _) _ => [E _|]; last first.
  rewrite size_map !size_cat (size_outer zeros_set) size_pairs size_allpairs !size_iota size_sums.
  by rewrite muln0 addn0 addnA simple_count.
rewrite !passes_minus !passes_cat => /and3P[outer0 pairs0 ->]; rewrite andbT.
apply: half_of_pairs outer0 pairs0 _ _ => [u v | _ j]; rewrite !formB !form_tr ?subrr //.
by move/subr0_eq->; rewrite subrr.
Qed.

Theorem directed_within : corrects_within (directed n) (directed_checks #|F| n R G zeros f) R
  (directed_bound n R + r ^ 2).
Proof.
have reach i : (i < n -> n <= n)%N by [].
split.
  apply: (corrects_by_labelings reach R_le) => E s _ passed /(base_failed has_base)[few free].
  by move/touches_covered/(directed_zero has_points few free); apply.
pose fewer := outer ++ map (@mirror F) (row_checks n G) ++ sums (iota 0 (2 * r)).
apply: leq_trans (rank_implied reach (fewer := fewer) _) _ => [E _|]; last first.
  rewrite !size_cat size_map (size_outer zeros_set) !size_allpairs !size_iota -mulnA size_sums.
  by rewrite addnA directed_count.
rewrite !passes_cat => /and3P[outer0 columns0 ->]; rewrite columns0 !andbT.
move: columns0; rewrite passes_mirror => /row_checksP; rewrite trmxK => columns0.
by apply: (row_checks_implied zeros_set) => // i j; rewrite form0l // -row_mul columns0 row0.
Qed.

(* The symmetric matrix of a word is a word of the directed code. *)
Theorem product_within : J = R ->
  corrects_within (undirected n) (product_checks n G) R (undirected_bound n R).
Proof.
move=> JR; have r0 : r = 0%N by rewrite JR subnn.
have reach i : (i < n -> i + 1 <= n)%N by rewrite addn1.
have symmetric E : (symmetrized E)^T = symmetrized E.
  by apply/matrixP => k l; rewrite !mxE eq_sym; case: eqP => [-> // | _]; rewrite !mul1r addrC.
split; last first.
  pose fewer := map (@loops_once F) (outer ++ pair_checks G 1).
  apply: leq_trans (rank_implied reach (fewer := fewer) _) _ => [E _|]; last first.
    rewrite size_map size_cat (size_outer zeros_set) size_pairs muln1 addnA.
    by have := undirected_count J_le_R J_le; rewrite r0 !addn0.
  rewrite !passes_once passes_cat => /andP[outer0 pairs0].
  by apply: half_of_pairs outer0 pairs0 _ _ => // u v; rewrite -form_tr symmetric.
apply: (corrects_by_labelings reach R_le)
  => E s lower passed /(base_failed has_base)[few free] touch.
have /matrixP zero : symmetrized E = 0.
  apply: (directed_zero has_points few free).
    by apply: touches_covered => k l k_out l_out; rewrite mxE !touch // mulr0 addr0.
  by move: passed; rewrite passes_once !passes_cat passes_mirror symmetric r0 => ->.
apply/matrixP => k l; move: (zero k l); rewrite !mxE -val_eqE /=.
case: ltngtP => [lk | kl _ | _]; rewrite ?mul0r ?addr0 //; last by rewrite lower ?addn1.
by rewrite (lower l k) ?addn1 // mulr0 addr0.
Qed.

End Cone.

(* Any R nodes can take the point 0. *)
Lemma points_without_field (F : finFieldType) n R (G : seq (seq F)) :
  is_base_code n R G -> size G = R -> are_points n R G (iota 0 R) [::].
Proof.
move=> [/andP[_ R_le] full] JR; have first_R : is_node_set n R (iota 0 R).
  by split; rewrite ?size_iota ?iota_uniq //; apply/allP => v; rewrite mem_iota => /leq_trans;
    apply.
by split; rewrite ?JR ?ltnn //; apply: full.
Qed.
