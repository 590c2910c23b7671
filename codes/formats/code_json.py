"""A code as JSON: {"n": 7, "checks": [[[1, 0], [2, 0]], ...]}."""

import gc
import json
from collections.abc import Iterator
from typing import Any

from graphcodes.codes.code import Code
from graphcodes.codes.constructions.listed import listed_code, rows_of
from graphcodes.codes.errors import InputError, brief
from graphcodes.codes.formats.declarations import require_binary
from graphcodes.codes.graphs.edges import edge_list

FORMAT, VERSION = "graphcodes-code", 1


def parse_json(text: str) -> Any:
    collecting = gc.isenabled()
    gc.disable()  # on millions of small lists, the collector takes most of the time
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"invalid JSON: {error}") from None
    finally:
        if collecting:
            gc.enable()


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(data := dict(pairs)) < len(pairs):
        raise ValueError("an object has the same key twice")
    return data


def require_version(data: dict[str, Any], kind: str, version: int) -> None:
    """A hand-written file may omit `format` and `version`."""
    if data.get("format", kind) != kind:
        raise InputError(f"the format must be {kind}, not {brief(data['format'])}")
    found = data.get("version", version)
    if type(found) is not int or found != version:
        raise InputError(
            f"this release reads version {version} of {kind}, not version {brief(found)}"
        )


def code_from_json(data: dict[str, Any], name: str) -> Code:
    require_version(data, FORMAT, VERSION)
    if not {"n", "checks"} <= data.keys():
        raise InputError('a code in JSON is an object with the keys "n" and "checks"')
    if "generator" in data or "generators" in data or "basis" in data:
        raise InputError("it holds both checks and a generator; keep the checks alone")
    further = data.keys() - {"format", "version", "n", "checks", "name", "comment", "description"}
    require_binary(f"{key}: {data[key]}" for key in further if isinstance(data[key], int | str))
    if data.get("directed"):
        raise InputError("it says that it is directed, but codes are undirected")
    code = listed_code(data["n"], data["checks"], name)
    code.reading = (
        f"{code.num_checks} checks, each a set of edges among the nodes 0 to {code.n - 1}"
    )
    if further:
        code.doubts += (f"the keys {brief(sorted(further))} are ignored",)
    return code


def json_lines(code: Code, comment: str | None = None) -> Iterator[str]:
    rows = rows_of(code)
    note = f'"comment": {json.dumps(comment)}, ' if comment else ""
    yield f'{{"format": "{FORMAT}", "version": {VERSION}, {note}"n": {code.n}, "checks": [\n'
    for number, row in enumerate(rows, start=1):
        yield json.dumps(edge_list(row), separators=(",", ":")) + "," * (number < len(rows)) + "\n"
    yield "]}\n"
