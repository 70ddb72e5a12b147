#!/usr/bin/env python3
"""EADP with its default options on Li and Fang's Group II sizes: how many seeds reach the optimum.

A run is stopped once its trace shows the optimum that bnb proved, or else goes through all generations.
"""

import argparse
import statistics
import subprocess
import tempfile
from pathlib import Path

from common import agree, command, generate, print_heading, print_row, solve

SIZES = ("100,60,40", "100,80,60", "100,100,80")
SEEDS = range(1, 11)


def seconds_to_reach(model: Path, optimum: float, seed: int) -> float | None:
    words = command(["solve", model, "--method", "eadp", "--seed", seed, "--quiet", "--trace", "/dev/stdout"])
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        next(process.stdout)
        for seconds, _, _, _, incumbent, _ in (line.split(",") for line in process.stdout):
            if incumbent and agree(float(incumbent), optimum, 1e-6):
                process.terminate()
                process.communicate()
                return float(seconds)
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, nargs="+", default=[1], help="the generator's seeds")
    instances = parser.parse_args().instances
    print_heading("Instance", "Seeds at the optimum", "Median time to it, s", "Longest, s")
    with tempfile.TemporaryDirectory() as scratch:
        for model in (generate(Path(scratch), "lifang", size, seed) for seed in instances for size in SIZES):
            optimum = solve(model)["objective_value"]
            times = [time for seed in SEEDS if (time := seconds_to_reach(model, optimum, seed)) is not None]
            cells = (f"{statistics.median(times):.2f}", f"{max(times):.2f}") if times else ("-", "-")
            print_row(model.stem, f"{len(times)} of {len(SEEDS)}", *cells)


if __name__ == "__main__":
    main()
