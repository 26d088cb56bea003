"""The command, and the Python, that repeat what a record shows."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields

from reports import shell
from reports.layout import inputs_of
from reports.record.advice import Advice
from reports.record.comparison import Comparison, Criteria
from reports.record.inspection import Inspection
from reports.record.options import Options, ReadOptions


def every(options: Options | ReadOptions | Criteria) -> Iterator[tuple[str, object]]:
    for field in fields(options):
        value = getattr(options, field.name)
        if field.name == "observed":
            value = tuple(dict.fromkeys(map(str, value)))
        yield field.name, list(value) if isinstance(value, tuple) else value


def _stated(options: Options | ReadOptions | Criteria) -> Iterator[tuple[str, object]]:
    """Those that are neither empty nor at their defaults. A horizon is, if the rules chose it."""
    defaults = {field.name: field.default for field in fields(options)}
    if (given := getattr(options, "horizon_given", None)) is not None:
        defaults |= {"horizon_given": given, "horizon": None if given else vars(options)["horizon"]}
    return (pair for pair in every(options) if pair[1] not in (defaults[pair[0]], [], {}))


def flags(options: Options | ReadOptions | Criteria) -> list[str]:
    words = []
    for name, value in _stated(options):
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        elif isinstance(value, Mapping):
            words += [f"--set={key}={item}" for key, item in value.items()]
        elif isinstance(value, list):
            words += [f"--{flag}={item}" for item in value]
        else:
            words.append(f"--{flag}={value}")
    return words


def overrides(result: Advice) -> list[str]:
    return list(dict.fromkeys(flags(result.options) + flags(result.origin.read_options)))


def criteria(found: Comparison) -> list[str]:
    """What a comparison asked, and the overrides of its analyses."""
    analysis = overrides(found.analyses[0]) if found.analyses else []
    return list(dict.fromkeys(flags(found.question) + analysis))


def _as_arguments(paths: Iterable[str]) -> list[str]:
    """So that none is taken for an option."""
    return [f"./{path}" if path.startswith("-") and path != "-" else path for path in paths]


def _files(results: Sequence[Advice]) -> list[str]:
    return _as_arguments(source.name for source in inputs_of(results))


def to_analyse(result: Advice) -> str | None:
    """None unless it is an analysis of files."""
    files = [] if result.control else _files([result])
    return shell.command(["advisor", "analyze", *files, *overrides(result)]) if files else None


def to_compare(found: Comparison) -> str | None:
    files = _files(found.analyses)
    return shell.command(["advisor", "compare", *files, *criteria(found)]) if files else None


def to_read(inspection: Inspection, paths: Sequence[str]) -> str:
    """With nothing left to infer."""
    return shell.command(["advisor", "analyze", *_as_arguments(paths), *flags(inspection.options)])


def in_python(result: Advice) -> str:
    def keywords(options: Options | ReadOptions) -> list[str]:
        return [f"{name}={value!r}" for name, value in _stated(options)]

    read = [*map(repr, _files([result])), *keywords(result.origin.read_options)]
    asked = ["data", *keywords(result.options)]
    return (
        f"import advisor\n\ndata = advisor.read({', '.join(read)})\n"
        f"results = advisor.analyze({', '.join(asked)})\nprint(results)"
    )
