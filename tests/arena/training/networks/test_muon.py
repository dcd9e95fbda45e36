import pytest

from tests import outside


def muon_of(layer):
    from arena.training.networks.centre import Centre
    from arena.training.networks.muon import Muon

    return Muon([Centre(layer, layer.weight, layer.bias)], 0.1, 0.2)


@pytest.mark.parametrize("shape", [(8, 24), (24, 8)])
def test_its_steps_are_those_that_pytorchs_muon_takes_with_centred_inputs(shape):
    torch = outside.torch()
    torch.manual_seed(1)
    layer, inputs = torch.nn.Linear(*shape), 3 + torch.randn(50, shape[0])
    start, mean = layer.weight.detach().clone(), inputs.mean(0)
    theirs, at_the_mean = start.clone().requires_grad_(), start @ mean + layer.bias.detach()
    reference = torch.optim.Muon([theirs], 0.1, 0.2, adjust_lr_fn="match_rms_adamw")
    optimisers = muon_of(layer), reference
    for _ in range(5):
        slopes = torch.randn(50, shape[1])
        layer(inputs).backward(slopes)
        ((inputs - mean) @ theirs.T).backward(slopes)
        for optimiser in optimisers:
            optimiser.step()
        layer.weight.grad = layer.bias.grad = theirs.grad = None
    assert (layer.weight - theirs).norm() < 0.03 * (theirs - start).norm()
    torch.testing.assert_close(layer(inputs).mean(0), at_the_mean)


def test_a_step_does_not_shift_the_mean_of_a_convolutions_sums():
    torch = outside.torch()
    from arena.training.networks.centre import Centre
    from arena.training.networks.muon import Muon
    from engine.network.residual.model import Convolution

    torch.manual_seed(1)
    layer = Convolution(3, 4)
    layer.bias.data += 50
    muon = Muon([Centre(layer, layer.matrix, layer.bias)], 0.1, 0)
    # Each channel is level, so the middle of the board has the mean inputs.
    board = torch.tensor([1.0, 2.0, 5.0]).view(1, 3, 1, 1).expand(1, 3, 5, 5)
    before = layer(board)
    before.backward(torch.randn_like(before))
    muon.step()
    change = (layer(board) - before).abs()
    assert change[..., 2, 2].max() < 1e-4 < 0.01 < change[..., 0, 0].max()
