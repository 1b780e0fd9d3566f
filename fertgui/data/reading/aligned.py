"""Text whose columns are set apart by spaces."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from fertgui.data.reading.grid import Cell, Grid
from fertgui.errors import InputError

_QUOTED_OR_WORD = re.compile(r'"([^"]*)"|(\S+)')
_WIDE_GAP = re.compile(r" {2,}")
_WORD = re.compile(r"\S+(?: \S+)*")
_LONGEST_ALIGNED_LINE = 5000


def aligned_rows(grid: Grid, text: str) -> list[list[Cell]]:
    lines = text.expandtabs().split("\n")
    shared: dict[str, str] = {}
    split = _quoted_words if '"' in text else str.split
    rows = [[shared.setdefault(word, word) for word in split(line)] for line in lines]
    body = [i for i, row in enumerate(rows) if len(row) > 1 and _mostly_numbers(row)]
    if not body:
        return [[line.strip()] for line in lines]
    widths = Counter(len(rows[i]) for i in body)
    usual = widths.most_common(1)[0][0]
    sample = body[len(body) // 2 :][:50]
    spaces_inside_cells = any(1 < len(_WIDE_GAP.split(lines[i].strip())) < len(rows[i]) for i in sample)
    in_table = body[next(at for at, i in enumerate(body) if len(rows[i]) == usual) :]
    ragged = any(len(rows[i]) != usual for i in in_table)
    if ragged or spaces_inside_cells:
        by_position = _cut_at_gutters(lines, [i for i in body if _WIDE_GAP.search(lines[i].strip())])
        if by_position is not None and (ragged or max(map(len, by_position)) < usual):
            return by_position
    for i in in_table:
        if len(rows[i]) != usual and rows[i][0][0].isdigit():
            raise InputError(
                f"{grid.name}, row {i + 1} has {len(rows[i])} cells where other rows have {usual}, and spaces alone "
                "do not show which is which. Mark a missing value with a full stop, or save the table as CSV."
            )
    return [
        list(row) if len(row) == usual else _header_or_title(line, row, usual)
        for line, row in zip(lines, rows, strict=True)
    ]


def _quoted_words(line: str) -> list[str]:
    return [inside or word for inside, word in _QUOTED_OR_WORD.findall(line)]


def _mostly_numbers(row: list[str]) -> bool:
    last = row[-1]
    return (
        bool(last)
        and (last[0].isdigit() or last[0] in ".:-" or last == "NA")
        and any(w[:1].isdigit() or w[-1:].isdigit() for w in row[:-1])
    )


def _header_or_title(line: str, words: list[str], width: int) -> list[Cell]:
    cells = _WIDE_GAP.split(line.strip())
    if len(cells) == width:
        return list(cells)
    # A header may leave the first column unnamed, as R prints it.
    return ["", *words] if len(words) == width - 1 and line.startswith((" ", '"')) else [line.strip()]


def _cut_at_gutters(lines: list[str], body: list[int]) -> list[list[Cell]] | None:
    """Cut where every row of numbers has two blanks; None if the columns do not line up."""
    longest = max((len(lines[i]) for i in body), default=0)
    if len(body) < 3 or longest > _LONGEST_ALIGNED_LINE:
        return None
    inked = np.zeros(longest + 2, dtype=bool)
    for start, end in {match.span() for i in body for match in _WORD.finditer(lines[i])}:
        inked[start:end] = True
    edges = np.flatnonzero(np.diff(inked, prepend=False)).reshape(-1, 2).tolist()
    if len(edges) < 2:
        return None
    cuts = [(before[1] + after[0]) / 2 for before, after in pairwise(edges)]
    rows: list[list[Cell]] = []
    for line in lines:
        words = list(_WORD.finditer(line))
        cells: list[Cell] = [""] * len(edges)
        if len(words) == len(edges):
            cells = [word[0] for word in words]
        elif len(words) == 1:
            cells = list(line.split()) if len(line.split()) == len(edges) else [line.strip()]
        else:
            for word in words:
                column = sum(cut < (word.start() + word.end()) / 2 for cut in cuts)
                cells[column] = f"{cells[column]} {word[0]}".strip()
        rows.append(cells)
    # Two numbers in one cell mean that single spaces separate columns here after all.
    merged = any(
        re.search(r"\d \d+[.,]\d|[.,]\d+ \d|\d{4} \d|\d \d{1,2}(?!\d)", str(cell)) for i in body for cell in rows[i]
    )
    return None if merged else rows
