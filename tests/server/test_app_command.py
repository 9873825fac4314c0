import socket
from types import SimpleNamespace

import pytest
from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

import run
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


@pytest.mark.parametrize(
    ("version", "system", "machine", "build", "told"),
    [
        ((3, 11, 0), "Linux", "x86_64", "linux-x86_64", None),
        ((3, 14, 2), "Darwin", "arm64", "macosx-14.0-arm64", None),
        ((3, 12, 0), "Windows", "ARM64", "win-amd64", None),
        ((3, 10, 9), "Linux", "x86_64", "linux-x86_64", "Python 3.11 to 3.14"),
        ((3, 15, 0), "Linux", "x86_64", "linux-x86_64", "Python 3.11 to 3.14"),
        ((3, 12, 0), "Darwin", "x86_64", "macosx-10.13-universal2", "Intel Mac"),
        ((3, 12, 0), "Windows", "ARM64", "win-arm64", "Windows on ARM"),
    ],
)
def test_a_python_that_cannot_install_is_told_so(
    monkeypatch, version, system, machine, build, told
):
    monkeypatch.setattr(run, "sys", SimpleNamespace(version_info=version, maxsize=2**63 - 1))
    monkeypatch.setattr(run.platform, "system", lambda: system)
    monkeypatch.setattr(run.platform, "machine", lambda: machine)
    monkeypatch.setattr(run.sysconfig, "get_platform", lambda: build)
    assert told in run.unsupported() if told else not run.unsupported()
