"""Each line read names a peer's task, and is answered with its milliseconds and its result."""
import sys
import time

import numba
import numpy as np
import quantecon
from scipy.special import ndtr


@numba.njit(fastmath=True)
def euler(random: np.random.Generator) -> float:
    """10,000 logistic paths of 1,000 steps."""
    stocks = np.full(10_000, 0.5)
    for _ in range(1000):
        for path in range(len(stocks)):
            stocks[path] += stocks[path] * ((0.3 - 0.5 * stocks[path]) * 0.05 + 0.3 * 0.05**0.5 * random.standard_normal())
    return stocks.mean()


def reed(sigma: float = 0.3, patience: float = 1 / 1.05) -> quantecon.markov.DiscreteDP:
    """On 201 stocks from 0 to 1, choosing the escapement. Fish above 1 are counted as next year's catch."""
    stocks = np.linspace(0, 1, 201)
    means = np.maximum(2 * stocks / (1 + stocks), 1e-12)[:, None]
    edges = np.r_[1e-300, stocks[1:] - stocks[1] / 2, np.inf]
    moves = np.diff(ndtr(np.log(edges / means) / sigma + sigma / 2), axis=1)
    moves[0] = stocks == 0
    above = np.log(means[:, 0]) / sigma + sigma / 2
    surplus = means[:, 0] * ndtr(above) - ndtr(above - sigma)
    now, left = np.tril_indices(201)
    return quantecon.markov.DiscreteDP(stocks[now] - stocks[left] + patience * surplus[left], moves[left], patience, now, left)


PROBLEM = reed()
TASKS = {
    "ensemble": lambda: euler(np.random.Generator(np.random.SFC64(1))),
    "reed": lambda: PROBLEM.solve("policy_iteration").sigma[-1] / 200,
}
for line in sys.stdin:
    begun = time.perf_counter()
    result = TASKS[line.strip()]()
    print(1e3 * (time.perf_counter() - begun), result, flush=True)
