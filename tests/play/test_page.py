"""The page around the board, in Chromium."""

import re

import pytest

from tests.play.browsing import Visitor, spots_of
from tests.play.serving import search_threads, wait_for

HEX = "--game", "hex", "--size", 5, "--sims", 200


def hex_visitor(visit, *flags, **options):
    visitor = visit(*HEX, *flags, **options)
    visitor.spots = spots_of("hex", size=5)
    return visitor


def test_a_new_game_is_chosen_and_the_engine_answers(visit):
    visitor = visit()
    page = visitor.page
    page.click("#games [value=hex]")
    page.fill("#option-size", "99")
    page.click("#start")
    visitor.expect("dialog .error").to_contain_text("size must be")
    page.fill("#option-size", "5")
    assert page.input_value("#option-swap") == "on"
    page.select_option("#option-swap", "off")
    page.click("#sides >> text=White")
    page.click("#levels [value='2']")
    page.click("#start")
    visitor.sees_moves(1)
    visitor.expect("#seat-0 :checked").to_have_text("Engine A · level 2")
    page.click("#hint")
    visitor.expect(".hint").to_have_count(1)
    hint = page.text_content("#status").removeprefix("White to move. Try ")
    visitor.spots = spots_of("hex", size=5)
    visitor.click(hint)
    visitor.sees_moves(3)
    assert visitor.pieces()[hint] == "white-counter"
    page.click("#undo")
    visitor.sees_moves(1)
    page.click("#resign")
    page.click("text=Sure?")
    visitor.expect("#status").to_have_text("Black wins by resignation")


def test_the_keys_make_moves_and_step_through_them(visit):
    visitor = hex_visitor(visit, "--side", "all")
    keys = visitor.page.keyboard
    for key in ("b", "ArrowRight", "ArrowUp", "Enter", "Escape", "m", *"a5", "Enter", "Escape"):
        keys.press(key)
    visitor.sees_moves(2)
    assert visitor.moves() == ["d2", "a5"]
    keys.press("ArrowLeft")
    visitor.expect("[aria-current]").to_contain_text("d2")
    assert visitor.pieces() == {"d2": "black-counter"}


def test_a_saved_game_opens_again(visit):
    visitor = visit("--game", "checkers", "--side", "all")
    for move in ("11-15", "22-18", "15x22"):
        visitor.page.fill("#typed input", move)
        visitor.page.keyboard.press("Enter")
    visitor.sees_moves(3)
    pieces, (_, content) = visitor.pieces(), visitor.saved()
    other = visit("--game", "go")
    other.open(content)
    other.sees_moves(3)
    assert other.moves() == ["11-15", "22-18", "15x22"] and other.pieces() == pieces
    other.open(b"(;SZ[9];B[zz])")
    other.expect("#toast").to_contain_text("'zz' is not on the board")
    assert other.pieces() == pieces


def test_a_reload_or_a_new_tab_loses_nothing(visit):
    visitor = hex_visitor(visit, "--side", "all")
    page = visitor.page
    visitor.click("a1", "b2", "c3")
    page.click("#show-settings")
    page.click("#method-reward-formula")
    page.fill("#key-reward-f", "r * 0.99 ** d")
    page.keyboard.press("Enter")
    page.click("#analysts [value=A]")
    page.click("#back")
    visitor.expect("[aria-current]").to_contain_text("b2")
    visitor.page.reload()
    for each in (visitor, Visitor(page.context.new_page(), visitor.address)):
        each.expect(".summary").to_contain_text('reward formula f="r * 0.99 ** d"')
        assert each.moves() == ["a1", "b2", "c3"] and each.pieces().keys() == {"a1", "b2"}


def test_two_settings_search_the_same_position(visit):
    visitor = hex_visitor(visit, "--side", "all")
    page = visitor.page
    visitor.click("c3", "a1")
    page.click("#show-settings")
    page.click("#tab-B")
    page.click("#method-reward-qb")
    page.fill("#key-reward-kq", "lots")
    page.keyboard.press("Enter")
    visitor.expect("#settings .error").to_contain_text("kq must be a number")
    page.fill("#key-reward-kq", "4")
    page.keyboard.press("Enter")
    page.click("#analysts [value=AB]")
    visitor.expect(".engine-B .summary").to_contain_text("plain, reward qb kq=4")
    visitor.expect(".engine-B .heading small").to_have_text(re.compile("^200 visits"))
    for pane in (":first-child", ":last-child"):
        visitor.expect(f".pane{pane} .badge.best").to_have_count(1)
    page.hover(".engine-B .candidate")
    visitor.expect(".pane:last-child .number >> nth=0").to_have_text("1")
    page.click("#fill-graph")
    three_moves = re.compile(r"^0,\S+ 0,\S+ 10,\S+ 20,\S+$")
    visitor.expect("#graph .engine-B polyline").to_have_attribute("points", three_moves)


