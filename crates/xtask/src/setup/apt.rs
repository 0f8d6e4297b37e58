//! Debian's packages.

use anyhow::{Result, bail};

use crate::shell::{Shell, finish, say};

pub fn is_available() -> bool {
    Shell::default().find("apt-get").is_some()
}

pub fn has_all(packages: &[&str]) -> bool {
    packages.iter().all(|package| {
        Shell::default()
            .ask("dpkg-query", &["--show", "--showformat=${db:Status-Status}", package])
            .as_deref()
            == Some("installed")
    })
}

/// Installs the packages as root. Anyone else is told the command, or `elsewhere` where there is no apt.
pub fn install(what: &str, packages: &[&str], elsewhere: &str) -> Result<()> {
    let shell = Shell::default();
    if !is_available() {
        bail!("{what} is missing: {elsewhere}");
    }
    if shell.ask("id", &["-u"]).as_deref() != Some("0") {
        let list = packages.join(" ");
        bail!(
            "{what} is missing. Run this, then try again:\n\n    sudo apt-get install {list}\n\nOr {elsewhere}"
        );
    }
    say(&format!("Installing {what} with apt: {}", packages.join(" ")));
    shell.run("apt-get", &["update", "-qq"])?;
    let mut command = shell.command("apt-get", &["install", "-qq", "--yes", "--no-install-recommends"]);
    finish(command.args(packages).env("DEBIAN_FRONTEND", "noninteractive").stdout(std::io::stderr()))
}
