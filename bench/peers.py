#!/usr/bin/env python3
"""Stackel against SCIP on the SOS1 model and HiGHS on a big-M model, one thread each.

Stackel is timed as a whole process, and the peers from reading their model to their answer. Fails
if Stackel disagrees with a value that SCIP proved. Needs `pip install pyscipopt highspy`.
"""

import argparse
import re
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import highspy
import pyscipopt
from common import (
    agree,
    family_of,
    generate,
    geometric_mean,
    models_in,
    print_heading,
    print_row,
    solve_repeatedly,
    stackel,
)

BIG_M = 1e5
GAP = 1e-6
GENERATED = {
    "judice": "120,80,80",
    "etoa": "45,45,25",
    "lifang": "100,70,50",
    "calamai-scrambled": "12,12,24",
    "interdiction": "45,45,3",
}


@dataclass
class Answer:
    seconds: float
    proven: bool
    value: float

    def cell(self, truth: float) -> str:
        if not self.proven:
            return f"over {self.seconds:.0f}"
        return f"{self.seconds:.2f}" + ("" if agree(self.value, truth) else ", wrong value")


def run_scip(kkt: Path, limit: float) -> Answer:
    model = pyscipopt.Model()
    model.hideOutput()
    model.setParam("limits/time", limit)
    model.setParam("limits/gap", GAP)
    start = time.perf_counter()
    model.readProblem(str(kkt))
    model.optimize()
    return Answer(time.perf_counter() - start, model.getStatus() in ("optimal", "gaplimit"), model.getPrimalbound())


def with_big_m(kkt: Path) -> Path:
    """Replaces each SOS1 set by a binary variable and two rows."""
    head, _, sets = kkt.read_text().partition("\nSOS\n")
    pairs = re.findall(r"S1:: (\S+):1 (\S+):2", sets)
    rows = "".join(
        f" on{n}: {slack} - {BIG_M} switch{n} <= 0\n off{n}: {dual} + {BIG_M} switch{n} <= {BIG_M}\n"
        for n, (slack, dual) in enumerate(pairs)
    )
    switches = "".join(f" switch{n}\n" for n in range(len(pairs)))
    constraints, heading, bounds = head.partition("\nBounds")
    assert heading and pairs
    path = kkt.with_name("big-m.lp")
    path.write_text(f"{constraints}\n{rows}Bounds{bounds}" + f"\nBinary\n{switches}End\n")
    return path


def solve_with_highs(path: Path, limit: float) -> Answer:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "time_limit": limit, "mip_rel_gap": GAP}.items():
        highs.setOptionValue(name, value)
    start = time.perf_counter()
    highs.readModel(str(path))
    highs.run()
    proven = highs.getModelStatus() in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible)
    return Answer(time.perf_counter() - start, proven, highs.getInfo().objective_function_value)


def compare(model: Path, kkt: Path, limit: float, highs_limit: float) -> tuple[float, bool]:
    """Prints the model's row, and returns the speed ratio and whether the values agree."""
    stackel("convert", model, kkt, "--kkt")
    ours = solve_repeatedly(model, "--time-limit", limit)
    scip = run_scip(kkt, limit)
    value = ours["objective_value"]
    linear = "[" not in kkt.read_text()
    highs = solve_with_highs(with_big_m(kkt), highs_limit).cell(value) if linear and highs_limit else "-"
    ratio = scip.seconds / ours["wall"]
    own_cell = f"{ours['wall']:.4f}" + ("" if ours["status"] == "optimal" else ", not proven")
    print_row(
        model.stem, own_cell, ours["nodes"], scip.cell(value), highs, f"{'' if scip.proven else 'over '}{ratio:.0f}"
    )
    return ratio, not scip.proven or (ours["status"] == "optimal" and agree(value, scip.value))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path, help="files or folders, in place of generated ones")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--highs-limit", type=float, default=0, help="0 leaves HiGHS out")
    arguments = parser.parse_args()
    scip_version, highs_version = pyscipopt.Model().version(), highspy.Highs().version()
    print_heading(
        "Instance", "Stackel, s", "Nodes", f"SCIP {scip_version}, s", f"HiGHS {highs_version}, s", "SCIP / Stackel"
    )
    ratios: dict[str, list[float]] = {}
    disagreements = []
    with tempfile.TemporaryDirectory() as scratch:
        cases = [(*case, seed) for case in GENERATED.items() for seed in arguments.seeds]
        for model in models_in(arguments.models) or [generate(Path(scratch), *case) for case in cases]:
            ratio, agrees = compare(model, Path(scratch) / "kkt.lp", arguments.time_limit, arguments.highs_limit)
            ratios.setdefault(family_of(model), []).append(ratio)
            disagreements += [] if agrees else [model.name]
    everything = [ratio for family in ratios.values() for ratio in family]
    print("\nGeometric means: " + ", ".join(f"{name} {geometric_mean(family):.0f}" for name, family in ratios.items()))
    print(f"All: {geometric_mean(everything):.0f}; least: {min(everything):.1f}")
    if disagreements:
        print("DISAGREES WITH SCIP: " + ", ".join(disagreements))
    return int(bool(disagreements))


if __name__ == "__main__":
    sys.exit(main())
