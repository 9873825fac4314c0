"""Open a network file or a saved scenario."""

from frontier.ui import shell
from frontier.ui.importing import page

shell.enter()
page.show()
