#!/usr/bin/env python3
"""The LP engines against each other, in processor time: on given models, and as random ones grow."""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

from common import (
    PROGRAM,
    ROOT,
    Result,
    agree,
    generate,
    geometric_mean,
    models_in,
    print_heading,
    print_row,
    processor_seconds,
)

CROSSOVER = [
    ("judice", "100,100,100"),
    ("judice", "200,200,200"),
    ("judice", "300,300,300"),
    ("judice", "400,400,400"),
    ("etoa", "200,200,200", "--density", "0.15"),
    ("etoa", "200,200,200", "--density", "0.02"),
    ("interdiction", "120,120,6"),
    ("interdiction", "300,300,6"),
]
LARGE_SIZES = (700, 1000)
# Nodes are comparable only within one formulation.
KKT = ("--formulation", "kkt")


def run(model: Path, *words: object, program: str = PROGRAM) -> Result:
    """The result, with the process's time under "cpu" and its log under "log"."""
    with tempfile.NamedTemporaryFile(suffix=".json") as path:
        start = processor_seconds()
        arguments = [program, "solve", str(model), "--json", path.name, *map(str, words)]
        log = subprocess.run(arguments, stdout=subprocess.PIPE, text=True, check=True).stdout
        result: Result = json.loads(Path(path.name).read_text())
    return result | {"cpu": processor_seconds() - start, "log": log}


def node_rate(result: Result) -> float:
    return float(result["nodes"] / result["cpu"])


def compare_engines(models: list[Path]) -> None:
    ratios: dict[str, list[float]] = {"sparse": [], "glpk": []}
    for model in models:
        default = min((run(model) for _ in range(3)), key=lambda result: result["cpu"])
        for engine, found in ratios.items():
            other = run(model, "--lp", engine)
            assert other["status"] == default["status"] and agree(other["objective_value"], default["objective_value"])
            found.append(other["cpu"] / default["cpu"])
    for engine, found in ratios.items():
        print(f"--lp {engine} / default: mean {geometric_mean(found):.1f}, from {min(found):.1f} to {max(found):.1f}")


def find_crossover(folder: Path, seed: int, limit: float) -> None:
    print_heading("Problem", "Tableau, nodes/s", "Sparse", "GLPK", "auto takes")
    for family, size, *words in CROSSOVER:
        model = generate(folder, family, size, seed, *words)
        runs = [run(model, *KKT, "--lp", engine, "--time-limit", limit) for engine in ("tableau", "sparse", "glpk")]
        chosen = "sparse" if "LPs by sparse" in run(model, *KKT, "--time-limit", 0.01)["log"] else "tableau"
        print_row(" ".join([family, size, *words]), *(f"{node_rate(result):.0f}" for result in runs), chosen)


def compare_large(folder: Path, seed: int, limit: float, baseline: str) -> None:
    print_heading("Problem", "Sparse, nodes/s", "GLPK", "Ratio", "Sparse, point", "GLPK")
    for size in LARGE_SIZES:
        model = generate(folder, "judice", f"{size},{size},{size}", seed)
        glpk = ("--lp", "glpk", *(KKT if baseline == PROGRAM else ()))
        runs = run(model, *KKT, "--time-limit", limit), run(model, *glpk, "--time-limit", limit, program=baseline)
        ours, theirs = map(node_rate, runs)
        points = (f"{result['objective_value']:.1f}" for result in runs)
        print_row(f"judice {size},{size},{size}", f"{ours:.0f}", f"{theirs:.1f}", f"{ours / theirs:.1f}", *points)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path, help="files or folders, each solved by every engine")
    parser.add_argument("--seed", type=int, default=1, help="of the random problems")
    parser.add_argument("--time-limit", type=float, default=10, help="for the large ones; the others get a fifth")
    parser.add_argument("--baseline", default=PROGRAM, help="a build that has only KKT, to run GLPK on the large ones")
    arguments = parser.parse_args()
    tiny = min(run(ROOT / "examples/corners/tie.blp")["cpu"] for _ in range(5))
    print(f"A tiny problem: {1000 * tiny:.0f} ms")
    if arguments.models:
        compare_engines(models_in(arguments.models))
    with tempfile.TemporaryDirectory() as scratch:
        find_crossover(Path(scratch), arguments.seed, arguments.time_limit / 5)
        compare_large(Path(scratch), arguments.seed, arguments.time_limit, arguments.baseline)


if __name__ == "__main__":
    main()
