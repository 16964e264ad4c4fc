"""Runs every test_ function of the modules below, and checks that they judge every declared function."""

import sys

import elements
import faults
import integers
import refusals
import tools
import words
from harness import judged, library

if not __debug__:
    sys.exit("the tests need assertions")
for module in elements, integers, tools, words, faults, refusals:
    for name, test in vars(module).items():
        if name.startswith("test_"):
            test()
assert len(library.prototypes) == 175, len(library.prototypes)
assert judged == library.prototypes.keys(), f"no test of {library.prototypes.keys() - judged}"
