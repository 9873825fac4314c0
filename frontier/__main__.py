"""``python -m frontier``."""

from frontier.cli.main import main

raise SystemExit(main())
