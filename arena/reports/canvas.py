"""Makes an image with Matplotlib, and fits the user's own words into it."""

import io
import logging
import textwrap
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any
from unicodedata import east_asian_width

from games.support.extras import require

OURS, PAPER = "#1f5fa8", "#c2410c"
# Each format, with what keeps its files the same from day to day.
FORMATS: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
# Matplotlib brings the first, and draws each letter in the first installed one that has it.
FONTS = (
    "DejaVu Sans", "Noto Sans CJK SC", "Noto Sans CJK JP", "Noto Sans SC", "Source Han Sans SC",
    "PingFang SC", "Hiragino Sans GB", "Hiragino Sans", "Microsoft YaHei", "Microsoft JhengHei",
    "SimHei", "Yu Gothic", "Malgun Gothic", "WenQuanYi Zen Hei", "WenQuanYi Micro Hei",
    "NanumGothic", "Droid Sans Fallback", "Arial Unicode MS",
)  # fmt: skip


@cache
def glyphs() -> set[int]:
    fonts, found = require("matplotlib.font_manager", "arena"), set[int]()
    for family in FONTS:
        with suppress(OSError, RuntimeError, ValueError):  # it is not installed
            path = fonts.findfont(fonts.FontProperties(family=[family]), fallback_to_default=False)
            found.update(fonts.get_font(path).get_charmap())
    return found


class Lettering:
    """A text that is too long, or that no font can draw, gets a number."""

    def __init__(self) -> None:
        self.numbers: dict[str, str] = {}

    def fit(self, text: str, width: int = 36, lines: int = 2) -> str:
        plain = " ".join(text.split())
        wide = sum(east_asian_width(letter) in "WF" for letter in plain)
        room = max(width * len(plain) // max(len(plain) + wide, 1), 6)
        drawable = "".join(letter if ord(letter) in glyphs() else "…" for letter in plain)
        wrapped = textwrap.wrap(plain, room)
        if drawable == plain and len(wrapped) <= lines:
            return "\n".join(wrapped)
        number = self.numbers.setdefault(text, f"[{len(self.numbers) + 1}]")
        while "……" in drawable:
            drawable = drawable.replace("……", "…")
        # Players often differ only at the end.
        if len(drawable) > (most := room * lines - len(number) - 2):
            drawable = f"{drawable[: most // 3]}…{drawable[len(drawable) - most // 2 :]}"
        return textwrap.fill(f"{number} {drawable}".rstrip("… "), room)

    @property
    def key(self) -> dict[str, str]:
        return {number: text for text, number in self.numbers.items()}


def image_of(size: tuple[float, float], draw: Callable[[Any], None], form: str = "png") -> bytes:
    """`draw` fills a figure of so many inches."""
    matplotlib, figures = require("matplotlib", "arena"), require("matplotlib.figure", "arena")
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
    image = io.BytesIO()
    # A `$` in a player's name is not mathematics.
    style = {"text.parse_math": False, "font.family": FONTS, "svg.hashsalt": "plyout"}
    with matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        figure = figures.Figure(figsize=size, layout="constrained")
        draw(figure)
        figure.savefig(image, format=form, dpi=90, metadata=FORMATS[form])
    return image.getvalue()
