from girsys.annotate.spellings import forget_latest


def test_a_full_cache_keeps_the_half_that_came_first():
    known = dict.fromkeys("abcd")
    forget_latest(known, 4)
    assert list(known) == list("abcd")
    known["e"] = None
    forget_latest(known, 4)
    assert list(known) == list("ab")
