"""Usage: describe.py CLANG LIBRARY INCLUDE_DIR [COMPILER_FLAG...]

Prints the binary interface: each export with its declared type, then typedefs, enumerators and layouts.
Fails if the library exports what no header declares, or the other way round.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Node = dict[str, Any]

# BPAS exports these from no header, and its users declare them.
UNDECLARED = {"getPp", "getRsquare"}
# These belong to BPAS's C++ classes, and only its own headers declare them.
UNDECLARED |= {
    "_Z24univariateMultiplicationP10__gmp_exprIA1_12__mpz_structS1_ES3_iS3_i",
    "_ZN33DenseUnivariateRationalPolynomial29taylorShiftIncrementalCilkForEP10__gmp_exprIA1_12__mpq_structS2_Eii",
}
CXX_HEADER = "FiniteFields/BigPrimeField_Support.h"


def run(*command: str, text: str = "") -> str:
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def includes(headers: list[str]) -> str:
    return "".join(f'#include "{header}"\n' for header in headers)


def c_headers(directory: Path) -> list[str]:
    paths = (path.relative_to(directory) for path in sorted(directory.rglob("*.h")) if path.name != "mpi.h")
    return [str(path) for path in paths if path.parts[0] != "FFT" or path.name == "fft_iter_main.h"]


def top_level_nodes(compiler: list[str], language: str, headers: list[str], directory: Path) -> list[Node]:
    """The declarations that stand in files below `directory`."""
    current_file = ""

    def note_file(node: Node) -> Node:
        # Clang names the file of a place only where it differs from that of the place before.
        nonlocal current_file
        if "offset" in node:
            current_file = node.setdefault("file", current_file)
        return node

    def own(parent: Node) -> Iterator[Node]:
        for node in parent.get("inner", []):
            place = node.get("loc", {})
            if node["kind"] == "LinkageSpecDecl":
                yield from own(node)
            elif Path(place.get("expansionLoc", place).get("file", "")).is_relative_to(directory):
                yield node

    dump = run(*compiler, "-x", language, "-fsyntax-only", "-Xclang", "-ast-dump=json", "-", text=includes(headers))
    return list(own(json.loads(dump, object_hook=note_file)))


def declared_symbols(nodes: list[Node]) -> dict[str, str]:
    return {
        node["mangledName"]: node["type"]["qualType"]
        for node in nodes
        if node["kind"] in ("FunctionDecl", "VarDecl")
        and node.get("storageClass") != "static"
        and not (node.get("inline") or node.get("isImplicit"))
    }


def members(record: Node) -> Iterator[Node]:
    """The named members, with those of anonymous structs and unions."""
    for node in record.get("inner", []):
        if node["kind"] == "FieldDecl" and "name" in node:
            yield node
        elif node["kind"] == "RecordDecl":
            yield from members(node)


def type_facts(nodes: list[Node]) -> Iterator[tuple[str, list[str]]]:
    """A printf format for each fact, with the C expressions that it prints."""
    typedefs = [node for node in nodes if node["kind"] == "TypedefDecl"]
    aliases = {node["inner"][0].get("ownedTagDecl", {}).get("id"): node["name"] for node in typedefs}
    for node in typedefs:
        yield f"typedef {node['name']}: {node['type']['qualType']}", []
    for node in nodes:
        if node["kind"] == "EnumDecl":
            for constant in node["inner"]:
                if constant["kind"] == "EnumConstantDecl":
                    yield f"constant {constant['name']}: %ld", [constant["name"]]
        elif node["kind"] == "RecordDecl" and node.get("completeDefinition"):
            name = aliases.get(node["id"]) or f"{node['tagUsed']} {node['name']}"
            yield f"layout {name}: %ld bytes, aligned to %ld", [f"sizeof({name})", f"_Alignof({name})"]
            for member in members(node):
                text = f"layout {name}.{member['name']}: {member['type']['qualType']} at %ld"
                yield text, [f"offsetof({name}, {member['name']})"]


def describe_types(compiler: list[str], headers: list[str], nodes: list[Node]) -> list[str]:
    calls = "".join(
        f'printf("{text}\\n"{"".join(f", (long)({value})" for value in values)});\n' for text, values in type_facts(nodes)
    )
    with tempfile.TemporaryDirectory(dir=".") as directory:
        program = f"{directory}/types"
        run(*compiler, "-x", "c", "-", "-o", program, text=f"{includes(headers)}int main(void) {{\n{calls}}}\n")
        return run(program).splitlines()


def main(clang: str, library: str, include: str, *flags: str) -> None:
    directory = Path(include).resolve()
    compiler, headers = [clang, f"-I{directory}", *flags], c_headers(directory)
    nodes = top_level_nodes(compiler, "c", headers, directory)
    declared = declared_symbols(top_level_nodes(compiler, "c++", [CXX_HEADER], directory)) | declared_symbols(nodes)

    table = run("nm", "--dynamic", "--defined-only", "--portability", library).splitlines()
    kinds = {name: "function" if kind == "T" else "variable" for name, kind, *_ in map(str.split, table)}
    faults = [f"{name} is exported, but no header declares it" for name in kinds.keys() - declared.keys() - UNDECLARED]
    faults += [f"{name} is declared, but not exported" for name in declared.keys() - kinds.keys()]
    if faults:
        sys.exit("\n".join(sorted(faults)))

    symbols = [f"{kind} {name}: {declared.get(name, 'in no header')}" for name, kind in kinds.items()]
    print("\n".join(sorted({*symbols, *describe_types(compiler, headers, nodes)})))


if __name__ == "__main__":
    main(*sys.argv[1:])
