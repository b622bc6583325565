import pytest

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.query.analyzer import Analyzer
from girsys.query.constraints import Constraints
from girsys.records.document import Topic


@pytest.fixture(scope="session")
def gazetteer():
    return Gazetteer.open()


@pytest.fixture(scope="session")
def ask(gazetteer):
    analyzer = Analyzer(gazetteer)

    def analyze(question, narrative="", **stated):
        return analyzer.analyze(Topic("q", question, narrative), Constraints(**stated))

    return analyze
