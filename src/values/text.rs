//! How polynomials are written.

use crate::api::Integer;
use std::fmt;

/// Writes a polynomial as in `x^2 - 3*x + 2`, given its coefficients from the constant term up.
pub fn write_polynomial(f: &mut fmt::Formatter<'_>, coefficients: &[Integer]) -> fmt::Result {
    let mut text = String::new();
    for (power, z) in coefficients.iter().enumerate().rev().filter(|(_, z)| !z.limbs.is_empty()) {
        text += match (text.is_empty(), z.negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let magnitude = Integer { negative: false, ..*z };
        let monomial = if power == 1 { "x".to_owned() } else { format!("x^{power}") };
        text += &match (power, z.limbs) {
            (0, _) => magnitude.to_string(),
            (_, [1]) => monomial,
            _ => format!("{magnitude}*{monomial}"),
        };
    }
    f.pad(if text.is_empty() { "0" } else { &text })
}
