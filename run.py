"""Set up a private environment in .venv, then start the dashboard or run the checks.

    python3 run.py app [--port N] [--host ADDRESS]
    python3 run.py test [pytest's options]
    python3 run.py lint
    python3 run.py lock      rewrite the pinned requirements from pyproject.toml

The checks cover the canvas's JavaScript too, with a Node that pip installs; the app needs none.
Tests and benchmarks use the browser that CHROMIUM names, or else an installed Chromium.
This file needs only the standard library.
"""

import hashlib
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / "python"


def call(*command: "str | Path") -> None:
    """Run a command in the project's folder, and stop if it fails."""
    if status := subprocess.call(command, cwd=ROOT):
        raise SystemExit(status)


def install(requirements: str) -> None:
    """Install the pinned requirements and the project, unless they are there already."""
    pins = (ROOT / requirements).read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    stamp, digest = VENV / f"{requirements}.installed", hashlib.sha256(pins).hexdigest()
    if stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing {requirements} into .venv; this takes a minute or two.", flush=True)
    if not any(BIN.glob("pip*")):
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    # Compiling every module takes longer than installing it, and most are never imported.
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check")
    call(*pip, "--requirement", requirements)
    call(*pip, "--no-deps", "--editable", ".")
    stamp.write_text(digest)


def npm(*arguments: str) -> None:
    """Run npm with the Node that pip installed, whatever else this machine has."""
    os.environ["PATH"] = f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}"
    call(BIN / "npm", "--loglevel=error", *arguments)


def install_script_checks() -> None:
    """Install the canvas's pinned linter, formatter and type checker, unless they are there."""
    stamp = ROOT / "node_modules" / ".installed"
    digest = hashlib.sha256((ROOT / "package-lock.json").read_bytes()).hexdigest()
    if not (stamp.exists() and stamp.read_text() == digest):
        npm("ci", "--include=dev")
        stamp.write_text(digest)


def chromium() -> str | None:
    """The path of this machine's Chromium; None leaves Playwright to use its own."""
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def install_test_programs() -> None:
    """Find or install Chromium for the browser tests, and nginx for the proxy test."""
    if Path("/etc/debian_version").exists() and os.geteuid() == 0:
        missing = [] if shutil.which("nginx") else ["nginx-light"]
        # Ubuntu's chromium package is only a pointer to a snap.
        if not chromium() and "ubuntu" not in Path("/etc/os-release").read_text():
            missing.append("chromium")
        if missing:
            call("apt-get", "update", "-qq")
            call("apt-get", "install", "-y", "-qq", *missing)
    if not chromium():
        call(PYTHON, "-m", "playwright", "install", "--with-deps", "chromium")


def lock() -> None:
    """Pin what pyproject.toml asks for, on every platform, keeping the pins that still fit."""
    call(PYTHON, "-m", "pip", "install", "--quiet", "uv")
    plain = ("--universal", "--python-version=3.11", "--no-header", "--no-annotate", "--quiet")
    compile_ = (PYTHON, "-m", "uv", "pip", "compile", "pyproject.toml", *plain)
    call(*compile_, "--extra=cluster", "--output-file=requirements.txt")
    call(*compile_, "--all-extras", "--constraint=requirements.txt", "-o", "requirements-dev.txt")


def unsupported() -> str:
    """Why the dependencies have no wheels for this Python, if they have none."""
    if not (3, 11) <= sys.version_info[:2] <= (3, 14):
        found, remedy = f"Python {platform.python_version()}", "Python 3.11 to 3.14"
    elif sys.maxsize < 2**32:
        found, remedy = "a 32-bit Python", "a 64-bit Python"
    elif sysconfig.get_platform() == "win-arm64":
        found, remedy = "Windows on ARM", "Linux under WSL"
    elif (platform.system(), platform.machine()) == ("Darwin", "x86_64"):
        found, remedy = "an Intel Mac", "an arm64 Python on Apple silicon, or the Docker image"
    else:
        return ""
    return f"Flow Frontier's libraries are not built for {found}. Use {remedy}."


def main() -> None:
    """Do what the first argument says."""
    task, *options = sys.argv[1:] or [""]
    if task not in ("app", "test", "lint", "lock"):
        raise SystemExit(__doc__)
    # The install leaves bytecode to the first import. Without it, every start takes seconds more.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    install("requirements.txt" if task == "app" else "requirements-dev.txt")
    if task == "lock":
        lock()
    elif task == "lint":
        call(BIN / "ruff", "check")
        call(BIN / "ruff", "format", "--check")
        call(BIN / "mypy")
        call(BIN / "lint-imports")
        install_script_checks()
        npm("run", "lint")
    else:
        warm = (PYTHON, "-m", "frontier.engine.sweep.warm")
        print("Preparing the solvers; the first time takes about half a minute.", flush=True)
        call(*warm, *(["--grids"] if task == "app" else []))
        if task == "app":
            subprocess.Popen(warm, cwd=ROOT)  # The other solvers compile while the page is up.
            command = [str(PYTHON), "-m", "frontier", "app", *options]
            if os.name == "posix":
                os.execv(PYTHON, command)  # Keeping the process id lets signals reach the server.
            call(*command)
        else:
            npm("test")  # The canvas's unit tests need Node alone, and take a second.
            install_test_programs()
            # In the order of their names, the slow browser tests start first and not last.
            shared = ("--numprocesses=2", "--dist=loadfile", "--no-loadscope-reorder")
            call(PYTHON, "-m", "pytest", *shared, *options)


if __name__ == "__main__":
    if why := unsupported():
        raise SystemExit(why)
    main()
