"""Stored records and reports. They are untrusted: every field is checked, and nothing is run."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from advisor.errors import InputError
from advisor.records.advice import FORMAT, Advice, Results
from advisor.records.comparison import Comparison
from advisor.records.packing import PACKED_FORMAT, unpacked
from advisor.records.serialise import from_plain, schema_of
from reports.record.cover import Cover
from reports.record.study import Study
from reports.subject import RECORD_OPENING

MOST_RECORD_BYTES = 2**28  # a record of a thousand outputs, with their evidence, is half this


@dataclass(frozen=True)
class Stored:
    record: Advice | Results | Comparison
    cover: Cover
    page: str | None  # the HTML, if it came from a report


def load(path: str | os.PathLike[str]) -> Advice | Results | Comparison:
    """The `Advice`, `Results` or `Comparison` saved in a JSON record or an HTML report."""
    return open_stored(Path(path)).record


def open_stored(path: Path) -> Stored:
    try:
        with path.open("rb") as stream:
            raw = stream.read(MOST_RECORD_BYTES + 1)
        if len(raw) > MOST_RECORD_BYTES:
            raise InputError(
                f"it is over the limit of {MOST_RECORD_BYTES // 2**20} MiB for a record."
            )
        return _parse(raw)
    except OSError as error:
        raise InputError(f"{path}: it cannot be read ({error.strerror}). Check the name.") from None
    except RecursionError:
        raise InputError(f"{path}: The record is damaged: it is nested too deeply.") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _parse(raw: bytes) -> Stored:
    try:
        # A shell on Windows saves redirected JSON as UTF-16.
        text = raw.decode(json.detect_encoding(raw)).replace("\r\n", "\n")
        page = text if text.lstrip().startswith("<") else None
        document = json.loads(
            text.rpartition(RECORD_OPENING)[2].partition("</script>")[0] if page else text
        )
    except (ValueError, RecursionError):
        document = page = None
    if (
        isinstance(document, dict)
        and document.get("format") == PACKED_FORMAT
        and "packed" in document
    ):
        document = unpacked(document, MOST_RECORD_BYTES)
    if not isinstance(document, dict) or type(document.get("format")) is not int:
        raise InputError(
            "no record was found in it. Give a whole report or JSON record from Output Advisor."
        )
    if document["format"] != FORMAT:
        raise InputError(
            f"it has format {document['format']}, and this release cannot read it. Upgrade."
        )
    results = document.get("results", [document])
    if (
        not isinstance(results, list)
        or not results
        or not all(isinstance(r, dict) for r in results)
    ):
        raise InputError("The record is damaged: it has no results.")
    record: Advice | Results | Comparison
    if "contenders" in results[0]:
        record = from_plain(Comparison, results[0])
    else:
        advice = tuple(from_plain(Advice, result) for result in results)
        study = from_plain(Study | None, document.get("study"), "study")
        record = Results(advice, study)
        record = record.led_by(advice[0].name) if len(advice) == 1 else record
    return Stored(record, from_plain(Cover, document.get("cover", {})), page)


def schema() -> dict[str, Any]:
    """The JSON Schema of what `--json` prints and a report embeds."""
    definitions: dict[str, Any] = {}
    result = schema_of(Advice | Comparison, definitions)
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "Output Advisor record",
        "type": "object",
        "properties": {
            "format": {"const": FORMAT},
            "results": {"type": "array", "items": result},
            "study": schema_of(Study, definitions),
            "cover": schema_of(Cover, definitions),
        },
        "required": ["format", "results"],
        "$defs": definitions,
    }
