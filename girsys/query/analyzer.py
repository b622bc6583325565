"""A question becomes a Query: what, where and when."""

from dataclasses import replace

from girsys import limits
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.annotate.places.tagger import PlaceTagger
from girsys.errors import UsageError
from girsys.query.boilerplate import finest
from girsys.query.constraints import Constraints
from girsys.query.coordinates import find_points
from girsys.query.corrections import correct
from girsys.query.geocoder import Geocoder, open_geocoder
from girsys.query.reading import Reading
from girsys.query.toponyms import geocoded, refined
from girsys.query.when import date_mentions
from girsys.query.wording import Wording
from girsys.records.document import Topic
from girsys.records.query import Query, Statement

_NONE = Constraints()


class Analyzer:
    """Reads questions with one gazetteer. It keeps no state, so threads may share it."""

    def __init__(self, gazetteer: Gazetteer):
        self._gazetteer = gazetteer
        self._tagger = PlaceTagger(gazetteer)

    def analyze(self, topic: Topic, constraints: Constraints = _NONE) -> Query:
        """A topic with no description is read from its title, or else from its narrative."""
        description = topic.description.strip() or topic.title.strip() or topic.narrative.strip()
        _check(topic, description, constraints)
        if topic.now and not constraints.now:
            constraints = replace(constraints, now=topic.now)
        geocoder = open_geocoder(constraints.geocoder) if constraints.geocoder else None
        readings = [self._read(description, constraints, geocoder)]
        readings[0].rule_out(None)
        if narrative := topic.narrative.strip():
            readings.append(self._read(narrative, constraints))
            readings[1].rule_out(readings[0])
        correct(readings, constraints, self._gazetteer)
        wanted = finest([unit for reading in readings for unit in reading.wanted])
        statements = readings[0].statement(), readings[1].statement() if narrative else Statement()
        now = constraints.reference and constraints.reference.last
        return Query(topic.id, *statements, wanted, fields=constraints.fields, now=now)

    def _read(self, string: str, constraints: Constraints, geocoder: Geocoder | None = None) -> Reading:
        wording = Wording(string)
        places = refined(wording, self._tagger.tag(wording.text, question=True), self._gazetteer)
        places += find_points(string)
        dates = date_mentions(wording, constraints)
        if geocoder:
            places += geocoded(wording, [*places, *dates], geocoder)
        places.sort(key=lambda mention: mention.start)
        return Reading(wording, places, dates, self._gazetteer)


def _check(topic: Topic, description: str, constraints: Constraints) -> None:
    # A question typed alone has no id worth showing.
    name = f"topic {topic.id}" if topic.narrative or topic.title else "the question"
    size = len(topic.description or topic.title) + len(topic.narrative)
    if size > limits.QUESTION_CHARACTERS:
        raise UsageError(f"{name} has {size:,} characters: shorten it to {limits.QUESTION_CHARACTERS:,} or fewer")
    if not (description or constraints.place or constraints.near or constraints.bbox or constraints.period):
        raise UsageError(f'{name} is empty: ask something, such as "floods in Europe in 2002"')
