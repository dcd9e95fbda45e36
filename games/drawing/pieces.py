"""Each shape of piece as SVG, centred on the origin of a cell one unit wide."""

from typing import NamedTuple

from games.drawing.appearance import Piece


class Colour(NamedTuple):
    shine: str
    body: str
    shade: str
    line: str  # of details on the body


COLOURS = {
    "black": Colour("#6b6f76", "#24262a", "#0b0c0d", "#8a8f98"),
    "white": Colour("#ffffff", "#f3f1ea", "#bfbcb2", "#8d897d"),
    "red": Colour("#f58f7e", "#cf3a2e", "#861a15", "#6e130f"),
    "blue": Colour("#93c5fd", "#2f6fd6", "#173f86", "#12306a"),
    "gold": Colour("#ffe9a3", "#f0b429", "#a86f0b", "#7a4f05"),
    "green": Colour("#9be3b0", "#2f9e57", "#175c31", "#124a27"),
    "grey": Colour("#d4d6da", "#8d9199", "#55585f", "#3f4147"),
}

SHADOW = '<circle cx=".035" cy=".06" r="{:.2f}" fill="url(#shadow)"/>'
STONE = SHADOW.format(0.54) + '<circle r=".475" fill="{gloss}"/>'
MARBLE = SHADOW.format(0.45) + '<circle r=".38" fill="{gloss}"/>'
MAN = SHADOW.format(0.47) + (
    '<circle cy=".035" r=".39" fill="{shade}"/><circle cy="-.015" r=".39" fill="{body}"/>'
    '<circle cy="-.015" r=".29" fill="none" stroke="{line}" stroke-width=".022" opacity=".7"/>'
)
RING = '<circle cy="-.015" r=".17" fill="none" stroke="{line}" stroke-width=".018" opacity=".5"/>'
CROWN = (
    '<path d="M-.16 .11-.2-.12-.09-.02 0-.18 .09-.02 .2-.12 .16 .11z" fill="#f5c542" '
    'stroke="#7a4f05" stroke-width=".018" stroke-linejoin="round"/>'
)
FIGURE = '<g fill="{body}" stroke="#16171a" stroke-width=".032" stroke-linejoin="round">'
BASE = '<rect x="-.28" y=".27" width=".56" height=".11" rx=".045"/>'
QUEEN = (
    f'{FIGURE}<path d="M-.23 .27-.35-.2-.19 .02-.17-.28-.06-.01 0-.32 .06-.01 .17-.28 .19 .02 '
    f'.35-.2 .23 .27z"/>{BASE}'
    + "".join(
        f'<circle cx="{x}" cy="{y}" r=".052"/>'
        for x, y in ((-0.35, -0.23), (-0.175, -0.31), (0, -0.35), (0.175, -0.31), (0.35, -0.23))
    )
    + '<path d="M-.19 .17Q0 .11 .19 .17" fill="none" stroke="{line}"/></g>'
)
PAWN = (
    f'{FIGURE}<path d="M-.21 .27Q-.08 .14-.07-.05H.07Q.08 .14 .21 .27z"/>{BASE}'
    '<circle cy="-.23" r=".135"/><rect x="-.16" y="-.115" width=".32" height=".075" rx=".037"/></g>'
)
TOWN = (
    f'{FIGURE}<path d="M-.36 .38V-.38H-.2V-.22H-.08V-.38H.08V-.22H.2V-.38H.36V.38z"/>'
    '<path d="M-.12 .38V.12A.12 .12 0 0 1 .12 .12V.38z" fill="{line}"/></g>'
)
FLAME = (
    '<rect x="-.5" y="-.5" width="1" height="1" fill="#2b1a10" opacity=".55"/>'
    '<path d="M.02-.33C.04-.15 .22-.08 .22 .1A.22 .21 0 0 1-.22 .1C-.22 0-.17-.06-.12-.12'
    '-.11-.06-.09-.03-.06-.02-.09-.14-.06-.25 .02-.33z" fill="#f08a2c"/>'
    '<path d="M0 .02C.02 .09 .1 .11 .1 .2A.1 .1 0 0 1-.1 .2C-.1 .12-.03 .1 0 .02z" fill="#ffe08a"/>'
)
STROKE = '<g fill="none" stroke="{body}" stroke-width=".11" stroke-linecap="round">'
KEY = (
    '<g transform="rotate(-45)" fill="none" stroke="{body}" stroke-width=".085" '
    'stroke-linecap="round"><circle cx="-.2" r=".13"/><path d="M-.07 0H.33V.13M.19 0V.1"/></g>'
)
GOLD_KEY = KEY.format(body=COLOURS["gold"].body)
HOLE = '<circle r=".37" fill="#8d8677"/><circle cy=".025" r=".335" fill="#16171a"/>'
WALKER = (
    SHADOW.format(0.38) + '<circle r=".3" fill="{gloss}"/><g fill="none" stroke="#fff" '
    'stroke-width=".045" stroke-linecap="round"><path d="M-.1-.09V-.04M.1-.09V-.04'
    'M-.11 .08Q0 .18 .11 .08"/></g>'
)
TILE = (
    '<rect x="-.45" y="-.45" width=".9" height=".9" rx=".07" fill="{body}" stroke="{shade}" '
    'stroke-width=".02"/>'
)

