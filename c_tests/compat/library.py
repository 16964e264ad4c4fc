"""Calls BPAS's C interface in the shared library, by the prototypes of our headers.

An integer or an mpz_t is an int, a pointer to integers is a list, and a struct is a dict.
"""

import ctypes as c
import ctypes.util
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

Values = dict[str, Any]

HEADERS = Path(__file__).resolve().parents[2] / "include" / "FiniteFields"
GUARD = b"\xa5" * 32
libc = c.CDLL(None)
gmp = c.CDLL(ctypes.util.find_library("gmp"))


def struct(*groups: tuple[Any, str]) -> Any:
    fields = [(name, kind) for kind, names in groups for name in names.split()]
    return type("Struct", (c.Structure,), {"_fields_": fields})


Mpz = struct((c.c_int, "_alloc _size"), (c.c_void_p, "_limbs"))
TYPES: Values = {
    "void": None,
    "int": c.c_int,
    "float": c.c_float,
    "long long": c.c_int64,
    "usfixn32": c.c_uint32,
    "usfixn64": c.c_uint64,
    "mpz_t": Mpz,
    "srgfn_prime": struct((c.c_int, "k"), (c.c_uint64, "radix")),
    "montgomery_triple": struct((c.c_uint64, "p p_negative p_inv R2_mod_p")),
    "Prime_ptr": struct((c.c_int64, "prime"), (c.c_uint64, "prime_inv"), (c.c_int64, "rsquare")),
    "Prime_ptr32": struct((c.c_int, "prime"), (c.c_uint, "prime_inv"), (c.c_int, "rsquare")),
    "crt_u192_data": struct(
        (c.c_uint64, "m1_mont m2_mont p1 p2 p1_inv_m p1_inv_q p2_inv_m p2_inv_q p1p2_q p1p2_m"),
        (c.c_uint64, "p1p2_a0 p1p2_a1 p1p2_b0 p1p2_b1 _spare0 _spare1"),
    ),
    "lhc_u192_data": struct((c.c_uint64, "r_inv_0 r_inv_1 radix qb mb")),
    "cpu_timer": struct((c.c_long, "start_sec start_usec stop_sec stop_usec"), (c.c_double, "elapsed_time")),
}


class Declaration:
    """A parameter, or a function with its result type."""

    def __init__(self, text: str) -> None:
        *words, self.name = re.findall(r"\w+", text)
        base = " ".join(word for word in words if word != "const")
        self.is_integer = base in ("mpz_ptr", "mpz_srcptr") or "&" in text
        self.is_text = base == "char"
        self.is_pointer = "*" in text or self.is_integer
        self.kind: Any = Mpz if self.is_integer else c.c_void_p if "**" in text else TYPES.get(base)


def prototypes() -> dict[str, tuple[Declaration, list[Declaration]]]:
    found = {}
    for header in HEADERS.glob("*.h"):
        for head, rest in re.findall(r"^(?!static)(\w[\w *]+)\(([^)]*)\);", header.read_text(), re.M):
            function = Declaration(head)
            if function.name.startswith("bpas_"):
                continue  # Ours, behind a static helper of BPAS's.
            found[function.name] = (
                function,
                [Declaration(text) for text in rest.split(",") if text != "void"],
            )
    return found


def load(item: Any) -> Any:
    """The Python value of a C object."""
    if isinstance(item, Mpz):
        size = int.from_bytes(c.string_at(item._limbs, 8 * abs(item._size)), "little")
        return -size if item._size < 0 else size
    if isinstance(item, c.Structure):
        return {name: getattr(item, name) for name, *_ in item._fields_ if name[0] != "_"}
    return item


