import random

from solver import Problem
from solver.compiled.arrays import ints, zeros
from solver.compiled.jit import kernel
from solver.kernels.decoders import new_decoder
from solver.kernels.twins import decode_twins, new_twin_decoder, suits_twins
from solver.paper.rules import rule_order
from tests.solver.reference import Reference


@kernel
def decode(decoder, orders, releases, starts):
    decode_twins(decoder, orders, releases, starts)


def crowded(seed, size=60):
    """Long queues, and activities from no length to the most that twins can take."""
    rng = random.Random(seed)
    durations = [rng.choice([0, 1, 2, 7, 15, 16]) for _ in range(size)]
    pairs = {(rng.randrange(j), j) for j in range(1, size) for _ in range(rng.choice([0, 0, 1, 5]))}
    return Problem(
        durations,
        capacities=[9, 3],
        demands=[(i, r, rng.randint(0, most)) for i in range(size) for r, most in ((0, 9), (1, 2))],
        links=[(i, j, durations[i] + rng.choice([0, 0, 3])) for i, j in pairs],
        releases=[rng.choice([0, 0, 0, 70]) for _ in durations],
    )


def test_each_twin_gets_the_starts_of_the_reference_pass_after_pass():
    for seed in range(10):
        decoder = new_decoder(problem := crowded(seed))
        reference, twins = Reference(problem), new_twin_decoder(decoder)
        assert suits_twins(decoder)
        for turn in (0, 2):
            orders = tuple(ints(rule_order(problem, "R0", turn + twin)) for twin in (0, 1))
            starts = zeros(problem.size), zeros(problem.size)
            decode(twins, orders, (decoder.release, decoder.release), starts)

            for order, start in zip(orders, starts, strict=True):
                assert start.tolist() == reference.listed(reference.serial(order.tolist()))
