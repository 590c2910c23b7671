"""Measure, and rewrite the tables in docs/benchmarks.md: python -m benchmarks [SECTION...]"""

import os
import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path

from benchmarks.clausal import clausal
from benchmarks.coding import coding
from benchmarks.measure import HERE
from benchmarks.reach import reach, symmetry
from benchmarks.targets import commands, targets
from graphcodes.codes.formats.output import write_text

PAGE = HERE.parent / "docs" / "benchmarks.md"


def machine():
    info = Path("/proc/cpuinfo").read_text()
    cpu = re.search(r"model name\s*: (.*)", info)
    vectors = "AVX-512" if "avx512f" in info else "AVX2" if "avx2" in info else "no AVX2"
    packages = ("numpy", "numba", "python-sat", "pycryptosat", "z3-solver", "bitgauss")
    return (
        f"{cpu[1] if cpu else platform.machine()}, {os.cpu_count()} cores, {vectors}; "
        f"Python {platform.python_version()}, {', '.join(f'{p} {version(p)}' for p in packages)}.\n"
    )


SECTIONS = {f.__name__: f for f in (machine, coding, targets, commands, symmetry, clausal, reach)}

if unknown := set(sys.argv[1:]) - SECTIONS.keys():
    sys.exit(f"the sections are {', '.join(SECTIONS)}, not {', '.join(unknown)}")
for name in sys.argv[1:] or SECTIONS:
    print(text := SECTIONS[name](), flush=True)
    before, opening, rest = PAGE.read_text().partition(f"<!-- {name} -->\n")
    write_text(PAGE, [before, opening, text, rest[rest.index("<!-- end -->") :]])
