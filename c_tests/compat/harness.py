"""What the tests share. BPAS_LIBRARY names the shared library."""

import os
import re
from typing import Any

from library import Library, Values
from oracle import WORD, Ring

library = Library(os.environ["BPAS_LIBRARY"])
judged: set[str] = set()

P1, P2 = 4611615649683210241, 4610208274799656961
R4 = Ring(2**59 + 2**58 + 2**11, 4)
R2, R8 = Ring(2**60 + 2**58 + 2**20, 2), Ring(2**59 + 2**57 + 2**39, 8)
R128, R256 = Ring(2**57 + 2**52 + 2**20, 128), Ring(2**56 + 2**26 + 2, 256)
WIDE = [Ring(WORD - 2**50, 4), Ring(2**63 + 2**34, 8), Ring(2**62 + 2**36, 16)]
FIELDS = [Ring(16, 1), Ring(4, 4), R2, R4, R8, *WIDE]
RINGS = [*FIELDS, Ring(2, 1), Ring(5, 4), Ring(6, 8), Ring(2**61, 4), Ring(WORD - 1, 2)]
WORD_PRIMES = [7681, 4179340454199820289, 9214646312576745473]

# Stands for an output that the caller judges.
ANY = object()
TIMING_LINE = re.compile(r"\[.*\]\.*\[\d+\.\d{8} \(ms\)\] \n")


def matches(found: Any, expected: Any) -> bool:
    if isinstance(expected, re.Pattern):
        return expected.fullmatch(found) is not None
    return expected is ANY or found == expected


def expect(names: str, arguments: Values, **changes: Any) -> Values:
    """Each of the functions makes these changes and no other, and prints nothing unless they say so."""
    for name in names.split():
        after, expected = library.call(name, arguments), {**arguments, "stdout": "", **changes}
        for key in sorted(after.keys() | expected.keys()):
            found, wanted = after.get(key), expected.get(key)
            assert matches(found, wanted), (
                f"{name}: {key} = {found!s:.300}, not {wanted!s:.300}; {arguments!s:.600}"
            )
        if "error" not in changes:
            judged.add(name)
    return after


def refused(name: str, cause: str, arguments: Values) -> None:
    """The handler hears of the call and the cause, and the data is untouched."""
    expect(name, arguments, error=re.compile(f"{name}: .*{re.escape(cause)}.*"), ret=ANY)
