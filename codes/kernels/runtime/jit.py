"""What kernels are written with: numba, and 512-bit vectors that LLVM fits to the CPU.

Only the child process that compiles imports this module.
"""

import operator
import re
from collections.abc import Callable
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from graphcodes.codes.kernels.runtime.buffers import LANES, Buffer
from graphcodes.codes.kernels.runtime.target import target_machine

Function = TypeVar("Function", bound=Callable[..., Any])

_BARE = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}

_PROBE = """
declare <64 x i8> @llvm.bitreverse.v64i8(<64 x i8>)
define void @probe(ptr %a, ptr %b, ptr %c, ptr %d) {
  %x = load <64 x i8>, ptr %a
  %y = call <64 x i8> @llvm.bitreverse.v64i8(<64 x i8> %x)
  store <64 x i8> %y, ptr %a
  %u = load <64 x i8>, ptr %b
  %v = add <64 x i8> %u, %x
  store <64 x i8> %v, ptr %b
  %w = load <64 x i8>, ptr %c
  %z = shufflevector <64 x i8> %w, <64 x i8> %w, <64 x i32> <SCATTERED>
  store <64 x i8> %z, ptr %d
  ret void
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


def _features() -> frozenset[str]:
    """The x86 features in `_SIGNS` that the target has.

    A CPU's name implies features that LLVM will not list, so this looks at what it emits.
    """
    assembly = target_machine().emit_assembly(llvm.parse_assembly(_PROBE))
    return frozenset(feature for feature, sign in _SIGNS.items() if re.search(sign, assembly))


FEATURES = _features()
WORD = ir.IntType(64)
VECTOR = ir.VectorType(WORD, LANES)

llvm.initialize_native_asmparser()

vector = type("Vector", (numba.types.Type,), {})("vector")
register_model(type(vector))(lambda manager, kind: models.PrimitiveModel(manager, kind, VECTOR))


def compiled(function: Function) -> Function:
    """A function that kernels may call. It can neither allocate nor raise."""
    return cast(Function, numba.njit(**_BARE)(function))


def inlined(function: Function) -> Function:
    """Like `compiled`, for a step of an inner loop whose vectors must stay in registers."""
    return cast(Function, numba.njit(forceinline=True, **_BARE)(function))


def instruction(result: Any, *arguments: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Make a function for kernels from `emit(builder, *values)`, which writes LLVM code."""

    def define(emit: Callable[..., Any]) -> Any:
        def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
            return emit(builder, *values)

        typed = result(*arguments), generate
        # numba reads the number of arguments from the function's own parameters.
        by_count = (
            lambda _: typed,
            lambda _, a: typed,
            lambda _, a, b: typed,
            lambda _, a, b, c: typed,
            lambda _, a, b, c, d: typed,
        )
        return intrinsic(by_count[len(arguments)])

    return define


def _define_operator(name: str, *operators: Any) -> None:
    apply = instruction(vector, vector, vector)(lambda builder, a, b: getattr(builder, name)(a, b))
    for each in operators:
        overload(each)(lambda a, b: (lambda a, b: apply(a, b)) if a == b == vector else None)


_define_operator("xor", operator.xor, operator.ixor)
_define_operator("and_", operator.and_, operator.iand)
_define_operator("or_", operator.or_, operator.ior)
_define_operator("add", operator.add, operator.iadd)  # lane by lane
_define_operator("sub", operator.sub, operator.isub)


def _offset(_: Any, buffer: Any, count: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.gep(values[0], [values[1]])

    return buffer(buffer, numba.int64), generate


offset: Callable[[Buffer, int], Buffer] = intrinsic(_offset)
"""The buffer without its first `count` items."""


@instruction(numba.types.CPointer(numba.int64), numba.types.CPointer(vector))
def as_words(builder: Any, buffer: Any) -> Any:
    """The same memory, in which lane k of vector v is word v * LANES + k."""
    return builder.bitcast(buffer, WORD.as_pointer())


@instruction(vector)
def zero_vector(builder: Any) -> Any:
    return ir.Constant(VECTOR, None)


@instruction(numba.int64, numba.int64)
def lowest_bit(builder: Any, word: Any) -> Any:
    """The place of the lowest 1, or 64 for zero."""
    return builder.cttz(word, ir.IntType(1)(0))


@instruction(numba.int64, numba.int64)
def ones(builder: Any, word: Any) -> Any:
    return builder.ctpop(word)


@instruction(numba.boolean, vector)
def is_zero(builder: Any, word: Any) -> Any:
    lanes = builder.bitcast(builder.icmp_unsigned("!=", word, VECTOR(None)), ir.IntType(LANES))
    return builder.icmp_unsigned("==", lanes, ir.IntType(LANES)(0))


@instruction(vector, vector)
def nonzero_lanes(builder: Any, word: Any) -> Any:
    """All ones, which is -1, in each lane that is not zero."""
    return builder.sext(builder.icmp_unsigned("!=", word, VECTOR(None)), VECTOR)


@instruction(vector, vector, vector)
def lanes_below(builder: Any, a: Any, b: Any) -> Any:
    """All ones in each lane where a < b."""
    return builder.sext(builder.icmp_signed("<", a, b), VECTOR)


def _in_every_lane(builder: Any, word: Any) -> Any:
    first = builder.insert_element(VECTOR(None), word, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


in_every_lane = instruction(vector, numba.int64)(_in_every_lane)


@instruction(vector, vector, numba.int64)
def shifted_down(builder: Any, lanes: Any, count: Any) -> Any:
    """Each lane without its lowest `count` bits, for a count below 64."""
    return builder.lshr(lanes, _in_every_lane(builder, count))


@instruction(vector, vector, numba.int64)
def lane_everywhere(builder: Any, lanes: Any, lane: Any) -> Any:
    return _in_every_lane(builder, builder.extract_element(lanes, lane))


def _prefetch(_: Any, buffer: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        address, flag = builder.bitcast(values[0], ir.IntType(8).as_pointer()), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, flag, flag, flag])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, flag(0), flag(3), flag(1)])
        return WORD(0)

    return numba.int64(buffer), generate


prefetch: Callable[[Buffer], int] = intrinsic(_prefetch)
"""Ask for the first item of a buffer, which will be read soon. It may lie past the real end."""
