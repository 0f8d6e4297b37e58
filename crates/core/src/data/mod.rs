//! A table's columns, bound to a model's names, and runs that follow them.

mod course;

pub use course::Course;

use crate::{Arrange, Clock, InputError, Model, Variable, canonical};

const MOST_ROWS: usize = 100_000;
const TIMES: [&str; 7] = ["year", "years", "yr", "date", "time", "t", "day"];
/// A series with one of the first names may be in a column with one of the second.
const USUAL_NAMES: [(&[&str], &[&str]); 3] = [
    (&["C", "H", "h", "Y", "catch"], &["catch", "catches", "landings", "harvest", "yield"]),
    (&["E", "effort"], &["effort"]),
    (&["I", "U", "index", "cpue", "CPUE"], &["index", "cpue", "survey"]),
];

/// Columns of equal length, with NaN in a gap.
#[derive(Clone, Debug, Default)]
pub struct Sheet<'a> {
    pub columns: Vec<(&'a str, &'a [f64])>,
    /// What a message calls each row. If there are none, they count from 1.
    pub rows: &'a [usize],
}

/// Pairs of a name in the model and a column. What is left out goes by its name.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Bindings {
    pub time: String,
    pub inputs: Vec<(String, String)>,
    pub observe: Option<Vec<(String, String)>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// In the model.
    pub name: String,
    /// In the table.
    pub heading: String,
    pub values: Vec<f64>,
}

/// The rows in rising order of time.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub time_heading: String,
    pub times: Vec<f64>,
    pub rows: Vec<usize>,
    pub inputs: Vec<Column>,
    pub observed: Vec<Column>,
}

fn is_alike(one: &str, other: &str) -> bool {
    canonical(&one.trim().to_lowercase()) == canonical(&other.trim().to_lowercase())
}

pub(crate) fn fault_at(row: usize, heading: &str, message: &str) -> InputError {
    InputError(format!("Row {row}, column “{heading}”: {message}"))
}

impl<'a> Sheet<'a> {
    fn headings(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.columns.iter().map(|column| column.0)
    }

    pub fn column(&self, heading: &str) -> Result<(&'a str, &'a [f64]), InputError> {
        let exact = self.columns.iter().find(|column| column.0 == heading);
        exact.or_else(|| self.columns.iter().find(|column| is_alike(column.0, heading))).copied().ok_or_else(
            || {
                let known = Vec::from_iter(self.headings()).join(", ");
                InputError(format!("The table has no column “{heading}”. It has: {known}."))
            },
        )
    }

    /// The first with a time's name, or else with one among its words, or else the first.
    pub fn usual_time(&self) -> &'a str {
        let is_a_time = |word: &str| TIMES.iter().any(|time| is_alike(time, word));
        let has_one = |heading: &&str| {
            heading
                .split(|sign: char| !sign.is_alphabetic())
                .any(|word| TIMES[..4].iter().any(|time| is_alike(time, word)))
        };
        let named = self.headings().find(|heading| is_a_time(heading)).or(self.headings().find(has_one));
        named.or(self.headings().next()).unwrap_or_default()
    }

    /// The column with a series' name or label, or with a usual name for it. A unit may follow that. Where two
    /// differ only in what follows, the reader must choose.
    pub fn usual_column(&self, series: &Variable) -> Option<&'a str> {
        let others =
            USUAL_NAMES.iter().filter(|names| names.0.contains(&&*series.name)).flat_map(|names| names.1);
        let mut names =
            [&*series.name, &series.label].into_iter().chain(others.copied()).filter(|name| !name.is_empty());
        let stem = |heading: &'a str| heading.split(['(', '[']).next().unwrap_or(heading);
        let name = names.find(|name| self.headings().any(|heading| is_alike(stem(heading), name)))?;
        match Vec::from_iter(self.headings().filter(|heading| is_alike(stem(heading), name)))[..] {
            [only] => Some(only),
            ref several => several.iter().copied().find(|heading| is_alike(heading, name)),
        }
    }

    fn length(&self) -> Result<usize, InputError> {
        let length = self.columns.first().map_or(0, |column| column.1.len());
        match self.columns.iter().find(|column| column.1.len() != length) {
            _ if length == 0 => Err(InputError("The table has no rows.".into())),
            _ if length > MOST_ROWS => {
                Err(InputError("A table may have 100,000 rows, and this one has more.".into()))
            }
            Some((heading, values)) => Err(InputError(format!(
                "The column “{heading}” has {} values, and “{}” has {length}.",
                values.len(),
                self.columns[0].0
            ))),
            None => Ok(length),
        }
    }
}

