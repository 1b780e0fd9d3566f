"""The error that users are meant to read."""

from enum import StrEnum
from typing import TypeVar

Choice = TypeVar("Choice", bound=StrEnum)


class InputError(ValueError):
    """Something the user supplied cannot be used; the message names the cause."""


def checked_choice(choices: type[Choice], text: str, what: str) -> Choice:
    try:
        return choices(text)
    except ValueError:
        raise InputError(f"There is no {what} '{text}'. Choose from: {', '.join(choices)}.") from None
