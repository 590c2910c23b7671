"""Measure, and rewrite the tables in docs/benchmarks.md: python -m benchmarks [SECTION...]"""

import os
import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path

from benchmarks.clausal import clausal
from benchmarks.coding import coding
from benchmarks.commands import commands
from benchmarks.measure import HERE
from benchmarks.reach import reach, symmetry
from benchmarks.speed import cores, speed
from benchmarks.synthesis import synthesis
from graphcodes.codes.formats.output import write_text

PAGE = HERE.parent / "docs" / "benchmarks.md"


def machine():
    info = Path("/proc/cpuinfo").read_text()
    cpu = re.search(r"model name\s*: (.*)", info)
    vectors = "AVX-512" if "avx512f" in info else "AVX2" if "avx2" in info else "no AVX2"
    vectors += " and GFNI" * ("gfni" in info)
    packages = ("numpy", "numba", "python-sat", "pycryptosat", "z3-solver", "bitgauss")
    return (
        f"{cpu[1] if cpu else platform.machine()}, {os.cpu_count()} cores, {vectors}; "
        f"Python {platform.python_version()}, {', '.join(f'{p} {version(p)}' for p in packages)}.\n"
    )


ALL = machine, speed, cores, coding, synthesis, commands, symmetry, clausal, reach
SECTIONS = {section.__name__: section for section in ALL}

if unknown := set(sys.argv[1:]) - SECTIONS.keys():
    sys.exit(f"the sections are {', '.join(SECTIONS)}, not {', '.join(unknown)}")
for name in sys.argv[1:] or SECTIONS:
    print(text := SECTIONS[name](), flush=True)
    before, opening, rest = PAGE.read_text().partition(f"<!-- {name} -->\n")
    write_text(PAGE, [before, opening, text, rest[rest.index("<!-- end -->") :]])
