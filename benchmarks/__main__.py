"""Print the tables and put them in the docs: python -m benchmarks [SECTION...]"""

import sys
import time
import traceback
from importlib import import_module

from benchmarks.measure import HERE, warm_up
from graphcodes.codes.base.output import write_text

PAGES = [HERE.parent / "docs" / name for name in ("benchmarks.md", "internals/benchmarks.md")]

# Each section is a function of that name, in the module that is given here.
SECTIONS = {
    "machine": "measure",
    "speed": "speed",
    "fields": "fields",
    "disks": "many_failures",
    "hidden": "many_failures",
    "templates": "synthesis",
    "words": "many_failures",
    "failures": "failures",
    "questions": "questions",
    "reach": "reach",
    "commands": "commands",
    "blocks": "blocks",
    "shards": "blocks",
    "coding": "coding",
    "coq": "coq",
    "clausal": "clausal",
    "synthesis": "synthesis",
}

if unknown := set(sys.argv[1:]) - SECTIONS.keys():
    sys.exit(f"the sections are {', '.join(SECTIONS)}, not {', '.join(unknown)}")
warm_up()
failed = []
for name in sys.argv[1:] or SECTIONS:
    started = time.perf_counter()
    try:
        text = getattr(import_module(f"benchmarks.{SECTIONS[name]}"), name)()
    except Exception:  # a missing peer should not cost the other sections
        traceback.print_exc()
        failed.append(name)
        continue
    print(f"{name}, measured in {time.perf_counter() - started:.0f} s:\n\n{text}", flush=True)
    [page] = (page for page in PAGES if f"<!-- {name} -->" in page.read_text())
    before, opening, rest = page.read_text().partition(f"<!-- {name} -->\n")
    write_text(page, [before, opening, text, rest[rest.index("<!-- end -->") :]])
if failed:
    sys.exit(f"these sections failed, and keep their old tables: {' '.join(failed)}")
