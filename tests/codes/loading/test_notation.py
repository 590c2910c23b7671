"""What a result says of the text that was not used, the modulus and the notation."""

import json

import galois
import numpy as np
import pytest
import scipy.sparse

import graphcodes
from graphcodes import InputError, from_matrix, load_code
from graphcodes.codes.code.provenance import provenance
from graphcodes.codes.fields import polynomials
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.fields.polynomials import CONWAY

# Modulo 0x11B, 2 * 128 = 27, so that the first two columns are proportional.
AES = "1 2 0\n128 27 1"
MTX = "%%MatrixMarket matrix coordinate integer general\n"


@pytest.fixture
def load(tmp_path):
    def call(text, **options):
        (tmp_path / "code.txt").write_bytes(text.encode())
        usual = {"graph": "disks:3x1", "q": 256, "generator": False}
        return load_code(tmp_path / "code.txt", **usual | options)

    return call


def rows(code):
    return code.parity_check_matrix().tolist()


@pytest.mark.parametrize(
    ("text", "quotes"),
    [
        (AES, []),
        (f"# GF(256), modulus 0x11D\n# graph: disks:3x1\n{AES}", []),
        (f"From the vendor\n{AES} // the second check", ["the second check", "From the vendor"]),
        (f"/* over\n   GF(256), we think */\n{AES}", ["over", "GF(256), we think */"]),
        (f"# 1 1 1\n{AES}", ["1 1 1"]),
        (",x,y,z\nP,1,2,0\nQ,128,27,1", [",x,y,z", "P; Q"]),
        ("0-0,1-1,2-2\n1,2,0\n128,27,1", []),
        ("old = [[1, 2, 0], [128, 27, 1]]", ["old ="]),
        ("# modulus 0x11D\nGF([[1, 2, 0], [128, 27, 1]], order=2^8)", []),
        ('{"name": "ours", "q": 256, "matrix": [[1, 2, 0]]}', ["name: ours"]),
        (MTX + "% from the lab\n1 3 1\n1 1 7", ["from the lab"]),
    ],
    ids=range(11),
)
def test_a_result_quotes_what_was_not_used(text, quotes, load):
    result = graphcodes.rank(load(text))
    assert result.to_json()["unused"] == quotes
    assert all(repr(quote) in str(result) for quote in quotes)
    assert ("not used" in str(result)) == bool(quotes)


def test_quotes_stay_text(load):
    result = graphcodes.rank(load(f"# <b>\x07{'long ' * 999}\n{AES}"))
    assert "<b>\\x07" in str(result)
    assert "&lt;b&gt;" in result._repr_html_()
    assert len(result.unused[0]) < 300


@pytest.mark.parametrize(
    "remark",
    [
        "Generated for 283",
        "reduce with 0x1b",
        "with x^8 + x^4 + x^3 + x + 1",
        "static const int f = 0x11B;",
        "GF(256) mod 0x11B",
        "define GF_POLY 0x11b",
    ],
)
def test_text_that_seems_to_name_a_modulus_is_a_question(remark, load):
    remark = f"# {remark}"
    with pytest.raises(InputError, match="--modulus"):
        load(f"{remark}\n{AES}")
    assert graphcodes.verify(load(f"{remark}\n{AES}", modulus=0x11B), rho=2).witness.cover == (0, 1)


@pytest.mark.parametrize(
    "remark",
    [
        "mod 0x11D",
        "version 2, 256 shards, 2024",
        "CRC 0x1021",
        "mode=cauchy, 2024-03-27",
        "module rs.c, line 123",
        "the modulus is 0x11D",
    ],
)
def test_other_numbers_get_none(remark, load):
    assert load(f"# {remark}\n{AES}").field.modulus == 0x11D


def test_a_modulus_alone_does_not_say_the_field(load):
    text = json.dumps({"modulus": 283, "matrix": [[1, 2, 0], [128, 27, 1]]})
    for unclear in (text, f"# modulus 283\n{AES}"):
        with pytest.raises(InputError, match="of which field"):
            load(unclear, q=None)
        assert (load(unclear).modulus, load(unclear, q=283).q) == (283, 283)


