"""The tutorial's commands give the table and the sentences that it prints."""

import csv
import re
import shlex
from pathlib import Path

from frontier.cli.main import main

TEXT = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text(encoding="utf-8")


def test_the_tutorial_shows_what_its_commands_give(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("roads.csv").write_text(re.search(r"```csv\n(.*?)```", TEXT, re.DOTALL)[1])
    commands = re.findall(r"^frontier (.*)", TEXT, re.MULTILINE)
    assert [main(shlex.split(command)) for command in commands] == [0, 0, 0]

    with Path("frontier.csv").open(encoding="utf-8-sig") as file:
        found = [
            (row["spent"], f"{float(row['flow_at_risk']):.1f}", row["interdicted_names"])
            for row in csv.DictReader(file)
        ]
    assert found == re.findall(r"^\| ([\d.]+) \| ([\d.]+) \| (.*?) ?\|$", TEXT, re.MULTILINE)
    sentences = re.findall(r"^> (.*)", TEXT, re.MULTILINE)
    for sentence, name in zip(sentences, ("report.html", "target.html"), strict=True):
        assert sentence in Path(name).read_text(encoding="utf-8")
