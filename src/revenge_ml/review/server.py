"""The routes of the page. They are private, and may change with it."""

import io
import json
import os
import socket
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import uvicorn
from fastapi import Body, FastAPI, Query, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import PlainTextResponse, Response

from revenge_ml.errors import UserError
from revenge_ml.output import write_rows
from revenge_ml.review import overview
from revenge_ml.review.export import export_rows
from revenge_ml.review.guard import HOST, Guard
from revenge_ml.review.session import Answer, BadRequestError, Session

_ASSETS = {"/": ("index.html", "text/html"), "/review.css": ("review.css", "text/css")} | {
    f"/{name}.js": (f"{name}.js", "text/javascript") for name in ("review", "text", "side")
}


def reserve(port: int) -> socket.socket:
    """Take the port before the slow work, so that a busy one is known at once."""
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        raise UserError(
            f"Cannot listen on port {port}: {os.strerror(error.errno or 0)}. Give another --port, "
            "or none for a free one."
        ) from None


def serve(session: Session, listening: socket.socket, announce: Callable[[str], None]) -> None:
    """Until it is interrupted. ``announce`` is given each link."""
    guard = Guard(make_app(session), listening.getsockname()[1], announce)
    config = uvicorn.Config(
        guard,
        log_level="error",
        access_log=False,
        lifespan="off",
        ws="none",
        proxy_headers=False,
        timeout_graceful_shutdown=3,
    )
    announce(guard.link)
    uvicorn.Server(config).run([listening])


def _json(value: object) -> Response:
    # In ASCII, since a text may hold half of a surrogate pair.
    return Response(json.dumps(value), media_type="application/json")


def _asset(name: str, kind: str) -> Callable[[], Response]:
    content = (Path(__file__).with_name("page") / name).read_bytes()
    return lambda: Response(content, media_type=kind)


def make_app(session: Session) -> FastAPI:
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    for path, asset in _ASSETS.items():
        app.get(path)(_asset(*asset))

    @app.exception_handler(UserError)
    def refused(request: Request, error: UserError) -> Response:
        return PlainTextResponse(str(error), 400 if isinstance(error, BadRequestError) else 507)

    @app.exception_handler(RequestValidationError)
    def malformed(request: Request, error: RequestValidationError) -> Response:
        first = error.errors()[0]
        where = ascii(first["loc"][-1])[:40]
        return PlainTextResponse(f"The request is malformed at {where}: {first['msg']}.", 422)

    @app.get("/next")
    def next_text(blind: bool = False) -> Response:
        return _json(session.next(blind))

    @app.get("/text")
    def text(key: str, blind: bool = False, settling: bool = False) -> Response:
        return _json(session.show(key, blind, settling))

    @app.post("/verdict")
    def verdict(answer: Answer) -> Response:
        session.judge(answer)
        return _json(None)

    @app.post("/undo")
    def undo(key: Annotated[str | None, Body(embed=True)] = None) -> Response:
        return _json(session.as_shown(session.undo(key)))

    @app.get("/progress")
    def progress() -> Response:
        return _json(overview.progress(session))

    @app.get("/past")
    def past() -> Response:
        return _json(overview.past(session))

    @app.get("/search")
    def search(words: Annotated[str, Query(max_length=300)]) -> Response:
        return _json(overview.search(session, words))

    @app.get("/disagreements")
    def disagreements() -> Response:
        return _json(overview.disagreements(session))

    @app.get("/verdicts.csv")
    def export() -> Response:
        with session.lock:
            session.journal.refresh()
            write_rows(table := io.StringIO(), export_rows(session.texts, session.journal.verdicts))
        return Response(table.getvalue().encode(errors="backslashreplace"), media_type="text/csv")

    return app
