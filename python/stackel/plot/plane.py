"""A problem in one x and one y. Stackel converts it, so only the MPS that Stackel writes is read here."""

import math
import tempfile
import warnings
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputWarning
from ..model import read
from . import InputError


@dataclass
class Band:
    """lower <= a x + b y <= upper"""

    a: float = 0
    b: float = 0
    lower: float = 0
    upper: float = math.inf
    followers: bool = False


@dataclass
class Plane:
    x_name: str
    y_name: str
    follower_cost: float  # as minimised
    integer: bool = False
    bands: list[Band] = field(default_factory=list)
    status: str = ""
    optimum: tuple[float, float, float] | None = None  # x, y and the value


def read_sections(path: Path) -> dict[str, list[list[str]]]:
    sections: dict[str, list[list[str]]] = defaultdict(list)
    heading = ""
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.startswith(" "):
            sections[heading].append(line.split())
        else:
            heading = line.split()[0]
    return sections


def row_bands(sections: dict[str, list[list[str]]], y_name: str, follower_rows: list[str]) -> list[Band]:
    sides = {name: float(value) for _, name, value in sections["RHS"]}
    widths = {name: float(value) for _, name, value in sections["RANGES"]}
    bands = {}
    for kind, name in sections["ROWS"][1:]:
        side = sides.get(name, 0)
        upper = side + widths.get(name, math.inf) if kind == "G" else side
        bands[name] = Band(0, 0, -math.inf if kind == "L" else side, upper, name in follower_rows)
    for column, row, value in sections["COLUMNS"]:
        if row in bands:
            setattr(bands[row], "b" if column == y_name else "a", float(value))
    return list(bands.values())


def bound_bands(sections: dict[str, list[list[str]]], y_name: str) -> list[Band]:
    x_band, y_band = Band(1, 0), Band(0, 1, followers=True)
    for kind, _, name, *value in sections["BOUNDS"]:
        band = y_band if name == y_name else x_band
        if kind == "UP":
            band.upper = float(value[0])
        elif kind != "PL":
            band.lower = float(value[0]) if value else -math.inf
    return [x_band, y_band]


def read_plane(path: Path) -> Plane:
    with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)  # of what the scratch file leaves out
        model = Path(scratch) / "plane.mps"
        read(path).write(model)
        sections, aux = read_sections(model), model.with_suffix(".aux").read_text(encoding="utf-8").split()
        names = {entry[0] for entry in sections["COLUMNS"] if entry[1] != "'MARKER'"}
        if len(names) != 2 or aux[1] != "1":
            raise InputError(f"{path}: a region needs one leader and one follower variable")
        result = read(model).solve(time_limit=10, quiet=True).to_dict()
    y_name, cost = aux[aux.index("@VARSBEGIN") + 1 :][:2]
    plane = Plane((names - {y_name}).pop(), y_name, float(cost) * (-1 if "@OBJSENSE" in aux else 1))
    plane.integer = any(entry[1] == "'MARKER'" for entry in sections["COLUMNS"])
    follower_rows = aux[aux.index("@CONSTRSBEGIN") + 1 : aux.index("@CONSTRSEND")]
    plane.bands = row_bands(sections, y_name, follower_rows) + bound_bands(sections, y_name)
    plane.status = result["status"]
    if result["objective_value"] is not None:
        x, y = result["upper_level_decisions"][plane.x_name], result["lower_level_decisions"][y_name]
        plane.optimum = (x, y, result["objective_value"])
    return plane
