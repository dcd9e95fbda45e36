"""Outside engines are told what the arena referees by, each in its own dialect."""

import shlex

import pytest

from protocols.clients.command import split_command
from tests.arena.runs import PLAIN, QUICK_HEX, arena, games_in, mock, outside_plyout, report, told
from tests.outside import gnugo_command

GO = "--game", "go", "--size", 5, "--sims", 20, "--opening-moves", 0
KATAGO, PACHI, MOHEX = (
    f"list_commands={sign}" for sign in ("kata-set-rule", "pachi-result", "param_mohex")
)


def dialogue(folder, engine, *flags):
    arena("match", "--games", 2, "--jobs", 1, "--log", "--out", folder, *flags, PLAIN, engine)
    return told(folder)


@pytest.mark.parametrize(
    ("sign", "flags", "commands"),
    [
        (
            KATAGO,
            (*GO, "--rules", "japanese"),
            ["kata-set-rules japanese", "kata-set-rule ko POSITIONAL"],
        ),
        (KATAGO, (*GO, "--rules", "tromp-taylor"), ["kata-set-rule suicide true"]),
        (KATAGO, (*GO, "--clock", "9+0.5"), ["kata-time_settings fischer 9 0.5"]),
        (KATAGO, (*GO, "--movetime", 0.25), ["time_settings 0 0.25 1"]),
        (PACHI, (*GO, "--movetime", 2), ["kgs-rules chinese", "time_settings 0 2 1"]),
        (
            MOHEX,
            (*QUICK_HEX, "--movetime", 0.5),
            ["param_game allow_swap 0", "param_mohex max_time 0.5"],
        ),
        (
            MOHEX,
            (*QUICK_HEX, "--clock", 9),
            ["param_game game_time 9", "param_mohex use_time_management 1"],
        ),
    ],
)
def test_an_engine_is_told_the_terms_in_its_dialect(tmp_path, sign, flags, commands):
    assert set(commands) <= set(dialogue(tmp_path, mock(sign, "resign"), *flags))


def test_what_an_engine_cannot_be_told_is_a_warning(tmp_path):
    dialogue(tmp_path, mock("time_settings=?", "resign"), *GO, "--clock", 9)
    rules, clock, *_ = report(tmp_path)["notes"]
    assert "cannot be told the rules" in rules and "cannot be told the clock" in clock


@pytest.mark.parametrize(
    ("visits", "limit", "commands"),
    [
        (500, ("--movetime", 1), ["maxVisits 1000000000000", "lagBuffer 0"]),
        (1, ("--movetime", 1), ["lagBuffer 0"]),
        (500, ("--clock", 9), ["maxVisits 1000000000000"]),
        (500, (), []),
    ],
)
def test_katago_s_stock_limits_give_way_to_the_match_s(tmp_path, visits, limit, commands):
    lines = dialogue(tmp_path, mock(KATAGO, f"kata-get-param={visits}", "resign"), *GO, *limit)
    assert [line[15:] for line in lines if line.startswith("kata-set-param")] == commands


@pytest.mark.parametrize("words", [["gtp", "-config"], []])
def test_katago_s_win_rate_is_taken_only_if_it_is_surely_the_mover_s(tmp_path, words):
    engine = mock("list_commands=kata-set-rule lz-genmove_analyze", "resign", *words)
    lines = dialogue(
        tmp_path, f"{engine} 'lz-genmove_analyze=\nplay resign'", *GO, "--adjudicate", 1
    )
    assert any("lz-genmove_analyze" in line for line in lines) == bool(words)
    assert any("not adjudicated" in note for note in report(tmp_path)["notes"]) != bool(words)


