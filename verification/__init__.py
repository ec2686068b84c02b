"""The paper's claims, the instruments that check them, and the runner."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from verification.studies.certify import certify

__all__ = ["certify"]


def __getattr__(name: str) -> Any:
    """The studies are loaded on first use, so that importing this package stays cheap."""
    if name == "certify":
        from verification.studies.certify import certify

        return certify
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
