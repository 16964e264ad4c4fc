//! The Rust interface: (1 + X)^64 by six squarings. Run it with `cargo run --example product`.

// Prints: 64 choose 32 = 1832624140942590534

use bpas::Field;

fn main() -> bpas::Result<()> {
    let field = Field::fermat((1 << 59) + (1 << 16), 8)?;
    let words = field.words();
    let mut power = field.encode(&[1]).repeat(2);
    for _ in 0..6 {
        let mut square = vec![0; 2 * power.len() - words];
        field.poly_mul(&mut square, &power, &power)?;
        power = square;
    }
    let limbs = field.decode(&power[32 * words..][..words])?;
    println!("64 choose 32 = {}", limbs[0]);
    Ok(())
}
