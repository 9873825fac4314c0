"""How the answer is found and proven, and the paper's methods side by side."""

from frontier.ui import method, shell
from frontier.ui.results import frame

shell.enter()
view = frame.enter()
method.search(view)
method.side_by_side(view)
method.limits()
frame.notes(view)
