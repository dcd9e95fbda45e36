"""An evaluator of Go with worked values, which also serves as a plug-in."""

import numpy as np

SETTINGS = "set_evaluator python name=worked\nset_selection puct\nset_search expand=1"


def worked(batch):
    """Black always wins, and owns all but the bottom row. Black leads by 3.2 points, or by 23.2
    with a stone on C3, which is the move that it likes. The komi must be positive."""
    count, _, height, width = batch.planes.shape
    black = -np.sign(batch.planes[:, -2, 0, 0])
    has_c3 = np.where(black > 0, batch.planes[:, 0, -3, 2], batch.planes[:, 1, -3, 2])
    logits, owners = np.zeros((count, height * width + 1)), np.full(height * width, 0.5)
    logits[:, (height - 3) * width + 2], logits[:, -1], owners[-width:] = 20, -20, -0.75
    return logits, black, None, None, np.outer(black, owners), black * (3.2 + 20 * has_c3)
