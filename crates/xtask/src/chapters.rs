//! A wasm for each chapter alone, and for the Lab and for lessons. Only a release has them; without one, a page uses the whole book's.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Result, ensure};

use crate::setup::WASM;
use crate::shell::{Shell, finish, workspace};

const LESSON: &str = "bionomic-lesson";
const FEATURES: [&str; 5] = [
    "--enable-bulk-memory",
    "--enable-nontrapping-float-to-int",
    "--enable-sign-ext",
    "--enable-reference-types",
    "--enable-multivalue",
];

pub fn build_into(shell: &Shell, folder: &Path) -> Result<()> {
    let mut programs = Vec::new();
    for entry in fs::read_dir(workspace().join("web/src/bin"))? {
        programs.push(entry?.file_name().to_string_lossy().trim_end_matches(".rs").to_string());
    }
    // Trunk has done the first.
    programs.retain(|program| !["bionomic-web", LESSON].contains(&program.as_str()));
    let cargo = || {
        shell.command(
            "cargo",
            &["build", "--locked", "--release", "--target", WASM, "--package", "bionomic-web"],
        )
    };
    finish(cargo().args(programs.iter().flat_map(|program| ["--bin", program])))?;
    // A lesson's jobs then take about twice as long, in their workers, and its wasm is 32 kB smaller.
    let smallest = ["core", "plot"]
        .map(|name| format!("--config=profile.release.package.bionomic-{name}.opt-level='z'"));
    finish(cargo().args(["--bin", LESSON]).args(smallest))?;

    let target = workspace().join(env::var_os("CARGO_TARGET_DIR").map_or("target".into(), PathBuf::from));
    for program in programs.iter().map(String::as_str).chain([LESSON]) {
        let options = ["--target", "web", "--no-typescript", "--out-dir"];
        let built = target.join(WASM).join("release").join(format!("{program}.wasm"));
        finish(shell.command("wasm-bindgen", &options).arg(folder).arg(built))?;
        let wasm = folder.join(format!("{program}_bg.wasm"));
        if program == LESSON {
            finish(shell.command("node", &["web/build/snip.js"]).arg(&wasm))?;
        }
        shrink(shell, &wasm)?;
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

/// Tells the site's scripts which chapters have a wasm of their own, and which have no Rust at all.
pub fn announce(site: &Path) -> Result<()> {
    let mut modules = names_in(&site.join("engine"), "bionomic-", "_bg.wasm")?;
    modules.retain(|module| !["web", "engine", "tools", "press"].contains(&module.as_str()));
    fill_in(&site.join("scripts/site.js"), "OWN_MODULES", &modules)?;
    fill_in(&site.join("scripts/written.js"), "WRITTEN", &names_in(&site.join("specs"), "", ".json")?)
}

fn names_in(folder: &Path, prefix: &str, suffix: &str) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        names.extend(name.strip_prefix(prefix).and_then(|rest| rest.strip_suffix(suffix)).map(String::from));
    }
    names.sort();
    Ok(names)
}

fn fill_in(script: &Path, list: &str, names: &[String]) -> Result<()> {
    let text = fs::read_to_string(script)?;
    let empty = format!("{list} = []");
    ensure!(text.contains(&empty), "{} has no {list} to fill in", script.display());
    Ok(fs::write(script, text.replace(&empty, &format!("{list} = {names:?}")))?)
}
