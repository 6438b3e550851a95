"""Machine operations that Numba does not offer.

They are written as LLVM vector code, which LLVM maps to whatever the processor has. All arrays
here are contiguous. A word is an element of the array: an integer of 64 bits, or in `twins.py`
of 32.
"""

from collections.abc import Callable
from typing import Any, cast

import numba
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy.typing import NDArray

from solver.compiled.arrays import Ints
from solver.compiled.jit import inline

WINDOW = 32
"""How many words `clashes` tests at once. A row needs this many spare words at its end."""

STRIDE = 16
"""How many words `add_to` changes at once."""

WIDE_WINDOW, WIDE_STRIDE = 64, 32
"""The same two, for words of 32 bits."""

SKETCH = 128
"""How many bytes `distance` compares."""

_WORD = ir.IntType(64)
_INDEX = ir.IntType(32)


@intrinsic
def _clashes(_: Any, row: Any, at: Any, probe: Any, guard: Any) -> Any:
    width = WINDOW if row.dtype.bitwidth == _WORD.width else WIDE_WINDOW

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        words = builder.load(_vector_at(context, builder, row, args[0], args[1], width), align=4)
        sums = builder.add(words, _repeat(builder, args[2], words.type))
        carries = builder.and_(sums, _repeat(builder, args[3], words.type))
        flags = builder.icmp_unsigned("!=", carries, ir.Constant(words.type, None))
        return builder.zext(builder.bitcast(flags, ir.IntType(width)), _WORD)

    return types.int64(row, types.int64, types.int64, types.int64), emit


@intrinsic
def _add_to(_: Any, row: Any, at: Any, count: Any, amount: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = _vector_at(context, builder, row, args[0], args[1], STRIDE)
        words = builder.load(address, align=8)
        places = ir.Constant(words.type, list(range(STRIDE)))
        inside = builder.icmp_signed("<", places, _repeat(builder, args[2], words.type))
        sums = builder.add(words, _repeat(builder, args[3], words.type))
        builder.store(builder.select(inside, sums, words), address, align=8)

    return types.void(row, types.int64, types.int64, types.int64), emit


@intrinsic
def _add_where(_: Any, row: Any, at: Any, bits: Any, amount: Any) -> Any:
    width = STRIDE if row.dtype.bitwidth == _WORD.width else WIDE_STRIDE

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = _vector_at(context, builder, row, args[0], args[1], width)
        words = builder.load(address, align=4)
        flags = ir.VectorType(ir.IntType(1), width)
        chosen = builder.bitcast(builder.trunc(args[2], ir.IntType(width)), flags)
        amounts = _repeat(builder, args[3], words.type)
        added = builder.select(chosen, amounts, ir.Constant(words.type, None))
        builder.store(builder.add(words, added), address, align=4)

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
        narrow, wide = (ir.VectorType(ir.IntType(bits), SKETCH) for bits in (8, 16))
        rows = (context.make_array(one)(context, builder, row).data for row in args)
        left, right = (
            builder.load(builder.bitcast(row, narrow.as_pointer()), align=1) for row in rows
        )
        is_less = builder.icmp_unsigned("<", left, right)
        gaps = builder.select(is_less, builder.sub(right, left), builder.sub(left, right))
        total = cgutils.get_or_insert_function(
            builder.module,
            ir.FunctionType(wide.element, [wide]),
            f"llvm.vector.reduce.add.v{SKETCH}i16",
        )
        return builder.zext(builder.call(total, [builder.zext(gaps, wide)]), _WORD)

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
def _count_bits(_: Any, bits: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, _, args: builder.ctpop(args[0])


def _x86_instruction(name: str) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind = ir.FunctionType(_WORD, [_WORD, _WORD])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)

    return intrinsic(lambda _, bits, mask: (types.int64(types.int64, types.int64), emit))


@inline
def gather_by_loop(bits: int, mask: int) -> int:
    gathered = place = 0
    while mask:
        gathered |= (bits >> lowest_bit(mask) & 1) << place
        mask, place = mask & (mask - 1), place + 1
    return gathered


@inline
def scatter_by_loop(bits: int, mask: int) -> int:
    scattered = 0
    while bits and mask:
        scattered |= mask & -mask & -(bits & 1)
        mask, bits = mask & (mask - 1), bits >> 1
    return scattered


def _has_bmi2() -> bool:
    config: Any = numba.config
    is_for_this_host = not config.CPU_NAME and config.CPU_FEATURES is None
    return is_for_this_host and bool(binding.get_host_cpu_features().get("bmi2"))


def _vector_at(context: Any, builder: Any, kind: Any, row: Any, at: Any, width: int) -> Any:
    array = context.make_array(kind)(context, builder, row)
    if context.enable_boundscheck:
        for end in (at, builder.add(at, _WORD(width - 1))):
            cgutils.do_boundscheck(context, builder, end, array.nitems)
    vector = ir.VectorType(ir.IntType(kind.dtype.bitwidth), width)
    return builder.bitcast(builder.gep(array.data, [at]), vector.as_pointer())


def _repeat(builder: Any, word: Any, vector: Any) -> Any:
    word = builder.trunc(word, vector.element)
    seed = builder.insert_element(ir.Constant(vector, None), word, _INDEX(0))
    first = ir.Constant(ir.VectorType(_INDEX, vector.count), None)
    return builder.shuffle_vector(seed, seed, first)


clashes = cast(Callable[[NDArray[Any], int, int, int], int], _clashes)
"""clashes(row, at, probe, guard): bit i is set where `(row[at + i] + probe) & guard` is not 0."""

add_to = cast(Callable[[Ints, int, int, int], None], _add_to)
"""add_to(row, at, count, amount): add to `count` words from `at`, but to `STRIDE` at most."""

add_where = cast(Callable[[NDArray[Any], int, int, int], None], _add_where)
"""add_where(row, at, bits, amount): add to `row[at + i]` for each set bit i below `STRIDE`."""

copy = cast(Callable[[NDArray[Any], NDArray[Any]], None], _copy)
"""copy(source, target): write all of `source` to the head of `target`. The two may overlap."""

distance = cast(Callable[[NDArray[Any], NDArray[Any]], int], _distance)
"""distance(one, other): the sum of the differences between two rows of `SKETCH` bytes."""

exchange = cast(Callable[[Ints, int], int], _exchange)
"""exchange(cell, value): set `cell[0]` and give its old value, in one step for all threads."""

lowest_bit = cast(Callable[[int], int], _lowest_bit)
"""lowest_bit(bits): the position of the lowest set bit, or 64 if there is none."""

count_bits = cast(Callable[[int], int], _count_bits)
"""count_bits(bits): how many are set."""

gather_bits = _x86_instruction("llvm.x86.bmi.pext.64") if _has_bmi2() else gather_by_loop
"""gather_bits(bits, mask): the bits at the mask's places, moved together to the lowest places."""

scatter_bits = _x86_instruction("llvm.x86.bmi.pdep.64") if _has_bmi2() else scatter_by_loop
"""scatter_bits(bits, mask): the lowest bits, spread out to the mask's places."""
