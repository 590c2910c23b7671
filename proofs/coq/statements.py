"""The statements of Statements.v in plain words, and where the sources are."""

import shutil
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).parent
PROJECT = "_CoqProject"
# The SHA-256 of each file that a reader must trust. The words below describe these very files.
PINS = {
    "Statements.v": "7f13ebd19b0feed2cc7178bd64e1905d8112c9fe9f30eca66f44817bdb195c6e",
    "WideStatements.v": "3dcb03ccc971c7043649c2a7981caa51a40bcdf7d43280c2b3d83dca2edb73c0",
}


@dataclass(frozen=True)
class Theorem:
    name: str
    says: str


THEOREMS = (
    Theorem(
        "singleton_bound",
        "A code that corrects rho <= n failures needs at least rho*n - rho(rho-1)/2 checks.",
    ),
    Theorem(
        "c2_corrects_iff",
        "For n >= 2, C2 corrects two failures exactly if n is an odd prime (Theorem 2, and its "
        "converse).",
    ),
    Theorem(
        "c3_corrects_iff",
        "For n >= 2, C3 corrects three failures exactly if n is a prime of which 2 is a primitive "
        "root (Theorem 5, and its converse).",
    ),
    Theorem("c2_rank", "At every odd prime n, C2 has rank 2n-1."),
    Theorem("c3_rank", "At every prime n >= 5 of which 2 is a primitive root, C3 has rank 3n-2."),
    Theorem(
        "doubling_corrects",
        "At every prime n of which 2 is a primitive root, and for 2 <= rho <= n, the slopes "
        "2, 4, ..., 2^(rho-2) correct rho failures.",
    ),
    Theorem(
        "field_corrects",
        "For 2 <= R <= n, field:R corrects R failures, whichever irreducible polynomial of degree "
        "n-1 it is built from.",
    ),
    Theorem(
        "code_for_every_n",
        "For 2 <= rho <= n, some code with at most rho(n-1) + 1 checks corrects rho failures.",
    ),
)
STATED_IN = {theorem.name: "Statements" for theorem in THEOREMS}


def source_names(folder: Path = FOLDER) -> list[str]:
    """The .v files, each after those that it needs."""
    return [word for word in (folder / PROJECT).read_text().split() if word.endswith(".v")]


def copy_sources(target: Path, folder: Path = FOLDER) -> None:
    for name in (PROJECT, *source_names(folder)):
        shutil.copyfile(folder / name, target / name)
