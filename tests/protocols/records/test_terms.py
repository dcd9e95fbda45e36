"""Komi, rules and the game itself, as records give them or fail to."""

import pytest

from games.go.scoring.counting import RULE_SETS
from games.support.errors import InputError
from protocols.records.loader import Terms
from protocols.records.writer import dump_record
from tests.boards import fen
from tests.pipes import replies, run
from tests.protocols.records.loading import loaded, moves_of, says


@pytest.mark.parametrize("name", ["KM", "KO"])
@pytest.mark.parametrize(
    ("text", "komi"),
    [
        ("0.5", 0.5), (".5", 0.5), ("+6.5", 6.5), ("6 1/2", 6.5), ("6.500000", 6.5), ("5目", 5),
        ("黒6目半", 6.5), ("先番5目半コミ出し", 5.5), ("コミ六目半", 6.5), ("半目", 0.5),
        ("\uff16\uff0e\uff15", 6.5), ("白5目半", -5.5), ("逆コミ3目", -3), ("黑贴3又3/4子", 7.5),
        ("3¾子", 7.5), ("贴7.5目", 7.5), ("3.5子", 7), ("덤 6집반", 6.5), ("none", 0),
        ("Komi: 6.5", 6.5), ("7.5 (area)", 7.5), ("−3.5", -3.5), ("なし", 0),
    ],
)  # fmt: skip
def test_komi_in_words_needs_no_guess(name, text, komi):
    found = loaded(f"(;GM[1]RU[Japanese]{name}[{text}];B[aa])")
    assert (found.record.rules.komi, found.notes) == (komi, [])


@pytest.mark.parametrize("encoding", ["utf-8", "shift_jis"])
def test_the_nihon_ki_in_writes_no_claim_no_gm_and_no_rules(encoding):
    found = loaded("(\nTE[本戦]\nKO[黒6目半]\nGK[1]\n;B[pd];W[dp])".encode(encoding))
    assert (found.record.rules.komi, found.record.rules.rule_set.name) == (6.5, "japanese")


@pytest.mark.parametrize(
    ("root", "komi", "note"),
    [
        ("HA[4]AB[dd][pd][dp][pp]", 0.5, "no komi in a handicap game"),
        ("HA[2]KM[]", 0.5, "no komi in a handicap game"),
        ("HA[1]", 0.5, "no komi in a handicap game"),
        ("AB[dd][pp]", 0.5, "no komi in a handicap game"),
        ("KM[?]", 7.5, "no komi; 7.5 is assumed"),
        ("FF[3]KO[eq]", 7.5, "no komi"),
        ("KO[互先?]", 7.5, "is not understood"),
        ("EV[分先:黑贴6目半]KM[]", 6.5, "taken from EV"),
        ("KM[3.75]", 7.5, "is taken for a komi of 7.5"),
        ("KM[-650]", -6.5, "is taken for"),
        ("KM[350]RU[Chinese]", 7, "is taken for"),
        ("KM[350]RU[Japanese]", 3.5, "is taken for"),
        ("AP[GNU Go:3.8]AP[foxwq]KM[50]HA[2]", 0.5, "is taken for"),
        ("AP[foxwq]KM[0]HA[0]RU[Japanese]", 6.5, "Fox writes KM[0]"),
        ("AP[foxwq]KM[0]HA[0]RU[Chinese]", 7.5, "Fox writes KM[0]"),
        ("KM[65]", 65, "as it stands"),
    ],
)
def test_a_komi_that_is_guessed_is_reported(root, komi, note):
    found = loaded(f"(;{root};W[aa])")
    assert found.record.rules.komi == komi and says(found, note)


@pytest.mark.parametrize("root", ["AP[foxwq]KM[0]HA[1]", "KM[0]", "KM[0]HA[3]"])
def test_no_komi_is_believed_where_it_may_be_true(root):
    assert loaded(f"(;{root};W[aa])").record.rules.komi == 0


@pytest.mark.parametrize("komi", ["3.75", "650", "0.00001"])
def test_our_own_komi_is_taken_to_the_letter(komi):
    record = loaded("(;GM[1])", given=Terms(float(komi))).record
    assert loaded(dump_record(record)).record.rules.komi == float(komi)


