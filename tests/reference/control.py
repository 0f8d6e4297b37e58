#!/usr/bin/env python3
"""Best schedules by CasADi and IPOPT, independently of the product.

`python3 control.py > control.tsv` rewrites the table. Needs casadi. Each row has a name, a model, the bounds, the
discount and the horizon, and then the best present value and its slope by the first variable's start. The model's
`left` is the final value. A flow has 240 steps. A map can have many local optima, so it gets many starts.
"""
import random
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent / "bench"))
from casadi_peer import posed

GROWTH = "0.5*x*(1 - x/1000)"
EFFORT = dict(start=dict(x=900), rent="(0.02*x - 4)*E", bounds=[0, 80], discount=0.1, guess=[550, 22])
QUOTA = dict(start=dict(x=500), rent="E", bounds=[0, 300], discount=0.05, guess=[450, 120])
STAGES = dict(start=dict(j=500, a=600), rent="5*a*(1 - exp(-0.002*E)) - 2*E", bounds=[0, 2000], discount=0.05,
              guess=[700, 600, 200])
DEPENSATION = dict(sides=["x + 0.4*x*(x/200 - 1)*(1 - x/1000) - E"], rent="3*E - 0.002*E^2", final="x",
                   bounds=[0, 500], discount=0.08, horizon=40)

MAPS = {
    "logistic, in pulses": dict(EFFORT, sides=[f"x + {GROWTH} - 0.01*E*x"], horizon=12),
    "logistic, with a target": dict(EFFORT, sides=[f"x + {GROWTH} - 0.01*E*x"], horizon=10, final="-0.1*(x - 700)^2"),
    "a quota at its bound": dict(QUOTA, sides=[f"x + {GROWTH} - E"], horizon=30),
    "Ricker": dict(start=dict(x=500), sides=["(x - E)*exp(1.5*(1 - (x - E)/2000))"], escapements=["x - E"],
                   rent="7*E - 0.001*E^2", final="2*x", bounds=[0, 10000], discount=0.05, horizon=50, guess=[2000, 900]),
    "Ricker, in chaos": dict(start=dict(x=500), sides=["(x - E)*exp(3.5*(1 - (x - E)/2000))"], escapements=["x - E"],
                             rent="7*E", bounds=[0, 10000], discount=0.05, horizon=50, guess=[7000, 6400]),
    "Beverton-Holt": dict(start=dict(x=200), sides=["2.5*(x - E)/(1 + 1.5*(x - E)/1000)"], escapements=["x - E"],
                          rent="ln(E)", final="3*ln(x)", bounds=[0, 10000], discount=0.07, horizon=40, guess=[550, 100]),
    "depensation, rebuilt": dict(DEPENSATION, start=dict(x=230), guess=[650, 200]),
    "depensation, doomed": dict(DEPENSATION, start=dict(x=150), guess=[10, 10]),
    "two stages": dict(STAGES, sides=["3*a/(1 + a/400)", "0.4*j + 0.8*a*exp(-0.002*E)"], horizon=60, final="j + 3*a"),
    "two stages, by quota": dict(STAGES, sides=["3*a/(1 + a/400)", "0.4*j + 0.8*(a - E)"], escapements=["a - E"],
                                 rent="5*E", horizon=30),
    "a quota set a year ahead": dict(QUOTA, start=dict(x=500, y=50), sides=[f"x + {GROWTH} - y", "E"], rent="y",
                                     final="1.05*x", horizon=20, guess=[450, 120, 120]),
}

FLOWS = {
    "flow, with a price": dict(EFFORT, sides=[f"{GROWTH} - 0.01*E*x"], horizon=20, final="1.2554374*x"),
    "flow, with a target": dict(EFFORT, sides=[f"{GROWTH} - 0.01*E*x"], horizon=20, final="-0.1*(x - 700)^2"),
    "flow, by quota": dict(QUOTA, sides=[f"{GROWTH} - E"], rent="E - 0.001*E^2", horizon=20, final="40*sqrt(x)"),
    "flow, two stages": dict(STAGES, sides=["3*a/(1 + a/400) - j", "0.4*j - 0.2*a - 0.002*E*a"],
                             rent="0.01*E*a - 2*E - 0.002*E^2", horizon=20, final="j + 3*a"),
}


def best(problem: dict, shift: float = 0) -> float:
    start = dict(problem["start"])
    start[next(iter(start))] += shift
    solver, arguments = posed(dict(problem, start=start), tol=1e-11, bound_relax_factor=0)
    values = []
    scatter = random.Random(1)
    guess = arguments.pop("x0")
    for attempt in range(40 if problem.get("isMap") else 1):
        found = solver(x0=[part * (scatter.uniform(0, 2) if attempt else 1) for part in guess], **arguments)
        if solver.stats()["success"]:
            values.append(-float(found["f"]))
    return max(values)


def text(problem: dict) -> str:
    mark = "(t+1)" if problem.get("isMap") else "'"
    equations = [f"{name}{mark} = {side}; init {name} = {value}"
                 for (name, value), side in zip(problem["start"].items(), problem["sides"])]
    return "; ".join([*equations, f"rent = {problem['rent']}", f"left = {problem.get('final', 0)}", "par E = 0"])


for name, problem in ({name: dict(problem, isMap=True) for name, problem in MAPS.items()} | FLOWS).items():
    price = (best(problem, 0.05) - best(problem, -0.05)) / 0.1
    terms = [*problem["bounds"], problem["discount"], problem["horizon"]]
    print(name, text(problem), *terms, f"{best(problem):.10g}", f"{price:.6g}", sep="\t")
