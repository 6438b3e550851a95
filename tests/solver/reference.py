"""The paper's method in plain Python: slow, literal, and sharing no code with the kernels."""

from collections import Counter
from fractions import Fraction
from functools import cache

import numpy as np


class Reference:
    def __init__(self, problem):
        self.n = problem.size
        self.d = problem.durations.tolist()
        self.capacity = problem.capacities.tolist()
        self.release = problem.releases.tolist()
        self.milestones = problem.milestones
        self.weighting = problem.weighting
        self.demand = [{} for _ in self.d]
        for activity, resource, amount in problem.demands.tolist():
            self.demand[activity][resource] = amount
        self.before = [{} for _ in self.d]
        self.after = [{} for _ in self.d]
        for i, j, offset in problem.links.tolist():
            self.before[j][i] = self.after[i][j] = offset
        for name in ("descendants", "nearest", "work", "es", "ls"):
            setattr(self, name, cache(getattr(self, name)))

    # The model

    def descendants(self, i):
        return set(self.after[i]).union(*(self.descendants(j) for j in self.after[i]))

    def nearest(self, i):
        waiting = [
            (milestone.deadline, k)
            for k, milestone in enumerate(self.milestones)
            if milestone.activities is None or ({i} | self.descendants(i)) & {*milestone.activities}
        ]
        return min(waiting)[1] if waiting else None

    def due(self, i):
        if self.nearest(i) is not None:
            return self.milestones[self.nearest(i)].deadline
        return max((milestone.deadline for milestone in self.milestones), default=sum(self.d))

    def work(self, k):
        listed = {i for milestone in self.milestones for i in milestone.activities or ()}
        unlisted = {i for i in range(self.n) if i not in listed and self.nearest(i) == k}
        return sum(self.d[i] for i in unlisted | set(self.milestones[k].activities or ()))

    def reserves(self, start):
        return [
            milestone.deadline
            - max(
                (start[i] + self.d[i] for i in milestone.activities or start if i in start),
                default=0,
            )
            for milestone in self.milestones
        ]

    def weights(self, start):
        if self.weighting == "given":
            return [milestone.weight for milestone in self.milestones]
        m, reserves = len(self.milestones), self.reserves(start)
        ranking = sorted(range(m), key=lambda k: Fraction(reserves[k], max(self.work(k), 1)))
        return [(m - ranking.index(k)) ** 2 for k in range(m)]

    def f(self, start):
        return sum(w * r for w, r in zip(self.weights(start), self.reserves(start), strict=True))

    def makespan(self, start):
        return max(start[i] + self.d[i] for i in start)

    # The decoders

    def ready(self, i, start):
        return max([self.release[i], *(start[p] + lag for p, lag in self.before[i].items())])

    def empty_load(self):
        return Counter()

    def fits(self, i, t, load):
        return all(
            load[k, u] + amount <= self.capacity[k]
            for u in range(t, t + self.d[i])
            for k, amount in self.demand[i].items()
        )

    def book(self, i, t, load):
        for u in range(t, t + self.d[i]):
            for k, amount in self.demand[i].items():
                load[k, u] += amount

    def serial(self, order):
        start, load = {}, self.empty_load()
        for i in order:
            t = self.ready(i, start)
            while not self.fits(i, t, load):
                t += 1
            start[i] = t
            self.book(i, t, load)
        return start

    def parallel(self, order):
        start, load, t = {}, self.empty_load(), 0
        while len(start) < len(order):
            for i in order:
                eligible = i not in start and all(p in start for p in self.before[i])
                if eligible and self.ready(i, start) <= t and self.fits(i, t, load):
                    start[i] = t
                    self.book(i, t, load)
            t += 1
        return start

    # The rules

    def es(self, i):
        return max([self.release[i], *(self.es(p) + lag for p, lag in self.before[i].items())])

    def ls(self, i):
        return min(
            [self.due(i) - self.d[i], *(self.ls(j) - lag for j, lag in self.after[i].items())]
        )

    def priority(self, rule, i, seed):
        d, due, es, ls = self.d[i], self.due(i), self.es(i), self.ls(i)
        ef, lf = es + d, ls + d
        everyone, direct = self.descendants(i), self.after[i]
        ahead = d + sum(self.d[j] for j in everyone)
        energy = sum(self.d[j] * sum(self.demand[j].values()) for j in everyone | {i})
        return [
            np.random.default_rng(seed).random(self.n)[i],
            -es, -ls, -lf, -ef, es - ls, ef - lf, len(everyone), len(direct), -d, ahead, energy,
            -due, -due * ls, -due * es, -due * lf, -due * ef, -due * (ls - es), -due * (lf - ef),
            *(Fraction(value, max(due, 1)) for value in (len(everyone), len(direct), ahead)),
        ][int(rule[1:])]  # fmt: skip

    def ready_activities(self, placed):
        return [
            i for i in range(self.n) if i not in placed and all(p in placed for p in self.before[i])
        ]

    def rule_order(self, rule, seed=0):
        priority = [self.priority(rule, i, seed) for i in range(self.n)]
        order = []
        while ready := self.ready_activities(order):
            order.append(max(ready, key=lambda i: (priority[i], -i)))
        return order

    # Insertion

    def insertion(self, algorithm, criterion, rule, sgs, seed=0):
        decode, by_rule, placed = getattr(self, sgs), self.rule_order(rule, seed), []

        def merit(trial):
            if criterion == "K1":
                return self.f(decode(trial + [i for i in by_rule if i not in trial]))
            return -self.makespan(decode(trial)) if criterion == "K2" else self.f(decode(trial))

        for step in range(self.n):
            trials = []
            for i in [by_rule[step]] if algorithm == "W1" else self.ready_activities(placed):
                first = max((placed.index(p) + 1 for p in self.before[i]), default=0)
                for position in [step] if algorithm == "W2" else range(first, step + 1):
                    trial = [*placed[:position], i, *placed[position:]]
                    trials.append((merit(trial), -i, position, trial))
            placed = max(trials)[3]
        return decode(placed)

    def listed(self, start):
        return [start[i] for i in range(self.n)]
