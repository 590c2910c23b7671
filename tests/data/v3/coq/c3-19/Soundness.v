(* If a check of Checker.v says "true", its claim holds: in any field, and on any graph. *)
Set Warnings "-deprecated".  (* for the names of lemmas that Coq 8.16 and 8.20 both have *)
From Coq Require Import Bool Arith NArith List Lia Ring Permutation FMapPositive.
From GraphCodes Require Import Checker Algebra.
Import ListNotations.
Local Open Scope field_scope.

(** * Lists and sets of nodes *)

Lemma member_In v W : member v W = true <-> In v W.
Proof.
  unfold member. rewrite existsb_exists. split.
  - now intros (u & I & ->%N.eqb_eq).
  - exists v. now rewrite N.eqb_refl.
Qed.

Lemma touches_In W e : touches W e = true <-> In (fst e) W \/ In (snd e) W.
Proof. unfold touches. now rewrite orb_true_iff, !member_In. Qed.

Lemma untouched_less W V e : incl W V -> touches V e = false -> touches W e = false.
Proof. rewrite <- !not_true_iff_false, !touches_In. intros I N [H|H]; auto. Qed.

Lemma in_distinct v l : In v l -> In v (distinct l).
Proof.
  induction l as [|u l IH]; simpl; auto. destruct member eqn:E; simpl; [|tauto].
  intros [<-|I]; auto. now apply member_In.
Qed.

Lemma subsets_complete nodes : forall size W, length W <= size \/ length nodes <= size ->
  exists V, In V (subsets nodes size) /\ forall v, In v nodes -> In v W -> In v V.
Proof.
  induction nodes as [|u nodes IH]; intros size W L.
  { exists []. destruct size; simpl; auto. }
  destruct size as [|size].
  { exists []. destruct W; simpl in *; auto. lia. }
  cbn [subsets]. assert (C : ~ In u W /\ length W <= S size <= length nodes
    \/ length (remove N.eq_dec u W) <= size \/ length nodes <= size).
  { simpl in L. destruct (in_dec N.eq_dec u W) as [I%(remove_length_lt N.eq_dec)|I]; [right; lia|].
    destruct (le_lt_dec (length nodes) size); [auto|left; split; [auto|lia]]. }
  destruct C as [(N & L1 & ->%Nat.leb_le)|C].
  - destruct (IH (S size) W) as (V & I & H); auto. exists V. split; [apply in_or_app; auto|].
    intros v [<-|J] K; [easy|auto].
  - destruct (IH _ _ C) as (V & I & H). exists (u :: V).
    split; [now apply in_or_app; left; apply in_map|].
    intros v J K. destruct (N.eq_dec u v); [now left|right]. apply H; [now destruct J|].
    apply in_in_remove; auto.
Qed.

Lemma is_permutation_sound size l : is_permutation size l = true ->
  Permutation (map N.to_nat l) (seq 0 size).
Proof.
  intros [<-%Nat.eqb_eq C]%andb_prop. pose proof (Sorted.Permuted_sort l) as P.
  rewrite (Permutation_length P), (Permutation_map _ P). change O with (N.to_nat 0).
  revert C. generalize 0%N. clear. induction (Sorted.sort l) as [|k m IH]; simpl; auto.
  intros start [->%N.eqb_eq C]%andb_prop. rewrite <- N2Nat.inj_succ. auto.
Qed.

Lemma tabulate {T} (l : list T) d : l = map (fun k => nth k l d) (seq 0 (length l)).
Proof. induction l; simpl; auto. rewrite <- seq_shift, map_map. now f_equal. Qed.

