//! XPPAUT's tables that have a formula, and the sums that `special` makes with them.

use super::arrays::Line;
use super::formula::refuse;
use super::line::Text;
use crate::language::{MOST_STATES, ModelError};

/// `table w % 21 -10 10 exp(-abs(t))`.
pub struct Table {
    pub name: String,
    points: usize,
    from: f64,
    gap: f64,
}

impl Table {
    /// With the lines of the functions that stand for it: its formula, a number's cell, and the straight line across that.
    pub fn read(text: Text) -> Result<(Self, [Line; 3]), ModelError> {
        let mut rest = text;
        let [name, sign, points, from, to] = [(); 5].map(|()| {
            let (word, _, after) = rest.trimmed().split(char::is_whitespace);
            rest = after;
            word.squeezed()
        });
        let shape = points.parse::<usize>().ok().zip(from.parse::<f64>().ok().zip(to.parse::<f64>().ok()));
        let shape = shape.filter(|&(points, (from, to))| {
            sign == "%" && points > 1 && from < to && (to - from).is_finite()
        });
        let (points, (from, to)) = shape.ok_or_else(|| refuse(text.at(), "Tables from files", "table"))?;
        let gap = (to - from) / (points - 1) as f64;
        let line = |code: String| Vec::from_iter(code.chars().map(|character| (character, text.at())));
        let at = |cell: &str| format!("{name}_at(({from})+{gap}*({cell}))");
        let [low, high] = [format!("{name}_cell(x)"), format!("{name}_cell(x)+1")].map(|cell| at(&cell));
        let lines = [
            [&line(format!("{name}_at(t)=")), rest.0].concat(),
            line(format!("{name}_cell(x)=max(0,min({},flr((x-({from}))/{gap})))", points - 2)),
            line(format!("{name}(x)={low}+({high}-{low})*((x-({from}))/{gap}-{name}_cell(x))")),
        ];
        Ok((Self { name, points, from, gap }, lines))
    }

    /// Where its entry with this index lies.
    pub fn place(&self, index: usize) -> Option<f64> {
        (index < self.points).then_some(self.from + self.gap * index as f64)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Ends {
    Mirrored,
    Zero,
    Joined,
}

/// `special k=conv(even,51,12,w,u0)` or `special k=mmult(10,10,w,u0)`.
pub struct Network {
    pub name: String,
    pub table: String,
    /// The first of the variables that it sums over.
    pub root: String,
    /// `None` for a matrix.
    ends: Option<Ends>,
    outputs: i64,
    /// A convolution's on either side, or a matrix's columns.
    reach: i64,
}

impl Network {
    pub fn read(text: Text) -> Result<Self, ModelError> {
        let code = text.lowered();
        let parts = Vec::from_iter(code.split(['=', '(', ',', ')']).filter(|part| !part.is_empty()));
        let count = |text: &str| {
            text.parse::<i64>().ok().filter(|count| (1..=4 * MOST_STATES as i64).contains(count))
        };
        let network = |name: &str, ends, outputs, reach, table: &str, root: &str| {
            Some(Self {
                name: name.into(),
                table: table.into(),
                root: root.into(),
                ends,
                outputs: count(outputs)?,
                reach: count(reach)?,
            })
        };
        let found = match parts[..] {
            [name, "conv", ends, outputs, reach, table, root] => {
                let kinds =
                    [('e', Ends::Mirrored), ('0', Ends::Zero), ('z', Ends::Zero), ('p', Ends::Joined)];
                let ends = kinds.into_iter().find(|kind| ends.starts_with(kind.0));
                ends.and_then(|ends| network(name, Some(ends.1), outputs, reach, table, root))
            }
            [name, "mmult", columns, rows, table, root] => network(name, None, rows, columns, table, root),
            _ => None,
        };
        found.ok_or_else(|| refuse(text.at(), "Networks other than conv and mmult", "special"))
    }

    /// Of one output: each weight's index in the table, and how far past the root its variable is.
    pub fn terms(&self, output: i64) -> Option<Vec<(usize, i64)>> {
        let Self { outputs, reach, .. } = *self;
        (0..outputs).contains(&output).then_some(())?;
        let Some(ends) = self.ends else {
            return Some((0..reach).map(|column| ((output * reach + column) as usize, column)).collect());
        };
        let term = |offset: i64| {
            let place = output + offset;
            let place = match ends {
                Ends::Mirrored if place.abs() < outputs => place.abs(),
                Ends::Mirrored if place.abs() < 2 * outputs => (2 * outputs - 2 - place.abs()).abs(),
                Ends::Zero if (0..outputs).contains(&place) => place,
                Ends::Joined => place.rem_euclid(outputs),
                _ => return None,
            };
            Some(((offset + reach) as usize, place))
        };
        Some((-reach..=reach).filter_map(term).collect())
    }
}
