"""A question with keys, as a case to fit the answer on."""

from experiments.question_scores import keys_of
from experiments.topic_sets import OWN_SETS, TopicSet
from girsys.answer.question import Question
from girsys.answer.reports import Head
from girsys.fit.lessons import Case
from girsys.rank.scoring import Scoring
from girsys.search.answers import LIST_REPORTS, extractions, head_of, wants_table
from girsys.search.fitting_reports import FittingReports, Limited


def cases_of(topics: TopicSet, scoring: Scoring, fold: int) -> list[Case]:
    """It is read as a search reads it. A question for one event that is taken for a list gives no case."""
    record = topics.keys.get(scoring.query.id)
    if record is None or not scoring.ids:
        return []
    question, is_table = Question.of(scoring), record["kind"] in ("table", "list")
    if is_table:
        reports = Limited(FittingReports(question, scoring), LIST_REPORTS)
        head = Head(list(extractions(question, reports, scoring.stage)), ())
    elif wants_table(scoring.query):
        return []
    else:
        head, _ = head_of(question, scoring)
    doubtful = frozenset(record.get("doubtful", ()))
    # Our own questions were written to be hard, and at full weight would make every answer seem less sure.
    # Those with no answer are too few already.
    say = 0.4 if topics.name in OWN_SETS and record["events"] and not is_table else 1.0
    return [
        Case(
            topics.collection,
            fold,
            question,
            head,
            keys_of(record),
            is_table,
            doubtful,
            say,
            record.get("grouped", True),
        )
    ]
