"""A score as the sum that made it."""

import numpy as np

from girsys.rank.features.table import EXCLUSIONS, FACTORS, Features, factor_of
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
    if scoring.features:
        factors = [f"(1 − {getattr(settings, f'{name}_weight'):g} × (1 − {shown[name]}))" for name in ("place", "time")]
        lines = [f"score {score:.4f} = {' × '.join([shown['subject'], *factors])}"]
        lines += _by_feature(scoring.features, scoring.table, parts, shown)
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


def _by_feature(features: Features, table: Table, parts: dict[str, float], shown: dict[str, str]) -> list[str]:
    """Each factor's formula, then each feature's share of what sets the document apart from the mean candidate."""
    weights = dict.fromkeys(features.columns, 0.0) | features.weighed(table)
    lines = []
    for factor in FACTORS:
        own = [name for name in weights if factor_of(name) == factor and name not in EXCLUSIONS.values()]
        if factor == "subject":
            terms = [f"{weights[name]:.4f} × {shown[name]}" for name in own]
            terms.append(f"{np.log(parts[factor]) - sum(weights[name] * parts[name] for name in own):.4f}")
        else:
            terms = [f"{weights[name]:.4f} × ({shown[name]} − 1)" for name in own]
        product = [f"exp({' + '.join(terms).replace('+ -', '− ')})"] if terms else []
        product += [shown[EXCLUSIONS[factor]]] if EXCLUSIONS.get(factor) in shown else []
        lines += [f"{shown[factor]} = {' × '.join(product)}"] if product else []
    gains = {name: weight * (parts[name] - features.columns[name].mean()) for name, weight in weights.items()}
    whole = sum(map(abs, gains.values())) or 1
    largest = sorted(gains, key=lambda name: -abs(gains[name]))
    shares = [f"{name} {gains[name] / whole:+.0%}" for name in largest if abs(gains[name]) >= whole / 200]
    return [*lines, f"Shares of its lead over the mean candidate: {', '.join(shares) or 'it has none'}"]


def _by_term(scoring: Scoring, position: int, terms: Terms) -> str:
    matches = Matches(scoring.candidates.take(np.array([position])), terms)
    values = matches.saturated(scoring.settings.k1, scoring.settings.b)[0] * terms.values
    found = [f"{terms.words[i]} {values[i]:.3f}" for i in np.argsort(-values, kind="stable") if values[i]]
    return ", ".join(found[:_TERMS_SHOWN]) + ", …" * (len(found) > _TERMS_SHOWN) or "no term matches"
