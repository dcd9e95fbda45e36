import pytest

from engine import plugins
from games import InputError

SOURCE = """
import functools, os
from os import getcwd
from math import *

alias = os.system
number = 3

def double(x): return 2 * x
def _hidden(x): return x

class Model:
    def __call__(self, x): return 3 * x

Triple = Model()
cube = functools.partial(lambda n, x: x**n, 3)
"""


@pytest.fixture(autouse=True)
def no_plugins():
    with plugins.only([]):
        yield


def load(path, source, encoding="utf-8"):
    path.write_text(source, encoding)
    plugins.load(str(path))


def test_only_what_the_file_itself_defines_is_found(tmp_path):
    load(tmp_path / "mine.py", SOURCE, "utf-8-sig")
    assert [plugins.find(name)(5) for name in ("double", "triple", "cube")] == [10, 15, 125]
    assert plugins.loaded() == [tmp_path / "mine.py"]
    for name in ("getcwd", "sqrt", "alias", "os.system", "number", "_hidden", "Model"):
        with pytest.raises(InputError, match=r"valid: double, Triple, cube$"):
            plugins.find(name)


def test_with_no_plugin_the_error_says_how_to_load_one():
    with pytest.raises(InputError, match="--plugin"):
        plugins.find("f")


def test_a_changed_file_replaces_itself_and_a_name_in_two_files_is_refused(tmp_path):
    load(tmp_path / "a.py", "f = lambda: 1")
    load(tmp_path / "a.py", "f = lambda: 2")
    assert plugins.find("f")() == 2
    load(tmp_path / "b.py", "f = lambda: 3")
    with pytest.raises(InputError, match=r"a\.py or f in .*b\.py"):
        plugins.find("f")
    with plugins.only([str(tmp_path / "b.py")]):
        assert plugins.find("f")() == 3


@pytest.mark.parametrize(
    ("source", "message"),
    [("x = 1\n1 / 0", r"plug-in raised ZeroDivisionError.*bad.py, line 2"), ("def", "SyntaxError")],
)
def test_a_faulty_file_is_named_and_not_kept(source, message, tmp_path):
    with pytest.raises(InputError, match=message):
        load(tmp_path / "bad.py", source)
    assert plugins.loaded() == []
