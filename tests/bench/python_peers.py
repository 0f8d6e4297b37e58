"""Runs the tax model in SciPy and pydiffsol. It reads one workload as JSON, and writes the reference and timings."""
import json
import sys
import time
from collections.abc import Callable

import numpy as np
from scipy.integrate import odeint, solve_ivp

Values = dict[str, float]
Solver = Callable[[Values, float], np.ndarray]

work = json.load(sys.stdin)
TIMES, START, CASES, RATES = np.array(work["times"], float), work["start"], work["cases"], work["rates"]


def field(values: Values) -> Callable[[float, np.ndarray], list[float]]:
    """The rates as a person would write them in Python: plain arithmetic on floats."""
    scope = dict(values)
    exec(f"def rates(t, state):\n B, N, E = state.tolist()\n return [{', '.join(RATES)}]", scope)
    return scope["rates"]


def by_solve_ivp(values: Values, tolerance: float) -> np.ndarray:
    method = "Radau" if work["stiff"] else "DOP853"
    return solve_ivp(field(values), TIMES[[0, -1]], START, method, TIMES, rtol=tolerance, atol=tolerance / 1e3).y


def by_odeint(values: Values, tolerance: float) -> np.ndarray:
    return odeint(field(values), START, TIMES, tfirst=True, rtol=tolerance, atol=tolerance / 1e3, mxstep=10**6).T


def diffsol_solvers() -> dict[str, Solver]:
    """Compiling the model is not timed."""
    try:
        import pydiffsol as ds
    except ImportError:
        return {}
    inputs = ", ".join(f"{name} = 1" for name in CASES[0])
    states = ", ".join(f"{name} = {value}" for name, value in zip("BNE", START))
    code = f"in_i {{ {inputs} }} u_i {{ {states} }} F_i {{ {', '.join(RATES)} }}".replace("N", "people")

    def solver(method: object) -> Solver:
        ode = ds.Ode(code, matrix_type=ds.nalgebra_dense, ode_solver=method)

        def solve(values: Values, tolerance: float) -> np.ndarray:
            ode.rtol, ode.atol = tolerance, tolerance / 1e3
            return ode.solve_dense(np.array(list(values.values()), float), TIMES).ys

        return solve

    return {f"pydiffsol, {name}": solver(getattr(ds, name)) for name in (["bdf", "esdirk34"] if work["stiff"] else ["tsit45", "bdf"])}


def measure(solve: Solver, reference: np.ndarray) -> dict[str, float] | None:
    for tolerance in work["tolerances"]:
        error = np.max(abs(np.array([solve(case, tolerance) for case in CASES]) - reference) / np.maximum(1, abs(reference)))
        if error <= work["error"]:
            times = []
            while len(times) < 3 or sum(times) < 2:
                began = time.perf_counter()
                for case in CASES:
                    solve(case, tolerance)
                times.append(time.perf_counter() - began)
            return dict(ms=1000 * np.percentile(times, 10), error=error, tolerance=tolerance)
    return None


exact = np.array([by_solve_ivp(case, 1e-13) for case in CASES])
solvers = {"SciPy, solve_ivp": by_solve_ivp, "SciPy, odeint": by_odeint, **diffsol_solvers()}
json.dump(dict(reference=exact.tolist(), peers={name: measure(solve, exact) for name, solve in solvers.items()}), sys.stdout)
