import sys

from games.registry import make_rules
from tests.engine.networks import linear_model, saved
from tests.pipes import run

PROGRAM = """
import sys, threading, time
import plyout

def search():
    while True:
        player.search(sims=10**9)

player = plyout.Engine(plyout.make("hex"), "plain", evaluator=sys.argv[1])
player.configure("selection", "puct")
player.configure("parallel", threads=4)
player.search(sims=20)
threading.Thread(target=search, daemon=True).start()
time.sleep(0.1)
"""


def test_a_program_may_end_while_its_threads_are_inside_a_network(tmp_path):
    network = saved(linear_model(make_rules("hex", {}))[0], tmp_path / "net.onnx")
    for _ in range(3):
        done = run("", "-c", PROGRAM, network, command=sys.executable)
        assert (done.returncode, done.stderr) == (0, "")
