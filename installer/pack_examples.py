"""Rebuild the bundled data from its sources; resources/examples/CREDITS.md says where they come from.

python installer/pack_examples.py WPP2022_FERT_F02_FERTILITY_RATES_BY_AGE_ESTIMATES.csv nigeria_asfr.csv
"""

import csv
import io
import lzma
import sys
from collections.abc import Sequence

import fertgui
from fertgui.paths import resource

LAST_ESTIMATED_YEAR = 2021


def pack(name: str, places: Sequence[tuple[str, str, fertgui.Schedule]]) -> None:
    text = io.StringIO()
    writer, first = csv.writer(text, lineterminator="\n"), places[0][2]
    writer.writerow(["place", "year", *map(first.age_label, range(len(first.ages)))])
    for place, year, schedule in sorted(places, key=lambda row: row[:2]):
        writer.writerow([place, year, *(f"{1000 * rate:.6g}" for rate in schedule.observed)])
    resource("examples", name).write_bytes(lzma.compress(text.getvalue().encode()))


def main(world_file: str, nigeria_file: str) -> None:
    world = [one for one in fertgui.read(world_file, encoding="cp1252") if one.labels["Type"] == "Country/Area"]
    pack(
        "wpp2022.csv.xz",
        [(one.labels["Region, subregion, country or area *"], one.labels["Year"], one) for one in world],
    )
    nigeria = [one for one in fertgui.read(nigeria_file) if int(one.name) <= LAST_ESTIMATED_YEAR]
    pack("nigeria.csv.xz", [("Nigeria", one.name, one) for one in nigeria])


if __name__ == "__main__":
    main(*sys.argv[1:])
