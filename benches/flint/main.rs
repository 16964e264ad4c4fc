//! Prints the directory that holds FLINT's `include` and `lib`.

fn main() {
    println!("{}", env!("FLINT_PREFIX"));
}
