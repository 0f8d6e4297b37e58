//! Tells the header and the rows of data from a title, units and notes.

use crate::cell::Cell;
use crate::grid::{Grid, Row, too_many_rows};
use crate::{MOST_ROWS, TableError, quoted};

const MOST_NOTED: usize = 5;

pub struct Layout<'a> {
    /// In lower case. Empty where the header has none.
    pub names: Vec<String>,
    pub body: Vec<&'a Row>,
}

impl Row {
    fn filled(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    fn is_a_comment(&self) -> bool {
        self.cells[0].starts_with('#') && Cell::of(&self.cells[0]) != Cell::Gap
    }

    fn values(&self) -> usize {
        self.cells.iter().filter(|cell| !self.is_a_comment() && Cell::of(cell).is_a_value()).count()
    }

    fn has_a_value_at(&self, column: usize) -> bool {
        !self.is_a_comment() && self.cells.get(column).is_some_and(|cell| Cell::of(cell).is_a_value())
    }

    fn is_of_units(&self) -> bool {
        self.filled().all(|cell| cell.starts_with(['(', '[']) || Cell::of(cell) == Cell::Gap)
    }
}

pub fn find<'a>(grid: &'a Grid, notes: &mut Vec<String>) -> Result<Layout<'a>, TableError> {
    let rows = &grid.rows[..];
    let most = rows.iter().map(Row::values).max().unwrap_or(0);
    if most == 0 {
        return Err(TableError(
            "The table has no numbers. It needs a row of names, and then rows of numbers.".into(),
        ));
    }
    // The column that most often opens the numbers of a row, such as the years.
    let full = Vec::from_iter(rows.iter().filter(|row| row.values() == most));
    let key = full[full.len() / 2].cells.iter().position(|cell| Cell::of(cell).is_a_value()).unwrap_or(0);
    let header = header(rows, key)?;
    let last = rows.iter().rposition(|row| row.has_a_value_at(key)).unwrap_or(header);
    let names = Vec::from_iter(
        rows[header].cells.iter().map(|name| name.trim_start_matches('#').trim().to_lowercase()),
    );
    let mut body = Vec::new();
    let mut left_out = Vec::from_iter(&rows[..header]);
    for (index, row) in rows.iter().enumerate().skip(header + 1) {
        let opens_with_a_digit =
            row.cells.get(key).is_none_or(|cell| cell.is_empty() || cell.starts_with(char::is_numeric));
        // A last row with a slip in its year is data, and one that opens with "Total" is not.
        let is_a_note = index > last && (row.values() == 0 || !opens_with_a_digit);
        let is_of_units = body.is_empty() && row.values() == 0;
        match is_a_note || is_of_units || row.is_a_comment() || row.cells == rows[header].cells {
            true => left_out.push(row),
            false => body.push(row),
        }
    }
    if body.len() > MOST_ROWS {
        return Err(too_many_rows());
    }
    for row in left_out.iter().take(MOST_NOTED) {
        let words = Vec::from_iter(row.filled().map(String::as_str)).join(", ");
        notes.push(format!("Row {} is left out: {}.", row.number, quoted(&words)));
    }
    if left_out.len() > MOST_NOTED {
        notes.push(format!("{} more rows of words are left out.", left_out.len() - MOST_NOTED));
    }
    Ok(Layout { names, body })
}

/// The fullest row of words above the data, and of those the last that does not give units.
fn header(rows: &[Row], key: usize) -> Result<usize, TableError> {
    // A title may be a year by itself, but data follow data.
    let is_data = |index: usize| {
        rows[index].has_a_value_at(key)
            && (rows[index].values() > 1 || rows.get(index + 1).is_none_or(|next| next.values() > 0))
    };
    let first = (0..rows.len()).find(|&index| is_data(index)).unwrap_or(0);
    let width = rows[first..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let merit = |&index: &usize| {
        let row = &rows[index];
        (
            !row.is_of_units(),
            row.filled().count().min(width),
            !row.is_a_comment(),
            !is_units_below(rows, index),
        )
    };
    (0..first).max_by_key(merit).ok_or_else(|| {
        TableError(format!("Row {} has numbers, and no row above it names the columns. Add one, such as “year, catch, index”.", rows[first].number))
    })
}

/// Whether it lies just under a row that names the time, and so gives units that are not in brackets.
fn is_units_below(rows: &[Row], index: usize) -> bool {
    let names_the_time =
        |row: &Row| row.cells.iter().any(|cell| crate::order::is_a_time(&cell.to_lowercase()));
    index > 0 && names_the_time(&rows[index - 1]) && rows[index - 1].cells.len() >= rows[index].cells.len()
}
