"""Finding schedules by the words in their names and labels."""

import re
import unicodedata

from fertgui.data.schedule import Schedule
from fertgui.errors import InputError

_TERM = re.compile(r'(?:[^\s"]+|"[^"]*"?)+')


def _folded(text: str) -> str:
    if text.isascii():
        return text.lower()
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def searchable(schedule: Schedule) -> str:
    """The text that a query is matched against: the name, then a line for each label."""
    return _folded("\n".join([schedule.name, *(f"{name}={text}" for name, text in schedule.labels.items()), ""]))


class Query:
    """Every word must occur in the name; ``label=text`` asks for a label's exact text."""

    def __init__(self, text: str) -> None:
        terms = [term.replace('"', "") for term in _TERM.findall(_folded(text))]
        self._words = [term for term in terms if "=" not in term[1:]]
        self._labels = [term for term in terms if "=" in term[1:]]

    def matches_name(self, name: str) -> bool:
        return self.matches(f"{_folded(name)}\n")

    def matches(self, text: str) -> bool:
        name = text[: text.index("\n")]
        return all(word in name for word in self._words) and all(
            f"\n{label}\n" in text or label in name for label in self._labels
        )


def selected(schedules: list[Schedule], text: str | None) -> list[Schedule]:
    """The schedule with exactly this name, or else all that match it."""
    if text is None:
        return schedules
    query = Query(text)
    chosen = [one for one in schedules if one.name == text] or [
        one for one in schedules if query.matches(searchable(one))
    ]
    if not chosen:
        raise InputError(
            f"No schedule matches '{text}'. Some of the names: {', '.join(one.name for one in schedules[:5])}."
        )
    return chosen
