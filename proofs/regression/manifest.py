"""A manifest: the claims that must keep holding, in TOML. docs/regression.md lists the keys."""

import re
import tomllib
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, get_args

from graphcodes.checkers.engines.choice import engines_for, takers
from graphcodes.checkers.engines.engine import Engine
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.codes.base.clock import check_timeout, in_thread
from graphcodes.codes.base.errors import InputError, brief, one_of, warn, whole_number
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.json_data import require_version
from graphcodes.codes.formats.failure_sets import nodes_in
from graphcodes.codes.formats.text_files import read_text
from graphcodes.codes.graphs.naming import is_kind
from graphcodes.codes.loading.asking import Asked, asked
from graphcodes.codes.loading.load import (
    CodeLike,
    is_built_in,
    is_family,
    with_choices,
    with_model,
    with_symmetries,
)
from graphcodes.codes.loading.reading_choices import Reading
from graphcodes.codes.loading.sizes import parse_sizes
from graphcodes.proofs.audit.run import STATEMENTS, require_size
from graphcodes.proofs.audit.vocabulary import Inference, Status

FORMAT, VERSION = "graphcodes-manifest", 1
BASELINE = Path(__file__).parent.parent / "baseline" / "baseline.toml"

COUNTS = ("sets", "unavoidable", "failing")
_TYPES: dict[str, tuple[type, ...]] = {
    **dict.fromkeys(
        ("name", "code", "only", "verdict", "encoding", "solver", "certificate"), (str,)
    ),
    "n": (int, str, list),
    "graph": (str, list),
    "q": (int,),
    "modulus": (int, str),
    **dict.fromkeys(("generator", "loops", "transpose"), (bool,)),
    **dict.fromkeys(("edge_order", "entries"), (str,)),
    "symmetries": (list,),
    **dict.fromkeys(("rho", "plus", *COUNTS), (int,)),
    "failed": (list, str),
    **dict.fromkeys(("avoidable", "count"), (bool,)),
    "rank": (int, str),
    "distance": (int, str),
    "engines": (list,),
    "timeout": (int, float),
    "crosscheck": (bool,),
    "audit": (dict,),
}
_ABOUT_A_CODE = ("verdict", "rank", "distance", "certificate", "crosscheck", *COUNTS)
_CODE_OPTIONS = (
    "graph",
    "q",
    "modulus",
    "generator",
    "edge_order",
    "loops",
    "transpose",
    "entries",
)
_USED_BY = {
    **dict.fromkeys(("code", *_CODE_OPTIONS), _ABOUT_A_CODE),
    "rho": ("verdict", "certificate", "crosscheck", *COUNTS),
    **dict.fromkeys(("failed", "plus", "avoidable", "count"), ("verdict", "certificate", *COUNTS)),
    **dict.fromkeys(
        ("symmetries", "engines", "encoding", "solver"), ("verdict", "distance", *COUNTS)
    ),
}
_AUDIT_ANSWERS = {
    "status": get_args(Status),
    "as_printed": get_args(Status),
    "step": get_args(Inference),
}


@dataclass(frozen=True)
class Claim:
    name: str
    code: CodeLike | None  # already loaded, unless it needs an n
    files: list[Path]  # all that the claim reads
    sizes: list[int]
    rho: int | None
    failures: Asked
    counts: dict[str, int]  # those of COUNTS that it pins
    engines: list[list[Engine]]  # one list for each entry of `engines`
    timeout: float | None
    verdict: str | None
    rank: tuple[int, int] | None  # (a, b) for a*n + b
    distance: int | str | None  # "none" for the zero code
    certificate: Path | None
    crosscheck: bool
    audit: dict[str, dict[str, str]]


def read_manifest(path: PathLike) -> list[Claim]:
    with reading(path):
        try:
            text = in_thread(partial(read_text, path))
            data = tomllib.loads(text)
        except InputError:
            raise
        except (ValueError, RecursionError) as error:
            raise InputError(f"invalid TOML: {error}") from None
        if "\ufffd" in text:
            warn(f"{path}: TOML must be UTF-8; the characters that are not were replaced")
        require_version(data, FORMAT, VERSION)
        for key in data:
            one_of("a top-level key", key, ("format", "version", "claim"))
        tables = data.get("claim")
        if not tables or not isinstance(tables, list):
            raise InputError("the manifest has no [[claim]], and an empty manifest is no pass")
        claims = []
        for number, table in enumerate(tables, start=1):
            try:
                claims.append(_claim(table, f"claim {number}", Path(path).parent))
            except InputError as error:
                raise InputError(f"claim {number}: {error}") from None
        return claims


