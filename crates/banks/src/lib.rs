//! Question banks, which a course system imports and grades on its server.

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

/// The three texts are HTML. The hint and the solution may be empty.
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
    /// The options are HTML, and `right` is the index of one.
    Choice { options: Vec<String>, right: usize },
}
