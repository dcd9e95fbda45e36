from games.knowledge import Prior, Prover, Solver

class ConnectionProver(Prover):
    def __init__(self) -> None: ...

class HexSolver(Solver):
    def __init__(self, prior: Prior) -> None: ...
