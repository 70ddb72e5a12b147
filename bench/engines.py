#!/usr/bin/env python3
"""The default LP engine against GLPK alone; a tiny problem; and the size at which GLPK takes over."""

import argparse
import tempfile
from pathlib import Path

from common import ROOT, agree, generate, geometric_mean, models_in, print_heading, print_row, solve, solve_repeatedly


def compare_engines(models: list[Path]) -> None:
    ratios = []
    for model in models:
        default, glpk = solve_repeatedly(model), solve_repeatedly(model, "--lp", "glpk")
        assert glpk["status"] == default["status"] and agree(glpk["objective_value"], default["objective_value"])
        ratios.append(glpk["wall"] / default["wall"])
    print(
        f"--lp glpk / default: geometric mean {geometric_mean(ratios):.1f}, from {min(ratios):.1f} to {max(ratios):.1f}"
    )


def find_crossover() -> None:
    print_heading("judice, 5 entries a column", "Tableau, nodes/s", "GLPK, nodes/s")
    with tempfile.TemporaryDirectory() as scratch:
        for size in (200, 400, 700, 1000):
            model = generate(Path(scratch), "judice", f"{size},{size},{size}", 1)
            runs = [solve(model, "--lp", engine, "--time-limit", 6) for engine in ("tableau", "glpk")]
            print_row(f"{size},{size},{size}", *(f"{run['nodes'] / run['seconds']:.0f}" for run in runs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, help="files or folders")
    models = models_in(parser.parse_args().models)
    print(f"A tiny problem: {1000 * solve_repeatedly(ROOT / 'examples/corners/tie.blp')['wall']:.1f} ms")
    compare_engines(models)
    find_crossover()


if __name__ == "__main__":
    main()
