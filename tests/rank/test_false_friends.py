import numpy as np

from girsys.rank.candidates import Candidates
from girsys.rank.false_friends import without_false_friends
from girsys.records.forward_index import term_key


def test_quite_does_not_count_as_quit(index_of):
    index = index_of(
        a=("2010-01-01", "The pope spoke. It was quite new."),
        b=("2013-01-01", "It was quite a day. The pope quits."),
    )
    candidates = Candidates(index.store, index.store.numbers(["a", "b"]))

    def counts(question):
        terms = without_false_friends(candidates, index.analyze(question).description).forward.terms
        return [np.count_nonzero(terms[i] == term_key("quit")) for i in range(2)]

    assert counts("pope quit") == [0, 1]
    assert counts("quite new") == [1, 1]
    assert counts("pope") == [1, 2]
