"""The forms of a KataGo file, and those that are refused."""

import gzip
import math
import random
import struct

import numpy as np
import pytest
from onnx import helper, parser

from engine.network.katago import file
from engine.network.katago.network import KataGoNetwork, is_katago
from games.go.rules import GoRules
from games.support.errors import InputError
from tests.engine.network.katago_files import random_network
from tests.engine.network.test_katago import assert_close, batch
from tests.engine.networks import linear_model

BLOCKS = ["ordinary", "nested", "attention", "feed_forward"]
PLAIN = random_network(17, BLOCKS, channels=8, packed=False)
TEXT = random_network(17, BLOCKS, channels=8, packed=False, binary=False)
HEADER, STEM = b"150\n" + b"0\n" * 8, b"conv\n3\n3\n22\n8\n1\n1\n@BIN@"
# The policy is the mover's stones, the ownership the opponent's, and the pass's logit the area.
GRAPH = """
<ir_version: 9, opset_import: ["": 18]>
network (float[n,22,6,8] InputSpatial, float[n,19,1,1] InputGlobal, float[n,1,6,8] InputMask)
=> (float[n,1,1,1] OutputPolicyPass, float[n,1,6,8] OutputPolicy, float[n,3,1,1] OutputValue,
    float[n,4,1,1] OutputScoreValue, float[n,1,6,8] OutputOwnership)
<int64[1] own = {1}, int64[1] other = {2}, int64[2] board = {2, 3}, int64[3] results = {9, 0, 0},
 int64[4] scores = {0, 0, 5, 0}>
{
    OutputPolicyPass = ReduceSum(InputMask, board)
    OutputPolicy = Gather<axis = 1>(InputSpatial, own)
    OutputOwnership = Gather<axis = 1>(InputSpatial, other)
    OutputValue = Gather<axis = 1>(InputGlobal, results)
    OutputScoreValue = Gather<axis = 1>(InputGlobal, scores)
}
"""
NOTES = {
    "metadataVersion": "1",
    "modelVersion": "8",
    "build.nnXLen": "8",
    "build.nnYLen": "6",
    "build.requireExactNNLen": "false",
    "postProcess.leadMultiplier": "10",
    "postProcess.outputScaleMultiplier": "2",
}


def exported(changes=()):
    model, notes = parser.parse_model(GRAPH), NOTES | dict(changes)
    helper.set_model_props(model, {f"katago.{key}": value for key, value in notes.items()})
    return model.SerializeToString()


def with_first_weight(number):
    start = PLAIN.index(STEM) + len(STEM)
    return PLAIN[:start] + struct.pack("<f", number) + PLAIN[start + 4 :]


