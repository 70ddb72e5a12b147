import csv
import math
from pathlib import Path

from matplotlib.axes import Axes

from . import InputError


def read_trace(path: Path) -> list[tuple[float, float, float]]:
    """Seconds, bound and incumbent. A resumed run's clock starts again, and is added on."""
    points: list[tuple[float, float, float]] = []
    offset = 0.0
    with path.open(newline="", encoding="utf-8-sig", errors="replace") as file:
        reader = csv.DictReader(file)
        for row in reader:
            try:
                seconds, bound, incumbent = (float(row[key] or "nan") for key in ("seconds", "bound", "incumbent"))
            except (KeyError, ValueError):
                raise InputError(f"{path}:{reader.line_num}: this is not a line of a --trace file") from None
            if points and seconds + offset < points[-1][0]:
                offset = points[-1][0]
            points.append((seconds + offset, bound, incumbent))
    if all(math.isnan(bound) and math.isnan(incumbent) for _, bound, incumbent in points):
        raise InputError(f"{path}: the trace has no bound and no incumbent to draw")
    return points


def draw(axes: Axes, path: Path) -> None:
    seconds, bounds, incumbents = zip(*read_trace(path), strict=True)
    for label, values in (("incumbent", incumbents), ("proven bound", bounds)):
        axes.step(seconds, values, where="post", label=label, marker="o", markevery=[-1])
    axes.fill_between(seconds, bounds, incumbents, step="post", color="grey", alpha=0.15, linewidth=0)
    axes.set(xlabel="seconds", ylabel="leader's objective", xlim=(0, None))
    axes.legend()
