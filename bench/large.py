#!/usr/bin/env python3
"""Large problems on one rank: solving within a limit, and reading. Needs GNU time."""

import json
import subprocess
import tempfile
import time
from pathlib import Path

from common import command, generate, print_heading, print_row, stackel

LIMIT = 60
PROBLEMS = [
    ("calamai", "1000,1000,2000"),
    ("calamai-scrambled", "40,40,80"),
    ("etoa", "5000,5000,5000", "--density", "0.001"),
    ("judice", "5000,5000,5000"),
]


def measure(*words: object) -> tuple[float, float]:
    """Seconds and peak MB."""
    start = time.perf_counter()
    run = subprocess.run(["time", "-f", "%M", *command(words)], capture_output=True, text=True, check=False)
    return time.perf_counter() - start, int(run.stderr.split()[-1]) / 1024


def solve_large(folder: Path) -> None:
    print_heading("Problem", "Status", "Point", "Bound", "Seconds", "MB")
    for family, size, *words in PROBLEMS:
        model, path = generate(folder, family, size, 1, *words), folder / "result.json"
        seconds, megabytes = measure("solve", model, "--time-limit", LIMIT, "--json", path)
        result = json.loads(path.read_text())
        if result["objective_value"] is not None:
            stackel("verify", model, path)
        values = ("-" if result[key] is None else f"{result[key]:.7g}" for key in ("objective_value", "bound"))
        print_row(" ".join([family, size, *words]), result["status"], *values, f"{seconds:.2f}", f"{megabytes:.0f}")


def read_large(folder: Path) -> None:
    """`verify` with a result that holds no point reads the model and does no more."""
    print_heading("Format", "1 million nonzeros", "10 million", "Time, ratio")
    empty = folder / "empty.json"
    empty.write_text('{"objective_value": null}')
    models = [
        generate(folder, "judice", f"{count},{count},{count}", 1, "--density", 49 / count) for count in (10**4, 10**5)
    ]
    for ending in (".mps", ".lp", ".blp"):
        if ending != ".mps":
            for model in models:
                stackel("convert", model, model.with_name(f"{model.stem}-copy{ending}"))
        paths = [model if ending == ".mps" else model.with_name(f"{model.stem}-copy{ending}") for model in models]
        small, large = (measure("verify", path, empty) for path in paths)
        print_row(
            ending,
            *(f"{seconds:.2f} s, {peak:.0f} MB" for seconds, peak in (small, large)),
            f"{large[0] / small[0]:.1f}",
        )


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        read_large(Path(scratch))
        solve_large(Path(scratch))


if __name__ == "__main__":
    main()
