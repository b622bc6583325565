"""The places that may locate a report's event. Each is judged alone, since a town and its country may both do so."""

import math
import re
from typing import Final, NamedTuple

from girsys.annotate.tables import word_list
from girsys.answer import DATA
from girsys.answer.extract.attachment import Reading, attachment, preposition
from girsys.answer.extract.clauses import is_verb
from girsys.answer.extract.dates import stated_dates
from girsys.answer.extract.localities import are_apart
from girsys.answer.extract.sentences import Sentence
from girsys.answer.logit import Features
from girsys.answer.question import Question
from girsys.records.filter import PlaceMention
from girsys.records.place import Place

# Words by which a story points at the place that it was filed from.
_HERE: Final = re.compile(r"\b(?:here|this\s+(?:city|town|capital)|the\s+(?:city|capital)(?!\s+of))\b", re.IGNORECASE)
# "300 km east of Lima" only helps the reader to find the place.
_BEARING: Final = re.compile(
    r"\b(?:km|mi|miles|kilomet\w\w?s|(?:north|south|east|west)\w*)\)?\s+(?:of|from)\s+(?:\S+\s+){0,3}$", re.IGNORECASE
)
_MASTHEAD: Final = re.compile(r"(?:\S+\s+){4}[-–—|]\s")
# These tell which town is the event's, and say less of a country.
_BY_TOWN: Final = ("institution", "origin", "happened")
_ROLES: Final = {
    **dict.fromkeys(("in", "at", "near", "off", "inside", "outside", "across", "throughout", "over"), "locative"),
    **dict.fromkeys(("to", "for", "towards", "toward"), "destination"),
    **dict.fromkeys(("with", "by", "against", "between", "and"), "party"),
    "from": "origin",
    "of": "genitive",
}
_INSTITUTIONS: Final = word_list("institution_words.txt", DATA)
# A town's own services deal with what happens in it.
_AUTHORITIES: Final = frozenset(("police", "fire", "firefighters", "officers", "officials", "authorities", "mayor"))
# The most words between a preposition and its place: "in the northern Chinese city of".
_MODIFIERS: Final = 5


class PlaceOption(NamedTuple):
    place: Place
    sentence: Sentence
    features: Features


def place_options(reading: Reading) -> list[PlaceOption]:
    """`plain` is high for a place that one sentence gives for the whole subject."""
    question, excerpt = reading.question, reading.excerpt
    company = [mention.place for sentence in excerpt.sentences for mention in sentence.places]
    options, long = [], float(excerpt.is_long)
    for sentence in excerpt.sentences:
        around = reading.contexts[sentence.number] if sentence.places else {}
        if around.get("foreign"):
            continue
        days = [it for it in stated_dates(sentence, excerpt.published) if it.period and it.period.days == 1]
        for mention in sentence.places:
            place = mention.place
            features = {"long": long, "astray": around["astray"]}
            features["in_scope"] = float(any(area == place or area in place.within for area in excerpt.scope))
            if mention.use == "dateline":
                features |= _of_dateline(reading, sentence, place, company)
            else:
                features |= around | sentence_features(question.trigger, sentence, mention, company)
                locative, town = features.get("locative", 0.0), features["town"]
                features["locative*cover"] = locative * around["cover"]
                features["locative*day"] = locative * bool(days) * town
                features["plain"] = features["located"] * math.sqrt(around["cover"]) * town
                features["title"] = float(sentence is excerpt.title)
                features["masthead"] = float(sentence is excerpt.title and _is_masthead(sentence, mention))
                features["opening"] *= 1 - features["masthead"]
                is_aside = mention.use != "literal" or features["bearing"] or features["bearing_alone"]
                in_clause = max(features["trigger_clause"] * (1 - features["other_verb"]), features["governed"])
                features["attached"] = 0.0 if is_aside else in_clause * around["trigger"] * math.sqrt(around["cover"])
                features["other_clause"] = (
                    around["trigger"] * (1 - features["trigger_clause"]) * (1 - features["governed"])
                )
                features |= {f"{name}*town": features.get(name, 0.0) * town for name in _BY_TOWN}
                features |= _against_question(question, sentence, mention, features)
                if question.query.sought == "place":
                    features |= _against_gap(reading, sentence, mention)
            options.append(PlaceOption(place, sentence, features))
    plainest = max([option.features.get("plain", 0.0) for option in options], default=0.0)
    return [it._replace(features=it.features | _beside(plainest, it.features)) for it in options]


