"""How the parts of a score become the score. Schemes A and B are those of Peregrino, Tomás and Llopis (2011)."""

from collections.abc import Mapping

from numpy.typing import NDArray

from girsys.settings import Settings

Parts = Mapping[str, NDArray]

# The settings that only weigh the parts. They change neither candidates nor parts, so a sweep retrieves once.
WEIGHTS: dict[str, tuple[str, ...]] = {
    "none": (),
    "a": ("lambda_", "alpha", "beta"),
    "b": ("lambda_", "alpha", "beta"),
    "joint": ("place_weight", "time_weight"),
}
# In both of the paper's schemes β divides between the first two parts, and α between those and the third.
EVIDENCE = {"a": ("description", "narrative", "qa"), "b": ("place", "time", "entities")}


def weights_of(settings: Settings) -> dict[str, float]:
    return {name: getattr(settings, name) for name in WEIGHTS[settings.scheme]}


def combine(scheme: str, parts: Parts, weights: Mapping[str, float | NDArray]) -> NDArray:
    """Element by element, so weights shaped (n, 1) give n rows, each the same to the bit as a call with numbers."""
    if scheme == "none":
        return parts["text"]
    if scheme == "joint":
        place = 1 - weights["place_weight"] * (1 - parts["place"])
        time = 1 - weights["time_weight"] * (1 - parts["time"])
        return parts["subject"] * place * time
    λ, α, β = (weights[name] for name in WEIGHTS[scheme])
    first, second, third = (parts[name] for name in EVIDENCE[scheme])
    evidence = α * (β * first + (1 - β) * second) + (1 - α) * third
    return λ * parts["text"] + (1 - λ) * evidence
