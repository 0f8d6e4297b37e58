//! Question banks, which a course system imports and grades on its server.

mod html;
pub mod moodle;
pub mod qti;
mod xml;

/// A set of exercises.
#[derive(Clone, Debug, PartialEq)]
pub struct Bank {
    /// Plain text.
    pub title: String,
    pub exercises: Vec<Exercise>,
}

/// Each student is to get one of the variants, at random.
#[derive(Clone, Debug, PartialEq)]
pub struct Exercise {
    /// Plain text, and different for each exercise of a bank.
    pub id: String,
    pub variants: Vec<Question>,
}

/// The three texts are HTML, with `<` and `>` escaped in text and in attributes, and each formula as the format's
/// `maths` gives it. The hint and the solution may be empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub task: String,
    pub hint: String,
    pub solution: String,
    pub answer: Answer,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// The value and the tolerance are finite. The tolerance is absolute, and the unit is plain text.
    Number { value: f64, tolerance: f64, unit: String },
    /// There are at least two options, in HTML, and `right` is the index of one.
    Choice { options: Vec<String>, right: usize },
}

/// Long enough for any title, and leaves room for a number within the 255 characters that both systems allow.
const LONGEST_NAME: usize = 200;

/// One line of plain text. Both systems would take what lies between `<` and `>` for a tag.
fn name(text: &str) -> String {
    let words: Vec<&str> =
        text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|w| !w.is_empty()).collect();
    words.join(" ").replace('<', "＜").replace('>', "＞").chars().take(LONGEST_NAME).collect()
}

/// Padded, so that names sort in their order.
fn ordinal(index: usize, count: usize) -> String {
    format!("{:01$}", index + 1, count.to_string().len())
}

impl Bank {
    fn name(&self) -> String {
        Some(name(&self.title)).filter(|name| !name.is_empty()).unwrap_or_else(|| "Lesson".into())
    }

    /// Those that have a variant, each with a name that no other has.
    fn named_exercises(&self) -> impl Iterator<Item = (String, &Exercise)> {
        let numbered =
            self.exercises.iter().enumerate().filter(|(_, exercise)| !exercise.variants.is_empty());
        numbered.map(|(index, exercise)| {
            (format!("{}. {}", ordinal(index, self.exercises.len()), name(&exercise.id)), exercise)
        })
    }
}

impl Exercise {
    fn named_variants(&self) -> impl Iterator<Item = (String, &Question)> {
        self.variants.iter().enumerate().map(|(index, variant)| {
            (format!("{}, variant {}", name(&self.id), ordinal(index, self.variants.len())), variant)
        })
    }
}
