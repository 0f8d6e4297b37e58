//! Runs other programs, with the tools that set-up found ahead on PATH.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

pub fn workspace() -> PathBuf {
    // Cargo does not rebuild a checkout that has been moved, so the folder that it names now comes first.
    let own = env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    Path::new(&own).ancestors().nth(2).expect("crates/xtask is two deep").into()
}

/// Where Cargo puts what it builds.
pub fn target() -> PathBuf {
    workspace().join(env::var_os("CARGO_TARGET_DIR").map_or("target".into(), PathBuf::from))
}

pub fn say(what: &str) {
    eprintln!("==> {what}");
}

#[derive(Clone, Default)]
pub struct Shell {
    pub first_on_path: Vec<PathBuf>,
    pub variables: Vec<(&'static str, OsString)>,
}

impl Shell {
    fn folders(&self) -> Vec<PathBuf> {
        let inherited = env::var_os("PATH").unwrap_or_default();
        self.first_on_path.iter().cloned().chain(env::split_paths(&inherited)).collect()
    }

    pub fn prefer(&mut self, folder: PathBuf) {
        self.first_on_path.insert(0, folder);
    }

    pub fn find(&self, program: &str) -> Option<PathBuf> {
        let endings: &[&str] = if cfg!(windows) { &[".exe", ".cmd"] } else { &[""] };
        self.folders()
            .iter()
            .flat_map(|folder| endings.iter().map(move |ending| folder.join(format!("{program}{ending}"))))
            .find(|path| path.is_file())
    }

    pub fn command(&self, program: &str, arguments: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(self.find(program).unwrap_or_else(|| program.into()));
        command.args(arguments).current_dir(workspace());
        if let Ok(path) = env::join_paths(self.folders()) {
            command.env("PATH", path);
        }
        // `cargo run` points these at its own toolchain and package, which may not be the ones we want.
        for (name, _) in env::vars_os() {
            let text = name.to_string_lossy();
            if ["CARGO", "LD_LIBRARY_PATH"].contains(&&*text)
                || ["CARGO_PKG_", "CARGO_MANIFEST_"].iter().any(|start| text.starts_with(start))
            {
                command.env_remove(&name);
            }
        }
        command.envs(self.variables.iter().cloned());
        command
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Result<()> {
        finish(&mut self.command(program, arguments))
    }

    /// What the program prints, or `None` if it is absent or fails.
    pub fn ask(&self, program: &str, arguments: &[&str]) -> Option<String> {
        let output = self.command(program, arguments).stderr(Stdio::null()).output().ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}

fn spelled(command: &Command) -> String {
    let words = [command.get_program()].into_iter().chain(command.get_args());
    words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" ")
}

pub fn finish(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("could not start `{}`", spelled(command)))?;
    ensure!(status.success(), "`{}` failed ({status})", spelled(command));
    Ok(())
}

/// Whether the command succeeds in time. One that is still running is stopped.
pub fn succeeds_within(command: &mut Command, limit: Duration) -> bool {
    let Ok(mut child) = command.spawn() else { return false };
    let start = Instant::now();
    while start.elapsed() < limit {
        if let Ok(Some(status)) = child.try_wait() {
            return status.success();
        }
        std::thread::sleep(Duration::from_millis(200));
    }
    let _ = child.kill();
    let _ = child.wait();
    false
}

/// Does each item, as many at once as there are cores, and at least two.
pub fn in_parallel<T: Sync>(items: &[T], work: impl Fn(&T) -> Result<()> + Sync) -> Result<()> {
    let next = AtomicUsize::new(0);
    let take_turns = || std::iter::from_fn(|| items.get(next.fetch_add(1, Relaxed))).try_for_each(&work);
    let cores = std::thread::available_parallelism().map_or(2, usize::from).max(2);
    std::thread::scope(|scope| {
        let threads = Vec::from_iter((0..cores).map(|_| scope.spawn(take_turns)));
        threads.into_iter().try_for_each(|thread| thread.join().expect("a task does not panic"))
    })
}

pub fn together(one: impl Fn() -> Result<()> + Sync, other: impl Fn() -> Result<()> + Sync) -> Result<()> {
    in_parallel(&[true, false], |&is_first| if is_first { one() } else { other() })
}
