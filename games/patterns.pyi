from games.features import Group

class Matcher:
    def __init__(self, groups: tuple[Group, ...]) -> None: ...
