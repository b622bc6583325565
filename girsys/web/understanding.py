"""How a question was understood, in words, with each place and period apart so that it can be changed."""

from girsys.formats.records_json import Json, period_json, place_json
from girsys.query.describe import describe, describe_when, describe_where
from girsys.records.query import Query

_ROWS = ("spelling", "what", "event", "order", "must", "not", "only", "wanted")


def understanding(query: Query) -> Json:
    rows, statement = dict(describe(query)), query.description
    return {
        **{heading: rows.get(heading, "") for heading in _ROWS},
        "where": [
            {
                "text": where.text,
                "summary": describe_where(where),
                "relation": where.relation,
                "place": where.place and place_json(where.place),
                "radius_km": where.radius_km,
            }
            for where in statement.where
        ],
        "when": [
            {"text": when.text, "summary": describe_when(when), "excluded": when.excluded, **period_json(when.period)}
            for when in statement.when
        ],
    }
