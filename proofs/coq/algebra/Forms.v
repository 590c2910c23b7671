(* The bilinear form u E v^T of a square matrix E. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg zmodp matrix.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

(* A sum over all pairs, folded onto the pairs with j <= i. *)
Lemma big_fold (R : Type) (idx : R) (op : Monoid.com_law idx) n (F : 'I_n -> 'I_n -> R) :
  \big[op/idx]_(i < n) \big[op/idx]_(j < n) F i j
  = \big[op/idx]_(i < n) \big[op/idx]_(j < n | (j <= i)%N)
      (if i == j :> nat then F i i else op (F i j) (F j i)).
Proof.
under eq_bigr => i _ do rewrite (bigID (fun j : 'I_n => j <= i)%N).
rewrite big_split /= [X in op _ X](exchange_big_dep predT) //= -big_split.
apply: eq_bigr => i _ /=; rewrite big_mkcond [X in op _ X]big_mkcond [RHS]big_mkcond -big_split.
by apply: eq_bigr => j _ /=; case: ltngtP => [| |/val_inj->]; rewrite ?Monoid.mulm1.
Qed.

Section Forms.

Variables (K : fieldType) (n : nat).
Implicit Types (E : 'M[K]_n) (u v : 'rV[K]_n).

Definition form E u v := (u *m E *m v^T) 0 0.

Lemma formE E u v : form E u v = \sum_k \sum_l u 0 k * v 0 l * E k l.
Proof.
rewrite /form mxE exchange_big; apply: eq_bigr => l _; rewrite !mxE mulr_suml.
by apply: eq_bigr => k _; rewrite mulrAC.
Qed.

Lemma form_delta E k l : form E (delta_mx 0 k) (delta_mx 0 l) = E k l.
Proof. by rewrite /form trmx_delta -rowE -colE !mxE. Qed.

Lemma form_tr E u v : form E^T u v = form E v u.
Proof. by rewrite /form -{1}[u]trmxK -!trmx_mul mxE mulmxA. Qed.

Lemma formD E E' u v : form (E + E') u v = form E u v + form E' u v.
Proof. by rewrite /form mulmxDr mulmxDl mxE. Qed.

Lemma formB E E' u v : form (E - E') u v = form E u v - form E' u v.
Proof. by rewrite /form mulmxBr mulmxBl mxE [X in _ + X]mxE. Qed.

Lemma formDl E u u' v : form E (u + u') v = form E u v + form E u' v.
Proof. by rewrite /form !mulmxDl mxE. Qed.

Lemma formDr E u v v' : form E u (v + v') = form E u v + form E u v'.
Proof. by rewrite -form_tr formDl !form_tr. Qed.

Lemma form0l E u v : u *m E = 0 -> form E u v = 0.
Proof. by rewrite /form => ->; rewrite mul0mx mxE. Qed.

Lemma form_rows E m m' (A : 'M_(m, n)) (B : 'M_(m', n)) i j :
  form E (row i A) (row j B) = (A *m E *m B^T) i j.
Proof. by rewrite /form -row_mul !mxE; apply: eq_bigr => k _; rewrite !mxE. Qed.

Lemma form_mul E m m' c c' (A : 'M_(m, n)) (B : 'M_(m', n)) :
  form E (c *m A) (c' *m B) = \sum_i \sum_j c 0 i * c' 0 j * form E (row i A) (row j B).
Proof.
rewrite {1}/form trmx_mul mulmxA -(mulmxA c) -(mulmxA c) mxE exchange_big.
apply: eq_bigr => j _; rewrite mxE mulr_suml; apply: eq_bigr => i _.
by rewrite form_rows mulrAC [c'^T _ _]mxE.
Qed.

(** * The quadratic form u E u^T, whose polar form is that of E + E^T *)

Lemma quadraticD E u v : form E (u + v) (u + v) = form E u u + form (E + E^T) u v + form E v v.
Proof. by rewrite formDl !formDr formD form_tr !addrA. Qed.

Lemma quadratic_mul E m c (A : 'M_(m, n)) :
  form E (c *m A) (c *m A) = \sum_(i < m) \sum_(j < m | (j <= i)%N)
    c 0 i * c 0 j * form (if i == j then E else E + E^T) (row j A) (row i A).
Proof.
rewrite form_mul big_fold; apply: eq_bigr => i _; apply: eq_bigr => j _ /=; rewrite val_eqE.
by case: eqP => [-> // | _]; rewrite formD form_tr mulrDr addrC (mulrC (c 0 j)).
Qed.

Lemma quadratic_mul0 E m c (A : 'M_(m, n)) : A *m (E + E^T) = 0 ->
  (forall i, form E (row i A) (row i A) = 0) -> form E (c *m A) (c *m A) = 0.
Proof.
move=> polar0 diagonal0; rewrite quadratic_mul big1 // => i _; rewrite big1 // => j _.
by case: eqP => [-> | _]; rewrite ?diagonal0 ?mulr0 // form_rows polar0 mul0mx mxE mulr0.
Qed.

(* On a triangular matrix, the quadratic form determines the entries. *)
Lemma quadratic_triangular E : (forall k l : 'I_n, (k < l)%N -> E k l = 0) ->
  (forall u, form E u u = 0) -> E = 0.
Proof.
move=> upper0 zero; apply/matrixP => k l; rewrite mxE.
case: (ltngtP k l) => [/upper0 // | /upper0 mirror0 | /val_inj->]; last by rewrite -form_delta.
have := quadraticD E (delta_mx 0 k) (delta_mx 0 l).
by rewrite !zero form_delta !mxE mirror0 add0r !addr0.
Qed.

End Forms.
