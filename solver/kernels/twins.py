"""The serial decoder for two lists at once, where all resources fit into 32 bits.

Placing an activity is one long chain of steps, each of which waits for the last, and the next
activity waits for the load that it leaves. The processor runs a second list's chain in the same
time. The grid is read and written in whole cache lines, since a read that straddles a recent write
has to wait until that has reached the cache.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled.arrays import NEVER, Ints, Rows, rows, unsigned, zeros
from solver.compiled.intrinsics import WIDE_WINDOW, add_where, clashes, copy, lowest_bit
from solver.compiled.jit import helper, inline
from solver.kernels.decoders import Decoder

_LINE = 16
"""The periods in a cache line. No activity is longer, so two lines hold its load."""
_LINKS_AT_ONCE = 3
"""Most activities have no more predecessors than this, and then there is no branch to predict."""

Pair = tuple[Ints, Ints]


class TwinDecoder(NamedTuple):
    duration: Ints
    need: Ints
    bias: int
    guard: int
    predecessors: Rows
    """Filled up to a multiple of `_LINKS_AT_ONCE` with links that hold nothing."""
    blank: NDArray[np.int32]
    load: NDArray[np.int32]
    """A row for each twin, which is blank between passes."""


def suits_twins(decoder: Decoder) -> bool:
    profile = decoder.profile
    is_plain = len(profile.compact) > 0 and not len(decoder.pauses.working.spans)
    return is_plain and bool(profile.guard[0] < 1 << 32)


def new_twin_decoder(decoder: Decoder | None) -> TwinDecoder:
    """Make a twin decoder from a decoder, or from None an empty one of the same type."""
    if decoder is None:
        links, blank = rows(0, *zeros(3, 0)), np.zeros(0, np.int32)
        return TwinDecoder(zeros(0), zeros(0), 0, 0, links, blank, _aligned_pair(blank))
    profile = decoder.profile
    blank = np.zeros(_LINE * (len(profile.blank_load) // _LINE) + 2 * WIDE_WINDOW, np.int32)
    blank[: len(profile.blank_load)] = profile.blank_load
    return TwinDecoder(
        profile.duration,
        profile.compact,
        int(profile.bias[0]),
        int(profile.guard[0]),
        _filled_up(decoder.predecessors),
        blank,
        _aligned_pair(blank),
    )


def _filled_up(links: Rows) -> Rows:
    counts = links.lengths()
    missing = np.where(counts, -counts % _LINKS_AT_ONCE, _LINKS_AT_ONCE)
    idle = np.repeat(np.arange(len(counts)), missing)
    return rows(
        len(counts),
        np.append(links.owners(), idle),
        np.append(links.item, idle),
        np.append(links.value, np.full(len(idle), -NEVER)),
    )


def _aligned_pair(blank: NDArray[np.int32]) -> NDArray[np.int32]:
    words = np.zeros(2 * len(blank) + _LINE, np.int32)
    first = -words.ctypes.data // words.itemsize % _LINE
    pair = words[first : first + 2 * len(blank)].reshape(2, len(blank))
    np.copyto(pair, blank, where=blank != 0)  # untouched pages take no memory
    return pair


@helper
def decode_twins(decoder: TwinDecoder, orders: Pair, releases: Pair, starts: Pair) -> None:
    """Decode two lists at once. Each gets the starts that `decode_serial` would give it."""
    first, last = NEVER, 0
    for place in range(len(orders[0])):
        one = _place(decoder, decoder.load[0], orders[0][place], releases[0], starts[0])
        other = _place(decoder, decoder.load[1], orders[1][place], releases[1], starts[1])
        first, last = min(first, one, other), max(last, one, other)
    for twin in range(2):
        copy(decoder.blank[first : last + _LINE], decoder.load[twin][first:])


@inline
def _place(
    decoder: TwinDecoder, load: NDArray[np.int32], listed: int, release: Ints, start: Ints
) -> int:
    activity = unsigned(listed)
    need, duration = decoder.need[activity], decoder.duration[activity]
    ready = _ready_time(decoder.predecessors, activity, release[activity], start)
    window, allowed = ready & -_LINE, -1 << (ready & (_LINE - 1))
    while True:
        full = clashes(load, window, need + decoder.bias, decoder.guard)
        gap = lowest_bit(_gaps(full, duration) & allowed)
        if gap + max(duration, 1) <= WIDE_WINDOW:
            break
        window, allowed = window + WIDE_WINDOW - _LINE, -1
    time = window + gap
    add_where(load, time & -_LINE, ((1 << duration) - 1) << (gap & (_LINE - 1)), need)
    start[activity] = time
    return time


@inline
def _ready_time(links: Rows, activity: int, ready: int, start: Ints) -> int:
    first, end = links.first[activity], links.first[activity + 1]
    while True:
        for offset in range(_LINKS_AT_ONCE):
            link = unsigned(first + offset)
            ready = max(ready, start[links.item[link]] + links.value[link])
        first += _LINKS_AT_ONCE
        if first >= end:
            return ready


@inline
def _gaps(full: int, length: int) -> int:
    """Mark each bit at which a run of `length` clear bits begins, as far as the window shows."""
    smeared = np.uint64(full)
    for covered in (1, 2, 4, 8):
        smeared |= smeared >> np.uint64(min(max(length - covered, 0), covered))
    return int(np.int64(~smeared))
