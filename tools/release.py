"""The zip for QGIS's plugin repository: `make release REPOSITORY=https://... [EMAIL=...]`.

The repository's validator requests the plugin's links, and refuses an upload if one fails.
"""

from __future__ import annotations

import argparse
import re
from pathlib import Path
from urllib.parse import urlsplit

from .build_plugin import NAME, ROOT, build, version

# The names that RFC 2606 keeps for examples and tests
_PLACEHOLDER = re.compile(r"(^|\.)(example(\.(com|net|org))?|invalid|localhost|test)\.?$")


def addresses(repository: str, email: str = "") -> dict[str, str]:
    """For metadata.txt. Raises `ValueError` for what could not be the project's own."""
    home = repository.strip().rstrip("/").removesuffix(".git")
    parts = urlsplit(home)
    if not re.fullmatch(r"https?://[^\s@%]+", home) or "." not in (parts.hostname or ""):
        raise ValueError("Give the repository's web address: make release REPOSITORY=https://...")
    if _PLACEHOLDER.search(parts.hostname or ""):
        raise ValueError(f"{home} is a placeholder: give the address at which the project is published")
    found = {"repository": home, "tracker": f"{home}/issues", "homepage": home}
    if not email:
        return found
    if not re.fullmatch(r"[^\s@%]+@[^\s@%]+\.\w+", email) or _PLACEHOLDER.search(email.split("@")[1].lower()):
        raise ValueError(f"{email} is no address at which the maintainers can be reached")
    return {**found, "email": email}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Build the zip for QGIS's plugin repository.")
    parser.add_argument("--repository", default="")
    parser.add_argument("--email", default="")
    parser.add_argument("--folder", type=Path, default=ROOT / "dist")
    given = parser.parse_args()
    try:
        chosen = addresses(given.repository, given.email)
    except ValueError as error:
        raise SystemExit(str(error)) from None
    print(build(given.folder / f"{NAME}.{version()}.zip", chosen))
    if "email" not in chosen:
        print("The zip has metadata.txt's own email. To name another, add EMAIL=...")
