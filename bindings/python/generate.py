"""Writes the modules of the package that follow from the C header. tests/regenerate runs it."""

import ast
import keyword
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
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
    "Joint": ["kind", "body"],
    "Tube": [],
    "Crowd": ["floor"],
    "Team": ["name"],
    "Door": ["area"],
    "Deck": ["name", "elevation"],
    "Stair": ["decks", "foot", "head"],
    "Zone": ["area", "speed_factor"],
    "Vehicle": ["area", "track"],
}
# The structs that a world is given whole. They become dataclasses, as does every table that another struct points to.
SETTINGS = ["RopewalkSolver", "RopewalkAir", "RopewalkWater", "RopewalkGround"]
# Annotations that do not follow from a field's C type.
HINTS = {
    "body": "Body | str",
    "other": "Body | str",
    "file": "FilePath",
    "goals": "Regions",
    "grid": "ArrayLike",
    "obstacles": "Regions",
    "via": "Regions",
    "walls": "Regions",
    "map": "FilePath",
    "rope": "Rope | str",
    "slide": "Slide",
}
TYPE_HINTS = {
    "RopewalkChoice": "bool | None",
    "RopewalkId": "Thing | str",
    "RopewalkNumbers": "Sequence[ArrayLike]",
    "RopewalkWave": "Sequence[Wave]",
    "bool": "bool",
    "char": "str",
    "double": "float",
}
# The names that annotations use, by the module that has them, in the groups that imports come in.
IMPORTS: list[Mapping[str, Iterable[str]]] = [
    {"collections.abc": ["Mapping", "Sequence"], "typing": ["Any"]},
    {"numpy.typing": ["ArrayLike"]},
    {
        "._ropes": ["Rope"],
        "._solids": ["Body"],
        "._thing": ["Thing"],
        "._values": ["FilePath", "Regions", "Slide", "Wave"],
    },
]
# How the header ends the documentation of a field that may be left out.
OPTIONAL = re.compile(r" May be (ROPEWALK_UNSET|NULL|0)\.$")
WIDTH = 120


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
        rows = [f'("{key(member)}", {ctype(header, member)}),' for member in members]
        body = rows[0] if len(rows) == 1 else "\n        ".join(["", *rows]) + "\n    "
        lines.append(f"\n\nclass {short(name)}(ct.Structure):\n    _fields_ = ({body})")
    lines.append("\n\n# Each enumeration's values.\nWORDS: dict[Any, dict[str, int]] = {")
    for name, (_, values) in header.enums.items():
        rows = [f'        "{word}": {number},' for word, number in words(name, values).items()]
        lines += [f"    {short(name)}: {{", *rows, "    },"]
    lines.append("}\n\n# Each function's result, and then its parameters.\nFUNCTIONS: dict[str, dict[str, Any]] = {")
    for name, (result, *parameters) in header.functions.items():
        rows = [f'        "{member.name}": {ctype(header, member)},' for member in parameters]
        lines += [f'    "{short(name)}": {{', f'        "return": {ctype(header, result)},', *rows, "    },"]
    return "\n".join([*lines, "}\n"])


def tables(header: Header) -> list[str]:
    """The structs that are dataclasses in Python."""
    within = {each.base for members in header.structs.values() for each in members if each.pointers}
    growing = [name for name, members in header.structs.items() if members[0].name == "struct_size"]
    return [name for name in growing if name in SETTINGS or name in within]


def choices(header: Header) -> dict[str, list[str]]:
    """The words of each enumeration that a caller gives or gets as text."""
    found = {short(name): words(name, values) for name, (_, values) in header.enums.items()}
    internal = {"Choice", "Cover", "Kind", "Status"}
    return {name: [word for word in each if word != "none"] for name, each in found.items() if name not in internal}


def hint(header: Header, member: Member, following: Member | None) -> str:
    """The annotation of a keyword argument."""
    is_list = bool(member.pointers and following and following.name.endswith("_count"))
    optional = bool(OPTIONAL.search(member.doc))
    if member.name in HINTS:
        text = HINTS[member.name]
    elif member.base in tables(header):
        text = f"{short(member.base)} | Mapping[str, Any]"
        text = f"Sequence[{text}]" if is_list else text
    elif member.base == "RopewalkRegion" and is_list:
        text = "Regions"
    elif member.base in TYPE_HINTS:
        text = "ArrayLike" if is_list and member.base == "double" else TYPE_HINTS[member.base]
    elif member.base in header.enums:
        text = f"Sequence[{short(member.base)}]" if is_list else short(member.base)
        optional = not is_list and "none" in words(member.base, header.enums[member.base][1])
    else:
        text = "ArrayLike" if is_list or member.base in header.structs else "int"
    return text + " | None" * optional


def explained(member: Member) -> str:
    """A field's documentation, in Python's terms."""
    doc = re.sub(r"ROPEWALK_(\w+)", lambda match: f'"{match[1].lower()}"', OPTIONAL.sub("", member.doc))
    doc = doc.replace("`from`", "`from_`")
    doc = doc.replace("A byte for each cell, row after row", "An array of rows by columns")
    return doc + " One number, or (low, high)." * (member.base == "RopewalkSpan" and not member.pointers)


