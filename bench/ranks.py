#!/usr/bin/env python3
"""Two ranks against one: on trees and on a sweep. Needs two free cores."""

import argparse
import json
import os
import signal
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from common import MPI_ENVIRONMENT, agree, command, generate, models_in, print_heading, print_row, solve, stackel

LONG_SECONDS = 5
GENERATED = {
    "lifang 150,150,120": (11, 12, 14),
    "etoa 80,80,40": (11, 12, 14),
    "interdiction 80,80,5": (11, 12, 13, 14, 15),
    "knapsack-interdiction 64,64,3": (1, 2, 4, 5),
    "knapsack-interdiction 80,80,1": (2, 3, 4),
}
MOST_SECONDS = 40
SWEEP = ("sweep", "--family", "etoa", "--size", "30,30,15", "--quiet", "--seeds")


def compare_trees(models: list[Path]) -> None:
    print_heading("Instance", "Optimum", "1 rank, s", "2 ranks, s", "Speed-up", "Nodes, ratio")
    long_runs: dict[str, list[tuple[float, float]]] = {}
    for model in models:
        one = solve(model, "--time-limit", MOST_SECONDS)
        if one["stopped_by"]:
            print_row(model.stem, "", f"over {MOST_SECONDS}", "", "", "")
            continue
        two = solve(model, ranks=2)
        assert one["status"] == two["status"] == "optimal" and agree(one["objective_value"], two["objective_value"])
        ratios = one["wall"] / two["wall"], two["nodes"] / one["nodes"]
        if one["wall"] >= LONG_SECONDS:
            long_runs.setdefault(one["formulation"], []).append(ratios)
        print_row(
            model.stem, f"{one['objective_value']:.7g}", *(f"{n:.2f}" for n in (one["wall"], two["wall"], *ratios))
        )
    for formulation, runs in long_runs.items():
        speed, nodes = map(statistics.median, zip(*runs, strict=True))
        print(
            f"{formulation}, medians of the {len(runs)} over {LONG_SECONDS} s: speed-up {speed:.2f}, nodes {nodes:.2f}"
        )


def time_sweep(output: Path, count: int, ranks: int) -> tuple[float, float]:
    """Seconds, and the peak of the largest process in MB."""
    output.unlink(missing_ok=True)
    start = time.perf_counter()
    words = command([*SWEEP, f"1-{count}", "--output", output], ranks)
    run = subprocess.run(
        ["time", "-f", "%M", *words], env=os.environ | MPI_ENVIRONMENT, stderr=subprocess.PIPE, check=True
    )
    return time.perf_counter() - start, int(run.stderr.split()[-1]) / 1024


def compare_sweeps(output: Path) -> None:
    few, one, two = time_sweep(output, 1000, 1), time_sweep(output, 10000, 1), time_sweep(output, 10000, 2)
    print(f"Sweep of 10,000: {one[0]:.1f} s on 1 rank, {two[0]:.1f} s on 2, {one[0] / two[0]:.2f} times")
    print(f"Peak memory: {few[1]:.1f} MB for 1,000 and {one[1]:.1f} MB for 10,000")
    output.unlink()
    words = [*SWEEP, "1-10000", "--output", output]
    with subprocess.Popen(command(words)) as process:
        time.sleep(one[0] / 2)
        process.send_signal(signal.SIGKILL)
    stackel(*words, ranks=2)
    names = [json.loads(line)["instance"] for line in output.read_text().splitlines()]
    print(f"Killed half way and run again: {len(names)} rows, {len(set(names))} distinct")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path, help="files or folders, beside the generated ones")
    parser.add_argument("--only", action="store_true", help="only the trees of these models")
    arguments = parser.parse_args()
    models = models_in(arguments.models)
    if arguments.only:
        compare_trees(models)
        return
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        compare_trees(
            models
            + [
                generate(folder, name.split()[0], name.split()[1], seed)
                for name, seeds in GENERATED.items()
                for seed in seeds
            ]
        )
        compare_sweeps(folder / "rows.jsonl")


if __name__ == "__main__":
    main()
