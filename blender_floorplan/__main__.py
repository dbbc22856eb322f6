"""`python -m blender_floorplan` is the `floorplan` command."""

import sys

from .cli import main

sys.exit(main())