def keywords(header: Header, struct: str, summary: str, named: Sequence[str] = ()) -> tuple[str, dict[str, str]]:
    """The docstring of a class with a struct's fields but those `named`, and each field's annotation."""
    members = header.structs[struct]
    pairs = [pair for pair in zip_longest(members, members[1:]) if pair[0].doc and pair[0].name not in named][1:]
    lines = [textwrap.fill(f'"""{summary}', WIDTH - 4, initial_indent="    ", subsequent_indent="    "), ""]
    for each, _ in pairs:
        text = f"{key(each)}: {explained(each)}"
        lines.append(textwrap.fill(text, WIDTH - 4, initial_indent="    ", subsequent_indent="        "))
    return "\n".join([*lines, '    """\n']), {key(each): hint(header, each, following) for each, following in pairs}


def import_of(module: str, names: Iterable[str], indent: str = "") -> str:
    """An import, as ruff lays it out."""
    line = f"{indent}from {module} import {', '.join(sorted(names))}\n"
    rows = "".join(f"{indent}    {name},\n" for name in sorted(names))
    return line if len(line) <= WIDTH + 1 else f"{indent}from {module} import (\n{rows}{indent})\n"


def for_annotations(hints: Iterable[str], siblings: Mapping[str, Iterable[str]]) -> str:
    """The imports that only these annotations need."""
    used = set(re.findall(r"\w+", " ".join(hints)))
    groups = []
    package: Mapping[str, Iterable[str]] = {**IMPORTS[-1], **siblings}
    for group in [*IMPORTS[:-1], package]:
        wanted = {module: used.intersection(group[module]) for module in sorted(group)}
        groups.append("".join(import_of(module, names, "    ") for module, names in wanted.items() if names))
    return "if TYPE_CHECKING:\n" + "\n".join(filter(None, groups))


def options(header: Header) -> str:
    """The text of options.py."""
    lines, hints = [], list[str]()
    for name, known in choices(header).items():
        lines += [f"{name} = Literal[", *(f'    "{word}",' for word in known), "]"]
    for noun, named in OPTIONS.items():
        doc, fields = keywords(header, f"Ropewalk{noun}Def", "Keyword arguments:", named)
        lines += [f"\n\nclass {noun}Options(TypedDict, total=False):", doc]
        lines += [f"    {name}: {text}" for name, text in fields.items()]
        hints += fields.values()
    start = [
        NOTICE + '"""The keyword arguments that describe things. They are the keys of a scene file."""\n',
        "from __future__ import annotations\n\nfrom typing import TYPE_CHECKING, Literal, TypedDict\n",
        for_annotations(hints, {"._settings": map(short, tables(header))}),
    ]
    return "\n".join(start + lines) + "\n"


def settings(header: Header) -> str:
    """The text of _settings.py."""
    lines, hints = [], list[str]()
    for struct in tables(header):
        name, (doc, fields) = short(struct), keywords(header, struct, header.struct_docs[struct])
        # A solver's kind may be given by position.
        form = "frozen=True" if name == "Solver" else "frozen=True, kw_only=True"
        lines += [f"\n\n@stands_for(c.{name})\n@dataclass({form})\nclass {name}:", doc]
        for field, text in fields.items():
            start, arguments = f"    {field}: {text} = default(", f'c.{name}, "{field}"'
            fits = len(start + arguments) < WIDTH
            lines.append(f"{start}{arguments})" if fits else f"{start}\n        {arguments}\n    )")
        hints += fields.values()
    start_lines = [
        NOTICE + '"""The tables of a scene file that are values in Python. Their defaults are the library\'s."""\n',
        "from __future__ import annotations\n\nfrom dataclasses import dataclass\nfrom typing import TYPE_CHECKING\n",
        "from . import _native as c\nfrom ._convert import default, stands_for\n",
        for_annotations(hints, {".options": choices(header)}).rstrip(),
    ]
    return "\n".join(start_lines + lines) + "\n"


def exports(header: Header) -> str:
    """The text of __init__.py, with every table among its imports, and all of those in `__all__`."""
    text = (PACKAGE / "__init__.py").read_text(encoding="utf-8")
    imported = import_of("._settings", list(map(short, tables(header))))
    text = re.sub(r"from \._settings import (\([^)]*\)|.*)\n", imported, text)
    statements = [each for each in ast.parse(text).body if isinstance(each, ast.ImportFrom)]
    names = [alias.asname or alias.name for each in statements for alias in each.names]
    rows = "".join(f'    "{name}",\n' for name in sorted(names, key=lambda name: (not name.isupper(), name)))
    return re.sub(r"__all__ = \[[^]]*\]", f"__all__ = [\n{rows}]", text)


def modules() -> dict[Path, str]:
    """Each module's path and text."""
    header = read()
    texts = {"_native.py": native, "options.py": options, "_settings.py": settings, "__init__.py": exports}
    return {PACKAGE / name: text(header) for name, text in texts.items()}


if __name__ == "__main__":
    for path, text in modules().items():
        path.write_text(text, encoding="utf-8", newline="\n")
