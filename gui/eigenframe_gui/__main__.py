"""`python -m eigenframe_gui` is the `eigenframe` command."""

import sys

from eigenframe_gui.launch import main

sys.exit(main())
