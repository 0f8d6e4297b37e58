//! Reads a table of numbers, as people and spreadsheets save one. It never guesses in silence: what it decides or
//! leaves out is in the notes, and what could mean two things is refused.

mod cell;
mod column;
mod grid;
mod layout;
mod order;
pub mod published;

use std::fmt;

const MOST_ROWS: usize = 100_000;
const MOST_COLUMNS: usize = 200;
const MOST_BYTES: usize = 20_000_000;
/// The most characters of a cell that a message repeats.
const MOST_QUOTED: usize = 40;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub columns: Vec<Column>,
    /// Where each row stands in the file, counted from 1 as a spreadsheet does.
    pub rows: Vec<usize>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// In lower case.
    pub name: String,
    /// NaN in a gap.
    pub values: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TableError(pub String);

impl fmt::Display for TableError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for TableError {}

impl TableError {
    fn at(row: usize, column: &str, message: impl fmt::Display) -> Self {
        Self(format!("Row {row}, column {}: {message}", quoted(column)))
    }
}

fn quoted(text: &str) -> String {
    let cut = String::from_iter(text.chars().take(MOST_QUOTED));
    format!("“{cut}{}”", if cut.len() < text.len() { "…" } else { "" })
}

/// ```
/// let table = bionomic_table::read("Hake\n\nYear;Catch\n1966;212,4\n1965;-\n")?;
/// assert_eq!(table.columns[0].values, [1965.0, 1966.0]);
/// assert_eq!((&*table.columns[1].name, table.columns[1].values[1]), ("catch", 212.4));
/// # Ok::<(), bionomic_table::TableError>(())
/// ```
pub fn read(text: &str) -> Result<Table, TableError> {
    if text.len() > MOST_BYTES {
        let [size, most] = [text.len(), MOST_BYTES].map(|bytes| bytes.div_ceil(1_000_000));
        return Err(TableError(format!("The table has {size} MB, and may have {most}.")));
    }
    if text.starts_with("PK\u{3}\u{4}") || text.contains('\0') {
        return Err(TableError(
            "This is not a text file. In a spreadsheet, save the sheet as CSV, or copy its cells.".into(),
        ));
    }
    let grid = grid::split(text)?;
    let mut notes = Vec::new();
    let layout = layout::find(&grid, &mut notes)?;
    let columns = column::read_all(&layout, grid.separator, &mut notes)?;
    let mut table = Table { columns, rows: layout.body.iter().map(|row| row.number).collect(), notes };
    order::by_time(&mut table)?;
    Ok(table)
}
