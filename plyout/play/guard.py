"""Keeps other sites and users out, and the page from running anything that is not its own."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}
COOKIE_TERMS = "Path=/; HttpOnly; SameSite=Strict"
NAMES = ("127.0.0.1", "localhost")


class Guard:
    """Any site can send a browser to a loopback port, or point a name of its own at it. The first
    shows in Origin, and the second in Host. Any user of the machine can reach the port, but lacks
    the token, which a browser is given in the address and then keeps in a cookie."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        self.hosts = {f"{name}:{port}" for name in NAMES} | set(NAMES if port == 80 else ())
        self.token, self.cookie = secrets.token_hex(24), f"plyout-token-{port}"
        self.address = f"http://{NAMES[0]}:{port}/?token={self.token}"
        self.spare_token: str | None = None

    def address_for_one_use(self) -> str:
        """For a browser's command line, which other users can read."""
        self.spare_token = secrets.token_hex(24)
        return self.address.replace(self.token, self.spare_token)

    def has_token(self, request: HTTPConnection) -> bool:
        offered = request.query_params.get("token", "")
        if self.spare_token and secrets.compare_digest(offered.encode(), self.spare_token.encode()):
            offered, self.spare_token = self.token, None
        texts = offered, request.cookies.get(self.cookie, "")
        return any(secrets.compare_digest(text.encode(), self.token.encode()) for text in texts)

    def refusal(self, scope: Scope) -> tuple[int, str] | None:
        headers = (request := HTTPConnection(scope)).headers
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        if host not in self.hosts:
            return 403, "This server answers only to its own address."
        if origin != f"http://{host}" and (origin is not None or scope["type"] == "websocket"):
            return 403, "This server answers only its own page."
        if headers.get("content-length", "0") != "0" or "transfer-encoding" in headers:
            return 413, "This server takes no request with a body."
        if not self.has_token(request):
            return 403, "Open the address that plyout-play printed, with its token."
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal, cookie = self.refusal(scope), f"{self.cookie}={self.token}; {COOKIE_TERMS}"

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                admission = {} if refusal else {"Set-Cookie": cookie}
                MutableHeaders(scope=message).update(HEADERS | admission)
            await send(message)

        if refusal is None:
            await self.app(scope, receive, send_with_headers)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await PlainTextResponse(refusal[1], refusal[0])(scope, receive, send_with_headers)
