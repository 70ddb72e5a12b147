import argparse
import sys
from pathlib import Path

from matplotlib.figure import Figure

from ..errors import Error
from . import InputError, region, sweep, trace

PICTURES = {
    "trace": (trace.draw, "TRACE.csv", "bound and incumbent over time, from `solve --trace`"),
    "profile": (sweep.draw_profile, "ROWS.jsonl", "performance profile of a sweep's methods"),
    "size": (sweep.draw_sizes, "ROWS.jsonl", "time against size, from a sweep"),
    "region": (region.draw, "MODEL", "feasible region, inducible region and optimum, for one x and one y"),
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="stackel-plot", description="Draw Stackel's results.")
    commands = parser.add_subparsers(dest="picture", required=True)
    for name, (_, operand, summary) in PICTURES.items():
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("file", metavar=operand, type=Path)
        command.add_argument("-o", "--output", type=Path, help=f"a .png, .svg or .pdf file (default {name}.png)")
    return parser.parse_args()


def draw() -> int:
    arguments = parse_arguments()
    output = arguments.output or Path(f"{arguments.picture}.png")
    figure = Figure(figsize=(7, 4.5), dpi=110, layout="constrained")
    axes = figure.add_subplot()
    axes.grid(alpha=0.25)
    axes.set_axisbelow(True)
    try:
        if output.suffix.lower() not in (".png", ".svg", ".pdf"):
            raise InputError(f"{output}: the picture's name must end in .png, .svg or .pdf")
        PICTURES[arguments.picture][0](axes, arguments.file)
        figure.savefig(output)
    except (Error, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    print(f"Wrote {output}")
    return 0
