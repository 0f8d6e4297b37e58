"""Fits the hake in SciPy. Each line read names a peer, and is answered with one fit's milliseconds and MSY."""
import sys
import time

import numba
import numpy as np
from scipy import optimize

table = np.genfromtxt("crates/table/published/hake.csv", delimiter=",", names=True)
CATCHES, LOGS, START = table["catch"].copy(), np.log(table["index"]), np.log([0.5, 4000])


def residuals(x: np.ndarray) -> np.ndarray:
    """With q at its best, so that SciPy has two unknowns to our three."""
    r, capacity = np.exp(x[0]), np.exp(x[1])
    stock, gaps = capacity, np.empty(len(CATCHES))
    for year in range(len(CATCHES)):
        gaps[year] = LOGS[year] - np.log(stock)
        stock = max(stock + r * stock * (1 - stock / capacity) - CATCHES[year], 1e-3)
    return gaps - gaps.mean()


compiled = numba.njit(residuals)
PEERS = {
    "plain": lambda: optimize.least_squares(residuals, START, method="lm").x,
    "numba": lambda: optimize.leastsq(compiled, START)[0],
}
for line in sys.stdin:
    times = []
    for _ in range(9):
        begun = time.perf_counter()
        found = PEERS[line.strip()]()
        times.append(1e3 * (time.perf_counter() - begun))
    print(np.median(times), np.exp(found.sum()) / 4, flush=True)
