import sys

from fem_crack.cli.main import program

sys.exit(program())
