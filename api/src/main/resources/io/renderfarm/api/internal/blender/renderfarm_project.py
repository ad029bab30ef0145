"""Opens a .blend file, and finds the files that its scene needs.

The client and the workers search in the same way. On a worker, each file lies under a root folder, at the path that it
has on the client.
"""

import os
import re

import bpy
from renderfarm_references import (
    FOLDER,
    SEQUENCE,
    TILES,
    Reference,
    references,
    used_by,
)

_WINDOWS_PATH = re.compile(r"([A-Za-z]):[\\/]|\\\\")
_LAST_NUMBER = re.compile(r"(.*?)(\d+)(\D*)", re.DOTALL)


class Project:
    def __init__(self, blend, root=""):
        self.root = root
        self.files = {root + blend}
        self.missing = []
        bpy.ops.wm.open_mainfile(filepath=root + blend, use_scripts=False)
        self._load_libraries()
        self.used = used_by(bpy.context.scene)
        for reference in references(self.used):
            self._find(reference)

    def _load_libraries(self):
        """A library that has been found may name further ones."""
        seen = set()
        while waiting := [each for each in bpy.data.libraries if each.name not in seen]:
            library = min(waiting, key=_depth)
            seen.add(library.name)
            reference = Reference("the library", library.filepath, library, "filepath")
            if not library.packed_file and self._find(reference):
                library.reload()

    def _find(self, reference):
        """Returns whether Blender had to be pointed to another path."""
        places = self._places(reference)
        for place in places:
            files = _files(reference, self.root + place)
            if files and all(map(os.path.isfile, files)):
                self.files.update(files)
                return reference.point_to(self.root + place)
        files = _files(reference, self.root + places[0])
        lacking = next((file for file in files if not os.path.isfile(file)), None)
        shown = lacking[len(self.root) :] if lacking else places[0]
        if _WINDOWS_PATH.match(reference.path):
            shown = reference.path
        self.missing.append(f"{reference.title} {shown}")
        return False

    def _places(self, reference):
        """The client's paths at which the file may be, the likeliest first."""
        path = reference.path.replace("\\", "/")
        folder = os.path.dirname(bpy.path.abspath(reference.blend_file()))
        folder = os.path.normpath(folder).removeprefix(self.root) or "/"
        windows = _WINDOWS_PATH.match(reference.path)
        if not windows:
            return [os.path.normpath(os.path.join(folder, path.removeprefix("//")))]
        # Where WSL has that drive; else the project was copied here, with the last folders of the path.
        parts = [part for part in path.split("/") if part][1:]
        places = [os.path.join(folder, *parts[first:]) for first in range(len(parts))]
        if windows[1]:
            places.insert(0, os.path.join("/mnt", windows[1].lower(), *parts))
        return [os.path.normpath(place) for place in places] or [folder]


def _depth(library):
    return 1 + _depth(library.parent) if library.parent else 0


def _files(reference, path):
    """All that a reference needs if it leads to this path, whether or not they exist."""
    if reference.kind == FOLDER:
        return [
            os.path.join(folder, name)
            for folder, _, names in os.walk(path)
            for name in names
        ]
    if reference.kind == TILES:
        return [_tile(path, number) for number in reference.numbers]
    folder, name = os.path.split(path)
    stem, extension = os.path.splitext(name)
    numbered = _LAST_NUMBER.fullmatch(stem)
    if reference.kind != SEQUENCE or not numbered or not os.path.isdir(folder):
        return [path]
    head, digits, tail = numbered[1], numbered[2], numbered[3] + extension
    member = re.compile(re.escape(head) + r"\d+" + re.escape(tail))
    names = {name for name in os.listdir(folder) if member.fullmatch(name)}
    names.update(f"{head}{n:0{len(digits)}}{tail}" for n in reference.numbers)
    return [os.path.join(folder, name) for name in sorted(names or [name])]


def _tile(path, number):
    row, column = divmod(number - 1001, 10)
    path = path.replace("<UDIM>", str(number))
    return path.replace("<UVTILE>", f"u{column + 1}_v{row + 1}")
