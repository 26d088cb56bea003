"""Reads a command's files."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TYPE_CHECKING, Any

from advisor.cli import asking, console
from advisor.options.given import reading_of

if TYPE_CHECKING:
    from advisor.series.output import Reading
    from reports.record.options import ReadOptions

Work = Callable[[], None]


def read(paths: Sequence[str], given: Mapping[str, Any], *meanwhile: Work) -> "Reading":
    """`given` are the command's arguments. A doubt is put to the user.

    Parsing needs no interpreter lock, so the rules are compiled, and other work is done, during it.
    """
    return asking.settled(partial(_read, paths, meanwhile), reading_of(given), paths)


def _read(paths: Sequence[str], meanwhile: Sequence[Work], options: "ReadOptions") -> "Reading":
    from advisor.readers.files import read_each

    with console.progress() as show, ThreadPoolExecutor(1) as background:
        started = [background.submit(work) for work in (*meanwhile, _compile_rules)]
        files = read_each(paths, options, show)
        for work in started:
            work.result()
        from advisor.series.reading import understand

        show("Working out what the columns mean")
        return understand(files, options)


def _compile_rules() -> None:
    from knowledge.analysis import ANALYSIS
    from knowledge.layout import LAYOUT

    LAYOUT.prepare()
    ANALYSIS.prepare()
