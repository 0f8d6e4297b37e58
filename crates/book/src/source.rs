//! A Markdown file and its front matter.

use anyhow::{Context, Result};
use bionomic_figures::Chapter;
use bionomic_plot::Ink;

pub struct Manuscript {
    pub file: String,
    /// Empty, or ends with a slash.
    pub folder: String,
    pub chapter: Option<&'static Chapter>,
    pub title: String,
    /// The line under the title. For a chapter, the question it answers.
    pub question: String,
    pub summary: String,
    /// Stands before the numbers of its figures and exercises.
    pub number: String,
    pub credit: String,
    pub body: String,
}

impl Manuscript {
    pub fn parse(file: &str, folder: &str, chapter: Option<&'static Chapter>, text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
        let parts = text.strip_prefix("---\n").and_then(|rest| rest.split_once("\n---\n"));
        let (matter, body) =
            parts.context("the file must open with front matter between two lines of ---")?;
        let field = |key: &str| {
            matter
                .lines()
                .find_map(|line| Some(line.strip_prefix(key)?.strip_prefix(':')?.trim().to_string()))
        };
        let needed = |key: &str| field(key).with_context(|| format!("the front matter lacks `{key}:`"));
        Ok(Self {
            file: file.into(),
            folder: folder.into(),
            chapter,
            title: needed("title")?,
            question: needed("question")?,
            summary: needed("summary")?,
            number: if chapter.is_some() { needed("number")? } else { String::new() },
            credit: field("credit").unwrap_or_default(),
            body: body.into(),
        })
    }

    pub fn chapter(&self) -> Result<&'static Chapter> {
        self.chapter.context("only a chapter can do this")
    }

    pub fn is_embed(&self) -> bool {
        self.folder == "embed/"
    }

    pub fn inks(&self) -> &[(String, Ink)] {
        self.chapter.map_or(&[], |chapter| &chapter.inks)
    }

    /// The way from this page to the top of the site.
    pub fn root(&self) -> &'static str {
        if self.folder.is_empty() { "./" } else { "../" }
    }

    pub fn label(&self) -> String {
        match self.number.as_str() {
            "" => self.title.clone(),
            "P" => "Primer".into(),
            number => format!("Chapter {number}"),
        }
    }

    pub fn minutes(&self) -> usize {
        // Prose at a studying pace, and a minute and a half with each figure.
        let figures = self.chapter.map_or(0, |chapter| chapter.figures.len());
        let lesson = self.body.split("\n## Exercises").next().unwrap_or_default();
        (lesson.split_whitespace().count() / 200 + 3 * figures / 2 + 2) / 5 * 5
    }
}
