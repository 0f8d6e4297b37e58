//! A wasm for each chapter alone. Only a release has them; without one, a page uses the whole book's.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::Result;

use crate::setup::WASM;
use crate::shell::{Shell, finish, workspace};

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
        // wasm-opt would take another minute, and save about 1% once gzipped.
        let options = [
            "--target",
            "web",
            "--no-typescript",
            "--remove-name-section",
            "--remove-producers-section",
            "--out-dir",
        ];
        let wasm = target.join(WASM).join("release").join(source.with_extension("wasm"));
        finish(shell.command("wasm-bindgen", &options).arg(folder).arg(wasm))?;
    }
    Ok(())
}
