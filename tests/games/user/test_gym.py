"""Gymnasium's environments, against the environments themselves and value iteration."""

import pickle
import random
import sys
from inspect import getsource

import numpy as np
import pytest

import plyout
from protocols.records.json_record import from_fields
from tests import outside
from tests.pipes import run

gym = outside.gymnasium(allow_module_level=True)
TAXI = next(name for name in gym.registry if name.startswith("Taxi"))


class Corridor(gym.Env):
    """Steps of -1, 0 and 1, each at a cost, with a prize at either end."""

    def __init__(self, length: int = 3, render_mode=None):
        self.action_space, self.length = gym.spaces.Discrete(3, start=-1), length
        self.observation_space = gym.spaces.Discrete(2 * length + 1, start=-length)

    def reset(self, *, seed=None, options=None):
        super().reset(seed=seed)
        self.place = 0
        return self.told(0)[0::4]

    def step(self, action):
        assert self.action_space.contains(action)
        self.place += action
        return self.told({-self.length: 20, self.length: 5}.get(self.place, -1))

    def told(self, reward):
        return self.place, reward, abs(self.place) == self.length, False, {}


def begun(env, *actions, seed=0):
    env = gym.make(env) if isinstance(env, str) else env
    env.reset(seed=seed)
    for action in actions:
        env.step(action)
    return env


def engine(game, seed=1):
    player = plyout.Engine(game)
    player.configure("search", seed=seed)
    return player


def values(game, sims):
    found = engine(game).search(sims=sims)
    return dict(zip(map(int, found.moves), found.values, strict=True))


def action_values(table, steps, discount):
    """Value iteration, with so many steps left."""
    worth = np.zeros(len(table))
    for _ in range(steps):
        q = [
            [
                sum(p * (r + discount * worth[to] * (not end)) for p, to, r, end in row[a])
                for a in row
            ]
            for row in table.values()
        ]
        worth = np.max(q, 1)
    return np.array(q)


@pytest.mark.parametrize("square", [9, 10, 14])
def test_the_frozen_lake_is_valued_as_value_iteration_values_it(square):
    env = begun(gym.make("FrozenLake-v1", max_episode_steps=4))
    env.unwrapped.s = square
    exact = action_values(env.unwrapped.P, 4, 0.9)[square]
    found = engine(plyout.make(env, discount=0.9)).search(sims=12_000)
    assert exact[int(found.move)] > exact.max() - 0.02
    assert found.values[0] == pytest.approx(exact.max(), abs=0.04)


def test_a_lake_that_is_not_slippery_is_crossed_by_a_shortest_way():
    game = plyout.make("gym:FrozenLake-v1", is_slippery=False, discount=0.8)
    player, steps = engine(game), 0
    while not game.over:
        game.play(player.search(sims=1500).move)
        steps += 1
    assert (steps, game.rewards) == (6, (1,))


class Coin(Corridor):
    """One guess at a toss that is still to come."""

    def __init__(self, source):
        super().__init__()
        self.action_space, self.source = gym.spaces.Discrete(2), source

    def reset(self, *, seed=None, options=None):
        self.own = {"deep": [np.random.default_rng(seed)]}
        self.old = np.random.RandomState(seed)
        self.action_space.seed(seed)
        return super().reset(seed=seed)

    def step(self, action):
        generator = {"np_random": self.np_random, "nested": self.own["deep"][0], "old": self.old}
        toss = generator.get(self.source, self.action_space.np_random).random() < 0.5
        return int(toss), float(action == toss), True, False, {}


@pytest.mark.parametrize("source", ["np_random", "nested", "old", "space"])
def test_the_planner_does_not_see_the_future(source):
    env = begun(Coin(source))
    before = pickle.dumps(env)
    game = plyout.make(env)
    assert all(0.35 < value < 0.65 for value in values(game, 2000).values())
    assert pickle.dumps(env) == before
    results = set()
    for seed in range(20):
        (played := game.copy()).play("0", seed)
        assert pickle.loads(pickle.dumps(played)).rewards == played.rewards
        results.add(played.rewards)
    assert results == {(0,), (1,)}


