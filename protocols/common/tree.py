"""`search_tree`: the tree below the root, as text or for Graphviz."""

from collections.abc import Callable

from engine.core import Core
from games.support.errors import unknown
from games.support.keys import Integer, Key, Values, WordOr, parse_values

FORMS = ("text", "dot")
TREE_KEYS = (
    Key("depth", WordOr("all", Integer(1, 10**9)), "all", "the most moves below the root"),
    Key("nodes", Integer(1, 10_000), 40, "how many of the most visited nodes to show"),
)


def write_tree(core: Core, form: str | None, given: Values, spell: Callable[[str], str]) -> str:
    """It names its position, since pondering takes the tree on from that of the last search."""
    # Imported here, for the sake of the start-up time.
    from engine.inspection import TreeReader
    from engine.tree.outline import to_text

    if form not in (None, *FORMS):
        raise unknown("form", str(form), FORMS)
    values = {key.name: key.default for key in TREE_KEYS}
    values |= parse_values(TREE_KEYS, given, "search_tree")
    reader, nodes = TreeReader(core, spell), values["nodes"]
    root = reader.read(None if values["depth"] == "all" else values["depth"], nodes)
    position = f"position {core.rules.write_position(reader.report.start)}"
    if form == "dot":
        return f"// {position}\n{root.to_dot(nodes)}"
    return f"{position}\n{to_text(root, nodes)}"
