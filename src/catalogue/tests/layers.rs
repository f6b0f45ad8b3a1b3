//! The code that serves every protocol names none, so a new one needs no change there.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::observe::Algorithm;

const GENERIC: [&str; 6] = ["engine", "observe", "history", "figure", "study", "app"];

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
}

/// The Rust files under a path, apart from tests.
fn sources(path: PathBuf) -> Vec<PathBuf> {
    if path
        .file_stem()
        .unwrap()
        .to_string_lossy()
        .ends_with("tests")
    {
        Vec::new()
    } else if path.is_dir() {
        entries(&path).flat_map(sources).collect()
    } else {
        Vec::from_iter(
            path.extension()
                .is_some_and(|extension| extension == "rs")
                .then_some(path),
        )
    }
}

#[test]
fn generic_code_names_no_protocol() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    // Every folder there but this one holds the rules of a protocol.
    let folders =
        entries(&src.join("protocol")).filter(|path| path.is_dir() && !path.ends_with("moving"));
    let mut forbidden: Vec<_> = folders
        .map(|path| format!("{}::", path.file_name().unwrap().display()))
        .collect();
    forbidden.extend(
        Algorithm::ALL_NAMES
            .iter()
            .map(|name| format!("\"{name}\"")),
    );
    forbidden
        .extend(["catalogue::", "::NAMES", "NAMES[0]", "::common_direction("].map(String::from));
    let files: Vec<_> = GENERIC
        .iter()
        .flat_map(|module| sources(src.join(module)))
        .collect();
    assert!(files.len() > 100 && forbidden.contains(&"common_direction::".into()));
    for path in files {
        let text = fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let named: Vec<_> = forbidden
            .iter()
            .filter(|&name| code.contains(name))
            .collect();
        assert!(named.is_empty(), "{} has {named:?}", path.display());
    }
}