Lemma combine_maps {T U V} (f : T -> U) (g : T -> V) l :
  combine (map f l) (map g l) = map (fun t => (f t, g t)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma forallb_pairs {T U} (p : T * U -> bool) l m k t u : forallb p (combine l m) = true ->
  length l = length m -> k < length l -> p (nth k l t, nth k m u) = true.
Proof.
  rewrite forallb_forall. intros H L K. rewrite <- combine_nth by auto.
  apply H, nth_In. rewrite combine_length. lia.
Qed.

Lemma partition_sorts {T} (p : T -> bool) l : forall yes no, partition p l = (yes, no) ->
  Permutation l (yes ++ no) /\ forall t, In t no -> p t = false.
Proof.
  induction l as [|t l IH]; simpl; intros yes no; [now intros [= <- <-]|].
  destruct partition as [y m]. destruct (IH _ _ eq_refl) as [P N].
  destruct (p t) eqn:E; intros [= <- <-]; split; simpl; auto using Permutation_cons_app.
  intros ? [<-|]; auto.
Qed.

(** * Orbits *)

Section Orbits.
  Variables (n : N) (maps : list (list N)) (safe : list N -> Prop).
  Hypothesis moved : forall nodes W, In nodes maps -> safe W -> safe (image n nodes W).

  Definition all_safe (seen : table) := forall k W, PositiveMap.find k seen = Some W -> safe W.

  Lemma visit_safe sets :
    forall state, Forall safe sets -> all_safe (fst state) /\ Forall safe (snd state) ->
    let final := fold_left (visit n) sets state in all_safe (fst final) /\ Forall safe (snd final).
  Proof.
    induction sets as [|W sets IH]; simpl; auto. intros [seen fresh] H [S R]. inversion_clear H.
    apply IH; auto. simpl. destruct PositiveMap.mem; split; simpl; auto.
    intros k V. rewrite PositiveMapAdditionalFacts.gsspec.
    destruct PositiveMap.E.eq_dec; [now intros [= <-]|apply S].
  Qed.

  Lemma spread_safe rounds : forall seen sets,
    all_safe seen -> Forall safe sets -> all_safe (spread n maps rounds seen sets).
  Proof.
    induction rounds as [|rounds IH]; intros seen [|W sets] S H; auto. cbn [spread].
    destruct (visit_safe _ (seen, []) H) as [S' R]; [simpl; auto|].
    destruct fold_left as [more fresh]. apply IH; auto. rewrite Forall_forall in *.
    intros ? (V & I & (nodes & <- & J)%in_map_iff)%in_flat_map. auto.
  Qed.

  Lemma reaches_safe starts all W : reaches n maps starts all = true -> Forall safe starts ->
    In W all -> exists V, safe V /\ incl W V.
  Proof.
    unfold reaches. rewrite forallb_forall. intros H S I%H.
    destruct PositiveMap.find as [V|] eqn:E; [exists V|easy]. split.
    - revert E. apply spread_safe; auto. intros k ?. now rewrite PositiveMap.gempty.
    - rewrite forallb_forall in I. intros v J. now apply member_In, I.
  Qed.
End Orbits.

(** * The claims. Binary.v and Wide.v translate them into the words of the statements. *)

Section Claims.
  Context {F : field}.
  Variables (graph : list (nat * nat)) (code : list (nat -> F)).

  Definition satisfies (checks : list (nat -> F)) := solves (seq 0 (length graph)) checks.
  Definition vanishes (g : nat -> F) := forall k, k < length graph -> g k = 0.
  Definition covered (cover : list nat) (g : nat -> F) := forall k, k < length graph ->
    ~ In (fst (nth k graph (O, O))) cover -> ~ In (snd (nth k graph (O, O))) cover -> g k = 0.

  Definition survives (rho : nat) :=
    forall g cover, satisfies code g -> length cover <= rho -> covered cover g -> vanishes g.
  Definition fails (n rho : nat) := exists g cover, satisfies code g /\ length cover <= rho
    /\ (forall v, In v cover -> v < n) /\ covered cover g /\ ~ vanishes g.

  (* Some r checks hold on the code and imply its checks, and no fewer do. *)
  Definition needs (r : nat) :=
    (exists other, length other = r /\ forall g, satisfies other g <-> satisfies code g)
    /\ forall other, (forall g, satisfies other g -> satisfies code g) -> r <= length other.
End Claims.

Section Soundness.
  Context {A : arithmetic} {F : field} (R : represents A F).
  Add Ring laws : (ring_laws F).

  Lemma walk_sound g depth : forall reduce cs sets W, walk A depth reduce cs sets = true ->
    In W sets -> cancel R g reduce cs ->
    (forall c, In c cs -> erased A W c = false -> label g c = 0) -> blank g cs.
  Proof.
    induction depth as [|depth IH]; intros reduce cs sets [|v W] H I C Z;
      try (intros c J; now apply Z); cbn [walk] in H; rewrite forallb_forall in H.
    { now apply H in I. }
    specialize (H v (in_distinct _ _ (in_map (hd 0%N) _ _ I))).
    set (needed := erased A (distinct (concat sets))) in H.
    assert (N : forall c, In c cs -> needed c = false -> label g c = 0).
    { intros c J E. apply Z; auto. revert E. apply untouched_less.
      intros u U. apply in_distinct, in_concat. eauto. }
    destruct partition as [lost kept] eqn:P. apply partition_sorts in P as [P K].
    destruct quotient as [modulo|] eqn:Q; [|easy].
    destruct (quotient_sound R g _ _ _ kept Q) as [C' B].
    { intros j. rewrite <- (sum_permuted _ _ _ P), sum_map, <- (C j). apply sum_filter.
      intros c J E. change (get R (reduce (snd c)) j * label g c = 0). rewrite N; auto. ring. }
    assert (B' : blank g kept).
    { apply (IH _ _ _ W H); auto.
      - apply in_flat_map. exists (v :: W). rewrite N.eqb_refl. simpl; auto.
      - intros c J E. pose proof (K c J) as E'.
        assert (M : In c (lost ++ kept)) by (apply in_or_app; auto).
        rewrite <- P in M. apply in_map_iff in M as (d & <- & [M _]%filter_In). apply (Z d M).
        destruct d as [[k [a b]] u]. revert E E'. unfold erased. simpl.
        rewrite orb_false_iff, !N.eqb_neq, <- !not_true_iff_false, !touches_In. simpl.
        intuition congruence. }
    intros c J. destruct (needed c) eqn:E; auto.
    assert (M : In (fst c, reduce (snd c)) (lost ++ kept)).
    { rewrite <- P. apply (in_map (fun c => (fst c, reduce (snd c)))), filter_In. auto. }
    apply in_app_or in M as [M|M]; [apply (B B' _ M)|apply (B' _ M)].
  Qed.

  Variables (of_number : N -> scalar A) (graph : list (nat * nat)).
  Notation width := (length graph).
  Notation meets rows := (satisfies graph (map (get R) rows)).

  Definition ends_of k : edge := nth k (ends graph) (0, 0)%N.
  Definition column_of rows k : column A := (k, ends_of k, nth k (columns A width rows) []).

  Lemma ends_length : length (ends graph) = width.
  Proof. apply map_length. Qed.

  Lemma ends_of_graph k :
    ends_of k = (N.of_nat (fst (nth k graph (O, O))), N.of_nat (snd (nth k graph (O, O)))).
  Proof. apply (map_nth (fun e => (N.of_nat (fst e), N.of_nat (snd e))) graph (O, O)). Qed.

  Lemma numbered_columns rows : numbered A graph rows = map (column_of rows) (seq 0 width).
  Proof.
    unfold numbered.
    rewrite (tabulate (ends graph) (0, 0)%N), (tabulate (columns A width rows) []).
    rewrite ends_length, columns_length. rewrite <- (map_id (seq 0 width)) at 1.
    now rewrite !combine_maps.
  Qed.

  Lemma meets_columns rows g : meets rows g <->
    forall i, sum (seq 0 width) (fun k => get R (nth k (columns A width rows) []) i * g k) = 0.
  Proof.
    assert (E : forall i,
      sum (seq 0 width) (fun k => get R (nth k (columns A width rows) []) i * g k)
      = sum (seq 0 width) (fun k => get R (nth i rows []) k * g k)).
    { intros i. apply sum_ext. intros k K%in_seq. now rewrite get_column. }
    split.
    - intros G i. rewrite E. destruct (nth_in_or_default i rows []) as [I| ->].
      + now apply G, in_map.
      + apply sum_zero. intros. rewrite get_nil. ring.
    - intros G ? (u & <- & (i & _ & <-)%(In_nth _ _ []))%in_map_iff. now rewrite <- E.
  Qed.

  (* No codeword but zero lies on the edges at W. *)
  Definition safe rows (W : list N) := forall g, meets rows g ->
    (forall k, k < width -> touches W (ends_of k) = false -> g k = 0) -> vanishes graph g.

  Lemma walked_safe rows depth sets :
    walk A depth (fun u => u) (numbered A graph rows) sets = true -> Forall (safe rows) sets.
  Proof.
    rewrite numbered_columns, Forall_forall. intros H W I g G Z k K.
    apply (walk_sound g _ _ _ _ W H I) with (c := column_of rows k).
    - intros j. rewrite sum_map. now apply meets_columns.
    - intros ? (j & <- & J%in_seq)%in_map_iff. now apply Z.
    - apply in_map, in_seq. lia.
  Qed.

  (* A codeword on the image of W pulls back to a codeword on W. *)
  Lemma symmetry_safe n rows s W : preserves A of_number graph n rows s = true ->
    (forall k, k < width -> (fst (ends_of k) < N.of_nat n /\ snd (ends_of k) < N.of_nat n)%N) ->
    safe rows W -> safe rows (image (N.of_nat n) (node_images s) W).
  Proof.
    intros [[[Pn Pe]%andb_prop Ls%Nat.eqb_eq]%andb_prop H]%andb_prop Inside Safe g G Z.
    apply is_permutation_sound in Pn, Pe.
    set (moved := product A (vectors A of_number (check_images s)) rows) in H.
    set (onto k := N.to_nat (nth k (edge_images s) 0%N)).
    set (factor k := of_number (nth k (edge_scalars s) 0%N)).
    set (node v := item v (node_images s) (N.of_nat n)).
    pose proof (Permutation_length Pe) as Le. rewrite map_length, seq_length in Le.
    rewrite (tabulate (edge_images s) 0%N), map_map, Le in Pe. fold onto in Pe.
    assert (Within : forall k, k < width -> onto k < width).
    { intros k K. apply (in_seq width 0). rewrite <- Pe. apply in_map, in_seq. lia. }
    assert (Injective : forall u v, node u = node v -> (node u < N.of_nat n)%N -> u = v).
    { assert (D : NoDup (node_images s)).
      { apply (NoDup_map_inv N.to_nat). rewrite Pn. apply seq_NoDup. }
      assert (B : forall u, (node u < N.of_nat n)%N -> N.to_nat u < length (node_images s)).
      { intros u U. apply Nat.nle_gt. intros O. unfold node, item in U.
        rewrite nth_overflow in U; lia. }
      intros u v E U. apply N2Nat.inj, (proj1 (NoDup_nth _ (N.of_nat n)) D); auto.
      apply B. now rewrite <- E. }
    assert (Each : forall k, k < width ->
      (ends_of (onto k) = (node (fst (ends_of k)), node (snd (ends_of k)))
       \/ ends_of (onto k) = (node (snd (ends_of k)), node (fst (ends_of k))))
      /\ invertible A (factor k) = true
      /\ forall i, R (factor k) * get R (nth k (columns A width rows) []) i
                   = get R (nth (onto k) (columns A width moved) []) i).
    { intros k K. rewrite numbered_columns in H.
      apply (forallb_pairs _ _ _ k (column_of rows O) (0, 0)%N) in H;
        try (rewrite ?combine_length, map_length, seq_length; lia).
      rewrite map_nth, seq_nth, combine_nth in H by lia. unfold column_of, item at 1 in H.
      rewrite combine_nth in H by exact (eq_trans ends_length (eq_sym (columns_length _ _))).
      fold (onto k) in H. change (nth _ (ends graph) _) with (ends_of (onto k)) in H.
      simpl Nat.add in H.
      destruct (ends_of k) as [a b], (ends_of (onto k)) as [c d].
      rewrite !andb_true_iff, orb_true_iff, !andb_true_iff, !N.eqb_eq in H.
      destruct H as [[E U] S]. repeat split; auto.
      - destruct E as [[<- <-]|[<- <-]]; auto.
      - intros i. refine (eq_trans _ (same_get R _ _ i S)). rewrite get_add, get_nil.
        now rewrite (Radd_comm (ring_laws F)), (Radd_0_l (ring_laws F)). }
    assert (V : vanishes graph (fun k => R (factor k) * g (onto k))).
    { apply Safe.
      - apply meets_columns. intros i.
        pose proof (proj1 (meets_columns moved g) (product_solves R _ _ _ _ G) i) as E.
        rewrite <- (sum_permuted _ _ _ Pe), sum_map in E. rewrite <- E. apply sum_ext.
        intros k K%in_seq. destruct (Each k) as (_ & _ & <-); [lia|ring].
      - intros k K T. rewrite Z; auto; [ring|]. destruct (Inside _ (Within k K)) as [I J].
        revert T. rewrite <- !not_true_iff_false, !touches_In. unfold image. fold node.
        rewrite !in_map_iff. intros T.
        destruct (Each k K) as ([E|E] & _); rewrite E in *; simpl in *;
          intros [(w & X & Y)|(w & X & Y)]; apply eq_sym, Injective in X; auto; subst; auto. }
    intros j J. assert (I : In j (seq 0 width)) by (apply in_seq; lia).
    rewrite <- Pe in I. apply in_map_iff in I as (k & <- & K%in_seq).
    apply (invertible_cancels R (factor k)); [apply Each|apply V]; lia.
  Qed.

  Variables (matrix : list (list N)) (code : list (nat -> F)).
  Notation rows := (vectors A of_number matrix).
  Hypothesis same_code : forall g, satisfies graph code g <-> meets rows g.

  Lemma touches_cover cover k : touches (map N.of_nat cover) (ends_of k) = true
    <-> In (fst (nth k graph (O, O))) cover \/ In (snd (nth k graph (O, O))) cover.
  Proof.
    assert (E : forall v, In (N.of_nat v) (map N.of_nat cover) <-> In v cover).
    { split; [now intros (u & ->%Nat2N.inj & I)%in_map_iff|apply in_map]. }
    rewrite touches_In, ends_of_graph. simpl. now rewrite !E.
  Qed.

  Theorem check_corrects_sound n rho combinations symmetries sets :
    check_corrects A of_number graph matrix n rho combinations symmetries sets = true ->
    survives graph code rho.
  Proof.
    intros [Bounded H]%andb_prop g cover G%same_code L Z.
    set (checks := product A (vectors A of_number combinations) rows) in H.
    assert (Inside : forall k, k < width ->
      (fst (ends_of k) < N.of_nat n /\ snd (ends_of k) < N.of_nat n)%N).
    { intros k K. rewrite forallb_forall in Bounded. specialize (Bounded _ (nth_In _ (O, O) K)).
      rewrite andb_true_iff, !Nat.ltb_lt in Bounded. rewrite ends_of_graph. simpl. lia. }
    destruct (subsets_complete (range n) rho (map N.of_nat cover)) as (W & I & Holds).
    { rewrite map_length. auto. }
    assert (S : exists V, safe checks V /\ incl W V).
    { destruct (is_empty symmetries).
      - apply walked_safe in H. rewrite Forall_forall in H. exists W. auto using incl_refl.
      - apply andb_prop in H as [[P S%walked_safe]%andb_prop H]. rewrite forallb_forall in P.
        apply reaches_safe with (2 := H); auto.
        intros ? V (s & <- & J)%in_map_iff. apply symmetry_safe; auto. }
    destruct S as (V & S & Sub). apply S; [now apply product_solves|].
    intros k K T. enough (N : ~ touches (map N.of_nat cover) (ends_of k) = true).
    { rewrite touches_cover in N. apply Z; auto. }
    assert (Node : forall v, (v < N.of_nat n)%N -> In v (range n)).
    { intros v B. rewrite <- (N2Nat.id v). apply in_map, in_seq. lia. }
    destruct (Inside k K). revert T. rewrite <- not_true_iff_false, !touches_In.
    intros T [J|J]; apply T; auto.
  Qed.

  Theorem check_fails_sound n rho cover word :
    check_fails A of_number graph matrix n rho cover word = true -> fails graph code n rho.
  Proof.
    unfold check_fails.
    rewrite !andb_true_iff, Nat.leb_le, Nat.eqb_eq, <- (map_length of_number word).
    set (labels := map of_number word). intros [[[[[L B] W] C] U] Z].
    exists (get R labels), (map N.to_nat cover). repeat split.
    - apply same_code, meets_columns. intros i. apply (all_zero R _ i) in C.
      now rewrite get_combination, columns_length in C.
    - now rewrite map_length.
    - rewrite forallb_forall in B. intros ? (v & <- & I%B%N.ltb_lt)%in_map_iff. lia.
    - intros k K I J.
      apply (forallb_pairs _ _ _ k (0, 0)%N (zero A)) in Z;
        try (unfold ends; rewrite map_length; lia).
      apply orb_prop in Z as [Z|Z]; [now apply value_is_zero|].
      rewrite <- (map_id cover), (map_ext _ _ (fun v => eq_sym (N2Nat.id v))), <- map_map in Z.
      apply touches_cover in Z. tauto.
    - intros V. apply existsb_exists in U as (a & (k & K & <-)%(In_nth _ _ (zero A)) & U).
      apply (nontrivial F), (invertible_cancels R _ _ U). fold (get R labels k). rewrite V by lia.
      ring.
  Qed.

  Theorem check_rank_sound r basis in_basis pivots :
    check_rank A of_number graph matrix r basis in_basis pivots = true -> needs graph code r.
  Proof.
    unfold check_rank. rewrite !andb_true_iff, !Nat.eqb_eq. intros [[[[B P] L] S] Q]. split.
    - exists (map (get R) (product A (vectors A of_number basis) rows)). split.
      { unfold product, vectors. now rewrite !map_length. }
      intros g. rewrite same_code. split; [|apply product_solves].
      intros G%(product_solves R _ (vectors A of_number in_basis)).
      set (rebuilt := product A (vectors A of_number in_basis) _) in *.
      assert (E : length rows = length rebuilt).
      { unfold rebuilt, product, vectors. now rewrite !map_length. }
      intros ? (u & <- & (i & I & <-)%(In_nth _ _ []))%in_map_iff.
      rewrite <- (G (get R (nth i rebuilt []))) by (apply in_map, nth_In; unfold vector in *; lia).
      apply sum_ext. intros k _. f_equal. apply same_get, (forallb_pairs _ _ _ i [] [] S); auto.
    - set (chosen k := N.odd (nth k pivots 0%N)). set (places := filter chosen (seq 0 width)).
      set (cs := filter _ _) in P, Q.
      assert (Cs : cs = map (column_of rows) places).
      { unfold cs, places. rewrite numbered_columns.
        induction (seq 0 width) as [|k l IH]; simpl; auto.
        fold (chosen k). destruct (chosen k); simpl; now rewrite IH. }
      rewrite Cs in P, Q. rewrite map_length in P. intros other Implies. rewrite <- P.
      apply (enough_equations _ other); [auto|apply NoDup_filter, seq_NoDup|]. intros x X k K.
      set (g k := if chosen k then x k else 0).
      assert (Only : forall c, sum places (fun k => c k * g k)
        = sum (seq 0 width) (fun k => c k * g k)).
      { intros c. apply sum_filter. unfold g. intros j _ ->. ring. }
      assert (Same : forall k, In k places -> g k = x k).
      { unfold g. now intros j [_ ->]%filter_In. }
      assert (G : meets rows g).
      { apply same_code, Implies. intros c I. rewrite <- Only, <- (X c I).
        apply sum_ext. intros. now rewrite Same. }
      destruct quotient eqn:E; [|easy]. destruct (quotient_sound R g _ _ _ [] E) as [_ Z].
      + intros j. rewrite app_nil_r, sum_map, <- (proj1 (meets_columns _ _) G j). apply Only.
      + rewrite <- Same by auto. apply (Z (fun _ => False_ind _) (column_of rows k)), in_map, K.
  Qed.
End Soundness.