@pytest.mark.parametrize(
    "name", ["CliffWalking-v1", "CartPole-v1", "Acrobot-v1", "MountainCar-v0", TAXI]
)
def test_a_game_goes_on_from_where_the_environment_is_and_leaves_it_alone(name):
    env = begun(name, 0, 1, 0)
    before = pickle.dumps(env)
    game, total = plyout.make(env, discount=0.7), 0
    engine(game).search(sims=10)
    assert pickle.dumps(env) == before
    for _ in range(5):
        game.play(move := game.legal_moves()[-1])
        observation, reward, ended, _, _ = env.step(int(move))
        total += reward
        assert np.array_equal(game.state.observation, observation)
        assert (game.scores, game.over) == ((total,), ended)


@pytest.mark.parametrize("wrap", [lambda env: env, gym.wrappers.OrderEnforcing])
def test_actions_keep_their_numbers_whether_or_not_there_has_been_a_reset(wrap):
    fresh, later = plyout.make(wrap(Corridor())), plyout.make(begun(wrap(Corridor()), -1, -1))
    assert fresh.legal_moves() == ["-1", "0", "1"]
    assert [fresh.action(move) for move in fresh.legal_moves()] == [0, 1, 2]
    assert engine(fresh).search(sims=500).move == "-1"
    assert values(later, 50)[-1] == 20


def test_the_programs_own_random_numbers_are_left_alone():
    env, before = begun("CartPole-v1"), (random.getstate(), np.random.get_state()[1].tolist())
    engine(plyout.make(env)).search(sims=5)
    assert (random.getstate(), np.random.get_state()[1].tolist()) == before


def test_a_start_that_varies_is_a_roll():
    games = [plyout.make(source) for source in ("gym:CartPole-v1", gym.make("CartPole-v1")) * 2]
    assert len({str(game) for game in games}) == 4
    games[0].set_position(games[1].position)
    assert str(games[0]) == str(games[1]) and games[0].position.startswith("start ~")
    assert plyout.make("gym:FrozenLake-v1").position == "start"


def test_the_time_that_is_left_is_honoured():
    env = begun(gym.wrappers.TimeLimit(Corridor(), 4), 0, 0)
    assert values(plyout.make(env), 100) == {-1: -2, 0: -2, 1: -2}
    env.step(0), env.step(0)
    assert plyout.make(env).over


def test_equal_observations_are_one_outcome_unless_one_of_them_ends():
    class Noisy(Corridor):
        def step(self, action):
            return 0, self.np_random.normal(), self.np_random.random() < 0.5, False, {}

    (player := engine(plyout.make(Noisy()))).search(sims=600)
    assert [len(move.children) for move in player.tree(2).children] == [2, 2, 2]


def test_an_outcome_stands_in_only_for_one_of_the_same_move():
    class Scatter(Corridor):
        def step(self, action):
            return int(self.np_random.integers(60)), action, True, False, {}

    assert values(plyout.make(Scatter()), 1000) == {-1: -1, 0: 0, 1: 1}


class Masked(Corridor):
    """It is walled off on the left."""

    def mask(self):
        return np.array([self.place > 0, 0, 1], np.int8)

    def step(self, action):
        assert self.mask()[action + 1]
        return super().step(action)


class ByMethod(Masked):
    action_masks = Masked.mask


class ByInfo(Masked):
    def told(self, reward):
        return *super().told(reward)[:4], {"action_mask": self.mask()}


class ByObservation(Masked):
    def told(self, reward):
        return {"place": self.place, "action_mask": self.mask()}, *super().told(reward)[1:]


