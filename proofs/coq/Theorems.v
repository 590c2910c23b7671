(* Each statement of Statements.v, under its own name. Checked with Coq 8.16.1, MathComp 1.15
   and Mczify. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect zify.
From GraphCodes Require Import Statements Lists FieldCode Cyclic Converses Singleton Ranks.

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
