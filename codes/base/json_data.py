"""Strict JSON, records as JSON, and the version of one of our formats."""

import gc
import json
from collections.abc import Iterable
from dataclasses import fields, is_dataclass
from typing import Any

from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.base.wording import plural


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


def record(value: Any, keys: Iterable[str] | None = None) -> dict[str, Any]:
    """These attributes as plain data; by default, the public fields of a dataclass."""
    return {key: _plain(getattr(value, key)) for key in keys or public_fields(value)}


def public_fields(value: Any) -> list[str]:
    return [field.name for field in fields(value) if not field.name.startswith("_")]


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, int | str):
        return value
    if hasattr(value, "to_json"):
        return value.to_json()
    if hasattr(value, "tolist"):
        return value.tolist()
    if is_dataclass(value) or hasattr(value, "_fields"):
        return record(value, getattr(value, "_fields", None))
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value


def require_version(data: dict[str, Any], kind: str, *versions: int) -> None:
    """A hand-written file may omit `format` and `version`."""
    if data.get("format", kind) != kind:
        raise InputError(f"the format must be {kind}, not {brief(data['format'])}")
    found = data.get("version", versions[0])
    if type(found) is not int or found not in versions:
        known = f"{plural('version', len(versions))} {' and '.join(map(str, versions))}"
        raise InputError(f"this release reads {known} of {kind}, not version {brief(found)}")
