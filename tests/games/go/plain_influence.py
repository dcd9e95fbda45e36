"""Hung and Chen's influence and immediate reward, recomputed in full for every question."""


def influence(stones, size, player, boundary):
    """The mover's view of each point."""
    width, height = size
    sources = [(point, 1 if owner == player else -1) for point, owner in stones.items()]
    if boundary == "adversarial":
        frame = [(x, y) for x in range(-1, width + 1) for y in range(-1, height + 1)]
        sources += [((x, y), -1) for x, y in frame if x in (-1, width) or y in (-1, height)]

    def reach(x, y):
        edges = (x in (0, width - 1)) + (y in (0, height - 1))
        return 4 if boundary == "adversarial" else (4, 3, 2)[edges]

    sources = [(x, y, sign, reach(x, y)) for (x, y), sign in sources]
    return {
        (u, v): sum(sign * max(0, far - abs(x - u) - abs(y - v)) for x, y, sign, far in sources)
        for u in range(width)
        for v in range(height)
    }


def reward(go, point, player, boundary, formula):
    """For a legal move in a PlainGo; None is a pass."""
    if point is None:
        return 0
    stones = go.after(point, player)
    before = influence(go.stones, go.size, player, boundary)
    after = influence(stones, go.size, player, boundary)
    if formula == "gain":
        territory = sum(after[q] - before[q] for q in before if before[q] < 0 <= after[q])
    else:
        territory = sum(2 if before[q] < 0 else 1 for q in before if before[q] <= 0 < after[q])
    return territory + len(go.stones) + 1 - len(stones)


def point_of(state, step):
    return None if step == state.pass_step else state.cell_of(step)
