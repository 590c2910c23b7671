(* Repeated q-th powers, for a power q of the characteristic. They respect sums and products. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg matrix.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Section Frobenius.

Variables (R : comRingType) (q : nat).
Hypothesis char_q : [char R].-nat q.
Implicit Types x y : R.

Definition frob t x := x ^+ (q ^ t).

Lemma frob0x x : frob 0 x = x.
Proof. exact: expr1. Qed.

Lemma frob_frob s t x : frob s (frob t x) = frob (s + t) x.
Proof. by rewrite /frob -exprM -expnD addnC. Qed.

Lemma frob_fixed t x : frob 1 x = x -> frob t x = x.
Proof. by move=> fixed; elim: t => [|t IH]; rewrite ?frob0x // -add1n -frob_frob IH. Qed.

Lemma frobx0 t : frob t 0 = 0.
Proof. by case/andP: char_q => q_gt0 _; rewrite /frob expr0n expn_eq0 eqn0Ngt q_gt0. Qed.

Lemma frobx1 t : frob t 1 = 1.
Proof. exact: expr1n. Qed.

Lemma frobM t x y : frob t (x * y) = frob t x * frob t y.
Proof. exact: exprMn. Qed.

Lemma frobD t x y : frob t (x + y) = frob t x + frob t y.
Proof. by apply: exprDn_char; rewrite pnatX char_q. Qed.

Lemma frobN t x : frob t (- x) = - frob t x.
Proof. by apply: exprNn_char; rewrite pnatX char_q. Qed.

Lemma frob_sum t I (r : seq I) (P : pred I) (F : I -> R) :
  frob t (\sum_(i <- r | P i) F i) = \sum_(i <- r | P i) frob t (F i).
Proof. exact: (big_morph _ (frobD t) (frobx0 t)). Qed.

Lemma frob_bit t x (b : bool) : frob t (x *+ b) = frob t x *+ b.
Proof. by case: b; rewrite ?frobx0. Qed.

(** * The same for each entry of a matrix *)

Definition frobmx t m n (A : 'M[R]_(m, n)) := map_mx (frob t) A.

(* If R contains GF(q), this says that A is a matrix over GF(q). *)
Definition fixed m n (A : 'M[R]_(m, n)) := forall i j, frob 1 (A i j) = A i j.

Lemma frobmx_fixed t m n (A : 'M_(m, n)) : fixed A -> frobmx t A = A.
Proof. by move=> A_fixed; apply/matrixP => i j; rewrite mxE frob_fixed. Qed.

Lemma frob0mx m n (A : 'M_(m, n)) : frobmx 0 A = A.
Proof. by apply/matrixP => i j; rewrite mxE frob0x. Qed.

Lemma frobmx_frob s t m n (A : 'M_(m, n)) : frobmx s (frobmx t A) = frobmx (s + t) A.
Proof. by apply/matrixP => i j; rewrite !mxE frob_frob. Qed.

Lemma frobmx0 t m n : frobmx t (0 : 'M_(m, n)) = 0.
Proof. by apply/matrixP => i j; rewrite !mxE frobx0. Qed.

Lemma frobmxB t m n (A B : 'M_(m, n)) : frobmx t (A - B) = frobmx t A - frobmx t B.
Proof. by apply/matrixP => i j; rewrite !mxE frobD frobN. Qed.

Lemma frobmxM t m n p (A : 'M_(m, n)) (B : 'M_(n, p)) :
  frobmx t (A *m B) = frobmx t A *m frobmx t B.
Proof.
by apply/matrixP => i j; rewrite !mxE frob_sum; apply: eq_bigr => k _; rewrite !mxE frobM.
Qed.

Lemma frobmxT t m n (A : 'M_(m, n)) : frobmx t A^T = (frobmx t A)^T.
Proof. by rewrite map_trmx. Qed.

End Frobenius.

Lemma frob_eq0 (K : fieldType) q t (x : K) : [char K].-nat q -> (frob q t x == 0) = (x == 0).
Proof. by case/andP=> q_gt0 _; rewrite expf_eq0 expn_gt0 q_gt0. Qed.
