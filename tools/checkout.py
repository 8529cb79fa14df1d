"""Finds the checkout whose solver the scripts work on, by the rule of tools/src/checkout.rs."""

import sys
import tomllib
from pathlib import Path


def is_checkout(folder: Path) -> bool:
    """An unreadable manifest ends the script, since it may belong to the user's checkout."""
    path = folder / "Cargo.toml"
    try:
        manifest = tomllib.loads(path.read_text("utf-8-sig")) if path.is_file() else {}
    except (OSError, ValueError) as error:
        raise SystemExit(f"{path}: {error}") from error
    return bool(manifest.get("package", {}).get("name") == "wallplan")


def find() -> Path:
    """The checkout that holds the current folder, or else the one that holds this script."""
    if root := next(filter(is_checkout, [Path.cwd(), *Path.cwd().parents]), None):
        return root
    root = Path(__file__).resolve().parent.parent
    print(f"note: the current folder is in no checkout, so {root} is used", file=sys.stderr)
    return root
