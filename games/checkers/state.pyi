from games.evaluator import Evaluator
from games.flat import Position as Position

class Evaluation(Evaluator): ...
