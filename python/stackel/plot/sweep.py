import json
import re
import statistics
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter, ScalarFormatter

from . import InputError

PROVEN = ("optimal", "infeasible", "unbounded")


@dataclass(frozen=True)
class Run:
    instance: str
    group: str
    method: str
    proven: bool
    value: float | None
    seconds: float


def read_runs(path: Path) -> list[Run]:
    """A last line that a killed sweep left torn is passed over, as are error rows."""
    runs = []
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        for number, line in enumerate(file, 1):
            try:
                row = json.loads(line)
                if row["status"] != "error":
                    labels = row["instance"], row["group"], row["requested_method"]
                    runs.append(
                        Run(*labels, row["status"] in PROVEN, row["objective_value"], max(row["seconds"], 1e-6))
                    )
            except (ValueError, KeyError, TypeError):
                if line.strip() and line.endswith("\n"):
                    raise InputError(f"{path}:{number}: this is not a row of a sweep") from None
    if not runs:
        raise InputError(f"{path}: there are no runs to draw")
    return runs


def successes(runs: list[Run]) -> list[Run]:
    """Those with a proof, and those that ended at the value that another method proved."""
    optima = [run.value for run in runs if run.proven and run.value is not None]

    def is_optimal(value: float | None) -> bool:
        return value is not None and any(abs(value - best) <= 1e-5 * max(1, abs(best)) for best in optima)

    return [run for run in runs if run.proven or is_optimal(run.value)]


def draw_profile(axes: Axes, path: Path) -> None:
    """Dolan and Moré's profile: the share of instances solved within a factor of the fastest."""
    by_instance = defaultdict(list)
    ratios: dict[str, list[float]] = {}
    for run in read_runs(path):
        by_instance[run.instance].append(run)
        ratios[run.method] = []
    for solved in map(successes, by_instance.values()):
        for run in solved:
            ratios[run.method].append(run.seconds / min(other.seconds for other in solved))
    widest = 2 * max((ratio for own in ratios.values() for ratio in own), default=1)
    for method, own in sorted(ratios.items()):
        shares = [100 * count / len(by_instance) for count in range(len(own) + 1)]
        axes.step([1, *sorted(own), widest], [*shares, shares[-1]], where="post", label=method)
    axes.set(xscale="log", xlim=(1, widest), ylim=(0, 102), xlabel="time, as a multiple of the fastest method's")
    axes.set_ylabel(f"% of {len(by_instance)} instances ended at the optimum")
    axes.legend(loc="lower right")


def draw_sizes(axes: Axes, path: Path) -> None:
    """Medians, with the quartiles shaded."""
    series: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    for run in read_runs(path):
        if match := re.fullmatch(r"([a-z-]+)-(\d+)-(\d+)-\d+(.*)", run.group):
            series[f"{match[1]}{match[4]}, {run.method}"][int(match[2]) + int(match[3])].append(run.seconds)
    if not series:
        raise InputError(f"{path}: only runs of --family have a size, and there are none")
    for label, by_size in sorted(series.items()):
        sizes = sorted(by_size)
        low, median, high = zip(
            *(statistics.quantiles(by_size[size] * 2, method="inclusive") for size in sizes), strict=True
        )
        (line,) = axes.plot(sizes, median, marker="o", label=label)
        axes.fill_between(sizes, low, high, color=line.get_color(), alpha=0.15, linewidth=0)
    axes.set(xscale="log", yscale="log", xlabel="variables", ylabel="seconds: median and quartiles")
    axes.set_xticks(sorted({size for by_size in series.values() for size in by_size}))
    axes.xaxis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
    axes.legend()