def test_a_move_is_made_during_a_search_and_a_closed_tab_ends_it(visit):
    visitor = visit("--game", "hex", "--side", "all", "--movetime", 10**6)
    visitor.spots = spots_of("hex")
    visitor.page.click("#analysts [value=A]")
    visitor.expect(".badge.best").to_have_count(1)
    visitor.click("f6")
    visitor.sees_moves(1)
    assert search_threads()
    visitor.page.close()
    wait_for(lambda: not search_threads())


def test_names_and_comments_are_shown_as_text(visit):
    visitor, markup = visit("--game", "go"), "<img src=x><b>Bold</b>"
    visitor.open(f"(;SZ[9]PB[{markup}];B[ee]C[{markup}])".encode())
    visitor.expect("#comment").to_have_value(markup)
    visitor.expect(".player b >> nth=0").to_have_text(markup)
    assert visitor.page.locator("main img").count() == 0


@pytest.mark.parametrize("game", ["hex", "go"])
def test_a_phone_shows_the_whole_board_and_takes_taps(visit, game):
    size = {"width": 360, "height": 640}
    visitor = visit("--game", game, "--side", "all", viewport=size, has_touch=True, is_mobile=True)
    visitor.spots = spots_of(game)
    visitor.page.touchscreen.tap(*visitor.place_of("k10"))
    visitor.sees_moves(1)
    assert visitor.moves()[0].lower() == "k10"
    assert visitor.page.evaluate("document.documentElement.scrollWidth") == size["width"]


def test_an_unsaved_game_is_not_discarded_unasked(visit):
    visitor = hex_visitor(visit, "--side", "all")
    visitor.click("a1"), visitor.sees_moves(1)
    visitor.page.reload(), visitor.sees_moves(1)
    visitor.agrees, record = False, b"(;GM[11]SZ[5];B[a1];W[b1];B[c1])"
    with visitor.page.expect_event("dialog"):
        visitor.open(record)
    visitor.page.click("#new"), visitor.page.click("#start"), visitor.page.click("#cancel")
    visitor.click("b1"), visitor.sees_moves(2)
    visitor.saved(), visitor.open(record), visitor.sees_moves(3)
    assert visitor.questions == ["This game has not been saved. Discard it?"] * 2


def test_a_new_command_offers_the_unsaved_game_that_it_would_replace(visit):
    visitor = hex_visitor(visit, "--side", "all")
    visitor.click("a1"), visitor.sees_moves(1)
    visitor.page.evaluate(
        """() => {
            const stored = { ...JSON.parse(localStorage["plyout-table"]), launch: "another" };
            localStorage["plyout-table"] = JSON.stringify(stored);
            sessionStorage.clear();
        }"""
    )
    visitor.page.reload(), visitor.sees_moves(1)
    assert visitor.questions == ["Your last game has not been saved. Go back to it?"]


def test_a_stored_game_that_cannot_be_taken_up_is_offered_as_a_file(visit):
    visitor = hex_visitor(visit, "--side", "all")
    visitor.click("c4"), visitor.sees_moves(1)
    visitor.page.evaluate(
        """() => {
            const stored = { ...JSON.parse(localStorage["plyout-table"]), game: "gone.py:Game" };
            localStorage["plyout-table"] = sessionStorage["plyout-table"] = JSON.stringify(stored);
        }"""
    )
    visitor.page.reload(), visitor.expect("#toast").to_contain_text("cannot be taken up")
    visitor.expect("#status").to_have_text("Black to move")
    with visitor.page.expect_download() as download:
        visitor.click("a1")
    assert download.value.suggested_filename == "last-game.sgf"
    assert b";B[c4])" in b"".join(download.value.path().read_bytes().split())


def test_the_komi_of_a_new_game_follows_its_handicap(visit):
    page = visit().page
    page.fill("#option-handicap", "4"), page.focus("#option-size")
    assert page.input_value("#option-komi") == "0.5"
    page.fill("#option-komi", "3"), page.fill("#option-handicap", "0"), page.focus("#option-size")
    assert page.input_value("#option-komi") == "3"


def test_an_analysis_of_go_shows_the_lead_and_the_owners(visit):
    visitor = visit("--game", "go", "--size", 5, "--sims", 2000, "--side", "all")
    visitor.open(b"(;GM[1]SZ[5]KM[0.5]AB[ca:ce][bb][bd][db][dd]AW[aa];W[])")
    visitor.sees_moves(1)
    visitor.page.keyboard.press("a")
    visitor.expect(".lead").to_have_text(re.compile(r"B\+2\d\.\d"))
    # The 15 empty points and the dead stone.
    visitor.expect(".likely.side-0").to_have_count(16)
    visitor.expect(".likely.side-1").to_have_count(0)
