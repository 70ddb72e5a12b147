#!/usr/bin/env python3
"""Times problems with integer followers on one core.

Without a folder it solves generated ones. With one, it finds there the MPS and AUX files of the instances of BilevelLib
in mibs_times.tsv. That has their published optima, and the seconds that MibS 1.2 took in another run on a 2 GHz Xeon,
with ">30" for its limit.
"""

import argparse
import csv
import sys
import tempfile
from pathlib import Path

from common import agree, generate, geometric_mean, print_heading, print_row, solve

GENERATED = {
    "integer": ("10,10,20", "5,15,20", "12,12,15"),
    "knapsack-interdiction": ("40,40,1", "60,60,1", "40,40,3"),
}
MIBS_LIMIT = 30.0


def run_generated(seeds: int, limit: float) -> None:
    print_heading("Family", "Size", "Proven", "Nodes", "Seconds", "Slowest")
    with tempfile.TemporaryDirectory() as scratch:
        for family, sizes in GENERATED.items():
            for size in sizes:
                models = (generate(Path(scratch), family, size, seed) for seed in range(1, seeds + 1))
                runs = [solve(model, "--time-limit", limit) for model in models]
                proven = sum(run["status"] == "optimal" for run in runs)
                nodes = geometric_mean([max(1, run["nodes"]) for run in runs])
                times = [run["cpu"] for run in runs]
                cells = (f"{proven} of {seeds}", f"{nodes:.0f}", f"{geometric_mean(times):.3f}", f"{max(times):.2f}")
                print_row(family, size, *cells)


def find(folder: Path, instance: str) -> Path:
    return min(folder.rglob(f"{instance}.mps*"), default=None) or sys.exit(f"{folder} has no {instance}.mps")


def run_folder(folder: Path, limit: float) -> int:
    """Returns the number of wrong values."""
    print_heading("Instance", "Status", "Nodes", "Seconds", "MibS, in another run")
    with Path(__file__).with_name("mibs_times.tsv").open() as table:
        entries = list(csv.DictReader(table, delimiter="\t"))
    ratios, proven, wrong = [], 0, 0
    for entry in entries:
        result = solve(find(folder, entry["instance"]), "--time-limit", limit)
        seconds, optimal = result["cpu"], result["status"] == "optimal"
        right = agree(result["objective_value"], float(entry["optimum"])) if optimal else bool(result["stopped_by"])
        proven, wrong = proven + optimal, wrong + (not right)
        counted = min(seconds, MIBS_LIMIT) if optimal else MIBS_LIMIT
        ratios.append(float(entry["mibs_seconds"].lstrip(">")) / counted)
        status = result["status"] if right else "WRONG"
        print_row(entry["instance"], status, result["nodes"], f"{seconds:.3f}", entry["mibs_seconds"])
    print(f"\n{proven} of {len(entries)} proven, {wrong} wrong; {geometric_mean(ratios):.0f} times as fast as MibS")
    return wrong


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--time-limit", type=float, default=60)
    arguments = parser.parse_args()
    if arguments.folder:
        return int(run_folder(arguments.folder, arguments.time_limit) > 0)
    run_generated(arguments.seeds, arguments.time_limit)
    return 0


if __name__ == "__main__":
    sys.exit(main())
