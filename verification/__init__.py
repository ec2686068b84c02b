"""The paper's claims, the instruments that check them, and the runner."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from verification.studies.assess import assess
    from verification.studies.certify import certify
    from verification.studies.recheck import recheck

__all__ = ["assess", "certify", "recheck"]


def __getattr__(name: str) -> Any:
    """The studies are loaded on first use, so that importing this package stays cheap."""
    if name in __all__:
        return getattr(import_module(f"verification.studies.{name}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
