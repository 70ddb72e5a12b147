#!/usr/bin/env python3
"""Stackel against HiGHS on plain MILPs: the single-level models that a specialist derives from bilevel ones.

One core and CPU seconds on both sides. A side that meets the limit counts at the limit. Stackel's time is that of the
whole process, and HiGHS's that of its solve alone. Needs: pip install highspy pypower cobra networkx
"""

import argparse
import importlib
import json
import math
import multiprocessing
import resource
import subprocess
import sys
import tempfile
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

from common import PROGRAM, Result, agree, geometric_mean, print_heading, print_row

# family-size...-seed
MODELS = """
    path-3-2-1 path-7-5-1 path-10-6-1 path-15-5-1 flow-6-6-1 flow-20-15-1 flow-40-25-1
    knapsack-30-1-1 knapsack-70-3-1 knapsack-100-3-1 grid-14-3-1 grid-24-3-1 grid-57-2-1 grid-118-2-1
    knockout-95-3-1 knockout-95-5-1 knockout-2583-1-1 hazmat-4-8-1 hazmat-5-8-1 capacity-4-10-4-1 capacity-5-12-5-1
    forecast-2-60-1 forecast-3-60-1 toll-5-10-1 toll-5-20-1 toll-6-20-1 toll-7-30-1
"""


class Run(NamedTuple):
    seconds: float
    value: float | None = None  # if it is proven optimal
    nodes: int | None = None


def as_blp(milp: Any) -> str:
    """With plain names, and without a follower."""
    names = {name: f"v{j}" for j, name in enumerate(milp.variables)}

    def terms(poly: dict[tuple[str, ...], float]) -> str:
        return " ".join(f"{v:+.12g} {names[key[0]] if key else ''}" for key, v in poly.items() if v) or "0"

    lines = ["leader"]
    for name, (lower, upper, whole) in milp.variables.items():
        bounds = f" >= {lower:.12g}" * (lower > -math.inf) + f" <= {upper:.12g}" * (upper < math.inf)
        lines.append(f"var {names[name]}{' integer' * whole}{bounds}")
    lines.append(f"{'minimize' if milp.sense == 1 else 'maximize'} {terms(milp.objective)}")
    lines += [f"r{i}: {terms(a)} {sense} {b:.12g}" for i, (a, sense, b) in enumerate(milp.rows.values())]
    return "\n".join([*lines, "follower", "minimize 0", ""])


def limit_cpu(seconds: int) -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))


def run_highs(milp: Any, limit: int) -> Run:
    def work(pipe: Connection) -> None:
        limit_cpu(limit + 1)  # building the model counts too
        pipe.send(importlib.import_module("bilevel").highs(milp, math.inf))

    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=work, args=(theirs,))
    child.start()
    child.join()
    if not ours.poll():
        return Run(limit)
    status, value, _, seconds, nodes = ours.recv()
    return Run(seconds, value, nodes) if status == "optimal" and seconds < limit else Run(limit)


def run_stackel(model: Path, limit: int) -> Run:
    def spent() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = spent()
    words = [PROGRAM, "solve", str(model), "--quiet", "--json", "-"]
    run = subprocess.run(words, stdout=subprocess.PIPE, text=True, preexec_fn=lambda: limit_cpu(limit), check=False)
    result: Result = json.loads(run.stdout) if run.returncode == 0 else {}
    if result.get("status") != "optimal":
        return Run(limit)
    return Run(spent() - before, result["objective_value"], result["nodes"])


def prepare(name: str, folder: Path, limit: int) -> tuple[Path, Run]:
    """The model's file and HiGHS's run, each made only if the folder lacks it."""
    model, record = folder / f"{name}.blp", folder / f"{name}.highs-{limit}.json"
    if not (model.exists() and record.exists()):
        milp = importlib.import_module("families").by_name(name)[1]
        model.write_text(as_blp(milp))
        record.write_text(json.dumps(run_highs(milp, limit)))
    return model, Run(*json.loads(record.read_text()))


def cells(run: Run) -> tuple[str, object]:
    return ("limit", "") if run.value is None else (f"{run.seconds:.3f}", run.nodes)


def race(names: list[str], folder: Path, limit: int) -> bool:
    """False if two proven values differ."""
    print_heading("Model", "HiGHS, s", "Nodes", "Stackel, s", "Nodes", "Ratio")
    ratios, proven, sound = [], [0, 0], True
    for name in names:
        model, theirs = prepare(name, folder, limit)
        ours = run_stackel(model, limit)
        ratios.append(theirs.seconds / ours.seconds)
        proven = [proven[0] + (theirs.value is not None), proven[1] + (ours.value is not None)]
        print_row(name, *cells(theirs), *cells(ours), f"{ratios[-1]:.2f}")
        if ours.value is not None and theirs.value is not None and not agree(ours.value, theirs.value):
            print(f"{name}: Stackel has {ours.value}, and HiGHS {theirs.value}", file=sys.stderr)
            sound = False
    print(f"\nOf {len(names)}, HiGHS proves {proven[0]} and Stackel {proven[1]}.")
    print(f"HiGHS / Stackel: geometric mean {geometric_mean(ratios):.2f}")
    return sound


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("practice", type=Path, help="the folder with families.py and bilevel.py")
    parser.add_argument("models", nargs="*", default=MODELS.split(), help="each as family-size...-seed")
    parser.add_argument("--time-limit", type=int, default=20, help="CPU seconds for each run")
    parser.add_argument("--cache", type=Path, help="a folder that keeps the models and HiGHS's times")
    args = parser.parse_args()
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(args.practice))
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.cache or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        sys.exit(not race(args.models, folder, args.time_limit))


if __name__ == "__main__":
    main()
