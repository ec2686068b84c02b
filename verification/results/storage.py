"""results.json on disk."""

import json
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from qlwcore import InputError
from verification.results import Results

__all__ = ["RESULTS_FILE", "encode", "read_results"]

RESULTS_FILE = "results.json"
_FORMAT = Results.model_fields["format"].default


def encode(results: Results) -> bytes:
    """The content of results.json, with a line for each table row so that diffs stay readable."""
    return (_layout(results.model_dump(mode="json")) + "\n").encode()


def read_results(path: Path) -> Results:
    """The results in the file `path`, or in the results.json of the folder `path`."""
    file = path / RESULTS_FILE if path.is_dir() else path
    remedy = "`qlw verify --out DIR` writes a new one."
    try:
        content = json.loads(file.read_bytes())
    except FileNotFoundError:
        raise InputError(f"There are no results: {file} does not exist. {remedy}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{file} is not JSON ({error}). {remedy}") from None
    number = content.get("format") if isinstance(content, dict) else None
    if not isinstance(number, int):
        raise InputError(f"{file} has no format number, so it holds no results of qlw. {remedy}")
    if number > _FORMAT:
        raise InputError(
            f"{file} has format {number}, and this qlw reads formats up to {_FORMAT}. Upgrade qlw."
        )
    try:
        results = Results.model_validate(content)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"])) or "the top level"
        raise InputError(f"{file} is damaged at {place}: {first['msg']}. {remedy}") from None
    if flaw := next(_flaws(results), None):
        raise InputError(f"{file} is damaged: {flaw}. {remedy}")
    return results


def _flaws(results: Results) -> Iterator[str]:
    """What the schema cannot rule out."""
    uses = {claim.id: claim.uses for claim in results.claims}
    if len(uses) < len(results.claims):
        yield "two claims have the same id"
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        yield f"the claim {error.args[1][0]} uses itself, directly or not"
    definitions = results.coq.definitions if results.coq else {}
    stated = [c.formal.statement for claim in results.claims for c in claim.checks if c.formal]
    files: TopologicalSorter[str] = TopologicalSorter()
    for source in (*stated, *definitions.values()):
        for name in (reference.to for reference in source.references):
            if name not in definitions:
                yield f"the definition {name} is missing"
            elif definitions[name].file != source.file:
                files.add(source.file, definitions[name].file)
    try:
        files.prepare()
    except CycleError as error:
        yield f"the file {error.args[1][0]} imports itself, directly or not"
    for claim in results.claims:
        for table in (table for check in claim.checks for table in check.tables):
            if any(len(row) != len(table.columns) for row in table.rows):
                yield f"a row of the table {table.id} of {claim.id} does not fit its columns"


def _layout(value: Any, indent: str = "\n") -> str:
    children = value.values() if isinstance(value, dict) else value
    if not isinstance(value, dict | list) or not any(isinstance(c, dict | list) for c in children):
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    deeper = indent + " "
    if isinstance(value, list):
        return "[" + ",".join(deeper + _layout(item, deeper) for item in value) + indent + "]"
    items = (f"{deeper}{_layout(key)}: {_layout(item, deeper)}" for key, item in value.items())
    return "{" + ",".join(items) + indent + "}"
