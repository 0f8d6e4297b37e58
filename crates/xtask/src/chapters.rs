//! A wasm for each chapter alone. Only a release has them; without one, a page uses the whole book's.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Result, ensure};

use crate::setup::WASM;
use crate::shell::{Shell, finish, workspace};

const EMPTY_LIST: &str = "OWN_MODULES = []";
const FEATURES: [&str; 5] = [
    "--enable-bulk-memory",
    "--enable-nontrapping-float-to-int",
    "--enable-sign-ext",
    "--enable-reference-types",
    "--enable-multivalue",
];

pub fn build_into(shell: &Shell, folder: &Path) -> Result<()> {
    shell.run(
        "cargo",
        &["build", "--locked", "--release", "--target", WASM, "--package", "bionomic-web", "--bins"],
    )?;
    let target = workspace().join(env::var_os("CARGO_TARGET_DIR").map_or("target".into(), PathBuf::from));
    for entry in fs::read_dir(workspace().join("web/src/bin"))? {
        let source = PathBuf::from(entry?.file_name());
        // Trunk has done this one.
        if source == Path::new("bionomic-web.rs") {
            continue;
        }
        let options = ["--target", "web", "--no-typescript", "--out-dir"];
        let wasm = target.join(WASM).join("release").join(source.with_extension("wasm"));
        finish(shell.command("wasm-bindgen", &options).arg(folder).arg(wasm))?;
        let mut name = source.with_extension("").into_os_string();
        name.push("_bg.wasm");
        shrink(shell, &folder.join(name))?;
    }
    Ok(())
}

fn shrink(shell: &Shell, wasm: &Path) -> Result<()> {
    let optimise = |passes: &[&str]| {
        finish(shell.command("wasm-opt", passes).args(FEATURES).arg(wasm).arg("-o").arg(wasm))
    };
    // Like functions gzip well side by side. Inlining would make them less alike.
    optimise(&["-O2", "--one-caller-inline-max-function-size=0", "--strip-producers"])?;
    finish(shell.command("node", &["web/build/order.js"]).arg(wasm))?;
    optimise(&["--reorder-functions-by-name"])
}

/// Tells the site's scripts which chapters have a wasm of their own.
pub fn announce(site: &Path) -> Result<()> {
    let mut chapters = Vec::new();
    for entry in fs::read_dir(site.join("engine"))? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let module = name.strip_prefix("bionomic-").and_then(|rest| rest.strip_suffix("_bg.wasm"));
        chapters.extend(
            module.filter(|module| !["web", "engine", "tools", "press"].contains(module)).map(String::from),
        );
    }
    chapters.sort();
    let script = site.join("scripts/site.js");
    let text = fs::read_to_string(&script)?;
    ensure!(text.contains(EMPTY_LIST), "{} has no list of modules to fill in", script.display());
    Ok(fs::write(script, text.replace(EMPTY_LIST, &format!("OWN_MODULES = {chapters:?}")))?)
}
