"""Serves the page on loopback, and gives each tab a session for as long as its socket is open."""

import asyncio
import json
import os
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable
from contextlib import redirect_stdout, suppress
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route, WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect

from games.registry import GAMES
from games.support.errors import InputError
from plyout.play.guard import Guard
from plyout.play.launch import Launch
from plyout.play.session import Session
from plyout.play.views import picture_of

LOOPBACK = "127.0.0.1"
# A browser stores a game under the page's address, so the port is the same each time if it can be.
USUAL_PORT = 8737
MAX_MESSAGE_BYTES = 2 << 20
MAX_TABS = 16
TRY_LATER = 1013
PAGE = Path(__file__).with_name("page")
TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


class Site:
    def __init__(self, launch: Launch) -> None:
        self.launch, self.tabs = launch, 0
        # Read once, so that no request's words ever become a path.
        self.files = {
            path.name: path.read_bytes() for path in PAGE.iterdir() if path.suffix in TYPES
        }

    def app(self, port: int) -> Guard:
        routes = [
            Route("/", self.file),
            Route("/{name}", self.file),
            Route("/games/{name}.svg", self.picture),
            WebSocketRoute("/socket", self.converse),
        ]
        return Guard(Starlette(routes=routes), port)

    async def file(self, request: Request) -> Response:
        name = request.path_params.get("name", "index.html")
        if name not in self.files:
            return PlainTextResponse("Not Found", 404)
        return Response(self.files[name], media_type=TYPES[name[name.rindex(".") :]])

    async def picture(self, request: Request) -> Response:
        if (name := request.path_params["name"]) not in GAMES:
            return PlainTextResponse("Not Found", 404)
        return Response(picture_of(name), media_type=TYPES[".svg"])

    async def converse(self, tab: WebSocket) -> None:
        await tab.accept()
        if self.tabs >= MAX_TABS:
            return await tab.close(TRY_LATER, f"{MAX_TABS} tabs are open already")
        loop, outbox = asyncio.get_running_loop(), asyncio.Queue[str]()

        def post(function: Callable[[], None]) -> None:
            with suppress(RuntimeError):  # the server has stopped
                loop.call_soon_threadsafe(function)

        async def write() -> None:
            with suppress(WebSocketDisconnect, RuntimeError):
                while True:
                    await tab.send_text(await outbox.get())

        session = Session(self.launch, lambda news: outbox.put_nowait(json.dumps(news)), post)
        writer = asyncio.create_task(write())
        self.tabs += 1
        try:
            while (message := await tab.receive())["type"] == "websocket.receive":
                session.receive(message.get("text") or "")
        finally:
            self.tabs -= 1
            session.close()
            writer.cancel()
        return None


def listen(port: int | None) -> socket.socket:
    try:
        listener = socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return listen(0)
        reason = os.strerror(error.errno or 0).lower()
        raise InputError(f"cannot listen on port {port}: {reason}") from None
    # Or a second small message would wait 40 ms for the first one's acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def make_server(app: Guard) -> uvicorn.Server:
    config = uvicorn.Config(
        app,
        log_level="error",
        lifespan="off",
        proxy_headers=False,
        ws_max_size=MAX_MESSAGE_BYTES,
        ws_per_message_deflate=False,
        timeout_graceful_shutdown=2,
    )
    return uvicorn.Server(config)


def serve(launch: Launch, port: int | None, open_browser: bool) -> None:
    with listen(port) as listener:
        app = Site(launch).app(listener.getsockname()[1])
        server = make_server(app)
        print(app.address, flush=True)
        print("Plyout is serving its board at that address. Ctrl-C ends it.", file=sys.stderr)
        if open_browser:
            address = app.address_for_one_use()
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        with redirect_stdout(sys.stderr):
            server.run([listener])
