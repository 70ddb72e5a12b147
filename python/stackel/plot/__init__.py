"""Pictures of Stackel's traces, sweeps and two-variable problems."""

import sys

from ..errors import InputError as InputError


def main() -> int:
    """The command stackel-plot."""
    try:
        from .cli import draw
    except ModuleNotFoundError as missing:
        sys.exit(f"stackel-plot needs {missing.name}: install python3-matplotlib, or `pip install matplotlib`")
    return draw()
