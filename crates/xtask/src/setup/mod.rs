//! Finds the tools on PATH, or installs them outside the checkout, where a fresh clone finds them again.

mod apt;
mod browsers;
mod tools;
mod wasm_target;

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result, bail};

pub use self::browsers::{chromium, firefox, webkit};
use crate::shell::{Shell, finish, say, together, workspace};

pub const WASM: &str = "wasm32-unknown-unknown";
const NODE: u32 = 20;

fn cache() -> Result<PathBuf> {
    let named = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let shared = || named("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    let folder = named("BIONOMIC_CACHE").or_else(|| Some(shared()?.join("bionomic")));
    Ok(std::path::absolute(folder.context("no home folder: set BIONOMIC_CACHE to a folder for the tools")?)?)
}

/// A shell with Node and the npm packages: fonts, `wasm-opt`, linters and Playwright.
pub fn node() -> Result<Shell> {
    let mut shell = Shell::default();
    if shell.find("npm").is_none() {
        apt::install("Node.js", &["nodejs", "npm"], "install Node.js 20 or later from nodejs.org")?;
    }
    let version = shell.ask("node", &["--version"]).unwrap_or_default();
    let major = version.trim_start_matches('v').split('.').next().and_then(|text| text.parse::<u32>().ok());
    if major.is_none_or(|major| major < NODE) {
        bail!("Node.js {NODE} or later is needed, and PATH has `{version}`: install it from nodejs.org");
    }
    let lock = fs::read(workspace().join("package-lock.json"))?;
    let installed = workspace().join("node_modules/.installed-from");
    if fs::read(&installed).ok().as_ref() != Some(&lock) {
        say("Installing the npm packages");
        finish(shell.command("npm", &["ci", "--no-audit", "--no-fund"]).stdout(std::io::stderr()))?;
        fs::write(installed, lock)?;
    }
    shell.prefer(workspace().join("node_modules/.bin"));
    Ok(shell)
}

/// As [`node`], with a Rust that compiles to wasm.
pub fn compiler() -> Result<Shell> {
    let mut shell = node()?;
    wasm_target::provide(&mut shell)?;
    Ok(shell)
}

/// As [`compiler`], with wasm-bindgen and Trunk.
pub fn builder() -> Result<Shell> {
    // One waits for the network while the other compiles.
    together(|| node().map(drop), || tools::wasm_bindgen(&mut Shell::default()))?;
    let mut shell = compiler()?;
    tools::wasm_bindgen(&mut shell)?;
    tools::trunk(&mut shell)?;
    Ok(shell)
}

/// The tests compare our reading of `.ode` files with the real program's.
pub fn xppaut() -> Result<()> {
    if Shell::default().find("xppaut").is_none() {
        apt::install("XPPAUT", &["xppaut"], "install XPPAUT, and put `xppaut` on PATH")?;
    }
    Ok(())
}
