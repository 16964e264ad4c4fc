"""Usage: replay_dense.py LIBRARY RECORDS

Replays recorded calls of BPAS's dense polynomial functions. RECORDS has a JSON object a line, with the "function", its
"inputs", and its "outputs" or, where BPAS is wrong, the "right" ones. Numbers are decimal strings and residues are plain.
"""

import ctypes as c
import ctypes.util
import json
import os
import sys
from pathlib import Path
from typing import Any

Values = dict[str, Any]

PRODUCT = "_Z24univariateMultiplicationP10__gmp_exprIA1_12__mpz_structS1_ES3_iS3_i"
SHIFT = "_ZN33DenseUnivariateRationalPolynomial29taylorShiftIncrementalCilkForEP10__gmp_exprIA1_12__mpq_structS2_Eii"
# What an output holds before a call. It is no address.
UNTOUCHED = 1
MPZ_BYTES = 16

libc = c.CDLL(None)
libc.malloc.restype = c.c_void_p
gmp = c.CDLL(ctypes.util.find_library("gmp"))
gmp["__gmpz_init_set_str"].argtypes = [c.c_void_p, c.c_char_p, c.c_int]


class Polynomial(c.Structure):
    """Both duspoly_t and DUZP_t."""

    _fields_ = [("array", c.c_void_p), ("alloc", c.c_long), ("lt", c.c_long)]


class Chain(c.Structure):
    _fields_ = [("polys", c.POINTER(c.c_void_p)), ("size", c.c_int)]


class Integers:
    """Coefficients that are mpz_t."""

    def array(self, texts: list[str]) -> c.c_void_p:
        start = libc.malloc(MPZ_BYTES * len(texts))
        for i, text in enumerate(texts):
            gmp["__gmpz_init_set_str"](c.c_void_p(start + MPZ_BYTES * i), text.encode(), 10)
        return c.c_void_p(start)

    def texts(self, start: Any, count: int) -> list[str]:
        def value(address: int) -> int:
            size, limbs = c.c_int.from_address(address + 4).value, c.c_uint64.from_address(address + 8).value
            return int.from_bytes(c.string_at(limbs, 8 * abs(size)), "little") * (-1 if size < 0 else 1)

        return [str(value(start + MPZ_BYTES * i)) for i in range(count)]

    def polynomial(self, texts: list[str] | None) -> c.c_void_p:
        if texts is None:
            return c.c_void_p()
        address = libc.malloc(c.sizeof(Polynomial))
        made = Polynomial.from_address(address)
        made.array, made.alloc, made.lt = self.array(texts), len(texts), len(texts) - 1
        return c.c_void_p(address)

    def result(self, address: int | None) -> list[str] | str | None:
        if address is None or address == UNTOUCHED:
            return "untouched" if address else None
        found = Polynomial.from_address(address)
        assert 0 <= found.lt < found.alloc
        return self.texts(found.array, found.lt + 1)


class Residues(Integers):
    """Coefficients in Montgomery form."""

    def __init__(self, p: int) -> None:
        self.p = p
        self.constants = (c.c_uint64 * 3)(p, pow(-p, -1, 2**64), 2**128 % p)

    def array(self, texts: list[str]) -> c.c_void_p:
        start = libc.malloc(8 * len(texts))
        (c.c_uint64 * len(texts)).from_address(start)[:] = [(int(text) << 64) % self.p for text in texts]
        return c.c_void_p(start)

    def texts(self, start: Any, count: int) -> list[str]:
        words = list((c.c_uint64 * count).from_address(start))
        assert max(words) < self.p
        return [str(word * pow(2, -64, self.p) % self.p) for word in words]


