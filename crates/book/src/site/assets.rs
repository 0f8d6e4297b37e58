//! The site's files that are not pages.

use std::fs;
use std::path::Path;

use anyhow::Result;
use bionomic_book::{Book, listing, still};
use bionomic_figures::{Figure, FigureSpec};
use bionomic_plot::{Ink, Theme, estimate_width, to_svg};
use serde_json::{Value, json};

use crate::files::{read, write};

/// In the order of the cascade.
const BOOK: [&str; 16] = [
    "fonts",
    "base",
    "page",
    "offline",
    "prose",
    "exercises",
    "figure",
    "controls",
    "findings",
    "game",
    "dialogs",
    "embed",
    "slides",
    "teach",
    "lab",
    "print",
];
/// For a figure in another site's page.
const GUEST: [&str; 9] =
    ["fonts", "base", "guest", "figure", "controls", "findings", "game", "dialogs", "embed"];
/// What only a lesson and its editor need.
const LESSON: [&str; 3] = ["lesson-fonts", "lesson", "write"];

pub fn write_all(book: &Book, web: &Path, site: &Path) -> Result<()> {
    let styles = |names: &[&str]| {
        names.iter().map(|name| read(&web.join(format!("styles/{name}.css")))).collect::<Result<String>>()
    };
    // `web/build/styles.js` finishes these.
    write(&site.join("book.css"), palette() + &styles(&BOOK)?)?;
    write(&site.join("guest.css"), palette() + &styles(&GUEST)?)?;
    write(&site.join("lesson.css"), styles(&LESSON)?)?;
    write(&site.join("figures.json"), format!("{:#}\n", Value::from_iter(book.figures().map(listing))))?;
    for (_, chapter) in book.chapters().filter(|(_, chapter)| chapter.is_written) {
        let specs =
            Value::from_iter(chapter.figures.iter().map(|figure| (figure.id.clone(), source(figure))));
        write(&site.join(format!("specs/{}.json", chapter.id)), specs.to_string())?;
    }
    for figure in book.figures() {
        for (index, picture) in figure.compute(&figure.defaults())?.pictures.iter().enumerate() {
            let drawing = picture.lay_out([440.0, 310.0], &estimate_width);
            write(&site.join(still(figure, index)), to_svg(&drawing, Theme::Light))?;
        }
    }
    copy_folder(&web.join("public"), site)
}

/// As `scripts/written.js` reads it.
fn source(figure: &Figure) -> Value {
    let spec = FigureSpec { id: String::new(), model: String::new(), ..figure.spec.clone() };
    json!({ "model": figure.model, "spec": spec })
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()))?;
        } else {
            write(&to.join(entry.file_name()), fs::read(entry.path())?)?;
        }
    }
    Ok(())
}

/// The colours as custom properties, and a class for each. `--theme` tells a canvas which set is in use.
fn palette() -> String {
    let block = |theme: Theme, word: &str| {
        let property = |ink: Ink| {
            let [red, green, blue] = ink.rgb(theme);
            format!("--{}:#{red:02x}{green:02x}{blue:02x};", ink.name())
        };
        format!("{{{}--theme:{word};color-scheme:{word}}}", Ink::all().map(property).concat())
    };
    let (light, dark) = (block(Theme::Light, "light"), block(Theme::Dark, "dark"));
    let classes = Ink::all().map(|ink| format!(".{0}{{color:var(--{0})}}", ink.name())).concat();
    format!(
        ":root{light}\n@media screen{{:root[data-theme=dark]{dark}}}\n\
         @media screen and (prefers-color-scheme:dark){{:root:not([data-theme=light]){dark}}}\n{classes}\n"
    )
}