def test_katago_is_told_to_capture_dead_stones_once_the_score_is_disputed(tmp_path):
    (book := tmp_path / "openings").write_text("A1 C3 pass B2 pass D4 pass B4 pass D2")
    flags = "--size", 5, "--games", 1, "--openings", book, "--log", "--out", tmp_path
    arena("match", *flags, mock("final_score=B+1"), mock(KATAGO, "final_score=W+1"))
    commands = [line for line in told(tmp_path) if not line.startswith("play")]
    first = commands.index("genmove white")
    assert commands[first : first + 4] == [
        "genmove white",
        "final_score",
        "kata-set-rule friendlyPassOk false",
        "genmove white",
    ]
    assert "kata-set-rule friendlyPassOk false" not in commands[:first]


def test_less_than_a_second_left_is_never_told_as_zero(tmp_path):
    commands = dialogue(tmp_path, mock(PACHI, "resign"), *GO, "--clock", "0.9+0.1")
    assert [line for line in commands if "time" in line] == [
        "time_settings 1 0 0",
        "time_left white 1 0",
    ]


def test_after_a_swap_an_engine_gets_the_mirrored_stone(tmp_path):
    (book := tmp_path / "openings").write_text("b4 swap-pieces\n")
    flags = "--game", "hex swap=on", "--size", 5, "--sims", 20, "--openings", book
    dialogue(tmp_path, mock(MOHEX, "resign"), *flags)
    assert told(tmp_path, "0-00001-black")[-5:-1] == [
        "clear_board",
        "param_game allow_swap 0",
        "play white d2",
        "genmove black",
    ]


def test_a_ugi_engine_gets_the_komi_and_is_ready_before_the_game(tmp_path):
    engine = outside_plyout("ugi", "--game", "go", "--size", 5)
    assert dialogue(tmp_path, engine, *GO, "--komi", 3.5, "--max-moves", 2)[:4] == [
        "ugi",
        "setoption name game.komi value 3.5",
        "isready",
        "uginewgame",
    ]


def test_gnu_go_keeps_to_superko_without_being_asked(tmp_path):
    # Left to itself, GNU Go captures at A1 as Black, which repeats the first position.
    (book := tmp_path / "openings").write_text("A1 B2 pass A2 pass B1\n")
    engine = "gtp:" + shlex.join([gnugo_command()[0], "--mode", "gtp", "--level", "1"])
    flags = "--size", 2, "--sims", 1, "--games", 2, "--komi", 0.5, "--openings", book
    arena("match", *flags, "--out", tmp_path, PLAIN, engine)
    assert report(tmp_path)["forfeits"] == 0


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r"C:\Go\gnugo.exe --mode gtp", [r"C:\Go\gnugo.exe", "--mode", "gtp"]),
        (
            r'"C:\Program Files\k.exe" -m nets\b6.gz',
            [r"C:\Program Files\k.exe", "-m", r"nets\b6.gz"],
        ),
        (r"""C:\k.exe --name="a b" 'D:\c d' #1""", [r"C:\k.exe", "--name=a b", r"D:\c d", "#1"]),
        (r"\\host\share\pachi", [r"\\host\share\pachi"]),
        (r".\bin\mohex.exe", [r".\bin\mohex.exe"]),
        (r"my\ engine 'a b'", ["my engine", "a b"]),
    ],
)
def test_a_windows_path_survives_splitting(text, words):
    assert split_command(text) == words


def test_a_loss_on_time_and_a_count_are_written_as_sgf_writes_them(tmp_path):
    arena(
        "match",
        *GO,
        "--games",
        2,
        "--clock",
        0.5,
        "--out",
        tmp_path / "time",
        PLAIN,
        mock("babble"),
    )
    assert "RE[B+T]" in (tmp_path / "time/sgf/0-00000.sgf").read_text()
    # Black's one stone owns all 25 points.
    arena("match", *GO, "--games", 2, "--out", tmp_path / "count", mock("c3"), mock())
    assert games_in(tmp_path / "count")[0]["margin"] == 17.5
    assert "RE[B+17.5]" in (tmp_path / "count/sgf/0-00000.sgf").read_text()