def _of_dateline(reading: Reading, sentence: Sentence, place: Place, company: list[Place]) -> Features:
    """An agency files from the capital or from abroad, and a local paper from where it happened."""
    anchor, features = reading.excerpt.anchor, _company(place, company)
    countries = {it.place.country for it in anchor.places if it.use != "dateline" and it.place.country}
    return features | {
        "bias": 1.0,
        "dateline": 1.0,
        "dateline_here": float(bool(_HERE.search(anchor.text))),
        "dateline_alone": float(not any(other.use == "literal" for other in anchor.places)),
        "dateline*news": reading.news,
        "dateline*size": features["size"] ** 4,
        "dateline*abroad": float(bool(countries) and place.country not in countries),
        "dateline*rival": float(any(_is_rival(it, place) for it in (*sentence.places, *anchor.places))),
    }


def _against_question(question: Question, sentence: Sentence, mention: PlaceMention, own: Features) -> Features:
    """A question for a place does not name it."""
    wheres = [where for where in question.query.description.where if where.place == mention.place]
    is_named = float(bool(wheres) or question.words.issuperset(mention.text.lower().split()))
    # An event "near Athens" is seldom in Athens.
    features = {"in_question": 0.0 if any(where.relation in ("near", "beyond") for where in wheres) else is_named}
    features["in_question*party"] = float(any(not where.locative for where in wheres))
    # "Malaysia Airlines Flight 17"
    first = sentence.span(mention)[0]
    is_of_name = any(hit.word == first and question.slots[hit.slot].is_name for hit in sentence.hits)
    features["of_asked_name"] = float(is_of_name and "locative" not in own)
    # A ship may have a town's name.
    features["acts*town"] = own["town"] * any(it.place == mention.place for it in question.subject.places)
    if question.query.sought == "place":
        features["in_question*sought"] = is_named
        features["located*no_site"] = own["located"] * (question.gap.acts or question.gap.is_object)
    return features


def _against_gap(reading: Reading, sentence: Sentence, mention: PlaceMention) -> Features:
    """Whether the place stands in the sentence as the gap does in the question: "fled to which country"."""
    gap, (first, end) = reading.question.gap, sentence.span(mention)
    clauses = [it.clause for it in reading.statements[sentence.number]]
    acts, suffers = any(first in it.agent.words for it in clauses), any(first in it.theme.words for it in clauses)
    # In a report's first sentence, the first place named is mostly the one that acts, whatever the verb.
    opens = mention is sentence.places[0] and not any(is_verb(sentence, i) for i in range(first))
    behind = [first - hit.word for hit in sentence.hits if hit.slot == gap.before and hit.word < first]
    ahead = [hit.word - end + 1 for hit in sentence.hits if hit.slot == gap.after and hit.word >= end]
    return {
        "in_role": float(acts if gap.acts else suffers and gap.is_object),
        "other_role": float((acts or opens) and not (gap.acts or suffers) and bool(gap.preposition or gap.is_object)),
        "opens*acts": float(opens and gap.acts),
        "first*acts": float(mention is sentence.places[0] and gap.acts),
        "same_preposition": float(bool(gap.preposition) and gap.preposition == preposition(sentence, first)),
        "after_neighbour": 1 / math.sqrt(min(behind)) if behind else 0.0,
        "before_neighbour": 1 / math.sqrt(min(ahead)) if ahead else 0.0,
    }


def _is_masthead(title: Sentence, mention: PlaceMention) -> bool:
    """A page's title ends with its site's name and seat: "Barn burns - KXYZ - Tulsa news"."""
    return bool(_MASTHEAD.search(title.text, 0, mention.start - title.start))


def _is_rival(mention: PlaceMention, dateline: Place) -> bool:
    return (
        mention.use == "literal"
        and mention.place.kind not in ("region", "continent")
        and are_apart(mention.place, dateline)
    )


def _beside(plainest: float, features: Features) -> Features:
    return {"less_plain": (plainest - features.get("plain", 0.0)) * features["town"]}


