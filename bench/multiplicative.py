#!/usr/bin/env python3
"""Product objectives with 20 binary and 30 + 30 continuous variables and 20 rows. Needs pyscipopt."""

import tempfile
from pathlib import Path

from common import agree, generate, print_heading, print_row, solve, solve_repeatedly, stackel
from peers import run_scip

SCIP_LIMIT = 20


def main() -> None:
    print_heading("Seed", "auto, s", "SCIP, s", "benders, s", "Subproblems", "Of 2^20")
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(1, 6):
            model = generate(Path(scratch), "multiplicative", "50,30,20", seed, "--binaries", 20)
            stackel("convert", model, model.with_suffix(".lp"), "--kkt")
            auto, benders = solve_repeatedly(model), solve(model, "--method", "benders")
            scip, value = run_scip(model.with_suffix(".lp"), SCIP_LIMIT), auto["objective_value"]
            assert auto["status"] == benders["status"] == "optimal" and agree(benders["objective_value"], value)
            assert not scip.proven or agree(scip.value, value)
            count = benders["method_counters"]["subproblems"]
            print_row(
                seed, f"{auto['wall']:.3f}", scip.cell(value), f"{benders['wall']:.3f}", count, f"{count / 2**20:.4%}"
            )


if __name__ == "__main__":
    main()
