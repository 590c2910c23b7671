(* Codewords with small covers, which show that the conditions on n are needed. *)
Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect ssralg zmodp zify.
From GraphCodes Require Import Statements Lists Graphs.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Import GRing.Theory.

Lemma covered_zero n code rho g (cover : seq nat) :
    corrects n code rho -> codeword n code g -> size cover <= rho ->
    (forall i j, i \notin cover -> j \notin cover -> g i j = false) ->
  forall i j, j <= i < n -> g i j = false.
Proof.
move=> correct g_code /leP small outside a b ab; apply: (correct g cover) => //; last lia.
move=> i j _; have [/InP | i_out] := boolP (i \in cover); first by left.
by have [/InP | j_out] := boolP (j \in cover); [right | rewrite outside].
Qed.

(* For even n, the loops at 0 and n/2 form a word of every slope code. *)
Lemma corrects_odd n slopes rho : 0 < n -> 2 <= rho ->
  corrects n (slope_code n slopes) rho -> odd n.
Proof.
move=> n_gt0 rho_ge2 correct; apply/negPn/negP => n_even; pose m := n./2.
have nE : m + m = n by rewrite /m; lia.
pose g := graph_add (single_edge 0 0) (single_edge m m).
have gE c : parity n c g = c 0 0 (+) c m m by rewrite parity_add !parity_single_edge //; lia.
have g_code : codeword n (slope_code n slopes) g.
  apply/slope_codeP; split=> [h _ | k _ | a _ s _]; rewrite gE.
  - by rewrite !neighborhoodE !addbb.
  - by rewrite !diagonalE // nE modnn mod0n addbb.
  - by rewrite /line !eqbE !eqxx.
suff : g 0 0 = false by rewrite /g /graph_add /single_edge; lia.
apply: (covered_zero (cover := [:: 0; m]) correct) => // i j.
by rewrite !inE /g /graph_add /single_edge; lia.
Qed.

Section Stars.

(* The other words are built from one function t on the integers modulo n. *)
Variable p : nat.
Local Notation n := p.+2.
Variable t : 'I_n -> bool.

Definition shifted (l v : nat) : bool := t (l%:R - v%:R)%R.

(* The star that joins w to each node l with t (l - v) = 1. *)
Definition star (w v : nat) : graph := undirected (fun i l => (w == i) && shifted l v).

Lemma star_outside w v i j : i != w -> j != w -> star w v i j = false.
Proof. by rewrite /star /undirected !(eq_sym w) => /negPf-> /negPf->; rewrite if_same. Qed.

Lemma parity_star (c : check) w v : w < n -> (forall i j, c i j = c j i) ->
  parity n c (star w v) = \xor_(l < n) (c w l && shifted l v).
Proof.
move=> w_lt c_sym; rewrite parity_undirected // exchange_big; apply: eq_bigr => l _ /=.
by under eq_bigr do rewrite andbCA; rewrite (xor_single (fun i => c i l && shifted l v)).
Qed.

(* The one solution l of b + a l = m has a (l - v) = m - (b + a v). *)
Lemma xor_solution a b m v : coprime n a -> (forall x, t (a%:R * x)%R = t x) -> m < n ->
  \xor_(l < n) (((b + a * l) %% n == m) && shifted l v) = shifted m (b + a * v).
