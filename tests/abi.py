"""Keeps abi.txt, the record of all that the C interface has promised. Run as a script, it appends what is new.

Offsets and sizes are the C compiler's, on a machine with 64-bit pointers.
"""

import tempfile
from pathlib import Path

from header import read
from kit import ROOT, run

RECORD = ROOT / "tests" / "abi.txt"


def layouts(header):
    """A line for each field and each struct's size."""
    prints = []
    for name, members in header.structs.items():
        prints += [f'"field {name}.{m.name} {m.type} at %zu\\n", offsetof({name}, {m.name})' for m in members]
        prints.append(f'"size {name} %zu\\n", sizeof({name})')
    body = "".join(f"printf({arguments});\n" for arguments in prints)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "main.c").write_text(f"#include <ropewalk.h>\n#include <stdio.h>\nint main(void) {{\n{body}}}\n")
        run("cc", f"-I{ROOT / 'include'}", "main.c", cwd=folder)
        return run(Path(folder, "a.out")).splitlines()


def promises(header):
    """The lines that the header would put on record."""
    lines = [f"constant {name} {value}" for name, value in header.constants.items() if "VERSION" not in name]
    for name, (base, values) in header.enums.items():
        lines += [f"enum {name} {base} {key} {value}" for key, value in values.items()]
    for name, (result, *parameters) in header.functions.items():
        lines.append(f"function {result.type} {name}({', '.join(f'{each.type} {each.name}' for each in parameters)})")
    return lines + layouts(header)


def growing(header):
    """The structs whose size the caller states."""
    names = {name for name, members in header.structs.items() if members[0].name == "struct_size"}
    for members in header.functions.values():
        names |= {member.base for member, after in zip(members, members[1:], strict=False) if after.name == "size"}
    return names


def broken(record, lines, may_grow):
    """The lines of `record` that a header with `lines` goes back on, and the new fields that old callers would set."""
    faults, sizes, kept = [], {}, set(record)
    for line in record + [line for line in lines if line not in kept]:
        kind, name, *rest = line.replace(".", " ", 1).split()
        if kind == "size":
            sizes[name] = int(rest[0])
        if line not in lines and not (kind == "size" and name in may_grow):
            faults.append(line)
        elif kind == "field" and int(rest[-1]) < sizes.get(name, 0):
            faults.append(f"{line}, within an earlier release's {sizes[name]} bytes")
    return faults


if __name__ == "__main__":
    RECORD.touch()
    known = set(RECORD.read_text().splitlines())
    with RECORD.open("a") as file:
        file.writelines(f"{line}\n" for line in promises(read()) if line not in known)
