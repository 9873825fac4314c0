"""Dataclasses to strict JSON and back, following their type annotations.

Whatever stores a dataclass through this module stores a new field with no further edit. A field
may be text, a flag, a number, an enum, a literal, ``X | None``, a tuple, a dict with text keys, or
another such dataclass. JSON has no infinity or NaN, so those are written "inf", "-inf" and "nan".
"""

import json
import math
from collections.abc import Collection, Mapping
from dataclasses import MISSING, fields, is_dataclass
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, NoReturn, Union, get_args, get_origin, get_type_hints

from frontier.model.errors import InputError, suggestion

_NOT_FINITE = ("inf", "-inf", "nan")
_WORDS = {str: "text", bool: "true or false", int: "a whole number", float: "a number"}


class _Shape(NamedTuple):
    """An annotation, taken apart once: ``tuple[str, ...] | None`` is an optional tuple of str."""

    base: Any
    inner: tuple[Any, ...]
    optional: bool


def plain(value: Any, kind: Any = None) -> Any:
    """`value` as JSON's own types. `kind` is its annotation, which a dataclass does not need."""
    kind = kind or value.__class__
    return _plain(value, _shape(kind))


def restored(content: Any, kind: Any, path: str = "") -> Any:
    """The value of annotation `kind` in parsed JSON. An `InputError` names the faulty `path`."""
    return _restored(content, _shape(kind), path)


def _plain(value: Any, shape: _Shape) -> Any:
    base, inner, _ = shape
    if value is None or base is Literal:
        return value
    if base is float:
        return float(value) if math.isfinite(value) else repr(float(value))
    if base in _WORDS:
        return base(value)
    if base is tuple:
        if inner == (str, ...):
            return list(value)
        return [plain(*pair) for pair in zip(value, _item_kinds(inner, value), strict=True)]
    if base in (dict, Mapping):
        return {key: plain(item, inner[1]) for key, item in value.items()}
    if isinstance(value, Enum):
        return value.value
    if is_dataclass(base):
        return {name: _plain(getattr(value, name), of) for name, of in _shapes(shape.base).items()}
    raise TypeError(f"{base} cannot be stored; see {__name__} for what can.")


def _restored(content: Any, shape: _Shape, path: str) -> Any:
    base, inner, optional = shape
    if content is None and optional:
        return None
    if base is float and (type(content) in (int, float) or content in _NOT_FINITE):
        return float(content)
    if base in _WORDS:
        return content if type(content) is base else _refuse(content, _WORDS[base], path)
    if base is tuple:
        return _tuple(content, inner, path)
    if base in (dict, Mapping):
        check_keys(content, content, (), path)
        return {key: restored(item, inner[1], f"{path}.{key}") for key, item in content.items()}
    if is_dataclass(base):
        return _record(content, base, path)
    choices = inner if base is Literal else _values(base)
    if content not in choices:
        _refuse(content, " or ".join(map(json.dumps, choices)), path)
    return content if base is Literal else base(content)


def _record(content: Any, record: Any, path: str) -> Any:
    """An instance of the dataclass `record`. A field with a default may be missing."""
    shapes, inside = _shapes(record), path and f"{path}."
    check_keys(content, shapes, _required(record), path)
    return record(**{k: _restored(item, shapes[k], inside + k) for k, item in content.items()})


def check_keys(content: Any, known: Collection[str], required: Collection[str], path: str) -> None:
    """Refuse `content` unless it is an object with all `required` keys and only `known` ones."""
    if not isinstance(content, dict):
        raise InputError(f"{path} should be an object.")
    inside = path and f"{path}."
    for key in content:
        if key not in known:
            raise InputError(f"{inside + key[:60]!r} is no known key.{suggestion(key, known)}")
    for key in required:
        if key not in content:
            raise InputError(f"{inside}{key} is missing.")


@cache
def kinds(record: Any) -> dict[str, Any]:
    """The annotation of each field of the dataclass `record`."""
    hints = get_type_hints(record)
    return {field.name: hints[field.name] for field in fields(record) if field.init}


@cache
def _required(record: Any) -> tuple[str, ...]:
    undefaulted = (f for f in fields(record) if f.default is f.default_factory is MISSING)
    return tuple(field.name for field in undefaulted if field.init)


@cache
def _shapes(record: Any) -> dict[str, _Shape]:
    return {name: _shape(kind) for name, kind in kinds(record).items()}


@cache
def _shape(kind: Any) -> _Shape:
    if optional := get_origin(kind) in (Union, UnionType):
        (kind,) = (option for option in get_args(kind) if option is not NoneType)
    return _Shape(get_origin(kind) or kind, get_args(kind), optional)


@cache
def _values(enum: Any) -> tuple[Any, ...]:
    return tuple(member.value for member in enum)


def _item_kinds(inner: tuple[Any, ...], items: Collection[Any]) -> tuple[Any, ...]:
    return inner[:1] * len(items) if inner[-1] is ... else inner


def _tuple(content: Any, inner: tuple[Any, ...], path: str) -> tuple[Any, ...]:
    if not isinstance(content, list):
        raise InputError(f"{path} should be a list.")
    each = _item_kinds(inner, content)
    if len(each) != len(content):
        raise InputError(f"{path} should have {len(each)} entries.")
    if inner[-1] is ... and set(map(type, content)) <= {inner[0]} & _WORDS.keys():
        return tuple(content)  # Long lists of names or numbers need no look at each.
    pairs = enumerate(zip(content, each, strict=True))
    return tuple(restored(item, kind, f"{path}[{at}]") for at, (item, kind) in pairs)


def _refuse(content: Any, wanted: str, path: str) -> NoReturn:
    text = json.dumps(content, ensure_ascii=False)
    raise InputError(f"{path} is {text[:60]}{'…' * (len(text) > 60)}, but should be {wanted}.")
