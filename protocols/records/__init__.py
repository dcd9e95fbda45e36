"""Game records: reading and writing SGF, and reading the formats of Go servers."""
