"""Writing records in bulk, with a verdict on each.

The client's own helpers give up when a connection is lost, and retry no refusal but a 429.
"""

import json
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from elasticsearch import Elasticsearch

from girsys.index.cluster.connection import Connection, Refusal, Unfinished, is_passing, reason_of
from girsys.index.cluster.generation import Generation
from girsys.index.cluster.layout import Record

EXISTS = 409
_TOO_LARGE = 413
_to_json = json.JSONEncoder(separators=(",", ":"), ensure_ascii=False, check_circular=False).encode


class Action(NamedTuple):
    verb: Literal["create", "index", "delete"]
    key: str
    record: Record | None = None

    def lines(self) -> bytes:
        head = _to_json({self.verb: {"_id": self.key}})
        return (f"{head}\n" if self.record is None else f"{head}\n{_to_json(self.record)}\n").encode()


class Verdict(NamedTuple):
    """An HTTP status, and the reason if it is a failure."""

    status: int
    reason: str = ""


def write(connection: Connection, generation: Generation, actions: Sequence[Action]) -> list[Verdict]:
    """What the cluster is too busy for, or loses with a node, is sent again."""
    lines = [action.lines() for action in actions]
    verdicts: dict[int, Verdict] = {}

    def send(client: Elasticsearch) -> None:
        waiting = [i for i in range(len(lines)) if i not in verdicts]
        body: Any = b"".join([lines[i] for i in waiting])
        answer = client.bulk(
            index=generation.inlet, operations=body, require_alias=True, filter_path="items.*.status,items.*.error"
        )
        delayed = []
        for i, item in zip(waiting, answer["items"], strict=True):
            (result,) = item.values()
            error = result.get("error")
            verdict = Verdict(result["status"], connection.hide(reason_of(error)) if error else "")
            if is_passing(verdict.status):
                delayed.append(verdict)
            elif verdict.status == 403 or (error and verdict.status == 404):
                raise Refusal(f"{connection.address} cannot be written: {verdict.reason}", verdict.status)
            else:
                verdicts[i] = verdict
        if delayed:
            raise Unfinished(f"{len(delayed):,} documents were turned away: {delayed[0].reason}")

    try:
        if actions:
            connection.call(send)
    except Refusal as refusal:
        if refusal.status != _TOO_LARGE:
            raise
        if len(actions) == 1:
            return [Verdict(_TOO_LARGE, f"its {len(lines[0]):,} bytes are more than the cluster takes in one request")]
        half = len(actions) // 2
        return write(connection, generation, actions[:half]) + write(connection, generation, actions[half:])
    return [verdicts[i] for i in range(len(lines))]


def write_all(connection: Connection, generation: Generation, actions: Sequence[Action]) -> None:
    """For records of which none may fail. Creating one that exists is no failure."""
    for action, verdict in zip(actions, write(connection, generation, actions), strict=True):
        if verdict.reason and verdict.status != EXISTS:
            raise Refusal(f"{connection.address} refused the record {action.key!r}: {verdict.reason}", verdict.status)
