from games.knowledge.evaluation import Evaluation
from games.knowledge.planes import Planes
from games.user.state import UserState

class UserPlanes(Planes):
    def __init__(self, state: UserState) -> None: ...

class UserEvaluation(Evaluation): ...
