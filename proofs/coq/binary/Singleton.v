(* The Singleton bound: the checks must tell apart all labels of the edges at rho nodes. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect zify.
From GraphCodes Require Import Statements Lists Graphs Independence WideSingleton.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

(* The edges at the nodes 0 .. rho - 1. *)
Definition erased n rho (e : 'I_n * 'I_n) := (e.2 <= e.1) && (e.2 < rho).
Arguments erased : clear implicits.

Lemma card_erased n rho : rho <= n -> #|erased n rho| + 'C(rho, 2) = rho * n.
Proof.
move=> rho_le; have -> : #|erased n rho| = \sum_(j < rho) (n - j).
  rewrite -sum1_card (big_ord_widen n (fun j => n - j)) //.
  rewrite -(pair_big_dep xpredT (fun i j : 'I_n => (j <= i) && (j < rho)) (fun _ _ => 1)) /=.
  rewrite (exchange_big_dep (fun j : 'I_n => j < rho) (fun i j _ both => proj2 (andP both))).
  apply: eq_bigr => j j_lt; rewrite -[RHS]muln1 -sum_nat_const_nat big_geq_mkord.
  by apply: eq_bigl => i; rewrite j_lt andbT.
have := sum_below rho 0; rewrite muln0 addn0 big_mkord => <-.
rewrite -big_split /= -[rho in RHS]card_ord -sum_nat_const.
by apply: eq_bigr => j _; have := ltn_ord j; lia.
Qed.

(* Cut down to those edges, the checks of the code force each of them to be zero. *)
Lemma erased_bound n code rho : corrects n code rho -> #|erased n rho| <= size code.
Proof.
move=> correct; pose cut (c : check) : check := fun i j => c i j && (j < rho).
pose edge (e : {e | erased n rho e}) := single_edge (sval e).1 (sval e).2.
have in_range (e : {e | erased n rho e}) : (sval e).2 <= (sval e).1 < n.
  by have /andP[-> _] /= := svalP e.
rewrite -(size_map cut) -card_sig; apply: (@fewest_checks n _ edge) => [b zero e | g g_code e].
  rewrite -(zero _ _ (in_range e)) (bigD1 e) //= /edge /single_edge !eqxx !andbT.
  rewrite big1 ?addbF // => e'; rewrite -val_eqE -pair_eqE /= => /negPf.
  by rewrite !val_eqE => ->; rewrite andbF.
rewrite parityC parity_single_edge //; have /andP[_ in_cover] := svalP e.
rewrite -[LHS]andbT -in_cover; apply: (correct (cut g) (List.seq 0 rho)).
- move=> c /(List.in_map cut)/g_code <-; apply: eq_parity => i j _.
  by rewrite /cut andbA andbAC.
- by rewrite List.seq_length.
- by move=> i j _ /andP[_ j_lt]; right; apply/List.in_seq; lia.
- by have /andP[/leP ? /ltP ?] := in_range e.
Qed.

Theorem singleton n code rho : rho <= n -> corrects n code rho ->
  rho * n - rho * (rho - 1) %/ 2 <= size code.
Proof.
by move=> /card_erased<- /erased_bound; rewrite subn1 divn2 -bin2 addnK.
Qed.
