//! What each task runs.

use std::env;
use std::path::Path;

use anyhow::{Context, Result};

use crate::modules;
use crate::setup::{self, WASM};
use crate::shell::{Shell, finish, say, target, together, workspace};

pub enum Profile {
    Release,
    Quick,
}

fn trunk(shell: &Shell, task: &str, profile: Profile, options: &[&str]) -> Result<()> {
    let mut command = shell.command("trunk", &[task, "--skip-version-check"]);
    command.args(matches!(profile, Profile::Release).then_some("--release"));
    // Trunk reads NO_COLOR as a flag that must be `true` or `false`, and the convention is `1`.
    if env::var_os("NO_COLOR").is_some() {
        command.env("NO_COLOR", "true");
    }
    finish(command.args(options))
}

pub fn serve(options: &[&str]) -> Result<()> {
    let shell = setup::builder()?;
    say("Building the book; its address follows");
    trunk(&shell, "serve", Profile::Quick, options)
}

pub fn build(profile: Profile) -> Result<()> {
    let shell = setup::builder()?;
    say("Building the book into dist/");
    trunk(&shell, "build", profile, &[])
}

pub fn package() -> Result<()> {
    build(Profile::Release)?;
    say("Packing dist/ into packages/");
    setup::node()?.run("node", &["web/build/package.js", "dist", "packages"])
}

pub fn pages() -> Result<()> {
    let folder = env::var("TRUNK_STAGING_DIR").context("Trunk runs this task: use `cargo xtask build`")?;
    let shell = setup::builder()?;
    let is_release = env::var("TRUNK_PROFILE").is_ok_and(|profile| profile == "release");
    let engine = Path::new(&folder).join("engine");
    // A release shares the tests' build of the book. Otherwise, what counts is the time to a first page.
    let book =
        ["--quiet", "--package", "bionomic-book", "--profile", if is_release { "dev" } else { "quick" }];
    let build_the_writer = || shell.run("cargo", &[&["build"], &book[..]].concat());
    let writer = target().join(if is_release { "debug" } else { "quick" }).join("bionomic-site");
    let write_pages = || shell.run(&writer.to_string_lossy(), &["web", &folder]);
    if is_release {
        // Its pages name the modules that it has, and so must wait for them.
        together(build_the_writer, || modules::build_for_release(&shell, &engine))?;
        write_pages()?;
    } else {
        build_the_writer()?;
        together(write_pages, || modules::build_quickly(&shell, &engine))?;
    }
    modules::announce(Path::new(&folder))?;
    if is_release {
        shell.run("node", &["web/build/minify.js", &folder])?;
    }
    shell.run("node", &["web/build/styles.js", &folder])?;
    shell.run("node", &["web/build/fonts.js", &folder])?;
    shell.run("node", &["web/build/editor.js", &folder])?;
    shell.run("node", &["web/build/lessons.js", &folder])?;
    shell.run("node", &["web/build/offline.js", &folder])
}

fn test_the_crates() -> Result<()> {
    say("Testing the Rust crates");
    // These are tested through the site.
    let untested = ["web", "lab-page", "engine", "wire", "press", "compile", "bindgen"];
    let mut tests = Shell::default().command("cargo", &["test", "--locked", "--workspace"]);
    finish(tests.args(untested.map(|name| format!("--exclude=bionomic-{name}"))))
}

pub fn test() -> Result<()> {
    // It may need apt, which takes one caller at a time.
    setup::builder()?;
    let install = || {
        setup::xppaut()?;
        setup::chromium()?;
        setup::firefox()?;
        setup::webkit()
    };
    // Each has spells on one core, or on the network, which the other fills.
    together(|| build(Profile::Release), || install().and_then(|()| test_the_crates()))?;
    let mut shell = setup::node()?;
    shell.variables.extend([("CHROMIUM", setup::chromium()?.into()), ("FIREFOX", setup::firefox()?.into())]);
    say("Testing dist/ in Node, Chromium, Firefox and WebKit");
    shell.run("playwright", &["test"])
}

pub fn bench(options: &[&str]) -> Result<()> {
    let mut shell = setup::node()?;
    shell.variables.push(("CHROMIUM", setup::chromium()?.into()));
    build(Profile::Release)?;
    finish(shell.command("node", &["tests/bench/main.js"]).args(options))
}

pub fn lint() -> Result<()> {
    let shell = setup::compiler()?;
    shell.run("cargo", &["fmt", "--all", "--check"])?;
    let clippy = |scope: &[&str]| {
        let mut command = shell.command("cargo", &["clippy", "--locked", "--workspace", "--all-targets"]);
        finish(command.args(scope).args(["--", "--deny", "warnings"]))
    };
    clippy(&[])?;
    clippy(&[
        "--target",
        WASM,
        "--exclude",
        "xtask",
        "--exclude",
        "bionomic-book",
        "--exclude",
        "bionomic-bindgen",
    ])?;
    shell.run("eslint", &["--max-warnings", "0", "."])?;
    // The scripts import the engine, whose types wasm-bindgen writes.
    if !workspace().join("dist/engine").is_dir() {
        build(Profile::Quick)?;
    }
    for project in ["web", "web/tsconfig.worker.json", "web/tsconfig.node.json"] {
        shell.run("tsc", &["--project", project])?;
    }
    shell.run("node", &["tests/lint/main.js"])
}

pub fn print_environment() -> Result<()> {
    let quoted = |text: &std::ffi::OsStr| format!("'{}'", text.to_string_lossy().replace('\'', r"'\''"));
    let shell = setup::builder()?;
    println!("export PATH={}:\"$PATH\"", quoted(&env::join_paths(&shell.first_on_path)?));
    for (name, value) in &shell.variables {
        println!("export {name}={}", quoted(value));
    }
    Ok(())
}
