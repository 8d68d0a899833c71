"""Restores single tables out of random dumps, and has the real databases say whether they came back right."""

import sys

if __name__ == "__main__":
    # Before the first import, so that a run leaves nothing in the checkout.
    sys.dont_write_bytecode = True
    from runner import main

    sys.exit(main())
