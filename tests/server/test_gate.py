"""Host names, and who may fetch a download. The browser tests try the same on real servers."""

import time

import pytest
from streamlit.runtime.media_file_storage import MediaFileKind
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from frontier.jobs.config import Config
from frontier.model.errors import InputError
from frontier.ui import download, sign_in
from frontier.ui.serving import offers
from frontier.ui.serving.hosts import Hosts

LOCAL = Hosts("127.0.0.1", 8501)
BROWSER = {"user-agent": "Mozilla/5.0"}


@pytest.mark.parametrize(
    "host",
    ["localhost:8501", "LOCALHOST.:8501", "app.localhost:8501", "127.0.0.1:8501", "[::1]:8501"],
)
def test_local_names_are_admitted(host):
    assert LOCAL.admit({"host": host})


@pytest.mark.parametrize("address", ["127.0.0.1", "localhost", "::1"])
@pytest.mark.parametrize(
    "host", ["other.test:8501", "localhost.other.test:8501", "notlocalhost:8501", "a:b", ":8501"]
)
def test_foreign_names_are_refused_on_loopback(address, host):
    assert not Hosts(address, 8501, for_proxy=True).admit({"host": host} | BROWSER)


def test_a_server_that_is_open_to_the_network_admits_any_name():
    assert Hosts("0.0.0.0", 8501).admit({"host": "other.test:8501"})


def test_a_proxy_needs_no_setting():
    assert LOCAL.admit({"host": "tools.test:8501", "x-forwarded-proto": "https"})
    assert LOCAL.admit({"host": "tools.test:8443"})
    assert LOCAL.admit({"host": "tools.test"} | BROWSER)
    assert Hosts("127.0.0.1", 8501, for_proxy=True).admit({"host": "tools.test"})
    assert not LOCAL.admit({"host": "tools.test"})
    assert not Hosts("127.0.0.1", 80).admit({"host": "tools.test"} | BROWSER)


def test_names_can_be_allowed():
    def admitted(setting, host):
        names = Config.read({"FRONTIER_ALLOWED_HOSTS": setting}).allowed_hosts
        return Hosts("127.0.0.1", 8501, names).admit({"host": f"{host}:8501"})

    assert admitted("a.test, B.test", "b.test")
    assert admitted("*.b.test", "a.b.test")
    assert admitted("*", "any.test")
    assert not admitted("*.b.test", "ab.test")
    with pytest.raises(InputError, match=r"FRONTIER_ALLOWED_HOSTS.*no scheme or port"):
        admitted("https://a.test", "a.test")


@pytest.mark.parametrize(
    ("mapping", "reached"),
    [("127.0.0.1:9000", ("127.0.0.1", 9000)), ("[::1]:80", ("::1", 80)), ("9000", None)],
)
def test_a_container_knows_where_it_is_published(mapping, reached):
    assert Config.read({"FRONTIER_PUBLISHED_AT": mapping}).published == reached


def test_a_sign_in_ends_with_its_token():
    def account(**claims):
        config = Config.read({"FRONTIER_SIGN_IN": "oidc"})
        return sign_in.identify(config, list, {"is_logged_in": True, "sub": "1"} | claims)

    assert account(exp=time.time() + 60, name="Ann").name == "Ann"
    assert account(exp=time.time() - 1) is None
    assert account() is None


def test_a_large_download_is_fresh_after_an_edit_that_keeps_its_length(monkeypatch):
    storage, ann, served = MemoryMediaFileStorage("/media"), sign_in.Account("ann", "Ann"), []

    def click(label, build, name, mime, **_):
        served.append(storage.load_and_get_id(build(), mime, MediaFileKind.DOWNLOADABLE, name))

    monkeypatch.setattr(download.st, "download_button", click)
    monkeypatch.setattr(sign_in, "account", lambda: ann)
    for mean in (b"11", b"99"):
        data = b"a" * 300_000 + mean + b"a" * 2_000_000
        download.button("Arcs", lambda data=data: data, "arcs.csv")
        assert storage.get_file(served[-1]).content == data
        assert offers.is_for("ann", f"{served[-1]}.csv")
        assert not offers.is_for("bob", f"{served[-1]}.csv")
