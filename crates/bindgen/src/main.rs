//! The makers' command is this library with a test runner, a web server and TLS, which take most of its time to compile.

use anyhow::{Context, Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let mut bindgen = Bindgen::new();
    bindgen.typescript(true).omit_default_module_path(false);
    let mut folder = None;
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        let (option, attached) = match argument.split_once('=').filter(|_| argument.starts_with("--")) {
            Some((option, value)) => (option, Some(value.to_string())),
            None => (argument.as_str(), None),
        };
        let value =
            || attached.or_else(|| arguments.next()).with_context(|| format!("{option} needs a value"));
        match option {
            "--version" => {
                println!("wasm-bindgen {}", wasm_bindgen_shared::version());
                return Ok(());
            }
            "--target" => _ = bindgen.web(value()? == "web")?,
            "--out-dir" => folder = Some(value()?),
            "--out-name" => _ = bindgen.out_name(&value()?),
            "--no-typescript" => _ = bindgen.typescript(false),
            _ if option.starts_with("--") => {
                bail!("{option} needs the whole command: `cargo install wasm-bindgen-cli`")
            }
            file => _ = bindgen.input_path(file),
        }
    }
    bindgen.generate(folder.context("--out-dir is needed")?)
}
