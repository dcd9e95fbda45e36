"""An ONNX file that `katago dumponnx` wrote, by KataGo's docs/ONNX_Model_Files.md.

It is built for one size of board, and a smaller one sits in its top left corner.
"""

import numpy as np

from engine.network.katago.model import PLANES, UNIT, check_kind
from engine.network.onnx_file import Outline
from engine.network.residual.tiles import Array
from engine.network.runtime import RuntimeRunner, in_runtime
from games.support.errors import InputError, quote
from games.support.keys import Integer, Number

OUTPUTS = ["OutputPolicy", "OutputPolicyPass", "OutputValue", "OutputScoreValue", "OutputOwnership"]


class Exported:
    def __init__(self, content: bytes) -> None:
        notes = Outline(content).notes

        def whole(key: str, low: int, high: int) -> int:
            return int(Integer(low, high).parse(key, notes.get(key, "")))

        def unit(name: str, default: float) -> float:
            key = f"katago.postProcess.{name}Multiplier"
            return float(Number(1e-6, 1e6).parse(key, notes.get(key, default)))

        if (form := notes.get("katago.metadataVersion", "")) != "1":
            raise InputError(f"its katago.metadataVersion is {quote(form)}; Plyout reads 1")
        is_human = notes.get("katago.metaEncoderVersion", "0") != "0"
        check_kind(whole("katago.modelVersion", 0, 10**9), is_human)
        self.height, self.width = (whole(f"katago.build.nn{axis}Len", 2, 100) for axis in "YX")
        self.masks = notes.get("katago.build.requireExactNNLen") == "false"
        self.lead_unit, self.deviation_unit = unit("lead", UNIT), unit("scoreStdev", UNIT)
        self.scale, self.runner = unit("outputScale", 1), RuntimeRunner(content)

    def __call__(self, planes: Array, vectors: Array) -> list[Array]:
        count, _, height, width = planes.shape
        spare = self.height - height, self.width - width
        if min(spare) < 0 or (any(spare) and not self.masks):
            raise InputError(
                f"it was exported for {self.width}x{self.height}, not {width}x{height}"
            )
        boards = np.pad(planes[:, :PLANES], [(0, 0), (0, 0), (0, spare[0]), (0, spare[1])])
        inputs = {
            "InputSpatial": boards,
            "InputGlobal": vectors[:, :, None, None],
            "InputMask": boards[:, :1],
        }
        with in_runtime():
            moves, passing, results, scores, owners = self.runner.session.run(OUTPUTS, inputs)
            outputs = [
                moves[:, 0, :height, :width].reshape(count, height * width),
                passing[:, 0].reshape(count, 1),
                results.reshape(count, 3),
                scores[:, :4].reshape(count, 4),
                owners[:, 0, :height, :width].reshape(count, height * width),
            ]
        return [each * self.scale for each in outputs]
