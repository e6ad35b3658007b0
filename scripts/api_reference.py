"""Write the reference of the importable jsrin as HTML. Usage: api_reference.py FOLDER"""

import sys
from pathlib import Path

import pdoc
import pdoc.render

import jsrin

if __name__ == "__main__":
    pdoc.render.configure(footer_text=f"jsrin {jsrin.__version__}", show_source=False)
    pdoc.pdoc("jsrin", "jsrin.gym", output_directory=Path(sys.argv[1]))
