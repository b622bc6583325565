"""What a search returns. Each piece is worked out when it is first read."""

from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

from girsys.answer.answering import find_answer
from girsys.answer.shapes import answer_json, in_words
from girsys.formats.records_json import place_json, query_json
from girsys.rank.explanation import explain
from girsys.rank.scoring import Scoring
from girsys.records.answer import Answer
from girsys.records.query import Query
from girsys.records.ranking import Ranking
from girsys.search.hits import Hit, make_hits

if TYPE_CHECKING:
    from pandas import DataFrame


class Results:
    """`answer` says when and where, `hits` are the best documents, and `ranking` has all, to the full depth."""

    def __init__(self, scoring: Scoring, k: int):
        self.scoring, self._k = scoring, k

    @property
    def query(self) -> Query:
        return self.scoring.query

    @property
    def ranking(self) -> Ranking:
        return self.scoring.ranking

    @cached_property
    def answer(self) -> Answer:
        return find_answer(self.scoring)

    @cached_property
    def hits(self) -> list[Hit]:
        return make_hits(self.scoring, self._k)

    def explain(self, hit: Hit) -> list[str]:
        """The sum behind a hit's score, a line for each step."""
        return explain(self.scoring, int(self.scoring.order[hit.rank - 1]))

    def to_json(self, explain: bool = False) -> dict[str, Any]:
        hits = [hit.to_json() | ({"explanation": self.explain(hit)} if explain else {}) for hit in self.hits]
        return {"query": query_json(self.query), "answer": answer_json(self.answer), "hits": hits}

    def to_geojson(self) -> dict[str, Any]:
        """A point for each event of the answer, then one for each place of each hit."""
        points = [
            (event.place, {"role": "answer", "date": event.period and event.period.value, "score": event.score})
            for event in self.answer.events
            if event.place
        ]
        for hit in self.hits:
            about = {name: getattr(hit, name) for name in ("rank", "score", "date", "title", "snippet")}
            points += [(place, {"role": "hit", "document": hit.id, **about}) for place in hit.places]
        features = [
            {
                "type": "Feature",
                "geometry": {"type": "Point", "coordinates": [place.lon, place.lat]},
                "properties": place_json(place) | about,
            }
            for place, about in points
        ]
        return {"type": "FeatureCollection", "features": features}

    def to_dataframe(self) -> "DataFrame":
        """A row for each hit, with a column `part_NAME` for each part of the score."""
        from pandas import DataFrame

        columns = ["rank", "id", "score", "date", "title", "snippet"]
        rows = [
            [*(getattr(hit, name) for name in columns), "; ".join(p.name for p in hit.places), *hit.parts.values()]
            for hit in self.hits
        ]
        return DataFrame(rows, columns=[*columns, "places", *(f"part_{name}" for name in self.scoring.parts)])

    def __repr__(self) -> str:
        answer = in_words(self.answer.events[0]) if self.answer.events else self.answer.remark
        return f"<Results, {len(self.ranking):,} documents: {answer}>"

    def _repr_html_(self) -> str:
        lines = [f"<p><em>{escape(self.answer.remark)}</em></p>"] if self.answer.remark else []
        for event in self.answer.events:
            quotes = "".join(f"<br>{escape(e.sentence)} <small>{escape(e.document)}</small>" for e in event.evidence)
            lines.append(f"<p><strong>{escape(in_words(event))}</strong>{quotes}</p>")
        table = self.to_dataframe().iloc[:, :7].to_html(index=False, float_format="{:.4f}".format, justify="left")
        # Jupyter would read the text between two dollar signs as a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(lines)}{table}</div>'
