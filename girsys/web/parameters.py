"""What each endpoint accepts. One table both checks requests and describes them in OpenAPI."""

import math
from dataclasses import dataclass
from typing import Any, Literal
from urllib.parse import parse_qsl

from girsys.errors import UsageError
from girsys.rank.schemes import WEIGHTS
from girsys.settings import FIELDS, NAMED_CONFIGS, public_name

# Tighter than girsys.limits, as one request must not hold up the others. A question this long fits a URL in any script.
QUESTION_CHARACTERS = 5_000
HITS = 200
DEPTH = 10_000
REPEATS = 20
WEIGHT_NAMES = tuple(dict.fromkeys(public_name(name) for names in WEIGHTS.values() for name in names))

_TRUTHS = {"true": True, "1": True, "false": False, "0": False}


@dataclass(frozen=True, slots=True)
class Parameter:
    meaning: str
    kind: Literal["string", "integer", "number", "boolean"] = "string"
    span: tuple[int, int] = (0, 1)
    longest: int = 500
    choices: tuple[str, ...] = ()
    repeated: bool = False
    required: bool = False

    def read(self, name: str, text: str) -> Any:
        if len(text) > self.longest:
            called = "the question" if name == "q" else name
            raise UsageError(f"{called} has {len(text):,} characters: shorten it to {self.longest:,} or fewer")
        if self.kind == "string":
            if text in self.choices or not self.choices:
                return text
            expected = f"one of {', '.join(self.choices)}"
        elif self.kind == "boolean":
            if text.lower() in _TRUTHS:
                return _TRUTHS[text.lower()]
            expected = "true or false"
        else:
            (low, high), whole = self.span, self.kind == "integer"
            try:
                number = int(text) if whole else float(text)
            except ValueError:
                number = math.nan
            if low <= number <= high:
                return number
            expected = f"a {'whole ' * whole}number from {low:,} to {high:,}"
        raise UsageError(f"{name} must be {expected}, not {text!r}")

    def schema(self) -> dict[str, Any]:
        one: dict[str, Any] = {"type": self.kind}
        if self.kind == "string":
            one |= {"enum": list(self.choices)} if self.choices else {"maxLength": self.longest}
        elif self.kind != "boolean":
            one |= {"minimum": self.span[0], "maximum": self.span[1]}
        return {"type": "array", "items": one, "maxItems": REPEATS} if self.repeated else one


SEARCH = {
    "q": Parameter("The question. It may be left out if a place or a date is given.", longest=QUESTION_CHARACTERS),
    "k": Parameter("Hits to return; 10 by default.", "integer", (0, HITS)),
    "explain": Parameter("Spell out the sum behind each hit's score.", "boolean"),
    "place": Parameter("A place to search in, or a correction: `Athens, Georgia` or `id:4180386`.", repeated=True),
    "near": Parameter("A place or a point, with an optional distance: `Lima,30km`.", repeated=True),
    "bbox": Parameter("A box to search in: west,south,east,north in degrees."),
    "from": Parameter("The first day, month or year wanted. It replaces the question's dates."),
    "to": Parameter("The last day, month or year wanted."),
    "now": Parameter('The day that "last year" counts from.'),
    "drop": Parameter("The text of a place or a period to read as plain words.", repeated=True),
    "within": Parameter("Keep the results that name this place, or one inside it.", "integer", (-(2**31), 2**31 - 1)),
    "during": Parameter("Keep the results that were published in this period or name a date in it: `2002-01/2002-06`."),
    "config": Parameter("Named settings, in place of those that the server started with.", choices=NAMED_CONFIGS),
    "depth": Parameter("Documents to rank.", "integer", (1, DEPTH)),
    "strict": Parameter("Leave out documents that miss the question's place or time.", "boolean"),
    **{
        public_name(name): Parameter(FIELDS[name].metadata["meaning"], "number")
        for names in WEIGHTS.values()
        for name in names
    },
}
DOCUMENT = {"id": Parameter("The document's id.", required=True)}
PLACES = {"name": Parameter("A name, with enclosing areas if needed: `Athens, Georgia`.", required=True)}


def read_parameters(query: str, accepted: dict[str, Parameter]) -> dict[str, Any]:
    """A query string's values by name. A blank one counts as not given, as a form's empty field does."""
    try:
        # http.server reads the request line as Latin-1, and curl sends letters such as ã unescaped.
        pairs = parse_qsl(query.encode("latin-1").decode(), errors="strict")
    except UnicodeError:
        raise UsageError("the parameters are not UTF-8: percent-encode them as UTF-8") from None
    values: dict[str, Any] = {}
    for name, text in pairs:
        if name not in accepted:
            raise UsageError(f"there is no parameter {name[:50]!r}; this takes {', '.join(accepted) or 'none'}")
        parameter = accepted[name]
        if parameter.repeated:
            values.setdefault(name, []).append(parameter.read(name, text))
            if len(values[name]) > REPEATS:
                raise UsageError(f"{name} is given too often: give it {REPEATS} times or fewer")
        elif name in values:
            raise UsageError(f"{name} is given twice: keep one")
        else:
            values[name] = parameter.read(name, text)
    for name, parameter in accepted.items():
        if parameter.required and name not in values:
            raise UsageError(f"the parameter {name} is missing")
    return values
