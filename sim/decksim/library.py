"""Finding the named files of the library: models, meshes, calibrations and scenarios."""

from difflib import get_close_matches
from functools import cache
from pathlib import Path

from decksim.errors import InputError, suggest

_SUFFIXES = (".toml", ".csv", ".xlsx", ".mat")


@cache
def root() -> Path:
    """Return the folder that holds the four library folders, installed or in a checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "_library"
    return installed if installed.is_dir() else package.parent.parent


def names(folder: str) -> list[str]:
    """Return the names of the TOML files in and below a library folder, such as `models/steels`."""
    base = root() / folder
    return sorted(path.relative_to(base).as_posix()[:-5] for path in base.rglob("*.toml"))


def find(name: str, folder: str, *, near: Path | None = None) -> Path:
    """Return the user's file of this name, or else the library's entry in `folder`.

    A relative path starts from `near`, the folder of the file that gave the name.
    """
    path = resolve_path(name, near)
    if is_file(path):
        return path
    entry = root() / folder / f"{name}.toml"
    if ".." not in entry.parts[len(root().parts) :] and is_file(entry):
        return entry
    if like := _files_like(name, path):
        hint = f"Did you mean '{like[0]}'?"
    elif path.suffix.lower() in _SUFFIXES and name.removesuffix(".toml") not in names(folder):
        hint = f"Check the path, which leads to {path.absolute()}."
    else:
        hint = suggest(name, names(folder))
    raise InputError(f"'{name}' is neither a file nor a name in the library's {folder}. {hint}")


def _files_like(name: str, path: Path) -> list[str]:
    """The user's files that a name may be a slip for: `deck.toml` for `dek.toml` or `deck`."""
    try:
        beside = [each.name for each in path.parent.iterdir() if each.is_file()]
    except OSError:
        return []
    if path.suffix.lower() in _SUFFIXES:
        like = get_close_matches(path.name, beside, n=1, cutoff=0.8)
    else:
        like = [each for each in beside if each in (path.name + end for end in _SUFFIXES)]
    return [name.removesuffix(path.name) + each for each in like]


def resolve_path(name: str, near: Path | None = None) -> Path:
    """Return a typed path, with either kind of slash, starting from the folder `near`."""
    path = Path(name.replace("\\", "/"))
    if name.startswith(("~/", "~\\")):
        path = path.expanduser()
    return (near or Path()) / path


def is_file(path: Path) -> bool:
    """Tell whether a typed name is a file's, however odd the name."""
    try:
        return path.is_file()
    except OSError:  # a name too long for the file system
        return False
