"""The tutorial's commands run on its spreadsheet, and give the answers that it prints."""

import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

from frontier.cli.main import main

TEXT = (Path(__file__).parents[1] / "docs" / "tutorial.md").read_text(encoding="utf-8")


def test_the_tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("roads.csv").write_text(re.search(r"```csv\n(.*?)```", TEXT, re.DOTALL)[1])
    steps = re.findall(r"```sh\nfrontier (.*)\n```\n\n(?:> (.*))?", TEXT)
    assert [bool(sentence) for _, sentence in steps] == [False, True, True]
    for command, sentence in steps:
        words = shlex.split(command)
        assert main(words) == 0
        assert sentence in Path(words[-1]).read_text(encoding="utf-8")

    rows = re.findall(r"^\| ([\d.]+) \| ([\d.]+) \| ?(.*?) \|$", TEXT, re.MULTILINE)
    spent, flows, plans = zip(*rows, strict=True)
    table = pd.read_csv("frontier.csv", keep_default_na=False)
    assert table["spent"].tolist() == list(map(float, spent))
    assert table["flow_at_risk"].tolist() == pytest.approx(list(map(float, flows)), abs=0.05)
    assert table["interdicted_names"].tolist() == list(plans)
    assert set(table["status"]) == {"optimal"}
