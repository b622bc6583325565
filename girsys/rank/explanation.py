"""A score as the sum that made it."""

import numpy as np

from girsys.rank.features.catalogue import EXTRA, GROUPS
from girsys.rank.features.table import UNSCORED, Features
from girsys.rank.schemes import EVIDENCE
from girsys.rank.scoring import Scoring
from girsys.rank.terms import Matches, Terms
from girsys.rank.weights import Table

_TERMS_SHOWN = 12


def explain(scoring: Scoring, position: int) -> list[str]:
    """Lines for the candidate at this position, from the score down to its terms."""
    settings, score = scoring.settings, scoring.scores[position]
    parts = {name: float(part[position]) for name, part in scoring.parts.items()}
    shown = {name: f"{name} {value:.4f}" for name, value in parts.items()}
    if scoring.features and UNSCORED in scoring.features.columns and scoring.features.columns[UNSCORED][position]:
        lines = [f"score {score:.4g}, by its rank in the engine: to have it scored, ask for more hits"]
    elif scoring.features:
        factors = [f"(1 − {getattr(settings, f'{name}_weight'):g} × (1 − {shown[name]}))" for name in ("place", "time")]
        lines = [f"score {score:.4f} = {' × '.join([shown['subject'], *factors])}"]
        lines += _by_feature(scoring.features, scoring.table, position)
    elif settings.scheme == "none":
        lines = [f"score {score:.4f} = {shown['text']}"]
    else:
        (first, second, third), λ, α, β = EVIDENCE[settings.scheme], settings.lambda_, settings.alpha, settings.beta
        evidence = f"{α:g} × ({β:g} × {shown[first]} + {1 - β:g} × {shown[second]}) + {1 - α:g} × {shown[third]}"
        lines = [f"score {score:.4f} = {λ:g} × {shown['text']} + {1 - λ:g} × ({evidence})"]
    if engines := [shown[engine] for engine in settings.engines if engine in parts]:
        lines.append(f"{shown['text']} = the mean of {' and '.join(engines)}, each over its engine's highest score")
    lines.append(f"BM25 by term: {_by_term(scoring, position, scoring.terms)}")
    if parts.get("related"):
        related = Terms(scoring.candidates.store, dict(scoring.query.expansion or ()))
        lines.append(f"BM25 by related term: {_by_term(scoring, position, related)}")
    return lines


def _by_feature(features: Features, table: Table, position: int) -> list[str]:
    """A feature's share is its weight times its distance from the mean candidate's value, over the sum of all sizes."""
    columns = features.columns
    gains = {name: w * (columns[name][position] - columns[name].mean()) for name, w in features.weighed(table).items()}
    whole = sum(map(abs, gains.values())) or 1
    groups = {
        group: [name for name in names if name in gains] for each in GROUPS.values() for group, names in each.items()
    }
    groups["your own"] = [name for name in gains if name.startswith(EXTRA)]
    totals = {group: sum(gains[name] for name in names) / whole for group, names in groups.items() if names}
    lines = ["Each feature's value, and its share of the lead over the mean candidate:"]
    for group in sorted(totals, key=lambda group: -abs(totals[group])):
        each = (f"{name} {columns[name][position]:.2f} ({_percent(gains[name] / whole)})" for name in groups[group])
        lines.append(f"{_percent(totals[group])} {group}: {', '.join(each)}")
    return lines


def _percent(share: float) -> str:
    return f"{round(100 * share):+}%"


def _by_term(scoring: Scoring, position: int, terms: Terms) -> str:
    matches = Matches(scoring.candidates.take(np.array([position])), terms)
    values = matches.saturated(scoring.settings.k1, scoring.settings.b)[0] * terms.values
    found = [f"{terms.words[i]} {values[i]:.3f}" for i in np.argsort(-values, kind="stable") if values[i]]
    return ", ".join(found[:_TERMS_SHOWN]) + ", …" * (len(found) > _TERMS_SHOWN) or "no term matches"
