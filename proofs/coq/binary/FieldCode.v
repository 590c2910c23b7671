(* The field code corrects rho failures on any number of nodes. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg poly zify.
From GraphCodes Require Import Statements Lists Graphs Frobenius CharTwo EdgeSums Points.
From GraphCodes Require Import Polynomials Irreducible.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.
Local Open Scope ring_scope.

Lemma field_code_parts n rho f g : codeword n (field_code n rho f) g ->
  [/\ passes n neighborhood g, parity n all_edges g = false,
      codeword n (coefficient_checks n (quadratic n f)) g
    & forall t, (0 < t <= rho - 2)%N -> codeword n (coefficient_checks n (bilinear n f t)) g].
Proof.
move=> /codeword_cat[/codeword_map S /codeword_cons[P /codeword_cat[Q0 /codeword_flat_map B0]]].
by split=> // t t_range; apply/B0/InP/List.in_seq; lia.
Qed.

Section Root.

(* Evaluation at a root x of f carries F2[x]/f into the field K. *)
Variables (K : fieldType) (d : nat) (f : polynomial) (x : K).
Hypotheses (char2 : 2%N \in [char K]) (f_degree : has_degree f d) (x_root : root (as_poly f) x).

Let n := d.+1.
Let value (p : polynomial) := (as_poly p).[x].
Let z v := value (point n v).
Let degreeE : Nat.sub n 1 = d. Proof. exact: subn1. Qed.

Lemma value_mul p q : value (field_mul n f p q) = value p * value q.
Proof. by rewrite /value /field_mul degreeE horner_remainder // as_poly_mul // hornerM. Qed.

Lemma value_frobenius t p : value (frobenius n f t p) = frob 2 t (value p).
Proof.
elim: t => [|t IH]; first by rewrite frob0x.
by rewrite [frobenius _ _ _ _]/= value_mul IH -(frob_frob 2 1).
Qed.

Lemma value_point v : z v = x ^+ v *+ (v < d)%N.
Proof.
rewrite /z /value /point degreeE ltbE.
by case: ltnP; rewrite ?as_poly_monomial ?hornerXn ?as_poly_nil ?horner0.
Qed.

Lemma field_points_independent : free_over_F2 (fun k : 'I_d => x ^+ k) -> affinely_independent n z.
Proof.
move=> x_indep b; rewrite !big_ord_recr /= value_point ltnn mul0rn addr0.
under [X in _ -> X = 0 -> _]eq_bigr => k _ do rewrite value_point ltn_ord.
move=> even /x_indep zero v; rewrite big1 // in even.
case: (unliftP ord_max v) => [k|] -> //; rewrite -(zero k); congr b.
exact/val_inj/lift_max.
Qed.

Let reduced p := forall k, (d <= k)%N -> coeff p k = false.

Let reduced_mul p q : reduced (field_mul n f p q).
Proof. by move=> k; rewrite /field_mul degreeE; apply: coeff_remainder. Qed.

Lemma coefficient_checks_sum weight g : (forall i j, reduced (weight i j)) ->
  codeword n (coefficient_checks n weight) g -> edge_sum n g (fun i j => value (weight i j)) = 0.
Proof.
move=> short /codeword_map; rewrite degreeE => passed.
apply: (edge_sum_checks char2 (h := fun k => x ^+ k) passed) => i j _.
exact: horner_as_poly (short i j).
Qed.

Lemma field_code_conditions rho g : codeword n (field_code n rho f) g ->
  [/\ passes n neighborhood g, parity n all_edges g = false, Q n z g = 0
    & forall t, (0 < t <= rho - 2)%N -> B n t z g = 0].
Proof.
move=> /field_code_parts[S P Q0 B0]; split=> // [|t t_range].
  rewrite -[RHS](coefficient_checks_sum (fun i j => @reduced_mul _ _) Q0).
  by apply: eq_edge_sum => i j _; rewrite value_mul.
have short i j : reduced (bilinear n f t i j) by move=> k k_ge; rewrite coeff_add !reduced_mul.
rewrite -[RHS](coefficient_checks_sum short (B0 t t_range)).
apply: eq_edge_sum => i j _; rewrite /value as_poly_add // hornerD -!/(value _).
by rewrite !value_mul !value_frobenius.
Qed.

End Root.

Theorem field_code_corrects n rho f :
  (0 < rho)%N -> irreducible f n.-1 -> corrects n (field_code n rho f) rho.
Proof.
case: n => [_ [/leP //] | d rho_gt0 f_irr].
have [K [x [char2 x_root x_indep]]] := irreducible_root f_irr; have [_ [f_degree _]] := f_irr.
apply: (points_correct char2 (field_points_independent x_indep)) => // g.
exact: field_code_conditions.
Qed.

Lemma field_code_shape n rho f : exists rest,
  field_code n rho f = List.map neighborhood (List.seq 0 n) ++ rest /\
  size rest = ((rho - 2).+1 * (n - 1)).+1.
Proof.
have block w : size (coefficient_checks n w) = (n - 1)%N by rewrite size_map size_iota.
eexists; split; first reflexivity.
rewrite /= size_cat block mulSn minusE; congr (_ + _).+1%N.
by elim: (rho - 2)%N {1}1%N => //= m IH t; rewrite size_cat block IH mulSn.
Qed.

(* The check S_0 is redundant, which saves one. *)
Theorem short_code_exists n rho : (2 <= rho <= n)%N ->
  exists code, size code = (rho * (n - 1) + 1)%N /\ corrects n code rho.
Proof.
move=> rho_range; have [|f f_irr] := @irreducible_exists n.-1; first lia.
have [rest [codeE rest_size]] := field_code_shape n rho f.
exists (later_neighborhoods n ++ rest); split.
  by rewrite size_cat size_map size_iota rest_size; nia.
move=> g cover /codeword_cat[/later_neighborhoodsP S others].
apply: (field_code_corrects _ f_irr); first lia.
by rewrite codeE; apply/codeword_cat; split; first exact/codeword_map.
Qed.
