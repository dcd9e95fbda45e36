from games.knowledge.features import FeatureGroup

class Matcher:
    def __init__(self, groups: tuple[FeatureGroup, ...]) -> None: ...
