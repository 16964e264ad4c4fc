//! The Rust interface: a binomial coefficient from (1 + x)^64. Run it with `cargo run --example product`.

// Prints: 64 choose 32 = 1832624140942590534

use bpas::{Field, Poly};

fn main() -> bpas::Result<()> {
    let field = Field::fermat((1 << 59) + (1 << 16), 8)?;
    let power = Poly::new(&field, [1, 1]).pow(64)?;
    println!("64 choose 32 = {}", power.coefficient(32));
    Ok(())
}
