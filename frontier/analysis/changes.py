"""What differs between two versions of a scenario, in sentences. Every name is a user's text."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from frontier.analysis import wording
from frontier.model.fields import ARC_FIELDS, NODE_FIELDS, Field, Kind
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.plots import labels, names
from frontier.plots.names import Part
from frontier.plots.units import Units

# A field that changed on more parts than this is summed up in one sentence.
_MOST_LISTED = 4
# These say which points are wanted, or are told as what-if rules.
_NOT_TOLD = ("confidence", "omega", "budgets", "force", "forbid", "lost")


def counterparts(then: Network, now: Network) -> dict[Part, Part]:
    """For each part of `then` that `now` still has, what it is called there.

    An arc is known by its id and its ends; failing that by its ends, since ids may be row numbers;
    and failing that by its id, since a node may have been renamed.
    """
    kept = set(now.nodes)
    found = {Part("node", node): Part("node", node) for node in then.nodes if node in kept}
    old, new = (list(zip(n.ids, n.tail, n.head, strict=True)) for n in (then, now))
    for known_by in (slice(0, 3), slice(1, 3), slice(0, 1)):
        times = Counter(arc[known_by] for arc in (*old, *new))
        waiting = {arc[known_by]: arc for arc in new if times[arc[known_by]] == 2}
        pairs = {arc: waiting[arc[known_by]] for arc in old if arc[known_by] in waiting}
        found |= {Part("arc", was[0]): Part("arc", arc[0]) for was, arc in pairs.items()}
        taken = set(pairs.values())
        old, new = [a for a in old if a not in pairs], [a for a in new if a not in taken]
    return found


def between(then: Scenario, now: Scenario, same: dict[Part, Part]) -> tuple[str, ...]:
    """The changes to the network and to the question. `same` holds the `counterparts`."""
    network = () if then.network.digest == now.network.digest else _network(then, now, same)
    return (*network, *_question(then, now))


def _network(before: Scenario, after: Scenario, same: dict[Part, Part]) -> Iterator[str]:
    then, now = before.network, after.network
    for verb, network, kept in (("Added", now, set(same.values())), ("Deleted", then, same)):
        if parts := [part for part in names.parts(network.ids, network.nodes) if part not in kept]:
            yield f"{verb}: {wording.named(network, parts, _MOST_LISTED)}."
    arcs = [(was.key, part.key) for was, part in same.items() if part.kind == "arc"]
    nodes = [part.key for part in same if part.kind == "node"]
    old, new = then.arc_indices(a for a, _ in arcs), now.arc_indices(b for _, b in arcs)
    ends = (
        Part("arc", now.ids[j])
        for i, j in zip(old.tolist(), new.tolist(), strict=True)
        if (then.tail[i], then.head[i]) != (now.tail[j], now.head[j])
    )
    if moved := list(ends):
        yield f"Other ends: {wording.named(now, moved, _MOST_LISTED)}."
    for field in ARC_FIELDS:
        yield from _field(field, before, after, old, new)
    for field in NODE_FIELDS:
        yield from _field(field, before, after, then.node_indices(nodes), now.node_indices(nodes))
    for role in ("sources", "sinks", "zones"):
        if set(was := getattr(then, role)) != set(present := getattr(now, role)):
            yield _from_to(
                role.capitalize(), *(wording.listed(v) or "none" for v in (was, present))
            )
    if then.factors != now.factors:
        causes = (wording.listed(network.factors) or "none" for network in (then, now))
        yield _from_to("Shared causes", *causes)
    elif touched := int((then.loadings[old] != now.loadings[new]).any(axis=1).sum()):
        yield f"The shared causes act differently on {labels.count(touched, 'arc')}."


def _field(field: Field, then: Scenario, now: Scenario, old: Any, new: Any) -> Iterator[str]:
    """The changes of one field, on the parts at positions `old` then and `new` now."""
    was, present = getattr(then.network, field.attribute), getattr(now.network, field.attribute)
    if isinstance(was, tuple):
        differs = np.array([was[i] != present[j] for i, j in zip(old, new, strict=True)], bool)
    else:
        differs = (was[old] != present[new]) & ~(np.isnan(was[old]) & np.isnan(present[new]))
    keys = now.network.ids if field.of == "arc" else now.network.nodes
    parts = [Part(field.of, keys[at]) for at in new[differs]]
    if len(parts) > _MOST_LISTED or (parts and field.kind is Kind.LINE):
        some = wording.named(now.network, parts, _MOST_LISTED)
        yield f"{field.label} changed on {names.counted(parts)}: {some}."
        return
    for part, i, j in zip(parts, old[differs], new[differs], strict=True):
        what = f"{field.label} of {wording.named(now.network, [part])}"
        yield _from_to(what, _value(field, was[i], then), _value(field, present[j], now))


def _value(field: Field, value: Any, scenario: Scenario) -> str:
    if field.kind is Kind.TEXT:
        return f"“{value}”" if value else "none"
    if field.kind is Kind.FLAG:
        return "yes" if value else "no"
    if field.kind is Kind.CHANCE:
        return f"{labels.exact(100 * value)} %"
    if not math.isfinite(value):
        return "blank" if math.isnan(value) else field.infinite
    units = Units.of(scenario)
    return units.money(value) if field.unit == "cost" else units.exact(value)


def _question(then: Scenario, now: Scenario) -> Iterator[str]:
    rules = wording.what_if(then.settings)
    for rule, parts in wording.what_if(now.settings).items():
        if set(parts) != set(rules[rule]):
            yield _from_to(rule, _listed(then.network, rules[rule]), _listed(now.network, parts))
    for name in then.settings.__dataclass_fields__:
        was, present = getattr(then.settings, name), getattr(now.settings, name)
        if was != present and name.removesuffix("_nodes") not in _NOT_TOLD:
            yield _from_to(name.replace("_", " ").capitalize(), _setting(was), _setting(present))
    for what, was, present in (
        ("Unit of flow", then.flow_unit, now.flow_unit),
        ("Unit of cost", then.cost_unit, now.cost_unit),
    ):
        if was != present:
            yield f"{_from_to(what, was or 'none', present or 'none')} Nothing is converted."


def _listed(network: Network, parts: Sequence[Part]) -> str:
    return wording.named(network, parts, _MOST_LISTED) or "nothing"


def _setting(value: object) -> str:
    if isinstance(value, float):
        return labels.exact(value)
    return "none" if value is None else str(value)


def _from_to(what: str, then: str, now: str) -> str:
    return f"{what}: {then} → {now}."
