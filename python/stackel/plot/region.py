import math
from itertools import combinations
from pathlib import Path

from matplotlib.axes import Axes

from .plane import Band, Plane, read_plane

SAMPLES = 1500
SLACK = 1e-9


def y_range(bands: list[Band], x: float) -> tuple[float, float]:
    """NaN twice if no y fits."""
    low, high = -math.inf, math.inf
    for band in bands:
        lower, upper = band.lower - band.a * x, band.upper - band.a * x
        if band.b:
            low, high = max(low, min(lower / band.b, upper / band.b)), min(high, max(lower / band.b, upper / band.b))
        elif lower > SLACK or upper < -SLACK:
            return math.nan, math.nan
    return (low, max(low, high)) if low <= high + SLACK else (math.nan, math.nan)


def responses(plane: Plane, x: float) -> tuple[float, float]:
    """The follower's optimal y at x, as far as the leader's rows allow them."""
    low, high = y_range([band for band in plane.bands if band.followers], x)
    best = low if plane.follower_cost > 0 else high
    if plane.follower_cost and not math.isfinite(best):
        return math.nan, math.nan
    return y_range([*plane.bands, Band(0, 1, best, best)] if plane.follower_cost else plane.bands, x)


def corners(bands: list[Band]) -> list[tuple[float, float]]:
    lines = [(band.a, band.b, side) for band in bands for side in (band.lower, band.upper) if abs(side) < 1e20]
    found = []
    for (a, b, c), (d, e, f) in combinations(lines, 2):
        if determinant := a * e - b * d:
            x, y = (c * e - b * f) / determinant, (a * f - c * d) / determinant
            low, high = y_range(bands, x)
            found += [(x, y)] if low - 1e-7 <= y <= high + 1e-7 else []
    return found


def window(values: list[float]) -> tuple[float, float]:
    low, high = min(values, default=0), max(values, default=0)
    margin = 0.15 * (high - low) or 1
    return low - margin, high + margin


def shade(axes: Axes, xs: list[float], ranges: list[tuple[float, float]], colour: str, label: str) -> None:
    bottom, top = axes.get_ylim()
    lows, highs = ([min(max(end, bottom), top) for end in ends] for ends in zip(*ranges, strict=True))
    axes.fill_between(xs, lows, highs, color=colour, linewidth=0, label=label)


def draw_inducible_region(axes: Axes, plane: Plane, xs: list[float]) -> None:
    if plane.integer:
        step = max(1, round((xs[-1] - xs[0]) / 200))
        xs = list(range(math.ceil(xs[0]), math.floor(xs[-1]) + 1, step))
    ranges = [responses(plane, x) for x in xs]
    if not plane.follower_cost and not plane.integer:
        shade(axes, xs, ranges, "#ff7f0e80", "inducible region")
        return
    for end, label in ((0, "inducible region"), (1, "_nolegend_")):
        axes.plot(
            xs,
            [ends[end] for ends in ranges],
            "o" if plane.integer else "-",
            color="tab:orange",
            linewidth=3,
            label=label,
        )


def draw(axes: Axes, path: Path) -> None:
    plane = read_plane(path)
    own = [band for band in plane.bands if band.followers or not band.b]
    points = corners(own) + corners(plane.bands) + ([plane.optimum[:2]] if plane.optimum else [])
    left, right = window([x for x, _ in points])
    axes.set(xlim=(left, right), ylim=window([y for _, y in points]))
    xs = sorted({left + (right - left) * n / SAMPLES for n in range(SAMPLES + 1)} | {x for x, _ in points})
    if len(own) < len(plane.bands):
        shade(axes, xs, [y_range(own, x) for x in xs], "#e4e4e4", "cut off by the leader's rows on y")
    shade(axes, xs, [y_range(plane.bands, x) for x in xs], "#c6dbef", "feasible region")
    draw_inducible_region(axes, plane, xs)
    if plane.optimum:
        x, y, value = plane.optimum
        axes.plot(x, y, "*", color="tab:red", markersize=17, label=f"{plane.status}: {value:.6g} at ({x:.6g}, {y:.6g})")
    axes.set_xlabel(f"{plane.x_name} (leader)", parse_math=False)
    axes.set_ylabel(f"{plane.y_name} (follower)", parse_math=False)
    axes.set_title(path.name + ("" if plane.optimum else f": {plane.status}"), parse_math=False)
    axes.legend()
