#!/usr/bin/env python3
"""Two ranks against one: on trees, on EADP's evaluations, and on a sweep. Needs two free cores."""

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
GENERATED = (("interdiction", "80,80,5"), ("lifang", "150,150,120"), ("etoa", "80,80,40"))
SEEDS = range(11, 16)
MOST_SECONDS = 90
SWEEP = ("sweep", "--family", "etoa", "--size", "30,30,15", "--quiet", "--seeds")


def compare_trees(models: list[Path]) -> None:
    print_heading("Instance", "Optimum", "1 rank, s", "2 ranks, s", "Speed-up", "Nodes, ratio")
    long_runs = []
    for model in models:
        one = solve(model, "--time-limit", MOST_SECONDS)
        if one["stopped_by"]:
            print_row(model.stem, "", f"over {MOST_SECONDS}", "", "", "")
            continue
        two = solve(model, ranks=2)
        assert one["status"] == two["status"] == "optimal" and agree(one["objective_value"], two["objective_value"])
        ratios = one["wall"] / two["wall"], two["nodes"] / one["nodes"]
        long_runs += [ratios] if one["wall"] >= LONG_SECONDS else []
        print_row(
            model.stem, f"{one['objective_value']:.7g}", *(f"{n:.2f}" for n in (one["wall"], two["wall"], *ratios))
        )
    if long_runs:
        speed, nodes = map(statistics.median, zip(*long_runs, strict=True))
        print(f"\nMedians of the {len(long_runs)} over {LONG_SECONDS} s: speed-up {speed:.2f}, nodes {nodes:.2f}")


def compare_evaluations(folder: Path) -> None:
    words = (generate(folder, "lifang", "100,100,80", 1), "--method", "eadp", "--eadp-generations", 250)
    ratios = [solve(*words)["seconds"] / solve(*words, ranks=2)["seconds"] for _ in range(3)]
    print(f"EADP's evaluations a second: {statistics.median(ratios):.2f} times (median of 3)")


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
    parser.add_argument("models", nargs="*", type=Path, help="files or folders, beside 15 generated ones")
    parser.add_argument("--only", action="store_true", help="only the trees of these models")
    arguments = parser.parse_args()
    models = models_in(arguments.models)
    if arguments.only:
        compare_trees(models)
        return
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        compare_trees(models + [generate(folder, family, size, seed) for family, size in GENERATED for seed in SEEDS])
        compare_evaluations(folder)
        compare_sweeps(folder / "rows.jsonl")


if __name__ == "__main__":
    main()
