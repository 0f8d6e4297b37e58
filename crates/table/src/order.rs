//! Puts the rows in order of time.

use crate::{Table, TableError, quoted};

const TIMES: [&str; 7] = ["year", "years", "yr", "date", "time", "t", "day"];
/// Beside one of these, a year may well repeat.
const PARTS_OF_A_YEAR: [&str; 5] = ["quarter", "season", "month", "week", "day"];

pub fn is_a_time(name: &str) -> bool {
    TIMES.contains(&name)
}

/// Does nothing unless a column's name says that it is the time.
pub fn by_time(table: &mut Table) -> Result<(), TableError> {
    let Some(time) = table.columns.iter().find(|column| is_a_time(&column.name)) else { return Ok(()) };
    if table
        .columns
        .iter()
        .any(|other| other.name != time.name && PARTS_OF_A_YEAR.contains(&other.name.as_str()))
    {
        return Ok(());
    }
    let name = time.name.clone();
    let times = &time.values;
    if let Some(gap) = times.iter().position(|time| time.is_nan()) {
        return Err(TableError::at(table.rows[gap], &name, "it is empty, and each row needs its time."));
    }
    if name == "date" && times.iter().all(|time| (10_000.0..100_000.0).contains(time)) {
        table.notes.push("The dates look like a spreadsheet's count of days, and are left as that.".into());
    }
    let mut order = Vec::from_iter(0..times.len());
    order.sort_by(|&a, &b| times[a].total_cmp(&times[b]));
    if let Some(&[first, second]) = order.windows(2).find(|pair| times[pair[0]] == times[pair[1]]) {
        let message =
            format!("{} is also in row {}. Keep one row for each time.", times[first], table.rows[first]);
        return Err(TableError::at(table.rows[second], &name, message));
    }
    if !order.is_sorted() {
        table.notes.push(format!("The rows are put in rising order of {}.", quoted(&name)));
        table.rows = order.iter().map(|&index| table.rows[index]).collect();
        for column in &mut table.columns {
            column.values = order.iter().map(|&index| column.values[index]).collect();
        }
    }
    Ok(())
}
