"""The networks of KataGo, from its own files."""
