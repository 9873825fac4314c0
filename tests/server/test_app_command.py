import socket

import pytest
from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from frontier.cli import app
from frontier.cli.main import main
from frontier.ui.serving import internals


@pytest.fixture(autouse=True)
def started(monkeypatch, tmp_path):
    commands = []
    monkeypatch.setenv("FRONTIER_DATA", str(tmp_path))
    monkeypatch.setattr(app.os, "execv", lambda _, command: commands.append(command))
    monkeypatch.setattr(app.subprocess, "call", lambda command: 0)
    return commands


def test_the_default_address_is_loopback(started, monkeypatch):
    monkeypatch.setattr(app, "_check_address", lambda host, port: None)
    main(["app"])
    assert started[0][-2:] == ["127.0.0.1", "8501"]


def test_mistakes_are_explained_before_anything_starts(started, capsys, monkeypatch, tmp_path):
    def refusal(*options):
        assert main(["app", *options]) == 2
        return capsys.readouterr().err

    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "in use" in refusal("--port", str(taken.getsockname()[1]))
    assert "1 to 65535" in refusal("--port", "70000")
    assert "--host is empty" in refusal("--host", "")
    (tmp_path / "file").touch()
    monkeypatch.setenv("FRONTIER_DATA", str(tmp_path / "file"))
    assert "FRONTIER_DATA" in refusal()
    monkeypatch.setenv("FRONTIER_SIGN_IN", "yes")
    assert "FRONTIER_SIGN_IN" in refusal()
    assert started == []


def test_an_unknown_origin_causes_no_look_up(monkeypatch):
    asked = []
    for name in ("get_internal_ip", "get_external_ip"):
        monkeypatch.setattr(net_util, name, lambda: asked.append(1))
    assert not is_url_from_allowed_origins("http://unknown.invalid")
    assert asked
    asked.clear()
    internals.stay_offline()
    assert not is_url_from_allowed_origins("http://unknown.invalid")
    assert not asked
