"""The 100-class flow in pydiffsol, by its quickest method that keeps within 1e-6 of SciPy. It runs once for each line that it reads."""
import sys
import time

import numpy as np
import pydiffsol as ds
from scipy.integrate import solve_ivp

AGES = np.arange(1, 101)
TIMES = np.arange(101.0)
LOSSES = np.where(AGES == 1, 1.1, 1.02 + 0.0005 * AGES)


def rates(_: float, n: np.ndarray) -> np.ndarray:
    ssb = 0.05 * n[19:].sum()
    return np.concatenate([[2 * ssb / (1 + ssb)], n[:-1]]) - LOSSES * n


EXACT = solve_ivp(rates, (0, 100), 1 / AGES, "DOP853", TIMES, rtol=1e-13, atol=1e-16).y
STATES = ", ".join(f"n{a} = {1 / a}" for a in AGES)
GAINS = ["2 * ssb / (1 + ssb)", *(f"n{a}" for a in AGES[:-1])]
RATES = ", ".join(f"{gain} - {loss} * n{a}" for gain, loss, a in zip(GAINS, LOSSES, AGES))
CODE = f"in_i {{ w = 1 }} u_i {{ {STATES} }} ssb {{ w * ({' + '.join(f'n{a}' for a in AGES[19:])}) }} F_i {{ {RATES} }}"


def run(ode: ds.Ode) -> tuple[float, np.ndarray]:
    began = time.perf_counter()
    found = ode.solve_dense(np.array([0.05]), TIMES).ys
    return 1000 * (time.perf_counter() - began), found


def loosest(method: object) -> ds.Ode:
    ode = ds.Ode(CODE, matrix_type=ds.nalgebra_dense, ode_solver=method)
    for index in range(29):
        ode.rtol = 10 ** (-4 - index / 4)
        ode.atol = ode.rtol / 1e3
        if np.max(abs(run(ode)[1] - EXACT) / np.maximum(1, abs(EXACT))) <= 1e-6:
            break
    return ode


quickest = min(map(loosest, [ds.tsit45, ds.bdf]), key=lambda ode: min(run(ode)[0] for _ in range(5)))
for _ in sys.stdin:
    ms, found = run(quickest)
    print(ms, found[-1, -1], flush=True)
