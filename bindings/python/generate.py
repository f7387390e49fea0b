"""Writes the two modules of the package that follow from the C header. tests/regenerate runs it."""

import keyword
import re
import textwrap
from pathlib import Path

from header import Header, Member, read

PACKAGE = Path(__file__).resolve().parent / "ropewalk"
NOTICE = "# Made from include/ropewalk.h by tests/regenerate.\n"
SCALARS = {
    "bool": "ct.c_bool",
    "char": "ct.c_char",
    "double": "ct.c_double",
    "float": "ct.c_float",
    "int32_t": "ct.c_int32",
    "size_t": "ct.c_size_t",
    "uint8_t": "ct.c_uint8",
    "uint32_t": "ct.c_uint32",
    "uint64_t": "ct.c_uint64",
    "void": "None",
}
# The defs that become keyword arguments, each with the fields that its method names itself.
OPTIONS = {
    "Rope": [],
    "Pin": ["rope", "at"],
    "Load": ["rope", "at"],
    "Obstacle": ["shape"],
    "Body": ["shape"],
    "Tube": [],
    "Crowd": ["floor"],
    "Team": ["name"],
    "Door": ["area"],
}
HINTS = {
    "body": "Body | str | None",
    "circle": "Circle | None",
    "compression": "bool | None",
    "file": "FilePath | None",
    "grid": "ArrayLike | None",
    "map": "FilePath | None",
    "name": "str",
    "slide": "Slide | None",
}
# How one of these structs is written in Python.
FORMS = {"RopewalkSpan": " One number, or (low, high).", "RopewalkQuat": " A quaternion: x, y, z, w."}


def short(name: str) -> str:
    """A C name without the library's prefix."""
    return re.sub(r"^(Ropewalk|ropewalk_|ROPEWALK_)", "", name)


def key(member: Member) -> str:
    """A member's name in Python."""
    return member.name + "_" * keyword.iskeyword(member.name)


def words(name: str, values: dict[str, int]) -> dict[str, int]:
    """An enumeration's values, by the words that scene files use."""
    prefix = re.sub(r"(?<!^)(?=[A-Z])", "_", name).upper() + "_"
    return {value.removeprefix(prefix).lower().replace("_", "-"): number for value, number in values.items()}


def ctype(header: Header, member: Member) -> str:
    """A member's type in ctypes."""
    name, pointers = SCALARS.get(member.base, short(member.base)), member.pointers
    if member.base in header.opaque:
        name, pointers = "ct.c_void_p", pointers - 1
    elif member.base == "char" and member.const:
        name, pointers = "ct.c_char_p", pointers - 1
    return "ct.POINTER(" * pointers + name + ")" * pointers + (f" * {member.length}" if member.length else "")


def native(header: Header) -> str:
    """The text of _native.py."""
    lines = [NOTICE + '"""The C interface in ctypes."""\n\nimport ctypes as ct\nfrom typing import Any\n']
    lines += [f"{short(name)} = {value}" for name, value in header.constants.items()]
    lines.append("\n\nclass Id(ct.c_uint64):\n    pass")
    for name, (base, _) in header.enums.items():
        lines.append(f"\n\nclass {short(name)}({SCALARS[base]}):\n    pass")
    for name, members in header.structs.items():
        lines.append(f"\n\nclass {short(name)}(ct.Structure):\n    _fields_ = (")
        lines += [f'        ("{key(member)}", {ctype(header, member)}),' for member in members]
        lines.append("    )")
    lines.append("\n\n# Each enumeration's values.\nWORDS: dict[Any, dict[str, int]] = {")
    for name, (_, values) in header.enums.items():
        rows = [f'        "{word}": {number},' for word, number in words(name, values).items()]
        lines += [f"    {short(name)}: {{", *rows, "    },"]
    lines.append("}\n\n# Each function's result, and then its parameters.\nFUNCTIONS: dict[str, dict[str, Any]] = {")
    for name, (result, *parameters) in header.functions.items():
        rows = [f'        "{member.name}": {ctype(header, member)},' for member in parameters]
        lines += [f'    "{short(name)}": {{', f'        "return": {ctype(header, result)},', *rows, "    },"]
    return "\n".join([*lines, "}\n"])


def hint(header: Header, member: Member) -> str:
    """The annotation of a keyword argument."""
    if member.name in HINTS:
        return HINTS[member.name]
    if member.base in header.enums:
        return short(member.base) + " | None" * ("none" in words(member.base, header.enums[member.base][1]))
    scalar = {"double": "float", "bool": "bool"}.get(member.base, "int")
    return ("ArrayLike" if member.base in header.structs else scalar) + " | None" * ("Unset" in member.doc)


def explained(member: Member) -> str:
    """A field's documentation, in Python's terms."""
    doc = re.sub(r"ROPEWALK_(\w+)", lambda match: f'"{match[1].lower()}"', member.doc)
    doc = doc.replace("Unset:", "Default:").replace("Unset for", "Not for").replace("unset", "left out")
    doc = doc.replace("`from`", "`from_`").replace("Times and places", "Rows of time, x, y and z")
    doc = doc.replace("Times and angles", "Rows of time and angle")
    doc = doc.replace("A byte for each cell, row after row", "An array of rows by columns")
    return doc if member.pointers else doc + FORMS.get(member.base, "")


def options(header: Header) -> str:
    """The text of options.py."""
    lines = [
        NOTICE + '"""The keyword arguments that describe things. They are the keys of a scene file."""\n',
        "from __future__ import annotations\n\nfrom typing import TYPE_CHECKING, Literal, TypedDict\n",
        "if TYPE_CHECKING:\n    from numpy.typing import ArrayLike\n",
        "    from ._solids import Body\n    from ._values import Circle, FilePath, Slide\n",
    ]
    for name, (_, values) in header.enums.items():
        if short(name) not in {"Choice", "Cover", "Kind", "Status"}:
            choices = [f'    "{word}",' for word in words(name, values) if word != "none"]
            lines += [f"{short(name)} = Literal[", *choices, "]"]
    for noun, named in OPTIONS.items():
        hidden = [*named, "struct_size"]
        members = [each for each in header.structs[f"Ropewalk{noun}Def"] if each.doc and each.name not in hidden]
        lines.append(f'\n\nclass {noun}Options(TypedDict, total=False):\n    """Keyword arguments:\n')
        for each in members:
            text = f"{key(each)}: {explained(each)}"
            lines.append(textwrap.fill(text, 116, initial_indent="    ", subsequent_indent="        "))
        lines += ['    """\n', *(f"    {key(each)}: {hint(header, each)}" for each in members)]
    return "\n".join(lines) + "\n"


def modules() -> dict[Path, str]:
    """Each module's path and text."""
    header = read()
    return {PACKAGE / "_native.py": native(header), PACKAGE / "options.py": options(header)}


if __name__ == "__main__":
    for path, text in modules().items():
        path.write_text(text, encoding="utf-8", newline="\n")