class Buffer:
    """The memory behind a pointer argument, with guard bytes on both sides."""

    def __init__(self, kind: Any, value: Any) -> None:
        self.is_list = isinstance(value, list)
        values = value if self.is_list else [value]
        self.memory = bytearray(GUARD + bytes(len(values) * c.sizeof(kind)) + GUARD)
        self.items = (kind * len(values)).from_buffer(self.memory, len(GUARD))
        if kind is Mpz:
            for item, number in zip(self.items, values):
                gmp["__gmpz_init_set_str"](c.byref(item), b"%x" % number, 16)
        else:
            self.items[:] = [kind(**item) if isinstance(item, dict) else item for item in values]

    def read(self) -> Any:
        assert self.memory.startswith(GUARD) and self.memory.endswith(GUARD), "a write went out of bounds"
        values = [load(item) for item in self.items]
        return values if self.is_list else values[0]


@contextmanager
def captured_stdout(into: Values) -> Iterator[None]:
    with tempfile.TemporaryFile() as file:
        saved = os.dup(1)
        os.dup2(file.fileno(), 1)
        try:
            yield
        finally:
            libc.fflush(None)
            os.dup2(saved, 1)
            os.close(saved)
        file.seek(0)
        into["stdout"] = file.read().decode()


class Library:
    def __init__(self, path: str) -> None:
        self.handle = c.CDLL(path)
        self.prototypes = prototypes()
        self.errors: list[str] = []
        self.handler = c.CFUNCTYPE(None, c.c_char_p)(lambda message: self.errors.append(message.decode()))
        self.handle.bpas_set_error_handler(self.handler)

    def parameters(self, name: str) -> list[Declaration]:
        return self.prototypes[name][1]

    def call(self, name: str, arguments: Values) -> Values:
        """What each argument holds afterwards, with "ret", "stdout", and "error" after a failure.

        A string in place of a pointer names an earlier argument, to pass the same object again. An absent
        crt or lhc is the global one.
        """
        function, parameters = self.prototypes[name]
        buffers: dict[str, Buffer] = {}
        passed: list[Any] = []
        for parameter in parameters:
            if parameter.name in ("crt", "lhc") and parameter.name not in arguments:
                passed.append(c.byref(parameter.kind.in_dll(self.handle, f"t_{parameter.name}_data_global")))
                continue
            value = arguments[parameter.name]
            if value is None or parameter.is_text:
                passed.append(value and value.encode())
            elif isinstance(value, str):
                passed.append(buffers[value].items)
            elif parameter.is_pointer:
                buffers[parameter.name] = Buffer(parameter.kind, value)
                passed.append(buffers[parameter.name].items)
            else:
                passed.append(parameter.kind(**value) if isinstance(value, dict) else parameter.kind(value))
        mangled = f"_Z{len(name)}{name}RA1_12__mpz_struct" + "S1_" * (len(parameters) - 1)
        symbol = self.handle[mangled if name.startswith("BigPrimeField_") else name]
        symbol.restype = c.POINTER(function.kind) if function.is_pointer else function.kind
        after = dict(arguments)
        with captured_stdout(after):
            result = symbol(*passed)
        after.update({key: buffer.read() for key, buffer in buffers.items()})
        if function.is_pointer:
            after["ret"] = load(result.contents) if result else None
            libc.free(result)
        elif function.kind:
            after["ret"] = result
        if self.errors:
            after["error"] = self.errors.pop()
        return after

    def variable(self, name: str, k: int = 0) -> Any:
        """A global, or what it points to: None for NULL, and k entries of a table."""
        if name.startswith("t_"):
            return load(TYPES[name[2:5] + "_u192_data"].in_dll(self.handle, name))
        if name.startswith("global_K"):
            return c.c_uint64.in_dll(self.handle, name).value
        is_table = name.startswith("global_conv")
        pointer = c.POINTER(c.c_uint64 if is_table else TYPES["montgomery_triple"]).in_dll(self.handle, name)
        return None if not pointer else pointer[:k] if is_table else load(pointer.contents)

    def set_up(self, r: int, k: int, p1: int, p2: int) -> None:
        assert "error" not in self.call("init_fft_based_bigint_mult", {"p1": p1, "p2": p2, "k": k})
        assert "error" not in self.call("init_gfpf_mult_data", {"r": r, "p1": p1, "p2": p2})
