//! `cargo xtask`: sets up what is missing, then builds, serves or checks the book.

mod modules;
mod setup;
mod shell;
mod tasks;

use std::process::ExitCode;

use anyhow::{Result, bail};

const USAGE: &str = "\
Usage: cargo xtask <task>

  serve [--port N]   build the book, serve it on localhost, and rebuild on every change
  build [--quick]    write the site to dist/ (--quick: a larger wasm, built sooner)
  test               run the Rust tests, then test dist/ in Node, Chromium, Firefox and WebKit
  package            write a zip, a single HTML file and an npm tarball to packages/
  lint               run rustfmt, clippy, ESLint and tsc, and check what ships against the oldest browsers
  bench [name…]      time the built site, and its peers
  env                print the shell settings that let plain `trunk serve` find the tools

Each task installs the tools it lacks. BIONOMIC_CACHE names the folder they go in.";

fn run(arguments: &[&str]) -> Result<()> {
    match arguments {
        ["serve", options @ ..] => tasks::serve(options),
        ["build"] => tasks::build(tasks::Profile::Release),
        ["build", "--quick"] => tasks::build(tasks::Profile::Quick),
        ["package"] => tasks::package(),
        ["test"] => tasks::test(),
        ["lint"] => tasks::lint(),
        ["bench", options @ ..] => tasks::bench(options),
        ["env"] => tasks::print_environment(),
        // Trunk's post-build hook.
        ["pages"] => tasks::pages(),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("`{}` is not a task.\n\n{USAGE}", arguments.join(" ")),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
