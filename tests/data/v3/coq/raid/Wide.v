(* The three checks in the words of WideStatements.v, for any graph and any finite field. *)
Set Warnings "-notation-overridden,-ambiguous-paths,-deprecated".
From Coq Require Import BinNat Nnat Ring_theory.
From GraphCodes Require Import Rows Checker Algebra Soundness Fields.
From mathcomp Require Import all_ssreflect ssralg finalg matrix mxalgebra.
From GraphCodes Require Import WideStatements Elements.
Import GRing.Theory.
Local Open Scope ring_scope.

(** * MathComp's lists and sums, and those of the standard library *)

Lemma nth_stdlib {T} (d : T) l k : List.nth k l d = nth d l k.
Proof. by elim: l k => [|t l IH] [|k] /=. Qed.

Lemma in_stdlib {T : eqType} (t : T) l : reflect (List.In t l) (t \in l).
Proof.
  elim: l => [|u l IH]; first by constructor.
  by rewrite inE eq_sym; apply: (iffP orP) => -[/eqP|/IH]; by [left | right].
Qed.

Section Verdicts.
  Variables (F : finFieldType) (g : graph).

  Definition as_field : field.
  Proof.
    refine (Build_field F 0 1 +%R *%R -%R _ _ _).
    - exact: (mk_rt _ _ _ _ _ _ _ (@add0r _) (@addrC _) (@addrA _) (@mul1r _) (@mulrC _) (@mulrA _)
                (@mulrDl _) (fun _ _ => erefl) (@subrr _)).
    - exact/eqP/oner_neq0.
    - by move=> a; case: (eqVneq a 0) => [|/mulVf]; [left | right; exists a^-1].
  Defined.
  Notation satisfies := (@satisfies as_field (edges g)).

  Lemma sum_big n (f : nat -> F) : @sum as_field _ (List.seq 0 n) f = \sum_(e < n) f e.
  Proof.
    rewrite -(big_mkord xpredT) /index_iota subn0.
    by elim: n 0%N => [|n IH] s /=; rewrite ?big_nil // big_cons -IH.
  Qed.

  Definition checks (H : seq (seq F)) : seq (nat -> F) := List.map (fun row k => row`_k) H.

  Lemma codeword_satisfies H word : codeword g H word <-> satisfies (checks H) word.
  Proof.
    split=> [G c /List.in_map_iff [row [<- /in_stdlib /G]]|G row /in_stdlib I];
      first by rewrite sum_big.
    by rewrite -[RHS](G _ (List.in_map _ _ _ I)) sum_big.
  Qed.

  Lemma covered_erases failed (word : nat -> F) : @covered as_field (edges g) failed word <->
    forall e, (e < num_edges g)%N -> ~~ erases g failed e -> word e = 0.
  Proof.
    split=> Z e /ltP E; move: (Z e E); rewrite /erases nth_stdlib negb_or.
    - by move=> Ze /andP [/in_stdlib I /in_stdlib J]; apply: Ze.
    - by move=> Ze /in_stdlib I /in_stdlib J; apply: Ze; rewrite I J.
  Qed.

  (** * The least number of checks is the rank *)

  Notation width := (num_edges g).
  Definition mx (cs : seq (nat -> F)) : 'M[F]_(size cs, width) :=
    \matrix_(k, e) nth (fun _ => 0) cs k e.
  Definition spread (u : 'I_width -> F) (e : nat) : F := oapp u 0 (insub e).

  Lemma satisfies_mx cs word : satisfies cs word <-> mx cs *m (\col_(e < width) word e) = 0.
  Proof.
    have E k : (mx cs *m \col_(e < width) word e) k ord0
             = @sum as_field _ (List.seq 0 width) (fun e => List.nth k cs (fun _ => 0) e * word e).
      by rewrite sum_big mxE nth_stdlib; apply: eq_bigr => e _; rewrite !mxE.
    split=> [G|/colP G c /(List.In_nth _ _ (fun _ => 0)) [k [/ltP K <-]]].
    - by apply/colP => k; rewrite E mxE; apply/G/List.nth_In/ltP; exact: ltn_ord.
    - by have := G (Ordinal K); rewrite E mxE.
  Qed.

  Lemma implied_below cs ds :
    (forall word, satisfies cs word -> satisfies ds word) -> (mx ds <= mx cs)%MS.
  Proof.
    move=> Implies; rewrite submxE; apply/eqP/matrixP => i j.
    have E : \col_(e < width) spread (fun e => cokermx (mx cs) e j) e
      = cokermx (mx cs) *m delta_mx j ord0.
      by rewrite -colE; apply/colP => e; rewrite [LHS]mxE [RHS]mxE /spread valK.
    have /Implies /satisfies_mx : satisfies cs (spread (fun e => cokermx (mx cs) e j)).
      by apply/satisfies_mx; rewrite E mulmxA mulmx_coker mul0mx.
    by rewrite E mulmxA -colE => /colP /(_ i); rewrite [LHS]mxE => ->; rewrite !mxE.
  Qed.

  Lemma needs_rank cs r : @needs as_field (edges g) cs r -> \rank (mx cs) = r.
  Proof.
    case=> [[other [L Same]] Least]; apply/eqP; rewrite eqn_leq; apply/andP; split.
      rewrite -L; apply: leq_trans (rank_leq_row (mx other)).
      by apply/mxrankS/implied_below => word /Same.
    pose B := row_base (mx cs);
      pose base := List.map (fun i => spread (B i)) (enum 'I_(\rank (mx cs))).
    rewrite -[\rank _]size_enum_ord -(size_map (fun i => spread (B i))); apply/leP/(Least base).
    move=> word G; apply/satisfies_mx.
    have /submxP [D ->] : (mx cs <= B)%MS by rewrite eq_row_base.
    rewrite -mulmxA; suff -> : B *m \col_(e < width) word e = 0 by rewrite mulmx0.
    apply/colP => i; have /in_stdlib I := mem_enum 'I_(\rank (mx cs)) i.
    rewrite [LHS]mxE [RHS]mxE -[RHS](G _ (List.in_map _ _ _ I)) sum_big.
    by apply: eq_bigr => e _; rewrite [X in _ * X]mxE /spread valK.
  Qed.

  Lemma rank_checks H : rank g H = \rank (mx (checks H)).
  Proof.
    rewrite /rank /mx; have -> : size (checks H) = size H by exact: size_map.
    congr (\rank _); apply/matrixP => k e; rewrite !mxE.
    by rewrite [checks H]/(map _ H) (nth_map [::]).
  Qed.

  (** * The verdicts *)

  Variables (p : N) (m : nat) (modulus : N) (x : F) (matrix : seq (seq N)).
  Hypothesis root : is_root p m modulus x.
  Notation C := (galois_field p m modulus).
  Notation code := (elements p m x matrix).

  Lemma same_code : p <> N0 -> exists R : represents C as_field, forall word,
    satisfies (checks code) word
      <-> satisfies (List.map (get R) (vectors C (of_number C) matrix)) word.
  Proof.
    move=> P; have [Char Root] := root.
    have [||||||R Reads] :=
      @galois_field_reads as_field (fun a => (N.to_nat a)%:R) _ _ _ _ p P _ x m modulus _ => //.
    - by move=> a b; rewrite N2Nat.inj_add natrD.
    - by move=> a b; rewrite N2Nat.inj_mul natrM.
    - move/eqP: Root; rewrite addr_eq0 => /eqP /= <-.
      by elim: (m) => //= k ->; rewrite exprS.
    exists R => word; rewrite /checks /vectors [code]/(List.map _ matrix) !List.map_map.
    apply: solves_alike => row k _; congr (_ * _).
    by elim: row k => [|a row IH] [|k] //=; rewrite ?get_nil ?get_head ?get_tail ?Reads.
  Qed.

  Theorem proved rho combinations symmetries sets : p <> N0 ->
    check_corrects C (of_number C) (edges g) matrix (nodes g) rho combinations symmetries sets
      = true ->
    corrects g code rho.
  Proof.
    case/same_code=> R Same /(check_corrects_sound R _ _ _ _ Same) H word failed.
    move=> /codeword_satisfies G /leP L _ /covered_erases Z e /ltP E.
    exact: H G L Z e E.
  Qed.

  Theorem refuted rho cover word : p <> N0 ->
    check_fails C (of_number C) (edges g) matrix (nodes g) rho cover word = true ->
    ~ corrects g code rho.
  Proof.
    case/same_code=> R Same /(check_fails_sound R _ _ _ _ Same) [w [failed]].
    case=> /codeword_satisfies G [/leP L [B [/covered_erases Z N]]] H; apply: N => e /ltP E.
    by apply: (H w failed) => //; apply/allP => v /in_stdlib /B /ltP.
  Qed.

  Theorem ranked r basis in_basis pivots : p <> N0 ->
    check_rank C (of_number C) (edges g) matrix r basis in_basis pivots = true -> rank g code = r.
  Proof.
    by case/same_code=> R Same /(check_rank_sound R _ _ _ _ Same) /needs_rank <-;
      apply: rank_checks.
  Qed.
End Verdicts.
