//! LaTeX, and the marks that typeset text puts on a letter, as plain characters.

mod marks;
mod placed;

use marks::{dotted, subscript};
use placed::{Placed, eat, filled, take_while, text, trimmed};

use crate::language::MOST_NESTING;
use crate::language::lexer::{self, Token};
use crate::language::page::TypedText;
use crate::model::names::{GREEK, plain};
use crate::model::source::Position;

/// Commands that stand for some plain text. A space is all that is left of those that only arrange the page.
const COMMANDS: [(&str, &str); 18] = [
    ("cdot times ast", "*"),
    ("div", "/"),
    ("le leq leqslant", "≤"),
    ("ge geq geqslant", "≥"),
    ("ne neq", "≠"),
    ("lt", "<"),
    ("gt", ">"),
    ("equiv coloneqq approx gets leftarrow", "="),
    ("land wedge", "∧"),
    ("lor vee", "∨"),
    ("lvert rvert vert mid", "|"),
    ("partial", " d"),
    ("prime", "'"),
    ("infty", "inf"),
    ("pm", "±"),
    ("lfloor", " floor("),
    ("lceil", " ceil("),
    ("rfloor rceil", ")"),
];
const LAYOUT: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr displaystyle textstyle \
    quad qquad nonumber notag limits rm it bf";
const FONTS: &str =
    "mathrm mathit mathbf mathsf mathcal mathtt boldsymbol bm text textrm textit textbf mbox operatorname";
const NAMES: &str = "exp ln log sin cos tan sinh cosh tanh arcsin arccos arctan min max bmod ell";
/// Each letter with a dot above it, and then the letter.
const DOTTED: &str = "ẋxẏyżzẊXẎYŻZṄNṅnṖPṗpṠSṡsḂBḃbĖEėeṘRṙrİIḢHḣhḞFĊCċcḊDṀMṁmẆWẇwȦAȧaṪT";

/// Each line's tokens, and whether there was any LaTeX.
pub fn lines(page: &TypedText) -> (Vec<Vec<Token>>, bool) {
    let mut reader = LatexReader::default();
    let tokens = |(index, line): (usize, &[char])| {
        let place = |(column, &character)| (character, Position { line: index + 1, column: column + 1 });
        let placed: Vec<Placed> = line.iter().enumerate().map(place).collect();
        let (characters, places): (Vec<char>, Vec<Position>) = reader.line(&placed).into_iter().unzip();
        lexer::tokens(&characters, &|index| places[index])
    };
    let lines = page.lines().enumerate().map(tokens).collect();
    (lines, reader.has_seen_latex)
}

#[derive(Default)]
struct LatexReader {
    has_seen_latex: bool,
    /// There, `&` only lines things up.
    is_in_an_environment: bool,
    /// On this line, `$` opens and closes mathematics.
    has_paired_dollars: bool,
    depth: usize,
}

