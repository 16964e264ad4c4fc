use super::*;
use crate::field::work_words;
use gmp_mpfr_sys::gmp::set_memory_functions;
use rug::Integer;
use rug::integer::Order;
use rug::rand::RandState;
use std::cell::Cell;
use std::ffi::c_void;

thread_local! {
    static BLOCKS: Cell<usize> = const { Cell::new(0) };
}

/// GMP's default allocator is malloc too, so other tests' blocks may cross the change.
#[allow(unsafe_code)]
extern "C" fn counted(size: usize) -> *mut c_void {
    BLOCKS.set(BLOCKS.get() + 1);
    // SAFETY: malloc takes any size.
    unsafe { libc::malloc(size) }
}

#[test]
fn products_are_right_and_never_call_the_allocator() {
    // SAFETY: `counted` is interchangeable with the default, and `None` keeps the default.
    #[allow(unsafe_code)]
    unsafe {
        set_memory_functions(Some(counted), None, None)
    };
    let mut random = RandState::new();
    for n in (2..=10).chain([200, 511, 512, 513, 1025, 2051, 5000]) {
        let least = Integer::from(1) << (64 * n as u32 - 64);
        let most = Integer::from(1) << (64 * n as u32);
        let any = Integer::from(most.random_below_ref(&mut random)) | &least | 1;
        for p in [any, least + 1, most - 1] as [Integer; 3] {
            let field = BigField::new(&p.to_digits(Order::Lsf));
            let limbs = |z: &Integer| {
                let mut limbs = vec![0; n];
                z.write_digits(&mut limbs, Order::Lsf);
                limbs
            };
            let mut values = vec![Integer::new(), p.clone() - 1, p.clone() / 2];
            values.extend((0..if n > 10 { 1 } else { 30 }).map(|_| p.clone().random_below(&mut random)));
            for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
                let mut x = limbs(a);
                let before = BLOCKS.get();
                field.mul(&mut x, &limbs(b), &mut vec![u64::MAX; work_words(n)]);
                assert_eq!(BLOCKS.get(), before, "{n} limbs");
                assert!(x == limbs(&(Integer::from(a * b) % &p)), "{n} limbs");
            }
        }
    }
    assert!(BLOCKS.get() > 0);
}
