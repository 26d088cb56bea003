"""Each option, declared once for the Python functions, the commands and the page."""
