(* Arithmetic in GF(p) and in GF(p^m), and the proof that it is that of the field. *)
Set Warnings "-deprecated".  (* for the names of lemmas that Coq 8.16 and 8.20 both have *)
From Coq Require Import Arith NArith List Ring.
From GraphCodes Require Import Rows Checker Algebra.
Import ListNotations.

Section Operations.
  Context {K : Type} (order : N) (zero one minus_one : K) (is_zero : K -> bool).
  Variable mul_add : K -> K -> K -> K.

  Fixpoint entrywise (c : K) (u v : list K) : list K :=
    match u with
    | [] => v
    | a :: rest => mul_add c a (hd zero v) :: entrywise c rest (tl v)
    end.

  Definition from_operations : arithmetic :=
    let add c u v := if is_zero c then v else entrywise c u v in
    Build_arithmetic K order zero one minus_one is_zero mul_add add (fun u c => add c u).
End Operations.

Definition residues (p : N) : arithmetic :=
  from_operations p 0%N 1%N (p - 1)%N (N.eqb 0) (fun c a b => (c * a + b) mod p)%N.

(* Polynomials over A from the constant up, where x^m + lower = 0. *)
Section Extension.
  Variables (A : arithmetic) (m : nat) (lower : vector A).

  Definition times_x (v : vector A) : vector A :=
    let w := zero A :: v in
    match skipn m w with
    | [c] => add_multiple A (mul_add A (minus_one A) c (zero A)) lower (firstn m w)
    | _ => w
    end.
  Definition times (a b : vector A) : vector A :=
    fold_right (fun c rest => add_multiple A c b (times_x rest)) [] a.

  Definition extension : arithmetic :=
    from_operations (order A ^ N.of_nat m) [] [one A] [minus_one A] (forallb (is_zero A))
      (fun c a b => add_multiple A (one A) (times c a) b).
End Extension.

(* An arithmetic, and the scalar that it takes for a number of the matrix. *)
Record coded := { computed :> arithmetic; of_number : N -> scalar computed }.

Definition prime_field (p : N) : coded :=
  if (p =? 2)%N then Build_coded bits N.odd else Build_coded (residues p) (fun a => a mod p)%N.

Definition galois_field (p : N) (m : nat) (modulus : N) : coded :=
  let base := prime_field p in
  let polynomial a := map (of_number base) (base_digits p m a) in
  if m =? 1 then base else Build_coded (extension base m (polynomial modulus)) polynomial.

Local Open Scope field_scope.

