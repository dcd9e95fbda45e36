"""Commands to a GTP engine, and its replies."""

from games.support.errors import quote
from protocols.clients.process import Child, EngineError


class RefusalError(EngineError):
    pass


class Connection:
    def __init__(self, child: Child) -> None:
        self.child = child
        self.deadline = 0.0  # for every reply, until it is moved
        self.commands: set[str] = set()

    def ask(self, command: str) -> str:
        """Lines before the reply, such as a banner, are passed over."""
        self.child.send(command)
        while not (first := self.child.receive(self.deadline)).startswith(("=", "?")):
            pass
        lines = [first[1:].strip(), *iter(lambda: self.child.receive(self.deadline), "")]
        if first.startswith("?"):
            raise RefusalError(f"refused {quote(command)}: {quote(lines[0])}")
        return "\n".join(lines).strip()

    def try_asking(self, command: str) -> str | None:
        try:
            return self.ask(command)
        except RefusalError:
            return None

    def accepts(self, command: str) -> bool:
        return self.try_asking(command) is not None

    def offers(self, command: str) -> bool:
        """Send a command if the engine lists it, and say whether it was accepted."""
        return command.split()[0] in self.commands and self.accepts(command)
