"""The `outgrow` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command on the arguments of this process, and return its exit status."""
    # Python would hold Ctrl-C back until the command returns.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["outgrow", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
