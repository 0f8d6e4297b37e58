//! A standard library for wasm: the one installed, else rustup's, else one built from Debian's source.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::{WASM, apt, cache};
use crate::shell::{Shell, finish, say, succeeds_within};

const DEBIAN_RUST: [&str; 6] =
    ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "rustfmt-web", "lld-22"];
const DEBIAN_PROGRAMS: [&str; 7] =
    ["cargo", "rustc", "rustdoc", "cargo-clippy", "clippy-driver", "cargo-fmt", "rustfmt"];
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const LINKER: &str = "wasm-ld-22";
/// Behind some firewalls rustup waits for ever, so it gets this long where there is another way.
const RUSTUP_PATIENCE: Duration = Duration::from_secs(45);

pub fn provide(shell: &mut Shell) -> Result<()> {
    if is_installed(shell) {
        return Ok(());
    }
    let built_before = apt::has_all(&DEBIAN_RUST) && home(shell)?.join("sysroot").is_dir();
    if !built_before && shell.find("rustup").is_some() {
        say("Asking rustup for the wasm target");
        let limit = if apt::is_available() { RUSTUP_PATIENCE } else { Duration::MAX };
        if succeeds_within(&mut shell.command("rustup", &["target", "add", WASM]), limit) {
            return Ok(());
        }
        say("rustup could not fetch it");
    }
    if !apt::has_all(&DEBIAN_RUST) {
        apt::install("Rust for wasm", &DEBIAN_RUST, &format!("run `rustup target add {WASM}`"))?;
    }
    let home = home(shell)?;
    use_debian_rust(shell, &home.join("bin"))?;
    let sysroot = home.join("sysroot");
    if !sysroot.is_dir() {
        build_library(shell, &home)?;
    }
    let flags = format!("--sysroot {}", sysroot.display());
    shell.variables.push(("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS", flags.into()));
    shell.variables.push(("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", LINKER.into()));
    Ok(())
}

fn is_installed(shell: &Shell) -> bool {
    let set_by_hand = std::env::var("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS")
        .is_ok_and(|flags| flags.contains("--sysroot"));
    let folder = shell.ask("rustc", &["--print", "target-libdir", "--target", WASM]);
    set_by_hand || folder.is_some_and(|folder| Path::new(&folder).is_dir())
}

/// Debian updates its Rust, and a library serves only the compiler that built it.
fn home(shell: &Shell) -> Result<PathBuf> {
    let version = shell.ask(DEBIAN_RUSTC, &["--version"]).context("Debian's rustc does not run")?;
    let home = cache()?.join(format!("wasm-std-{}", version.split(' ').nth(1).unwrap_or("unknown")));
    if home.to_string_lossy().contains(' ') {
        bail!(
            "Cargo cannot use {}: set BIONOMIC_CACHE to a folder with no space in its path",
            home.display()
        );
    }
    Ok(home)
}

/// Links in a folder of their own go first on PATH, so that the rest of /usr/bin stays where it was.
fn use_debian_rust(shell: &mut Shell, links: &Path) -> Result<()> {
    fs::create_dir_all(links)?;
    for program in DEBIAN_PROGRAMS {
        let mut link = shell.command("ln", &["-sf", &format!("/usr/bin/{program}")]);
        finish(link.arg(links))?;
    }
    shell.prefer(links.into());
    shell.variables.push(("RUSTC", DEBIAN_RUSTC.into()));
    Ok(())
}

fn build_library(shell: &Shell, home: &Path) -> Result<()> {
    say(&format!("Building Rust's standard library for wasm into {} (a minute, once)", home.display()));
    let installed =
        shell.ask(DEBIAN_RUSTC, &["--print", "sysroot"]).context("Debian's rustc does not run")?;
    let work = home.join("work");
    let _ = fs::remove_dir_all(&work);
    let source = format!("{installed}/lib/rustlib/src/rust/library");
    finish(shell.command("cp", &["-rL", &source]).arg(&work))?;

    let build =
        ["build", "--release", "--target", WASM, "-p", "sysroot", "--features", "compiler-builtins-mem"];
    finish(
        shell
            .command("cargo", &build)
            .current_dir(&work)
            .env("CARGO_TARGET_DIR", work.join("target"))
            .env("RUSTC_BOOTSTRAP", "1")
            .env("__CARGO_DEFAULT_LIB_METADATA", "wasmstd")
            // `--cap-lints allow` would break Cargo's probe of the target.
            .env("RUSTFLAGS", "-Zforce-unstable-if-unmarked -Cembed-bitcode=yes --cap-lints warn"),
    )?;

    let libraries = work.join(format!("sysroot-ready/lib/rustlib/{WASM}/lib"));
    fs::create_dir_all(&libraries)?;
    for entry in fs::read_dir(work.join(format!("target/{WASM}/release/deps")))? {
        let entry = entry?;
        if entry.path().extension().is_some_and(|ending| ending == "rlib" || ending == "rmeta") {
            fs::copy(entry.path(), libraries.join(entry.file_name()))?;
        }
    }
    // Moved into place last, so that an interrupted build is never taken for a finished one.
    fs::rename(work.join("sysroot-ready"), home.join("sysroot"))?;
    Ok(fs::remove_dir_all(work)?)
}
