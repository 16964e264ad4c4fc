//! Modulo 17, the transform of X at the root 4 is 1, 4, 16, 13.

fn main() -> bpas::Result<()> {
    let mut x = [0, 1, 0, 0];
    bpas::Plan::with_root(&bpas::Field::word(17)?, 4, &[4])?.forward(&mut x)?;
    assert_eq!(x, [1, 4, 16, 13]);
    Ok(())
}

/// BPAS has a C call of this name, which a Rust program must not inherit.
#[no_mangle]
pub extern "C" fn swap() {}
