"""Machine operations that Numba has no words for.

They are written as LLVM vector code, which LLVM maps to whatever the processor has. All arrays
here are contiguous, and words are 64-bit integers.
"""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from solver.kernels.arrays import Ints

WINDOW = 32
"""How many words `clashes` tests at once. A row needs this many spare words at its end."""

STRIDE = 16
"""How many words `add_to` changes at once."""

SKETCH = 128
"""How many bytes `distance` compares."""

_WORD = ir.IntType(64)
_INDEX = ir.IntType(32)


@intrinsic
def _clashes(_: Any, row: Any, at: Any, probe: Any, guard: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        words = builder.load(_vector_at(context, builder, row, args[0], args[1], WINDOW), align=8)
        sums = builder.add(words, _repeat(builder, args[2], WINDOW))
        carries = builder.and_(sums, _repeat(builder, args[3], WINDOW))
        flags = builder.icmp_unsigned("!=", carries, ir.Constant(words.type, None))
        return builder.zext(builder.bitcast(flags, ir.IntType(WINDOW)), _WORD)

    return types.int64(row, types.int64, types.int64, types.int64), emit


@intrinsic
def _add_to(_: Any, row: Any, at: Any, count: Any, amount: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = _vector_at(context, builder, row, args[0], args[1], STRIDE)
        words = builder.load(address, align=8)
        places = ir.Constant(words.type, list(range(STRIDE)))
        inside = builder.icmp_signed("<", places, _repeat(builder, args[2], STRIDE))
        sums = builder.add(words, _repeat(builder, args[3], STRIDE))
        builder.store(builder.select(inside, sums, words), address, align=8)

    return types.void(row, types.int64, types.int64, types.int64), emit


@intrinsic
def _add_where(_: Any, row: Any, at: Any, bits: Any, amount: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = _vector_at(context, builder, row, args[0], args[1], STRIDE)
        words = builder.load(address, align=8)
        flags = ir.VectorType(ir.IntType(1), STRIDE)
        chosen = builder.bitcast(builder.trunc(args[2], ir.IntType(STRIDE)), flags)
        sums = builder.add(words, _repeat(builder, args[3], STRIDE))
        builder.store(builder.select(chosen, sums, words), address, align=8)

    return types.void(row, types.int64, types.int64, types.int64), emit


@intrinsic
def _copy(_: Any, source: Any, target: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        origin = context.make_array(source)(context, builder, args[0])
        destination = context.make_array(target)(context, builder, args[1])
        if context.enable_boundscheck:
            cgutils.do_boundscheck(
                context, builder, origin.nitems, builder.add(destination.nitems, _WORD(1))
            )
        cgutils.raw_memmove(builder, destination.data, origin.data, origin.nitems, origin.itemsize)

    return types.void(source, target), emit


@intrinsic
def _distance(_: Any, one: Any, other: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        narrow, wide = (ir.VectorType(kind, SKETCH) for kind in (ir.IntType(8), _INDEX))
        rows = (context.make_array(one)(context, builder, row).data for row in args)
        left, right = (
            builder.zext(builder.load(builder.bitcast(row, narrow.as_pointer()), align=1), wide)
            for row in rows
        )
        gaps = builder.sub(left, right)
        below_zero = builder.icmp_signed("<", gaps, ir.Constant(wide, None))
        gaps = builder.select(below_zero, builder.sub(right, left), gaps)
        total = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(_INDEX, [wide]), f"llvm.vector.reduce.add.v{SKETCH}i32"
        )
        return builder.zext(builder.call(total, [gaps]), _WORD)

    return types.int64(one, other), emit


@intrinsic
def _exchange(_: Any, cell: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = context.make_array(cell)(context, builder, args[0]).data
        return builder.atomic_rmw("xchg", address, args[1], "acq_rel")

    return types.int64(cell, types.int64), emit


@intrinsic
def _lowest_bit(_: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], cgutils.false_bit)

    return types.int64(types.int64), emit


@intrinsic
def _highest_bit(_: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.sub(_WORD(63), builder.ctlz(args[0], cgutils.false_bit))

    return types.int64(types.int64), emit


def _vector_at(context: Any, builder: Any, kind: Any, row: Any, at: Any, width: int) -> Any:
    array = context.make_array(kind)(context, builder, row)
    if context.enable_boundscheck:
        for end in (at, builder.add(at, _WORD(width - 1))):
            cgutils.do_boundscheck(context, builder, end, array.nitems)
    return builder.bitcast(builder.gep(array.data, [at]), ir.VectorType(_WORD, width).as_pointer())


def _repeat(builder: Any, word: Any, width: int) -> Any:
    seed = builder.insert_element(ir.Constant(ir.VectorType(_WORD, width), None), word, _INDEX(0))
    return builder.shuffle_vector(seed, seed, ir.Constant(ir.VectorType(_INDEX, width), None))


clashes = cast(Callable[[Ints, int, int, int], int], _clashes)
"""clashes(row, at, probe, guard): bit i is set where `(row[at + i] + probe) & guard` is not 0."""

add_to = cast(Callable[[Ints, int, int, int], None], _add_to)
"""add_to(row, at, count, amount): add to `count` words from `at`, but to `STRIDE` at most."""

add_where = cast(Callable[[Ints, int, int, int], None], _add_where)
"""add_where(row, at, bits, amount): add to `row[at + i]` for each set bit i below `STRIDE`."""

copy = cast(Callable[[NDArray[Any], NDArray[Any]], None], _copy)
"""copy(source, target): write all of `source` to the head of `target`. The two may overlap."""

distance = cast(Callable[[NDArray[Any], NDArray[Any]], int], _distance)
"""distance(one, other): the sum of the differences between two rows of `SKETCH` bytes."""

exchange = cast(Callable[[Ints, int], int], _exchange)
"""exchange(cell, value): set `cell[0]` and give its old value, in one step for all threads."""

lowest_bit = cast(Callable[[int], int], _lowest_bit)
"""lowest_bit(bits): the position of the lowest set bit, or 64 if there is none."""

highest_bit = cast(Callable[[int], int], _highest_bit)
"""highest_bit(bits): the position of the highest set bit, or -1 if there is none."""
