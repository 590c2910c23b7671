"""The statements in plain words, and where the sources are."""

import shutil
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).parent
PROJECT = "_CoqProject"
# The SHA-256 of each file that a reader must trust. The words below describe these very files.
PINS = {
    "Statements.v": "7f13ebd19b0feed2cc7178bd64e1905d8112c9fe9f30eca66f44817bdb195c6e",
    "WideStatements.v": "3dcb03ccc971c7043649c2a7981caa51a40bcdf7d43280c2b3d83dca2edb73c0",
    "ConeStatements.v": "49f69802883317a34cf6d1a2d4162eb582d84e1764b8818068f77dde07948393",
    "MdsStatements.v": "6a3d8fcb3ba855b1e5f368b96fa8f88c262d0a4c172e9a619aa54341e6e680e3",
}


@dataclass(frozen=True)
class Theorem:
    name: str
    says: str


_BINARY = (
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
_EVERY_FIELD = (
    Theorem(
        "singleton_any_graph",
        "On any graph and over any finite field, a code that corrects rho failures has a rank of "
        "at least the number of edges that any rho nodes erase.",
    ),
    Theorem(
        "singleton_complete",
        "For rho <= n, that bound is rho*n - rho(rho-1)/2 on the undirected graph, "
        "rho*n - rho(rho+1)/2 on the simple one, and 2*rho*n - rho^2 on the directed one.",
    ),
    Theorem(
        "cone_undirected",
        "Over any finite field, for J <= R <= n and any [n, J, >= n-R+1] base code, cone:R,J on "
        "the undirected graph corrects R failures. With r = R-J, its rank is at most r(r-1)/2 "
        "above the bound.",
    ),
    Theorem("cone_simple", "The same on the simple graph, at most r(r+1)/2 above the bound."),
    Theorem("cone_directed", "The same on the directed graph, at most r^2 above the bound."),
    Theorem(
        "product_undirected",
        "Over any finite field, with any [n, R, n-R+1] base code, product:R on the undirected "
        "graph corrects R failures and meets the bound.",
    ),
    Theorem(
        "frame_simple",
        "If the base code's last column is a combination of the others with no weight zero, then "
        "frame:R,J on the simple graph corrects R failures, at most r(r-1)/2 above the bound.",
    ),
)
_MDS = (
    Theorem(
        "reed_solomon_corrects",
        "On any graph and over any finite field, a generalized Reed-Solomon code with r checks, "
        "such as mds:R, corrects rho failures if none of them erases more than r edges.",
    ),
    Theorem(
        "cauchy_corrects",
        "So does the code with the checks [I | A], if the inverses of A's entries form a matrix of "
        "rank 2 in which no two rows and no two columns are proportional.",
    ),
)
THEOREMS = _BINARY + _EVERY_FIELD + _MDS
STATED_IN = {
    **{theorem.name: "Statements" for theorem in _BINARY},
    **{theorem.name: "ConeStatements" for theorem in _EVERY_FIELD},
    **{theorem.name: "MdsStatements" for theorem in _MDS},
}


def source_paths(folder: Path = FOLDER) -> list[Path]:
    """The .v files, each after those that it needs."""
    return [folder / word for word in (folder / PROJECT).read_text().split() if word.endswith(".v")]


def copy_sources(target: Path, folder: Path = FOLDER) -> None:
    """All into one folder, so that each module's full name is GraphCodes.NAME."""
    project = (folder / PROJECT).read_text()
    for path in source_paths(folder):
        shutil.copyfile(path, target / path.name)
        project = project.replace(path.relative_to(folder).as_posix(), path.name)
    (target / PROJECT).write_text(project, newline="\n")
