"""Only the user who started the server, and only its own pages, may talk to it."""

import secrets
from typing import Any

from flask import Flask, Response, request

HOST = "127.0.0.1"
MOST_UPLOAD_BYTES = 2**28  # which takes some ten seconds and a gigabyte to analyse
MOST_FILES = 1000
MOST_BODY_BYTES = MOST_UPLOAD_BYTES + 2**12 * MOST_FILES  # with the form's own lines on each file
TOO_MUCH = (
    f"The limit is {MOST_UPLOAD_BYTES // 2**20} MiB, in {MOST_FILES:,} files, once unpacked. For "
    "more, use `advisor analyze`."
)

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src data:; connect-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def guard(app: Flask, token: str, port: int) -> None:
    """The token is in every address. A cookie would also go to every other port on this machine."""
    names = (HOST, "localhost")
    hosts = {f"{name}:{port}" for name in names} | {name for name in names if port == 80}

    @app.before_request
    def refuse_strangers() -> Response | None:
        host = request.headers.get("Host", "").lower()
        own = host in hosts and request.headers.get("Origin") in (None, f"http://{host}")
        if own and secrets.compare_digest(request.args.get("token", "").encode(), token.encode()):
            return None
        refusal = "Open the whole address that `advisor serve` printed, with its token.\n"
        return Response(refusal, 403, mimetype="text/plain")

    @app.url_defaults
    def add_token(_: str, values: dict[str, Any]) -> None:
        values["token"] = token

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response
