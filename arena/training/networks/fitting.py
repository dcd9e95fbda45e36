"""A residual network's losses, and its optimisers."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import torch
from torch import Tensor, nn
from torch.nn import functional

from arena.training.networks.centre import Centre
from arena.training.networks.examples import Array
from arena.training.networks.learner import OTHER_CHOICE, VALUE_ERROR, Learner, known_mean, surprise
from arena.training.networks.muon import Muon
from arena.training.networks.revival import Revival
from engine.network.residual.model import Convolution, Model, Shape
from engine.network.residual.weights import POINTS

BATCH = 128
RATE, WEIGHT_DECAY = 3e-3, 0.02
WEIGHTS = {"policy": 1, "value": 2, "quality": 1, "length": 0.2, "ownership": 1.5, "score": 0.3}

# The fields of `Examples`, as arrays or as tensors.
Batch = Sequence[Array] | Sequence[Tensor]


def distance(guesses: Tensor, targets: Tensor) -> Tensor:
    return known_mean(
        functional.huber_loss(guesses, targets.nan_to_num(), reduction="none"), targets
    )


def losses_of(model: Model, batch: Batch) -> dict[str, Tensor]:
    device = model.trust.device
    planes, priors, policy, policy_weight, *targets = (
        torch.as_tensor(each, device=device) for each in batch
    )
    value, value_weight, quality, length, ownership, score = targets
    raw = model(planes.contiguous(memory_format=torch.channels_last), priors)
    logs, shares = raw.logits.masked_fill(policy < 0, -1e4).log_softmax(1), policy.clamp(min=0)
    divergences = -(shares * logs + torch.special.entr(shares)).sum(1)
    # tanh(x) = 2·sigmoid(2x) - 1.
    losses = {
        "policy": (divergences * policy_weight).sum() / policy_weight.sum().clamp(min=1e-6),
        "value": surprise(2 * raw.value, (value + 1) / 2, value_weight),
        "quality": surprise(raw.quality, quality),
        "length": distance(raw.log_length, length.log()),
    }
    if model.shape.has_ownership:
        losses["ownership"] = surprise(2 * raw.ownership, (ownership + 1) / 2)
        losses["score"] = distance(raw.score / POINTS, score / POINTS)
    if not torch.is_grad_enabled():
        losses[OTHER_CHOICE] = (logs.argmax(1) != policy.argmax(1)).float().mean()
        losses[VALUE_ERROR] = known_mean((raw.value.tanh() - value.nan_to_num()).abs(), value)
    return losses


class TowerLearner(Learner[Model]):
    rate, weights = RATE, WEIGHTS

    def __init__(self, shape: Shape, seed: int, checkpoint: Path, device: str = "cpu") -> None:
        torch.manual_seed(seed)
        torch.backends.cudnn.benchmark = True
        model = Model(shape).to(device)
        centres: dict[nn.Module, Centre] = {
            layer: Centre(layer, layer.matrix, layer.bias)
            for layer in model.modules()
            if isinstance(layer, Convolution)
        }
        # AdamW would move all of a hidden unit's weights one way at once, and soon switch it off.
        centres[model.hidden] = Centre(model.hidden, model.hidden.weight, model.hidden.bias)
        matrices = {centre.matrix for centre in centres.values()}
        others = [each for each in model.parameters() if each not in matrices]
        optimisers = [
            Muon(list(centres.values()), RATE, WEIGHT_DECAY),
            torch.optim.AdamW(others, RATE, weight_decay=WEIGHT_DECAY),
        ]
        super().__init__(model, optimisers, checkpoint)
        self.revival = Revival(centres, self.model, self.average)

    def losses_of(self, model: Model, batch: Batch) -> dict[str, Tensor]:
        return losses_of(model, batch)

    def mend(self) -> None:
        self.revival.revive()

    def restore(self, parts: list[Any]) -> None:
        if parts[0]["whole.bias"].shape == self.model.whole.bias.shape:
            super().restore(parts)
        else:  # the game's actions are laid out otherwise now, so the heads begin again
            self.begin_with({name: each.numpy() for name, each in parts[1].items()})
