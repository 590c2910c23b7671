"""What kernels are written with: numba, and 512-bit vectors that LLVM fits to the CPU.

Only the child process that compiles imports this module.
"""

import inspect
import operator
import re
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from graphcodes.codes.kernels.runtime.buffers import LANES
from graphcodes.codes.kernels.runtime.target import target_machine

Function = TypeVar("Function", bound=Callable[..., Any])
Operation = Callable[..., Any]
Vector = Any  # only numba has a type for it
Four = tuple[Any, Any, Any, Any]

_BARE = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}

_PROBE = """
declare <64 x i8> @llvm.bitreverse.v64i8(<64 x i8>)
define <64 x i8> @probe(<64 x i8> %a, <64 x i8> %b) {
  %x = call <64 x i8> @llvm.bitreverse.v64i8(<64 x i8> %a)
  %y = shufflevector <64 x i8> %b, <64 x i8> %b, <64 x i32> <SCATTERED>
  %z = add <64 x i8> %x, %y
  ret <64 x i8> %z
}
""".replace("SCATTERED", ", ".join(f"i32 {k * 37 % 64}" for k in range(64)))
_SIGNS = {
    "+ssse3": r"pshufb|%zmm",
    "+avx2": r"vpaddb.*%[yz]mm",
    "+avx512f": r"%zmm",
    "+avx512bw": r"vpaddb.*%zmm",
    "+avx512vbmi": r"vpermb",
    "+gfni": r"gf2p8affine",
}

# A CPU's name implies features that LLVM will not list, so this looks at what it emits.
_assembly = target_machine().emit_assembly(llvm.parse_assembly(_PROBE))
FEATURES = frozenset(feature for feature, sign in _SIGNS.items() if re.search(sign, _assembly))

BYTE, INT, WORD = ir.IntType(8), ir.IntType(32), ir.IntType(64)
VECTOR = ir.VectorType(WORD, LANES)
ANY_BUFFER = None  # as the result of an instruction, the kind of its first argument

llvm.initialize_native_asmparser()


def compiled(function: Function) -> Function:
    """A function that kernels may call. It can neither allocate nor raise."""
    return cast(Function, numba.njit(**_BARE)(function))


def inlined(function: Function) -> Function:
    """Like `compiled`, for a step of an inner loop whose vectors must stay in registers."""
    return cast(Function, numba.njit(forceinline=True, **_BARE)(function))


def instruction(result: Any, *arguments: Any) -> Callable[[Operation], Operation]:
    """Make a function for kernels from `emit(builder, *values)`, which writes LLVM code."""

    def define(emit: Operation) -> Any:
        def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
            return emit(builder, *values)

        @wraps(emit)  # numba reads the number of arguments from the parameters
        def typed(_context: Any, *given: Any) -> Any:
            kinds = [kind or actual for kind, actual in zip(arguments, given, strict=True)]
            return (result or kinds[0])(*kinds), generate

        return intrinsic(typed)

    return define


def _define_operator(kind: Any, name: str, *operators: Any) -> None:
    apply = instruction(kind, kind, kind)(lambda builder, a, b: getattr(builder, name)(a, b))
    for each in operators:
        overload(each)(lambda a, b: (lambda a, b: apply(a, b)) if a == b == kind else None)


def vector_type(name: str, layout: Any) -> Any:
    """A numba type for a vector of words. Its operators work lane by lane."""
    kind = type(name.title(), (numba.types.Type,), {})(name)
    register_model(type(kind))(lambda manager, own: models.PrimitiveModel(manager, own, layout))
    _define_operator(kind, "xor", operator.xor, operator.ixor)
    _define_operator(kind, "and_", operator.and_, operator.iand)
    _define_operator(kind, "or_", operator.or_, operator.ior)
    _define_operator(kind, "add", operator.add, operator.iadd)
    _define_operator(kind, "sub", operator.sub, operator.isub)
    return kind


vector = vector_type("vector", VECTOR)


