#!/usr/bin/env python3
"""Benders on product objectives, on one, two and three ranks. Needs two free cores; three ranks share them."""

import argparse
import statistics
import tempfile
from pathlib import Path

from common import agree, generate, print_heading, print_row, solve

SIZES = ("50,30,20", "90,60,40")
LIMIT = 30


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3, 4, 5])
    seeds = parser.parse_args().seeds
    print_heading("Instance", "bnb, s", "benders on 1 rank, s", "On 2", "Subproblems on 1, 2, 3")
    growth = []
    with tempfile.TemporaryDirectory() as scratch:
        for model in (generate(Path(scratch), "multiplicative", size, seed) for size in SIZES for seed in seeds):
            words = ("--time-limit", LIMIT)
            runs = [solve(model, *words), *(solve(model, "--method", "benders", *words, ranks=n) for n in (1, 2, 3))]
            values = [run["objective_value"] for run in runs if run["status"] == "optimal"]
            assert all(agree(value, values[0]) for value in values)
            counts = [run["method_counters"]["subproblems"] for run in runs[1:]]
            growth += [counts[2] / counts[0]] * (len(values) == len(runs))
            times = ("limit" if run["stopped_by"] else f"{run['seconds']:.2f}" for run in runs[:3])
            print_row(model.stem, *times, ", ".join(map(str, counts)))
    print(f"Subproblems on 3 ranks over 1: median {statistics.median(growth):.2f}, most {max(growth):.2f}")


if __name__ == "__main__":
    main()
