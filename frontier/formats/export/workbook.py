"""A scenario and its results as one Excel workbook."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from io import BytesIO
from typing import Any

from frontier.formats.common.guarding import guard, guard_spaces
from frontier.formats.common.notes import without_flags
from frontier.formats.export import columns
from frontier.formats.export.columns import Columns
from frontier.model.results import Frontier
from frontier.model.risk import RISK_MODELS
from frontier.model.scenario import Scenario

# Excel's own limits.
_MOST_ROWS = 1_048_575
_MOST_CHARACTERS = 32_767
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def workbook(scenario: Scenario, frontier: Frontier) -> bytes:
    """The sheets About, Frontier, Plans, Arcs and Nodes. It opens again as a network."""
    from openpyxl import Workbook

    network = scenario.network
    about = list(_about(scenario, frontier))
    sheets: dict[str, Columns] = {
        "About": {"item": [item for item, _ in about], "value": [value for _, value in about]},
        "Frontier": columns.frontier_values(frontier, network),
        "Plans": _plans(scenario, frontier),
        "Arcs": columns.with_units(columns.arc_values(network), scenario),
        "Nodes": columns.node_values(network),
    }
    book = Workbook(write_only=True)
    for title, table in sheets.items():
        rows = list(zip(*table.values(), strict=True))
        for part, start in enumerate(range(0, max(len(rows), 1), _MOST_ROWS), start=1):
            sheet = book.create_sheet(title if part == 1 else f"{title} {part}")
            _fill(sheet, list(table), rows[start : start + _MOST_ROWS])
    stream = BytesIO()
    book.save(stream)
    return stream.getvalue()


def _about(scenario: Scenario, frontier: Frontier) -> Iterator[tuple[str, Any]]:
    network, settings = scenario.network, frontier.settings
    yield "Scenario", scenario.name
    if scenario.description:
        yield "Notes", scenario.description
    if scenario.flow_unit:
        yield "Unit of flow", scenario.flow_unit
    if scenario.cost_unit:
        yield "Unit of cost", scenario.cost_unit
    yield "Nodes", len(network.nodes)
    yield "Arcs", len(network.ids)
    yield "Sources", ", ".join(network.sources)
    yield "Sinks", ", ".join(network.sinks)
    yield "Risk model", f"{settings.risk_model}: assumes {RISK_MODELS[settings.risk_model]}"
    yield "Method", f"{settings.method} ({frontier.solver})"
    yield "Every point proven", frontier.proven
    yield "Budget at 100 %", frontier.full_budget
    yield "Flow at 100 %", frontier.base_flow
    rules = {"Always removed": "force", "Never removed": "forbid", "Lost": "lost"}
    for item, setting in rules.items():
        yield from ((item, name) for name in getattr(settings, setting))
        yield from ((f"{item} (node)", name) for name in getattr(settings, f"{setting}_nodes"))
    yield from (("Assumption", without_flags(text)) for text in scenario.assumptions)
    yield from (("Warning", without_flags(text)) for text in scenario.warnings)
    yield from (("Notice", text) for text in frontier.notices)


def _plans(scenario: Scenario, frontier: Frontier) -> Columns:
    """The arcs and nodes that each point removes."""
    plans: Columns = {"omega": [], "confidence": [], "budget": []}
    of_the_cut = ("role", "directed", "total_sd", "spent", "flow_at_risk", "direction_cut")
    for point in frontier:
        removed = replace(point, cut=(), cut_nodes=())
        for name, cells in columns.plan_values(scenario.network, removed).items():
            if name not in of_the_cut:
                plans.setdefault(name, []).extend(cells)
    return columns.with_units(plans, scenario)


def _fill(sheet: Any, titles: list[str], rows: list[tuple[Any, ...]]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(value: Any, bold: bool = False) -> Any:
        if value is None or value == "" or value != value:
            return None
        if isinstance(value, bool):
            return value
        is_text = isinstance(value, str) or value == math.inf
        made = WriteOnlyCell(sheet, _text(str(value)) if is_text else repr(value))
        # Left alone, openpyxl would make a formula of "=1+1" and keep only 16 digits of a number.
        made.data_type = "s" if is_text else "n"
        if is_text and guard(made.value) != made.value:
            made.quotePrefix = True
        if bold:
            made.font = Font(bold=True)
        return made

    for position, title in enumerate(titles):
        widest = max(len(str(row[position])) for row in [titles, *rows[:200]])
        width = min(max(widest, len(title)) + 2, 120 if title == "value" else 22)
        sheet.column_dimensions[get_column_letter(position + 1)].width = width
    sheet.freeze_panes = "A2"
    sheet.append([cell(title, bold=True) for title in titles])
    for row in rows:
        sheet.append([cell(value) for value in row])


def _text(text: str) -> str:
    text = _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", guard_spaces(text))
    if len(text) > _MOST_CHARACTERS:
        ending = " … (too long for a cell; the CSV has it all)"
        return text[: _MOST_CHARACTERS - len(ending)] + ending
    return text