@pytest.mark.parametrize("kind", [ByMethod, ByInfo, ByObservation])
def test_a_mask_gives_the_legal_moves(kind):
    assert plyout.make(kind()).legal_moves() == ["1"]
    observation, *_, info = (env := begun(gym.wrappers.TimeLimit(kind(), 9))).step(1)
    game = plyout.make(env, observation=observation, info=info)
    assert game.legal_moves() == ["-1", "1"] and engine(game).search(sims=200).move == "1"
    if kind is not ByMethod:
        with pytest.raises(plyout.InputError, match="info=info"):
            plyout.make(env)


def test_the_taxi_has_its_mask_and_its_copies_share_one_table():
    env = gym.make(TAXI)
    game = plyout.make(begun(env, seed=3))
    mask = env.reset(seed=3)[1]["action_mask"]
    assert game.legal_moves() == list(map(str, np.flatnonzero(mask)))
    tables = [game._record.state.situation.state.env.unwrapped.P]
    game.play(game.legal_moves()[0])
    tables.append(game._record.state.situation.state.env.unwrapped.P)
    assert tables[0] is tables[1] is not env.unwrapped.P


def test_wrappers_take_part():
    env = gym.wrappers.TransformReward(gym.make("CartPole-v1"), lambda reward: 3 * reward)
    for wrapper in ("RecordEpisodeStatistics", "NormalizeObservation", "FlattenObservation"):
        env = getattr(gym.wrappers, wrapper)(env)
    env = begun(gym.wrappers.FrameStackObservation(env, 3), 0, 1)
    game = plyout.make(env)
    engine(game).search(sims=30)
    game.play("1")
    assert np.array_equal(game.state.observation, env.step(1)[0]) and game.scores == (3,)


def test_a_copy_has_no_window():
    class Shown(Corridor):
        def step(self, action):
            assert self.render_mode is None and self.window is None and self.images is None
            return super().step(action)

    surface = type("Surface", (), {"__module__": "pygame.surface", "__reduce__": None})
    env = begun(Shown())
    env.render_mode, env.window, env.images = "human", surface(), [surface()]
    assert engine(plyout.make(env)).search(sims=500).move == "-1"
    assert env.render_mode == "human"


class Holding(Corridor):
    def __init__(self):
        super().__init__()
        self.handle = (each for each in ())


class Easy(Corridor, gym.utils.EzPickle):
    def __init__(self):
        Corridor.__init__(self)
        gym.utils.EzPickle.__init__(self)


class Rebuilt(Corridor):
    def __reduce__(self):
        return Rebuilt, ()


class Forgetful(Corridor):
    def __getstate__(self):
        return vars(self) | {"place": 0}


class Itself(Corridor):
    def __deepcopy__(self, memo):
        return self


class Shallow(Corridor):
    place = property(lambda self: self.cell[0], lambda self, to: self.cell.__setitem__(0, to))

    def __init__(self):
        super().__init__(50)
        self.cell = [0]

    def __deepcopy__(self, memo):
        vars(twin := object.__new__(type(self))).update(vars(self))
        return twin


class Closure(Corridor):
    def __init__(self):
        super().__init__()
        self.told = lambda reward: (self.place, reward, False, False, {})


@pytest.mark.parametrize(
    ("kind", "cause"),
    [
        (Holding, "cannot pickle 'generator'"),
        (Easy, "EzPickle"),
        (Rebuilt, "a copy raises AttributeError"),
        (Forgetful, "loses its state"),
        (Itself, "is the original"),
        (Shallow, "share their state"),
        (Closure, "told is a function that reads the original"),
    ],
)
def test_one_that_cannot_be_copied_is_refused_and_left_as_it_was(kind, cause):
    env = begun(gym.wrappers.TimeLimit(kind(), 99), 1)
    with pytest.raises(plyout.InputError, match=f"cannot be copied.*{cause}"):
        plyout.make(env)
    assert env.unwrapped.place == 1


def test_a_state_that_is_kept_in_the_class_is_refused():
    class Common(Shallow):
        cell, __deepcopy__ = [0], None

        def __init__(self):
            Corridor.__init__(self, 50)

    with pytest.raises(plyout.InputError, match="share their state"):
        plyout.make(Common())


