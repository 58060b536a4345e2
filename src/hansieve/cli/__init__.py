"""The `hansieve` command: arguments, opening files, printing and exit statuses. It decides nothing about a text.

Each subcommand has a module of its name, and `app.py` lists them. The other modules are what they share. The
library is used only through its public names.
"""

import sys

from .status import Status


def main() -> None:
    try:
        # Imported here, so that Ctrl-C during start-up is as quiet as later on.
        from .app import run

        run()
    except KeyboardInterrupt:
        sys.exit(Status.INTERRUPTED)
