"""An interface as statements about it, and what breaks between two of them."""

import sys
from dataclasses import dataclass, field


@dataclass
class Interface:
    """Each statement is a subject and what holds of it, such as `("convert", "takes to=")`.

    Attributes:
        offers: What a caller may rely on. None may go.
        demands: What a caller must do. None may be added to a subject that was released.
    """

    offers: set[tuple[str, str]] = field(default_factory=set)
    demands: set[tuple[str, str]] = field(default_factory=set)


def compare(title: str, released: Interface, current: Interface) -> None:
    """Exit with a line for each break, if there is any."""
    subjects = {subject for subject, _ in released.offers}
    if not subjects:
        sys.exit(f"{title}: found nothing in the release")
    gone = subjects - {subject for subject, _ in current.offers}
    lost = released.offers - current.offers
    added = current.demands - released.demands
    breaks = [
        *(f"{subject} is gone" for subject in gone),
        *(
            f"{subject} no longer {what}"
            for subject, what in lost
            if subject not in gone
        ),
        *(f"{subject} now {what}" for subject, what in added if subject in subjects),
    ]
    if breaks:
        sys.exit("\n".join(f"{title}: {line}" for line in sorted(breaks)))
    print(f"{title}: all {len(released.offers)} promises of the release hold")
