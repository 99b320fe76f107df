"""The errors that pile-designer raises on purpose."""


class DesignerError(Exception):
    """The base of both."""


class InputError(DesignerError):
    """Bad input. The message names the file, the place and the cause. Exit status 2."""


class ComputationError(DesignerError):
    """A computation could not be trusted, so it gives no result. Exit status 3."""

    def __init__(self, message: str, partial: object | None = None) -> None:
        super().__init__(message)
        self.partial = partial
