"""Let in one browser on this machine, and nothing else."""

import secrets
from collections.abc import Callable

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HOST = "127.0.0.1"
_MOST_BYTES, _COOKIE = 64_000, "review"
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}


class Guard:
    """The link's token works once, and is exchanged for a cookie.

    A browser sends a cookie to every port of its host. So the page lies under a path that no other
    program on this machine can know, and the cookie is bound to that path.
    """

    def __init__(self, app: ASGIApp, port: int, announce: Callable[[str], None]) -> None:
        self._app, self._port, self._announce = app, port, announce
        self._path, self._cookie = f"/{secrets.token_hex(8)}/", secrets.token_urlsafe(32)
        self._token, self._spent = secrets.token_urlsafe(24), ""

    @property
    def link(self) -> str:
        return f"http://{HOST}:{self._port}{self._path}?token={self._token}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if answer := self._instead(Request(scope)):
            await answer(scope, receive, guarded)
        else:
            await self._app(
                {**scope, "path": scope["path"][len(self._path) - 1 :]}, receive, guarded
            )

    def _instead(self, request: Request) -> Response | None:
        """The answer to a request that goes no further."""
        headers, reads = request.headers, request.method in ("GET", "HEAD")
        if headers.get("host") not in (f"{HOST}:{self._port}", f"localhost:{self._port}"):
            return PlainTextResponse(
                "This page answers only under the link that review printed.", 403
            )
        if headers.get("origin", own := f"http://{headers['host']}") != own or not (
            reads or "origin" in headers
        ):
            return PlainTextResponse("Only the review page itself may ask for this.", 403)
        here, token = (
            request.scope["path"].startswith(self._path),
            request.query_params.get("token"),
        )
        known = here and _same(request.cookies.get(_COOKIE, ""), self._cookie)
        if here and token and (known or _same(token, self._token)):
            return self._admit(token)
        if not known:
            if here and token and _same(token, self._spent):
                self._spent = ""
                self._announce(self.link)
            return PlainTextResponse(
                "A link works once. Open the latest one that review printed.", 403
            )
        length = headers.get("content-length", "0")
        if "transfer-encoding" in headers or not length.isdecimal():
            return PlainTextResponse("A request must state its Content-Length.", 411)
        if int(length) > _MOST_BYTES:
            return PlainTextResponse(
                f"A request may have {_MOST_BYTES:,} bytes. Shorten the note.", 413
            )
        return None

    def _admit(self, token: str) -> Response:
        if _same(token, self._token):
            self._token, self._spent = secrets.token_urlsafe(24), token
        answer = RedirectResponse(self._path, 303)
        # Strict would withhold the cookie after the redirect, if the link was on another page.
        answer.set_cookie(_COOKIE, self._cookie, path=self._path, httponly=True, samesite="lax")
        return answer


def _same(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode())
