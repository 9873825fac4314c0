"""What the release promised is still there. Additions are free."""

import json
import re
from pathlib import Path

import pytest

from tests.release import interface

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text())
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def test_every_released_call_still_works():
    now = interface.signatures()
    for name, released in RELEASED["signatures"].items():
        assert name in now
        by_name = {parameter[0]: parameter for parameter in now[name]}
        for position, (parameter, kind, default) in enumerate(released):
            assert parameter in by_name, name
            assert default in (None, by_name.pop(parameter)[2]), (name, parameter)
            if kind in POSITIONAL:
                assert now[name][position][:2] == [parameter, kind], name
        needed = [
            new for new, kind, default in by_name.values() if not default and "VAR" not in kind
        ]
        assert needed == [], name


def test_every_released_flag_takes_what_it_did_with_the_same_default():
    now = interface.flags()
    for name, released in RELEASED["flags"].items():
        assert name in now
        assert set(released["choices"]) <= set(now[name]["choices"] or released["choices"]), name
        assert now[name] | {"choices": released["choices"]} == released, name
    commands = {name.split()[0] for name in RELEASED["flags"]}
    added = (name for name in now.keys() - RELEASED["flags"] if name.split()[0] in commands)
    assert [name for name in added if now[name]["required"]] == []


def test_a_released_question_gets_the_released_columns():
    now = interface.columns()
    for name, released in RELEASED["columns"].items():
        if name.endswith("(keys)"):
            assert set(released) <= set(now[name]), name
        else:
            assert now[name] == released, name


def test_a_released_question_gets_the_released_answer():
    now = interface.answers()
    for name, released in RELEASED["answers"].items():
        assert now[name] == pytest.approx(released, rel=1e-9), name


def test_the_manual_names_every_flag(pytestconfig):
    docs = pytestconfig.rootpath / "docs"
    manual = "".join(page.read_text() for page in docs.glob("*.md"))
    flags = {name.split()[-1] for name in interface.flags() if " --" in name}
    assert [flag for flag in flags if not re.search(rf"{flag}(?![\w-])", manual)] == []


def test_every_released_variable_is_read_and_has_its_default():
    now, released = interface.variables(), RELEASED["variables"]
    assert set(released["names"]) <= set(now["names"])
    assert {name: now["defaults"][name] for name in released["defaults"]} == released["defaults"]


def test_every_released_page_has_its_address():
    assert set(RELEASED["addresses"]["paths"]) <= set(interface.addresses())
