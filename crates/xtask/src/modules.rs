//! Compiles the wasm modules, and writes their bindings.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::setup::WASM;
use crate::shell::{Shell, finish, in_parallel, target, together, workspace};

/// Every build has these, with their types. Only a release has the rest; without one, a page uses the whole book's.
const GENERAL: [&str; 4] = ["bionomic-web", "bionomic-press", "bionomic-engine", "bionomic-tools"];
const LESSON: &str = "bionomic-lesson";
const FEATURES: [&str; 5] = [
    "--enable-bulk-memory",
    "--enable-nontrapping-float-to-int",
    "--enable-sign-ext",
    "--enable-reference-types",
    "--enable-multivalue",
];

fn compile(shell: &Shell, profile: &str, options: &[&str]) -> Result<()> {
    finish(
        shell.command("cargo", &["build", "--locked", "--target", WASM, "--profile", profile]).args(options),
    )
}

/// Where Cargo has put a program, or a library.
fn compiled(profile: &str, module: &str) -> PathBuf {
    let is_a_library = ["bionomic-engine", "bionomic-press"].contains(&module);
    let name = if is_a_library { module.replace('-', "_") } else { module.into() };
    target().join(WASM).join(profile).join(name + ".wasm")
}

/// Returns the wasm that it wrote.
fn bind(shell: &Shell, profile: &str, module: &str, folder: &Path) -> Result<PathBuf> {
    let mut command = shell.command("wasm-bindgen", &["--target", "web", "--out-name", module, "--out-dir"]);
    command.arg(folder).arg(compiled(profile, module));
    finish(command.args((!GENERAL.contains(&module)).then_some("--no-typescript")))?;
    // Nothing imports the wasm itself.
    let _ = fs::remove_file(folder.join(format!("{module}_bg.wasm.d.ts")));
    Ok(folder.join(format!("{module}_bg.wasm")))
}

pub fn build_quickly(shell: &Shell, folder: &Path) -> Result<()> {
    let packages = ["web", "engine", "press"].map(|name| format!("--package=bionomic-{name}"));
    let targets = ["--lib", "--bin=bionomic-web", "--bin=bionomic-tools"];
    compile(shell, "quick", &[&packages.each_ref().map(String::as_str)[..], &targets].concat())?;
    // They are kept, since an edit to the prose changes none of them.
    let kept = target().join(WASM).join("quick/bound");
    let changed = |path: PathBuf| fs::metadata(path).and_then(|file| file.modified()).ok();
    in_parallel(&GENERAL, |&module| {
        if changed(kept.join(format!("{module}_bg.wasm"))) <= changed(compiled("quick", module)) {
            bind(shell, "quick", module, &kept)?;
        }
        Ok(())
    })?;
    fs::create_dir_all(folder)?;
    for entry in fs::read_dir(kept)? {
        let entry = entry?;
        fs::copy(entry.path(), folder.join(entry.file_name()))?;
    }
    Ok(())
}

pub fn build_for_release(shell: &Shell, folder: &Path) -> Result<()> {
    let mut programs = vec!["bionomic-tools".to_string()];
    for entry in fs::read_dir(workspace().join("web/src/bin"))? {
        programs.push(entry?.file_name().to_string_lossy().trim_end_matches(".rs").to_string());
    }
    programs.retain(|program| program != LESSON);
    let mut options = vec!["--package=bionomic-web", "--package=bionomic-press", "--lib"];
    options.extend(programs.iter().flat_map(|program| ["--bin", program]));
    // A lesson's jobs then take about twice as long, in their workers, and its wasm is 32 kB smaller.
    let smallest = ["core", "plot"]
        .map(|name| format!("--config=profile.release.package.bionomic-{name}.opt-level='z'"));
    let lesson =
        ["--package=bionomic-web", "--package=bionomic-press", "--bin", LESSON, &smallest[0], &smallest[1]];
    together(
        || compile(shell, "release", &options).and_then(|()| compile(shell, "release", &lesson)),
        || compile(shell, "fast", &["--package=bionomic-engine"]),
    )?;
    let own = programs.iter().map(String::as_str).filter(|program| !GENERAL.contains(program));
    in_parallel(&Vec::from_iter(GENERAL.into_iter().chain([LESSON]).chain(own)), |&module| {
        let wasm = bind(shell, if module == "bionomic-engine" { "fast" } else { "release" }, module, folder)?;
        shrink(shell, module, &wasm)
    })
}

fn shrink(shell: &Shell, module: &str, wasm: &Path) -> Result<()> {
    let optimise = |passes: &[&str]| {
        finish(shell.command("wasm-opt", passes).args(FEATURES).arg(wasm).arg("-o").arg(wasm))
    };
    // Like functions gzip well side by side. Inlining would make them less alike.
    let mut passes = vec!["-O2", "--one-caller-inline-max-function-size=0", "--strip-producers"];
    match module {
        "bionomic-engine" | "bionomic-press" => return optimise(&["-O1"]),
        "bionomic-web" | "bionomic-tools" => return optimise(&["-Oz"]),
        LESSON => {
            finish(shell.command("node", &["web/build/snip.js"]).arg(wasm))?;
            passes.extend(["--flatten", "--rereloop", "-O2", "-O2", "--low-memory-unused"]);
        }
        _ => {}
    }
    optimise(&passes)?;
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