Section Correctness.
  Variable F : field.
  Add Ring laws : (ring_laws F).

  Definition operations_represent {K} order zero one minus_one is_zero mul_add (v : K -> F) :
    v zero = 0 -> v one = 1 -> v minus_one = - (1) -> (forall a, is_zero a = true -> v a = 0) ->
    (forall c a b, v (mul_add c a b) = v c * v a + v b) ->
    represents (from_operations order zero one minus_one is_zero mul_add) F.
  Proof.
    intros V0 V1 V2 Z M.
    refine (Build_represents (from_operations _ _ _ _ _ _) F v V0 V1 V2 Z M _ _); auto.
    simpl. intros c u. destruct (is_zero c) eqn:E; [intros; rewrite (Z c E); ring|].
    induction u as [|a u IH]; intros [|b w] [|k]; simpl; rewrite ?M, ?IH, ?V0; try ring.
    destruct k; simpl; now rewrite V0.
  Defined.

  (* The sum 1 + ... + 1. *)
  Variable whole : N -> F.
  Hypotheses (whole_0 : whole 0 = 0) (whole_1 : whole 1 = 1)
    (whole_add : forall a b, whole (a + b) = whole a + whole b)
    (whole_mul : forall a b, whole (a * b) = whole a * whole b).
  Variable p : N.
  Hypotheses (p_positive : p <> 0%N) (characteristic : whole p = 0).

  Definition reads (C : coded) (meaning : N -> F) :=
    exists R : represents C F, forall a, R (of_number C a) = meaning a.

  Lemma whole_mod a : whole (a mod p) = whole a.
  Proof. rewrite (N.div_mod' a p) at 2. rewrite whole_add, whole_mul, characteristic. ring. Qed.

  Lemma prime_field_reads : reads (prime_field p) whole.
  Proof.
    unfold prime_field. destruct (N.eqb_spec p 2) as [E|_].
    - assert (two : 1 + 1 = 0 :> F) by now rewrite <- whole_1, <- whole_add, <- characteristic, E.
      exists (bits_represent F two). intros a.
      rewrite <- (whole_mod a), E, <- N.bit0_mod, N.bit0_odd.
      simpl. now destruct (N.odd a).
    - unshelve eexists (operations_represent _ _ _ _ _ _ whole whole_0 whole_1 _ _ _).
      + transitivity (whole (p - 1 + 1) + - (1)); [rewrite whole_add, whole_1; ring|].
        rewrite N.sub_1_r, N.add_1_r, N.succ_pred, characteristic by auto. ring.
      + now intros a <-%N.eqb_eq.
      + intros. cbv beta. now rewrite whole_mod, whole_add, whole_mul.
      + apply whole_mod.
  Qed.

  Variable x : F.
  Definition evaluate {T} (v : T -> F) : list T -> F := fold_right (fun c rest => v c + x * rest) 0.
  Definition x_to (m : nat) : F := Nat.iter m (fun y => x * y) 1.

  Section Polynomials.
    Context {A : arithmetic} (R : represents A F).

    Lemma evaluate_sum (u : vector A) : forall size, length u <= size ->
      evaluate R u = sum (seq 0 size) (fun k => get R u k * x_to k).
    Proof.
      induction u as [|a u IH]; intros size L.
      { symmetry. apply sum_zero. intros. rewrite get_nil. ring. }
      destruct size as [|size]; [easy|]. cbn [seq].
      rewrite sum_cons, <- seq_shift, sum_map, get_head.
      rewrite (sum_ext _ _ (fun k => x * (get R u k * x_to k) + 0))
        by (intros; rewrite get_tail; simpl; ring).
      rewrite sum_linear, <- IH, sum_zero by auto with arith. simpl. ring.
    Qed.

    Lemma evaluate_add c u v :
      evaluate R (add_multiple A c u v) = R c * evaluate R u + evaluate R v.
    Proof.
      set (size := max (length (add_multiple A c u v)) (max (length u) (length v))).
      rewrite !(evaluate_sum _ size), <- sum_linear
        by (unfold size; rewrite ?Nat.max_le_iff; auto).
      apply sum_ext. intros. rewrite get_add. ring.
    Qed.

    Lemma evaluate_split m : forall w,
      evaluate R w = evaluate R (firstn m w) + x_to m * evaluate R (skipn m w).
    Proof. induction m as [|m IH]; intros [|a w]; simpl; rewrite ?(IH w); ring. Qed.

    Lemma extension_represents m lower : x_to m = - evaluate R lower ->
      exists S : represents (extension A m lower) F, forall v, S v = evaluate R v.
    Proof.
      intros Root. assert (X : forall v, evaluate R (times_x A m lower v) = x * evaluate R v).
      { intros v. transitivity (evaluate R (zero A :: v)); [|simpl; rewrite value_zero; ring].
        unfold times_x. destruct skipn as [|c [|]] eqn:E; auto.
        rewrite (evaluate_split m (_ :: v)), E, evaluate_add, value_mul_add, Root.
        rewrite value_minus_one, value_zero. simpl. ring. }
      unshelve eexists (operations_represent _ _ _ _ _ _ (evaluate R) _ _ _ _ _); auto; simpl.
      - rewrite value_one. ring.
      - rewrite value_minus_one. ring.
      - induction a as [|c a IH]; simpl; auto. intros [->%(value_is_zero _ _ R) ->%IH]%andb_prop.
        ring.
      - intros c a b. rewrite evaluate_add, value_one. f_equal.
        induction c as [|d c IH]; simpl; rewrite ?evaluate_add, ?X; [ring|].
        transitivity (R d * evaluate R a + x * (1 * evaluate R (times A m lower c a)));
          [|rewrite IH]; ring.
    Qed.
  End Polynomials.

  Theorem galois_field_reads m modulus : x_to m = - evaluate whole (base_digits p m modulus) ->
    reads (galois_field p m modulus) (fun a => evaluate whole (base_digits p m a)).
  Proof.
    intros Root. destruct prime_field_reads as [R Reads].
    unfold galois_field. destruct (Nat.eqb_spec m 1) as [->|_].
    { exists R. intros a. simpl. rewrite Reads, whole_mod. ring. }
    assert (E : forall l, evaluate R (map (of_number (prime_field p)) l) = evaluate whole l).
    { induction l as [|a l IH]; simpl; now rewrite ?Reads, ?IH. }
    rewrite <- E in Root. destruct (extension_represents R _ _ Root) as [S V].
    exists S. intros a. now rewrite V, <- E.
  Qed.
End Correctness.
