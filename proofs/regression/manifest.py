"""A manifest: the claims that must keep holding, in TOML. docs/regression.md lists the keys."""

import glob
import re
import tomllib
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, get_args

from graphcodes.checkers.run import Run, takers
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.task import FailureSpec
from graphcodes.codes.base.arguments import PLACEHOLDER, Point
from graphcodes.codes.base.clock import check_timeout, in_thread
from graphcodes.codes.base.errors import InputError, brief, one_of, warn, whole_number
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.json_data import require_version
from graphcodes.codes.base.options import CodeOptions, FailureOptions
from graphcodes.codes.graphs.naming import is_kind
from graphcodes.codes.loading.files import read_text
from graphcodes.codes.loading.node_lists import nodes_in
from graphcodes.codes.loading.sizes import parse_points
from graphcodes.codes.loading.spec import CodeSpec
from graphcodes.codes.loading.user_function import code_named, is_function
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
    "arguments": (dict,),
    "graph": (str, list),
    "q": (int,),
    "modulus": (int, str),
    **dict.fromkeys(("generator", "loops", "transpose"), (bool,)),
    **dict.fromkeys(("edge_order", "entries", "shape"), (str,)),
    "symmetries": (list,),
    **dict.fromkeys(("rho", "plus", *COUNTS), (int,)),
    **dict.fromkeys(("failed", "groups", "place"), (list, str)),
    **dict.fromkeys(("avoidable", "count"), (bool,)),
    "rank": (int, str),
    "distance": (int, str),
    "engines": (list,),
    "timeout": (int, float),
    "crosscheck": (bool,),
    "audit": (dict,),
}
_ABOUT_A_CODE = ("verdict", "rank", "distance", "certificate", "crosscheck", *COUNTS)
_USED_BY = {
    **dict.fromkeys(("code", *CodeOptions.__annotations__), _ABOUT_A_CODE),
    "rho": ("verdict", "certificate", "crosscheck", *COUNTS),
    **dict.fromkeys(
        ("failed", "plus", "avoidable", "groups", "count"), ("verdict", "certificate", *COUNTS)
    ),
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
    code: CodeSpec | None  # already loaded, unless it needs an n
    files: list[Path]  # all that the claim reads
    sizes: list[Point]
    failures: FailureSpec
    counts: dict[str, int]  # those of COUNTS that it pins
    runs: list[Run]  # one for each entry of `engines`
    timeout: float | None
    verdict: str | None
    rank: tuple[int, int] | None  # (a, b) for a*n + b
    distance: int | str | None  # "none" for the zero code
    certificate: Path | None
    crosscheck: bool
    audit: dict[str, dict[str, str]]


def read_manifest(path: PathLike, run_python: bool = False) -> list[Claim]:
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
                claims.append(_claim(table, f"claim {number}", Path(path).parent, run_python))
            except InputError as error:
                raise InputError(f"claim {number}: {error}") from None
        return claims


def _claim(table: Any, default_name: str, folder: Path, run_python: bool) -> Claim:
    _require_keys(table)
    paths = _paths(table, folder)
    code = None
    if "code" in table:
        given = table | paths
        options = {key: given[key] for key in CodeOptions.__annotations__ if key in given}
        source = given["code"]
        if is_function(str(source)):
            if not run_python:
                raise InputError(
                    f"{table['code']} would run a Python file. If you trust it, give --run-python"
                )
            source = code_named(str(source))
        options.pop("arguments", None)
        code = CodeSpec(source, **options)
        if not (code.is_family or "arguments" in table or (callable(source) and "n" in table)):
            loaded = load_in_time(code)
            code, table = CodeSpec(loaded), {"n": loaded.n, **table}
    if not table.keys() & {"n", "arguments"}:
        raise InputError("it needs n, or arguments")
    if "arguments" in table and "audit" in table:
        raise InputError("an audit is for values of n, and takes no arguments")
    sizes = parse_points(table.get("n"), table.get("arguments"), table.get("only"))
    if "verdict" in table:
        one_of("verdict", table["verdict"], ("proved", "refuted", "theorem"))
    if table.get("distance", "none") != "none":
        whole_number('distance, unless it is "none",', table["distance"], 1)
    check_timeout(table.get("timeout"))
    return Claim(
        name=table.get("name", default_name),
        code=code,
        files=[file for path in paths.values() for file in _filled_in(path)],
        sizes=sizes,
        failures=_failures(table | paths),
        counts={key: whole_number(key, table[key], 0) for key in COUNTS if key in table},
        runs=_runs(table),
        timeout=table.get("timeout"),
        verdict=table.get("verdict"),
        rank=_linear(table["rank"]) if "rank" in table else None,
        distance=table.get("distance"),
        certificate=paths.get("certificate"),
        crosscheck=table.get("crosscheck", False),
        audit=_audit(table.get("audit", {}), [n for n in sizes if isinstance(n, int)]),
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
        "code": "code" in table and not CodeSpec(table["code"]).is_built_in,
        "graph": isinstance(table.get("graph"), str) and not is_kind(table["graph"]),
        "certificate": "certificate" in table,
    }
    for key in ("failed", "groups"):
        is_file[key] = isinstance(table.get(key), str) and nodes_in(table[key]) is None
    return {key: folder / table[key] for key in is_file if is_file[key]}


def _filled_in(path: Path) -> list[Path]:
    """With the files that are there for any numbers in its places, such as {n}."""
    pattern = PLACEHOLDER.sub("[0-9]*", glob.escape(str(path)))
    return [path, *map(Path, glob.glob(pattern))]


def _failures(table: dict[str, Any]) -> FailureSpec:
    if "unavoidable" in table and not table.get("avoidable"):
        raise InputError("unavoidable pins a count that needs avoidable = true")
    is_counted = table.get("count", False) or "failing" in table
    is_counted |= "unavoidable" in table and table.get("verdict") != "proved"
    options = {key: table[key] for key in FailureOptions.__annotations__ if key in table}
    found = replace(FailureSpec(**options), count=is_counted)
    if table.get("verdict") == "theorem" or table.get("crosscheck"):
        found.require_any_nodes("a theorem or a cross-check")
    return found


def _runs(table: dict[str, Any]) -> list[Run]:
    if not (engines := table.get("engines", ["rank"])):
        raise InputError("engines is empty")
    # An option applies to the engines that take it; with none of those, it is refused.
    encoded = [e for e in engines if e in takers("encoding")] or engines
    solved = [e for e in engines if e in takers("solver")] or engines
    return [
        Run(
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
