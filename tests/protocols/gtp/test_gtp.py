import pytest

from tests import outside
from tests.pipes import Process, plyout, replies, run

SPECIFICATION = """protocol_version name version known_command list_commands quit boardsize
    clear_board komi fixed_handicap place_free_handicap set_free_handicap play genmove undo
    time_settings time_left final_score final_status_list loadsgf reg_genmove showboard"""

# Black has the left three columns and White the right four; B3 and F6 are dead.
FINISHED = """boardsize 7
    play b C1,C2,C3,C4,C5,C6,C7,A5,B5,F6
    play w D1,D2,D3,D4,D5,D6,D7,E4,F4,G4,B3"""


def set_up(engine, script):
    for line in script.splitlines():
        *command, arguments = line.split()
        for argument in arguments.split(","):
            engine.gtp(" ".join([*command, argument]))


def play_to_two_passes(ours, gnugo, komi):
    ours.gtp("set_search resign=0")
    for engine in (ours, gnugo):
        set_up(engine, f"boardsize 7\nkomi {komi}")
    turns, moves = [("b", ours, gnugo), ("w", gnugo, ours)], []
    while moves[-2:] != ["pass", "pass"]:
        colour, mover, other = turns[len(moves) % 2]
        moves.append(mover.gtp(f"genmove {colour}").lower())
        other.gtp(f"play {colour} {moves[-1]}")
        assert len(moves) < 200


def test_framing_follows_the_specification():
    script = "7 name # comment\n\n  \n# only a comment\r\n8\tna\x01me\r\n"
    script += "9 nonsense\nNAME\n10\nquit\nname"
    assert run(script).stdout == (
        "=7 Plyout\n\n=8 Plyout\n\n?9 unknown command\n\n= Plyout\n\n?10 unknown command\n\n= \n\n"
    )


def test_every_command_of_the_specification_is_known():
    listed, known, unknown = replies("list_commands\nknown_command genmove\nknown_command go")
    assert set(SPECIFICATION.split()) <= set(listed.split())
    assert (known, unknown) == ("= true", "= false")


@pytest.mark.parametrize(
    ("game", "failures"),
    [
        (
            "go",
            {
                "play b E5": "illegal move: E5 is occupied",
                "play b K1": "illegal move: 'k1' is not on the board",
                "play b I1": "illegal move",
                "play red A1": "syntax error: the colour",
                "play b": "syntax error: play takes COLOUR MOVE",
                "genmove": "syntax error",
                "boardsize 26": "unacceptable size",
                "boardsize 1": "unacceptable size",
                "boardsize 9 26": "unacceptable size",
                "boardsize nine": "syntax error",
                "komi inf": "syntax error: komi",
                "fixed_handicap 2": "board not empty",
                "fixed_handicap 10": "invalid number of stones",
                "place_free_handicap 1": "invalid number of stones",
                "set_free_handicap A1 A1": "bad vertex list",
                "set_free_handicap A1 pass": "bad vertex list",
                "final_status_list sleepy": "syntax error",
                "time_settings 1 2": "syntax error",
                "time_left b soon 0": "syntax error",
                "loadsgf /no/such/file": "cannot load file: no such file",
                "loadsgf /": "cannot load file: not a regular file",
                "set_random_seed x": "seed must be",
                "search_stats": "there has been no search yet",
                "help me": "unknown help topic",
                "x" * (2**20 + 1): "the line is longer than 1 MiB",
            },
        ),
        (
            "hex",
            {
                "play w e5": "illegal move: e5 is occupied",
                "play w pass": "illegal move: Hex has no pass",
                "play w swap-pieces": "illegal move: the swap rule is off",
                "boardsize 20 3": "unacceptable size",
                "final_score": "cannot score",
                "fixed_handicap 2": "unknown command",
            },
        ),
    ],
)
def test_bad_input_names_the_cause_and_changes_nothing(game, failures):
    look = ["showboard", "get_config"]
    script = "\n".join(["play b E5", *look, *failures, *look])
    _, board, config, *answers, board_after, config_after = replies(
        script, "--game", game, "--size", 9
    )
    for answer, cause in zip(answers, failures.values(), strict=True):
        assert answer.startswith(f"? {cause}")
    assert (board, config) == (board_after, config_after)


def test_colours_need_not_alternate_and_undo_goes_back_to_the_start():
    script = "showboard\nplay w A1\ngenmove w\nreg_genmove b\nundo\nundo\nshowboard\nundo"
    answers = replies(script, "--size", 5, "--sims", 50)
    assert answers[0] == answers[6] and answers[7] == "? cannot undo"


def test_a_repeated_position_is_accepted_but_never_offered():
    with plyout("--size", 2, "--sims", 200) as engine:
        set_up(engine, "play b A1\nplay w B2\nplay b A2\nplay w B1\nplay b A1\nplay w A2")
        engine.gtp("set_search resign=0")
        assert engine.gtp("all_legal_moves b") == engine.gtp("reg_genmove b") == "pass"
        assert engine.gtp("play b A1") == ""


def test_komi_and_handicap_keep_each_other_and_the_moves():
    with plyout("--size", 9) as engine:
        assert engine.gtp("fixed_handicap 2") == "C3 G7"
        engine.gtp("play w E5")
        engine.gtp("komi 0.5")
        assert engine.gtp("get_komi") == "0.5"
        assert len(engine.gtp("all_legal_moves b").split()) == 81 - 3 + 1
        engine.gtp("undo")
        assert len(engine.gtp("all_legal_moves w").split()) == 81 - 2 + 1


