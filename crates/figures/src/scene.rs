//! Everything a figure shows at one setting. Its strings are templates: see [`Wording`](crate::Wording).

use bionomic_core::stability::Stability;
use bionomic_plot::Picture;

use crate::Quantities;

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Scene {
    pub pictures: Vec<Picture>,
    pub quantities: Quantities,
    /// What is happening now, in plain words.
    pub sentence: String,
    /// Labelled values.
    pub readouts: Vec<(String, String)>,
    pub table: Option<Table>,
    pub verdict: Option<Verdict>,
}

impl Scene {
    pub fn new(quantities: Quantities, sentence: impl Into<String>) -> Self {
        Self { quantities, sentence: sentence.into(), ..Self::default() }
    }

    pub fn picture(mut self, picture: impl Into<Picture>) -> Self {
        self.pictures.push(picture.into());
        self
    }

    pub fn readouts(mut self, readouts: &[(&str, &str)]) -> Self {
        self.readouts.extend(readouts.iter().map(|&(label, value)| (label.into(), value.into())));
        self
    }

    pub fn table(self, table: Table) -> Self {
        Self { table: Some(table), ..self }
    }

    pub fn verdict(self, verdict: Verdict) -> Self {
        Self { verdict: Some(verdict), ..self }
    }
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Table {
    pub caption: String,
    /// The first heads the rows' names.
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn new(caption: &str, columns: &[&str]) -> Self {
        Self {
            caption: caption.into(),
            columns: columns.iter().map(|&head| head.into()).collect(),
            rows: Vec::new(),
        }
    }

    pub fn row(mut self, cells: &[&str]) -> Self {
        self.rows.push(Row { cells: cells.iter().map(|&cell| cell.into()).collect(), ..Row::default() });
        self
    }
}

#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Row {
    pub cells: Vec<String>,
    /// Drawn as a marker beside the row's name.
    pub stability: Option<Stability>,
    /// A solution of the equations that no real population could be.
    pub impossible: bool,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Verdict {
    pub stability: Stability,
    /// Holds no number, so that it changes, and is announced, only when the verdict does.
    pub headline: String,
    /// Each kind of argument, such as "Locally", with what it shows.
    pub reasons: Vec<(String, String)>,
}

impl Verdict {
    pub fn new(stability: Stability, headline: impl Into<String>) -> Self {
        Self { stability, headline: headline.into(), reasons: Vec::new() }
    }

    /// For a start that lacks a population which the judged equilibrium has. It keeps what follows the colon.
    pub fn out_of_reach(mut self, is_out_of_reach: bool) -> Self {
        if is_out_of_reach && self.stability == Stability::Stable {
            let judgement = self.headline.rsplit(": ").next().unwrap_or_default();
            self.headline = format!("This start never gets there, though {judgement}");
        }
        self
    }

    pub fn because(mut self, kind: &'static str, reason: impl Into<String>) -> Self {
        self.reasons.push((kind.into(), reason.into()));
        self
    }
}