Proof.
move=> a_unit invariant m_lt; rewrite -(xor_single (shifted^~ (b + a * v)) m_lt).
have affine_inj : injective (fun l : 'I_n => b%:R + a%:R * l)%R.
  by move=> l l' /addrI; apply: mulrI; rewrite (@unitZpE n).
rewrite [RHS](reindex_inj affine_inj); apply: eq_bigr => l _; rewrite eq_sym; congr (_ && _).
  by rewrite -[l in RHS]natr_Zp -natrM -natrD Zp_nat.
by rewrite /shifted !natr_Zp -invariant natrD natrM opprD addrACA subrr add0r mulrBr.
Qed.

Lemma xor_translation b m v : m < n ->
  \xor_(l < n) (((b + l) %% n == m) && shifted l v) = shifted m (b + v).
Proof.
move=> m_lt;
  rewrite -[v in RHS]mul1n -(xor_solution _ _ (coprimen1 n) (fun x => congr1 t (mul1r x)) m_lt).
by under [RHS]eq_bigr do rewrite mul1n.
Qed.

Lemma star_neighborhood h w v : w < n -> h < n ->
  parity n (neighborhood h) (star w v) = ((w == h) && \xor_(l < n) t l) (+) shifted h v.
Proof.
have symmetric i j : neighborhood h i j = neighborhood h j i by rewrite !neighborhoodE addbC.
move=> w_lt h_lt; rewrite parity_star //.
under eq_bigr do rewrite neighborhoodE andb_addl (eq_sym (nat_of_ord _)).
rewrite big_split -big_distrr /= (xor_single (shifted^~ v)) //; congr (_ && _ (+) _).
rewrite [RHS](reindex_inj (addIr (- v%:R : 'I_n)%R)).
by apply: eq_bigr => l _; rewrite /shifted natr_Zp.
Qed.

Lemma star_diagonal m w v : w < n -> m < n ->
  parity n (diagonal n m) (star w v) = shifted m (w + v).
Proof.
have symmetric i j : diagonal n m i j = diagonal n m j i by rewrite !diagonalE // addnC.
move=> w_lt m_lt; rewrite parity_star //.
by under eq_bigr do rewrite diagonalE //; rewrite xor_translation.
Qed.

Lemma star_line s w v : odd n -> (forall x, t (2%:R * x)%R = t x) -> w < n -> s < n ->
  parity n (line n 2 s) (star w v) = shifted s (w + 2 * v) (+) shifted s (2 * w + v).
Proof.
have symmetric i j : line n 2 s i j = line n 2 s j i by rewrite /line !eqbE eq_sym orbC.
move=> n_odd invariant w_lt s_lt; rewrite parity_star //.
under eq_bigr => l _ do rewrite line2E // andb_addl (addnC l).
by rewrite big_split xor_translation // xor_solution ?coprimen2.
Qed.

Definition two_stars w v v' := graph_add (star w v) (star w v').

(* If t has period d, then the same two stars at 0 and at d form a word of C2. *)
Lemma periodic_word d : d < n -> (forall x, t (x + d%:R)%R = t x) ->
  codeword n (C2 n) (graph_add (two_stars 0 1 2) (two_stars d 1 2)).
Proof.
move=> d_lt period; have shift m v : shifted m (d + v) = shifted m v.
  by rewrite /shifted -period addnC natrD opprD addrA subrK.
apply/slope_codeP; split=> // [h h_lt | m m_lt]; rewrite !parity_add.
  by rewrite !star_neighborhood //; do 2!case: (_ && _); do 2!case: (shifted _ _).
by rewrite !star_diagonal // !shift addbb.
Qed.

Definition triangle := graph_add (two_stars 0 1 2) (graph_add (two_stars 1 0 2) (two_stars 2 0 1)).

(* If t (2 x) = t x, then each term in a check of C3 comes up twice. *)
Lemma triangle_word : odd n -> 2 < n -> (forall x, t (2%:R * x)%R = t x) ->
  codeword n (C3 n) triangle.
Proof.
move=> n_odd n_gt2 invariant; apply/slope_codeP.
split=> [h h_lt | m m_lt | a /[!inE] /eqP-> s s_lt]; rewrite !parity_add.
- by rewrite !star_neighborhood //; do 3!case: (_ && _); do 3!case: (shifted _ _).
- by rewrite !star_diagonal // !addnE /=; do 3!case: (shifted _ _).
- by rewrite !star_line // !mulnE !addnE /=; do 4!case: (shifted _ _).
Qed.

(* That word is zero only if t is constant away from 0. *)
Lemma invariant_constant : odd n -> corrects n (C3 n) 3 -> (forall x, t (2%:R * x)%R = t x) ->
  forall a, 0 < a < n -> t a%:R%R = t 1%R.
Proof.
move=> n_odd correct invariant; elim=> [|[|a] IH] // a_lt; rewrite -(IH (ltnW a_lt)).
have : triangle a.+2 2 = false.
  apply: (covered_zero (cover := [:: 0; 1; 2]) correct) => //.
    by apply: triangle_word => //; lia.
  by move=> i j /[!inE] i_out j_out; rewrite /triangle /two_stars /graph_add !star_outside //; lia.
have -> : triangle a.+2 2 = shifted a.+2 0 (+) shifted a.+2 1.
  by case: a {IH a_lt}.
by rewrite /shifted subr0 -natrB // subn1 [_.-1]/=; case: (t _); case: (t _).
Qed.

End Stars.

(* For a proper divisor d of an odd n, let t mark the multiples of d. *)
Theorem C2_needs_odd_prime n : 2 <= n -> corrects n (C2 n) 2 -> prime n /\ n <> 2.
Proof.
move=> n_ge2 correct; have n_odd := corrects_odd (ltnW n_ge2) (leqnn 2) correct.
split; last lia.
apply/negPn/primePn => -[|[d d_range d_dvd]]; first lia.
have d_gt2 : 2 < d by have := dvdn_odd d_dvd n_odd; lia.
case: n n_ge2 => [|[|p]] // _ in correct n_odd d_range d_dvd *.
pose t (x : 'I_p.+2) := d %| x.
have tE k : t k%:R%R = (d %| k) by rewrite /t Zp_nat /= /dvdn (modn_dvdm _ d_dvd).
have : graph_add (two_stars t 0 1 2) (two_stars t d 1 2) 2 0 = false.
  apply: (covered_zero (cover := [:: 0; d]) correct) => //; last lia.
    apply: periodic_word => [|x]; first lia.
    by rewrite -[x]natr_Zp -natrD !tE dvdn_addl.
  by move=> i j /[!inE] i_out j_out; rewrite /two_stars /graph_add !star_outside //; lia.
rewrite /two_stars /graph_add !(@star_outside _ _ d); try lia.
by rewrite /star /undirected /= /shifted -!natrB // !tE dvdn0 dvdn1; lia.
Qed.

(* Let t mark the powers of 2. *)
Lemma C3_needs_powers n : odd n -> corrects n (C3 n) 3 ->
  forall a, 0 < a < n -> exists s, 2 ^ s %% n = a.
Proof.
case: n => [|[|p]] n_odd correct a a_range; try lia.
pose double (x : 'I_p.+2) := (2%:R * x)%R.
have double_inj : injective double by apply: mulrI; rewrite (@unitZpE p.+2) // coprimen2.
have := invariant_constant (t := fconnect double 1%R) n_odd correct _ a_range.
rewrite connect0 => /(_ (fun x => esym (same_fconnect1_r double_inj _ x))) /iter_findex.
move: (findex _ _ _) => s; have -> : iter s double 1%R = (2 ^ s)%:R%R.
  by elim: s => // s IH; rewrite iterS IH expnS natrM.
by rewrite !Zp_nat => -[same]; exists s; rewrite same modn_small //; lia.
Qed.

(* Powers of 2 are coprime to an odd n, so n has no proper divisor either. *)
Theorem C3_needs_primitive n : 2 <= n -> corrects n (C3 n) 3 -> prime n /\ two_is_primitive n.
Proof.
move=> n_ge2 correct; have n_odd := corrects_odd (ltnW n_ge2) (isT : 2 <= 3) correct.
have powers := C3_needs_powers n_odd correct.
split; last by apply/(two_is_primitiveP (ltnW n_ge2)); split=> //; lia.
apply/negPn/primePn => -[|[d d_range d_dvd]]; first lia.
have [|s dE] := powers d; first lia.
have : coprime d n by rewrite -dE coprime_modl coprimeXl // coprime2n.
by rewrite /coprime (gcdn_idPl d_dvd); lia.
Qed.
