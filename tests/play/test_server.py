"""What the server refuses. Every request goes to the test's own server, on loopback."""

import http.client
import json
import re
import signal
import tomllib
from base64 import b64encode
from contextlib import ExitStack, closing

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from plyout.play import server
from tests.pipes import PATIENCE, PLAY, ROOT, Process, run
from tests.play.serving import TOKENS, serving, tab_on


@pytest.fixture(scope="module")
def host():
    with serving("--game", "hex", "--size", 3, "--side", "all") as host:
        yield host


def fetch(host, path="/", method="GET", body=None, **headers):
    with closing(http.client.HTTPConnection(host, timeout=PATIENCE)) as connection:
        query = f"?token={TOKENS[host]}" if host in TOKENS and "?" not in path else ""
        connection.request(method, path + query, body, headers)
        response = connection.getresponse()
        return response.status, response.headers, response.read()


def test_the_command_prints_its_address_first_and_ends_quietly():
    with Process([PLAY, "--no-browser", "--port", "0"]) as play:
        (address,) = play.until(bool)
        host = re.fullmatch(r"http://(127\.0\.0\.1:([0-9]+))(/\?token=[0-9a-f]{48})", address)
        assert b"<title>Plyout" in fetch(host[1], host[3])[2]
        assert "already in use" in run("", "--no-browser", "--port", host[2], command=PLAY).stderr
        play.process.send_signal(signal.SIGINT)
        assert play.process.wait(PATIENCE) == 128 + signal.SIGINT


def test_nothing_is_served_without_the_token(host):
    for path in ("/?", "/main.js?", "/?token=", "/?token=%C3%A9", f"/?token={TOKENS[host][:-1]}"):
        status, headers, _ = fetch(host, path)
        assert status == 403 and "Set-Cookie" not in headers
    with (
        pytest.raises(InvalidStatus, match="403"),
        connect(f"ws://{host}/socket", origin=f"http://{host}", proxy=None),
    ):
        pass
    cookie = fetch(host)[1]["Set-Cookie"].partition(";")[0]
    assert fetch(host, "/main.js?", Cookie=cookie)[0] == 200


def test_the_address_on_a_browser_s_command_line_serves_once(monkeypatch):
    monkeypatch.setenv("BROWSER", "sh -c 'echo \"$0\"' %s")
    with Process([PLAY, "--port", "0"]) as play:
        (printed,), (opened,) = play.until(bool), play.until(bool)
        host, path = re.fullmatch("http://(.*?)(/.*)", opened).groups()
        assert opened != printed and [fetch(host, path)[0] for _ in range(2)] == [200, 403]


def test_it_listens_on_loopback_only():
    with server.listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_another_host_or_origin_is_refused(host):
    port = host.partition(":")[2]
    status, headers, _ = fetch(host, Host=f"localhost:{port}")
    assert status == 200 and "default-src 'self'" in headers["Content-Security-Policy"]
    for name in (f"other.example:{port}", f"localhost.example:{port}", "127.0.0.1:1", ""):
        assert fetch(host, Host=name)[0] == 403
    assert fetch(host, Origin="http://other.example")[0] == 403


@pytest.mark.parametrize("origin", [None, "null", "http://other.example", "http://127.0.0.1:1"])
def test_only_its_own_page_gets_a_socket(host, origin):
    with (
        pytest.raises(InvalidStatus, match="403"),
        connect(f"ws://{host}/socket?token={TOKENS[host]}", origin=origin, proxy=None),
    ):
        pass


@pytest.mark.parametrize(
    "path", ["/../cli.py", "/..%2fcli.py", "/%2e%2e/cli.py", "/page/main.js", "/games/a.py:B.svg"]
)
def test_only_the_page_s_files_are_served(host, path):
    assert fetch(host, path)[0] == 404


def test_what_it_accepts_is_limited(host):
    assert fetch(host, method="POST")[0] == 405
    assert fetch(host, method="POST", body=b"x" * 1000)[0] == 413
    with tab_on(host) as tab:
        assert "illegal move" in tab.refusal("move", text="x" * (server.MAX_MESSAGE_BYTES - 100))
        # The connection's reset may overtake the frame that gives the reason.
        with pytest.raises(ConnectionClosed, match=r"1009|no close frame"):
            tab.ask("move", text="x" * server.MAX_MESSAGE_BYTES)


def test_the_number_of_tabs_is_limited():
    with serving("--game", "tictactoe") as host, ExitStack() as stack:
        for _ in range(server.MAX_TABS):
            stack.enter_context(tab_on(host))
        with pytest.raises(ConnectionClosed, match="tabs are open already"):
            stack.enter_context(tab_on(host))


@pytest.mark.parametrize(
    ("request_", "reason"),
    [
        ("{", "must be JSON"),
        ("[" * 100_000, "must be JSON"),
        ("[]", "must be an object"),
        ('{"do": "close"}', "unknown request 'close'"),
        ('{"do": "click"}', "click takes cell"),
        ('{"do": "show", "number": "1"}', "show takes number"),
        ('{"do": "seat", "side": -1, "seat": "A"}', "the side must be"),
        ('{"do": "preset", "engine": "C", "preset": "best"}', "unknown engine"),
        ('{"do": "replay", "number": 0}', "no such game"),
        ('{"do": "open", "content": "é"}', "not in base 64"),
    ],
    ids=lambda text: text[:20],
)
def test_a_malformed_request_is_refused_and_the_game_goes_on(host, request_, reason):
    with tab_on(host) as tab:
        tab.socket.send(request_)
        assert reason in tab.until("error")["text"]
        assert tab.play("b2")["pieces"] == {"b2": "black-counter"}


def test_no_request_loads_code_or_reads_a_path(host, tmp_path):
    code = tmp_path / "game.py"
    code.write_text(f"open({str(tmp_path / 'ran')!r}, 'w')\n")
    name = f"{code}:Game"
    with tab_on(host) as tab:
        assert "only --game" in tab.refusal("new", game=name, options={}, side="0", level="1")
        record = {"format": "plyout-game", "version": 1, "game": name, "moves": []}
        assert "only --game" in tab.refusal(
            "open", content=b64encode(json.dumps(record).encode()).decode()
        )
        for group, method, key in (
            ("prior", "learned", "weights"),
            ("playout", "learned", "weights"),
            ("evaluator", "net", "file"),
            ("evaluator", "python", "name"),
        ):
            values = {key: str(code)}
            reason = tab.refusal("set", engine="A", group=group, methods=method, values=values)
            assert "names a file or a function" in reason
        stored = tab.seen["snapshot"]
    with tab_on(host, stored | {"game": name}) as tab:
        assert "only --game" in tab.seen["notice"]["text"]
    stored["settings"]["A"]["groups"]["prior"] = {
        "methods": "learned",
        "values": {"weights": str(code)},
    }
    with tab_on(host, stored) as tab:
        assert "notice" not in tab.seen and str(code) not in json.dumps(tab.seen["settings"])
    assert not (tmp_path / "ran").exists()


def test_the_package_holds_every_file_of_the_page():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]
    patterns = settings["package-data"]["plyout.play"]
    packaged = {path for pattern in patterns for path in server.PAGE.parent.glob(pattern)}
    assert packaged == set(server.PAGE.rglob("*"))
