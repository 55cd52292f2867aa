"""The `deltapack` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command on this process's arguments, and return its exit status."""
    # Python's handler would only set a flag, which nobody looks at from here on.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["deltapack", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
