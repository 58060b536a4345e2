"""The `hansieve` command. Each subcommand has a module of its own."""

import sys

from .status import Status


def main() -> None:
    try:
        # Imported here, so that Ctrl-C during start-up is as quiet as later on.
        from .app import run

        run()
    except KeyboardInterrupt:
        sys.exit(Status.INTERRUPTED)
