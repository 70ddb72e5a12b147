"""What the benchmarks share: running Stackel, and summing up."""

import json
import math
import os
import platform
import resource
import subprocess
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = os.environ.get("STACKEL", str(ROOT / "build" / "stackel"))
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_oob_tcp_if_include": "lo",
}

Result = dict[str, Any]


def command(words: Sequence[object], ranks: int = 1) -> list[str]:
    crowded = ["--oversubscribe", "--bind-to", "none"] * (ranks > (os.cpu_count() or 1))
    return (["mpirun", "-n", str(ranks), *crowded] if ranks > 1 else []) + [PROGRAM, *map(str, words)]


def stackel(*words: object, ranks: int = 1) -> str:
    run = subprocess.run(
        command(words, ranks), env=os.environ | MPI_ENVIRONMENT, stdout=subprocess.PIPE, text=True, check=True
    )
    return run.stdout


def processor_seconds() -> float:
    """Of the processes that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def solve(model: Path, *words: object, ranks: int = 1) -> Result:
    """The result, with the whole process's time under "wall" and "cpu"."""
    start, spent = time.perf_counter(), processor_seconds()
    output = stackel("solve", model, "--json", "-", *words, ranks=ranks)
    wall = time.perf_counter() - start
    result: Result = json.loads(output)
    return result | {"wall": wall, "cpu": processor_seconds() - spent}


def solve_repeatedly(model: Path, *words: object) -> Result:
    """The median of five runs, or of one if it takes over a second."""
    runs = [solve(model, *words)]
    if runs[0]["wall"] < 1:
        runs += [solve(model, *words) for _ in range(4)]
    return sorted(runs, key=lambda run: run["wall"])[len(runs) // 2]


def generate(folder: Path, family: str, size: str, seed: int, *words: object) -> Path:
    stem = folder / f"{family}-{size.replace(',', '-')}-{seed}"
    stackel("generate", family, "--size", size, "--seed", seed, "--output", stem, *words)
    return Path(f"{stem}.blp" if family == "multiplicative" else f"{stem}.mps")


def models_in(paths: Iterable[Path]) -> list[Path]:
    found = [sorted(path.glob("*.mps")) + sorted(path.glob("*.blp")) if path.is_dir() else [path] for path in paths]
    return [model for models in found for model in models]


def family_of(model: Path) -> str:
    return model.stem.split("-")[0]


def geometric_mean(values: Sequence[float]) -> float:
    return math.exp(sum(map(math.log, values)) / len(values))


def agree(first: float, second: float, tolerance: float = 1e-5) -> bool:
    return abs(first - second) <= tolerance * max(1, abs(second))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_heading(*cells: str) -> None:
    lines = Path("/proc/cpuinfo").read_text().splitlines() if Path("/proc/cpuinfo").exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    print(f"\n{names[0] if names else platform.machine()}, {os.cpu_count()} processors\n")
    print_row(*cells)
    print("|" + "---|" * len(cells))
