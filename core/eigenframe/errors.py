"""The errors whose text is written for the user."""


class EigenframeError(Exception):
    """Base of every error that names an item and a cause."""


class ModelError(EigenframeError):
    """A model, a file or a call is not acceptable."""


class AnalysisError(EigenframeError):
    """A valid model has no answer: a mechanism, a load past critical, or no convergence."""
