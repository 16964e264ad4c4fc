//! Imports run one way: the modules of the crate form no circle, and neither do those of `ffi`.

use std::fs;
use std::path::{Path, PathBuf};

/// The parts of `ffi`, each before those that it may use.
const FFI: [&str; 8] = ["classes", "bpas", "paper", "native", "statusless", "guard", "pointers", "status"];

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

/// `prefix` is the path by which the modules of `directory` are named.
fn assert_ordered(directory: &Path, prefix: &str, modules: &[&str]) {
    for (rank, module) in modules.iter().enumerate() {
        for file in sources(directory.join(module)) {
            let text = fs::read_to_string(&file).unwrap();
            let is_sibling = file.parent() == Some(directory);
            for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
                let line = if is_sibling { line.replace("super::", prefix) } else { line.to_owned() };
                let uses = |above: &&&str| line.contains(&format!("{prefix}{above}::"));
                assert_eq!(modules[..rank].iter().find(uses), None, "{}: {line}", file.display());
            }
        }
    }
}

#[test]
fn imports_point_downwards() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    let modules: Vec<_> =
        root.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert!(modules.len() > 2);
    assert_ordered(&source, "crate::", &modules);
    assert_ordered(&source.join("ffi"), "crate::ffi::", &FFI);
}
