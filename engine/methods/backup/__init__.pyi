from games.base.state import State

class Backup:
    def __init__(self, start: State) -> None: ...
    def weight_at(self, progress: float) -> float: ...

SEGMENT_LIMIT: int

class Fap(Backup):
    def __init__(self, start: State, partition: str, weight: str, segments: int) -> None: ...