def modulo_a_prime(function: Any, inputs: Values, keys: list[str]) -> Values:
    field = Residues(int(inputs["p"]))
    if "t" in inputs:
        points, values = field.array(inputs["t"]), field.array(inputs["v"])
        return {"c": field.result(function(points, values, len(inputs["t"]), field.constants))}
    operands = [field.polynomial(inputs[key]) for key in "ab" if key in inputs]
    if keys == ["chain"]:
        chain, size = c.POINTER(Chain)(), c.c_long()
        function(*operands, c.byref(chain), c.byref(size), field.constants)
        assert size.value == chain[0].size
        return {"chain": [field.result(entry) for entry in chain[0].polys[: size.value]]}
    outputs = {key: c.c_void_p(UNTOUCHED) for key in ("c", "res", "r", "q", "u", "v", "g") if key in keys}
    function(*operands, *map(c.byref, outputs.values()), field.constants)
    return {key: field.result(output.value) for key, output in outputs.items()}


def on_duzp(function: Any, name: str, inputs: Values) -> Values:
    ring = Integers()
    a, b = ring.polynomial(inputs["a"]), ring.polynomial(inputs["b"])
    if name == "multiplyPolynomials_DUZP":
        return {"c": ring.result(function(a, b))}
    if name == "multiplyPolynomials_DUZP_inp":
        function(a, c.byref(b))
        return {"c": ring.result(b.value)}
    if name == "modularResultant_DUZP":
        return {"res": ring.result(function(a, b, ring.array(["0"]), int(inputs["deterministic"]), int(inputs["hgcd"])))}
    out = ring.polynomial(inputs.get("c_before"))
    if name == "divideTest_DUZP":
        function.restype = c.c_int
        return {"return": str(function(a, b, c.byref(out))), "q": ring.result(out.value)}
    function(a, b, c.byref(out))
    return {"c": ring.result(out.value)}


def run(library: c.CDLL, name: str, inputs: Values, keys: list[str]) -> Values:
    ring = Integers()
    if name == "univariateMultiplication":
        n, m = len(inputs["a"]), len(inputs["b"])
        out = ring.array(inputs.get("c_before", ["0"] * (n + m - 1)))
        library[PRODUCT](out, ring.array(inputs["a"]), n, ring.array(inputs["b"]), m)
        return {"c": ring.texts(out.value, n + m - 1)}
    if name == "taylorShiftIncrementalCilkFor":
        n = len(inputs["a"])
        out = ring.array([part for text in inputs["a"] for part in f"{text}/1".split("/")[:2]])
        library[SHIFT](None, out, n, int(inputs["B"]))
        parts = ring.texts(out.value, 2 * n)
        return {"c": [f"{top}/{bottom}".removesuffix("/1") for top, bottom in zip(parts[::2], parts[1::2])]}
    function = library[name]
    function.restype = c.c_void_p
    return modulo_a_prime(function, inputs, keys) if "p" in inputs else on_duzp(function, name, inputs)


def exit_status(library: c.CDLL, name: str, inputs: Values) -> Values:
    """Of a division, in a child."""
    child = os.fork()
    if child == 0:
        run(library, name, inputs, ["r"] if name.startswith("plainRem") else ["r", "q"])
        os._exit(0)
    return {"exit": str(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))}


def expected(record: Values) -> Values:
    """Among the right values an empty list is zero: NULL in a chain, and [0] over the integers."""
    outputs: Values = record.get("outputs") or record["right"]
    if "chain" in outputs:
        return {"chain": [entry or None for entry in outputs["chain"]]}
    return {key: ["0"] if value == [] else value for key, value in outputs.items()}


def main(library_path: str, records_path: str) -> bool:
    library, lines, wrong = c.CDLL(library_path), Path(records_path).read_text().splitlines(), 0
    for number, record in enumerate(map(json.loads, lines), 1):
        name, inputs, wanted = record["function"], record["inputs"], expected(record)
        found = exit_status(library, name, inputs) if "exit" in wanted else run(library, name, inputs, list(wanted))
        if found != wanted:
            print(f"line {number}, {name}: {found} instead of {wanted}", file=sys.stderr)
            wrong += 1
    print(f"{len(lines) - wrong} of {len(lines)} calls replay correctly")
    return bool(lines) and not wrong


if __name__ == "__main__":
    sys.exit(__doc__ if len(sys.argv) != 3 or not __debug__ else not main(*sys.argv[1:]))
