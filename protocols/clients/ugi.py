"""An outside engine that speaks UGI."""

from engine.settings.current import DEFAULT_SECONDS
from protocols.clients.base import Player, Request
from protocols.clients.process import Child


class UgiPlayer(Player):
    def __init__(self, command: list[str], request: Request) -> None:
        self.child = Child(command)
        try:
            self.ask("ugi", "ugiok", request)
            self.ask("uginewgame\nisready", "readyok", request)
        except BaseException:
            self.close()
            raise

    def ask(self, command: str, answer: str, request: Request) -> list[str]:
        self.child.send(command)
        while (words := self.child.receive(request.deadline).split())[:1] != [answer]:
            pass
        return words[1:]

    def choose(self, request: Request) -> str:
        record = request.record
        if request.disputed:
            # The move list holds two passes, after which UGI allows no more.
            self.child.send(f"position fen {record.rules.write_position(record.state)}")
        else:
            moves = f" moves {' '.join(request.moves)}" if request.moves else ""
            self.child.send(f"position startpos{moves}")
        return "".join(self.ask(f"go {limits(request)}", "bestmove", request)[:1])

    def close(self) -> None:
        self.child.close()


def limits(request: Request) -> str:
    if request.clocks:
        first, second = (round(1000 * seconds) for seconds in request.clocks)
        increment = round(1000 * request.increment)
        return f"p1time {first} p2time {second} p1inc {increment} p2inc {increment}"
    if request.sims and not request.movetime:
        return f"nodes {request.sims}"
    return f"movetime {round(1000 * (request.movetime or DEFAULT_SECONDS))}"
