"""What to protect against an attacker who then does their best."""

from frontier.ui import shell
from frontier.ui.defence import page

shell.enter()
page.show()
