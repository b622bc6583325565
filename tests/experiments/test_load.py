from experiments.load import Commit, Reply, wrong_replies


def test_a_reply_must_come_from_a_commit_that_was_current_during_its_request():
    commits = [Commit(None, 0, 0), Commit(None, 10, 20), Commit(None, 30, 40)]
    digests = [["first"], ["second"], ["third"]]

    def is_wrong(sent, received, digest, status=200):
        return bool(wrong_replies([Reply(0, sent, received, status, digest)], commits, digests))

    assert not (is_wrong(1, 2, "first") or is_wrong(15, 16, "first") or is_wrong(5, 15, "second"))
    assert is_wrong(21, 22, "first"), "stale"
    assert is_wrong(21, 22, "third"), "not yet written"
    assert is_wrong(15, 16, "a mixture")
    assert not is_wrong(15, 16, "", 429)
