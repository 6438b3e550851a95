"""Random numbers inside kernels, from a state that the caller owns.

This is the SplitMix64 generator of Steele, Lea and Flood. Numba's own generator is tied to the
thread, so solves that run one after another on a thread would share it.
"""

import numpy as np

from solver.compiled.arrays import Ints, zeros
from solver.compiled.jit import inline


def new_rng(*seeds: int) -> Ints:
    rng = zeros(1)
    rng[0] = np.random.default_rng(seeds).integers(1 << 62)
    return rng


@inline
def uniform(rng: Ints) -> float:
    """A number from 0 up to, but not including, 1."""
    rng[0] = bits = np.uint64(rng[0]) + np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) * 2.0**-53


@inline
def below(rng: Ints, end: int) -> int:
    return int(uniform(rng) * end)
