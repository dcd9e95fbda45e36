ENDLESS_SPAN: int

class Budget:
    simulations: int
    seconds: float
    usual: float
    elapsed: float
    error: BaseException | None
    def __init__(
        self, simulations: int = 0, seconds: float = 0, depth: int = 0, usual: float = 0
    ) -> None: ...
    def spent(self) -> bool: ...
    def stop(self) -> None: ...
