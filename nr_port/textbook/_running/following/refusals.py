"""The ways in which a run is broken off. They are no `Exception`, which a user's code may catch."""

from nr_port.textbook._running.places import Place, here


class Interruption(BaseException):
    def __init__(self, reason: str, place: Place | None = None) -> None:
        super().__init__(reason)
        self.reason, self.place = reason, place


class CannotFollow(Interruption):
    pass


class DoesNotEnd(Interruption):
    pass


def cannot_follow_here(reason: str) -> CannotFollow:
    return CannotFollow(reason, here())
