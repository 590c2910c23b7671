"""From a user's options to engines. A new engine is listed here, and nowhere else."""

from dataclasses import fields

from graphcodes.checkers.engines.engine import Engine
from graphcodes.checkers.engines.enumeration import EnumerationEngine
from graphcodes.checkers.engines.rank_engine import RankEngine
from graphcodes.checkers.engines.sat import SatEngine, solver_name
from graphcodes.checkers.engines.smt import SmtEngine
from graphcodes.checkers.engines.solver_engine import ENCODINGS
from graphcodes.codes.base.errors import InputError, one_of

ENGINES: dict[str, type[Engine]] = {
    engine.name: engine for engine in (RankEngine, SatEngine, SmtEngine, EnumerationEngine)
}


def takers(option: str) -> list[str]:
    """The names of the engines that take this option, with `all` last."""
    named = [name for name, kind in ENGINES.items() if option in (f.name for f in fields(kind))]
    return [*named, "all"]


def engines_for(name: str, encoding: str = "split", solver: str | None = None) -> list[Engine]:
    one_of("engine", name, (*ENGINES, "all"))
    one_of("encoding", encoding, ENCODINGS)
    options = {} if solver is None else {"solver": solver_name(solver)}
    if encoding != "split":
        options["encoding"] = encoding
    for option, value in options.items():
        if name not in (names := takers(option)):
            listed = f"{', '.join(names[:-1])} or {names[-1]}"
            subject = "a solver" if option == "solver" else f"the {option} {value}"
            raise InputError(f"{subject} is for the engine {listed}, not {name}")
    chosen = list(ENGINES) if name == "all" else [name]
    return [
        ENGINES[each](**{key: value for key, value in options.items() if each in takers(key)})
        for each in chosen
    ]
