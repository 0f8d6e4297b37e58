//! Terms that explain themselves where a chapter first uses them.

use anyhow::{Context, Result};
use bionomic_figures::html::escape;

use crate::source::Manuscript;

struct Definition<'a> {
    /// The heading, then other spellings.
    forms: Vec<&'a str>,
    meaning: &'a str,
    /// Where the book teaches it, as a link's destination.
    taught: &'a str,
}

impl Definition<'_> {
    fn anchor(&self) -> String {
        format!("term-{}", crate::page::slug(self.forms[0]))
    }

    /// Where `text` first has it as whole words, perhaps with a capital or a plural.
    fn find(&self, text: &str) -> Option<(usize, usize)> {
        let (lower, joins) =
            (text.to_ascii_lowercase(), |character: char| character.is_alphanumeric() || character == '-');
        let places =
            self.forms.iter().flat_map(|form| [format!("{form}s"), form.to_string()]).filter_map(|form| {
                let starts =
                    lower.match_indices(&form.to_ascii_lowercase()).map(|found| found.0).collect::<Vec<_>>();
                starts
                    .into_iter()
                    .map(|start| (start, start + form.len()))
                    .find(|&(start, end)| !text[..start].ends_with(joins) && !text[end..].starts_with(joins))
            });
        places.min_by_key(|place| place.0)
    }
}

/// Each line of the glossary's `::: terms` is `forms, with commas | meaning | link`.
fn terms(lines: &str) -> Result<Vec<Definition<'_>>> {
    let term = |line| {
        let [forms, meaning, taught] =
            <[&str; 3]>::try_from(str::split(line, " | ").collect::<Vec<_>>()).ok()?;
        Some(Definition { forms: forms.split(", ").collect(), meaning, taught })
    };
    lines.lines().map(|line| term(line).with_context(|| format!("`{line}` needs three parts"))).collect()
}

pub fn list(lines: &str) -> Result<String> {
    let entry = |term: &Definition| {
        format!(
            "<dt id=\"{}\">{}</dt><dd>\n\n{} []({})\n\n</dd>",
            term.anchor(),
            term.forms[0],
            term.meaning,
            term.taught
        )
    };
    Ok(format!("<dl class=\"glossary\">{}</dl>", terms(lines)?.iter().map(entry).collect::<String>()))
}

/// The terms that a chapter has not yet used.
#[derive(Default)]
pub struct Glossary<'a> {
    unused: Vec<Definition<'a>>,
    /// The explanations, to follow the article.
    pub popovers: String,
}

impl<'a> Glossary<'a> {
    pub fn for_page(page: &Manuscript, all: &'a [Manuscript]) -> Result<Self> {
        let source =
            all.iter().find(|source| source.folder == "glossary/").filter(|_| page.chapter.is_some());
        let lines = source.and_then(|source| source.body.split_once("::: terms\n")?.1.split_once("\n:::"));
        Ok(Self { unused: terms(lines.map_or("", |lines| lines.0))?, ..Self::default() })
    }

    /// Bold type is where a chapter defines a term itself.
    pub fn defined(&mut self, text: &str) {
        self.unused.retain(|term| term.find(text).is_none());
    }

    pub fn explain(&mut self, text: &str) -> String {
        let found =
            self.unused.iter().enumerate().filter_map(|(index, term)| Some((index, term.find(text)?)));
        let Some((index, (start, end))) = found.min_by_key(|(_, (start, end))| (*start, usize::MAX - end))
        else {
            return escape(text);
        };
        let term = self.unused.remove(index);
        let anchor = term.anchor();
        self.popovers += &format!(
            r#"<div class="meaning" id="{anchor}" popover><b>{}.</b> {} <a href="../glossary/#{anchor}">Glossary</a></div>"#,
            term.forms[0],
            escape(term.meaning)
        );
        // A button may not be split from its comma by the end of a line.
        let after = text.len() - text[end..].trim_start_matches([',', '.', ':', ';', '?', ')', '’']).len();
        let (before, word, marks) = (escape(&text[..start]), escape(&text[start..end]), &text[end..after]);
        format!(
            r#"{before}<span class="formula"><button type="button" class="term" popovertarget="{anchor}">{word}</button>{marks}</span>{}"#,
            self.explain(&text[after..])
        )
    }
}
