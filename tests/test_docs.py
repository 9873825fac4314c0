"""The examples in the README and the docs run, and their links lead somewhere."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import frontier
from frontier.cli.main import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def name(page):
    return page.name


@pytest.mark.parametrize("page", [p for p in PAGES if ">>>" in p.read_text()], ids=name)
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text().replace("```", "")
    example = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    assert result.attempted > 0 == result.failed


@pytest.mark.parametrize("page", ["README.md", "docs/command-line.md"])
def test_command_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text()
    lines = re.findall(
        r"^frontier ((?:generate|sweep|evaluate|defend|report) .*)", text, re.MULTILINE
    )
    assert {main(shlex.split(line, comments=True)) for line in lines} == {0}


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in {
                re.sub(r"[^\w\- ]", "", h.lower()).replace(" ", "-") for h in headings
            }


def test_every_public_name_is_documented():
    text = (ROOT / "docs" / "library.md").read_text()
    assert [n for n in frontier.__all__ if not re.search(rf"`{n}\b", text)] == []
