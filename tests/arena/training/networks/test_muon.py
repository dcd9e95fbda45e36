import pytest

from tests import outside


@pytest.mark.parametrize("shape", [(8, 24), (24, 8)])
def test_its_steps_are_those_of_pytorchs_muon_but_for_rounding(shape):
    torch = outside.torch()
    from arena.training.networks.muon import Muon

    torch.manual_seed(1)
    start = torch.randn(shape)
    ours, theirs = start.clone().requires_grad_(), start.clone().requires_grad_()
    optimisers = (
        Muon([ours], 0.1, 0.2),
        torch.optim.Muon([theirs], 0.1, 0.2, adjust_lr_fn="match_rms_adamw"),
    )
    for _ in range(5):
        ours.grad = torch.randn(shape)
        theirs.grad = ours.grad.clone()
        for optimiser in optimisers:
            optimiser.step()
    assert (ours - theirs).norm() < 0.03 * (theirs - start).norm()
