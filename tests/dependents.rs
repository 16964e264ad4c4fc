//! Cargo lets only one package link a native library, so a crate that uses rug, at any version, can depend on this
//! one only if nothing that it brings claims GMP.

use std::fs;
use std::path::Path;
use std::process::Command;

#[test]
fn a_crate_may_bring_its_own_gmp_bindings() {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("dependent");
    // A stand-in for the bindings under rug 1.30, so that nothing is fetched or compiled.
    let bindings =
        r#"package = { name = "gmp-mpfr-sys", version = "1.7.0", edition = "2021", links = "gmp" }"#;
    let dependent = format!(
        r#"package = {{ name = "dependent", edition = "2021" }}
        dependencies = {{ bpas.path = {:?}, gmp-mpfr-sys.path = "bindings" }}
        [workspace]"#,
        env!("CARGO_MANIFEST_DIR")
    );
    let lock = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.lock")).unwrap();
    for (name, text) in [
        ("Cargo.toml", &*dependent),
        ("Cargo.lock", &lock),
        ("src/lib.rs", ""),
        ("bindings/Cargo.toml", bindings),
        ("bindings/build.rs", "fn main() {}"),
        ("bindings/src/lib.rs", ""),
    ] {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), text).unwrap();
    }
    let tree = Command::new(env!("CARGO")).args(["tree", "--offline"]).current_dir(root).output().unwrap();
    assert!(tree.status.success(), "{}", String::from_utf8_lossy(&tree.stderr));
    assert_eq!(String::from_utf8_lossy(&tree.stdout).matches("gmp-mpfr-sys").count(), 1);
}
