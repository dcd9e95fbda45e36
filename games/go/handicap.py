"""Where handicap stones go. Cells are (x, y) from the bottom left."""

from games.errors import InputError

Cell = tuple[int, int]


def max_fixed(size: int) -> int:
    """Boards without a middle line, and 7×7, have only the corner points."""
    if size < 7:
        return 0
    return 9 if size % 2 and size > 7 else 4


def fixed_cells(size: int, count: int) -> list[Cell]:
    """The star points, in the order of the GTP specification."""
    if not 2 <= count <= max_fixed(size):
        valid = f"2 to {max_fixed(size)}" if max_fixed(size) else "no fixed handicap"
        raise InputError(f"invalid number of stones: this board takes {valid}")
    low = 3 if size >= 12 else 2
    high, middle = size - 1 - low, size // 2
    corners = [(low, low), (high, high), (low, high), (high, low)]
    sides = [(low, middle), (high, middle), (middle, low), (middle, high)]
    if count > 4 and count % 2:
        return [*(corners + sides)[: count - 1], (middle, middle)]
    return (corners + sides)[:count]


def free_cells(size: int, count: int) -> list[Cell]:
    """The star points, then each stone as far as it can be from the others and the edge."""
    check_free_count(size, count)
    cells = fixed_cells(size, min(count, max_fixed(size))) if max_fixed(size) else []
    room = {
        (x, y): (1.5 * (min(x, y, size - 1 - x, size - 1 - y) + 0.5)) ** 2
        for x in range(size)
        for y in range(size)
    }
    for index in range(count):
        if index == len(cells):
            cells.append(max(room, key=room.__getitem__))
        new_x, new_y = cells[index]
        room = {
            (x, y): min(squared, (x - new_x) ** 2 + (y - new_y) ** 2)
            for (x, y), squared in room.items()
        }
    return cells


def check_free_count(size: int, count: int) -> None:
    if not 2 <= count < size * size:
        raise InputError(f"invalid number of stones: this board takes 2 to {size * size - 1}")
