"""Writes a model as the ONNX file that `set_evaluator net` reads."""

import io
import warnings

import onnx
import torch
from torch import Tensor, nn

from arena.training.networks.model import Model
from engine.network.evaluator.source import OWN_PLANES, Inputs
from engine.network.network import (
    BOARD_KEY,
    FORMAT_VERSION,
    GAME_KEY,
    PLANES_KEY,
    PLAYOUTS_KEY,
    VERSION_KEY,
)
from engine.network.onnx_file import Outline
from engine.network.residual.runner import DIGEST_KEY
from engine.network.residual.weights import LONGEST
from games.knowledge import Planes

OPSET = 17


class Predictor(nn.Module):
    def __init__(self, model: Model, has_quality: bool) -> None:
        super().__init__()
        self.model = model
        self.names = ["logits", "values", "length", *["quality"] * has_quality]
        self.names += ["ownership", "score"] * model.shape.has_ownership

    def forward(self, planes: Tensor, priors: Tensor | None = None) -> tuple[Tensor, ...]:
        raw = self.model(planes, priors)
        outputs = {
            "logits": raw.logits,
            "values": torch.tanh(raw.value),
            "length": torch.exp(raw.log_length.clamp(max=LONGEST)),
            "quality": torch.sigmoid(raw.quality),
            "ownership": torch.tanh(raw.ownership),
            "score": raw.score,
        }
        return tuple(outputs[name] for name in self.names)


def export(
    model: Model, planes: Planes, game: str, has_quality: bool, given: Inputs = OWN_PLANES
) -> bytes:
    predictor, file = Predictor(model, has_quality), io.BytesIO()
    inputs = {"planes": torch.zeros(2, *planes.shape)}
    axes = {name: {0: "leaves"} for name in ("planes", *predictor.names)}
    if not model.shape.dense_cells:
        axes["planes"] |= {2: "height", 3: "width"}
        axes["logits"][1] = "actions"
    if model.shape.has_ownership:
        axes["ownership"][1] = "cells"
    if model.shape.takes_priors:
        inputs["priors"], axes["priors"] = torch.zeros(2, planes.actions), axes["logits"]
    with warnings.catch_warnings():
        # The newer exporter takes many seconds, and another package.
        warnings.simplefilter("ignore")
        torch.onnx.export(
            predictor, tuple(inputs.values()), file, input_names=list(inputs),
            output_names=predictor.names, dynamic_axes=axes, opset_version=OPSET, dynamo=False,
            # These keep every weight whole, and under its own name.
            do_constant_folding=False, keep_initializers_as_inputs=True,
        )  # fmt: skip
    exported = onnx.load_model_from_string(file.getvalue())
    del exported.graph.input[len(inputs) :]
    for node in exported.graph.node:
        node.doc_string = ""  # it would name the files of this machine
    digest = Outline(exported.SerializeToString()).digest()
    notes = {VERSION_KEY: FORMAT_VERSION, GAME_KEY: game, DIGEST_KEY: digest}
    notes[BOARD_KEY] = f"{planes.width}x{planes.height}"
    asked = {PLANES_KEY: given.layout, PLAYOUTS_KEY: given.playouts}
    notes |= {key: str(value) for key, value in asked.items() if value}
    onnx.helper.set_model_props(exported, notes)
    return bytes(exported.SerializeToString())
