"""Which array of a file is u, which ut and which a coordinate: by `variables`, or by its name."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from qlwcore.errors import InputError, nearest_name, warn
from qlwcore.files.archives import Archive
from qlwcore.files.stored import Index, Stored
from qlwcore.model.initial.names import FIELDS, listed, placed

Variables = Mapping[str, str]

_ENTRY = re.compile(r"([+-]?\d+)|([+-]?\d+)?:([+-]?\d+)?(?::([+-]?0*[1-9]\d*)?)?")
_UNNAMED = "__xarray_dataarray_variable__"
_MOST_LISTED = 20


class Pick(NamedTuple):
    """A part of the array `name`, as it was `written`. `entries` index each of its axes."""

    written: str
    name: str
    entries: Index

    @classmethod
    def whole(cls, name: str, archive: Archive) -> "Pick":
        return cls(name, name, (slice(None),) * len(archive.arrays[name].shape))


def checked(variables: object, axes: Sequence[str]) -> dict[str, str]:
    given = {} if variables is None else variables
    if not (isinstance(given, Mapping) and all(isinstance(v, str) for v in given.values())):
        raise InputError('variables must give names in the file, as in {u = "uu[:, 0]"}.')
    by_key = {str(key).lower().replace("u_t", "ut"): text.strip() for key, text in given.items()}
    for key in by_key:
        if key not in (*axes, *FIELDS):
            raise InputError(f"variables has no key {key!r}. {nearest_name(key, (*axes, *FIELDS))}")
    if len(by_key) < len(given):
        raise InputError("variables has a key twice.")
    return by_key


def by_name(
    archive: Archive, axes: Sequence[str], wanted: Collection[str], variables: Variables
) -> dict[str, Pick]:
    """u, ut and the coordinates, as far as the file has them. The problem lacks the `wanted`."""
    picks = {key: _parsed(text, archive) for key, text in variables.items()}
    fields = [picks[key].name for key in FIELDS if key in picks]
    taken = {pick.name for pick in picks.values()}
    near = {s: n for s, n in _near_the_fields(archive, fields, axes).items() if n not in taken}
    if fields:
        # Beside a field that had to be named, a v or a u0 may be anything.
        free = [key for key in wanted if key not in picks]
        near = {s: n for s, n in near.items() if _meaning(s, axes) in (*axes, *free)}
    near = {s: n for s, n in near.items() if _meaning(s, [*axes, *wanted]) not in picks}
    possible = [s for s, n in near.items() if not _is_another_quantity(s, archive.arrays[n])]
    meanings = placed(possible, [*axes, *wanted], str(archive.path))
    for short, key in zip(possible, meanings, strict=True):
        if key:
            _require_agreement(key, short, archive.arrays[near[short]], archive)
            picks[key] = Pick.whole(near[short], archive)
    if picks.keys().isdisjoint(FIELDS):
        raise _no_field(archive, "Name its arrays u and ut, or say which they are")
    used = {pick.name for pick in picks.values()} | _auxiliary(archive)
    others = [s for s, n in near.items() if n not in used and archive.arrays[n].size > 1]
    if others and not variables:
        read = listed([*axes, *FIELDS])
        warn(f"{archive.path}: only the arrays {read} are read, not {', '.join(others)[:200]}.")
    return picks


def the_one(
    key: str, archive: Archive, axes: Sequence[str], variables: Variables
) -> dict[str, Pick]:
    """The file's one array as `key`, whatever its name, and any coordinates beside it."""
    given = {name: text for name, text in variables.items() if name in (*axes, key)}
    if key not in given:
        spare = _auxiliary(archive) | {_parsed(text, archive).name for text in given.values()}
        large = [name for name, each in archive.arrays.items() if each.size > 1] or archive.arrays
        fields = [name for name in large if name not in spare]
        if fields[1:]:
            fields = [
                name for name in fields if _meaning(_split(name, archive)[1], axes) not in axes
            ]
        if len(fields) != 1:
            advice = f'To read them by name, write file = "{archive.path.name}". Or pick one'
            raise _no_field(archive, advice, key.removesuffix("_hat"))
        if key not in FIELDS:
            return {key: Pick.whole(fields[0], archive)}
        given[key] = fields[0]
    return by_name(archive, axes, (), given)


