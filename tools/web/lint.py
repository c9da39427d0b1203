"""Lint and type-check the page's own code: `python -m tools.web.lint`."""

from . import pyodide

if __name__ == "__main__":
    pyodide.install_modules()
    pyodide.node("npm", "run", "--silent", "lint")
