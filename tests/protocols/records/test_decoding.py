import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from games.support.errors import InputError
from tests.protocols.records.loading import loaded, moves_of, says

# Many of these end in the byte of `\`, `]` or `[`, or would take the next byte in another encoding.
LETTERS = {
    "utf-8": "é中表評한ß😀",
    "utf-16": "é中表評崀尀",
    "latin-1": "éàüßñ¿°",
    "cp1252": "éœ€…”ü",
    "cp1251": "ходбелыхя",
    "koi8-r": "ходбелыхя",
    "shift_jis": "表能ソ十評望ゾ江ー黒ｱ",
    "euc-jp": "表評黒目",
    "iso2022_jp": "報告維楔ぽボ黒",
    "gbk": "錦黑棋乗乚慭慮",
    "gb18030": "錦黑乗乚😀",
    "big5": "功許蓋也包因黑",
    "euc-kr": "바둑흑집",
    "iso2022_kr": "바둑흑집",
}
TREE = "(;{}SZ[9]C[{}];B[aa]C[{}](;W[bb]C[{}](;B[cc]C[{}])(;B[dd];W[ee]))(;W[ff]C[{}];B[gg]C[{}]))"
MAIN_LINE = "B:A9 W:B8 B:C7"
AFTER = ["", "\n", "(;SZ[9];B[hh];W[ii];B[ha])", "\n-- \nBye [1]"]


def record_in(encoding, claim, comments, after=""):
    texts = (text.replace("\\", "\\\\").replace("]", "\\]") for text in comments)
    return (TREE.format(claim, *texts) + after).encode(encoding)


@st.composite
def commented(draw, words):
    encoding = draw(st.sampled_from(sorted(LETTERS)))
    comment = st.lists(st.sampled_from([*LETTERS[encoding] * 2, *words]), max_size=5).map("".join)
    comments = draw(st.lists(comment, min_size=6, max_size=6))
    return encoding, comments, draw(st.sampled_from(AFTER))


@settings(max_examples=500)
@given(commented([*"()[]\\; a", ";B[hh]", ")(;W["]))
def test_comments_in_a_declared_encoding_leave_the_main_line_as_it_is(case):
    encoding, comments, after = case
    if encoding == "latin-1":  # `é\];W[]` alone is also GBK, which editors do call Latin-1
        comments = [text.replace(";W[", ";W[]") for text in comments]
    content = record_in(encoding, f"CA[{encoding}]", comments, after)
    assert moves_of(loaded(content).record) == MAIN_LINE


@settings(max_examples=500)
@given(commented([*"()]\\; a", " [2d]: "]), st.sampled_from(["", "CA[UTF-8]", "CA[ISO-8859-1]"]))
def test_so_do_comments_in_an_encoding_that_is_not_declared(case, claim):
    encoding, comments, after = case
    assert moves_of(loaded(record_in(encoding, claim, comments, after)).record) == MAIN_LINE


@pytest.mark.parametrize("claim", ["", "CA[ISO-8859-1]", "CA[UTF-8]"])
def test_an_accent_at_the_end_of_a_variation_does_not_join_the_next(claim):
    text = f"(;{claim}SZ[9](;B[cc]C[raté])(;B[dd];W[ff];B[fd]))"
    assert moves_of(loaded(text.encode("latin-1")).record) == "B:C7"


@pytest.mark.parametrize("claim", ["GB2312", "Shift_JIS", "Big5", "ISO-8859-1"])
@pytest.mark.parametrize("comment", ["中", "中文", "é"])
def test_a_record_that_was_converted_to_utf_8_may_keep_its_old_claim(claim, comment):
    found = loaded(record_in("utf-8", f"CA[{claim}]PB[{comment}]", [comment] * 6))
    assert (moves_of(found.record), found.header.get("PB")) == (MAIN_LINE, comment)


def test_a_clean_claim_is_trusted():
    found = loaded("(;CA[Shift_JIS]SZ[9];B[aa]C[評;W[bb];B[cc])".encode("shift_jis"))
    assert moves_of(found.record) == "B:A9 B:C7" and not says(found, "encoding")


def test_a_guess_is_reported():
    assert says(loaded("(;PB[黒表];B[aa])".encode("shift_jis")), "guessed to be cp932")


def test_a_name_that_was_cut_in_mid_character_spoils_no_other():
    found = loaded("(;PB[柯洁]PW[古力]RU[中国];B[aa])".encode().replace("力".encode(), b"\xe5\x8a"))
    assert (found.header.get("PB"), found.header.get("PW")) == ("柯洁", "古\ufffd")


def test_no_reading_mends_a_record_that_is_cut_short():
    with pytest.raises(InputError, match=r"cut short.*\(read as cp1252\)"):
        loaded("(;SZ[9]C[raté](;B[aa];W[bb])".encode("latin-1"))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Zoë Müller"), ("shift_jis", "山田 九段"), ("euc_jp", "コミ 黒"),
        ("gbk", "王明 九段"), ("big5", "黑 九段"), ("euc_kr", "김민 9단"),
        ("cp1251", "Иван Петров"), ("koi8-r", "Иван Петров"),
    ],
)  # fmt: skip
def test_a_name_is_read_with_no_claim(encoding, name):
    assert loaded(f"(;PB[{name}];B[aa])".encode(encoding)).header.get("PB") == name


@pytest.mark.parametrize("name", ["wink;]", "[club]ann", "[ann]"])
def test_a_name_may_have_brackets_that_its_server_did_not_escape(name):
    found = loaded(f"(;PB[{name}]PW[{name}];B[aa])")
    assert (found.header.get("PW"), moves_of(found.record)) == (name, "B:A19")
