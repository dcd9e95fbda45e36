"""The entries of the settings table, and how a method is built from its keys."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from games.knowledge import weights
from games.knowledge.move_model import Expert
from games.base.keys import BUILT_IN, Key, Values
from games.base.rules import Rules
from games.base.state import State


@dataclass(frozen=True)
class Method:
    name: str
    help: str
    # Called for each thread with the root's state and the values of `keys`.
    build: Callable[..., Any]
    keys: tuple[Key, ...] = ()
    # Methods with different roles may be joined by `+`; one with none stands alone.
    role: str | None = None
    # Whether `build` takes the game's immediate reward in place of the state and SCORER_KEYS.
    scored: bool = False
    # Whether it reads the terminal quality.
    graded: bool = False
    # What `build` takes of the game's knowledge, after the state.
    knowledge: Literal["priors", "proofs", "learned playouts", "an evaluation"] | None = None

    def default(self, key: Key, rules: Rules[Any]) -> object:
        return rules.tuning.get(f"{self.name}.{key.name}", key.default)

    def lack(self, rules: Rules[Any]) -> str | None:
        """What this method needs and the game does not have."""
        if self.scored and rules.scorer is None:
            return "an immediate reward"
        if self.knowledge and self.maker(rules) is None:
            return self.knowledge
        return "a terminal quality" if self.graded and not rules.has_quality else None

    def unit(self, rules: Rules[Any], start: State, values: Values) -> Any:
        own = {key.name: values[key.name] for key in self.keys if key.name in values}
        if self.scored and rules.scorer is not None:
            return self.build(rules.scorer(start, own.pop("boundary"), own.pop("formula")), **own)
        if maker := self.maker(rules):
            known = maker()
            if "weights" in own:
                teach(known, rules, own.pop("weights"))
            return self.build(start, known, **own)
        return self.build(start, **own)

    def maker(self, rules: Rules[Any]) -> Callable[[], Any] | None:
        return {
            None: None,
            "priors": rules.expert,
            "proofs": rules.expert if rules.has_proofs else None,
            "learned playouts": rules.reflex,
            "an evaluation": rules.evaluator,
        }[self.knowledge]


def weights_in(rules: Rules[Any], file: str) -> weights.Weights:
    path = weights.built_in(rules.name) if file == BUILT_IN else file
    return weights.load(path, rules.name, rules.models)


def teach(expert: Expert, rules: Rules[Any], file: str) -> None:
    expert.use(weights_in(rules, file)[expert.groups])


@dataclass(frozen=True)
class Group:
    """What one command sets. Its own keys keep their values when the method changes."""

    name: str
    help: str
    methods: tuple[Method, ...] = ()
    keys: tuple[Key, ...] = ()
