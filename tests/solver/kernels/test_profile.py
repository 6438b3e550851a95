import random

import numba
import numpy as np

from solver import Problem
from solver.kernels.decoders import book, first_fit, new_decoder
from solver.kernels.profile import clear


@numba.njit(_nrt=False)
def toggle(decoder, activity, time, sign):
    """Book it where it first fits from then on, or take it off. With no sign, clear all."""
    if sign == 0:
        clear(decoder.profile)
        return 0
    start = first_fit(decoder, activity, time) if sign > 0 else time
    book(decoder, activity, start, sign)
    return start


def test_steps_agree_with_a_plain_load_and_stay_few_however_often_work_moves():
    rng, durations = random.Random(0), [100, 100, 150, 101, 250, 200]
    absences = [(0, begin, begin + 100, 1) for begin in range(0, 900, 200)]
    demands = [(activity, 0, 1) for activity in range(6)]
    decoder = new_decoder(Problem(durations, capacities=[2], demands=demands, absences=absences))
    away = np.array([time < 900 and time % 200 < 100 for time in range(3000)], dtype=int)
    load, starts = away.copy(), {}
    for turn in range(1, 3000):
        if turn % 200 == 0:
            load, starts = away + toggle(decoder, 0, 0, 0), {}
        length = durations[activity := rng.randrange(6)]
        if activity in starts:
            load[toggle(decoder, activity, starts.pop(activity), -1) :][:length] -= 1
        else:
            ready = rng.choice([rng.randrange(900), 100 * rng.randrange(9)])
            fits = next(t for t in range(ready, 3000) if load[t : t + length].max() < 2)
            starts[activity] = toggle(decoder, activity, ready, 1)
            load[fits : fits + length] += 1
            assert starts[activity] == fits
        assert decoder.profile.stepped
        assert decoder.profile.extent[0] <= 1 + 2 * (len(starts) + len(absences))
