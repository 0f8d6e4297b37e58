//! Rewrites algebraic and integral equations as plain ones, before they are read.

mod algebraic;
mod integrals;
mod pieces;

use super::arrays::Line;
use super::formula::refuse;
use super::line::Text;
use crate::language::ModelError;
use crate::model::source::Position;
pub use integrals::with_convolutions_marked;

/// A line of the file, in lower case and without spaces or a comment.
struct Statement {
    index: usize,
    at: Position,
    /// The word that opens a command, such as `par`. Otherwise it is empty.
    keyword: String,
    code: String,
}

impl Statement {
    fn new(index: usize, line: &Line) -> Option<Self> {
        let text = Text(line).split(|character| character == '#').0.trimmed();
        text.0.first().filter(|first| !"\"@".contains(first.0))?;
        let (word, _, rest) = text.split(char::is_whitespace);
        let is_a_command = word.name().is_ok() && !rest.squeezed().starts_with(['=', '\'', '(', '/']);
        let (keyword, code) = if is_a_command { (word.lowered(), rest) } else { (String::new(), text) };
        Some(Self { index, at: text.at(), keyword, code: code.lowered().replace("**", "^") })
    }

    fn sides(&self) -> (&str, &str) {
        self.code.split_once('=').unwrap_or((&self.code, ""))
    }
}

#[derive(Default)]
pub struct Rewriting {
    /// Each with the index of the line that it replaces.
    replaced: Vec<(usize, String)>,
    added: Vec<(Position, String)>,
    /// Variables of the file that are now quantities, whose starts XPPAUT ignores too.
    pub solved: Vec<String>,
    /// What the translation should say of it.
    pub heading: Vec<String>,
}

/// `step` is the file's `dt`, or `None` for a map.
pub fn rewrite(lines: &mut Vec<(Line, bool)>, step: Option<f64>) -> Result<Rewriting, ModelError> {
    let all = lines.iter().enumerate().filter_map(|(index, line)| Statement::new(index, &line.0));
    let statements = Vec::from_iter(all.take_while(|statement| !statement.keyword.starts_with('d')));
    let end = statements.last().map_or(0, |last| last.index + 1);
    let mut rewriting = Rewriting::default();
    // What is left as it is, the reader refuses.
    let Some(step) = step else { return Ok(rewriting) };
    integrals::rewrite(&statements, lines, &mut rewriting)?;
    algebraic::rewrite(&statements, step, &mut rewriting)?;
    let counts_places = |each: &&Statement| each.keyword.starts_with("sp") || each.code.contains("shift(");
    if let Some(found) = statements.iter().find(counts_places).filter(|_| !rewriting.replaced.is_empty()) {
        return Err(refuse(
            found.at,
            "Beside integral or algebraic equations, counted places",
            "shift, special",
        ));
    }
    let line = |code: &str, at: Position| Vec::from_iter(code.chars().map(|character| (character, at)));
    for (index, code) in &rewriting.replaced {
        lines[*index].0 = line(code, Text(&lines[*index].0).at());
    }
    lines.splice(end..end, rewriting.added.iter().map(|(at, code)| (line(code, *at), false)));
    Ok(rewriting)
}
