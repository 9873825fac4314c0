"""Draw, generate and edit the network."""

from frontier.ui import shell
from frontier.ui.editor import page, sheet

shell.enter()
sheet.receive()
page.heading()
page.workbench()
