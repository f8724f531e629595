import sys

from gme_core.cli.main import main

sys.exit(main())