def by_place(options: list[PlaceOption]) -> dict[Place, list[PlaceOption]]:
    found: dict[Place, list[PlaceOption]] = {}
    for option in options:
        found.setdefault(option.place, []).append(option)
    return found


def sentence_features(trigger: int, sentence: Sentence, mention: PlaceMention, company: list[Place]) -> Features:
    """Those that need only the mention's own sentence."""
    place, head = mention.place, mention
    # In "in Goma, Congo" the second name is as much the place as the first.
    for other in reversed(sentence.places):
        if other.end < head.start <= other.end + len(" in the ") and place in other.place.within:
            head = other
    first, end = sentence.span(head)
    features = attachment(trigger, sentence, first, end) | _company(place, company)
    role = _role(sentence, first) if head.use == "literal" else ""
    # "40 km north of Goma" locates the event, unless the sentence has the place itself.
    earlier = any(
        it.start < mention.start and it.use == "literal" and it.place.kind == "town" for it in sentence.places
    )
    bearing = _is_bearing(sentence, mention)
    role = "locative" if bearing and not earlier else role
    after = sentence.span(mention)[1]
    towns = [other for other in sentence.places if other.start > mention.start and other.place.kind == "town"]
    located = (role == "locative") * max(features["governed"], features["trigger_clause"] * 0.75)
    located *= 0.5 if bearing else 1.0
    institution = not _INSTITUTIONS.isdisjoint(sentence.words[max(first - 3, 0) : after + 2])
    return features | {
        "bias": 1.0,
        role or "bare": 1.0,
        "adjectival": float(mention.use == "adjectival"),
        "government": float(mention.use == "government"),
        "bearing": float(bearing and earlier),
        "bearing_alone": float(bearing and not earlier),
        # As Irpin is in "Irpin, northwest of Kyiv".
        "pinpointed": float(place.kind == "town" and any(_is_bearing(sentence, other) for other in towns)),
        "institution": institution * (1 - located),
        "located": located,
        # "The Duke of Edinburgh"
        "in_name": float(first > 1 and sentence.words[first - 1] == "of" and sentence.typed[first - 2].istitle()),
        "authority": float(place.kind == "town" and not _AUTHORITIES.isdisjoint(sentence.words[after : after + 1])),
        # "In Belleview, near Ocala"
        "nearby": float(earlier and preposition(sentence, first) in ("near", "outside")),
        "crowded": 1 - 1 / len(sentence.places),
        "unlisted": float(bool(place.locality)),
    }


def _role(sentence: Sentence, first: int) -> str:
    """The kind of preposition that leads to a place. That of "in the port city of Aden" is "in"."""
    word = preposition(sentence, first)
    if word in _ROLES and word != "of":
        return _ROLES[word]
    for i in range(first - 1 - (word == "of"), max(first - 2 - _MODIFIERS, -1), -1):
        if _ROLES.get(sentence.words[i]) == "locative" and sentence.clauses[i] == sentence.clauses[first]:
            return "locative" if word == "of" or first - i <= 3 else ""
        if sentence.words[i] in _ROLES:
            break
    return _ROLES.get(word, "")


def _is_bearing(sentence: Sentence, mention: PlaceMention) -> bool:
    start = max(mention.start - sentence.start, 0)
    before = sentence.text[max(start - 50, 0) : start].lower()
    return (" of " in before or " from " in before) and _BEARING.search(before) is not None


def _company(place: Place, company: list[Place]) -> Features:
    """A town with no other place of its country beside it is often the wrong namesake."""
    id, areas, country = place.id, {area.id for area in place.within}, place.country
    others = [other for other in company if other.id != id]
    alone = place.kind == "town" and bool(others) and all(other.country != country for other in others)
    return {
        "town": float(place.kind == "town"),
        "size": math.log10(10 + place.population) / 6 if place.kind == "town" else 0.0,
        "country": float(place.kind == "country"),
        "wide": float(place.kind in ("region", "continent")),
        "enclosed": float(any(other.id in areas for other in others)),
        "encloses": float(any(area.id == id for other in others for area in other.within)),
        "stray": alone / math.log10(10 + place.population),
    }
