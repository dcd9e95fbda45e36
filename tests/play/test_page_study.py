"""The tree, the review, the editor and the layout, in Chromium."""

from tests.play.browsing import spots_of
from tests.play.test_page import hex_visitor
from tests.play.test_study import BLUNDER, NOUGHTS, TREE


def test_a_tree_is_walked_annotated_and_saved(visit):
    visitor = visit("--game", "hex")
    page, visitor.spots = visitor.page, spots_of("hex", size=4)
    visitor.open(TREE.encode()), visitor.sees_moves(3)
    page.click("#moves [value=a1]")
    visitor.expect(".variation").to_have_count(2)
    page.click("#choices >> text=b2")
    visitor.expect("#moves .side").to_have_count(2)
    page.keyboard.press("ArrowRight"), page.keyboard.press("ArrowDown")
    visitor.expect(".board .mark").to_have_count(2)
    page.click("#shapes [value=SQ]"), visitor.click("d1")
    visitor.expect(".board .mark").to_have_count(3)
    page.fill("#comment", "Mine"), page.click("#promote")
    visitor.expect("#moves .side").to_have_count(0)
    page.click("#moves [value=a1]"), page.click("#choices >> text=b1")
    visitor.expect("#comment").to_have_value("main")
    page.click("#delete"), page.click("text=Sure?")
    visitor.expect("#choices").to_be_hidden()
    text = b"".join(visitor.saved()[1].split())
    assert (
        text.endswith(b"B[a1];W[b2](;B[c3]C[Mine]LB[a4:x]SQ[d1]TR[d4])(;B[c2]))")
        and b"RE[" not in text
    )


def test_a_review_shows_the_mistake_and_lets_the_player_try_again(visit):
    visitor = visit(*NOUGHTS, "--side", "all")
    page, visitor.spots = visitor.page, spots_of("tictactoe")
    visitor.click(*BLUNDER.split()), visitor.sees_moves(5)
    page.click("#review")
    visitor.expect("#toast").to_have_text("The review found 1 mistake.")
    page.reload()
    visitor.expect("#graph .poor").to_have_count(1)
    visitor.expect("#moves li:has(.poor)").to_contain_text("c3?")
    page.click("#next-mistake")
    visitor.expect(".analysis .mistake").to_have_count(1)
    visitor.expect(".analysis .badge >> nth=0").to_have_text("1")
    page.click("#try-again")
    visitor.expect(".analysis .badge").to_have_count(0)
    visitor.click("a3")
    visitor.expect("#lesson").to_have_text("a3 is a good move.")


def test_a_problem_is_set_up_by_clicks_or_by_its_fen(visit):
    visitor = visit("--game", "checkers", "--side", "all")
    page, visitor.spots = visitor.page, spots_of("checkers")
    page.click("#edit"), page.click("#edit-clear"), page.click("#palette [value=k]")
    visitor.click("a1"), page.click("#palette [value=o]"), visitor.click("h8", "a2")
    visitor.expect("#editor .error").to_have_text("a2 is a light square")
    visitor.click("a2"), page.click("text=White to move >> visible=true")
    page.keyboard.press("ArrowLeft")
    visitor.expect("#edit-text").to_have_value("W:W29:BK4")
    page.click("#edit-done")
    visitor.expect("#status").to_have_text("White to move")
    assert visitor.pieces() == {"a1": "red-king", "h8": "white-man"}
    page.click("#edit"), page.fill("#edit-text", "B:W18:B14"), page.click("#edit-done")
    visitor.expect("#status").to_have_text("Red to move")
    assert visitor.questions and visitor.saved()[0] == "checkers.pdn" and len(visitor.pieces()) == 2


def test_a_link_is_typed_and_offered(visit):
    visitor = hex_visitor(visit, "--side", "all")
    visitor.page.fill("#typed input", "https://hexworld.org/board/#9c1,b2:se5d6")
    visitor.page.keyboard.press("Enter"), visitor.sees_moves(4)
    visitor.page.click("#back")
    visitor.expect("#link").to_have_attribute("href", "https://hexworld.org/board/#9,b2:se5,d6")


def test_two_boards_beside_the_settings_fill_the_stage(visit):
    page = visit("--game", "go", "--sims", 20, viewport={"width": 1366, "height": 768}).page
    page.click("#show-settings"), page.click("#analysts [value=AB]")
    page.wait_for_selector(".compares")
    assert min(board.bounding_box()["width"] for board in page.locator(".board").all()) > 470
