(* Sums in a field, and what the linear algebra of Checker.v computes. *)
Set Warnings "-deprecated".  (* for the names of lemmas that Coq 8.16 and 8.20 both have *)
From Coq Require Import Bool Arith NArith List Lia Ring Permutation.
From GraphCodes Require Import Checker.
Import ListNotations.

Record field := {
  element :> Type;
  f0 : element;
  f1 : element;
  fadd : element -> element -> element;
  fmul : element -> element -> element;
  fopp : element -> element;
  ring_laws : ring_theory f0 f1 fadd fmul (fun a b => fadd a (fopp b)) fopp eq;
  nontrivial : f1 <> f0;
  zero_or_unit : forall a, a = f0 \/ exists b, fmul b a = f1;
}.

Declare Scope field_scope.
Notation "0" := (f0 _) : field_scope.
Notation "1" := (f1 _) : field_scope.
Notation "a + b" := (fadd _ a b) : field_scope.
Notation "a * b" := (fmul _ a b) : field_scope.
Notation "- a" := (fopp _ a) : field_scope.
Local Open Scope field_scope.

Section Sums.
  Context {F : field}.
  Add Ring laws : (ring_laws F).

  Definition sum {T} (l : list T) (f : T -> F) : F := fold_right (fun t s => f t + s) 0 l.

  Lemma sum_cons {T} t (l : list T) f : sum (t :: l) f = f t + sum l f.
  Proof. reflexivity. Qed.

  Lemma sum_ext {T} (l : list T) f g : (forall t, In t l -> f t = g t) -> sum l f = sum l g.
  Proof. induction l; simpl; intros H; [|rewrite H, IHl]; auto. Qed.

  Lemma sum_zero {T} (l : list T) f : (forall t, In t l -> f t = 0) -> sum l f = 0.
  Proof. induction l; simpl; intros H; [|rewrite H, IHl]; auto. ring. Qed.

  Lemma sum_linear {T} (l : list T) c f g : sum l (fun t => c * f t + g t) = c * sum l f + sum l g.
  Proof. induction l; simpl; [|rewrite IHl]; ring. Qed.

  Lemma sum_map {S T} (h : S -> T) l f : sum (map h l) f = sum l (fun t => f (h t)).
  Proof. induction l; simpl; congruence. Qed.

  Lemma sum_permuted {T} (l m : list T) f : Permutation l m -> sum l f = sum m f.
  Proof. induction 1; simpl; try congruence. ring. Qed.

  Lemma sum_filter {T} (p : T -> bool) l f :
    (forall t, In t l -> p t = false -> f t = 0) -> sum (filter p l) f = sum l f.
  Proof.
    induction l as [|t l IH]; simpl; intros H; auto.
    destruct (p t) eqn:E; simpl; rewrite IH; auto. rewrite H; auto. ring.
  Qed.

  Lemma unit_cancels (c a b : F) : c * a + 1 = 0 -> a * b = 0 -> b = 0.
  Proof.
    intros U Z. replace b with ((c * a + 1) * b + - c * (a * b)) by ring. rewrite U, Z. ring.
  Qed.

  Definition solves (places : list nat) (checks : list (nat -> F)) (g : nat -> F) : Prop :=
    forall c, In c checks -> sum places (fun k => c k * g k) = 0.

  Lemma solves_alike {T} places (c d : T -> nat -> F) rows g h :
    (forall r k, In k places -> c r k * g k = d r k * h k) ->
    solves places (map c rows) g <-> solves places (map d rows) h.
  Proof.
    intros E. split; intros G ? (r & <- & I)%in_map_iff; rewrite <- (G _ (in_map _ _ _ I));
      apply sum_ext; intros; now rewrite E.
  Qed.

  (* Equations that only zero solves are at least as many as their unknowns. *)
  Lemma enough_equations s : forall checks places, length checks = s -> NoDup places ->
    (forall g, solves places checks g -> forall k, In k places -> g k = 0) -> length places <= s.
  Proof.
    induction s as [|s IH]; intros [|c checks] places L D H; try discriminate.
    { destruct places as [|k places]; auto.
      destruct (nontrivial F). apply (H (fun _ => 1)) with k; [intros ? []|now left]. }
    injection L as L.
    assert (C : (forall k, In k places -> c k = 0) \/ exists p b, In p places /\ b * c p = 1).
    { clear. induction places as [|k l [Z|(p & b & I & U)]]; simpl; [tauto| |right; eauto].
      destruct (zero_or_unit F (c k)) as [E|[b U]]; [left; intros ? [<-|]|right]; eauto. }
    destruct C as [Z|(p & b & I & U)].
    { apply le_S, (IH checks); auto. intros g G. apply H. intros d [<-|I]; auto.
      apply sum_zero. intros k K. rewrite Z; auto. ring. }
    (* Solve the first equation for the unknown p, and put that into the others. *)
    destruct (in_split _ _ I) as (l & m & ->).
    pose proof (Permutation_middle l m p) as P. rewrite <- (Permutation_length P).
    destruct (NoDup_remove _ _ _ D) as [D' N].
    apply le_n_S, (IH (map (fun d k => - (d p * b) * c k + d k) checks)); auto.
    { now rewrite map_length. }
    intros g G k K. set (t := sum (l ++ m) (fun k => c k * g k)).
    set (g' := fun k => if Nat.eq_dec k p then - (b * t) else g k).
    assert (E : forall k, In k (l ++ m) -> g' k = g k).
    { intros j J. unfold g'. destruct Nat.eq_dec; [now subst|auto]. }
    rewrite <- E by auto. apply H; [|apply (Permutation_in _ P); now right].
    intros d J. rewrite <- (sum_permuted _ _ _ P), sum_cons.
    rewrite (sum_ext _ _ (fun k => d k * g k)) by (intros; now rewrite E).
    unfold g'. destruct Nat.eq_dec; [|easy]. destruct J as [<-|J].
    - fold t. transitivity (- (b * c p) * t + t); [|rewrite U]; ring.
    - rewrite <- (G _ (in_map _ _ _ J)). symmetry.
      rewrite (sum_ext _ _ (fun k => - (d p * b) * (c k * g k) + d k * g k)) by (intros; ring).
      rewrite sum_linear. fold t. ring.
  Qed.
End Sums.

(* The scalars of A stand for elements of F, and its operations are those of F. *)
Record represents (A : arithmetic) (F : field) := {
  value :> scalar A -> F;
  value_zero : value (zero A) = 0;
  value_one : value (one A) = 1;
  value_minus_one : value (minus_one A) = - (1);
  value_is_zero : forall a, is_zero A a = true -> value a = 0;
  value_mul_add : forall c a b, value (mul_add A c a b) = value c * value a + value b;
  value_add_multiple : forall c u v k,
    value (nth k (add_multiple A c u v) (zero A))
    = value c * value (nth k u (zero A)) + value (nth k v (zero A));
  prepared_adds : forall u c v, prepared A u c v = add_multiple A c u v;
}.

Section Bits.
  Variables (F : field) (two : 1 + 1 = 0 :> F).
  Add Ring laws : (ring_laws F).

  Definition bits_represent : represents bits F.
  Proof.
    set (bit (b : bool) := if b then 1 else 0 : F).
    assert (X : forall a b, bit (xorb a b) = bit a + bit b) by (intros [] []; simpl; auto; ring).
    refine (Build_represents bits F bit _ _ _ _ _ _ _); simpl; auto.
    - transitivity (1 + 1 + - (1) : F); [|rewrite two]; ring.
    - now intros [].
    - intros [] a b; rewrite X; simpl; ring.
    - intros [] u; simpl; [|intros; ring].
      induction u as [|a u IH]; intros [|b v] [|k]; simpl; try ring; auto.
      destruct a, b; simpl; try ring. rewrite <- two. ring.
    - intros u []; auto. induction u as [|[] u IH]; intros [|b v]; simpl; now rewrite ?IH.
  Defined.
End Bits.

Section Vectors.
  Context {A : arithmetic} {F : field} (R : represents A F).
  Add Ring laws : (ring_laws F).

  Definition get (v : vector A) (k : nat) : F := R (nth k v (zero A)).

  Lemma get_nil k : get [] k = 0.
  Proof. destruct k; apply value_zero. Qed.

  Lemma get_add c u v k : get (add_multiple A c u v) k = R c * get u k + get v k.
  Proof. apply value_add_multiple. Qed.

  Lemma get_head a v : get (a :: v) O = R a.
  Proof. reflexivity. Qed.

  Lemma get_tail a v k : get (a :: v) (S k) = get v k.
  Proof. reflexivity. Qed.

  Lemma all_zero v k : forallb (is_zero A) v = true -> get v k = 0.
  Proof.
    rewrite forallb_forall. intros H. unfold get.
    destruct (nth_in_or_default k v (zero A)) as [I| ->];
      [apply value_is_zero; auto|apply value_zero].
  Qed.

  Lemma same_get u v k : same A u v = true -> get u k = get v k.
  Proof.
    intros H. apply (all_zero _ k) in H. rewrite get_add, value_minus_one in H.
    transitivity (get u k + 0); [|rewrite <- H]; ring.
  Qed.

  Lemma canceller_cancels a c : canceller A a = Some c -> R c * R a + 1 = 0.
  Proof.
    unfold canceller. destruct is_zero eqn:E; [|easy]. intros [= <-].
    apply (value_is_zero _ _ R) in E. now rewrite value_mul_add, value_one in E.
  Qed.

  Lemma invertible_cancels a b : invertible A a = true -> R a * b = 0 -> b = 0.
  Proof.
    unfold invertible. destruct canceller eqn:E; [|easy]. intros _.
    eapply unit_cancels, canceller_cancels, E.
  Qed.

  Lemma get_combination rows : forall c j, get (combination A c rows) j
    = sum (seq 0 (length rows)) (fun i => get (nth i rows []) j * get c i).
  Proof.
    induction rows as [|u rows IH]; intros [|a c] j; cbn [combination]; try apply get_nil.
    - rewrite sum_zero; intros; rewrite get_nil; ring.
    - cbn [length seq]. rewrite get_add, IH, sum_cons, <- seq_shift, sum_map, get_head.
      f_equal. simpl. ring.
  Qed.

  Lemma product_solves places left rows g :
    solves places (map get rows) g -> solves places (map get (product A left rows)) g.
  Proof.
    unfold product. rewrite map_map. intros G ? (c & <- & _)%in_map_iff. revert c G.
    induction rows as [|u rows IH]; intros [|a c] G; cbn [combination];
      try (apply sum_zero; intros; rewrite get_nil; ring).
    rewrite (sum_ext _ _ (fun k => R a * (get u k * g k) + get (combination A c rows) k * g k)).
    - rewrite sum_linear, IH, G; [ring|now left|]. intros d I. apply G. now right.
    - intros. rewrite get_add. ring.
  Qed.

  Lemma columns_length width : forall rows, length (columns A width rows) = width.
  Proof. induction width; simpl; auto. Qed.

  Lemma get_column width : forall rows k i, k < width ->
    get (nth k (columns A width rows) []) i = get (nth i rows []) k.
  Proof.
    induction width as [|width IH]; intros rows [|k] i K; try lia; simpl.
    - revert i. induction rows as [|[] rows IH']; intros [|i]; try apply IH'; auto.
    - rewrite IH by lia. revert i.
      induction rows as [|[] rows IH']; intros [|i]; simpl; auto; now rewrite !get_nil.
  Qed.

  Definition skip (place j : nat) : nat := if j <? place then j else S j.

  (* Clearing adds to v the multiple of u that cancels it at the pivot. *)
  Lemma pivot_clears u : forall place rest, pivot A u = Some (place, rest) ->
    exists c, c * get u place + 1 = 0 /\ forall v j,
      get (clear A place rest v) j = c * get u (skip place j) * get v place + get v (skip place j).
  Proof.
    induction u as [|a u IH]; simpl; intros place rest; [easy|]. destruct is_zero eqn:Z.
    - destruct pivot as [[p t]|]; [|easy]. intros [= <- <-].
      destruct (IH _ _ eq_refl) as (c & U & H). exists c. split; auto.
      intros [|b v] j; cbn [clear]; [rewrite !get_nil; ring|]. destruct j as [|j].
      + change (skip (S p) 0) with O. rewrite !get_head, (value_is_zero _ _ R a Z). ring.
      + replace (skip (S p) (S j)) with (S (skip p j)); [apply H|].
        unfold skip. change (S j <? S p) with (j <? p). now destruct (j <? p).
    - destruct canceller as [c|] eqn:C; [|easy]. intros [= <- <-].
      exists (R c). split; [now apply canceller_cancels|].
      intros [|b v] j; cbn [clear]; [rewrite !get_nil; ring|]. change (skip 0 j) with (S j).
      rewrite (prepared_adds _ _ R), !get_add, get_nil, get_head, !get_tail. ring.
  Qed.

  (** * Columns, weighed by the labels of a word *)

  Variable g : nat -> F.
  Definition label (c : column A) : F := g (fst (fst c)).
  Definition cancel (reduce : vector A -> vector A) (cs : list (column A)) : Prop :=
    forall j, sum cs (fun c => get (reduce (snd c)) j * label c) = 0.
  Definition blank (cs : list (column A)) : Prop := forall c, In c cs -> label c = 0.

  Lemma quotient_sound lost : forall reduce modulo kept, quotient A reduce lost = Some modulo ->
    cancel reduce (lost ++ kept) -> cancel modulo kept /\ (blank kept -> blank lost).
  Proof.
    induction lost as [|c lost IH]; simpl; intros reduce modulo kept Q C.
    { injection Q as <-. split; [auto|intros _ ? []]. }
    destruct pivot as [[place rest]|] eqn:P; [|easy].
    destruct (pivot_clears _ _ _ P) as (a & U & H). set (u := reduce (snd c)) in *.
    set (others j := sum (lost ++ kept) (fun c => get (reduce (snd c)) j * label c)).
    assert (O : forall j, others j = - (get u j * label c)).
    { intros j. transitivity (- (get u j * label c) + (get u j * label c + others j)); [ring|].
      rewrite (C j : get u j * label c + others j = 0). ring. }
    destruct (IH _ _ kept Q) as [K B].
    - intros j. set (s := skip place j).
      transitivity (a * get u s * others place + others s).
      + unfold others. rewrite <- sum_linear. apply sum_ext. intros. rewrite H. fold s. ring.
      + rewrite !O.
        transitivity (- (get u s * label c) * (a * get u place + 1)); [|rewrite U]; ring.
    - split; auto. intros Z d [<-|I]; [|now apply B]. apply (unit_cancels _ _ _ U).
      transitivity (- others place); [rewrite O; ring|]. unfold others. rewrite sum_zero; [ring|].
      intros d [I|I]%in_app_or; [rewrite (B Z d I)|rewrite (Z d I)]; ring.
  Qed.
End Vectors.