def test_an_environment_may_say_how_it_is_copied():
    class Mended(Easy):
        def __deepcopy__(self, memo):
            vars(twin := Mended()).update(vars(self))
            return twin

    assert values(plyout.make(begun(Mended(), -1, -1)), 50)[-1] == 20


@pytest.mark.parametrize(
    ("game", "cause"),
    [
        ("Blackjack-v1", "hidden information"),
        ("Taxi fickle_passenger=on", "hidden information"),
        ("Pendulum-v1", "actions are a Box"),
        ("FrozenLak-v1", "FrozenLake"),
        ("no_such_module:Lake-v0", "No module named"),
        ("FrozenLake-v1 render_mode=human", "unknown FrozenLake-v1 key"),
        ("FrozenLake-v1 is_slippery=print(1)", "on or off"),
        ("FrozenLake-v1 map_name=5x5", "KeyError"),
        ("FrozenLake-v1 discount=2", "discount must be"),
    ],
)
def test_an_unsuitable_environment_is_one_clear_line(game, cause):
    done = run("", "--game", f"gym:{game}")
    assert done.returncode == 2 and cause in done.stderr and done.stderr.count("\n") == 1


def test_what_python_gets_wrong_is_named(monkeypatch):
    with pytest.raises(plyout.InputError, match="vector environment"):
        plyout.make(gym.make_vec("CartPole-v1", 2))
    with pytest.raises(plyout.InputError, match=r"is_slippery is for gymnasium\.make"):
        plyout.make(gym.make("FrozenLake-v1"), is_slippery=False)
    monkeypatch.setitem(sys.modules, "gymnasium", None)
    with pytest.raises(plyout.InputError, match=r"\[gym\] extra"):
        plyout.make("gym:FrozenLake-v1")


def test_only_the_command_line_imports_a_module(tmp_path, monkeypatch):
    mark, name = tmp_path / "imported", "gym:lakes:Lake-v0"
    (tmp_path / "lakes.py").write_text(
        f"import gymnasium\nopen({str(mark)!r}, 'w').close()\n"
        "gymnasium.register('Lake-v0', 'gymnasium.envs.toy_text:FrozenLakeEnv')\n"
    )
    record = {"format": "plyout-game", "version": 1, "game": name, "moves": []}
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(plyout.InputError, match="only --game can load"):
        from_fields(record, plyout.make("gym:FrozenLake-v1")._record.rules)
    (tmp_path / "game.cfg").write_text(f"set_game {name}\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    commands = [
        f"set_game {name}",
        f"setoption name game value {name}",
        "set_game gym:FrozenLake-v1 render_mode=human",
        f"set_game gym:FrozenLake-v1 id={name[4:]}",
    ]
    errors = run("\n".join(["ugi", *commands]), "--game", "gym:FrozenLake-v1").stdout
    assert errors.count("info string error") == len(commands)
    assert run("", "--config", tmp_path / "game.cfg").returncode == 2
    assert not mark.exists()
    assert run("", "--game", f"{name} is_slippery=off").returncode == 0 and mark.exists()


def test_a_class_in_a_file_is_a_game_with_its_options(tmp_path):
    (file := tmp_path / "mine.py").write_text(f"import gymnasium as gym\n{getsource(Corridor)}")
    done = run("ugi\ngo nodes 50", "--game", f"{file}:Corridor length=1 discount=0.5")
    assert "bestmove -1" in done.stdout


@pytest.mark.parametrize("source", ["gym:FrozenLake-v1", gym.make("FrozenLake-v1"), Corridor()])
def test_a_pickle_holds_the_game(source):
    game = plyout.make(source, discount=0.5)
    game.play("1")
    twin = pickle.loads(pickle.dumps(game))
    assert (str(twin), twin.position, twin.scores) == (str(game), game.position, game.scores)
    assert twin.over or values(twin, 100) == values(game, 100)
