from games.knowledge.evaluation import Evaluator
from games.base.position import Position as Position

class Evaluation(Evaluator): ...
