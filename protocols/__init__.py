"""The text protocols, GTP and UGI, and the `plyout` command."""

__all__: list[str] = []
