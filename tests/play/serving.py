"""A server on loopback in the test's own process, and a tab without a browser."""

import json
import threading
import time
from contextlib import contextmanager

from websockets.sync.client import connect

from plyout.play import cli, server
from tests.pipes import PATIENCE

TOKENS = {}


@contextmanager
def serving(*flags):
    """Yields the host and port, whose token is then in TOKENS."""
    arguments = cli.make_parser().parse_args(["--seed", "1", *map(str, flags)] if flags else [])
    with server.listen(0) as listener:
        port = listener.getsockname()[1]
        app = server.Site(cli.make_launch(arguments)).app(port)
        running, TOKENS[f"127.0.0.1:{port}"] = server.make_server(app), app.token
        thread = threading.Thread(target=running.run, args=([listener],))
        thread.start()
        try:
            yield f"127.0.0.1:{port}"
        finally:
            running.should_exit = True
            thread.join()


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def search_threads():
    return [thread for thread in threading.enumerate() if thread.name.startswith("search ")]


class Tab:
    """`seen` has the latest news of each kind, and the latest board and settings."""

    def __init__(self, socket):
        self.socket, self.seen = socket, {}

    def until(self, kind, condition=lambda news: True):
        while True:
            news = json.loads(self.socket.recv(PATIENCE))
            self.seen |= {news["is"]: news.get(news["is"], news)}
            self.seen |= {k: news[k] for k in ("board", "settings", "library") if k in news}
            if news["is"] == kind and condition(self.seen[kind]):
                return self.seen[kind]
            assert news["is"] != "error", news

    def send(self, what, /, **details):
        self.socket.send(json.dumps({"do": what, **details}))

    def ask(self, what, /, **details):
        """The position afterwards."""
        self.send(what, **details)
        return self.until("position")

    def refusal(self, what, /, **details):
        self.send(what, **details)
        return self.until("error")["text"]

    def play(self, moves):
        return [self.ask("move", text=move) for move in moves.split()][-1]


@contextmanager
def tab_on(host, stored=None, own=True):
    with connect(
        f"ws://{host}/socket?token={TOKENS[host]}", origin=f"http://{host}", proxy=None
    ) as socket:
        tab = Tab(socket)
        tab.ask("hello", stored=stored or {}, own=own)
        yield tab


@contextmanager
def tab_of(*flags):
    with serving(*flags) as host, tab_on(host) as tab:
        yield tab
