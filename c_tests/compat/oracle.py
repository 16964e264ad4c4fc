"""The definitions that results are judged by, on Python's integers."""

import random
from collections.abc import Sequence

from library import Library, Values

WORD = 1 << 64
rng = random.Random(1)


def digits(z: int, r: int, k: int) -> list[int]:
    """The k digits of z modulo r^k."""
    found = []
    for _ in range(k):
        z, digit = divmod(z, r)
        found.append(digit)
    return found


def value(x: Sequence[int], r: int) -> int:
    total = 0
    for digit in reversed(x):
        total = total * r + digit
    return total


class Ring:
    """The integers modulo p = r^k + 1."""

    def __init__(self, r: int, k: int) -> None:
        self.r, self.k = r, k
        self.p: int = r**k + 1
        self.prime = {"k": k, "radix": r}

    def __call__(self, *values: int) -> list[int]:
        """The canonical elements of these integers, end to end."""
        minus_one = [0] * (self.k - 1) + [self.r]
        residues = (z % self.p for z in values)
        return [d for z in residues for d in (minus_one if z == self.p - 1 else digits(z, self.r, self.k))]

    def sample(self, n: int) -> list[int]:
        """Residues, most of them with the digits at which carries go wrong."""
        r, p = self.r, self.p
        edgy = (value(rng.choices([0, 1, r // 2, r - 2, r - 1], k=self.k), r) for _ in range(n))
        return [rng.choice([z, z, rng.randrange(p), rng.randrange(-2, 3) % p]) for z in edgy]


def residues(p: int, n: int) -> list[int]:
    return [rng.choice([0, 1, p // 2, p - 1, rng.randrange(p), rng.randrange(p)]) for _ in range(n)]


def root(p: int, n: int) -> int:
    """A primitive root of unity whose order n is a power of two."""
    powers = (pow(g, (p - 1) // n, p) for g in range(2, p))
    return next(w for w in powers if has_order(w, n, p))


def has_order(w: int, n: int, p: int, primes: Sequence[int] = (2, 3, 5, 7)) -> bool:
    """`primes` holds every prime factor of n."""
    return 0 < w < p and pow(w, n, p) == 1 and all(pow(w, n // q, p) != 1 for q in primes if n % q == 0)


def dft(x: Sequence[int], w: int, p: int, n: int = 0) -> list[int]:
    """The transform of each run of n values, or of all: by the definition up to 16 points, then by halves."""
    n = n or len(x)
    if n < len(x):
        return [z for start in range(0, len(x), n) for z in dft(x[start : start + n], w, p)]
    if n <= 16:
        return [value(x, pow(w, i, p)) % p for i in range(n)]
    even, odd = (dft(x[start::2], w * w % p, p) * 2 for start in (0, 1))
    power, out = 1, []
    for a, b in zip(even, odd):
        out.append((a + power * b) % p)
        power = power * w % p
    return out


def poly_mul(a: Sequence[int], b: Sequence[int]) -> list[int]:
    """With one more coefficient than the product has, which is 0."""
    product = [0] * (len(a) + len(b))
    for i, left in enumerate(a):
        for j, right in enumerate(b):
            product[i + j] += left * right
    return product


def permuted(x: Sequence[int], m: int, n: int, k: int = 1) -> list[int]:
    """L(m, n) of each block, for entries of k words."""
    starts = range(0, len(x), m * n * k)
    return [
        x[start + (i * m + j) * k + t]
        for start in starts
        for j in range(m)
        for i in range(n)
        for t in range(k)
    ]


def montgomery(p: int, *values: int) -> list[int]:
    return [z * WORD % p for z in values]


def triple(p: int) -> Values:
    return {"p": p, "p_negative": WORD - p, "p_inv": pow(-p, -1, WORD), "R2_mod_p": WORD**2 % p}


def convolution_tables(p: int, k: int, theta: int) -> dict[str, list[int]]:
    def table(step: int, scale: int = 1) -> list[int]:
        return montgomery(p, *(scale * pow(theta, step * i, p) for i in range(k)))

    return {
        "theta": table(1),
        "theta_inv": table(-1, pow(k, -1, p)),
        "omega": table(2),
        "omega_inv": table(-2),
    }


def check_convolution_globals(library: Library, k: int, p1: int, p2: int) -> None:
    for index, p in ("1", p1), ("2", p2):
        theta = library.variable("global_conv_theta" + index, k)[1] * pow(WORD, -1, p) % p
        assert has_order(theta, 2 * k, p)
        for name, table in convolution_tables(p, k, theta).items():
            assert library.variable(f"global_conv_{name[:5]}{index}{name[5:]}", k) == table
        assert library.variable("global_P" + index) == triple(p)
        assert [library.variable(f"global_K{index}_inv")] == montgomery(p, pow(k, -1, p))