FORMS = {
    "bin.gz": gzip.compress(PLAIN),
    "txt": TEXT,
    "txt.gz": gzip.compress(TEXT),
    "crlf": TEXT.replace(b"\n", b"\r\n"),
    "no last newline": TEXT.rstrip(),
    "preferences": PLAIN.replace(HEADER, b"150\n0\n1\n1\n" + b"0\n" * 5),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_file_gives_the_same(form):
    assert is_katago(FORMS[form])
    assert_close(KataGoNetwork(FORMS[form])(batch()), KataGoNetwork(PLAIN)(batch()), 0)


def test_other_files_are_not_taken_for_katagos():
    model, _ = linear_model(GoRules({"size": 5}))
    assert not any(map(is_katago, [b"", b"(;GM[1])", model.SerializeToString()]))


def nested(depth):
    return ("nested", [nested(depth - 1)]) if depth else "ordinary"


REFUSED = {
    "version 7; Plyout reads 8 to 17": PLAIN.replace(b"random\n17", b"random\n7"),
    "version 18; Plyout reads 8 to 17": PLAIN.replace(b"random\n17", b"random\n18"),
    "input planes cannot be '23'": PLAIN.replace(b"17\n22", b"17\n23", 1),
    "human-SL": PLAIN.replace(HEADER, b"150\n1\n" + b"0\n" * 7),
    "an option that": PLAIN.replace(HEADER, b"150\n" + b"0\n" * 7 + b"1\n"),
    "'dilated_block'": PLAIN.replace(b"ordinary_block", b"dilated_block"),
    "'ACTIVATION_GELU'": PLAIN.replace(b"_RELU", b"_GELU"),
    "without SwiGLU": PLAIN.replace(b"8\n24\n1\nrms", b"8\n24\n0\nrms"),
    "dilation cannot be '2'": PLAIN.replace(STEM, STEM.replace(b"1\n1", b"2\n2")),
    "kernel cannot be '4'": PLAIN.replace(STEM, STEM.replace(b"3", b"4")),
    "channels cannot be '9'": PLAIN.replace(STEM, STEM.replace(b"8", b"9")),
    "channels cannot be '999999999'": PLAIN.replace(b"trunk\n4\n8", b"trunk\n4\n999999999"),
    "heads cannot be '4096'": PLAIN.replace(b"block\n2\n2\n8", b"block\n4096\n1\n8"),
    "key heads cannot be '3'": PLAIN.replace(b"block\n2\n2\n8", b"block\n2\n3\n8"),
    "a head cannot be '8192'": PLAIN.replace(b"block\n2\n2\n8\n8", b"block\n2\n2\n8\n8192"),
    "even number": PLAIN.replace(b"block\n2\n2\n8", b"block\n2\n2\n7"),
    "should be a positive": PLAIN.replace(b"\n0.01\n", b"\n-0.01\n"),
    "not a finite number": with_first_weight(math.nan),
    "too large": TEXT.replace(b"\n0.01\n", b"\n1e39\n"),
    "gzip data is damaged or cut short": gzip.compress(PLAIN)[:-9] + b"\xff",
    # Its damaged end is never reached.
    "over 100 times its size": gzip.compress(PLAIN + bytes(1000 * len(PLAIN)))[:-9],
    "not a KataGo network": gzip.compress(bytes(1 << 20)),
    "metadataVersion is '2'": exported({"metadataVersion": "2"}),
    "of version 19": exported({"modelVersion": "19"}),
    "players' ranks": exported({"metaEncoderVersion": "1"}),
    "nnXLen must be": exported({"build.nnXLen": "100000"}),
    "not a whole ONNX file": exported()[:-3],
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_file_is_refused_by_its_fault(message):
    with pytest.raises(InputError, match=message):
        KataGoNetwork(REFUSED[message])


def test_a_file_past_a_limit_is_refused(monkeypatch):
    KataGoNetwork(random_network(blocks=[nested(7)], channels=128))
    with pytest.raises(InputError, match="nested more than 8 deep"):
        KataGoNetwork(random_network(blocks=[nested(8)], channels=256))
    with pytest.raises(InputError, match="more than 10,000 layers"):
        KataGoNetwork(random_network(blocks=["ordinary"] * 1500, channels=1))
    monkeypatch.setattr(file, "MAX_BYTES", 1 << 20)
    oversized = gzip.compress(PLAIN + random.Random(0).randbytes(2 << 20))
    # Its end gives a false size, and is never reached.
    with pytest.raises(InputError, match="it unpacks to more than 1 MiB"):
        KataGoNetwork(oversized[:-9] + bytes(4))
    # This one is not unpacked at all.
    monkeypatch.delattr(file, "gzip")
    with pytest.raises(InputError, match="or unpacks to more than 1 MiB"):
        KataGoNetwork(oversized)


@pytest.mark.parametrize("content", [PLAIN, TEXT], ids=["bin", "txt"])
def test_a_file_that_is_cut_short_is_refused(content):
    for length in random.Random(0).sample(range(len(content) - 20), 50):
        with pytest.raises(InputError):
            KataGoNetwork(content[:length])


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_an_onnx_file_holds_a_smaller_board_in_its_corner_and_its_outputs_are_scaled(pack):
    content = pack(exported())
    assert is_katago(content)
    planes = batch()["planes"]
    logits, values, _, _, ownership, lead = KataGoNetwork(content)({"planes": planes})
    assert (logits[:, :35] == 2 * planes[:, 1].reshape(5, 35)).all() and (logits[:, 35] == 70).all()
    assert ownership == pytest.approx(np.tanh(2 * planes[:, 2].reshape(5, 35)))
    # The logits of a win, a loss and no result are 2, 0 and 0.
    total = math.exp(2) + 2
    assert values == pytest.approx([(total - 3) / total] * 5)
    assert lead == pytest.approx(20 * planes[:, 27, 0, 0] * (total - 1) / total, 1e-5)


def test_an_onnx_file_is_refused_for_boards_and_devices_that_it_is_not_for():
    exact = KataGoNetwork(exported({"build.requireExactNNLen": "true"}))
    assert exact(batch((8, 6)))[0].shape == (5, 49)
    with pytest.raises(InputError, match="exported for 8x6, not 7x5"):
        exact(batch())
    with pytest.raises(InputError, match="exported for 8x6, not 6x8"):
        KataGoNetwork(exported())(batch((6, 8)))
    with pytest.raises(InputError, match="only on the CPU"):
        KataGoNetwork(exported(), "cuda")
