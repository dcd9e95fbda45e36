"""What a layer is fed on average, which Muon and the revival of dormant units both need."""

import torch
from torch import Tensor, nn

# A batch is judged by about so many of its cells, or of its positions.
WATCHED = 1000
# The mean is over about the last so many batches.
REMEMBERED = 20


def watched(batch: Tensor) -> Tensor:
    """[rows, channels]: the cells of its first few boards, or its first positions."""
    boards = 1 + WATCHED // batch[0, 0].numel()
    return batch[:boards].detach().movedim(1, -1).flatten(0, -2).float()


class Centre:
    """The running mean of a layer's inputs, with a number for each column of its matrix."""

    def __init__(self, layer: nn.Module, matrix: Tensor, bias: Tensor) -> None:
        self.matrix, self.bias, self.batches = matrix, bias, 0
        self.mean = torch.zeros_like(matrix[0])
        layer.register_forward_pre_hook(self.see)

    def see(self, _: nn.Module, inputs: tuple[Tensor, ...]) -> None:
        channels = watched(inputs[0]).mean(0)
        self.batches += 1
        self.mean.view(-1, len(channels)).lerp_(channels, 1 / min(self.batches, REMEMBERED))
