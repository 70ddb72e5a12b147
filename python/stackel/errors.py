"""What the package raises."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .result import Result


class Error(Exception):
    """The base of the package's exceptions. `result` has the best point of a run that had begun."""

    result: Result | None = None


class InputError(Error, ValueError):
    """A model, file or option that cannot be taken. The text names the cause."""


class NoSolutionError(Error, ValueError):
    """A value was asked of a result that has no point."""


class SolverError(Error, RuntimeError):
    """A failure of the machine or of Stackel, such as a full disk."""


class InputWarning(UserWarning):
    """A file is valid, but may not say what its author meant; or an output lost something."""
