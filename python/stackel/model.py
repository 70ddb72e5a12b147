"""A bilevel program, built in Python or read from a file."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from typing import Any

from ._build import build
from ._library import LEADER, Handle, call, collecting_warnings, encoded
from ._options import library_options
from ._solve import Progress, solve
from ._store import Store, check_name
from .errors import InputError, InputWarning
from .player import Player
from .result import Result

Path = str | os.PathLike[str]


def _warn(lines: list[str]) -> None:
    for line in lines:
        warnings.warn(line, InputWarning, stacklevel=3)


class Problem:
    """What can be solved and written. `read` gives one that cannot be changed."""

    _store: Store | None = None

    def __init__(self, handle: Handle) -> None:
        self._handle = handle

    def _build(self, options: Handle | None) -> Handle:
        problem = Handle("problem")
        call("problem_relax", self._handle, options, problem.target)
        return problem

    def solve(
        self,
        *,
        quiet: bool | None = None,
        progress: Callable[[Progress], object] | None = None,
        comm: Any = None,
        **options: Any,
    ) -> Result:
        """Takes any option of `stackel solve`, with underscores: time_limit=60, gap=1e-4, method="dca".

        The log goes to sys.stdout unless `quiet`. Ctrl-C, or a true value from `progress`, ends the run with
        its best point. With an mpi4py communicator all its ranks call this and get the result; rank 0's
        model counts."""
        return solve(self._build, self._store, options | {"quiet": quiet}, progress, comm)

    def write(self, path: Path, *, kkt: bool = False) -> None:
        """As .blp, or as .mps or .lp with an .aux beside it. `kkt` writes the single-level model as .lp."""
        options = Handle.new("options")
        with collecting_warnings(options) as lines:
            call("problem_write", self._build(None), encoded(path), kkt, options)
        _warn(lines)

    def __reduce__(self) -> Any:
        raise TypeError("a problem from a file cannot be pickled or copied; pass its path, and read it there")


def read(path: Path, *, aux: Path | None = None, relax: str | None = None) -> Problem:
    """A .blp file, or an .mps or .lp file with its AUX file."""
    options, problem = library_options({"aux": aux, "relax": relax}), Handle("problem")
    with collecting_warnings(options) as lines:
        call("problem_read", encoded(path), options, problem.target)
    _warn(lines)
    return Problem(problem)


class Model(Problem):
    """A leader and its followers. It may be changed after a solve, and solved again."""

    _store: Store
    __reduce__ = object.__reduce__

    def __init__(self, name: str = "model") -> None:
        check_name(name, "model")
        self._store = Store(name)
        self.leader = Player(self._store, LEADER)

    @property
    def name(self) -> str:
        return self._store.name

    def follower(self, name: str = "follower") -> Player:
        """Adds a follower. Those that see one another's variables play a Nash game."""
        check_name(name, "follower")
        if name in self._store.followers:
            raise InputError(f"the follower name {name!r} is taken")
        self._store.followers.append(name)
        return Player(self._store, len(self._store.followers) - 1)

    def _build(self, options: Handle | None) -> Handle:
        return build(self._store, options)

    def __repr__(self) -> str:
        store = self._store
        counts = f"{len(store.variables.names)} variables, {len(store.rows.names)} rows"
        return f"<Model {store.name}: {counts}, followers {store.followers!r:.60}>"