fn lists(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

impl LatexReader {
    fn line(&mut self, mut line: &[Placed]) -> Vec<Placed> {
        let dollars = line.iter().take_while(|entry| entry.0 != '#').filter(|entry| entry.0 == '$').count();
        let opens_with_one =
            line.iter().find(|entry| !entry.0.is_whitespace()).is_some_and(|first| first.0 == '$');
        self.has_paired_dollars =
            opens_with_one || dollars % 2 == 0 && line.iter().any(|entry| entry.0 == '\\');
        self.until(&mut line, None)
    }

    /// Reads past `closing`, or to the end of the line.
    fn until(&mut self, rest: &mut &[Placed], closing: Option<char>) -> Vec<Placed> {
        let mut output = Vec::new();
        while !rest.is_empty() && !closing.is_some_and(|closing| eat(rest, closing)) {
            self.item(rest, &mut output);
        }
        output
    }

    /// A group in braces, a command or one character.
    fn argument(&mut self, rest: &mut &[Placed]) -> Vec<Placed> {
        take_while(rest, char::is_whitespace);
        let mut output = Vec::new();
        if eat(rest, '{') {
            output = self.until(rest, Some('}'));
        } else if !rest.is_empty() {
            self.item(rest, &mut output);
        }
        output
    }

    /// Reads one thing, which is at least one character.
    fn item(&mut self, rest: &mut &[Placed], output: &mut Vec<Placed>) {
        let whole = *rest;
        let (character, at) = whole[0];
        *rest = &whole[1..];
        if self.depth > MOST_NESTING {
            return output.push(whole[0]);
        }
        self.depth += 1;
        let next = rest.first().map(|entry| entry.0);
        let follows_a_letter = output.last().is_some_and(|last| last.0.is_alphanumeric());
        match plain(character) {
            '#' => *rest = &[],
            '∞' => output.extend(filled("inf", at, &[])),
            '"' => {
                let length = rest.iter().position(|entry| plain(entry.0) == '"').map_or(1, |last| last + 2);
                output.extend(&whole[..length]);
                *rest = &whole[length..];
            }
            '\\' if next.is_some_and(|next| next != '#') => self.command(at, rest, output),
            '$' if self.has_paired_dollars => output.push((' ', at)),
            '&' if self.is_in_an_environment => output.push((' ', at)),
            '_' if next == Some('{') || next == Some('\\') => {
                self.has_seen_latex = true;
                let index = self.argument(rest);
                subscript(&text(&index), at, rest, output);
            }
            'ₜ' | 'ₙ' | 'ₖ' if follows_a_letter => {
                *rest = whole;
                let index = text(take_while(rest, |sign| "ₜₙₖ₊₋₁₂".contains(sign)));
                let plainly = |sign| "ₜₙₖ₊₋".chars().zip("tnk+-".chars()).find(|pair| pair.0 == sign);
                let index: String =
                    index.chars().map(|sign| plainly(sign).map_or(sign, |pair| pair.1)).collect();
                subscript(&index, at, rest, output);
            }
            '^' if next == Some('{') || next == Some('*') || next == Some('\\') => {
                self.has_seen_latex = true;
                let power = self.argument(rest);
                let template = match text(&power).as_str() {
                    "*" if follows_a_letter => "_star ",
                    "'" | "''" => "₀",
                    _ => "^{₀}",
                };
                output.extend(filled(template, at, &[&power]));
            }
            // LaTeX's decimal comma has braces, to keep a space from following it.
            '{' if rest.get(..2).is_some_and(|start| text(start) == ",}") => {
                output.push(rest[0]);
                *rest = &rest[2..];
            }
            '{' => {
                output.push(whole[0]);
                while let Some(&first) = rest.first() {
                    if eat(rest, '}') {
                        output.push(first);
                        break;
                    }
                    self.item(rest, output);
                }
            }
            '∂' => output.push(('d', at)),
            '½' | '¼' | '¾' | '⅓' | '⅔' if !follows_a_letter => {
                let fraction =
                    "½1/2 ¼1/4 ¾3/4 ⅓1/3 ⅔2/3".split(' ').find_map(|each| each.strip_prefix(character));
                output.extend(filled(&format!("{{{}}}", fraction.unwrap_or_default()), at, &[]));
            }
            '″' => output.extend(filled("''", at, &[])),
            '\u{307}' | '˙' if follows_a_letter => dotted(&[], "'", at, rest, output),
            '\u{308}' | '¨' if follows_a_letter => dotted(&[], "''", at, rest, output),
            '˙' => {
                take_while(rest, char::is_whitespace);
                let letter = take_while(rest, char::is_alphabetic);
                dotted(letter, "'", at, rest, output);
            }
            _ if follows_a_letter || next.is_some_and(char::is_alphabetic) => output.push(whole[0]),
            'ẍ' => dotted(&[('x', at)], "''", at, rest, output),
            'ÿ' => dotted(&[('y', at)], "''", at, rest, output),
            letter
                if !letter.is_ascii()
                    && let Some((_, after)) = DOTTED.split_once(letter) =>
            {
                dotted(&Vec::from_iter(after.chars().take(1).map(|bare| (bare, at))), "'", at, rest, output);
            }
            _ => output.push(whole[0]),
        }
        self.depth -= 1;
    }

    /// What follows a backslash.
    fn command(&mut self, at: Position, rest: &mut &[Placed], output: &mut Vec<Placed>) {
        let letters = take_while(rest, |character| character.is_ascii_alphabetic());
        let word = text(letters);
        if word.is_empty() {
            return output.extend(filled(escaped(rest), at, &[]));
        }
        self.has_seen_latex = true;
        let greek = word.strip_prefix("var").unwrap_or(&word);
        let written = match word.as_str() {
            "frac" | "dfrac" | "tfrac" | "cfrac" => {
                let top = self.argument(rest);
                let bottom = self.argument(rest);
                let is_a_rate =
                    [&top, &bottom].map(|side| text(side)).iter().all(|side| side.starts_with('d'))
                        && lists("dt dtau dt^2 dt^{2}", &text(&bottom));
                filled(if is_a_rate { " ₀/₁ " } else { "{(₀)/(₁)}" }, at, &[&top, &bottom])
            }
            "sqrt" if eat(rest, '[') => {
                let degree = self.until(rest, Some(']'));
                filled("{(₁)^(1/(₀))}", at, &[&degree, &self.argument(rest)])
            }
            "sqrt" => filled(" sqrt(₀)", at, &[&self.argument(rest)]),
            "dot" | "ddot" => {
                let letter = filled(" ₀", at, &[trimmed(&self.argument(rest))]);
                return dotted(&letter, if word == "dot" { "'" } else { "''" }, at, rest, output);
            }
            "hat" | "bar" | "tilde" => {
                let gap =
                    |rest: &[Placed]| if rest.first().is_some_and(|next| next.0 == '_') { "" } else { " " };
                let letter = self.argument(rest);
                filled(&format!(" ₀_₁{}", gap(rest)), at, &[trimmed(&letter), letters])
            }
            "begin" | "end" => self.environment(word == "begin", at, rest, output),
            "label" | "tag" | "hspace" | "vspace" => {
                self.argument(rest);
                vec![(' ', at)]
            }
            _ if lists(FONTS, &word) => self.argument(rest),
            _ if lists(LAYOUT, &word) => {
                eat(rest, '.');
                vec![(' ', at)]
            }
            _ if lists(NAMES, &word) || GREEK.contains(&greek.to_lowercase().as_str()) => {
                let name = &letters[word.len() - greek.len()..];
                let has_an_index = rest.first().is_some_and(|next| "_^".contains(next.0));
                filled(
                    if has_an_index { " ₀" } else { " ₀ " },
                    at,
                    &[&[&[(name[0].0, at)], &name[1..]].concat()],
                )
            }
            _ if let Some((_, plain)) = COMMANDS.iter().find(|(words, _)| lists(words, &word)) => {
                filled(plain, at, &[])
            }
            _ => filled("\\₀ ", at, &[letters]),
        };
        output.extend(written);
    }

    fn environment(
        &mut self,
        begins: bool,
        at: Position,
        rest: &mut &[Placed],
        output: &mut Vec<Placed>,
    ) -> Vec<Placed> {
        let name = text(&self.argument(rest));
        self.is_in_an_environment = begins;
        if begins && lists("array alignat alignat* alignedat", &name) {
            self.argument(rest);
        }
        let last = output.iter().rposition(|entry| !entry.0.is_whitespace()).filter(|_| begins);
        match last.map(|index| (index, output[index].0)) {
            // The brace that gathers a system has no partner.
            Some((index, '{')) => output.truncate(index),
            Some((_, '=')) if name.ends_with("cases") => return filled(" \\cases ", at, &[]),
            _ => {}
        }
        vec![(' ', at)]
    }
}

/// What a backslash and the sign after it stand for.
fn escaped(rest: &mut &[Placed]) -> &'static str {
    let mut ahead = *rest;
    take_while(&mut ahead, char::is_whitespace);
    let meaning = match rest[0].0 {
        // The line is continued.
        _ if ahead.first().is_none_or(|next| next.0 == '#') => return "\\",
        '{' if ahead.len() == 1 => " ",
        '\\' => ";",
        '{' => "{",
        '}' => "}",
        '%' => "%",
        '_' => "_",
        ',' | ';' | ':' | '!' | ' ' | '[' | ']' | '(' | ')' | '$' => " ",
        _ => return "\\",
    };
    *rest = &rest[1..];
    // A line break may give its height, as in \\[2mm].
    if meaning == ";" && rest.get(1).is_some_and(|digit| digit.0.is_ascii_digit()) && eat(rest, '[') {
        take_while(rest, |character| character != ']');
        eat(rest, ']');
    }
    meaning
}
