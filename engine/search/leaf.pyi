from collections.abc import Iterable

from engine.search.worker import Worker

class Helper(Worker): ...

class Leader(Worker):
    def lead(self, helpers: Iterable[Worker]) -> None: ...