def test_the_final_score_leaves_out_dead_stones():
    with plyout() as engine:
        set_up(engine, FINISHED)
        assert engine.gtp("final_status_list dead").split("\n") == ["B3", "F6"]
        assert len(engine.gtp("final_status_list alive").split()) == 19
        assert engine.gtp("final_status_list seki") == ""
        for komi, score in (("7.5", "W+14.5"), ("-7", "0"), ("-10", "B+3")):
            engine.gtp(f"komi {komi}")
            assert engine.gtp("final_score") == score


@pytest.mark.parametrize("preset", ["plain", "best"])
def test_the_winner_of_a_finished_game_passes(preset):
    with plyout("--sims", 1000, "--seed", 1, "--preset", preset) as engine:
        set_up(engine, FINISHED)
        assert engine.gtp("reg_genmove w") == "pass"
        engine.gtp("play b pass")
        assert engine.gtp("genmove w") == "pass"


@pytest.mark.parametrize(("preset", "move"), [("plain", "pass"), ("best", "resign")])
def test_only_best_resigns_a_lost_game(preset, move):
    with plyout("--sims", 1000, "--seed", 1, "--preset", preset) as engine:
        set_up(engine, FINISHED)
        engine.gtp("komi 60")
        assert engine.gtp("genmove b") == move


def test_an_early_pass_is_not_returned():
    script = "play b E5\nplay w pass\ngenmove b"
    assert replies(script, "--size", 9, "--sims", 1000, "--seed", 1)[-1] != "= pass"


def test_white_does_not_resign_to_a_handicap():
    script = "fixed_handicap 9\ngenmove w"
    assert replies(script, "--size", 9, "--sims", 500, "--seed", 1)[-1] != "= resign"


@pytest.mark.parametrize(
    ("colour", "size", "komi"), [("b", 9, 6.5), ("w", 9, 6.5), ("w", 19, 27.5)]
)
def test_dynamic_komi_searches_a_handicap_game_as_if_with_more_komi(colour, size, komi):
    def search(settings):
        script = f"{settings}\nfixed_handicap 3\ngenmove {colour}\nsearch_moves"
        return replies(script, "--size", size, "--sims", 300, "--seed", 1)[-1]

    dynamic = search("komi 0.5\nset_search dynkomi=9")
    assert dynamic == search(f"komi {komi}\nset_search dynkomi=0")
    assert dynamic != search("komi 0.5\nset_search dynkomi=0")


@pytest.mark.parametrize("preset", ["plain", "best"])
def test_games_against_gnu_go_end_with_the_same_winner(preset):
    flags = "--sims", 1000, "--seed", 1, "--preset", preset
    with plyout(*flags) as ours, Process([*outside.gnugo_command(), "--level", 1]) as gnugo:
        play_to_two_passes(ours, gnugo, komi=7.5)
        assert ours.gtp("final_score")[0] == gnugo.gtp("final_score")[0]


def test_what_hexgui_sends_makes_the_game_hex():
    with plyout("--sims", 200) as engine:
        for command in ("name", "version"):
            engine.gtp(command)
        analyses = engine.gtp("hexgui-analyze_commands").split("\n")
        assert all(len(line.split("/")) == 3 for line in analyses)
        for command in ("boardsize 3 2", "clear_board", "play white a1", "showboard"):
            engine.gtp(command)
        assert engine.gtp("all_legal_moves black") == "b1 c1 a2 b2 c2"
        engine.gtp("genmove black")
        engine.gtp("genmove black")
        assert engine.gtp("final_score") == "B+"
        assert engine.gtp("genmove white") == "resign"
        assert engine.gtp("all_legal_moves white") == ""


@pytest.mark.parametrize(("flags", "first"), [(["--game", "go"], "name"), ([], "play b A1")])
def test_hexgui_does_not_override_a_chosen_or_begun_game(flags, first):
    assert replies(f"{first}\nhexgui-analyze_commands\nset_game", *flags)[-1].startswith("= go")


def test_a_clock_replaces_the_default_time_and_a_limit_still_binds():
    script = "time_settings 100000 0 0\ntime_left b 0 0\ngenmove b\nsearch_stats\n"
    script += "set_limit sims=77\ngenmove w\nsearch_stats"
    answers = replies(script, "--preset", "plain", "--size", 25)
    # Two seconds would be thousands of simulations; an empty clock allows a few.
    assert int(answers[3].split()[2]) < 500
    assert answers[6].startswith("= simulations 77\n")


def test_time_left_does_not_undo_a_declared_lack_of_a_clock():
    script = "time_settings 0 1 0\ntime_left b 0 0\ngenmove b\nsearch_stats"
    assert replies(script, "--size", 9, "--sims", 900)[-1].startswith("= simulations 900\n")


def test_playouts_cut_short_are_no_ground_to_resign():
    script = "set_reward immediate horizon=1\n" + "genmove b\ngenmove w\n" * 8
    assert "= resign" not in replies(script, "--size", 9, "--sims", 2000, "--seed", 1)


@pytest.mark.parametrize("seed", range(3))
def test_search_moves_lists_the_choice_and_then_the_rest_by_visits(seed):
    flags = "--game", "hex", "--size", 9, "--sims", 99, "--seed", seed
    move, table = replies("genmove b\nsearch_moves", *flags)
    rows = [line.split() for line in table[2:].split("\n")]
    visits = [int(row[1]) for row in rows]
    assert rows[0][0] == move[2:] and sum(visits) == 99
    assert visits[1:] == sorted(visits[1:], reverse=True)


def test_no_help_holds_an_empty_line():
    topics = ["", "set_game", "reward", "set_limit", "get_config"]
    answers = replies("\n".join(f"help {topic}" for topic in topics))
    assert [answer[0] for answer in answers] == ["="] * len(topics)
    assert "warmup" in answers[2]
