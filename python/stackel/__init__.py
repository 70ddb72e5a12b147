"""Bilevel programs, solved to proven optimality as they are written.

import stackel

m = stackel.Model("tolls")
toll = m.leader.var("toll", lb=0)
f = m.follower("commuter")
y = f.vars("y", 2, lb=0)
f.add(y[0] + y[1] == 10)
f.minimize((2 + toll) * y[0] + 9 * y[1])
m.leader.maximize(toll * y[0])
print(m.solve()[toll])
"""

import importlib
from typing import TYPE_CHECKING, Any

from . import _library
from ._reports import Progress
from .array import Array, Variables, concatenate
from .constraint import Constraint
from .errors import Error, InputError, InputWarning, NoSolutionError, SolverError
from .expression import Expression, Variable
from .functions import cos, exp, log, sin, sqrt
from .functions import sum as sum
from .model import Model, Problem, read
from .player import Player
from .result import Result
from .rows import Row, Rows

# Without `sum`, so that `import *` does not hide Python's.
__all__ = [
    "Array",
    "Constraint",
    "Error",
    "Expression",
    "InputError",
    "InputWarning",
    "Model",
    "NoSolutionError",
    "Player",
    "Problem",
    "Progress",
    "Result",
    "Row",
    "Rows",
    "SolverError",
    "Variable",
    "Variables",
    "concatenate",
    "cos",
    "exp",
    "log",
    "read",
    "sin",
    "sqrt",
]

if TYPE_CHECKING:
    from . import pyomo as pyomo

    __version__: str
else:

    def __getattr__(name: str) -> Any:
        if name == "pyomo":
            return importlib.import_module(".pyomo", __name__)
        if name == "__version__":
            return _library.load().stackel_version().decode()
        raise AttributeError(f"module 'stackel' has no attribute {name!r}")