def test_the_table_of_other_moduli():
    theirs = {2**m: int(galois.matlab_primitive_poly(2, m)) for m in range(2, 17)}
    others = {q: f for q, f in theirs.items() if f != CONWAY[q]}
    assert others | {256: 0x11B} == polynomials.COMMON
    assert all(finite_field(q, f) != finite_field(q) for q, f in polynomials.PARI.items())


def test_polynomials_need_their_modulus(load):
    text = "[1, a, 0; a^7, a^6 + a^5 + a^4 + a^3 + a + 1, 1]"
    with pytest.raises(InputError, match="refuted  modulus=0x17B"):
        graphcodes.verify(load(text), rho=2)
    assert graphcodes.verify(load(text, modulus=0x17B), rho=2).witness.cover == (0, 1)
    assert rows(load("[1, a, a + 1]", q=4)) == [[1, 2, 3]]  # GF(4) has only one


HEX = [[1, 0x1D, 0x10], [0xFF, 0xA, 2]]


@pytest.mark.parametrize(
    "text",
    [
        "1 1d 10\nff a 2",
        "01 1D 10\nFF 0A 02",
        "0x01, 0x1d, 0x10\nffh, 0ah, 2",
        "2 3\n1 1d 10\nff a 2",
        "The matrix\nname,x,y,z\nP,01,1d,10\nQ,ff,0a,02",
        "a = [01 1d 10; ff 0a 02]",
        "[[01, 1d,\n 10], [ff, 0a, 02]]",
        "row 0: 01 1d 10\nrow 1: ff 0a 02",
        "   d0 d1 d2\np0 01 1d 10\np1 ff 0a 02",
        "P: 01 1d 10\nQ: ff 0a 02",
        "\\begin{pmatrix} 01 & 1d & 10 \\\\ ff & 0a & 02 \\end{pmatrix}",
    ],
    ids=range(11),
)
def test_hexadecimal_entries(text, load):
    assert rows(load(text, entries="hex")) == HEX
    with pytest.raises(InputError):
        load(text, entries="decimal")


@pytest.mark.parametrize(
    "text",
    ["01 01 00\n01 02 10", "ff fe fd", "1 2 0\nff fe 8e"],
)
def test_no_row_of_hexadecimal_is_dropped(text, load):
    with pytest.raises(InputError, match="--entries hex"):
        load(text)
    assert len(rows(load(text, entries="hex"))) == text.count("\n") + 1


def test_decimal_entries(load):
    assert rows(load("# not hex\nff fe 8e\n001 010 200", entries="decimal")) == [[1, 10, 200]]
    assert rows(load("d0 d1 c0\n1 10 200")) == [[1, 10, 200]]
    assert rows(load("A B C\n1 10 200")) == rows(load("de ad be\n1 10 200")) == [[1, 10, 200]]


# In GF(8), the powers of x are 1, 2, 4, 3, 6, 7, 5.
ENTRIES = "1 3 2\n1 1 0\n1 3 3"


@pytest.mark.parametrize(
    ("text", "entries"),
    [
        ("0 -1 3", "powers"),
        ('{"matrix": [[0, -1, 3]]}', "powers"),
        ("3 1 8\n1 2\n1 0 1\n2\n1 0\n0 0\n1 3\n1 0 3 3", "powers"),
        (MTX + ENTRIES, "powers"),
        (MTX + "% Field: GF(8)\n" + ENTRIES, "powers"),
        (MTX + "% Field: GF(8) Format: PowerInt\n1 3 2\n1 1 7\n1 3 10", None),
        (MTX + "% Field: GF(8)\n1 3 2\n1 1 1\n1 3 3", "decimal"),
    ],
    ids=range(7),
)
def test_powers(text, entries, load):
    assert rows(load(text, q=8, entries=entries)) == [[1, 0, 3]]


