"""The examples find what is known of their codes."""

import runpy
from contextlib import suppress
from math import comb

import pytest

import graphcodes
from tests import wide_oracle as wide
from tests.oracle import ROOT


def example(name):
    return runpy.run_path(str(ROOT / "examples" / name))


@pytest.mark.parametrize(("family", "extra"), [("evenodd", 2), ("rdp", 1)])
def test_the_array_codes_need_an_odd_prime(family, extra):
    sizes = range(2 + extra, 16 + extra)
    result = graphcodes.search(example("array_codes.py")[family], sizes[1:], rho=2)
    assert [row.n - extra for row in result.rows if row.verdict == "proved"] == [3, 5, 7, 11, 13]
    [nine] = (row for row in result.rows if row.n == 9 + extra)
    rows = example("array_codes.py")[family](nine.n).parity_check_matrix()
    assert wide.refutes(wide.pairs_of(nine.graph)[1], 2, rows, 2, nine.witness.to_json())


def test_the_limits_of_isa_l():
    """As its header erasure_code.h states them."""
    found = example("isa_l.py")
    assert [found["most_data_shards"](parity) for parity in (4, 5, 6)] == [21, 5, 4]
    for k, m, verdict in (30, 33, "proved"), (4, 25, "proved"), (4, 26, "refuted"):
        assert found["verify"](k, m).verdict == verdict


def test_an_encoding_matrix_is_not_taken_for_checks_in_silence(cli, tmp_path):
    """Its dual is proved for five failures, while the code itself is not."""
    rows = example("isa_l.py")["isa_l"](6, 11).parity_check_matrix()[:, :6].tolist()
    rows = [[int(i == j) for j in range(6)] for i in range(6)] + rows
    (tmp_path / "m.txt").write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
    line = "verify m.txt --q 256 --rho 5 --graph disks:11x1"
    for options, advice in ("", "--transpose"), (" --transpose", "refuted  --generator"):
        status, _, errors = cli(line + options)
        assert status == 2 and advice in errors
    assert cli(f"{line} --transpose --generator")[0] == 1
    assert cli(f"{line} --transpose --parity-check")[0] == 0
    assert "--graph disks:K+M" in cli("verify m.txt --q 256 --rho 3")[2]
    assert cli("verify m.txt --q 256 --graph disks:6+5")[0] == 1


def test_the_sector_disk_codes():
    found = example("sector_disk.py")
    doubled, inverse, mixed = found["EXPONENTS"]
    assert [found["verify"](8, 8, name, count=True).failing for name in (doubled, inverse)] == [
        50,
        0,
    ]
    # Past 255 sectors, the powers of 2 repeat.
    assert [found["most_sectors"](n, mixed) for n in (16, 24)] == [255 // 16, 255 // 24]


def test_the_locally_repairable_codes_of_pyeclib():
    library = pytest.importorskip("pyeclib.ec_iface")
    found, message = example("pyeclib_lrc.py"), bytes(range(120))

    def survives(sizes, lost):
        driver = found["driver"](*sizes)
        kept = [each for k, each in enumerate(driver.encode(message)) if k not in lost]
        with suppress(library.ECDriverError):
            return driver.decode(kept) == message

    assert found["verify"](12, 2, 2).ok and survives((12, 2, 2), (0, 1, 6, 7))
    assert not survives((10, 2, 3), found["verify"](10, 2, 3).witness.cover)


@pytest.mark.parametrize(
    ("n", "exponents", "d"),
    [(64, (3, 5), 48), (128, (3,), 120), (128, (3, 5), 112), (256, (3,), 240)],
)
def test_the_trace_codes(n, exponents, d):
    """The distances are those that Cliquer finds from every word."""
    code = example("trace_codes.py")["trace_code"](n, exponents)
    result = graphcodes.distance(code)
    assert (result.distance, code.num_edges - code.num_checks) == (
        d,
        len(exponents) * (n - 1).bit_length(),
    )
    assert result.runs[0].way.startswith("weighing one word for each orbit")


def test_snapraid():
    found = example("snapraid.py")
    assert found["parity_rows"](251)[3][:6] == [1, 0xBB, 0xA6, 0xD7, 0xC7, 7]  # as in its own table
    result = graphcodes.verify(found["snapraid"](251))
    assert (result.verdict, result.covered) == ("proved", comb(257, 6))
    assert graphcodes.verify(found["snapraid"](30), symmetry=False).verdict == "proved"
