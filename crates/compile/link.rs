//! The build script of each program that installs the compiler.
//!
//! Compiled models are added to the table of functions, which the linker would otherwise fix in size.

fn main() {
    println!("cargo::rerun-if-changed=Cargo.toml");
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|architecture| architecture == "wasm32") {
        println!("cargo::rustc-link-arg=--growable-table");
    }
}
