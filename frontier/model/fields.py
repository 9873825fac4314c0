"""Every field of an arc or a node, declared once.

`Network` checks and holds these fields. The readers, the exports, the scenario file, the editor
and the canvas all go through `ARC_FIELDS` and `NODE_FIELDS`, so a new field starts here.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from frontier.model.arrays import Bools, Floats
from frontier.model.errors import InputError

# Squares of these numbers, and sums of the squares, stay inside floating point's range.
LARGEST = 1e100
SMALLEST = 1e-100

Line = tuple[tuple[float, float], ...]


class Kind(Enum):
    """What one value of a field is. Text and lines are held in tuples, the others in arrays."""

    AMOUNT = auto()
    """A number >= 0."""
    CHANCE = auto()
    """A number above 0 and up to 1."""
    FLAG = auto()
    """True or false."""
    TEXT = auto()
    """Any text; empty for none."""
    LINE = auto()
    """Any number of points (x, y)."""


@dataclass(frozen=True, slots=True)
class Field:
    """One value for each arc, or for each node.

    Attributes
    ----------
    attribute, column
        The field's name on a `Network`, and in tables and files.
    default
        What an arc or a node has unless told otherwise. NaN lets an amount stay blank.
    label, meaning
        What pages call the field, and one sentence for their help.
    infinite
        What ``inf`` stands for; empty if the amount must be finite.
    unit
        Whether the amount is in the scenario's unit of flow or of cost.
    always
        Tables hold the column even if every value is the default.
    cosmetic
        No result depends on the field.
    """

    attribute: str
    kind: Kind
    default: Any
    label: str
    meaning: str
    _: KW_ONLY
    column: str = ""
    of: Literal["arc", "node"] = "arc"
    infinite: str = ""
    unit: Literal["flow", "cost", ""] = ""
    always: bool = False
    cosmetic: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "column", self.column or self.attribute)

    @property
    def may_be_blank(self) -> bool:
        """Whether NaN is a value of this amount."""
        return self.default != self.default

    def given(self, values: Any) -> Bools:
        """Where checked `values` differ from the default."""
        if isinstance(values, tuple):
            return np.fromiter(map(bool, values), dtype=bool, count=len(values))
        return ~np.isnan(values) if self.may_be_blank else values != self.default

    def checked(self, values: Any, owners: Sequence[str]) -> Any:
        """`values` as a network holds them, one for each of the arc ids or node names `owners`.

        One number or flag stands for all, and None for the default.
        """
        if self.kind in (Kind.TEXT, Kind.LINE):
            if values is None:
                return (self.default,) * len(owners)
            items = self._texts(values) if self.kind is Kind.TEXT else self._lines(values)
            self._check_count(len(items), len(owners))
            return items
        values = self.default if values is None and not self.always else values
        array = self._flags(values) if self.kind is Kind.FLAG else numbers(self.attribute, values)
        if np.shape(array) != ():
            self._check_count(array.size if array.ndim == 1 else -array.size, len(owners))
        array = frozen(np.broadcast_to(array, (len(owners),)).copy())
        if self.kind is not Kind.FLAG:
            self._check_range(array, owners)
        return array

    def _check_count(self, count: int, wanted: int) -> None:
        if count != wanted:
            each = "an arc" if self.of == "arc" else "a node"
            either = "" if self.kind in (Kind.TEXT, Kind.LINE) else "one, or "
            raise InputError(
                f"{self.attribute} has {abs(count)} values; give {either}one {each} ({wanted})."
            )

    def _check_range(self, array: Floats, owners: Sequence[str]) -> None:
        if self.kind is Kind.CHANCE:
            fine = (array > 0) & (array <= 1)
        else:
            fine = (array == 0) | ((array >= SMALLEST) & (array <= LARGEST))
            fine |= (array == np.inf) & bool(self.infinite) | np.isnan(array) & self.may_be_blank
        if fine.all():
            return
        at = int(fine.argmin())
        if self.kind is Kind.CHANCE:
            remedy = "a chance above 0 and up to 1, such as 0.75"
        else:
            scale = 0 < array[at] < np.inf
            remedy = f"0 or a number from {SMALLEST:g} to {LARGEST:g}" if scale else "a number >= 0"
            remedy += f", or inf for {self.infinite}" if self.infinite else " that is finite"
        owner = f"{self.of.capitalize()} {owners[at]!r}"
        raise InputError(f"{owner}: {self.attribute} is {array[at]:g}; use {remedy}.")

    def _flags(self, values: ArrayLike) -> Bools:
        array = np.asarray(values)
        if array.size and not all(value in (True, False) for value in set(array.ravel().tolist())):
            raise InputError(f"{self.attribute} must hold True or False only.")
        return array.astype(bool)

    def _texts(self, values: Iterable[str]) -> tuple[str, ...]:
        texts = (values,) if isinstance(values, str) else tuple(values)
        if set(map(type, texts)) <= {str}:
            return texts
        for position, text in enumerate(texts, start=1):
            if not isinstance(text, str):
                raise InputError(
                    f"{self.attribute}, item {position}: {text!r} is not text; use '' for none."
                )
        return tuple(map(str, texts))

    def _lines(self, values: Iterable[Any]) -> tuple[Line, ...]:
        if isinstance(values, _Lines):
            return values
        try:
            lines = _Lines(tuple([(float(x), float(y)) for x, y in line]) for line in values)
            if math.isfinite(sum(x + y for line in lines for x, y in line)):
                return lines
        except (TypeError, ValueError):
            pass
        raise InputError(f"{self.attribute} needs a list of finite (x, y) for each {self.of}.")


class _Lines(tuple[Line, ...]):
    """Lines that have been checked, so that a copy of a network need not check them again."""

    __slots__ = ()


def numbers(what: str, values: ArrayLike) -> Floats:
    """`values` as a new array of floats. `what` names them in the error."""
    try:
        return np.array(values, dtype=np.float64, order="C") + 0.0  # The sum turns -0 into 0.
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} must hold numbers only ({error}).") from None


def frozen(array: Any) -> Any:
    """`array`, made read-only."""
    array.setflags(write=False)
    return array


# Tables give the columns in this order, so a new field goes last.
ARC_FIELDS = (
    Field(
        "mean", Kind.AMOUNT, 1.0, "Capacity", "The capacity on average.",
        infinite="unlimited", unit="flow", always=True,
    ),
    Field(
        "sd", Kind.AMOUNT, 0.0, "Spread", "The standard deviation of the capacity.",
        unit="flow", always=True,
    ),
    Field(
        "cost", Kind.AMOUNT, 1.0, "Cost", "What an attack on the arc costs.",
        infinite="protected", unit="cost", always=True,
    ),
    Field(
        "directed", Kind.FLAG, True, "One-way", "Whether flow runs only from tail to head.",
        always=True,
    ),
    Field(
        "names", Kind.TEXT, "", "Name", "What people call the arc. Names may repeat.",
        column="name", cosmetic=True,
    ),
    Field(
        "reverse_mean", Kind.AMOUNT, math.nan, "Capacity back",
        "The capacity from head to tail, where it differs.", infinite="unlimited", unit="flow",
    ),
    Field(
        "reverse_sd", Kind.AMOUNT, math.nan, "Spread back",
        "The spread from head to tail; if blank, the same share of the capacity.", unit="flow",
    ),
    Field("success", Kind.CHANCE, 1.0, "Success", "The chance that an attack on the arc works."),
    Field(
        "defence_cost", Kind.AMOUNT, 1.0, "Cost to protect", "What protecting the arc costs.",
        infinite="an arc that cannot be protected", unit="cost",
    ),
    Field("bends", Kind.LINE, (), "Bends", "The points between the arc's ends.", cosmetic=True),
)  # fmt: skip

NODE_FIELDS = (
    Field(
        "node_mean", Kind.AMOUNT, math.inf, "Capacity",
        "The capacity through the node; a source's supply; a sink's demand.",
        of="node", infinite="unlimited", unit="flow",
    ),
    Field(
        "node_sd", Kind.AMOUNT, 0.0, "Spread", "The standard deviation of the node's capacity.",
        of="node", unit="flow",
    ),
    Field(
        "node_cost", Kind.AMOUNT, math.inf, "Cost", "What an attack on the node costs.",
        of="node", infinite="protected", unit="cost",
    ),
    Field(
        "node_success", Kind.CHANCE, 1.0, "Success", "The chance that an attack on the node works.",
        of="node",
    ),
    Field(
        "node_defence_cost", Kind.AMOUNT, 1.0, "Cost to protect", "What protecting the node costs.",
        of="node", infinite="a node that cannot be protected", unit="cost",
    ),
)  # fmt: skip

FIELDS = {field.attribute: field for field in ARC_FIELDS + NODE_FIELDS}
