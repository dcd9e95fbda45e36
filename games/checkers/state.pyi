from games.base.position import Position as Position
from games.knowledge.evaluation import Evaluation

class PositionEvaluation(Evaluation): ...
