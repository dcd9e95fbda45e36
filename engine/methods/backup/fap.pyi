from engine.methods.backup.base import Backup
from games.base.state import State

SEGMENT_LIMIT: int

class Fap(Backup):
    def __init__(self, start: State, partition: str, weight: str, segments: int) -> None: ...
