"""Usage: replay.py LIBRARY CALLS

Replays recorded calls of BPAS through the shared library. CALLS has a JSON object a line, with the name of
the function ("fn"), its arguments before ("in") and after ("out"), and "any" if other answers are valid too.
"""

import json
import sys
from pathlib import Path
from typing import Any

from library import Library, Values
from oracle import Ring, check_convolution_globals, has_order, value


def numbers(item: Any) -> Any:
    """Integers are recorded as decimal strings."""
    if isinstance(item, dict):
        return {key: part if key in ("msg", "stdout") else numbers(part) for key, part in item.items()}
    return [numbers(part) for part in item] if isinstance(item, list) else int(item)


def check_property(library: Library, name: str, before: Values, after: Values) -> None:
    if name == "init_fft_based_bigint_mult":
        check_convolution_globals(library, before["k"], before["p1"], before["p2"])
    elif name == "smallprimefield_PrimitiveRootofUnity":
        assert has_order(after["ret"], before["n"], before["P"]["prime"])
    elif name == "compute_nth_root_of_unity_for_small_prime":
        assert after["ret"] == 0 and has_order(after["omega"][0], before["n"], before["p"])
    elif name == "compute_nth_root_of_unity_for_srgfn":
        ring = Ring(before["prime"]["radix"], before["prime"]["k"])
        omega = value(after["omega"], ring.r)
        assert after["ret"] == 0 and after["omega"] == ring(omega)
        assert pow(omega, before["n"] // (2 * ring.k), ring.p) == ring.r
    elif name == "test_mult_pow_R_big_elements":
        ring = Ring(before["r"], before["K"] // 2)
        for start in range(0, len(before["x"]), ring.k):
            old, new = (vector["x"][start : start + ring.k] for vector in (before, after))
            assert new in (ring(value(old, ring.r) * ring.r**s) for s in range(ring.k))
    else:
        raise AssertionError("no property is known for this call")


def replay(library: Library, record: Values) -> None:
    name, before, recorded = record["fn"], numbers(record["in"]), numbers(record["out"])
    if "setup" in before:
        library.set_up(**before.pop("setup"))
    arguments = dict(before)
    for parameter in library.parameters(name):
        # Pure outputs and scratch are absent from "in".
        if parameter.name not in ("crt", "lhc"):
            shape = recorded.get(parameter.name, 0 if parameter.is_integer else [0, 0])
            junk: Any = [7] * len(shape) if isinstance(shape, list) else {} if isinstance(shape, dict) else 7
            arguments.setdefault(parameter.name, junk)
    after = library.call(name, arguments)
    assert "error" not in after, after["error"]
    after.update(crt=library.variable("t_crt_data_global"), lhc=library.variable("t_lhc_data_global"))
    if record.get("any"):
        check_property(library, name, before, after)
        return
    for key, expected in (before | recorded).items():
        assert after[key] == expected, f"{key} differs"


def main(library_path: str, calls_path: str) -> bool:
    library, lines, wrong = Library(library_path), Path(calls_path).read_text().splitlines(), 0
    for number, record in enumerate(map(json.loads, lines), 1):
        try:
            replay(library, record)
        except AssertionError as failure:
            print(f"line {number}, {record['fn']}: wrong: {failure}", file=sys.stderr)
            wrong += 1
    print(f"{len(lines) - wrong} of {len(lines)} calls replay correctly")
    return bool(lines) and not wrong


if __name__ == "__main__":
    sys.exit(__doc__ if len(sys.argv) != 3 or not __debug__ else not main(*sys.argv[1:]))
