"""The errors that lcbkit raises."""


class InstanceError(ValueError):
    """Bad input. The message names the field and, where there is one, the period."""


class SolveError(RuntimeError):
    """A solver stopped without a proven optimum."""


class MethodError(InstanceError, SolveError):
    """A method refuses an instance, as too large or as a variant that it is not exact for."""
