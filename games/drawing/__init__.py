"""What a game looks like, said once, and drawn from that as SVG and as text."""
