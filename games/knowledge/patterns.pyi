from games.knowledge.features import Group

class Matcher:
    def __init__(self, groups: tuple[Group, ...]) -> None: ...
