"""Compiling one module of kernels, in the child process that `loader` starts.

The result is a line of JSON with each entry's symbol and argument kinds, then an object file.
"""

import json
import sys
from importlib import import_module
from typing import Any, get_type_hints

import llvmlite.binding as llvm
import numba

from graphcodes.codes.algebra.compiled.jit import vector
from graphcodes.codes.algebra.compiled.loader import target_machine


def linked_module(name: str) -> tuple[Any, dict[str, Any]]:
    """The LLVM code of the functions in a module's `ENTRIES`, and how to call each."""
    linked, entries = None, {}
    for function in import_module(name).ENTRIES:
        source = getattr(function, "py_func", function)
        hints = get_type_hints(source, include_extras=True)
        kinds = [
            getattr(hints[key], "__metadata__", ["int"])[0] for key in hints if key != "return"
        ]
        entry = numba.cfunc(numba.int64(*map(_numba_type, kinds)), error_model="numpy")(source)
        entries[source.__name__] = {"symbol": entry.native_name, "kinds": kinds}
        module = llvm.parse_assembly(entry.inspect_llvm())
        for value in (*module.functions, *module.global_variables):
            if not value.is_declaration and value.name != entry.native_name:
                value.linkage = "internal"
        if linked is None:
            linked = module
        else:
            linked.link_in(module)
    # With everything else internal, this removes numba's paths that would call into Python.
    passes = llvm.create_pass_builder(target_machine(), llvm.create_pipeline_tuning_options(3))
    passes.getModulePassManager().run(linked, passes)
    return linked, entries


def _numba_type(kind: str) -> Any:
    if kind == "int":
        return numba.int64
    return numba.types.CPointer(vector if kind == "vector" else getattr(numba, kind))


def build(name: str) -> bytes:
    module, entries = linked_module(name)
    outside = [f.name for f in module.functions if f.is_declaration and f.name[:5] != "llvm."]
    if outside:
        raise RuntimeError(f"a kernel may call nothing outside itself, but calls {outside}")
    return json.dumps(entries).encode() + b"\n" + bytes(target_machine().emit_object(module))


def main(name: str) -> None:
    sys.stdout.buffer.write(build(name))
