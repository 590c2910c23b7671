(* The lemma behind every correction theorem here. Let y_1 .. y_r be independent over F2. If
     sum y_w a_w = 0   and   sum (y_w a_w^(2^t) + y_w^(2^t) a_w) = 0 for 0 < t < r,
   then a = y A for an alternating matrix A of zeros and ones. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg matrix zify.
From GraphCodes Require Import CharTwo Moore.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Section Alternating.

Variables (K : fieldType) (r : nat).
Hypothesis char2 : 2%N \in [char K].
Implicit Types A P : 'M[K]_r.

Definition alternating A := (forall i j, A i j = A j i) /\ forall i, A i i = 0.

(* In characteristic 2 the alternating matrices are those of the form U + U^T. *)
Lemma alternating_congruent P A : alternating A -> alternating (P *m A *m P^T).
Proof.
case=> A_sym A_diag; pose U := \matrix_(i, j) (A i j *+ (i < j)%N).
have -> : A = U + U^T.
  apply/matrixP => i j; rewrite !mxE (A_sym j).
  by case: ltngtP => [_|_|/val_inj->]; rewrite ?addr0 ?add0r.
have -> : P *m (U + U^T) *m P^T = P *m U *m P^T + (P *m U *m P^T)^T.
  by rewrite mulmxDr mulmxDl !trmx_mul trmxK mulmxA.
by move: (_ *m _) => V; split=> [i j | i]; rewrite !mxE; [apply: addrC | apply: addrr_char2].
Qed.

(* An alternating matrix of rank at most 1 is zero. *)
Lemma alternating_rank1 P A : P \in unitmx -> alternating A ->
  (forall s w : 'I_r, (0 < s)%N -> (P *m A) s w = 0) -> A = 0.
Proof.
move=> P_unit /(alternating_congruent P)[E_sym E_diag] killed.
have lower (s t : 'I_r) : (0 < s)%N -> (P *m A *m P^T) s t = 0.
  by move=> s_gt0; rewrite mxE big1 // => w _; rewrite killed ?mul0r.
have E0 : P *m A *m P^T = 0.
  apply/matrixP => s t; rewrite [RHS]mxE.
  case: (ltngtP s t) => [lt | lt | /val_inj-> //]; first rewrite E_sym;
    exact/lower/(leq_ltn_trans _ lt).
have PT_unit : P^T \in unitmx by rewrite unitmx_tr.
by rewrite -(mulKmx P_unit A) -(mulmxK PT_unit (P *m A)) E0 mul0mx mulmx0.
Qed.

Variables y a : 'I_r -> K.
Hypothesis y_indep : independent y.
Hypothesis quadratic0 : \sum_w y w * a w = 0.
Hypothesis bilinear0 :
  forall t, (0 < t < r)%N -> \sum_w (y w * frob t (a w) + frob t (y w) * a w) = 0.

Let M := moore y.
Let N := moore a.
Let A := invmx M *m N.
Let M_unit : M \in unitmx := moore_unit char2 y_indep.

(* The entries of N M^T are the premises and their repeated squares. *)
Lemma premises_alternating : alternating (N *m M^T).
Proof.
have entry s t : (N *m M^T) s t = \sum_w frob t (y w) * frob s (a w).
  by rewrite mxE; apply: eq_bigr => w _; rewrite !mxE mulrC.
split=> [s t | s]; last first.
  by rewrite entry; under eq_bigr do rewrite -frobM; rewrite -frob_sum // quadratic0 frobx0.
wlog ts : s t / (t < s)%N.
  by move=> sym; case: (ltngtP t s) => [/sym | /sym | /val_inj->].
apply/eqP; rewrite -addr_eq0_char2 // !entry -big_split /=.
have /bilinear0/(congr1 (frob t)) : (0 < s - t < r)%N by have := ltn_ord s; lia.
rewrite frobx0 frob_sum //.
by under eq_bigr do rewrite frobD // !frobM !frob_frob (subnKC (ltnW ts)); move->.
Qed.

Lemma solution_alternating : alternating A.
Proof.
have := alternating_congruent (invmx M) premises_alternating.
by rewrite mulmxA -(mulmxA _ M^T) -trmx_mul mulVmx // trmx1 mulmx1.
Qed.

Lemma solutionE (s w : 'I_r) : frob s (a w) = \sum_v frob s (y v) * A v w.
Proof.
have /matrixP/(_ s w) := mulKVmx M_unit N; rewrite [N s w]mxE mxE => <-.
by apply: eq_bigr => v _; rewrite [M s v]mxE.
Qed.

(* Squaring row s of N = M A gives row s + 1, so all rows of M but the first annihilate the
   sum of A and its entrywise square. *)
Lemma solution_idempotent v w : frob 1 (A v w) = A v w.
Proof.
have := solutionE; have := solution_alternating; move: A => B [B_sym B_diag] BE.
pose D := \matrix_(i, j) (frob 1 (B i j) + B i j).
suff /matrixP/(_ v w)/eqP : D = 0 by rewrite !mxE addr_eq0_char2 // => /eqP.
apply: (alternating_rank1 M_unit) => [|[[|s] s_lt] // u _].
  by split=> [i j | i]; rewrite !mxE; [rewrite B_sym | rewrite B_diag frobx0 addr0].
rewrite mxE; under eq_bigr do rewrite !mxE mulrDr.
rewrite big_split -BE /=; apply/eqP; rewrite addr_eq0_char2 //; apply/eqP.
rewrite -[in RHS]add1n -frob_frob (BE (Ordinal (ltnW s_lt))) frob_sum //.
by apply: eq_bigr => i _; rewrite frobM frob_frob.
Qed.

Theorem alternating_solution : exists B : 'I_r -> 'I_r -> bool,
  [/\ forall v w, B v w = B w v, forall w, B w w = false & forall w, a w = \sum_v y v *+ B v w].
Proof.
have [A_sym A_diag] := solution_alternating.
exists (fun v w => A v w == 1); split=> [v w | w | w]; first by rewrite A_sym.
  by rewrite A_diag eq_sym oner_eq0.
rewrite -[a w]frob0x (solutionE (Ordinal (leq_ltn_trans (leq0n w) (ltn_ord w)))).
apply: eq_bigr => v _; rewrite frob0x -[RHS]mulr_natr.
by rewrite -(idempotent_bit (solution_idempotent v w)).
Qed.

End Alternating.