SHAPES = {
    "stone": STONE,
    "counter": f'<g transform="scale(.88)">{STONE}</g>',
    "marble": MARBLE,
    "tile": TILE,
    "man": MAN + RING,
    "king": MAN + CROWN,
    "queen": QUEEN,
    "pawn": PAWN,
    "town": TOWN,
    "flame": FLAME,
    "cross": f'{STROKE}<path d="M-.23-.23 .23 .23M.23-.23-.23 .23"/></g>',
    "nought": f'{STROKE}<circle r=".26"/></g>',
    "key": KEY,
    "hole": HOLE,
    "walker": WALKER,
    "finder": f'{WALKER}<g transform="translate(.22 .2) scale(.6)">{GOLD_KEY}</g>',
    "fallen": f'{HOLE}<g transform="translate(0 .06) scale(.55)" opacity=".6">{WALKER}</g>',
}


def id_of(piece: Piece) -> str:
    return f"{piece.colour}-{piece.shape}{piece.number}"


def inscription(piece: Piece) -> str:
    size = min(0.46, 1.1 / len(piece.number))
    ink = "#16171a" if piece.colour in ("white", "gold") else "#fff"
    font = f'font-size="{size:.2f}" font-weight="600" text-anchor="middle" fill="{ink}"'
    return f'<text y="{0.35 * size:.2f}" {font}>{piece.number}</text>'


def definitions(pieces: set[Piece]) -> str:
    """What `<use href="#black-stone">` and the like refer to."""
    parts = [
        '<radialGradient id="shadow"><stop offset=".72" stop-opacity=".45"/>'
        '<stop offset="1" stop-opacity="0"/></radialGradient>'
    ]
    for name in sorted({piece.colour for piece in pieces}):
        shine, body, shade, _ = COLOURS[name]
        parts.append(
            f'<radialGradient id="gloss-{name}" cx=".36" cy=".3" r=".78">'
            f'<stop stop-color="{shine}"/><stop offset=".5" stop-color="{body}"/>'
            f'<stop offset="1" stop-color="{shade}"/></radialGradient>'
        )
    for piece in sorted(pieces):
        colours = COLOURS[piece.colour]._asdict() | {"gloss": f"url(#gloss-{piece.colour})"}
        shape = SHAPES[piece.shape].format(**colours) + (piece.number and inscription(piece))
        parts.append(f'<g id="{id_of(piece)}">{shape}</g>')
    return f"<defs>{''.join(parts)}</defs>"
