//! XPPAUT's arrays, which are only text: `u[1..3]'=u[j-1]` is three lines, and the second is `u2'=u1`.

use super::line::Text;
use crate::language::{MOST_STATES, ModelError};
use crate::model::source::Position;

pub type Line = Vec<(char, Position)>;

const MOST_CHARACTERS: usize = 2_000_000;

/// The places of the brackets round a line's last `1..3`, and its ends.
fn range(line: &[(char, Position)]) -> Result<Option<(usize, usize, i64, i64)>, ModelError> {
    let Some(points) = line.windows(2).rposition(|pair| pair[0].0 == '.' && pair[1].0 == '.') else {
        return Ok(None);
    };
    let open = line[..points].iter().rposition(|entry| entry.0 == '[');
    let close = line[points..].iter().position(|entry| entry.0 == ']').map(|length| points + length);
    let Some((open, close)) = open.zip(close) else { return Ok(None) };
    let end = |text: &[(char, Position)]| {
        Text(text).squeezed().parse::<i64>().ok().filter(|end| end.abs() < 1_000_000_000)
    };
    match end(&line[open + 1..points]).zip(end(&line[points + 2..close])) {
        Some((from, to)) if to - from >= 4 * MOST_STATES as i64 => Err(line[open].1.error(format!(
            "This array has {} entries. A model may have {MOST_STATES} variables.",
            to - from + 1
        ))),
        Some((from, to)) if from <= to => Ok(Some((open, close, from, to))),
        _ => Err(line[open].1.error("The ends of an array must be whole numbers, the lower one first.")),
    }
}

/// With each `[j+1]`, `[j*2]` or `[4]` as its number.
fn numbered(line: &[(char, Position)], counter: Option<i64>) -> Result<Line, ModelError> {
    let mut written = Line::new();
    let mut rest = Text(line);
    loop {
        let (before, bracket, after) = rest.split(|character| character == '[');
        written.extend(before.0);
        if bracket.is_none() {
            return Ok(written);
        }
        let at = rest.0[before.0.len()].1;
        // An integral's kernel, which is refused later.
        if before.lowered().ends_with("int") {
            written.push(('[', at));
            rest = after;
            continue;
        }
        let (inside, _, after) = after.split(|character| character == ']');
        let inside = inside.squeezed();
        let number = |text: &str| text.parse::<i32>().ok().map(i64::from);
        let value = match inside.strip_prefix('j').zip(counter) {
            Some(("", counter)) => Some(counter),
            Some((shift, counter)) if shift.starts_with(['+', '-']) => {
                number(shift).map(|shift| counter + shift)
            }
            Some((factor, counter)) => {
                factor.strip_prefix('*').and_then(number).map(|factor| counter * factor)
            }
            None => number(&inside),
        };
        let value = value.ok_or_else(|| {
            at.error("An index is a whole number or, in an array's line, j, j+1, j-1 or j*2.")
        })?;
        written.extend(value.to_string().chars().map(|digit| (digit, at)));
        rest = after;
    }
}

/// Each line, and whether it gives an array its starts, as `u[0..4](0)=…` does. Nothing is done after `done`.
pub fn written_out(lines: Vec<Line>, errors: &mut Vec<ModelError>) -> Vec<(Line, bool)> {
    let mut written = Vec::new();
    let mut size = 0;
    let mut lines = lines.into_iter();
    while let Some(line) = lines.next() {
        let code = Text(&line).split(|character| character == '#').0.trimmed();
        if ["d", "done"].contains(&code.lowered().as_str()) {
            break;
        }
        if code.0.first().is_none_or(|first| "\"@".contains(first.0)) {
            written.push((line, false));
            continue;
        }
        let is_a_block = code.0[0].0 == '%';
        let starts_an_array = code.squeezed().contains("](0)");
        let mut expand = || {
            let Some((open, close, from, to)) = range(code.0)? else {
                written.push((numbered(code.0, None)?, false));
                return Ok(());
            };
            let mut block = vec![[&code.0[..=open], &[('j', code.0[open].1)], &code.0[close..]].concat()];
            if is_a_block {
                let codes = lines
                    .by_ref()
                    .map(|line| Text(&line).split(|character| character == '#').0.trimmed().0.to_vec());
                block = codes.take_while(|code| code.first().is_none_or(|first| first.0 != '%')).collect();
            }
            for counter in from..=to {
                for line in &block {
                    size += line.len() + 1;
                    if size > MOST_CHARACTERS {
                        return Err(code.error("Written out in full, the arrays make too large a model."));
                    }
                    written.push((numbered(line, Some(counter))?, starts_an_array));
                }
            }
            Ok(())
        };
        errors.extend(expand().err());
    }
    written
}
