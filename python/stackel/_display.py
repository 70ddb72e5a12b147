"""Expressions as text, for a person."""

from .expression import Dual, Expression, Formula, Operation, flatten

MOST_TERMS = 12
SYMBOLS = {Operation.MULTIPLY: "*", Operation.DIVIDE: "/", Operation.POWER: "**"}


def _factor(other: Dual | Formula) -> str:
    if isinstance(other, Dual):
        return f"dual({other._store.rows.label(other._row)})"
    texts = [text_of(operand) for operand in other._operands]
    if other._operation not in SYMBOLS:
        return f"{other._operation.name.lower()}({texts[0]})"
    return f" {SYMBOLS[other._operation]} ".join(f"({text})" if " " in text else text for text in texts)


def text_of(expression: Expression) -> str:
    flat = flatten(expression)
    names = flat._store.variables.names if flat._store else []
    terms = [(weight, _factor(other)) for weight, other in flat.others[: MOST_TERMS + 1]]
    terms += [(weight, names[j]) for weight, j in zip(flat.weights[: MOST_TERMS + 1], flat.indices, strict=False)]
    terms += [(sum(flat.constants), "")] * (bool(flat.constants) or not terms)
    texts = [f"{'-' * (w < 0)}{name}" if abs(w) == 1 and name else f"{w:g} {name}".strip() for w, name in terms]
    return " + ".join(texts[:MOST_TERMS] + ["..."] * (len(texts) > MOST_TERMS)).replace("+ -", "- ")
