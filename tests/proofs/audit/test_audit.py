from dataclasses import replace
from functools import cache
from itertools import permutations

import galois
import pytest

import graphcodes
from graphcodes.checkers.engines import orbit_walk
from graphcodes.proofs.audit import counting, double, loops, quadratic, run, triple
from graphcodes.proofs.audit.judging import forms_of
from graphcodes.proofs.audit.vocabulary import Either, Equations, Notation, Statement
from tests import oracle

PARTS = {f"{s.id} {part.part}": part for s in run.STATEMENTS for part in s.parts}
EQUATIONS = {k: part for k, part in PARTS.items() if isinstance(part, Equations)}
IN_FREE_RING = [k for k, part in EQUATIONS.items() if part.situation == "identity"]
AT_N = [k for k in EQUATIONS if k not in IN_FREE_RING]


@cache
def at(n):
    return {ruling.id: ruling for ruling in graphcodes.audit(n).rulings}


def part_of(n, statement, name):
    return next(part for part in at(n)[statement].parts if part.part == name)


def judged(part, n):
    [ruling] = run.rule(True, n, [Statement("test", "", parts=[replace(part, stated=True)])])
    return ruling.parts[0]


def test_every_numbered_statement_is_there():
    ids = [f"theorem-{k}" for k in (1, 2, 3, 5)] + [f"lemma-{k}" for k in (6, 7, 8)]
    ids += [f"corollary-{k}" for k in (4, 9, 10)] + [f"claim-{k}" for k in range(1, 15)]
    assert sorted(at(5)) == sorted(ids)


@pytest.mark.parametrize("n", [5, 11, 19, 29])
def test_inside_the_hypotheses_every_step_follows(n):
    assert {ruling.status for ruling in at(n).values()} == {"holds", "vacuous"}
    assert {ruling.step for ruling in at(n).values()} == {"follows", None}
    assert {k for k, ruling in at(n).items() if ruling.as_printed == "fails"} == {
        "claim-5",
        "claim-14",
    }
    assert {k for k, ruling in at(n).items() if ruling.all_n} == {"claim-9", "claim-10"}
    assert (at(n)["lemma-8"].status, at(n)["lemma-8"].dimension) == ("vacuous", 0)
    assert at(n)["claim-3"].dimension == (n - 1) * (n - 2) // 2
    lemma_8 = part_of(n, "lemma-8", "statement")
    assert (lemma_8.step_as_printed, lemma_8.premise_dimension) == ("gap", 2)


def test_lemma_8_fails_at_7_on_a_real_codeword():
    found = part_of(7, "lemma-8", "statement").counterexamples["status"]
    assert oracle.refutes(oracle.c3_checks(7), 3, found["nodes"], found["edges"])
    assert sum([v, v] in found["edges"] for v in found["nodes"]) % 2 == 1


def test_at_17_lemma_8_holds_and_irreducibility_goes():
    assert (at(17)["lemma-8"].status, at(17)["lemma-8"].as_printed) == ("holds", "fails")
    assert (at(17)["theorem-5"].status, at(17)["theorem-5"].step) == ("fails", "gap")
    assert "reducible" in str(graphcodes.audit(17, detail=True))


def test_at_9_the_gcd_property_goes_first():
    short, long = (str(graphcodes.audit(9, detail=detail)) for detail in (False, True))
    assert "first break: Theorem 2, equation (2)" in short
    assert "but        gcd(x^3 + 1, M_9(x)) = 1 + x + x^2" in short
    assert ("then:" in short, "then: claim-12, power of 2" in long) == (False, True)
    assert at(9)["lemma-7"].step == "gap"


def test_even_n_has_no_inverse_of_two():
    meaningless = {k for k, ruling in at(8).items() if ruling.status == "not-applicable"}
    assert meaningless == {
        "claim-8",
        "claim-12",
        "claim-13",
        "claim-14",
        "corollary-9",
        "corollary-10",
    }
    assert at(2)["theorem-2"].as_printed == "fails"


def test_the_counterexample_to_claim_5_as_printed():
    found = part_of(7, "claim-5", "unknown").counterexamples["as_printed"]
    word, i = graphcodes.Graph(7, found["edges"]).matrix, found["nodes"][1]
    assert oracle.is_codeword(oracle.slope_checks(7), found["edges"])
    assert (word[i, -i], word[0, 2 * i % 7]) != (word[0, 0], word[i, i])


@pytest.mark.slow
@pytest.mark.parametrize("n", [15, 16, 17])
def test_symmetry_changes_no_answer(n):
    def answers(rulings):
        return [replace(part, counterexamples={}) for ruling in rulings for part in ruling.parts]

    assert answers(at(n).values()) == answers(graphcodes.audit(n, symmetry=False).rulings)


@pytest.mark.parametrize("n", [7, 9, 11])
def test_counts_and_long_sums_by_their_definitions(n):
    for i, s in permutations(range(1, n), 2):
        g = Notation(n, i, s)
        for t in range(n - 1):
            pairs = [(tau, ell) for tau in range(t) for ell in range(2**tau)]
            count = sum((2**tau * s - ell * i) * 2 % n == i for tau, ell in pairs)
            assert counting.counts(n, i, s)[t] == count
            form = g.e(s, 1)
            for ell in range(2**t):
                form ^= g.e(s, 2**t - ell * i)
            assert loops.unrolled(g)[1][t] == form


def test_irreducibility_is_primitivity():
    primitive = [n for n in range(3, 62) if len({pow(2, k, n) for k in range(1, n)} - {0}) == n - 1]
    assert [n for n in range(3, 62) if not loops.irreducible(n)] == primitive


