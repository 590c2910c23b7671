(* The three checks in the words of Statements.v, for binary codes on the undirected graph. *)
Set Warnings "-deprecated".  (* for the names of lemmas that Coq 8.16 and 8.20 both have *)
From Coq Require Import Bool Arith NArith List Lia Ring.
From GraphCodes Require Import Statements Checker Algebra Soundness.
Import ListNotations.

Definition GF2 : field.
Proof.
  refine (Build_field bool false true xorb andb (fun b => b) _ _ _); try easy.
  - constructor; now repeat intros [].
  - intros []; [right; now exists true|now left].
Defined.

Definition number (i j : nat) : nat := i * (i + 1) / 2 + j.
Definition unnumbered (f : nat -> bool) : nat -> nat -> bool := fun i j => f (number i j).
Definition numbered n (g : nat -> nat -> bool) : nat -> GF2 :=
  fun k => g (fst (nth k (edges n) (0, 0))) (snd (nth k (edges n) (0, 0))).
Definition checks (matrix : list (list N)) : list check :=
  map (fun row => unnumbered (fun k => N.odd (nth k row 0%N))) matrix.

Lemma in_edges n i j : In (i, j) (edges n) <-> j <= i < n.
Proof.
  unfold edges. rewrite in_flat_map. split.
  - intros (a & A%in_seq & (b & [= <- <-] & B%in_seq)%in_map_iff). lia.
  - exists i. split; [|apply in_map]; apply in_seq; lia.
Qed.

Lemma edges_in_order n : map (fun e => number (fst e) (snd e)) (edges n) = seq 0 (length (edges n)).
Proof.
  enough (E : map (fun e => number (fst e) (snd e)) (edges n) = seq 0 (n * (n + 1) / 2)).
  { rewrite <- (map_length (fun e => number (fst e) (snd e))), E. now rewrite seq_length. }
  unfold edges. induction n as [|n IH]; auto.
  replace (S n * (S n + 1)) with (n * (n + 1) + (n + 1) * 2) by lia.
  rewrite Nat.div_add, seq_S, flat_map_app, map_app, IH, (seq_app (_ / 2)) by easy. f_equal.
  cbn [flat_map Nat.add]. rewrite app_nil_r, map_map. unfold number. cbn [fst snd].
  clear IH. generalize (n * (n + 1) / 2). intros s.
  induction (n + 1) as [|l IHl]; auto. now rewrite !seq_S, map_app, IHl.
Qed.

Lemma renumbered n f k : k < length (edges n) -> numbered n (unnumbered f) k = f k.
Proof.
  intros K. unfold numbered, unnumbered. f_equal.
  rewrite <- (map_nth (fun e => number (fst e) (snd e))), edges_in_order. now apply seq_nth.
Qed.

Lemma all_edges_numbered n (P : nat -> nat -> Prop) : (forall i j, j <= i < n -> P i j) <->
  forall k, k < length (edges n) -> P (fst (nth k (edges n) (0, 0))) (snd (nth k (edges n) (0, 0))).
Proof.
  split.
  - intros H k K. apply H, in_edges. rewrite <- surjective_pairing. now apply nth_In.
  - intros H i j (k & K%H & E)%in_edges%(In_nth _ _ (0, 0)). now rewrite E in K.
Qed.

Lemma codeword_numbered n code g :
  codeword n code g <-> satisfies (edges n) (map (numbered n) code) (numbered n g).
Proof.
  assert (E : forall c, parity n c g
    = @sum GF2 _ (seq 0 (length (edges n))) (fun k => numbered n c k && numbered n g k)).
  { intros c. unfold parity. rewrite (tabulate (edges n) (0, 0)) at 1.
    induction (seq 0 (length (edges n))) as [|k l IH]; simpl; [|rewrite IH]; auto. }
  split.
  - intros G ? (c & <- & I%G)%in_map_iff. now rewrite E in I.
  - intros G c I. rewrite E. now apply G, in_map.
Qed.

Lemma checks_numbered {T} n (f : T -> nat -> bool) rows g :
  satisfies (edges n) (map (numbered n) (map (fun r => unnumbered (f r)) rows)) g
  <-> @satisfies GF2 (edges n) (map f rows) g.
Proof. rewrite map_map. apply (@solves_alike GF2). intros r k K%in_seq. now rewrite renumbered. Qed.

Lemma codeword_unnumbered n code g :
  codeword n code (unnumbered g) <-> @satisfies GF2 (edges n) (map (numbered n) code) g.
Proof.
  rewrite codeword_numbered. apply (@solves_alike GF2). intros r k K%in_seq. now rewrite renumbered.
Qed.

Section Verdicts.
  Variables (n : nat) (matrix : list (list N)).
  Let R := bits_represent GF2 eq_refl.

  Lemma same_code g : satisfies (edges n) (map (numbered n) (checks matrix)) g
    <-> satisfies (edges n) (map (get R) (vectors bits N.odd matrix)) g.
  Proof.
    unfold checks, vectors. rewrite checks_numbered, map_map. apply (@solves_alike GF2).
    intros r k _.
    unfold get. cbn. rewrite (map_nth N.odd r 0%N). now destruct N.odd.
  Qed.

  Theorem proved rho combinations symmetries sets :
    check_corrects bits N.odd (edges n) matrix n rho combinations symmetries sets = true ->
    corrects n (checks matrix) rho.
  Proof.
    intros H%(check_corrects_sound R _ _ _ _ same_code) g cover G%codeword_numbered L C.
    apply all_edges_numbered, (H _ cover G L). intros k K I J. apply not_true_is_false.
    intros E. rewrite all_edges_numbered in C. specialize (C k K E). tauto.
  Qed.

  Theorem refuted rho cover word :
    check_fails bits N.odd (edges n) matrix n rho cover word = true ->
    ~ corrects n (checks matrix) rho.
  Proof.
    intros Checked H. apply (check_fails_sound R _ _ _ _ same_code) in Checked.
    destruct Checked as (g & W & G%codeword_unnumbered & L & _ & C & N).
    apply N. intros k K. rewrite <- (renumbered n g k K). revert k K.
    apply (all_edges_numbered n (fun i j => unnumbered g i j = false)), (H _ W G L).
    rewrite all_edges_numbered.
    intros k K E. apply (eq_trans (eq_sym (renumbered n g k K))) in E. specialize (C k K).
    destruct (in_dec Nat.eq_dec (fst (nth k (edges n) (0, 0))) W); auto.
    destruct (in_dec Nat.eq_dec (snd (nth k (edges n) (0, 0))) W); auto. now rewrite C in E.
  Qed.

  Theorem ranked r basis in_basis pivots :
    check_rank bits N.odd (edges n) matrix r basis in_basis pivots = true ->
    has_rank n (checks matrix) r.
  Proof.
    intros [(other & L & E) Least]%(check_rank_sound R _ _ _ _ same_code). split.
    - exists (map (fun c => unnumbered c) other). split; [now rewrite map_length|].
      intros g. now rewrite !codeword_numbered, checks_numbered, map_id.
    - intros s (fewer & <- & Same). rewrite <- (map_length (numbered n)). apply Least.
      intros g. rewrite <- !codeword_unnumbered. apply Same.
  Qed.
End Verdicts.
