"""What is known of the other end of a GTP dialogue, whichever game is played."""

from dataclasses import dataclass, field

from engine.clock import Clock
from protocols.gtp.inbox import Inbox


@dataclass
class Controller:
    uses_go_vertices: bool = False
    is_hexgui: bool = False
    unlimited: bool = False  # whether it has said that there is no clock
    clocks: dict[int, Clock] = field(default_factory=dict)
    inbox: Inbox = field(default_factory=Inbox)

    def reset_clocks(self) -> None:
        for clock in self.clocks.values():
            clock.reset()
