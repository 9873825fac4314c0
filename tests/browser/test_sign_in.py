"""Sign-in by a proxy's header and by OIDC, behind a real nginx under a sub-path."""

import ast
import os
import shutil
import subprocess
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.load.server import Server, free_port, listening, wait_for
from frontier import Scenario, grid
from frontier.formats import scenario_file
from frontier.jobs.storage.saved import Saved
from tests.browser.conftest import ROOT, serve
from tests.browser.identity_provider import identity_provider

PAGES = sorted(path.stem for path in (ROOT / "pages").glob("*.py"))
SIGN_IN = "Sign in to Flow Frontier"


@contextmanager
def nginx(folder, port, upstream, *, passwords=None):
    """Serve the documented configuration, with its sign-in lines if there are `passwords`."""
    program = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not program and not os.environ.get("CI"):
        pytest.skip("nginx is not installed.")
    location = (ROOT / "docker/nginx.conf").read_text().replace(":8501", f":{upstream}")
    if passwords:
        (folder / "users").write_text("".join(f"{u}:{{PLAIN}}{p}\n" for u, p in passwords.items()))
        location = location.replace("# auth_", "auth_").replace("# proxy_", "proxy_")
        location = location.replace("/etc/nginx/frontier.htpasswd", str(folder / "users"))
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid nginx.pid; events {{}} http {{ access_log off;"
        f"{''.join(f'{kind}_temp_path {folder / kind};' for kind in kinds)}"
        f"server {{ listen 127.0.0.1:{port};\n{location} }} }}"
    )

    with subprocess.Popen([program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            wait_for(lambda: listening(port), 30)
            yield f"http://127.0.0.1:{port}/frontier"
        finally:
            process.kill()


def behind_proxy(folder, **environment):
    environment |= {"STREAMLIT_SERVER_BASE_URL_PATH": "frontier", "FRONTIER_WORKERS": "1"}
    return closing(Server(folder, **environment))


def status(address, **headers):
    """What a client with no cookies is told, whatever name its `Host` header gives."""
    parts = urlsplit(address)
    with closing(HTTPConnection(parts.hostname, parts.port)) as connection:
        connection.request("GET", parts.path, headers=headers)
        return connection.getresponse().status


def opens_session(address, host):
    upgrade = {"Upgrade": "websocket", "Connection": "Upgrade", "Sec-WebSocket-Version": "13"}
    upgrade |= {"Sec-WebSocket-Key": "c2l4dGVlbiBieXRlcyEhIQ==", "Origin": f"http://{host}"}
    return status(f"{address}/_stcore/stream", Host=host, **upgrade) == 101


def shut_out(page, address):
    page.goto(address)
    expect(page.get_by_role("heading", name=SIGN_IN)).to_be_visible()
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    assert page.get_by_role("heading").count() == 1
    assert page.get_by_role("link", name="Saved").count() == 0


def test_streamlit_run_checks_sign_in_and_host_names_too(tmp_path, page):
    with serve(tmp_path, FRONTIER_SIGN_IN="header:X-User", FRONTIER_WORKERS="1") as url:
        for path in ("saved", "network", ""):
            shut_out(page, f"{url}/{path}")
        port = urlsplit(url).port
        assert opens_session(url, f"localhost:{port}")
        assert not opens_session(url, f"other.test:{port}")
        assert status(url + "/", Host=f"other.test:{port}") == 403


def test_every_page_starts_by_entering_the_shell():
    # So that `streamlit run pages/saved.py` cannot skip sign-in either.
    for stem in PAGES:
        body = ast.parse((ROOT / f"pages/{stem}.py").read_text()).body[1:]
        first = next(node for node in body if not isinstance(node, ast.Import | ast.ImportFrom))
        assert ast.unparse(first) == "shell.enter()", stem


def test_a_proxy_signs_users_in_under_a_sub_path(tmp_path, browser, page):
    def user(name, **options):
        context = browser.new_context(
            http_credentials={"username": name, "password": "pw"}, **options
        )
        context.set_default_timeout(60_000)
        return context

    with (
        behind_proxy(tmp_path, FRONTIER_SIGN_IN="header:X-Forwarded-User") as server,
        nginx(tmp_path, free_port(), server.port, passwords={"ann": "pw", "bob": "pw"}) as url,
        user("ann") as office,
    ):
        assert server.healthy()
        shut_out(page, f"{server.url}/frontier/saved")
        assert not opens_session(f"{server.url}/frontier", f"other.test:{server.port}")
        ann, failures = office.new_page(), []
        ann.on("response", lambda r: r.status >= 400 and failures.append(r.url))
        ann.goto(f"{url}/")
        expect(ann.get_by_text("Proven best")).to_be_visible()
        expect(ann.locator("canvas").first).to_be_visible()
        ann.get_by_role("link", name="Saved").click()
        ann.get_by_role("textbox", name="Name").fill("Ann's")
        ann.get_by_test_id("stFormSubmitButton").get_by_role("button").click()
        expect(ann.get_by_text("saved by ann")).to_be_visible()
        with ann.expect_download() as download:
            ann.get_by_role("button", name="Download").click()
        direct = server.url + urlsplit(download.value.url).path
        answers = [status(direct, **{"X-Forwarded-User": name}) for name in ("ann", "bob", "")]
        assert [*answers, status(direct)] == [200, 403, 403, 403]
        ann.get_by_role("button", name="Share").click()
        expect(ann.get_by_text(f"{url}/saved?scenario=")).to_be_visible()
        ann.get_by_role("link", name="Open a file").click()
        with ann.expect_response(lambda r: "upload_file" in r.url) as upload:
            ann.locator("input[type=file]").first.set_input_files(download.value.path())
        assert upload.value.ok
        assert failures == []

        # The draft follows the account, not the browser.
        for name, draft in (("ann", "Ann's"), ("bob", "Border trails")):
            cookies = office.storage_state() if name == "bob" else None
            with user(name, storage_state=cookies) as context:
                tab = context.new_page()
                tab.goto(f"{url}/saved")
                expect(tab.get_by_role("textbox", name="Name")).to_have_value(draft)


def test_oidc_signs_users_in_and_out_under_a_sub_path(tmp_path, page):
    port = free_port()
    with (
        identity_provider(client="frontier", name="Ann", lifetimes=(-1, 600)) as issuer,
        behind_proxy(
            tmp_path,
            FRONTIER_SIGN_IN="oidc",
            FRONTIER_OIDC_SERVER_METADATA_URL=f"{issuer}/.well-known/openid-configuration",
            FRONTIER_OIDC_CLIENT_ID="frontier",
            FRONTIER_OIDC_CLIENT_SECRET="only for this test",
            FRONTIER_OIDC_REDIRECT_URI=f"http://127.0.0.1:{port}/frontier/oauth2callback",
            FRONTIER_OIDC_COOKIE_SECRET="also only for this test, and long enough",
        ) as server,
        nginx(tmp_path, port, server.port) as url,
    ):
        assert opens_session(url, "tools.test")
        listing = Saved(tmp_path).save(Scenario(grid(2, 2), name="Shared"), author="", seen=None)
        shut_out(page, f"{url}/saved")
        page.get_by_role("button", name="Sign in").click()
        expect(page.get_by_text("Your sign-in has expired")).to_be_visible()

        # A shared link outlasts the detour to the provider.
        shut_out(page, f"{url}/saved?scenario={listing.id}")
        page.get_by_role("button", name="Sign in").click()
        expect(page.get_by_text("Shared", exact=True)).to_be_visible()
        expect(page.get_by_text("Proven best")).to_be_visible()
        page.get_by_role("link", name="Saved").click()
        expect(page.get_by_role("heading", name="On this server")).to_be_visible()
        with page.expect_download() as download:
            page.locator(f".st-key-saved-{listing.id}").get_by_text("Download", exact=True).click()
        assert scenario_file.loads(download.value.path().read_bytes()).name == "Shared"
        assert status(download.value.url) == 403
        page.get_by_role("link", name="Account").click()
        expect(page.get_by_text("Signed in as Ann")).to_be_visible()
        page.get_by_role("button", name="Sign out").click()
        expect(page.get_by_role("heading", name=SIGN_IN)).to_be_visible()
