"""Solves a problem from `control.js` by multiple shooting, from one steady guess.

The first line of input is the problem. Each later line asks for one solve, and gets its value and time.
"""
import json
import math
import sys
import time

import casadi as ca


def compiled(problem: dict, formulas: list[str]) -> ca.Function:
    """The formulas, as a function of the state and the effort."""
    state = ca.SX.sym("x", len(problem["start"]))
    effort = ca.SX.sym("E")
    names = dict(zip(problem["start"], ca.vertsplit(state)), E=effort, exp=ca.exp, ln=ca.log, sqrt=ca.sqrt)
    values = [ca.SX(eval(formula.replace("^", "**"), names)) for formula in formulas]
    return ca.Function("formulas", [state, effort], [ca.vertcat(ca.SX(0, 1), *values)])


def runge_kutta(sides: ca.Function, length: float, discount: float) -> ca.Function:
    """One step of a flow: its next state, and the rent discounted to the step's start."""
    state = ca.SX.sym("x", sides.size1_in(0))
    effort = ca.SX.sym("E")

    def rates(t: float, z: ca.SX) -> ca.SX:
        found = sides(z[:-1], effort)
        return ca.vertcat(found[:-1], math.exp(-discount * t) * found[-1])

    z = ca.vertcat(state, 0)
    k1 = rates(0, z)
    k2 = rates(length / 2, z + length / 2 * k1)
    k3 = rates(length / 2, z + length / 2 * k2)
    k4 = rates(length, z + length * k3)
    return ca.Function("step", [state, effort], [z + length / 6 * (k1 + 2 * k2 + 2 * k3 + k4)])


def posed(problem: dict, **options) -> tuple[ca.Function, dict]:
    """The solver, and its arguments."""
    step = compiled(problem, [*problem["sides"], problem["rent"]])
    discount = problem["discount"]
    if problem.get("isMap"):
        steps = problem["horizon"]
        fade = 1 / (1 + discount)
    else:
        steps = 240
        fade = math.exp(-discount * problem["horizon"] / steps)
        step = runge_kutta(step, problem["horizon"] / steps, discount)
    size = len(problem["start"])
    states = ca.SX.sym("X", size, steps)
    efforts = ca.SX.sym("E", 1, steps)
    starts = ca.horzcat(ca.DM(list(problem["start"].values())), states[:, :-1])
    ends = step.map(steps)(starts, efforts)
    escapements = ca.vec(compiled(problem, problem.get("escapements", [])).map(steps)(starts, efforts))
    final = compiled(problem, [problem.get("final", "0")])(states[:, -1], 0)
    value = ends[size, :] @ ca.DM([fade**k for k in range(steps)]) + fade**steps * final
    program = dict(x=ca.veccat(states, efforts), f=-value, g=ca.vertcat(ca.vec(ends[:size, :] - states), escapements))
    settings = dict(print_time=False, show_eval_warnings=False, ipopt=dict(print_level=0, sb="yes", **options))
    solver = ca.nlpsol("solver", "ipopt", program, settings)
    low, high = problem["bounds"]
    *state_guess, effort_guess = problem["guess"]
    return solver, dict(
        x0=state_guess * steps + [effort_guess] * steps,
        lbx=[problem.get("floor", 0)] * size * steps + [low] * steps,
        ubx=[ca.inf] * size * steps + [high] * steps,
        lbg=0,
        ubg=[0] * size * steps + [ca.inf] * escapements.numel(),
    )


if __name__ == "__main__":
    solver, arguments = posed(json.loads(input()))
    for _ in sys.stdin:
        began = time.perf_counter()
        found = solver(**arguments)
        ms = 1000 * (time.perf_counter() - began)
        value = -float(found["f"]) if solver.stats()["success"] else None
        print(json.dumps(dict(value=value, ms=ms)), flush=True)
