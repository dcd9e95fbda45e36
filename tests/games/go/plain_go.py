"""Go by the book, slowly: stones are a dict from (x, y) to player."""


class PlainGo:
    def __init__(self, size):
        self.width, self.height = self.size = (size, size) if isinstance(size, int) else size
        self.stones, self.before = {}, None
        self.points = [(x, y) for x in range(self.width) for y in range(self.height)]

    def around(self, point, offsets=((1, 0), (-1, 0), (0, 1), (0, -1))):
        near = [(point[0] + dx, point[1] + dy) for dx, dy in offsets]
        return [(x, y) for x, y in near if 0 <= x < self.width and 0 <= y < self.height]

    def region(self, stones, start):
        """The connected points like `start`, and what lies on their border."""
        region, border = [start], set()
        for point in region:
            for near in self.around(point):
                if stones.get(near) != stones.get(start):
                    border.add(stones.get(near))
                elif near not in region:
                    region.append(near)
        return region, border

    def after(self, point, player):
        """The stones after a move, or None if it is suicide or retakes a simple ko."""
        stones = self.stones | {point: player}
        for near in self.around(point):
            if stones.get(near) == 1 - player:
                chain, border = self.region(stones, near)
                if None not in border:
                    stones = {p: owner for p, owner in stones.items() if p not in chain}
        alive = None in self.region(stones, point)[1]
        return stones if alive and stones != self.before else None

    def is_eye(self, point, player):
        corners = self.around(point, ((1, 1), (1, -1), (-1, 1), (-1, -1)))
        enemies = sum(self.stones.get(corner) == 1 - player for corner in corners)
        enclosed = all(self.stones.get(near) == player for near in self.around(point))
        return enclosed and enemies <= (len(corners) == 4)

    def is_sensible(self, point, player):
        free = point not in self.stones and not self.is_eye(point, player)
        return free and self.after(point, player) is not None

    def play(self, point, player):
        """None passes."""
        stones = self.stones if point is None else self.after(point, player)
        self.before, self.stones = self.stones, stones

    def area_lead(self):
        lead = 0
        for point in self.points:
            owners = {self.stones[point]} if point in self.stones else None
            owners = owners or self.region(self.stones, point)[1]
            lead += (owners == {0}) - (owners == {1})
        return lead
