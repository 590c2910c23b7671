"""The public surface as plain data, so that a release can be frozen and compared with later ones.

To freeze one: python -m tests.surface > tests/data/vN/surface.json
"""

import contextlib
import dataclasses
import inspect
import io
import json
import tempfile
from pathlib import Path

import graphcodes
from graphcodes._cli.app import run
from graphcodes._cli.program import COMMANDS, Command, build

# The other members of a Code are for the engines.
PUBLIC_IN_CODE = [
    "name",
    "n",
    "q",
    "num_checks",
    "num_edges",
    "default_rho",
    "edges",
    "column",
    "parity_check_matrix",
    "generator_matrix",
    "dual",
    "with_symmetries",
    "fingerprint",
    "violated",
]

FILES = {
    "raid.csv": "1,1,1,1,1,0\n1,2,4,8,0,1\n",
    "data.bin": "some data",
    "claims.toml": '[[claim]]\ncode = "c2"\nn = 5\nverdict = "proved"\n',
    "model.txt": "v 1 0\n",
}

# In this order, in one folder. Between them they give each kind of result that has JSON.
LINES = (
    "verify c3 5 --certificate proved.json",
    "verify c3 7 --certificate refuted.json",
    "verify raid.csv --graph disks:6x1 --q 256 --rho 3",
    "verify c2 1",
    "rank c2 5",
    "distance c2 4 --engine enumerate",
    "search c3 7 --failing-orbits",
    "audit 3 --jobs 1",
    "check proved.json",
    "check refuted.json --rho 2",
    "check-model c2 4 --cover 0,1 --model model.txt",
    "export c2 5 -o c2.csv",
    "prove c2 5 -o proofs",
    "prove c2 4 -o none",
    "prove c2 4 --format coq -o coq",
    "regress claims.toml",
    "theorems",
    "table 6 --rho 3",
    "synthesize 6 --rho 2 -o code.json",
    "discover 7 --rho 3",
    "encode c2 5 --random --seed 1 -o word.csv",
    "decode c2 word.csv --failed 0,1",
    "encode c2 5 --data data.bin --shards shards",
    "decode shards --check",
    "crosscheck c2 3 --samples 1 --jobs 1",
)


def parameters(function):
    """Each by name, with its place if it may be given by place, and its default if it has one."""
    found = {}
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.name.startswith("_") or each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            continue
        found[each.name] = {}
        if each.kind != each.KEYWORD_ONLY:
            found[each.name]["place"] = place
        if each.default is not each.empty:
            found[each.name]["default"] = getattr(each.default, "__name__", repr(each.default))
    return found


def members(kind):
    if kind is graphcodes.Code:
        example = graphcodes.load_code("c2", 5)
        names = [name for name in PUBLIC_IN_CODE if hasattr(example, name)]
    else:
        names = {*dir(kind), *getattr(kind, "__dataclass_fields__", ())} - set(dir(UserWarning))
        names = [name for name in sorted(names) if not name.startswith("_")]
    found = {}
    for name in names:
        member = getattr(kind, name, None)
        if inspect.isroutine(member):
            found[name] = {"parameters": parameters(member)}
        elif not (isinstance(member, property) and (member.__doc__ or "").startswith("Internal")):
            found[name] = {}
    return found


def exported(value):
    if not inspect.isclass(value):
        return {"parameters": parameters(value)}
    found = {"members": members(value)}
    if issubclass(value, BaseException):
        found["caught as"] = {base.__name__: {} for base in value.__mro__[1:-1]}
    if dataclasses.is_dataclass(value) or inspect.isfunction(value.__init__):
        found["parameters"] = parameters(value)
    return found


def flags(command):
    """A flag is keyed by each of its spellings, and an argument by its place."""
    found = {}
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for place, each in enumerate(arguments):
        found[f"argument {place}"] = {"is": each.name}
    for each in command.params:
        facts = {} if each.required else {"optional": True}
        if each in arguments:
            found[f"argument {arguments.index(each)}"] |= facts
            continue
        facts["takes a value"] = not each.is_flag
        if each.multiple:
            facts["may be repeated"] = True
        if type(each.default) in (int, str):
            facts["default"] = each.default
        found |= dict.fromkeys([*each.opts, *each.secondary_opts], facts)
    return found


def keys(value):
    """The keys of nested JSON. The items of a list are taken together."""
    if isinstance(value, dict):
        return {key: keys(item) for key, item in value.items()}
    found = {}
    for item in value if isinstance(value, list) else ():
        found |= keys(item)
    return found


def outputs():
    found = {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, text in FILES.items():
            Path(name).write_text(text)
        for line in LINES:
            printed = io.StringIO()
            with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(io.StringIO()):
                status = run([*line.split(), "--json"])
            records = [json.loads(record) for record in printed.getvalue().splitlines()]
            found[line] = {"status": status, "keys": keys(records)}
    return found


def python_surface():
    return {name: exported(getattr(graphcodes, name)) for name in graphcodes.__all__}


def command_surface():
    commands = {name: flags(Command(function)) for name, function in COMMANDS.items()}
    return {"graphcodes": flags(build()), **commands}


PARTS = {"python": python_surface, "commands": command_surface, "json": outputs}


def losses(released, now, path=()):
    """What a program for `released` could miss. Additions are fine, but for a required one."""
    if not isinstance(released, dict):
        return [] if released == now else [f"{' / '.join(path)}: {released!r} is now {now!r}"]
    found = []
    for key, value in released.items():
        if key in now:
            found += losses(value, now[key], (*path, key))
        else:
            found.append(f"{' / '.join((*path, key))} has gone")
    if path[-1:] == ("parameters",):
        required = [key for key in now if key not in released and "default" not in now[key]]
        found += [f"{' / '.join((*path, key))} is new and required" for key in required]
    if path[:1] == ("commands",) and len(path) == 2:
        required = [key for key in now if key not in released and "optional" not in now[key]]
        found += [f"{' / '.join((*path, key))} is new and required" for key in required]
    return found


if __name__ == "__main__":
    parts = []
    for part, compute in PARTS.items():
        lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in compute().items()]
        parts.append(f'"{part}": {{\n' + ",\n".join(lines) + "\n}")
    print("{" + ",\n".join(parts) + "}")
