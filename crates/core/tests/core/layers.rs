//! The crate's modules depend one way.

use std::fs;
use std::path::Path;

/// Each module may use those before it. Nothing uses `language`, which reaches no further than `model`.
const ORDER: &str = "arrange extras linear roots expression model language integrate stability family maps phase \
                     equilibria continuation cycles survey economics control data fitting chance feedback";

fn may_use(user: &str, used: &str) -> bool {
    let rank = |module: &str| ORDER.split(' ').position(|name| name == module).expect(module);
    user == used || rank(used) < rank(user) && used != "language"
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|character: char| !character.is_alphanumeric() && character != '_')
        .filter(|word| !word.is_empty())
}

/// What the code takes from the crate's root: the `a` of `crate::a::b`, and each name in `crate::{a, b}`.
fn names_from_the_root(code: &str) -> impl Iterator<Item = &str> {
    code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => Vec::from_iter(words(list.split(';').next().unwrap())),
        None => Vec::from_iter(words(rest).next()),
    })
}

/// The module that a name in the root is, or is exported from.
fn home<'a>(name: &'a str, root: &'a str) -> Option<&'a str> {
    let mut exports = root.split("pub use ").skip(1).map(|rest| rest.split(';').next().unwrap());
    match exports.find(|export| words(export).any(|word| word == name)) {
        Some(export) => words(export).next(),
        None => root.contains(&format!("mod {name};")).then_some(name),
    }
}

fn check(path: &Path, module: &str, depth: usize, root: &str) {
    if path.is_dir() {
        for entry in fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()) {
            check(&entry, module, depth + usize::from(!entry.ends_with("mod.rs")), root);
        }
        return;
    }
    let code = fs::read_to_string(path).unwrap().replace(&"super::".repeat(depth), "crate::");
    for used in names_from_the_root(&code).filter_map(|name| home(name, root)) {
        assert!(may_use(module, used), "{} uses {used}", path.display());
    }
}

#[test]
fn no_module_uses_one_that_comes_after_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    for path in fs::read_dir(source).unwrap().map(|entry| entry.unwrap().path()) {
        let module = path.file_stem().unwrap().to_str().unwrap();
        if module != "lib" {
            check(&path, module, 1, &root);
        }
    }
}
