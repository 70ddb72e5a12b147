#!/usr/bin/env python3
"""Each method on each family at its paper's size: median seconds, and mean distance from the optimum."""

import argparse
import statistics
import subprocess
import tempfile
from pathlib import Path

from common import Result, generate, print_heading, print_row, solve

METHODS = ("bnb", "slcp", "eslp", "dca", "eadp", "benders")
FAMILIES = {
    "judice": "250,150,150",
    "etoa": "60,60,30",
    "lifang": "100,100,80",
    "calamai-scrambled": "40,40,80",
    "multiplicative": "50,30,20",
    "interdiction": "30,30,3",
}


def distance(run: Result, optimum: float) -> float:
    return abs(float(run["objective_value"]) - optimum) / max(1, abs(optimum))


def cell(models: list[Path], optima: list[float], method: str, limit: float) -> str:
    try:
        runs = [solve(model, "--method", method, "--time-limit", limit) for model in models]
    except subprocess.CalledProcessError as refusal:
        assert refusal.returncode == 2
        return "-"
    seconds = f"{statistics.median(run['seconds'] for run in runs):.3g} s"
    if all(run["status"] == "optimal" for run in runs):
        return "is bnb" if "no-decomposition" in runs[0]["departures"] else f"{seconds}, proven"
    if missing := sum(run["objective_value"] is None for run in runs):
        return f"{seconds}, {missing} without a point"
    return f"{seconds}, {statistics.mean(map(distance, runs, optima)):.2%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=5)
    limit = parser.parse_args().time_limit
    print_heading("Family", *METHODS)
    with tempfile.TemporaryDirectory() as scratch:
        for family, size in FAMILIES.items():
            models = [generate(Path(scratch), family, size, seed) for seed in (1, 2, 3)]
            optima = [solve(model)["objective_value"] for model in models]
            print_row(f"{family} {size}", *(cell(models, optima, method, limit) for method in METHODS))


if __name__ == "__main__":
    main()
