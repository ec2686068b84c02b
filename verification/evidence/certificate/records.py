"""The base of the records in proof.json: frozen, finite, of limited size, with no unknown keys."""

from typing import Annotated, Any, TypeVar

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

MOST_ENTRIES = 2**22

Entry = TypeVar("Entry")

Entries = Annotated[tuple[Entry, ...], Field(min_length=1, max_length=MOST_ENTRIES, fail_fast=True)]
Complexes = Entries[tuple[float, float]]
"""Each by its real and its imaginary part."""


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def as_pairs(numbers: Any) -> Any:
    return np.stack([np.real(numbers), np.imag(numbers)], axis=-1).tolist()


def from_pairs(pairs: Any) -> Any:
    return np.array(pairs, dtype=np.float64).view(np.complex128)[..., 0]