def _claim(table: Any, default_name: str, folder: Path) -> Claim:
    _require_keys(table)
    paths = _paths(table, folder)
    code = _code(table | paths) if "code" in table else None
    if code is not None and not is_family(code):
        code = load_in_time(code, None)
        table = {"n": code.n, **table}
    if "n" not in table:
        raise InputError("it needs n")
    sizes = parse_sizes(table["n"], table.get("only"))
    if "verdict" in table:
        one_of("verdict", table["verdict"], ("proved", "refuted", "theorem"))
    if table.get("distance", "none") != "none":
        whole_number('distance, unless it is "none",', table["distance"], 1)
    check_timeout(table.get("timeout"))
    return Claim(
        name=table.get("name", default_name),
        code=code,
        files=list(paths.values()),
        sizes=sizes,
        rho=table.get("rho"),
        failures=_failures(table | paths),
        counts={key: whole_number(key, table[key], 0) for key in COUNTS if key in table},
        engines=_engines(table),
        timeout=table.get("timeout"),
        verdict=table.get("verdict"),
        rank=_linear(table["rank"]) if "rank" in table else None,
        distance=table.get("distance"),
        certificate=paths.get("certificate"),
        crosscheck=table.get("crosscheck", False),
        audit=_audit(table.get("audit", {}), sizes),
    )


def _require_keys(table: Any) -> None:
    """Each is known and has its type, and together they expect something."""
    if not isinstance(table, dict):
        raise InputError(f"a claim must be a table, not {brief(table)}")
    for key, value in table.items():
        one_of("a key", key, tuple(_TYPES))
        if type(value) not in _TYPES[key]:
            kinds = " or ".join(kind.__name__ for kind in _TYPES[key])
            raise InputError(f"{key} must be of type {kinds}, not {brief(value)}")
        if isinstance(value, str) and "\0" in value and key != "name":
            raise InputError(f"{key} cannot hold a NUL character")
    about_code = any(table.get(key, False) is not False for key in _ABOUT_A_CODE)
    if not about_code and not table.get("audit"):
        raise InputError(f"it expects nothing: give one of {', '.join(_ABOUT_A_CODE)}, audit")
    if about_code and "code" not in table:
        raise InputError("it needs a code")
    for key, users in _USED_BY.items():
        if key in table and all(table.get(user, False) is False for user in users):
            raise InputError(f"{key} would be ignored. Remove it, or add {' or '.join(users)}")


def _paths(table: dict[str, Any], folder: Path) -> dict[str, Path]:
    """The values that name files, which lie relative to the manifest."""
    is_file = {
        "code": "code" in table and not is_built_in(table["code"]),
        "graph": isinstance(table.get("graph"), str) and not is_kind(table["graph"]),
        "certificate": "certificate" in table,
        "failed": isinstance(table.get("failed"), str) and nodes_in(table["failed"]) is None,
    }
    return {key: folder / table[key] for key in is_file if is_file[key]}


def _code(table: dict[str, Any]) -> CodeLike:
    graph, q, modulus, generator, order, loops, transpose, entries = map(table.get, _CODE_OPTIONS)
    choices = Reading(generator, order, loops, bool(transpose), entries)
    code = with_model(with_choices(table["code"], choices), graph, q, modulus)
    return with_symmetries(code, table.get("symmetries"))


def _failures(table: dict[str, Any]) -> Asked:
    if "unavoidable" in table and not table.get("avoidable"):
        raise InputError("unavoidable pins a count that needs avoidable = true")
    is_counted = table.get("count", False) or "failing" in table
    found = asked(
        table.get("failed"), table.get("plus", 0), table.get("avoidable", False), is_counted
    )
    if table.get("verdict") == "theorem" or table.get("crosscheck"):
        replace(found, count=False).require_any_nodes("a theorem or a cross-check")
    return found


def _engines(table: dict[str, Any]) -> list[list[Engine]]:
    if not (engines := table.get("engines", ["rank"])):
        raise InputError("engines is empty")
    # An option applies to the engines that take it; with none of those, it is refused.
    encoded = [e for e in engines if e in takers("encoding")] or engines
    solved = [e for e in engines if e in takers("solver")] or engines
    return [
        engines_for(
            engine,
            table.get("encoding", "split") if engine in encoded else "split",
            table.get("solver") if engine in solved else None,
        )
        for engine in engines
    ]


def _linear(rank: int | str) -> tuple[int, int]:
    text = str(rank).replace(" ", "")
    if re.fullmatch(r"[0-9]{1,9}", text):
        return 0, int(text)
    if match := re.fullmatch(r"(?:([0-9]{1,9})\*?)?n([+-][0-9]{1,9})?", text):
        return int(match[1] or 1), int(match[2] or 0)
    raise InputError(f'rank must be a number or like "3n-2", not {brief(rank)}')


def _audit(table: dict[str, Any], sizes: list[int]) -> dict[str, dict[str, str]]:
    for statement, answers in table.items():
        require_size(min(sizes))
        require_size(max(sizes))
        one_of("a statement", statement, tuple(s.id for s in STATEMENTS))
        if not answers or not isinstance(answers, dict):
            raise InputError(f'{statement} needs a table like {{ status = "holds" }}')
        for key, answer in answers.items():
            one_of(f"a key of {statement}", key, tuple(_AUDIT_ANSWERS))
            one_of(f"{key} of {statement}", answer, _AUDIT_ANSWERS[key])
    return table
