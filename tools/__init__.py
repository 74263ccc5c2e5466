"""What runs, checks and builds the book."""

import sys

# JupyterLab brings this optional check of IRIs, which no notebook needs. With it, jsonschema takes
# a second and a half longer to import, and so does every tool that reads a notebook.
sys.modules.setdefault("rfc3987_syntax", None)
