"""What a run shows and writes as it goes: the options quiet, json and trace."""

from __future__ import annotations

import math
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .errors import InputError


@dataclass(frozen=True)
class Progress:
    """The bound and the incumbent are in the leader's own sense, and infinite while there is none."""

    seconds: float
    bound: float
    incumbent: float
    nodes: int
    open_nodes: int
    busy_ranks: int
    improved: bool


def _output(option: str, value: Any) -> Path | None:
    if value is None:
        return None
    path = Path(value)
    if re.search(r"\.(blp|mps|lp|aux)(\.gz)?$", path.name, re.IGNORECASE):
        raise InputError(f"{path}: this is a model's name; {option} needs one of its own")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"{path}: cannot be written")
    return path


class Reports:
    def __init__(self, options: dict[str, Any]) -> None:
        """Takes its own options out."""
        self.quiet = bool(options.pop("quiet", False))
        self.json = _output("json", options.pop("json", None))
        self.trace = _output("trace", options.pop("trace", None))
        self.appends = "resume" in options
        others = [Path(options[name]) for name in ("checkpoint", "resume") if name in options]
        for path, rest in ((self.json, [self.trace, *others]), (self.trace, others)):
            if path and any(other and other.resolve() == path.resolve() for other in rest):
                raise InputError(f"{path}: json and trace each need a path of their own")

    def show(self, lines: str) -> None:
        print(lines, end="", file=sys.stdout, flush=True)

    def note(self, state: Progress) -> None:
        if not self.trace:
            return
        values = [f"{value:.12g}" if math.isfinite(value) else "" for value in (state.bound, state.incumbent)]
        with self.trace.open("a" if self.appends else "w") as file:
            if not file.seekable() or not file.tell():
                file.write("seconds,nodes,open,bound,incumbent,busy_ranks\n" * (file.seekable() or not self.appends))
            print(f"{state.seconds:.6f}", state.nodes, state.open_nodes, *values, state.busy_ranks, sep=",", file=file)
        self.appends = True

    def save(self, text: str) -> None:
        if self.json:
            with self.json.open("w" if self.json.is_file() else "a", encoding="utf-8") as file:
                print(text, file=file)
