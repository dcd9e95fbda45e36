"""Outside programs that tests use as referees. A missing one skips the test, or fails it in CI."""

import importlib
import os
import shutil

import pytest


def missing(what, **how):
    if os.environ.get("CI"):
        pytest.fail(f"{what} is not installed")
    pytest.skip(f"{what} is not installed", **how)


def gnugo_command():
    path = shutil.which("gnugo") or shutil.which("gnugo", path="/usr/games") or missing("GNU Go")
    return [path, "--mode", "gtp", "--chinese-rules", "--positional-superko", "--seed", "1"]


def pyspiel(**how):
    try:
        return importlib.import_module("pyspiel")
    except ImportError:
        return missing("OpenSpiel", **how)


def gymnasium(**how):
    try:
        return importlib.import_module("gymnasium")
    except ImportError:
        return missing("Gymnasium", **how)


def torch():
    try:
        return importlib.import_module("torch")
    except ImportError:
        return missing("PyTorch")


def chromium():
    """The browser's path, and Playwright to drive it."""
    path = shutil.which("chromium") or shutil.which("chromium-browser") or missing("Chromium")
    try:
        return path, importlib.import_module("playwright.sync_api")
    except ImportError:
        return missing("Playwright")
