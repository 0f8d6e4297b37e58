//! The Lab's editor, and the models to start from.

use std::path::Path;

use anyhow::{Context, Result};
use bionomic_figures::html::escape;

use crate::read;

/// Files in `web/starters`. Each opens with a comment that names it.
const STARTERS: [&str; 5] = ["gordon-schaefer", "allee", "rosenzweig-macarthur", "competition", "ricker"];

/// On one line, so that Markdown leaves it alone.
pub fn bench(web: &Path) -> Result<String> {
    let option = |name: &&str| {
        let text = read(&web.join(format!("starters/{name}.model")))?.replace("\r\n", "\n");
        bionomic_figures::lab::figures(&text).with_context(|| format!("in the starter {name}"))?;
        let title = text.trim_start_matches("# ").split([':', ',', '.']).next().unwrap_or(name);
        Ok(format!(
            r#"<option value="{name}" data-model="{}">{}</option>"#,
            escape(&text).replace('\n', "&#10;"),
            escape(title)
        ))
    };
    let options = STARTERS.iter().map(option).collect::<Result<String>>()?;
    let html: Vec<String> =
        read(&web.join("pages/lab.html"))?.lines().map(|line| line.trim().into()).collect();
    Ok(format!("\n{}\n", html.join(" ").replace("%starters%", &options)))
}
