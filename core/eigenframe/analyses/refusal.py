"""How an analysis says that it has no answer."""

from eigenframe.errors import AnalysisError


class Refusal(AnalysisError):
    """An analysis that ends in a `Failure`; `details` are that class's fields."""

    def __init__(self, status: str, message: str, **details: object) -> None:
        super().__init__(message)
        self.status, self.details = status, details
