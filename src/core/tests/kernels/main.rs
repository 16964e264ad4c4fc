//! The tests that make an `Engine`, or otherwise reach whole kernels. Here they link to the library's machine code; as unit
//! tests they would compile every kernel a second time.

mod big;
mod fermat;
mod residues;
mod three_step;
