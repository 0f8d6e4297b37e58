//! Turns each column's cells into numbers, by the decimal mark that the table shows it uses.

use crate::cell::{Cell, Date};
use crate::grid::Row;
use crate::layout::Layout;
use crate::{Column, TableError, quoted};

/// Indices into a number's two readings.
const POINT: usize = 0;
const COMMA: usize = 1;

struct Cells<'a> {
    name: &'a str,
    /// Each with its row's number, and its text.
    all: Vec<(usize, &'a str, Cell)>,
}

impl<'a> Cells<'a> {
    /// The first cell that can be read only with this decimal mark.
    fn witness(&self, mark: usize) -> Option<(usize, &'a str)> {
        let shows = |cell: Cell| matches!(cell, Cell::Number(readings) if readings[1 - mark].is_none());
        self.all.iter().find(|entry| shows(entry.2)).map(|entry| (entry.0, entry.1))
    }

    fn mark(&self) -> Result<Option<usize>, TableError> {
        match [POINT, COMMA].map(|mark| self.witness(mark)) {
            [Some(point), Some(comma)] => {
                let [(first, earlier), (row, text)] =
                    if point.0 < comma.0 { [point, comma] } else { [comma, point] };
                let message = format!(
                    "{} has another decimal mark than {} in row {first}. Use one throughout.",
                    quoted(text),
                    quoted(earlier)
                );
                Err(TableError::at(row, self.name, message))
            }
            [point, comma] => Ok(point.map(|_| POINT).or(comma.map(|_| COMMA))),
        }
    }

    fn dates(&self) -> impl Iterator<Item = Date> {
        self.all.iter().filter_map(|entry| if let Cell::Date(date) = entry.2 { Some(date) } else { None })
    }

    fn values(&self, mark: Option<usize>, notes: &mut Vec<String>) -> Result<Vec<f64>, TableError> {
        let first_date = self.dates().next();
        let are_seasons = self.dates().count() > 1 && self.dates().all(Date::may_be_a_season);
        let is_yearly = are_seasons
            || self.dates().all(|date| {
                first_date.is_some_and(|first| (first.month, first.day) == (date.month, date.day))
            });
        if are_seasons {
            notes.push(format!(
                "The seasons in {} are read as the years in which they start.",
                quoted(self.name)
            ));
        } else if first_date.is_some() {
            let how = if is_yearly { "their years" } else { "years, with decimals" };
            notes.push(format!("The dates in {} are read as {how}.", quoted(self.name)));
        }
        let value = |&(row, text, cell): &(usize, &str, Cell)| {
            let refuse =
                |message: String| Err(TableError::at(row, self.name, format!("{} {message}", quoted(text))));
            match cell {
                Cell::Gap => Ok(f64::NAN),
                Cell::Date(date) => Ok(if is_yearly { f64::from(date.year) } else { date.in_years() }),
                Cell::Number(_) if first_date.is_some() => refuse("is not a date, as the others are.".into()),
                Cell::Number([Some(point), Some(comma)]) if point != comma && mark.is_none() => {
                    refuse(format!("could mean {point} or {comma}. Write the numbers with no thousands separator, and at least one with other than three decimals."))
                }
                Cell::Number(readings) => Ok(readings[mark.unwrap_or(POINT)].unwrap_or(f64::NAN)),
                Cell::Text => refuse("is not a number. For a gap, leave the cell empty or write NA. Write a date as 2001-03-31.".into()),
            }
        };
        self.all.iter().map(value).collect()
    }
}

pub fn read_all(layout: &Layout, separator: u8, notes: &mut Vec<String>) -> Result<Vec<Column>, TableError> {
    let Layout { names, body } = layout;
    // Between spaces, nothing shows which cell is missing.
    let misfits =
        |row: &&&Row| row.cells.len() > names.len() || separator == b' ' && row.cells.len() < names.len();
    if let Some(Row { number, cells }) = body.iter().find(misfits) {
        let advice = if separator == b',' { " A number with a comma in it must be in quotes." } else { "" };
        let message = format!(
            "Row {number} has {} cells, and the header names {} columns.{advice}",
            cells.len(),
            names.len()
        );
        return Err(TableError(message));
    }
    let mut kept: Vec<Cells> = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let texts = body.iter().map(|row| (row.number, row.cells.get(index).map_or("", String::as_str)));
        let all = Vec::from_iter(texts.map(|(row, text)| (row, text, Cell::of(text))));
        let has_values = all.iter().any(|entry| entry.2.is_a_value());
        // A column of "12 t", or of dates in another form, is meant as numbers.
        let is_of_words =
            all.iter().any(|entry| entry.2 == Cell::Text && entry.1.starts_with(char::is_alphabetic));
        match () {
            _ if name.is_empty() && has_values => {
                notes.push(format!("Column {} has no name, and is left out.", index + 1))
            }
            _ if name.is_empty() => {}
            _ if is_of_words && !has_values => {
                notes.push(format!("The column {} holds words, and is left out.", quoted(name)))
            }
            _ if kept.iter().any(|other| other.name == name) => {
                return Err(TableError(format!("Two columns are named {}. Rename one.", quoted(name))));
            }
            _ => kept.push(Cells { name, all }),
        }
    }
    let marks = kept.iter().map(Cells::mark).collect::<Result<Vec<_>, _>>()?;
    let shared = match [POINT, COMMA].map(|mark| marks.contains(&Some(mark))) {
        [true, false] => Some(POINT),
        [false, true] => Some(COMMA),
        // Where the decimal mark is a comma, programs part the cells with something else.
        _ => (separator == b',').then_some(POINT),
    };
    if marks.contains(&Some(COMMA)) {
        notes.push("A comma is read as the decimal mark.".into());
    }
    let column = |(cells, mark): (&Cells, Option<usize>)| {
        Ok(Column { name: cells.name.into(), values: cells.values(mark.or(shared), notes)? })
    };
    kept.iter().zip(marks).map(column).collect()
}
