//! Trunk and wasm-bindgen: from PATH, else ready-made, else compiled.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::cache;
use crate::shell::{Shell, finish, say, target, workspace};

/// Trunk 0.22 needs a newer Rust than this workspace does.
const TRUNK: &str = "0.21.14";

/// A build of Trunk by conda-forge.
struct ReadyMade {
    platform: (&'static str, &'static str),
    address: &'static str,
    sha256: &'static str,
}

const READY_MADE: [ReadyMade; 1] = [ReadyMade {
    platform: ("linux", "x86_64"),
    address: "https://conda.anaconda.org/conda-forge/linux-64/trunk-0.21.14-hb23c6cf_0.conda",
    sha256: "557ed80a05771df522f6b5aac9e5cc36c9d1f420508f4dc57a3a8783b8cd2787",
}];

fn is_present(shell: &Shell, program: &str, suits: &dyn Fn(&str) -> bool) -> bool {
    shell.ask(program, &["--version"]).is_some_and(|text| text.split(' ').nth(1).is_some_and(suits))
}

pub fn trunk(shell: &mut Shell) -> Result<()> {
    let is_present = |shell: &Shell| is_present(shell, "trunk", &|found| found >= "0.21");
    if is_present(shell) {
        return Ok(());
    }
    let root = cache()?.join(format!("trunk-{TRUNK}"));
    shell.prefer(root.join("bin"));
    if is_present(shell) {
        return Ok(());
    }
    if let Some(build) = READY_MADE.iter().find(|build| build.platform == (OS, ARCH)) {
        say(&format!("Fetching Trunk {TRUNK} into {}", root.display()));
        match fetch(shell, build, &root) {
            Ok(()) if is_present(shell) => return Ok(()),
            Ok(()) => say("That build does not run here"),
            Err(error) => say(&format!("It could not be had: {error:#}")),
        }
    }
    say(&format!("Building Trunk {TRUNK} into {} (a few minutes, once)", root.display()));
    // Unoptimised and without debug information, it builds in a third of the time and runs fast enough.
    let install = ["install", "trunk", "--version", TRUNK, "--debug", "--locked", "--force", "--root"];
    finish(shell.command("cargo", &install).arg(root).env("CARGO_PROFILE_DEV_DEBUG", "false"))
}

fn fetch(shell: &Shell, build: &ReadyMade, root: &Path) -> Result<()> {
    fs::create_dir_all(root)?;
    let package = root.join("trunk.conda");
    let patiently =
        ["--fail", "--silent", "--show-error", "--location", "--connect-timeout", "15", "--max-time", "180"];
    finish(shell.command("curl", &patiently).arg(build.address).arg("--output").arg(&package))?;
    let unpacked = finish(
        shell.command("node", &["web/build/conda.js", build.sha256, "bin/trunk"]).arg(&package).arg(root),
    );
    fs::remove_file(package)?;
    unpacked
}

/// The command must be of the library's version.
pub fn wasm_bindgen(shell: &mut Shell) -> Result<()> {
    let version = locked_version("wasm-bindgen")?;
    let is_present = |shell: &Shell| is_present(shell, "wasm-bindgen", &|found| found == version);
    if is_present(shell) {
        return Ok(());
    }
    let folder = cache()?.join(format!("wasm-bindgen-{version}/bin"));
    shell.prefer(folder.clone());
    if is_present(shell) {
        return Ok(());
    }
    say(&format!("Building wasm-bindgen {version} into {} (once)", folder.display()));
    shell.run("cargo", &["build", "--locked", "--package", "bionomic-bindgen"])?;
    fs::create_dir_all(&folder)?;
    let built = target().join(format!("debug/bionomic-bindgen{EXE_SUFFIX}"));
    fs::copy(built, folder.join(format!("wasm-bindgen{EXE_SUFFIX}")))?;
    Ok(())
}

fn locked_version(package: &str) -> Result<String> {
    let lock = fs::read_to_string(workspace().join("Cargo.lock"))?;
    let name = format!("name = \"{package}\"");
    let line = lock.lines().skip_while(|line| *line != name).nth(1);
    let version = line.and_then(|line| line.split('"').nth(1));
    Ok(version.with_context(|| format!("Cargo.lock does not list {package}"))?.to_owned())
}
