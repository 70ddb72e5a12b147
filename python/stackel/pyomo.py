"""Solves a Pyomo model whose followers are blocks, or PAO's SubModels."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator
from typing import Any

try:
    import pyomo.environ as pe
    from pyomo.common.collections import ComponentMap, ComponentSet
    from pyomo.core.expr import numeric_expr as nodes
    from pyomo.core.expr.visitor import identify_variables
except ModuleNotFoundError as missing:
    raise ModuleNotFoundError("stackel.pyomo needs Pyomo: pip install pyomo", name=missing.name) from None

from . import functions
from .errors import InputError
from .expression import Expression, as_expression
from .model import Model
from .player import Player
from .result import Result

OPERATORS = [
    (nodes.NegationExpression, operator.neg),
    (nodes.ProductExpression, operator.mul),
    (nodes.DivisionExpression, operator.truediv),
    (nodes.PowExpression, operator.pow),
]
FUNCTIONS: dict[str, Any] = {name: getattr(functions, name) for name in ("exp", "log", "sqrt", "sin", "cos")}
FUNCTIONS |= {"abs": abs, "log10": lambda operand: functions.log(operand) / pe.log(10)}
# The kinds of component that state nothing beyond variables, rows and objectives.
HARMLESS = (
    "Block SubModel Var Constraint Objective Expression Param Set RangeSet SetOf Suffix BuildAction BuildCheck Port"
)


def _is_submodel(block: Any) -> bool:
    return bool(block.ctype.__name__ == "SubModel")


def _members(components: Any) -> Iterator[Any]:
    """The scalar parts of a component, or of a list of them."""
    for component in [components] if hasattr(components, "ctype") else components:
        if not hasattr(component, "ctype"):
            raise TypeError(f"expected a component of a Pyomo model, not {component!r:.60}")
        yield from component.values() if component.is_indexed() else [component]


def _blocks(root: Any) -> Iterator[Any]:
    yield root
    for component in root.component_objects(active=True, descend_into=False):
        if component.ctype.__name__ not in HARMLESS.split():
            raise InputError(f"{component.name} is a {component.ctype.__name__}; state it with variables and rows")
        if component.ctype.__name__ in ("Block", "SubModel"):
            for block in _members(component):
                yield from _blocks(block) if block.active else ()


class Translation:
    def __init__(self, source: Any, followers: Any, duals: Any) -> None:
        if not hasattr(source, "is_constructed") or not source.is_constructed():
            raise InputError("solve needs a ConcreteModel, or an instance made of an AbstractModel")
        self.model = Model("model" if source.name == "unknown" else source.name.strip("'"))
        self.blocks = list(_blocks(source))
        chosen = filter(_is_submodel, self.blocks) if followers is None else _members(followers)
        self.players = ComponentMap()
        for block in chosen:
            if block is source or not any(block is each for each in self.blocks):
                raise InputError(f"the follower {block.name} is no active block inside the model")
            self.players[block] = self.model.follower(block.name)
        self.check_levels()
        self.owners = self.submodel_owners()
        self.variables, self.rows = ComponentMap(), ComponentMap()
        self.dual_of = ComponentMap(duals.items() if hasattr(duals, "items") else duals)

    def check_levels(self) -> None:
        if not self.players:
            raise InputError("the model has no SubModel; name the followers' blocks with followers=[...]")
        for block in self.blocks:
            is_follower = block in self.players
            if _is_submodel(block) and not is_follower:
                raise InputError(f"the SubModel {block.name} is not among the followers; list or deactivate it")
            if is_follower and self.player_around(block.parent_block()) is not self.model.leader:
                raise InputError(f"the follower {block.name} lies inside another; Stackel solves two levels")

    def player_around(self, block: Any) -> Player:
        while block is not None and block not in self.players:
            block = block.parent_block()
        return self.model.leader if block is None else self.players[block]

    def statements(self, kind: Any) -> Iterator[tuple[Player, Any]]:
        for block in self.blocks:
            player = self.player_around(block)
            for statement in block.component_data_objects(kind, active=True, descend_into=False):
                yield player, statement

    def submodel_owners(self) -> Any:
        """PAO's rule: a SubModel chooses every variable that it uses and does not list as fixed."""
        fixed = {
            player: ComponentSet(_members(block._fixed))
            for block, player in self.players.items()
            if _is_submodel(block) and block._fixed is not None
        }
        owners = ComponentMap()
        for player, statement in (*self.statements(pe.Objective), *self.statements(pe.Constraint)):
            for variable in identify_variables(statement.expr, include_fixed=False) if player in fixed else ():
                if variable in fixed[player]:
                    continue
                if (first := owners.setdefault(variable, player)) is not player:
                    raise InputError(
                        f"both {first.name} and {player.name} choose {variable.name}; "
                        "list it as fixed in the one that only sees it"
                    )
        for player, listed in fixed.items():
            for variable in listed:
                if variable not in owners and self.player_around(variable.parent_block()) is player:
                    owners[variable] = self.model.leader
        return owners

    def variable(self, source: Any) -> Expression:
        if source in self.dual_of:
            if self.dual_of[source] not in self.rows:
                raise InputError(f"{source.name} is a dual: only the leader may use it, of a follower's active row")
            return self.rows[self.dual_of[source]].dual  # type: ignore[no-any-return]
        if source not in self.variables:
            if not (source.is_continuous() or source.is_integer()):
                raise InputError(f"{source.name} is neither continuous nor integer; state its domain with rows")
            owner = self.owners.get(source) or self.player_around(source.parent_block())
            self.variables[source] = owner.var(source.name, lb=source.lb, ub=source.ub, integer=source.is_integer())
        return self.variables[source]  # type: ignore[no-any-return]

    def expression(self, node: Any, place: str) -> Any:
        if not hasattr(node, "is_potentially_variable") or not node.is_potentially_variable():
            return float(pe.value(node))
        if node.is_variable_type():
            if node.fixed and node.value is None:
                raise InputError(f"{node.name} is fixed, but has no value")
            return float(node.value) if node.fixed else self.variable(node)
        if node.is_named_expression_type():
            return self.expression(node.expr, place)
        operands = [self.expression(argument, place) for argument in node.args]
        if all(isinstance(operand, float) for operand in operands):
            return float(pe.value(node))
        if isinstance(node, nodes.SumExpression):
            return functions.sum(operands)
        for kind, function in OPERATORS:
            if isinstance(node, kind):
                return function(*operands)  # type: ignore[operator]
        if isinstance(node, nodes.UnaryFunctionExpression) and node.getname() in FUNCTIONS:
            return FUNCTIONS[node.getname()](*operands)
        raise InputError(f"{place} uses {node.getname()}; Stackel takes + - * / ** and {', '.join(FUNCTIONS)}")

    def add_rows(self) -> None:
        """The leader's come last, since they may hold the followers' duals."""
        for player, row in sorted(self.statements(pe.Constraint), key=lambda pair: pair[0] is self.model.leader):
            if row.has_lb() or row.has_ub():
                body = as_expression(self.expression(row.body, row.name))
                added = player.add(body, row.name, lb=pe.value(row.lower, False), ub=pe.value(row.upper, False))
                if player is not self.model.leader:
                    self.rows[row] = added
        for variable in self.dual_of:
            if variable.lb is not None or variable.ub is not None:
                self.model.leader.add(self.variable(variable), lb=variable.lb, ub=variable.ub)

    def set_objectives(self) -> None:
        seen: dict[Player, str] = {}
        for player, objective in self.statements(pe.Objective):
            if seen.setdefault(player, objective.name) != objective.name:
                raise InputError(
                    f"{seen[player]} and {objective.name} are both objectives of {player.name}; deactivate one, "
                    "or list its block among the followers"
                )
            aim = player.minimize if objective.is_minimizing() else player.maximize
            aim(self.expression(objective.expr, objective.name))

    def load(self, result: Result) -> None:
        for variable in (*self.variables, *self.dual_of):
            variable.set_value(result[self.variable(variable)], skip_validation=True)
        suffix = self.blocks[0].component("dual")
        if isinstance(suffix, pe.Suffix) and suffix.import_enabled():
            for row, added in self.rows.items():
                suffix[row] = result[added.dual]


def solve(model: Any, followers: Any = None, *, duals: Iterable[tuple[Any, Any]] = (), **options: Any) -> Result:
    """Solves the model, and loads the point into its variables if there is one.

    Each follower is a block with its own variables, objective and rows; an indexed block gives one for each
    index. Without `followers` they are the model's SubModels. `duals` pairs a variable with the follower's row
    whose dual it stands for. The options are those of `Model.solve`."""
    translation = Translation(model, followers, duals)
    translation.add_rows()
    translation.set_objectives()
    result = translation.model.solve(**options)
    if result.objective is not None:
        translation.load(result)
    return result