def on_lanes(bits: int) -> Callable[[Operation], Operation]:
    """An instruction on vectors, which `emit` sees as integers of so many bits."""
    lanes = ir.VectorType(ir.IntType(bits), 512 // bits)

    def define(emit: Operation) -> Operation:
        @wraps(emit)
        def on_vectors(builder: Any, *values: Any) -> Any:
            result = emit(builder, *(builder.bitcast(value, lanes) for value in values))
            return builder.bitcast(result, VECTOR)

        count = len(inspect.signature(emit).parameters) - 1
        return instruction(vector, *[vector] * count)(on_vectors)

    return define


def call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    """Write a call to one of LLVM's own functions."""
    kind = ir.FunctionType(result, [value.type for value in values])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}")
    return builder.call(function, values)


def shuffle(builder: Any, a: Any, b: Any, places: Iterable[int]) -> Any:
    """Write the items of a and then b at these places."""
    chosen = list(places)
    return builder.shuffle_vector(a, b, ir.VectorType(INT, len(chosen))(chosen))


def load_at(builder: Any, buffer: Any, start: Any, kind: Any) -> Any:
    """Write a load from any byte of a buffer."""
    address = builder.gep(builder.bitcast(buffer, BYTE.as_pointer()), [start])
    return builder.load(builder.bitcast(address, kind.as_pointer()), align=1)


@instruction(ANY_BUFFER, ANY_BUFFER, numba.int64)
def offset(builder: Any, buffer: Any, count: Any) -> Any:
    """The buffer without its first `count` items."""
    return builder.gep(buffer, [count])


def as_buffer_of(item: Any) -> Operation:
    """The instruction that gives the same memory as a buffer of another kind."""
    pointer = (VECTOR if item == vector else ir.IntType(item.bitwidth)).as_pointer()
    define = instruction(numba.types.CPointer(item), ANY_BUFFER)
    return define(lambda builder, buffer: builder.bitcast(buffer, pointer))


as_words = as_buffer_of(numba.int64)  # in which lane k of vector v is word v * LANES + k


@instruction(vector)
def zero_vector(builder: Any) -> Any:
    return VECTOR(None)


@instruction(numba.int64, numba.int64)
def lowest_bit(builder: Any, word: Any) -> Any:
    """The place of the lowest 1, or 64 for zero."""
    return builder.cttz(word, ir.IntType(1)(0))


@instruction(numba.int64, numba.int64)
def ones(builder: Any, word: Any) -> Any:
    return builder.ctpop(word)


def nonzeros_of(bits: int) -> Operation:
    """A bit for each integer of so many bits in a vector that is not zero."""
    lanes = ir.VectorType(ir.IntType(bits), 512 // bits)

    @instruction(numba.int64, vector)
    def nonzeros(builder: Any, chunk: Any) -> Any:
        nonzero = builder.icmp_unsigned("!=", builder.bitcast(chunk, lanes), lanes(None))
        return builder.zext(builder.bitcast(nonzero, ir.IntType(lanes.count)), WORD)

    return nonzeros


nonzero_bytes, nonzero_words = nonzeros_of(8), nonzeros_of(64)


@on_lanes(64)
def nonzero_lanes(builder: Any, word: Any) -> Any:
    """All ones, which is -1, in each lane that is not zero."""
    return builder.sext(builder.icmp_unsigned("!=", word, VECTOR(None)), VECTOR)


@instruction(vector, numba.int64)
def in_every_lane(builder: Any, word: Any) -> Any:
    first = builder.insert_element(VECTOR(None), word, INT(0))
    return shuffle(builder, first, first, [0] * LANES)


@instruction(numba.int64, ANY_BUFFER)
def prefetch(builder: Any, buffer: Any) -> Any:
    """Ask for the first item of a buffer, which will be read soon. It may lie past the real end."""
    address = builder.bitcast(buffer, BYTE.as_pointer())
    call(builder, "prefetch.p0", ir.VoidType(), address, INT(0), INT(3), INT(1))
    return WORD(0)
