"""Compiling with numba: the cache, and 512-bit vectors that LLVM lowers to what the CPU has."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from llvmlite import ir
from numba.extending import intrinsic

WORDS = 8  # 64-bit words in a vector

_VECTOR = ir.VectorType(ir.IntType(64), WORDS)

# numba notices a change only in a cached function's own file, not in those it calls. With this
# digest in its name, a stale kernel is never loaded.
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_DIGEST = hashlib.sha256(_SOURCES).hexdigest()[:12]


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first call, without the GIL, and cached wherever a cache can be written."""
    twin = FunctionType(function.__code__, function.__globals__, function.__name__)
    twin.__qualname__ = f"{function.__name__}_{_DIGEST}"
    kernel: Callable[..., Any]
    try:
        kernel = numba.njit(nogil=True, cache=True, error_model="numpy")(twin)
    except RuntimeError:  # no folder is writable
        kernel = numba.njit(nogil=True, error_model="numpy")(twin)
    return kernel


def _pointer(_: Any, array: Any) -> Any:
    """A contiguous array's data. Unlike an array, it spends no time on negative indices."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return context.make_array(array)(context, builder, args[0]).data

    return (numba.types.CPointer(array.dtype)(array), generate) if array.layout == "C" else None


def _vector_at(builder: Any, words: Any, word: Any) -> Any:
    return builder.bitcast(builder.gep(words, [word]), _VECTOR.as_pointer())


def _xor_vectors(_: Any, words: Any, target: Any, left: Any, right: Any) -> Any:
    """words[target:][:WORDS] = words[left:][:WORDS] ^ words[right:][:WORDS]"""

    def generate(_context: Any, builder: Any, _: Any, args: Any) -> None:
        to, a, b = (_vector_at(builder, args[0], word) for word in args[1:])
        builder.store(builder.xor(builder.load(a, align=8), builder.load(b, align=8)), to, align=8)

    return numba.void(words, numba.intp, numba.intp, numba.intp), generate


def lookup_adder(bits: int) -> Any:
    """An operation (words, target, tables, key) that adds table entries to the target vector.

    The 64-bit key is cut into digits of `bits` bits. Digit t picks from table t, and the tables
    of 2^bits vectors follow each other from word `tables` on. The sum stays in registers.
    """

    def add_lookups(_: Any, words: Any, target: Any, tables: Any, key: Any) -> Any:
        def generate(_context: Any, builder: Any, _: Any, args: Any) -> None:
            to = _vector_at(builder, args[0], args[1])
            first = _vector_at(builder, args[0], args[2])
            total, word = builder.load(to, align=8), ir.IntType(64)
            for table, shift in enumerate(range(0, 64, bits)):
                digit = builder.and_(builder.lshr(args[3], word(shift)), word((1 << bits) - 1))
                entry = builder.gep(first, [builder.add(digit, word(table << bits))])
                total = builder.xor(total, builder.load(entry, align=8))
            builder.store(total, to, align=8)

        return numba.void(words, numba.intp, numba.intp, numba.int64), generate

    return intrinsic(add_lookups)


def _lowest_bit(_: Any, word: Any) -> Any:
    def generate(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.IntType(1)(0))

    return numba.int64(numba.int64), generate


pointer = intrinsic(_pointer)
xor_vectors = intrinsic(_xor_vectors)
lowest_bit = intrinsic(_lowest_bit)
