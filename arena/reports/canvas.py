"""Makes an image with Matplotlib, and fits the user's own words into it."""

import io
import logging
import textwrap
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any
from unicodedata import east_asian_width

from games.base.extras import require

OURS, PAPER = "#1f5fa8", "#c2410c"
# Each format, with what keeps its files the same from day to day.
FORMATS: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
# Matplotlib brings this one.
BASE_FONT = "DejaVu Sans"
# Parts of the names of fonts for Chinese, Japanese and Korean, the best first.
CJK_FONTS = (
    "Sans CJK SC", "Sans CJK", "Source Han Sans", "Noto Sans SC", "PingFang", "YaHei", "Hiragino",
    "WenQuanYi", "Heiti", "SimHei", "JhengHei", "Yu Gothic", "Malgun", "Nanum", "CJK",
    "Droid Sans Fallback", "Arial Unicode",
)  # fmt: skip


def installed_fonts() -> Iterator[tuple[str, set[int]]]:
    """The families worth trying, each with the characters that it has."""
    fonts = require("matplotlib.font_manager", "arena")
    names = sorted({font.name for font in fonts.fontManager.ttflist})
    cjk = (name for part in CJK_FONTS for name in names if part in name)
    for name in dict.fromkeys([BASE_FONT, *cjk]):
        try:
            path = fonts.findfont(fonts.FontProperties(family=[name]), fallback_to_default=False)
            yield name, set(fonts.get_font(path).get_charmap())
        except (OSError, RuntimeError, ValueError):
            continue  # Matplotlib's list of fonts may be out of date.


class Lettering:
    """Fonts for some texts. One that is too long, or that no font can draw, gets a number."""

    def __init__(self, texts: Iterable[str]) -> None:
        logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)
        self.missing = {ord(letter) for text in texts for letter in text if not letter.isspace()}
        self.families, self.numbers = [BASE_FONT], dict[str, str]()
        for name, glyphs in installed_fonts():
            if self.missing & glyphs and name != BASE_FONT:
                self.families.append(name)
            self.missing -= glyphs
            if not self.missing:
                break

    def fit(self, text: str, width: int = 36, lines: int = 2) -> str:
        plain = " ".join(text.split())
        wide = sum(east_asian_width(letter) in "WF" for letter in plain)
        room = max(width * len(plain) // max(len(plain) + wide, 1), 6)
        drawable = "".join("…" if ord(letter) in self.missing else letter for letter in plain)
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


def image_of(
    size: tuple[float, float],
    draw: Callable[[Any], None],
    form: str = "png",
    families: Sequence[str] = (BASE_FONT,),
) -> bytes:
    """`draw` fills a figure of so many inches."""
    matplotlib, figures = require("matplotlib", "arena"), require("matplotlib.figure", "arena")
    image = io.BytesIO()
    # A `$` in a player's name is not mathematics.
    style = {"text.parse_math": False, "font.family": list(families), "svg.hashsalt": "plyout"}
    with matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        figure = figures.Figure(figsize=size, layout="constrained")
        draw(figure)
        figure.savefig(image, format=form, dpi=90, metadata=FORMATS[form])
    return image.getvalue()
