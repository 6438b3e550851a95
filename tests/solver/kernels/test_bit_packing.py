import random

from solver import Problem
from solver.kernels.bit_packing import pack


def test_a_guard_bit_shows_exactly_when_some_resource_is_overloaded():
    for seed in range(200):
        rng = random.Random(seed)
        capacities = [rng.choice([1, 7, 8, 1000, 10**15]) for _ in range(rng.randint(1, 9))]
        one, other = ([rng.randint(1, most) for most in capacities] for _ in range(2))
        demands = [(i, k, each) for i, own in enumerate((one, other)) for k, each in enumerate(own)]
        packing = pack(Problem([1, 1], capacities=capacities, demands=demands), for_steps=False)
        load = packing.bias.tolist()
        for lane, amount in zip(packing.needs.item, packing.needs.value.tolist(), strict=True):
            load[lane] += amount

        assert any(map(int.__and__, load, packing.guard.tolist())) == any(
            a + b > most for a, b, most in zip(one, other, capacities, strict=True)
        )
