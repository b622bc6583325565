"""Uvicorn's HTTP/1.1, with three changes: unescaped UTF-8 in a URL, refusals as JSON, and a limit on silence."""

import asyncio
import re
import sys
from http import HTTPStatus

import h11
from uvicorn.protocols.http.h11_impl import H11Protocol

from girsys.web.http.guards import TOO_LONG, refusal

SILENCE_SECONDS = 120
_DRAIN_SECONDS = 2
_NOT_ASCII = re.compile(rb"[\x80-\xff]")


class Protocol(H11Protocol):
    _refused = False
    _hanging_up: asyncio.TimerHandle | None = None

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._hang_up_after(SILENCE_SECONDS)

    def connection_lost(self, exc: Exception | None) -> None:
        if self._hanging_up:
            self._hanging_up.cancel()
        super().connection_lost(exc)

    def on_response_complete(self) -> None:
        if not self.transport.is_closing():
            self._hang_up_after(SILENCE_SECONDS)
        super().on_response_complete()

    def data_received(self, data: bytes) -> None:
        # curl sends letters such as ã unescaped. No request has a body that this could spoil.
        if not self._refused:
            super().data_received(_NOT_ASCII.sub(lambda byte: b"%%%02X" % ord(byte[0]), data))

    def send_400_response(self, msg: str) -> None:
        """Uvicorn calls this while it handles h11's error."""
        if self.conn.our_state not in (h11.IDLE, h11.SEND_RESPONSE) or (
            self.cycle and not self.cycle.response_complete
        ):
            self.transport.close()
            return
        is_long = getattr(sys.exception(), "error_status_hint", 0) == HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE
        status = HTTPStatus.REQUEST_URI_TOO_LONG if is_long else HTTPStatus.BAD_REQUEST
        message = TOO_LONG if is_long else "this is not an HTTP/1.1 request: percent-encode any space in the URL"
        answer = refusal(status, message, {"Connection": "close"})
        head = h11.Response(status_code=status, headers=answer.raw_headers, reason=status.phrase)
        for event in (head, h11.Data(bytes(answer.body)), h11.EndOfMessage()):
            self.transport.write(self.conn.send(event) or b"")
        # Closing with input unread resets the connection, and the client would never see the refusal.
        self._refused = True
        self.transport.write_eof()
        self._hang_up_after(_DRAIN_SECONDS)

    def _hang_up_after(self, seconds: float) -> None:
        """Unless a request is being answered by then. Uvicorn waits for ever for one that has only begun."""

        def hang_up() -> None:
            if self.cycle is None or self.cycle.response_complete:
                self.transport.abort()

        if self._hanging_up:
            self._hanging_up.cancel()
        self._hanging_up = self.loop.call_later(seconds, hang_up)
