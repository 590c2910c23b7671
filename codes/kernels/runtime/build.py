"""Compiling one module of kernels, in the child process that `compiler.py` starts.

The result is a line of JSON with each entry's symbol and argument kinds, then an object file.
"""

import base64
import hashlib
import json
import sys
from importlib import import_module
from itertools import count
from typing import Any, get_type_hints

import llvmlite.binding as llvm
import numba
from numba.extending import intrinsic

from graphcodes.codes.kernels.runtime.jit import WORD, compiled, vector
from graphcodes.codes.kernels.runtime.target import target_machine

_PUT_IN_BY_LLVM = "llvm.", "mem", "bcmp", "strlen"  # the last three are in every C library


def linked_module(name: str) -> tuple[Any, dict[str, Any]]:
    """The LLVM code of the functions in a module, and how to call each."""
    package, _, variant = name.rpartition(".")
    kernels, linked, entries = import_module(f"{package}.kernel"), None, {}
    for function in kernels.ENTRIES if variant == "kernel" else kernels.VARIANTS[variant]:
        source = getattr(function, "py_func", function)
        types = numba.types.Tuple([_numba_type(hint) for hint in _hints(source)])
        entry = _entry(compiled(source) if function is source else function, types)
        entries[source.__name__] = {"symbol": entry.native_name, "kinds": _kind(types)}
        module = llvm.parse_assembly(entry.inspect_llvm())
        for value in (*module.functions, *module.global_variables):
            if not value.is_declaration and value.name != entry.native_name:
                value.linkage = "internal"
        if linked is None:
            linked = module
        else:
            linked.link_in(module)
    # With everything else internal, this removes numba's paths that would call into Python.
    # The first, quick round finds that nothing raises, and the second drops what handles errors.
    for level in (1, 3):
        options = llvm.create_pipeline_tuning_options(level)
        if getattr(kernels, "SHORT_LOOPS", False):  # which would only get slower
            options.loop_unrolling = options.loop_vectorization = False
        passes = llvm.create_pass_builder(target_machine(), options)
        passes.getModulePassManager().run(linked, passes)
    return linked, entries


def _hints(annotated: Any) -> list[Any]:
    hints = get_type_hints(annotated, include_extras=True)
    return [hint for key, hint in hints.items() if key != "return"]


def _numba_type(hint: Any) -> Any:
    """An argument is an integer, a buffer from `buffers.py`, or a NamedTuple of arguments."""
    if hint is int:
        return numba.int64
    if hasattr(hint, "__metadata__"):
        [kind] = hint.__metadata__
        return numba.types.CPointer(vector if kind == "vector" else getattr(numba, kind))
    return numba.types.BaseTuple.from_types([_numba_type(each) for each in _hints(hint)], hint)


def _kind(typed: Any) -> Any:
    if isinstance(typed, numba.types.BaseTuple):
        return [_kind(each) for each in typed]
    return "int" if typed == numba.int64 else str(typed.dtype)


def _entry(function: Any, types: Any) -> Any:
    """A C function that reads the arguments of `function` from an array of words, and calls it."""

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        places = count()

        def read(typed: Any) -> Any:
            if isinstance(typed, numba.types.BaseTuple):
                return context.make_tuple(builder, typed, [read(each) for each in typed])
            word = builder.load(builder.gep(values[0], [WORD(next(places))]))
            if typed == numba.int64:
                return word
            return builder.inttoptr(word, context.get_value_type(typed))

        return read(types)

    arguments = intrinsic(lambda _, words: (types(words), generate))
    signature = numba.int64(numba.types.CPointer(numba.int64))
    return numba.cfunc(signature, error_model="numpy")(lambda words: function(*arguments(words)))


def build(name: str) -> bytes:
    module, entries = linked_module(name)
    called = [function.name for function in module.functions if function.is_declaration]
    if outside := [name for name in called if not name.startswith(_PUT_IN_BY_LLVM)]:
        raise RuntimeError(f"a kernel may neither raise nor allocate, but calls {outside}")
    return json.dumps(entries).encode() + b"\n" + bytes(target_machine().emit_object(module))


def main(name: str) -> None:
    text = base64.b64encode(build(name))
    sys.stdout.flush()
    with open(1, "wb", closefd=False) as output:
        output.write(b"<kernel %s %s>" % (hashlib.sha256(text).hexdigest().encode(), text))
