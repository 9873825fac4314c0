"""What each session runs. With no pages/ beside it, even a cold deep link starts here."""

from frontier.ui import shell

shell.run()
