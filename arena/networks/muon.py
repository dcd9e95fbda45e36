"""The Muon optimiser (Jordan and others): momentum, made orthogonal before it is applied.

PyTorch's own works in bfloat16, which most processors emulate at a tenth of the speed.
"""

from collections.abc import Iterable

import torch
from torch import Tensor

MOMENTUM = 0.95
# Each Newton-Schulz step maps a singular value s to a·s + b·s³ + c·s⁵.
STEPS, A, B, C = 5, 3.4445, -4.775, 2.0315
# The root mean square of an update, which is about AdamW's, so that one rate serves both.
UPDATE_SIZE = 0.2


def orthogonal(matrix: Tensor) -> Tensor:
    """With the same singular vectors, and singular values near 1."""
    if matrix.shape[0] > matrix.shape[1]:
        return orthogonal(matrix.T).T
    matrix = matrix / matrix.norm().clamp(min=1e-7)
    for _ in range(STEPS):
        gram = matrix @ matrix.T
        matrix = A * matrix + (B * gram + C * gram @ gram) @ matrix
    return matrix


class Muon(torch.optim.Optimizer):
    def __init__(self, matrices: Iterable[Tensor], rate: float, weight_decay: float) -> None:
        super().__init__(matrices, {"lr": rate, "weight_decay": weight_decay})

    @torch.no_grad()
    def step(self) -> None:
        (group,) = self.param_groups
        for matrix in group["params"]:
            mean = self.state[matrix].setdefault("momentum_buffer", torch.zeros_like(matrix))
            mean.lerp_(matrix.grad, 1 - MOMENTUM)
            update = orthogonal(matrix.grad.lerp(mean, MOMENTUM))
            matrix.mul_(1 - group["lr"] * group["weight_decay"])
            matrix.sub_(update, alpha=group["lr"] * UPDATE_SIZE * max(matrix.shape) ** 0.5)
