"""`hansieve compile`: from word lists to a saved sieve."""

import click

from .. import Sieve
from ..textio.plurals import count
from .destinations import protect_lists
from .inputs import STDIN
from .options import sieve_options
from .status import Status


@click.command("compile")
@click.option(
    "-o", "--output", required=True, type=click.Path(readable=False), metavar="FILE", help="Where to save it."
)
@sieve_options
def compile_sieve(sieve: Sieve, output: str) -> Status:
    """Save the lists, the options and any classifier as one file, which loads quickly.

    Use it with --sieve FILE, or with Sieve.load.
    """
    if output in ("", STDIN):
        raise click.UsageError("-o needs the path of a file.")
    protect_lists([output], "-o", ["words", "allow"])  # a sieve may be saved again in its place
    sieve.save(output)
    click.echo(
        f"Saved {count(len(sieve), 'rule')}{' and the classifier' if sieve.classifier else ''}.", err=True
    )
    return Status.CLEAN
