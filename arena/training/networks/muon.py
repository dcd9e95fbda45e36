"""The Muon optimiser (Jordan and others): momentum, made orthogonal before it is applied.

PyTorch's own works in bfloat16, which most processors emulate at a tenth of the speed.
"""

from collections import defaultdict
from collections.abc import Iterable

import torch
from torch import Tensor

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
    def __init__(self, matrices: Iterable[Tensor], rate: float, weight_decay: float) -> None:
        super().__init__(matrices, {"lr": rate, "weight_decay": weight_decay})

    @torch.no_grad()
    def step(self) -> None:
        (group,) = self.param_groups
        by_shape = defaultdict(list)
        for matrix in group["params"]:
            if "momentum_buffer" not in (state := self.state[matrix]):
                state["momentum_buffer"] = torch.zeros_like(matrix)
            mean = state["momentum_buffer"].lerp_(matrix.grad, 1 - MOMENTUM)
            by_shape[matrix.shape].append((matrix, matrix.grad.lerp(mean, MOMENTUM)))
        for shape, pairs in by_shape.items():
            matrices, slopes = zip(*pairs, strict=True)
            for matrix, update in zip(matrices, orthogonal(torch.stack(slopes)), strict=True):
                matrix.mul_(1 - group["lr"] * group["weight_decay"])
                matrix.sub_(update, alpha=group["lr"] * UPDATE_SIZE * max(shape) ** 0.5)
