"""python -m girsys is the gir command."""

import sys

from girsys.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
