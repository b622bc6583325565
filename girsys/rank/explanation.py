"""A score as the sum that made it."""

import numpy as np

from girsys.rank.schemes import EVIDENCE
from girsys.rank.scoring import Scoring
from girsys.rank.terms import Matches, Terms

_TERMS_SHOWN = 12


def explain(scoring: Scoring, position: int) -> list[str]:
    """Lines for the candidate at this position, from the score down to its terms."""
    settings, score = scoring.settings, scoring.scores[position]
    parts = {name: float(part[position]) for name, part in scoring.parts.items()}
    shown = {name: f"{name} {value:.4f}" for name, value in parts.items()}
    if settings.scheme == "joint":
        factors = [f"(1 − {getattr(settings, f'{name}_weight'):g} × (1 − {shown[name]}))" for name in ("place", "time")]
        lines = [f"score {score:.4f} = {' × '.join([shown['subject'], *factors])}"]
    elif settings.scheme == "none":
        lines = [f"score {score:.4f} = {shown['text']}"]
    else:
        (first, second, third), λ, α, β = EVIDENCE[settings.scheme], settings.lambda_, settings.alpha, settings.beta
        evidence = f"{α:g} × ({β:g} × {shown[first]} + {1 - β:g} × {shown[second]}) + {1 - α:g} × {shown[third]}"
        lines = [f"score {score:.4f} = {λ:g} × {shown['text']} + {1 - λ:g} × ({evidence})"]
    if scoring.formula:
        lines += scoring.formula(parts)
    if engines := [shown[engine] for engine in settings.engines if engine in parts]:
        lines.append(f"{shown['text']} = the mean of {' and '.join(engines)}, each over its engine's highest score")
    lines.append(f"BM25 by term: {_by_term(scoring, position, scoring.terms)}")
    if parts.get("related"):
        related = Terms(scoring.pool.store, dict(scoring.query.expansion or ()))
        lines.append(f"BM25 by related term: {_by_term(scoring, position, related)}")
    return lines


def _by_term(scoring: Scoring, position: int, terms: Terms) -> str:
    pool = scoring.pool.take(np.array([position]))
    _, which, values = Matches(pool, terms).bm25(scoring.settings.k1, scoring.settings.b)
    found = [f"{terms.words[which[i]]} {values[i]:.3f}" for i in np.argsort(-values, kind="stable")]
    return ", ".join(found[:_TERMS_SHOWN]) + ", …" * (len(found) > _TERMS_SHOWN) or "no term matches"
