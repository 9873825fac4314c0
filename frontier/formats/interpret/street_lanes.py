"""OpenStreetMap's ``lanes``, which counts both directions of a two-way street."""

import math
from dataclasses import replace

import numpy as np

from frontier.formats.common import mapping
from frontier.formats.common.codes import BOTH
from frontier.formats.common.mapping import Rule
from frontier.formats.common.notes import Notes, column_flag, counted, quoted
from frontier.formats.common.numbers import read_numbers
from frontier.formats.common.options import Options
from frontier.formats.common.table import Document, Table
from frontier.formats.interpret import streets
from frontier.formats.interpret.arc_table import ArcTable
from frontier.model.arrays import Bools, Floats

# Columns that the reader works out from "lanes", for rules such as lanes_each_way*1800.
EACH_WAY = "lanes_each_way"
_LANES_BACK = "lanes_way_back"


def offered(table: Table) -> dict[str, str]:
    """`EACH_WAY` and the column of lanes that it comes from, if `table` looks like streets."""
    keys = mapping.by_keys(table)
    if "lanes" not in keys or EACH_WAY in table.columns:
        return {}
    fits = "oneway" in keys or "othertags" in keys or streets.from_osm(table)
    return {EACH_WAY: keys["lanes"][0]} if fits else {}


def with_lanes_each_way(document: Document, options: Options) -> Document:
    """Make room for the column `EACH_WAY`, if a rule names it. `count_lanes` fills it in."""
    table, rules = document.arcs, options.columns.values()
    lanes = mapping.by_keys(table).get("lanes")
    if not lanes or EACH_WAY in table.columns or not any(EACH_WAY in str(r) for r in rules):
        return document
    columns = {**table.columns, EACH_WAY: table.columns[lanes[0]], _LANES_BACK: [""] * len(table)}
    return replace(document, arcs=replace(table, columns=columns))


def count_lanes(arcs: ArcTable, ways: Floats) -> None:
    """OpenStreetMap's ``lanes`` counts both directions: warn of that, or share them out."""
    lanes, mean = arcs.column("lanes"), arcs.rules["mean"]
    derived = _LANES_BACK in arcs.table.columns
    column = streets.oneway_column(arcs)
    tagged = column or streets.from_osm(arcs.table)
    if not lanes or not (derived or (tagged and lanes in mean.columns)):
        return
    if column:  # A street that is stored twice has one-way rows, but its lanes count both.
        ways = streets.tagged(replace(arcs, notes=Notes(), reasons=[]), column)
    two_way = ways == BOTH
    if derived:
        _share_lanes(arcs, lanes, two_way)
    elif two_way.any():
        parts = [EACH_WAY if part == lanes else part for part in mean.columns]
        arcs.notes.warnings.append(
            f"In OpenStreetMap data, {quoted(lanes)} counts both directions of a two-way street "
            f"({counted(int(two_way.sum()), 'arc')}), but here each direction gets them all. You "
            "can give each direction its own lanes, or else half "
            f"({column_flag('mean', '*'.join([*parts, f'{mean.factor:.15g}']))})."
        )


def _share_lanes(arcs: ArcTable, lanes: str, two_way: Bools) -> None:
    def numbers(column: str | None) -> Floats:
        if column is None:
            return np.full(len(two_way), math.nan)
        return read_numbers(arcs.table, [column], arcs.options.decimal, arcs.notes)[column].values

    total, blank = numbers(lanes), dict(arcs.options.blank)
    if lanes in blank:
        blank[EACH_WAY] = blank.pop(lanes)
        arcs.options = replace(arcs.options, blank=blank)
    there, back = (numbers(arcs.column(key)) for key in ("lanesforward", "lanesbackward"))
    there, back = (np.where(np.isnan(a), total - b, a) for a, b in ((there, back), (back, there)))
    half = np.maximum(total / 2, np.minimum(total, 1))  # A single lane serves either way in turn.
    there, back = (np.where(a >= 0, a, half) for a in (there, back))
    # In OSMnx, such a row runs against the drawn way.
    against = streets.has_tag(arcs, "reversed", ("true", "1"))
    there, back = np.where(against, back, there), np.where(against, there, back)
    there = np.where(two_way, there, total)
    back = np.where(two_way & (back != there), back, math.nan)
    for name, values in ((EACH_WAY, there), (_LANES_BACK, back)):
        arcs.put(name, [value if value == value else "" for value in values.tolist()])
    mean = arcs.rules["mean"]
    if EACH_WAY in mean.columns and not arcs.chosen("reverse_mean") and (back >= 0).any():
        columns = tuple(_LANES_BACK if part == EACH_WAY else part for part in mean.columns)
        arcs.rules["reverse_mean"] = Rule(columns, mean.factor)
    arcs.notes.assumptions.append(
        f"Each direction of a two-way street has its 'lanes:forward' or 'lanes:backward', or else "
        f"half of {quoted(lanes)} but at least one."
    )


def is_derived(rule: Rule) -> bool:
    """Whether `rule` uses the lanes of the way back that `count_lanes` worked out."""
    return _LANES_BACK in rule.columns
