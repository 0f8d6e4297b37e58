//! Cuts the text into rows and cells, by whichever separator makes the most numbers of it.

use crate::cell::Cell;
use crate::{MOST_COLUMNS, MOST_ROWS, TableError};

/// In a tie, the first wins. A space stands for any run of spaces.
const SEPARATORS: [u8; 5] = [b'\t', b';', b',', b'|', b' '];
const LINES_TRIED: usize = 200;
/// For a title, a header and notes.
const SPARE_LINES: usize = 1000;

pub struct Row {
    /// Its line, counted from 1.
    pub number: usize,
    /// Trimmed, and with none that is empty at the end.
    pub cells: Vec<String>,
}

pub struct Grid {
    /// Those that are not empty.
    pub rows: Vec<Row>,
    pub separator: u8,
}

pub fn too_many_rows() -> TableError {
    TableError(format!("A table may have {},000 rows, and this one has more.", MOST_ROWS / 1000))
}

pub fn split(text: &str) -> Result<Grid, TableError> {
    let text = text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches('\u{1A}')
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    let is_filled = |line: &&str| line.contains(char::is_alphanumeric);
    if text.lines().filter(is_filled).nth(MOST_ROWS + SPARE_LINES).is_some() {
        return Err(too_many_rows());
    }
    let sample = Vec::from_iter(text.lines().filter(is_filled).take(LINES_TRIED)).join("\n");
    let merit = |separator: &u8| {
        let rows = rows(&sample, *separator).filter(|row| row.cells.len() > 1);
        let count = |row: Row| row.cells.iter().filter(|cell| Cell::of(cell).is_a_value()).count();
        // A space also lies between words and within numbers, so it must make a whole row of values.
        let is_whole = |row: &Row| row.cells.iter().all(|cell| Cell::of(cell) != Cell::Text);
        rows.filter(|row| *separator != b' ' || is_whole(row) && !sample.contains('\t'))
            .map(count)
            .sum::<usize>()
    };
    let separator = SEPARATORS.into_iter().rev().max_by_key(merit).unwrap_or(b',');
    let rows = Vec::from_iter(rows(&text, separator));
    match rows.iter().find(|row| row.cells.len() > MOST_COLUMNS) {
        Some(Row { number, cells }) => Err(TableError(format!(
            "Row {number} has {} cells, and a table may have {MOST_COLUMNS} columns.",
            cells.len()
        ))),
        None => Ok(Grid { rows, separator }),
    }
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    reader.into_records().flatten().filter_map(move |record| {
        // A record's position is where the one before it ended, ahead of any empty lines.
        let position = record.position()?;
        let skipped = text[position.byte() as usize..].bytes().take_while(|&byte| byte == b'\n').count();
        let kept = record.iter().filter(|cell| separator != b' ' || !cell.is_empty());
        let mut cells = Vec::from_iter(kept.map(tidied));
        if separator == b' ' && cells.len() > 1 && cells[0] == "#" {
            cells.remove(0);
            cells[0].insert(0, '#');
        }
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Row { number: position.line() as usize + skipped, cells })
    })
}

/// Quotes that follow a space are not the reader's to take off.
fn tidied(cell: &str) -> String {
    let cell = cell.trim_matches(|sign: char| sign.is_whitespace() || sign == '\u{200B}');
    let inner = cell.strip_prefix(['"', '“']).and_then(|rest| rest.strip_suffix(['"', '”']));
    inner.unwrap_or(cell).trim().into()
}
