"""The losses, the optimisers, and the checkpoint that holds their state."""

import ctypes
import io
import platform
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional
from torch.optim.swa_utils import get_ema_multi_avg_fn

from arena.match.store import reading
from arena.training.networks.examples import Array
from arena.training.networks.model import Model, Shape
from arena.training.networks.muon import Muon
from arena.training.networks.revival import Revival
from engine.network.residual.weights import POINTS
from games.support.errors import InputError
from protocols.io.saving import write_whole

BATCH = 128
RATE, WARMUP_STEPS, WEIGHT_DECAY = 3e-3, 30, 0.02
# AdamW would move all of a hidden unit's weights one way at once, which soon switches it off.
FOR_MUON = "matrix", "hidden.weight"
# The network that plays is the mean of the weights over about the last so many steps.
AVERAGED_STEPS = 200
WEIGHTS = {"policy": 1, "value": 2, "quality": 1, "length": 0.2, "ownership": 1.5, "score": 0.3}
OTHER_CHOICE, VALUE_ERROR = "other first choice", "value's error"

# The fields of `Examples`, as arrays or as tensors.
Batch = Sequence[Array] | Sequence[Tensor]


def keep_freed_memory() -> None:
    """glibc gives every large tensor back to the system, and a third of a step goes on faults."""
    trim_threshold, mmap_threshold = -1, -3
    if platform.libc_ver()[0] == "glibc":
        for option in (trim_threshold, mmap_threshold):
            ctypes.CDLL(None).mallopt(option, 1 << 30)


def known_mean(losses: Tensor, targets: Tensor) -> Tensor:
    known = ~targets.isnan()
    return (losses * known).sum() / known.sum().clamp(min=1)


def surprise(logits: Tensor, chances: Tensor, weights: Tensor | float = 1) -> Tensor:
    """The cross-entropy less the targets' own entropy, so that a perfect fit has 0."""
    wanted = chances.nan_to_num(0.5).clamp(0, 1)
    own = torch.special.entr(wanted) + torch.special.entr(1 - wanted)
    losses = functional.binary_cross_entropy_with_logits(logits, wanted, reduction="none")
    return known_mean((losses - own) * weights, chances)


def distance(guesses: Tensor, targets: Tensor) -> Tensor:
    return known_mean(
        functional.huber_loss(guesses, targets.nan_to_num(), reduction="none"), targets
    )


def losses_of(model: Model, batch: Batch) -> dict[str, Tensor]:
    """Outside a gradient, also two figures that are easier to read."""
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


class Learner:
    def __init__(self, shape: Shape, seed: int, checkpoint: Path, device: str = "cpu") -> None:
        keep_freed_memory()
        torch.manual_seed(seed)
        torch.backends.cudnn.benchmark = True
        self.model = Model(shape).to(device)
        self.steps, self.samples, self.checkpoint = 0, 0, checkpoint
        self.average = deepcopy(self.model).requires_grad_(False)
        self.revival = Revival(self.model, self.average)
        named = list(self.model.named_parameters())
        matrices = [each for name, each in named if name.endswith(FOR_MUON)]
        others = [each for name, each in named if not name.endswith(FOR_MUON)]
        self.optimisers: list[torch.optim.Optimizer] = [
            Muon(matrices, RATE, WEIGHT_DECAY),
            torch.optim.AdamW(others, RATE, weight_decay=WEIGHT_DECAY),
        ]
        if checkpoint.exists():
            self.load()

    def begin_with(self, weights: Mapping[str, Array]) -> None:
        """A weight that is missing, or has another shape, stays as it is."""
        shapes = {name: each.shape for name, each in self.model.state_dict().items()}
        tensors = {n: torch.tensor(w) for n, w in weights.items() if w.shape == shapes.get(n)}
        for model in (self.model, self.average):
            model.load_state_dict(tensors, strict=False)

    def step(self, batch: Batch, pace: float, weights: Mapping[str, float] = WEIGHTS) -> None:
        """`pace` is the share of the full learning rate."""
        self.steps, self.samples = self.steps + 1, self.samples + len(batch[0])
        self.model.zero_grad()
        losses = losses_of(self.model, batch)
        torch.autograd.backward(
            torch.stack([weights[k] * loss for k, loss in losses.items()]).sum()
        )
        norm = torch.nn.utils.clip_grad_norm_(self.model.parameters(), 5)
        for optimiser in self.optimisers:
            optimiser.param_groups[0]["lr"] = RATE * pace * min(self.steps / WARMUP_STEPS, 1)
            optimiser.step()
        follow = get_ema_multi_avg_fn(1 - 1 / min(1 + self.steps / 8, AVERAGED_STEPS))
        follow(list(self.average.parameters()), list(self.model.parameters()), None)
        if not norm.isfinite():
            raise InputError("the loss is not a number; the planes should lie within about -2..2")
        with torch.no_grad():
            self.revival.revive()

    @torch.no_grad()
    def measure(self, batches: Iterable[Batch]) -> dict[str, float]:
        found = [(losses_of(self.average, batch), len(batch[0])) for batch in batches]
        count = sum(size for _, size in found)
        return {
            name: round(sum(float(losses[name]) * size for losses, size in found) / count, 4)
            for name in (found[0][0] if found else ())
        }

    def save(self) -> None:
        parts = [each.state_dict() for each in (self.model, self.average, *self.optimisers)]
        torch.save([self.steps, self.samples, parts], file := io.BytesIO())
        write_whole(self.checkpoint, file.getvalue())

    def load(self) -> None:
        with reading(str(self.checkpoint)):
            content = io.BytesIO(self.checkpoint.read_bytes())
            try:
                self.steps, self.samples, parts = torch.load(content, "cpu", weights_only=True)
                if parts[0]["whole.bias"].shape != self.model.whole.bias.shape:
                    # The game's actions are laid out otherwise now, so the heads begin again.
                    self.begin_with({name: each.numpy() for name, each in parts[1].items()})
                    return
                for model, part in zip((self.model, self.average), parts[:2], strict=True):
                    model.load_state_dict(part)
                for optimiser, part in zip(self.optimisers, parts[2:], strict=True):
                    # One that had other weights in its care soon finds its momentum again.
                    with suppress(ValueError):
                        optimiser.load_state_dict(part)
            except Exception:
                raise InputError("it is not a checkpoint of this network") from None
