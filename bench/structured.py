#!/usr/bin/env python3
"""Models from practice, as written, against a peer on a specialist's reformulation.

The peer is HiGHS on a MILP, which Stackel also gets as a plain MILP; or SCIP on the SOS1 model with the revenue made
linear. One core and processor seconds: Stackel's of its whole process, a peer's of its solve. A run that meets the
limit counts at the limit. Needs the package stackel, highspy and pyscipopt.
"""

import argparse
import tempfile
import time
import warnings
from pathlib import Path

from common import agree, geometric_mean, print_heading, print_row, solve
from families import by_name
from peers import Answer, run_scip, solve_with_highs

GROUPS = {
    "structured": "path-10-6 path-14-5 flow-20-15 flow-35-25 knapsack-60-3 knapsack-50-8 matching-80-10 median-20-4 "
    "median-30-6 depots-15-30",
    "priced": "toll-6-20 toll-8-30 offers-8-4 offers-10-6 tariff-8-12 tariff-12-18",
}


def own_answer(path: Path, limit: float) -> Answer:
    result = solve(path, "--time-limit", limit)
    return Answer(result["cpu"], result["status"] == "optimal", result["objective_value"])


def race(name: str, folder: Path, limit: float) -> tuple[float, float | None]:
    """Prints a row. Returns the peer's time over Stackel's, on the bilevel model and on the MILP."""
    pair = by_name(name)
    pair.bilevel.write(folder / "bilevel.blp")
    pair.expert.write(folder / "expert.lp", kkt=not pair.is_milp)
    start = time.process_time()
    peer = (solve_with_highs if pair.is_milp else run_scip)(folder / "expert.lp", limit)
    peer.seconds = time.process_time() - start
    own = own_answer(folder / "bilevel.blp", limit)
    plain = own_answer(folder / "expert.lp", limit) if pair.is_milp else None
    proven = [answer.value for answer in (own, peer, plain) if answer and answer.proven]
    assert all(agree(value, proven[0]) for value in proven), (name, proven)
    seconds = [answer.seconds if answer.proven else limit for answer in (own, peer, plain or own)]
    cells = [f"{answer.seconds:.3f}" if answer.proven else "limit" for answer in (own, peer, plain or own)]
    solver = "HiGHS" if pair.is_milp else "SCIP"
    print_row(name, cells[0], solver, cells[1], f"{seconds[1] / seconds[0]:.1f}", cells[2] if plain else "")
    return seconds[1] / seconds[0], seconds[1] / seconds[2] if plain else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="family-size-size")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=30)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")  # of names that an LP file cannot hold
    groups = {"given": " ".join(arguments.names)} if arguments.names else GROUPS
    print_heading("Model", "Stackel, s", "Peer", "Its time, s", "Ratio", "Stackel on the MILP, s")
    with tempfile.TemporaryDirectory() as scratch:
        ratios = {
            group: [race(f"{name}-{arguments.seed}", Path(scratch), arguments.time_limit) for name in names.split()]
            for group, names in groups.items()
        }
    summaries = {group: [ratio for ratio, _ in pairs] for group, pairs in ratios.items()}
    summaries["plain MILPs"] = [ratio for pairs in ratios.values() for _, ratio in pairs if ratio]
    for group, values in summaries.items():
        if values:
            print(f"{group}: geometric mean {geometric_mean(values):.1f}, least {min(values):.1f}")


if __name__ == "__main__":
    main()
