(* Each statement of Statements.v, ConeStatements.v and MdsStatements.v, under its own name. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect zify.
From GraphCodes Require Import Statements Lists FieldCode Cyclic Converses Singleton Ranks.
From GraphCodes Require ConeStatements WideSingleton Cone Frame MdsStatements Mds.

Theorem singleton_bound : Statements.singleton_bound.
Proof. by move=> n code rho /leP rho_le /(singleton rho_le); rewrite halfE => /leP. Qed.

Theorem c2_corrects_iff : Statements.c2_corrects_iff.
Proof.
move=> n /leP n_ge2; split=> [/(C2_needs_odd_prime n_ge2)[/is_primeP] // | [/is_primeP]].
exact: C2_corrects.
Qed.

Theorem c3_corrects_iff : Statements.c3_corrects_iff.
Proof.
move=> n /leP n_ge2; split=> [/(C3_needs_primitive n_ge2)[/is_primeP] // | [/is_primeP]].
move=> n_prime primitive; apply: (@doubling_code_corrects n 3) => //.
by case: primitive; lia.
Qed.

Theorem c2_rank : Statements.c2_rank.
Proof. by move=> n /is_primeP; apply: C2_has_rank. Qed.

Theorem c3_rank : Statements.c3_rank.
Proof.
by move=> n /is_primeP n_prime _ n_ge5; apply: C3_has_rank; rewrite prime_coprime ?gtnNdvd //; lia.
Qed.

Theorem doubling_corrects : Statements.doubling_corrects.
Proof. by move=> n rho /is_primeP ? ? ?; apply: doubling_code_corrects => //; lia. Qed.

Theorem field_corrects : Statements.field_corrects.
Proof. by move=> n rho f ?; rewrite minusE subn1; apply: field_code_corrects; lia. Qed.

Theorem code_for_every_n : Statements.code_for_every_n.
Proof.
move=> n rho ?; have [|code [code_size correct]] := @short_code_exists n rho; first lia.
by exists code; rewrite lengthE code_size.
Qed.

Theorem singleton_any_graph : ConeStatements.singleton_any_graph.
Proof. exact: WideSingleton.erased_le_rank. Qed.

Theorem singleton_complete : ConeStatements.singleton_complete.
Proof. exact: WideSingleton.complete_bounds. Qed.

Theorem cone_undirected : ConeStatements.cone_undirected.
Proof. by move=> F n R G zeros f base points; apply: Cone.undirected_within. Qed.

Theorem cone_simple : ConeStatements.cone_simple.
Proof. by move=> F n R G zeros f base points; apply: Cone.simple_within. Qed.

Theorem cone_directed : ConeStatements.cone_directed.
Proof. by move=> F n R G zeros f base points; apply: Cone.directed_within. Qed.

Theorem product_undirected : ConeStatements.product_undirected.
Proof.
by move=> F n R G base JR; apply: (Cone.product_within (Cone.points_without_field base JR)).
Qed.

Theorem frame_simple : ConeStatements.frame_simple.
Proof.
move=> F n R G zeros f beta; rewrite /ConeStatements.simple_bound !addn1 binS bin1 mulnSr subnDr.
exact: Frame.frame_within.
Qed.

Theorem reed_solomon_corrects : MdsStatements.reed_solomon_corrects.
Proof. exact: Mds.reed_solomon_light. Qed.

Theorem cauchy_corrects : MdsStatements.cauchy_corrects.
Proof. exact: Mds.systematic_light. Qed.