@pytest.mark.parametrize(
    ("text", "name", "exact"),
    [
        ("Japanese (1989)", "japanese", True), ("JPN", "japanese", True),
        ("日本ルール", "japanese", True), ("Korean rules", "japanese", True),
        ("中国规则", "chinese", True), ("chinese-ogs", "chinese", True),
        ("Chinese, Pair Go", "chinese", True), ("AGA (Area)", "aga", True), ("BGA", "aga", True),
        ("French", "aga", True), ("NewZealand", "new-zealand", True), ("TT", "tromp-taylor", True),
        ("koSIMPLEscoreTERRITORYtaxSEKIsui0", "japanese", True),
        ("koSIMPLEscoreAREAtaxNONEsui0whbN", "chinese", True),
        ("koSITUATIONALscoreAREAtaxNONEsui0whbN-1", "aga", True),
        ("koSITUATIONALscoreAREAtaxNONEsui1", "new-zealand", True),
        ("koPOSITIONALscoreAREAsui1", "tromp-taylor", True),
        ('{"hasButton":false,"scoring":"AREA","whiteHandicapBonus":"N-1"}', "aga", True),
        ("koSIMPLEscoreTERRITORYtaxALLsui0", "japanese", False),
        ("koSIMPLEscoreAREAtaxNONEsui0button1whbN", "chinese", False),
        ("GOE", "new-zealand", False), ("Ing", "new-zealand", False),
        ("Old Chinese", "chinese", False), ("stone_scoring", "chinese", False),
    ],
)  # fmt: skip
def test_a_rule_set_has_many_spellings(text, name, exact):
    found = loaded(f"(;KM[6.5]RU[{text}])")
    assert (found.record.rules.rule_set.name, says(found, "the nearest")) == (name, not exact)


@pytest.mark.parametrize("root", ["PC[IGS: somewhere]", "US[Brought to you by PANDANET]"])
def test_a_server_that_names_no_rules_is_known_by_its_name(root):
    found = loaded(f"(;{root})")
    assert found.record.rules.rule_set.name == "japanese" and says(found, "names no rules")


def test_loadsgf_keeps_its_rules_where_the_record_has_none_and_says_so(tmp_path):
    (path := tmp_path / "a.sgf").write_text("(;SZ[3]RU[House]AW[ab][bb][ca];B[aa];W[];B[ba])")
    done = run(f"komi 2\nloadsgf {path}\nkgs-rules\nget_komi\n", "--rules", "tromp-taylor")
    assert done.stdout.split() == ["=", "=", "=", "tromp-taylor", "=", "2"]
    assert "'House' are not understood" in done.stderr and "2 is assumed" in done.stderr
    assert "is suicide" in run(f"loadsgf {path}\n").stdout


def test_given_terms_replace_even_those_that_cannot_be_read():
    found = loaded("(;GM[1]KM[lots]RU[Japanese])", None, given=Terms(4, RULE_SETS["aga"]))
    assert (found.record.rules.komi, found.record.rules.rule_set.name, found.notes) == (
        4,
        "aga",
        [],
    )


GOLEM = "(;FF[4]EV[{}]PB[one]PW[two]SZ[5]SO[https://www.littlegolem.net]{})"


@pytest.mark.parametrize("game", ["hex", None])
@pytest.mark.parametrize("event", ["hex.ld.DEFAULT", "null"])
def test_little_golem_starts_hex_with_w_and_mirrors_the_swap(game, event):
    record = loaded(GOLEM.format(event, ";W[bd];B[cc];W[ea];B[resign]"), game).record
    assert moves_of(record) == "B:b4 W:c3 B:e1"
    record = loaded(GOLEM.format(event, ";W[bd];B[swap];W[cc]"), game).record
    assert fen(record) == "5/3o1/2x2/5/5 o"
    assert loaded(dump_record(record), None).record.turns == record.turns


@pytest.mark.parametrize(
    ("text", "game"),
    [
        (GOLEM.format("go9.ch.1", ";B[cc];W[bb]"), "go"),
        (GOLEM.format("null", "KM[6.5];B[cc]"), "go"),
        ("(;SZ[5];B[cc])", "go"),
        ("(;SZ[5]KM[0];B[C3])", "go"),
        ("(;SZ[5]AP[HexGui:0.9];B[c3])", "hex"),
        ("(;SZ[5];B[c2];W[swap-pieces])", "hex"),
        ("(;GM[11]SZ[5];B[cc])", "hex"),
    ],
)
def test_the_game_is_told_without_gm(text, game):
    assert loaded(text, None).record.rules.name == game


@pytest.mark.parametrize(
    ("text", "asked", "cause"),
    [
        (GOLEM.format("havannah.in.size4.4", ";W[E1];B[swap]"), None, "record of 'havannah'"),
        (GOLEM.format("connect6.ch.1", ";B[cc]"), "go", "record of 'connect6'"),
        (GOLEM.format("hex.ch.1", ";W[cc]"), "go", "record of hex, not of go"),
        (GOLEM.format("null", ";B[cc]"), None, "give --game"),
        ("(;SZ[5];B[c3])", None, "give --game"),
        ("(;SZ[5];W[cc])", None, "give --game"),
        ("(;SZ[5]KM[6.5];B[cc])", "hex", "record of go, not of hex"),
    ],
)
def test_another_game_or_a_doubtful_one_is_refused(text, asked, cause):
    with pytest.raises(InputError, match=cause):
        loaded(text, asked)


def test_rules_with_no_name_are_saved_and_loaded_field_by_field(tmp_path):
    path, rules = tmp_path / "a.sgf", "koSIMPLEscoreAREAtaxNONEsui1whbN-1"
    saved = replies(f"kata-set-rules {rules}\nprintsgf {path}\nkata-get-rules")[-1]
    assert replies(f"loadsgf {path}\nkata-get-rules")[-1] == saved and '"N-1"' in saved
