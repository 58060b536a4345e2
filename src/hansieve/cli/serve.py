"""`hansieve serve`: the moderation service."""

import os

import click

from ..errors import Error
from .status import Status


@click.command(context_settings={"auto_envvar_prefix": "HANSIEVE", "show_default": True})
@click.option("--host", default="127.0.0.1", show_envvar=True, help="Where to listen; 0.0.0.0 is everywhere.")
@click.option(
    "--port",
    default=8000,
    type=click.IntRange(0, 65535),
    metavar="N",
    show_envvar=True,
    help="0 picks a free one.",
)
@click.option(
    "--database",
    default="sqlite:///hansieve.db",
    metavar="URL",
    show_envvar=True,
    help="sqlite:///FILE, or postgresql://USER:PASSWORD@HOST/NAME for several nodes.",
)
@click.option(
    "--workers",
    default=1,
    type=click.IntRange(1, 256),
    metavar="N",
    show_envvar=True,
    help="Processes to run.",
)
@click.option(
    "--keep-days",
    default=30,
    type=click.IntRange(1, 3650),
    metavar="N",
    show_envvar=True,
    help="How long the hit log keeps a record.",
)
@click.option(
    "--store-text/--no-store-text", default=True, show_envvar=True, help="Whether the hit log keeps the text."
)
def serve(host: str, port: int, database: str, workers: int, keep_days: int, store_text: bool) -> Status:
    """Run the moderation service and its web console.

    The first admin key is HANSIEVE_ADMIN_KEY. Without that, one is generated and printed once.
    """
    if not host:
        raise click.BadParameter("is empty; to listen everywhere, say 0.0.0.0", param_hint="--host")
    try:
        from ..server import launch
        from ..server.settings import Settings
    except ModuleNotFoundError as error:
        raise Error(f"serve needs the package {error.name}; run: pip install 'hansieve[server]'") from None

    settings = Settings(database_url=database, keep_days=keep_days, store_text=store_text)
    admin_key = os.environ.get("HANSIEVE_ADMIN_KEY") or None
    launch.run(settings, host=host, port=port, workers=workers, admin_key=admin_key)
    return Status.CLEAN
