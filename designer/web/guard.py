"""Only this page may use the server. Any other site in the same browser can send requests to loopback too."""

from flask import Response, abort, request

_OWN_NAMES = ("127.0.0.1", "localhost")
_HEADERS = {
    # Charts carry their styles inline. Nothing can be loaded from, or sent to, anywhere else.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def refuse_strangers() -> None:
    port, host = request.environ["SERVER_PORT"], request.headers.get("Host", "").lower()
    # A foreign name that resolves to loopback would make its site the same origin as this one.
    if host not in [f"{name}:{port}" for name in _OWN_NAMES] + list(_OWN_NAMES) * (port == "80"):
        abort(403)
    if request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        abort(403)
    # A link elsewhere may lead to the page, and to nothing more.
    if request.path != "/" and request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin"):
        abort(403)
    # No form can send these types, and another site's script may not.
    if request.method == "POST" and request.mimetype not in ("application/json", "application/octet-stream"):
        abort(415)


def with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
