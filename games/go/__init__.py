"""Go: area scoring, no suicide, positional superko."""
