"""Fitting a conditional logit, of which logistic regression is the case with two options."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_array

from girsys.answer.options import Named
from girsys.fit.ranking import Fitted
from girsys.fit.signs import bounds_of

# How strongly each weight is drawn to 0, beside the loss of one choice.
_PRIOR = 1.0
# A feature for a word, such as "before:near", needs this many options to be given a weight.
_LEAST_SEEN = 40


@dataclass(frozen=True, slots=True)
class Choice:
    """Each option's features, and whether it is right. Several may be."""

    options: Sequence[Named]
    right: Sequence[bool]
    fold: int
    weight: float = 1.0


def yes_or_no(features: Named, yes: bool, fold: int, weight: float = 1.0) -> Choice:
    return Choice([features, {}], [yes, not yes], fold, weight)


def fit_choices(table: str, choices: Sequence[Choice], folds: int) -> Fitted:
    choices = [choice for choice in choices if any(choice.right) and not all(choice.right)]
    options = [option for choice in choices for option in choice.options]
    seen = Counter(name for option in options for name, value in option.items() if value)
    names = sorted(name for name in seen if seen[name] >= _LEAST_SEEN or not name.startswith(("before:", "after:")))
    columns = {name: column for column, name in enumerate(names)}
    cells = [(v, row, columns[name]) for row, each in enumerate(options) for name, v in each.items() if name in columns]
    values, *where = zip(*cells, strict=True)
    matrix = csr_array((np.array(values, float), tuple(where)), (len(options), len(names)))
    right = np.concatenate([choice.right for choice in choices])
    sizes = np.array([len(choice.options) for choice in choices])
    starts, weights = np.cumsum(sizes) - sizes, np.array([choice.weight for choice in choices])

    def loss(point: NDArray, counted: NDArray) -> tuple[float, NDArray]:
        logits = matrix @ point
        odds = np.exp(logits - np.maximum.reduceat(logits, starts).repeat(sizes)) + 1e-300
        whole, good = np.add.reduceat(odds, starts), np.add.reduceat(odds * right, starts)
        errors = counted.repeat(sizes) * odds * (1 / whole.repeat(sizes) - right / good.repeat(sizes))
        return counted @ np.log(whole / good) + _PRIOR * point @ point / 2, matrix.T @ errors + _PRIOR * point

    tables, point = [], np.zeros(len(names))
    for fold in range(folds + 1):
        counted = weights * [choice.fold != fold for choice in choices]
        point = minimize(loss, point, (counted,), jac=True, method="L-BFGS-B", bounds=list(map(bounds_of, names))).x
        tables.append({table: {name: w for name, w in zip(names, point.round(3).tolist(), strict=True) if w}})
    return Fitted(tables[-1], tables[:-1])
