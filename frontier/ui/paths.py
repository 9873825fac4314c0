"""Where the dashboard's own files are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries app.py, pages/ and assets/ inside the package; a checkout has them beside it.
ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
PAGES = ROOT / "pages"
ASSETS = ROOT / "assets"
