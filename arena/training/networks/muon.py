"""The Muon optimiser (Jordan and others): momentum, made orthogonal before it is applied.

PyTorch's own works in bfloat16, which most processors emulate at a tenth of the speed.
"""

from collections import defaultdict
from collections.abc import Sequence

import torch
from torch import Tensor

from arena.training.networks.centre import Centre

MOMENTUM = 0.95
# Each Newton-Schulz step maps a singular value s to a·s + b·s³ + c·s⁵.
STEPS, A, B, C = 5, 3.4445, -4.775, 2.0315
# The root mean square of an update, which is about AdamW's, so that one rate serves both.
UPDATE_SIZE = 0.2


def orthogonal(stack: Tensor) -> Tensor:
    """Matrices with the same singular vectors, and singular values near 1."""
    if stack.shape[1] > stack.shape[2]:
        return orthogonal(stack.mT).mT
    stack = stack / stack.norm(dim=(1, 2), keepdim=True).clamp(min=1e-7)
    for _ in range(STEPS):
        gram = stack @ stack.mT
        stack = stack.baddbmm(gram.baddbmm(gram, gram, beta=B, alpha=C), stack, beta=A)
    return stack


class Muon(torch.optim.Optimizer):
    """It fits each layer as if its inputs had a mean of 0, and moves the biases to match.

    A ReLU's outputs are all positive. So a plain step shifts a unit's mean, and in time most units
    are nearly always off. Batch normalisation would prevent that too, but slows a step by half.
    """

    def __init__(self, layers: Sequence[Centre], rate: float, weight_decay: float) -> None:
        matrices = [layer.matrix for layer in layers]
        super().__init__(matrices, {"lr": rate, "weight_decay": weight_decay})
        self.layers = layers

    @torch.no_grad()
    def step(self) -> None:
        (group,) = self.param_groups
        by_shape = defaultdict(list)
        for layer in self.layers:
            if "momentum_buffer" not in (state := self.state[layer.matrix]):
                state["momentum_buffer"] = torch.zeros_like(layer.matrix)
            slope = layer.matrix.grad.addr(layer.bias.grad, layer.mean, alpha=-1)
            mean = state["momentum_buffer"].lerp_(slope, 1 - MOMENTUM)
            by_shape[slope.shape].append((layer, slope.lerp_(mean, MOMENTUM)))
        for shape, pairs in by_shape.items():
            layers, slopes = zip(*pairs, strict=True)
            updates = orthogonal(torch.stack(slopes)) * (UPDATE_SIZE * max(shape) ** 0.5)
            for layer, update in zip(layers, updates, strict=True):
                update.add_(layer.matrix, alpha=group["weight_decay"])
                layer.matrix.sub_(update, alpha=group["lr"])
                layer.bias.addmv_(update, layer.mean, alpha=group["lr"])
