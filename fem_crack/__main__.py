import sys

from fem_crack.cli.main import main

sys.exit(main())
