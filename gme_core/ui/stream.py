"""The route from sliders to pictures. Their values go in, messages stream out, and closing the request ends the work.

A message is preceded by its length in four bytes. Those after `AHEAD` were not asked for, and an empty one is the last.
"""

import asyncio
import json
import logging
import struct
import threading
from collections.abc import Callable
from typing import Any

from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from gme_core.ui.login import route_of
from gme_core.ui.state.visitor import Answer, visitors

ROUTE, AHEAD = "_gme/frames", b"."
_HEADERS = [
    (b"content-type", b"application/x-gme"),
    (b"cache-control", b"no-store, no-transform"),
    (b"x-accel-buffering", b"no"),  # or nginx would hold a sketch back until the end
]


class _ClosedError(Exception):
    pass


class FrameRoute:
    """It answers only to a token that one session has been told, with what that session's page shows."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["path"] != route_of(ROUTE):
            return await self.app(scope, receive, send)
        request, loop = Request(scope), asyncio.get_running_loop()
        if (visitor := visitors.get(request.headers.get("x-gme-visitor", ""))) is None or not visitor.answer:
            return await Response(status_code=410)(scope, receive, send)
        visitor.stream_closed.set()  # a proxy may not pass on that the last request was closed
        closed = visitor.stream_closed = threading.Event()

        def write(content: bytes, is_last: bool) -> None:
            async def written() -> None:
                await send({"type": "http.response.body", "body": content, "more_body": not is_last})

            asyncio.run_coroutine_threadsafe(written(), loop).result()

        await send({"type": "http.response.start", "status": 200, "headers": _HEADERS})
        arguments = visitor.answer, request.query_params.get("ask", ""), write, closed
        threading.Thread(target=_stream, args=arguments, name="gme-stream", daemon=True).start()
        try:
            while (await receive())["type"] != "http.disconnect":  # which also comes at the end of the response
                pass
        finally:
            closed.set()
        return None


def _stream(answer: Answer, asked: str, write: Callable[[bytes, bool], None], closed: threading.Event) -> None:
    def check(*_: Any) -> None:
        if closed.is_set():
            raise _ClosedError

    ending = bytes(4)
    try:
        answer(json.loads(asked), lambda message: write(struct.pack("<I", len(message)) + message, False), check)
    except (_ClosedError, TimeoutError):
        ending = b""
    except (KeyError, TypeError, ValueError, AttributeError, MemoryError):
        pass  # values that do not fit get no picture, and the page's run says what is wrong
    except Exception:
        logging.getLogger("gme").exception("A stream of frames failed")
    write(ending, True)
