"""What the three commands' flags share."""

from argparse import Action, ArgumentError, ArgumentParser, Namespace


class Once(Action):
    """For a flag that could be taken to add to an earlier one, which it would in fact replace."""

    def __call__(
        self, parser: ArgumentParser, flags: Namespace, value: object, flag: str | None = None
    ) -> None:
        if getattr(flags, self.dest) not in (None, "", value):
            raise ArgumentError(self, "it is given twice, and takes only one value")
        setattr(flags, self.dest, value)