def perturbed(claim, extra):
    def changed(g):
        value = claim(g)
        options = [
            forms_of(o) or [0] for o in (value.options if isinstance(value, Either) else [value])
        ]
        return Either(*([forms[0] ^ extra(g), *forms[1:]] for forms in options))

    return changed


# What proves that everything is zero, or a contradiction, also proves any change of itself.
ABSORBING = {"theorem-2 end", "theorem-5 end", "theorem-5 other root"}
IDENTITIES = {"corollary-4 S2", "claim-5 unknown"}  # Claim 3(b) holds for any graph
DETERMINING = {"claim-6 statement", "theorem-3 loops"}


@pytest.mark.parametrize("name", [k for k in AT_N if k not in ABSORBING | DETERMINING])
def test_one_more_edge_in_a_conclusion_is_rejected(name):
    part = PARTS[name]
    extras = [lambda g, k=k: g.e(g.nodes[-1], k) for k in range(4)] + [lambda g: g.e(0, 0)]
    changed = [replace(part, claim=perturbed(part.claim, extra)) for extra in extras]
    # At n = 11 or 7 the premises may leave only zero; 9 and 15 leave room for the change to show.
    n = next(
        (
            n
            for n in (15, 9, 7)
            if judged(part, n).step != "gap" and judged(part, n).status != "fails"
        ),
        11,
    )
    results = [judged(each, n) for each in changed]
    if judged(part, n).premise_dimension == 0 and judged(part, n).status == "vacuous":
        results = [judged(replace(part, claim=perturbed(part.claim, lambda g: 1)), n)]
    assert any(result.step == "gap" or result.status == "fails" for result in results)


@pytest.mark.parametrize("name", [k for k in AT_N if PARTS[k].cites])
def test_no_step_follows_without_its_premises(name):
    part = PARTS[name]
    assert judged(part, 11).step == "follows"
    assert judged(replace(part, cites=(), given=None), 11).step == (
        "follows" if name in IDENTITIES else "gap"
    )


@pytest.mark.parametrize("name", IN_FREE_RING)
def test_a_changed_identity_is_rejected(name):
    part = PARTS[name]
    assert (
        judged(replace(part, claim=lambda g: part.claim(g) + g.x(g.j) * g.E(0, 0)), 5).status
        == "fails"
    )
    assert not part.cites or judged(replace(part, cites=()), 5).status == "fails"


def test_each_fact_can_be_rejected():
    def odd(n, count):
        return [(2, count[2] % 2 == 1)]

    assert double.distance_criterion(7, margin=2)
    assert double.singleton_bound(7, extra=1)
    assert double.coprime(9) and loops.irreducible(7)
    assert double.code_objection("c3", 11, rho=3, excess=0)
    assert double.code_objection("c2", 11, rho=3, excess=99)
    assert triple.sizes_of_B(11, printed=True) and quadratic.fourth_power(11, printed=True)
    assert counting.for_all_i(odd)(11) and counting.follows(odd, counting.claim_14)(11)
    assert counting.follows(counting.claim_13, counting.base)(11)
    assert counting.follows(counting.claim_14, counting.claim_13)(11)
    assert counting.for_all_i(counting.claim_13)(9) and counting.for_all_i(counting.corollary_10)(7)
    assert counting.last_indicator(7) and loops.minus_one(7)


def test_unknown_never_becomes_a_ruling(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(orbit_walk, "hidden_dimensions", exhausted)
    with pytest.raises(graphcodes.Undecided, match="out of memory"):
        graphcodes.audit(7)


def test_lemma_8_inherits_its_failure():
    assert (at(7)["corollary-10"].status, at(7)["lemma-8"].step) == ("fails", "follows")


def test_empty_cases_are_vacuous():
    assert at(3)["theorem-5"].status == at(3)["claim-13"].status == "vacuous"


@pytest.mark.parametrize(
    ("n", "statement", "name"),
    [(7, "claim-8", "proof of (b)"), (7, "claim-8", "proof of (e)"), (11, "claim-13", "step (a)")],
)
def test_misprints_inside_proofs(n, statement, name):
    part = part_of(n, statement, name)
    assert (part.status, part.as_printed, at(n)[statement].as_printed) == (
        "holds",
        "fails",
        "holds",
    )


def test_the_answer_comes_first_and_the_table_on_request(cli):
    first, *rest = cli("audit 13")[1].splitlines()
    assert first.endswith("Theorems 2 and 5 hold, and each step of their proofs follows")
    assert "11 in the paper. They do no harm" in "".join(rest)
    assert "vacuous" not in "".join(rest)
    assert cli("audit 7")[1].splitlines()[0].endswith("Theorem 2 holds and Theorem 5 fails")
    detail = cli("audit 13 --detail")[1]
    assert (detail.count("\n  misprint "), "vacuous: true" in detail) == (11, True)
    assert cli("audit 5 --detail --json")[1] == cli("audit 5 --json")[1]


def test_one_n_reports_its_progress():
    shares = set()
    graphcodes.audit(19, progress=lambda label, done, total: shares.add(done / total))
    assert len(shares) > 10


def test_a_long_factor_is_printed_so_that_it_divides():
    text = str(graphcodes.audit(43)).partition("it has the factor ")[2].partition("\n")[0]
    degrees = [{"1": 0, "x": 1}.get(term, term.removeprefix("x^")) for term in text.split(" + ")]
    factor = galois.Poly.Degrees([*map(int, degrees)])
    assert (0 < factor.degree < 42, galois.Poly([1] * 43) % factor) == (True, 0)
