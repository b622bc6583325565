"""A larger model's yes or no on the best few events, which `careful` adds to their features."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from girsys.answer.events import Candidate
from girsys.answer.inquiry import Inquiry
from girsys.answer.options import Option, choose, judge, log, log_odds
from girsys.rank.availability import checker_for
from girsys.rank.features.reading import question_to_read
from girsys.rank.reader_cache import check
from girsys.rank.weights import Weights

if TYPE_CHECKING:
    from girsys.models.checker import Checker

# Limits on the work done: the events checked for one answer and for a list, and the words read of each.
_CHECKED, _WORDS = (3, 8), 90
_PROMPT = '{passage}\n\nDoes this report the event in the question "{question}"? Answer yes or no.'


def check_events(inquiry: Inquiry, events: list[Candidate]) -> list[Candidate]:
    """The events chosen and believed again; as they are if the settings have no checker."""
    checker = checker_for(inquiry.scoring.settings) if events and inquiry.scoring.stage == "reader" else None
    if checker is None:
        return events
    return rechosen(inquiry, events, verdicts(checker, inquiry, events), inquiry.scoring.weights)


def verdicts(checker: "Checker", inquiry: Inquiry, events: Sequence[Candidate]) -> list[float]:
    """The logit of yes for each of the first few."""
    question = question_to_read(inquiry.query)
    prompts = [prompt(question, event) for event in events[: _CHECKED[_is_list(inquiry)]]]
    return check(checker, prompts).tolist()


def prompt(question: str, event: Candidate) -> str:
    """The best sentence is always there, and those around it as far as there is room."""
    lead = event.lead
    numbers = sorted(range(lead.passage.first, lead.passage.last + 1), key=lambda n: abs(n - lead.passage.best))
    texts, room = {}, _WORDS
    for number in numbers:
        words = lead.sentences[number].text.split()[:_WORDS]
        if (room := room - len(words)) < 0:
            break
        texts[number] = " ".join(words)
    passage = " ".join(filter(None, (lead.header.title[:200], *map(texts.get, sorted(texts)))))
    return _PROMPT.format(passage=passage, question=" ".join(question.split()[:_WORDS]))


def _is_list(inquiry: Inquiry) -> bool:
    return inquiry.several and not (inquiry.query.order and inquiry.query.order.count == 1)


def checked_options(events: Sequence[Candidate], logits: Sequence[float]) -> list[Option[Candidate]]:
    return [
        Option(event, {"chosen": log(event.probability), "checker": logit})
        for event, logit in zip(events, logits, strict=False)
    ]


def checked_features(option: Option[Candidate], inquiry: Inquiry) -> dict[str, float]:
    """The odds that the event had, and what the checker says of it."""
    before, logit = option.value.confidence, option.features["checker"]
    features = {"bias": 1.0, "believed": log_odds(before), "checker": logit, "checker_no": min(logit, 0)}
    return features | {"listed": 1.0} if _is_list(inquiry) else features | {"chosen": log(option.probability)}


def rechosen(inquiry: Inquiry, events: list[Candidate], logits: Sequence[float], weights: Weights) -> list[Candidate]:
    """Those that were not checked follow the others."""
    chosen = choose(checked_options(events, logits), weights["event_checker"])
    mass = sum(option.value.probability for option in chosen)
    for option in chosen:
        option.value.confidence = judge(checked_features(option, inquiry), weights["confidence_checker"])
        option.value.probability = mass * option.probability
        option.value.match = min(option.value.match, 2 * option.value.confidence)
    found = [*(option.value for option in chosen), *events[len(chosen) :]]
    return sorted(found, key=lambda event: -event.confidence) if _is_list(inquiry) else found
