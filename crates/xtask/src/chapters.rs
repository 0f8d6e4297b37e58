//! A wasm for each chapter alone. Only a release has them; without one, a page uses the whole book's.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::Result;

use crate::setup::WASM;
use crate::shell::{Shell, finish, workspace};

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
        let bound = folder.join(name);
        // Sorted by name, like functions lie together and gzip better. Higher levels gain little more.
        let passes = ["-O1", "--reorder-functions-by-name", "--strip-producers"];
        finish(shell.command("wasm-opt", &passes).args(FEATURES).arg(&bound).arg("-o").arg(&bound))?;
    }
    Ok(())
}
