"""The 60-year cod problem by multiple shooting, from one steady guess: `casadi_peer.py <alpha> <limit>`."""
import json
import sys
import time

import casadi as ca

STEPS, LENGTH, START = 240, 0.25, [0.2, 0.3]


def one_step(alpha: float) -> ca.Function:
    """A Runge-Kutta step of the two stocks and the rent discounted to the step's start."""
    x, effort = ca.SX.sym("x", 2), ca.SX.sym("E")

    def rates(t: float, z: ca.SX) -> ca.SX:
        young, old = 0.00665 * (1 - alpha) * effort * z[0], 0.001175 * alpha * effort * z[1]
        rent = 7579 * young + 8655 * old - (18.602103 * (1 - alpha) + 1.452341 * alpha) * effort
        return ca.vertcat(0.5003 * z[0] * (1 - z[0] / (8.7608 * z[1])) - 0.2023 * z[0] * z[1] - young,
                          0.6728 * z[1] * (1 - z[1] / (1.188 * z[0])) - old, ca.exp(-0.01 * t) * rent)

    z = ca.vertcat(x, 0)
    k1 = rates(0, z)
    k2 = rates(LENGTH / 2, z + LENGTH / 2 * k1)
    k3 = rates(LENGTH / 2, z + LENGTH / 2 * k2)
    k4 = rates(LENGTH, z + LENGTH * k3)
    return ca.Function("step", [x, effort], [z + LENGTH / 6 * (k1 + 2 * k2 + 2 * k3 + k4)])


def solve(alpha: float, limit: float) -> dict[str, int]:
    states, efforts = ca.SX.sym("X", 2, STEPS), ca.SX.sym("E", 1, STEPS)
    ends = one_step(alpha).map(STEPS)(ca.horzcat(START, states[:, :-1]), efforts)
    value = ends[2, :] @ ca.exp(-0.01 * LENGTH * ca.DM(range(STEPS)))
    problem = dict(x=ca.veccat(states, efforts), f=-value, g=ca.vec(ends[:2, :] - states))
    solver = ca.nlpsol("solver", "ipopt", problem, dict(print_time=False, ipopt=dict(print_level=0, sb="yes")))
    began = time.perf_counter()
    found = solver(x0=[1.1, 1.3] * STEPS + [0.43 * limit] * STEPS, lbx=[1e-3] * 2 * STEPS + [0] * STEPS,
                   ubx=[ca.inf] * 2 * STEPS + [limit] * STEPS, lbg=0, ubg=0)
    return dict(value=round(-float(found["f"])), ms=round(1000 * (time.perf_counter() - began)))


print(json.dumps(solve(float(sys.argv[1]), float(sys.argv[2]))))
