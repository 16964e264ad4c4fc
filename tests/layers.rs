//! Imports run one way: in each crate, a module uses only those that lib.rs declares after it.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

fn assert_ordered(directory: &Path, modules: &[&str]) {
    for (rank, module) in modules.iter().enumerate() {
        for file in sources(directory.join(module)) {
            let text = fs::read_to_string(&file).unwrap();
            let is_sibling = file.parent() == Some(directory);
            for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
                let line = if is_sibling { line.replace("super::", "crate::") } else { line.to_owned() };
                let uses = |above: &&&str| line.contains(&format!("crate::{above}::"));
                assert_eq!(modules[..rank].iter().find(uses), None, "{}: {line}", file.display());
            }
        }
    }
}

#[test]
fn imports_point_downwards() {
    for directory in ["src", "src/core", "src/capi"] {
        let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join(directory);
        let root = fs::read_to_string(directory.join("lib.rs")).unwrap();
        let declared = root.lines().map(|line| line.trim_start_matches("pub "));
        let modules: Vec<_> =
            declared.filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
        assert!(modules.len() >= 2);
        assert_ordered(&directory, &modules);
    }
}
