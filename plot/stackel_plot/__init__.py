"""Pictures of Stackel's traces, sweeps and two-variable problems."""


class InputError(Exception):
    """A file that cannot be drawn; the text names it and the cause."""