def _parsed(text: str, archive: Archive) -> Pick:
    """Reads a variable's name, with or without an index such as [:, 0]."""
    parts = None if text in archive.arrays else re.fullmatch(r"(.*?)\s*\[([^\[\]]*)\]", text)
    name, entries = (parts[1], re.sub(r"\s", "", parts[2]).split(",")) if parts else (text, [])
    if (name := name.removeprefix("/")) not in archive.arrays:
        raise InputError(
            f"{archive.path} has no variable {name!r}. It holds {_contents(archive)}. An index "
            "stands in square brackets and counts from 0, as in uu[:, 0]."
        )
    shape = archive.arrays[name].shape
    if len(entries) > len(shape):
        raise InputError(f"{text} has too many indices: {name} has the shape {shape}.")
    index: list[int | slice] = []
    for entry, size in zip([*entries, *[":"] * len(shape)], shape, strict=False):
        if not (match := _ENTRY.fullmatch(entry)):
            raise InputError(f"The index of {text} may have whole numbers and colons only.")
        number, *bounds = (None if each is None else int(each) for each in match.groups())
        if number is not None and not -size <= number < size:
            raise InputError(f"{text} lies outside the shape {shape}. Indices count from 0.")
        index.append(slice(*bounds) if number is None else number % size)
    return Pick(text, name, tuple(index))


def _split(name: str, archive: Archive) -> tuple[str, str]:
    """The group or struct, with its last mark, and the name within it."""
    cut = name.rfind("." if archive.has_structs else "/") + 1
    return name[:cut], "u" if name == _UNNAMED else name[cut:]


def _meaning(name: str, wanted: Collection[str]) -> str | None:
    return placed([name], wanted, "")[0]


def _near_the_fields(
    archive: Archive, fields: Sequence[str], axes: Sequence[str]
) -> dict[str, str]:
    """The arrays in the group of the fields and in those around it, by their short names.

    A saved workspace has parameters too, such as a speed v, and vectors x beside meshes X.
    """
    home = _split(fields[0], archive)[0] if fields else _struct_with_a_field(archive)
    inner_last = sorted(archive.arrays, key=lambda name: len(_split(name, archive)[0]))
    split = {name: _split(name, archive) for name in inner_last}
    near = {short: name for name, (group, short) in split.items() if home.startswith(group)}
    sizes = {short: archive.arrays[name].size for short, name in near.items()}
    if all(size == 1 for size in sizes.values()) and not fields:
        return near
    spare = {short for short, size in sizes.items() if size <= 1 and short not in FIELDS}
    for axis in axes:
        rivals = {short: size for short, size in sizes.items() if _meaning(short, axes) == axis}
        spare |= {short for short, size in rivals.items() if size < max(rivals.values())}
    return {short: name for short, name in near.items() if short not in spare}


def _struct_with_a_field(archive: Archive) -> str:
    """The outermost one, which may be the file itself."""
    large = (_split(name, archive) for name, each in archive.arrays.items() if each.size > 1)
    holders = dict.fromkeys(group for group, short in large if _meaning(short, FIELDS))
    outer = [each for each in holders if sum(map(each.startswith, holders)) == 1]
    if not (archive.has_structs and outer):
        return ""
    if outer[1:]:
        raise InputError(
            f"{archive.path}: the structs {listed([each[:-1] for each in outer])} each hold a "
            f'field. Pick one, as in variables = {{u = "{outer[0]}u"}}.'
        )
    return outer[0]


def _is_synonym(name: str) -> bool:
    return _meaning(name, FIELDS) is not None and _meaning(name, ()) is None


def _is_another_quantity(name: str, stored: Stored) -> bool:
    """Whether the file describes the variable as something else, such as v as northward_wind."""
    standard = str(stored.attributes.get("standard_name") or name)
    return _is_synonym(name) and _meaning(standard, FIELDS) != _meaning(name, FIELDS)


def _require_agreement(key: str, name: str, stored: Stored, archive: Archive) -> None:
    """A long name is free text, so it may mean the field or not."""
    described = str(stored.attributes.get("long_name") or name)
    if _is_synonym(name) and _meaning(described, FIELDS) != key:
        raise InputError(
            f"{archive.path} describes {name} as {described[:80]!r}. If it is {key}, write "
            f'variables = {{{key} = "{name}"}}. Otherwise give {key}, such as {key} = 0.'
        )


def _auxiliary(archive: Archive) -> set[str]:
    """The arrays that only describe others."""
    names: set[str] = set()
    for each in archive.arrays.values():
        names.update(filter(None, each.scales))
        for key in ("coordinates", "bounds"):
            names.update(str(each.attributes.get(key, "")).split())
    return names


def _contents(archive: Archive) -> str:
    largest_first = sorted(archive.arrays.items(), key=lambda item: -item[1].size)
    found = [f"{name or 'an unnamed array'} {each.shape}" for name, each in largest_first]
    if rest := found[_MOST_LISTED:]:
        found[_MOST_LISTED:] = [f"{len(rest)} more"]
    return listed(found or ["nothing"])


def _no_field(archive: Archive, advice: str, key: str = "u") -> InputError:
    largest = max(archive.arrays, key=lambda name: archive.arrays[name].size, default="name")
    return InputError(
        f"{archive.path} holds {_contents(archive)}. {advice}, as in "
        f'variables = {{{key} = "{largest}"}}. A name may have an index, such as [0] or [:, -1].'
    )
