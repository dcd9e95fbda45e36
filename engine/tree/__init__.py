"""The nodes and their pool: proofs, reuse, and reading them."""
