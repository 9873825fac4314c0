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
from typing import Any, Literal, NoReturn, Union, get_args, get_origin, get_type_hints

from frontier.model.errors import InputError, suggestion

_NOT_FINITE = ("inf", "-inf", "nan")
_WORDS = {str: "text", bool: "true or false", int: "a whole number", float: "a number"}


def plain(value: Any, kind: Any = None) -> Any:
    """`value` as JSON's own types. `kind` is its annotation, which a dataclass does not need."""
    kind = _without_none(kind or type(value))
    if value is None:
        return None
    if kind is float:
        return float(value) if math.isfinite(value) else repr(float(value))
    if kind in (str, bool, int):
        return kind(value)
    if isinstance(value, Enum):
        return value.value
    if is_dataclass(kind):
        return {name: plain(getattr(value, name), hint) for name, hint in kinds(kind).items()}
    origin, inner = get_origin(kind), get_args(kind)
    if origin is Literal:
        return value
    if origin is tuple:
        if inner == (str, ...):
            return list(value)
        return [plain(*pair) for pair in zip(value, _item_kinds(inner, value), strict=True)]
    if origin in (dict, Mapping):
        return {key: plain(item, inner[1]) for key, item in value.items()}
    raise TypeError(f"{kind} cannot be stored; see {__name__} for what can.")


def restored(content: Any, kind: Any, path: str = "") -> Any:
    """The value of annotation `kind` in parsed JSON. An `InputError` names the faulty `path`."""
    if content is None and NoneType in get_args(kind):
        return None
    kind = _without_none(kind)
    if kind is float and (type(content) in (int, float) or content in _NOT_FINITE):
        return float(content)
    if kind in _WORDS:
        return content if type(content) is kind else _refuse(content, _WORDS[kind], path)
    if is_dataclass(kind):
        return kind(**restored_fields(content, kind, path))  # type: ignore[operator]
    origin, inner = get_origin(kind), get_args(kind)
    if origin is tuple:
        return _tuple(content, inner, path)
    if origin in (dict, Mapping):
        check_keys(content, content, (), path)
        return {key: restored(item, inner[1], f"{path}.{key}") for key, item in content.items()}
    choices = inner if origin is Literal else [member.value for member in kind]
    if content not in choices:
        _refuse(content, " or ".join(map(json.dumps, choices)), path)
    return content if origin is Literal else kind(content)


def restored_fields(content: Any, record: Any, path: str) -> dict[str, Any]:
    """The arguments for the dataclass `record`. A field with a default may be missing."""
    hints, inside = kinds(record), path and f"{path}."
    check_keys(content, hints, _required(record), path)
    return {name: restored(item, hints[name], inside + name) for name, item in content.items()}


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
def _without_none(kind: Any) -> Any:
    if get_origin(kind) not in (Union, UnionType):
        return kind
    (only,) = (option for option in get_args(kind) if option is not NoneType)
    return only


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
