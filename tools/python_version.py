"""Every script imports this first, so that an old Python gets a clear error."""

import sys

LEAST = (3, 11)

if sys.version_info < LEAST:
    raise SystemExit("these scripts need Python {}.{} or newer".format(*LEAST))
