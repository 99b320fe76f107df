"""The units in which the running command speaks, for the errors that end it."""

from contextvars import ContextVar

SPOKEN_UNITS = ContextVar("units", default="si")
