class Selection:
    columns: int
    needs_amaf: bool
