"""`advisor serve`."""

from contextlib import nullcontext
from typing import Annotated

from typer import Option

from advisor.cli import console


def serve(
    port: Annotated[
        int,
        Option(help="The port to listen on; 0 picks a free one.", min=0, max=65535, metavar="N"),
    ] = 0,
    browser: Annotated[bool, Option("--browser/--no-browser", help="Open the page.")] = True,
) -> None:
    """Be guided through an analysis, in your browser."""
    import webbrowser
    from threading import Thread

    from advisor.web.server import listening

    with listening(port) as server:
        console.emit(server.address)
        console.say("Output Advisor is at that address. Ctrl-C ends it, and removes the uploads.")
        with server.launcher() if browser else nullcontext() as page:
            if page:  # a browser in the terminal would never return
                Thread(target=webbrowser.open, args=[page], daemon=True).start()
            server.run()
