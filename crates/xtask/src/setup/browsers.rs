//! The browsers that the tests drive.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::apt;
use crate::shell::{Shell, say};

pub fn chromium() -> Result<PathBuf> {
    provide("Chromium", &["chromium", "chromium-browser", "google-chrome"])
}

pub fn firefox() -> Result<PathBuf> {
    provide("Firefox", &["firefox-esr", "firefox"])
}

/// The one that its name in capitals points to, or one of `programs`, whose first is also Debian's package.
fn provide(name: &str, programs: &[&str]) -> Result<PathBuf> {
    let variable = name.to_uppercase();
    let find = || {
        let named = env::var_os(&variable).map(PathBuf::from);
        named.or_else(|| programs.iter().find_map(|program| Shell::default().find(program)))
    };
    if find().is_none() {
        apt::install(name, &programs[..1], &format!("install it, and set {variable} to its path"))?;
    }
    find().with_context(|| format!("{name} is not on PATH: set {variable} to its path"))
}

pub fn webkit() -> Result<()> {
    if !cfg!(target_os = "linux") {
        say("WebKitGTK runs only on Linux, so its tests will be skipped");
    } else if ["WebKitWebDriver", "Xvfb"].iter().any(|program| Shell::default().find(program).is_none()) {
        apt::install("WebKit", &["webkit2gtk-driver", "xvfb"], "put `WebKitWebDriver` and `Xvfb` on PATH")?;
    }
    Ok(())
}
