"""A wheel, installed away from the checkout, sweeps and serves the dashboard."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import expect

from benchmarks.load.server import free_port
from tests.browser.conftest import wait_until_healthy

ROOT = Path(__file__).parents[2]


def test_the_wheel_works_outside_the_checkout(tmp_path, page):
    site = tmp_path / "site"
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--target", site, ROOT], check=True)
    for cached in (ROOT / "frontier").rglob("*.nb[ic]"):  # Spares half a minute of compiling.
        copy = site / cached.relative_to(ROOT)
        copy.parent.mkdir(exist_ok=True)
        shutil.copy(cached, copy)
    for source in (site / "frontier").rglob("*.py"):
        if (original := ROOT / source.relative_to(site)).exists():
            shutil.copystat(original, source)
    options = {
        "cwd": tmp_path,
        "env": os.environ | {"PYTHONPATH": str(site), "FRONTIER_DATA": str(tmp_path / "data")},
    }

    def output(*command):
        return subprocess.check_output([sys.executable, *command], text=True, **options)

    assert str(site) in output("-c", "from frontier.ui.paths import ASSETS; print(ASSETS)")
    (tmp_path / "arcs.csv").write_text("tail,head,mean,sd,cost\ns,t,5,0,1\ns,t,3,0,1\n")
    script = site / "bin" / "frontier"
    assert output(script, "sweep", "arcs.csv").count("optimal") == 3

    port = free_port()
    server = subprocess.Popen([sys.executable, script, "app", "--port", str(port)], **options)
    try:
        wait_until_healthy(port)
        page.goto(f"http://127.0.0.1:{port}")
        expect(page.get_by_text("keeps the flow at or below").first).to_be_visible()
        expect(page.locator("canvas").first).to_be_visible()
    finally:
        server.terminate()
        server.wait()
