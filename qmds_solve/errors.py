"""Errors that the command line reports in one line."""


class InputError(ValueError):
    """Bad usage or input. The message names the argument, the rule and the value."""


class SoundnessError(RuntimeError):
    """Two parts of the program disagree on a mathematical fact, so no answer may be trusted."""
