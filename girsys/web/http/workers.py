"""The threads that use the index, and the queue before them."""

import asyncio
import threading
from collections.abc import AsyncIterator, Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from starlette.requests import ClientDisconnect, Request
from starlette.responses import StreamingResponse
from starlette.types import Message, Receive, Scope, Send

from girsys.web.http.protocol import SILENCE_SECONDS

Result = TypeVar("Result")


class Busy(Exception):
    """The queue is full."""


class Workers:
    """Threads that live as long as the server, as those that call Java must. Starlette's own end when idle.

    Only the event loop's thread may call `run`.
    """

    def __init__(self, name: str, threads: int, most_waiting: int):
        self.pool = ThreadPoolExecutor(threads, name)
        self._name, self._free = name, asyncio.Semaphore(threads)
        self._admitted, self._room = 0, threads + most_waiting

    async def run(self, request: Request, work: Callable[[], Result]) -> Result:
        self.enter()
        try:
            async with self._free:
                # A browser hangs up on a search that a newer one has replaced.
                if await request.is_disconnected():
                    raise ClientDisconnect
                return await asyncio.wrap_future(self.pool.submit(work))
        finally:
            self.leave()

    def enter(self) -> None:
        if self._admitted >= self._room:
            raise Busy(f"the server is busy with {self._admitted} {self._name}: try again in a moment")
        self._admitted += 1

    def leave(self) -> None:
        self._admitted -= 1


class Download(StreamingResponse):
    """Text that a worker makes a piece at a time, as fast as the client reads it. It counts as one request throughout.

    The first piece is made before the status is sent, so that a bad request still gets its refusal.
    """

    def __init__(self, workers: Workers, pieces: Generator[str, None, None], media_type: str, file_name: str):
        self._workers, self._pieces, self._first = workers, pieces, ""
        self._turn = threading.Lock()
        headers = {"Content-Disposition": f'attachment; filename="{file_name}"', "X-Accel-Buffering": "no"}
        super().__init__(self._body(), headers=headers, media_type=media_type)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_in_time(message: Message) -> None:
            await asyncio.wait_for(send(message), SILENCE_SECONDS)

        self._workers.enter()
        try:
            self._first = await self._next() or ""
            await super().__call__(scope, receive, send_in_time)
        finally:
            self._workers.leave()
            self._workers.pool.submit(self._close)

    async def _body(self) -> AsyncIterator[str]:
        yield self._first
        while (piece := await self._next()) is not None:
            yield piece

    async def _next(self) -> str | None:
        def make() -> str | None:
            with self._turn:
                return next(self._pieces, None)

        return await asyncio.wrap_future(self._workers.pool.submit(make))

    def _close(self) -> None:
        with self._turn:
            self._pieces.close()
