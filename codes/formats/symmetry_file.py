"""Permutations of the nodes from a file: a list in JSON, or one on each line."""

import re
from typing import Any

from graphcodes.codes.errors import InputError
from graphcodes.codes.formats.code_json import parse_json
from graphcodes.codes.formats.files import PathLike, read_text, reading


def read_symmetries(path: PathLike) -> list[Any]:
    """Each as `node_maps` takes it."""
    with reading(path):
        text = re.sub(r"#.*", "", read_text(path)).strip()
        if not text:
            raise InputError("the file holds no permutations")
        if re.match(r'\[\s*[\["{]', text):
            return list(parse_json(text))
        return [" ".join(line.split()).rstrip(",;") for line in text.split("\n") if line.strip()]
