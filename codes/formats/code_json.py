"""A code as JSON: {"n": 7, "checks": [[[1, 0], [2, 0]], ...]}."""

import gc
import json
from collections.abc import Iterator
from typing import Any

from graphcodes.codes.code import Code
from graphcodes.codes.constructions.listed import from_checks, rows_of
from graphcodes.codes.errors import InputError, brief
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


def parse_code(text: str, name: str) -> Code:
    data = parse_json(text)
    if isinstance(data, dict):
        require_version(data, FORMAT, VERSION)
    if not isinstance(data, dict) or not {"n", "checks"} <= data.keys():
        raise InputError('a code in JSON is an object with the keys "n" and "checks"')
    return from_checks(data["n"], data["checks"], name)


def json_lines(code: Code) -> Iterator[str]:
    rows = rows_of(code)
    yield f'{{"format": "{FORMAT}", "version": {VERSION}, "n": {code.n}, "checks": [\n'
    for number, row in enumerate(rows, start=1):
        yield json.dumps(edge_list(row), separators=(",", ":")) + "," * (number < len(rows)) + "\n"
    yield "]}\n"
