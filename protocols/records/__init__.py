"""Game records: SGF, PDN and Plyout's JSON, and the formats of servers that are read as SGF."""
