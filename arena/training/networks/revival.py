"""Gives dormant units a new start, after Sokar and others' ReDo.

A ReLU that is off in every position gets no gradient, so it stays off. With no normalisation, that
can happen to a whole block, or to most of the hidden layer, and no loss shows it.
"""

from collections.abc import Mapping

import torch
from torch import Tensor, nn

from arena.training.networks.centre import Centre, watched
from engine.network.residual.model import Block, Model

# A unit is dormant if it has been on less often than this in so many batches in a row.
LEAST_SHARE, PATIENCE = 0.002, 100


class Watch:
    """Over the units of one layer."""

    def __init__(self, layer: nn.Module, centre: Centre) -> None:
        self.idle, self.centre = torch.zeros(()), centre
        layer.register_forward_hook(self.see)

    def see(self, _: nn.Module, __: object, output: Tensor) -> None:
        shares = (watched(output) > 0).float().mean(0)
        self.idle = (self.idle + 1) * (shares < LEAST_SHARE)

    def renewed(self) -> tuple[Tensor, Tensor, Tensor]:
        """The dormant units, with new weights and biases that turn them on about half the time."""
        (units,), mean = torch.where(self.idle >= PATIENCE), self.centre.mean
        rows = torch.randn(len(units), len(mean), device=mean.device) / len(mean) ** 0.5
        self.idle[units] = 0
        return units, rows, -rows @ mean


def renew_block(block: Block, units: Tensor, rows: Tensor, biases: Tensor) -> None:
    block.first.matrix[units], block.first.bias[units] = rows, biases
    block.second.matrix.view(block.second.sizes)[..., units] = 0
    if block.overview is not None:
        block.overview.weight[units] = block.overview.bias[units] = 0


def renew_hidden(model: Model, units: Tensor, rows: Tensor, biases: Tensor) -> None:
    model.hidden.weight[units], model.hidden.bias[units] = rows, biases
    model.whole.weight[:, units] = 0


class Revival:
    """It watches the first model, and changes them all alike."""

    def __init__(self, centres: Mapping[nn.Module, Centre], *models: Model) -> None:
        self.models = models
        layers = [*(block.first for block in models[0].tower), models[0].hidden]
        self.watches = [Watch(layer, centres[layer]) for layer in layers]

    def revive(self) -> None:
        """Under `no_grad`. No new unit has a say in the answers yet."""
        # One question for all, since each makes the program wait for a GPU.
        idlest = torch.stack([watch.idle.max() for watch in self.watches]).tolist()
        for index, watch in enumerate(self.watches):
            if idlest[index] >= PATIENCE:
                renewed = watch.renewed()
                for model in self.models:
                    if index < len(model.tower):
                        renew_block(model.tower[index], *renewed)
                    else:
                        renew_hidden(model, *renewed)