impl Bindings {
    /// With every name spelt as the model has it, and nothing left out that the names can tell.
    pub fn completed(&self, model: &Model, sheet: &Sheet) -> Result<Self, InputError> {
        let system = model.system();
        let time = if self.time.is_empty() { sheet.usual_time() } else { sheet.column(&self.time)?.0 };
        let mut inputs = Vec::new();
        for (name, heading) in &self.inputs {
            let known = &model.parameters()[system.parameter_index(name)?];
            inputs.push((known.name.clone(), sheet.column(heading)?.0.to_string()));
        }
        for known in model.data().map(|index| &model.parameters()[index]) {
            let usual =
                sheet.usual_column(known).filter(|_| inputs.iter().all(|input| input.0 != known.name));
            inputs.extend(usual.map(|heading| (known.name.clone(), heading.into())));
        }
        let series = || model.states().iter().chain(model.quantities());
        let mut observe: Vec<(String, String)> = Vec::new();
        for (name, heading) in self.observe.iter().flatten() {
            system.series(name, &mut model.graph.clone())?;
            let own = series().find(|known| canonical(&known.name) == canonical(name));
            observe.push((own.map_or(name, |known| &known.name).clone(), sheet.column(heading)?.0.into()));
        }
        for known in series().filter(|_| self.observe.is_none()) {
            let is_free = |heading: &&str| {
                *heading != time && inputs.iter().chain(&observe).all(|pair| pair.1 != *heading)
            };
            let usual = sheet.usual_column(known).filter(is_free);
            observe.extend(usual.map(|heading| (known.name.clone(), heading.into())));
        }
        Ok(Self { time: time.into(), inputs, observe: Some(observe) })
    }
}

impl Record {
    pub fn new(model: &Model, sheet: &Sheet, bindings: &Bindings) -> Result<Self, InputError> {
        let length = sheet.length()?;
        let Bindings { time, inputs, observe } = bindings.completed(model, sheet)?;
        let row = |index: usize| if sheet.rows.len() == length { sheet.rows[index] } else { index + 1 };
        let times = sheet.column(&time)?.1;
        if let Some(gap) = times.iter().position(|time| !time.is_finite()) {
            return Err(fault_at(row(gap), &time, "it is empty, and each row needs its time."));
        }
        let mut order = Vec::from_iter(0..length);
        order.arrange_by(|&index| times[index]);
        if let Some(&[first, second]) = order.windows(2).find(|pair| times[pair[0]] == times[pair[1]]) {
            let message =
                format!("{} is also in row {}. Keep one row for each time.", times[first], row(first));
            return Err(fault_at(row(second), &time, &message));
        }
        let start = times[order[0]];
        let is_between_steps =
            |&&index: &&usize| (times[index] - start - (times[index] - start).round()).abs() >= 1e-9;
        if let Some(&odd) = order.iter().find(is_between_steps).filter(|_| model.clock() == Clock::Map) {
            let message = format!(
                "a map moves in whole steps, and {} is not a whole number after {start}.",
                times[odd]
            );
            return Err(fault_at(row(odd), &time, &message));
        }
        let column = |(name, heading): (String, String)| {
            let values = sheet.column(&heading)?.1;
            match values.iter().position(|value| value.is_infinite()) {
                Some(index) => Err(fault_at(row(index), &heading, "it is not a finite number.")),
                None => {
                    Ok(Column { name, heading, values: order.iter().map(|&index| values[index]).collect() })
                }
            }
        };
        Ok(Self {
            times: order.iter().map(|&index| times[index]).collect(),
            rows: order.iter().map(|&index| row(index)).collect(),
            inputs: inputs.into_iter().map(column).collect::<Result<_, _>>()?,
            observed: observe.into_iter().flatten().map(column).collect::<Result<_, _>>()?,
            time_heading: time,
        })
    }

    /// The rows up to `time`, and at least the first.
    pub fn until(&self, time: f64) -> Self {
        let count = self.times.partition_point(|&own| own <= time).max(1);
        let mut cut = self.clone();
        cut.times.truncate(count);
        cut.rows.truncate(count);
        cut.inputs.iter_mut().chain(&mut cut.observed).for_each(|column| column.values.truncate(count));
        cut
    }

    /// The time of the last row that has an observation.
    pub fn last_observed(&self) -> Option<f64> {
        let has_one = |&row: &usize| self.observed.iter().any(|column| !column.values[row].is_nan());
        (0..self.times.len()).rfind(has_one).map(|row| self.times[row])
    }

    /// The time of the first row that lacks an input.
    pub fn first_gap(&self) -> Option<f64> {
        let gaps =
            self.inputs.iter().filter_map(|column| column.values.iter().position(|value| value.is_nan()));
        gaps.min().map(|row| self.times[row])
    }
}
