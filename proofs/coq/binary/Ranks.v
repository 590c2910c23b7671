(* The ranks of C2 and C3. The checks S sum to zero, and so do the checks T. For the n of the
   theorems below there is no other relation. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect zify.
From GraphCodes Require Import Statements Lists Graphs Independence Singleton Cyclic.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Definition diagonals n := List.map (diagonal n) (List.seq 0 n).

Lemma C2_definable n : 0 < n -> definable n (C2 n) (2 * n - 1).
Proof.
move=> n_gt0; exists (later_neighborhoods n ++ diagonals n); split=> [|g].
  by rewrite lengthE size_cat !size_map !size_iota; lia.
split=> [/codeword_cat[/later_neighborhoodsP S /codeword_map D] | /slope_codeP[S D _]].
  exact/slope_codeP.
by apply/codeword_cat; split; [apply/later_neighborhoodsP | apply/codeword_map].
Qed.

(* C2 meets the Singleton bound. *)
Theorem C2_has_rank n : prime n -> n <> 2 -> has_rank n (C2 n) (2 * n - 1).
Proof.
move=> n_prime n_neq2; split=> [|s [other [<- same]]]; first exact/C2_definable/prime_gt0.
apply/leP/(@singleton n other 2 (prime_gt1 n_prime)) => g cover /same.
exact: C2_corrects.
Qed.

Lemma C3_definable n : 0 < n -> definable n (C3 n) (3 * n - 2).
Proof.
move=> n_gt0; exists (later_neighborhoods n ++ diagonals n ++ later_lines n); split=> [|g].
  by rewrite lengthE !size_cat !size_map !size_iota; lia.
split=> [/codeword_cat[/later_neighborhoodsP S] | /slope_codeP[S D T]].
  case/codeword_cat => /codeword_map D /later_linesP T.
  by apply/slope_codeP; split=> // a /[!inE] /eqP->.
apply/codeword_cat; split; first exact/later_neighborhoodsP.
by apply/codeword_cat; split; [apply/codeword_map | apply/later_linesP/T].
Qed.

Lemma affine_onto n a b x : 0 < n -> coprime n a -> exists k, a * k + b = x %[mod n].
Proof.
move=> n_gt0 a_unit; pose y := chinese n a (x + n.-1 * b) 0.
have /dvdnP[k yE] : a %| y by rewrite /dvdn chinese_modr // mod0n.
exists k; rewrite mulnC -yE -modnDml chinese_modl // modnDml -addnA -mulSnr prednK //.
by rewrite addnC mulnC modnMDl.
Qed.

Section Relations.

(* A relation among the checks, with the coefficients h on S, d on D and t on T. *)
Variables (n : nat) (h d t : nat -> bool).
Hypotheses (n_gt0 : 0 < n) (unit2 : coprime n 2) (unit3 : coprime n 3).
Hypothesis on_edges : forall i j, j <= i < n ->
  h i (+) h j (+) d ((i + j) %% n) (+) (t ((i + 2 * j) %% n) (+) t ((j + 2 * i) %% n)) = false.

Let T x := t (x %% n).

Let relation i j :
  h (i %% n) (+) h (j %% n) (+) d ((i + j) %% n) (+) (T (i + 2 * j) (+) T (j + 2 * i)) = false.
Proof.
wlog ji : i j / j %% n <= i %% n.
  move=> sym; case/orP: (leq_total (j %% n) (i %% n)) => /sym //.
  by rewrite (addnC j i) (addbC (h _)) (addbC (T _)).
have reduce a b : (a %% n + 2 * (b %% n)) %% n = (a + 2 * b) %% n.
  by rewrite -modnDmr modnMmr modnDm.
by have := @on_edges (i %% n) (j %% n); rewrite ji ltn_mod !reduce modnDm; apply.
Qed.

(* Only D holds the loops. *)
Lemma relation_D m : d (m %% n) = false.
Proof.
have [k <-] := affine_onto 0 m n_gt0 unit2; have := relation k k.
by rewrite !addbb addbF addn0 mul2n addnn.
Qed.

(* Around the triangle k, k + 1, k + 2, h cancels. What is left says that t has period 4. *)
Lemma relation_period x : T (x + 4) = T x.
Proof.
have [k kE] := affine_onto 1 x n_gt0 unit3.
rewrite /T -modnDml -kE modnDml -!/(T _).
have edge a b : h ((k + a) %% n) (+) h ((k + b) %% n)
    = T (3 * k + (a + 2 * b)) (+) T (3 * k + (b + 2 * a)).
  have := relation (k + a) (k + b); rewrite relation_D addbF.
  have shift u v : k + u + 2 * (k + v) = 3 * k + (u + 2 * v) by lia.
  by rewrite !shift; case: (_ (+) h _); case: (T _ (+) _).
have := edge 0 1; have := edge 1 2; have := edge 0 2; rewrite -addnA.
rewrite -[0 + 2 * 1]/2 -[1 + 2 * 0]/1 -[1 + 2 * 2]/5 -[2 + 2 * 1]/4 -[0 + 2 * 2]/4 -[2 + 2 * 0]/2.
by do 3!case: (h _); do 4!case: (T _).
Qed.

Lemma relation_T x : t (x %% n) = t 0.
Proof.
have unit4 : coprime n 4 by rewrite (coprimeMr n 2 2) unit2.
have [k <-] := affine_onto 0 x n_gt0 unit4; rewrite addn0 -/(T _).
by elim: k => [|k <-]; rewrite ?mulnSr ?relation_period // /T mod0n.
Qed.

Lemma relation_S i : h (i %% n) = h 0.
Proof.
have := relation i 0; rewrite relation_D /T !relation_T addbb !addbF mod0n.
by case: (h _); case: (h _).
Qed.

End Relations.

(* The checks of C3 without S_0 and T_0. *)
Definition C3_basis m (k : 'I_m + 'I_m.+1 + 'I_m) : check :=
  match k with
  | inl (inl v) => neighborhood v.+1
  | inl (inr v) => diagonal m.+1 v
  | inr v => line m.+1 2 v.+1
  end.

Lemma C3_basis_independent m :
  coprime m.+1 2 -> coprime m.+1 3 -> independent_checks m.+1 (@C3_basis m).
Proof.
move=> unit2 unit3 b zero.
pose spread r (b' : 'I_r -> bool) s x := \xor_(v < r) (b' v && (x == s + v)).
have spreadE r b' s (v : 'I_r) : spread r b' s (s + v) = b' v.
  rewrite /spread (bigD1 v) //= eqxx andbT big1 ?addbF // => w.
  by rewrite eqn_add2l val_eqE eq_sym => /negPf->; rewrite andbF.
have spread0 r b' : spread r b' 1 0 = false by apply: big1 => v _; rewrite andbF.
pose h := spread m (fun v => b (inl (inl v))) 1.
pose d := spread m.+1 (fun v => b (inl (inr v))) 0.
pose t := spread m (fun v => b (inr v)) 1.
have on_edges i j : j <= i < m.+1 -> h i (+) h j (+) d ((i + j) %% m.+1)
    (+) (t ((i + 2 * j) %% m.+1) (+) t ((j + 2 * i) %% m.+1)) = false.
  move=> ij; rewrite -[RHS](zero i j ij) !big_sumType.
  congr (_ (+) _ (+) _); rewrite -?big_split; apply: eq_bigr => v _; rewrite /C3_basis.
  - by rewrite neighborhoodE andb_addr.
  - by rewrite diagonalE.
  - by rewrite line2E ?andb_addr //; lia.
case=> [[v|v]|v].
- have := relation_S (ltn0Sn m) unit2 unit3 on_edges (1 + v).
  by rewrite modn_small ?ltnS // /h spreadE spread0.
- have := relation_D (ltn0Sn m) unit2 on_edges (0 + v).
  by rewrite modn_small ?add0n // /d (spreadE _ _ 0).
- have := relation_T (ltn0Sn m) unit2 unit3 on_edges (1 + v).
  by rewrite modn_small ?ltnS // /t spreadE spread0.
Qed.

(* For the rank it is enough that n is coprime to 6: it need not be prime. *)
Theorem C3_has_rank n : coprime n 2 -> coprime n 3 -> has_rank n (C3 n) (3 * n - 2).
Proof.
case: n => // m unit2 unit3; split=> [|s [other [<- same]]]; first exact: C3_definable.
apply/leP/(leq_trans _ (fewest_checks (C3_basis_independent unit2 unit3) _)).
  by rewrite !card_sum !card_ord; lia.
move=> g /same/slope_codeP[S D /(_ 2 isT) T] [[v|v]|v]; [apply: S | apply: D | apply: T];
  exact: (ltn_ord v).
Qed.
