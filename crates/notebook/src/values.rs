//! Writes the sliders' values into a model's text, and leaves the rest of it as it was typed.

use std::ops::Range;

use bionomic_core::{Model, array_and_index};
use bionomic_figures::lab::Lab;

use crate::Notebook;

/// Each try is a whole parse.
const MOST_TRIES: usize = 8;

fn length_of_number(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits_at = |from: usize| bytes.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
    let belongs = |&(index, byte): &(usize, &u8)| match byte {
        b'0'..=b'9' | b'.' => true,
        b'e' | b'E' => index > 0,
        b'-' | b'+' => index == 0 || bytes[index - 1].eq_ignore_ascii_case(&b'e'),
        b',' => digits_at(index + 1) == 3,
        _ => false,
    };
    bytes.iter().enumerate().take_while(belongs).count()
}

/// Where a number follows `name =`, `name(0) =` or `name <-`. Only the parser can say which of these counts.
fn numbers_for<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
    let place = move |(start, _): (usize, &str)| {
        let is_whole_word = !text[..start].ends_with(|last: char| last.is_alphanumeric() || last == '_');
        let rest = text[start + name.len()..].trim_start_matches("(0)").trim_start_matches(' ');
        let rest = rest.strip_prefix('=').or(rest.strip_prefix("<-"))?.trim_start_matches(' ');
        let from = text.len() - rest.len();
        Some(from..from + length_of_number(rest)).filter(|number| is_whole_word && !number.is_empty())
    };
    text.match_indices(name).filter_map(place).take(MOST_TRIES).chain(in_a_list(text, name))
}

/// Where the value of `m[2]` is in `m[1..3] = 0.8, 0.4, 0.2`.
fn in_a_list(text: &str, name: &str) -> Option<Range<usize>> {
    let (array, index) = array_and_index(name)?;
    text.match_indices(&format!("{array}[")).find_map(|(start, opening)| {
        let (range, rest) = text[start + opening.len()..].split_once(']')?;
        let first: i64 = range.split_once("..")?.0.trim().parse().ok()?;
        let list = rest.trim_start().strip_prefix('=')?;
        let skipped = usize::try_from(index - first).ok()?;
        let own = list.splitn(skipped + 1, ',').nth(skipped)?.trim_start_matches([' ', '[']);
        let from = text.len() - own.len();
        Some(from..from + length_of_number(own.split(',').next()?)).filter(|number| !number.is_empty())
    })
}

fn spliced(text: &str, place: Range<usize>, words: &str) -> String {
    [&text[..place.start], words, &text[place.end..]].concat()
}

impl Notebook {
    /// The model, with its parameters and starts as the sliders have them. Where a number cannot be changed in
    /// place, the whole model is printed afresh, comments and all.
    pub fn model_as_set(&self) -> String {
        self.model_with(&[])
    }

    fn model_with(&self, more: &[(String, f64)]) -> String {
        let Ok(lab) = Lab::read(&self.model) else { return self.model.clone() };
        let mut settings = self.settings();
        more.iter().for_each(|(name, value)| settings.insert(name, vec![*value]));
        let wanted = lab.system(&settings);
        let followers = wanted.followers();
        let controls = lab.controls().0;
        let mut so_far = lab.model.system();
        let mut text = self.model.clone();
        let parameters = lab.model.parameters().iter().zip(wanted.parameters()).map(|pair| (pair, false));
        let starts = lab.model.states().iter().zip(wanted.initial()).enumerate();
        let starts = starts.filter(|(state, _)| !followers.contains(state)).map(|(_, pair)| (pair, true));
        for ((variable, &value), is_start) in
            parameters.chain(starts).filter(|((known, value), _)| known.value != **value)
        {
            let name = &variable.name;
            let _ =
                if is_start { so_far.set_initial(name, value) } else { so_far.set_parameter(name, value) };
            let expected = so_far.to_text();
            // Any slider writes a number alike.
            let number = controls[0].write(value);
            let added = is_start.then(|| format!("{}\ninit {name} = {number}\n", text.trim_end()));
            let mut tries = numbers_for(&text, name).map(|place| spliced(&text, place, &number)).chain(added);
            let found =
                tries.find(|text| Model::parse(text).is_ok_and(|model| model.system().to_text() == expected));
            drop(tries);
            text = found.unwrap_or(expected);
        }

        // An undeclared range follows the value, and would take the diagrams' axes with it. But a range bounds a fit.
        for (index, (known, &value)) in lab.model.parameters().iter().zip(wanted.parameters()).enumerate() {
            if known.value == value || known.range.is_some() || self.data.is_some() {
                continue;
            }
            let control = &controls[index];
            let [min, max] = control.ends().map(|end| format!("{end:.11e}").parse().unwrap_or(end));
            let range = format!(" [{}, {}]", control.write(min.min(value)), control.write(max.max(value)));
            let has_range = |model: Model| {
                model.system().parameters() == wanted.parameters()
                    && model.parameters()[index].range.is_some()
            };
            let found = numbers_for(&text, &known.name)
                .map(|place| spliced(&text, place.end..place.end, &range))
                .find(|text| Model::parse(text).is_ok_and(has_range));
            text = found.unwrap_or(text);
        }
        text
    }

    /// Makes the sliders' values the text's own. A text with a fault is left alone.
    pub fn write_values(&mut self) {
        self.write_with(&[]);
    }

    pub(crate) fn write_with(&mut self, more: &[(String, f64)]) {
        self.read_text();
        if self.text == self.model {
            self.text = self.model_with(more);
            self.read_text();
        }
    }
}
