//! The fields and plans of recent calls.

use crate::algorithms::twiddle;
use crate::api::Field;
use crate::api::Plan;
use crate::error::{Result, ensure};
use crate::field::fermat::ring::FermatRing;
use crate::gmp;
use crate::limits::MAX_DIGITS;
use crate::runtime::recent::Recent;
use std::sync::Arc;

const MAX_ENTRIES: usize = 32;
const MAX_BYTES: usize = 256 << 20;

static FIELDS: Recent<Modulus> = Recent::new(MAX_ENTRIES, MAX_BYTES);
static PLANS: Recent<Arc<Root>> = Recent::new(MAX_ENTRIES, MAX_BYTES);

#[derive(Clone)]
struct Modulus {
    field: Field,
    known_prime: bool,
}

fn field(
    matches: impl Fn(&Modulus) -> bool,
    known_prime: bool,
    make: impl FnOnce() -> Result<Field>,
) -> Result<Field> {
    let sized = |field: Field| {
        let bytes = size_of_val(field.modulus());
        (Modulus { field, known_prime }, bytes)
    };
    Ok(FIELDS.get(matches, || make().map(sized))?.field)
}

fn is_ring(field: &Field, ring: FermatRing) -> bool {
    field.radix() == Some(ring.r) && field.words() == ring.k
}

/// The field of r^k + 1, which must be prime. The first call pays for the test.
pub fn fermat_field(ring: FermatRing) -> Result<Field> {
    field(|entry| entry.known_prime && is_ring(&entry.field, ring), true, || Field::fermat(ring.r, ring.k))
}

/// Whether [`fermat_ring`] takes this ring.
pub fn has_engine(ring: FermatRing) -> bool {
    ring.r.is_multiple_of(2) && ring.k.is_power_of_two() && ring.k <= MAX_DIGITS
}

/// The engine for r^k + 1, prime or not. It serves sums, products and [`plan`], but neither
/// inverses, default roots nor polynomial products.
pub fn fermat_ring(ring: FermatRing) -> Result<Field> {
    let FermatRing { r, k } = ring;
    ensure!(
        has_engine(ring),
        InvalidArgument,
        "r = {r} must be even, and k = {k} a power of two up to {MAX_DIGITS}"
    );
    field(|entry| is_ring(&entry.field, ring), false, || Ok(Field::known_fermat(r, k)))
}

/// The field of an odd prime of one limb or more, with elements in binary.
pub fn prime_field(p: &[u64]) -> Result<Field> {
    let p = gmp::trimmed(p);
    field(|entry| entry.field.radix().is_none() && entry.field.modulus() == p, true, || Field::big(p))
}

/// A copy of `field` that shares no tables with it. A field keeps the tables of its polynomial products, which
/// the cache cannot count, so the products run on such a copy.
pub fn detached(field: &Field) -> Field {
    field.with_backend(field.backend())
}

fn is_same(a: &Field, b: &Field) -> bool {
    (a.radix(), a.modulus()) == (b.radix(), b.modulus())
}

/// A plan and the root that it was made for.
pub struct Root {
    omega: Vec<u64>,
    pub plan: Plan,
}

impl Root {
    fn is(&self, field: &Field, omega: &[u64]) -> bool {
        self.omega == omega && is_same(self.plan.field(), field)
    }
}

/// The order of the canonical element `omega`, which must be a power of two up to `most`.
pub fn order(field: &Field, omega: &[u64], most: usize) -> Result<usize> {
    if let Some(root) = PLANS.find(|root| root.plan.length() <= most && root.is(field, omega)) {
        return Ok(root.plan.length());
    }
    let arithmetic = field.arithmetic();
    let mut power = omega.to_vec();
    let mut order = 1;
    while power != arithmetic.one() {
        ensure!(order < most, Root, "the order of omega is not a power of two up to {most}");
        (power, order) = (arithmetic.squared(&power, 1)?, 2 * order);
    }
    Ok(order)
}

/// The plan of length `n` at the canonical element `omega`.
pub fn plan(field: &Field, n: usize, omega: &[u64]) -> Result<Arc<Root>> {
    let matches = |root: &Arc<Root>| root.plan.length() == n && root.is(field, omega);
    PLANS.get(matches, || {
        field.check_transform_length(n)?;
        field.check_root(n, omega)?;
        // Only modulo a composite can the roots of the radix's order be other than its powers.
        let arithmetic = field.arithmetic();
        let low = arithmetic.squared(omega, n.div_ceil(arithmetic.radix_order()).ilog2() as usize)?;
        ensure!(
            arithmetic.radix_log(&low).is_some(),
            NotPrime,
            "the modulus is composite, and the powers of omega miss those of r"
        );
        let plan = Plan::with_root(&detached(field), n, omega)?;
        let bytes = plan.bytes();
        Ok((Arc::new(Root { omega: omega.to_vec(), plan }), bytes))
    })
}

/// The factors of the paper's twiddle step.
pub struct Twiddles {
    field: Field,
    omega: Vec<u64>,
    shape: [usize; 2],
    pub factors: Vec<u64>,
}

/// The twiddle factors of `n` rows of `m` elements at the canonical `omega`, or None if they are too many to keep.
pub fn twiddles(field: &Field, m: usize, n: usize, omega: &[u64]) -> Result<Option<Arc<Twiddles>>> {
    const MAX_BYTES: usize = 64 << 20;
    static TWIDDLES: Recent<Arc<Twiddles>> = Recent::new(8, MAX_BYTES);
    let bytes = m * n * size_of_val(omega);
    let matches =
        |known: &Arc<Twiddles>| known.shape == [m, n] && known.omega == omega && is_same(&known.field, field);
    let make = || {
        let (field, factors) = (detached(field), twiddle::table(field.engine(), m, n, omega)?);
        Ok((Arc::new(Twiddles { field, omega: omega.to_vec(), shape: [m, n], factors }), bytes))
    };
    (1..=MAX_BYTES / 2).contains(&bytes).then(|| TWIDDLES.get(matches, make)).transpose()
}