def test_the_default_of_qdistrnd_is_powers(load):
    assert rows(load(MTX + "% Field: GF(8)\n" + ENTRIES, q=8)) == [[1, 0, 3]]
    additive = MTX + "% Field: GF(9) Format: AdditiveInt\n1 3 2\n1 1 -1\n1 3 4"
    assert rows(load(additive, q=9)) == [[2, 0, 1]]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("0 255 3", {"entries": "powers"}, "exponent of x from 0 to 254"),
        ("1 . 3", {"entries": "powers"}, "holds '.'"),
        ("1 a^2 3", {"entries": "powers"}, "exponent of x"),
        ("0 1 3", {"entries": "powers", "modulus": 0x11B}, "every element but zero"),
        ("0 1 3", {"entries": "powers", "q": 7}, "every element but zero"),
        ("1 100 3", {"entries": "hex"}, "from 0 to 255"),
        ("1 1 1", {"entries": "octal"}, "entries must be one of"),
        ('{"matrix": [[1, 10, 3]]}', {"entries": "hex"}, "plain numbers"),
        (MTX + "% Format: VectorInt\n" + ENTRIES, {"entries": "powers"}, "contradicts"),
        ("1 2 -1", {}, "element 1 or"),
        ("1 2 -129", {}, "holds '-129'"),
    ],
    ids=range(11),
)
def test_entries_that_do_not_fit_are_refused(text, options, cause, load):
    with pytest.raises(InputError, match=cause):
        load(text, **options)


def test_a_sparse_array_holds_no_powers():
    with pytest.raises(InputError, match="never powers"):
        from_matrix(scipy.sparse.csr_array([[0, 1, 2]]), q=8, entries="powers")


def test_signed_bytes(load):
    signed = np.array([[1, 200, 128]], dtype=np.uint8).view(np.int8)
    for code in (load("1 -56 -128"), load(str(signed.tolist())), from_matrix(signed, q=256)):
        assert (rows(code), "signed" in provenance(code).reading) == ([[1, 200, 128]], True)
    for text in ("1 -56 -1", "byte[][] h = {{1, (byte) 200, -1}};"):
        assert rows(load(text)) == [[1, 200, 255]]


def test_entries_on_the_command_line_and_in_a_manifest(cli, tmp_path):
    (tmp_path / "p.txt").write_text("# vendor\n1 2 1\n8 10 1")  # 2 * 8 is 0x10
    options = "p.txt --graph disks:3+2 --q 256"
    assert [cli(f"verify {options} --entries {kind}")[0] for kind in ("decimal", "hex")] == [0, 1]
    assert "not used: 'vendor'" in cli(f"search {options} --entries hex --json")[2]
    claim = 'code = "p.txt"\ngraph = "disks:3+2"\nq = 256\nentries = "hex"\nverdict = "refuted"'
    (tmp_path / "m.toml").write_text(f"[[claim]]\n{claim}")
    assert cli("regress m.toml")[0] == 0


def test_the_print_of_a_galois_array_hides_its_modulus(tmp_path):
    aes = galois.GF(256, irreducible_poly=0x11B, compile="python-calculate")
    (path := tmp_path / "h.txt").write_text(repr(aes([[1, 2, 0, 1], [128, 27, 1, 0]])))
    options = {"graph": "disks:2+2", "generator": False}
    with pytest.raises(InputError, match="modulus=0x11B"):
        graphcodes.distance(path, **options)
    assert graphcodes.distance(path, modulus=0x11B, **options).distance == 2  # 2 * 128 = 27
    with aes.repr("power"):  # its primitive element is x + 1
        path.write_text(repr(aes([[1, 1, 1, 1], [1, 3, 5, 15]])), "utf-8")
    with pytest.raises(InputError, match="x is not primitive"):
        graphcodes.load_code(path, modulus=0x11B, **options)


def test_the_display_of_gap_fixes_the_modulus(tmp_path, recwarn):
    (path := tmp_path / "h.txt").write_text("z = Z(9)\n   1   1   1\n   1 z^1 z^2\n")
    code = graphcodes.load_code(path, graph="disks:1+2", generator=False)
    assert (code.parity_check_matrix()[1].tolist(), recwarn.list) == ([1, 3, 4], [])  # x^2 = x + 1
