use bionomic_table::read;

const CLEAN: &str = "year,catch,index\n1965,93.5,1.78\n1966,1212.444,\n1967,195,0.91\n";

/// With gaps made comparable.
fn numbers(text: &str) -> Vec<(String, Vec<Option<f64>>)> {
    let columns = read(text).unwrap_or_else(|fault| panic!("{text}\n{fault}")).columns.into_iter();
    columns
        .map(|column| {
            (
                column.name,
                column.values.iter().map(|value| Some(*value).filter(|value| !value.is_nan())).collect(),
            )
        })
        .collect()
}

#[test]
fn a_clean_table_has_its_numbers_and_no_notes() {
    assert_eq!(numbers(CLEAN)[1], ("catch".into(), vec![Some(93.5), Some(1212.444), Some(195.0)]));
    assert_eq!(numbers(CLEAN)[2].1[1], None);
    assert_eq!(read(CLEAN).unwrap().notes, [""; 0]);
}

#[test]
fn a_table_as_people_save_it_gives_the_same_numbers() {
    for text in [
        "Year;CATCH;Index\r\n1965;93,5;1,78\r\n1966;1.212,444;NA\r\n1967;195;0,91",
        "\u{FEFF}year\tcatch\tindex\r1965\t93.5\t1.78\r1966\t1,212.444\t–\r1967\t195\t.91\r",
        "\"year\",\"catch\",\"index\"\n1965,93.5,1.78\n1966,\"1,212.444\",-\n1967,1.95E+2,0.91\n",
        "year,catch,index\n1965,\"93,5\",\"1,78\"\n1966,\"1 212,444\",n/a\n1967,195,\"0,91\"\n",
        "Hake, Namibia, north\n1993\n,,\nyear,catch,index,\n,(kt),(t/h)\n\n1965,93.5,1.78,\n,,\n1966,1212.444\n1967,195,0.91\nTotal,1500.944,\nSource: a report, 1993\n",
        "year,catch,index\nyear,kt,tonnes an hour\n1967,195,0.91\n1966,1212.444,\n1965,93.5,1.78\n",
        "stock,year,catch,index\nhake,1965-01-01,93.5,1.78\nhake,1966-01-01,1212.444,\nhake,1967-01-01 00:00:00,195,0.91\n",
        "# year   catch  index\n 1965     93.5   1.78\n# a good year\n 1966 1212.444     NA\n 1967      195   0.91\n",
        "sep=;\n;year;catch;index\n1;1965;93.5;1.78\n2;1966;1212.444;\n3;1967;195;0.91\n",
        "| year | catch | index |\n|---|---|---|\n| 1965 | 93.5 | 1.78 |\n| 1966 | 1212.444 | |\n| 1967 | 195 | 0.91 |\n",
    ] {
        assert_eq!(numbers(text), numbers(CLEAN), "{text}");
    }
}

#[test]
fn what_is_left_out_or_moved_is_noted() {
    let table = read("Hake\n\nyear;catch;boat\n1966;2,5;Ada\n\n1965;1;Bea\nSum;3,5").unwrap();
    assert_eq!(table.rows, [6, 4]);
    let notes = table.notes.join(" ");
    for words in [
        "Row 1 is left out: “Hake”",
        "Row 7 is left out",
        "“boat” holds words",
        "decimal mark",
        "rising order",
    ] {
        assert!(notes.contains(words), "{notes}");
    }
}

#[test]
fn dates_within_a_year_are_shares_of_it() {
    let times = &numbers("date,n\n2000-01-01,1\n2000-07-02,2\n2001-12,3")[0].1;
    assert_eq!(times, &[Some(2000.0), Some(2000.5), Some(2001.0 + 334.0 / 365.0)]);
}

#[test]
fn a_fault_names_its_row_and_its_column() {
    for (text, words) in [
        ("year;catch\n1965;1,250\n1966;980", "Row 2, column “catch”: “1,250” could mean 1250 or 1.25"),
        ("year\tcatch\n1965\t1.250\n1966\t980", "Row 2, column “catch”: “1.250” could mean"),
        (
            "year;catch\n1965;1,5\n\n\n1966;2.5",
            "Row 5, column “catch”: “2.5” has another decimal mark than “1,5” in row 2",
        ),
        ("year,catch\n1965,12\n1966,<5\n1967,3", "Row 3, column “catch”: “<5” is not a number"),
        ("year,catch\n1965,12 t\n1966,5 t", "Row 2, column “catch”"),
        ("year,catch\n1965,1e999", "Row 2, column “catch”"),
        ("year,catch\n1965,1\n19x6,2", "Row 3, column “year”"),
        ("year,catch\n1965,1\nabout 1966,2\n1967,3", "Row 3, column “year”"),
        ("date,catch\n01/02/2024,1\n01/03/2024,2", "Row 2, column “date”"),
        ("date,catch\n2023-02-28,1\n2023-02-29,2", "Row 3, column “date”"),
        ("year,catch\n1965,1\n1966,2\n1965,3", "Row 4, column “year”: 1965 is also in row 2"),
        ("year,catch\n1965,1\n,2\n1967,3", "Row 3, column “year”: it is empty"),
        ("year,catch\n1965,1,250", "Row 2 has 3 cells"),
        ("year catch index\n1965 1 2\n1966   3", "Row 3 has 2 cells"),
        ("year,catch,Catch\n1965,1,2", "Two columns"),
        ("1965,1\n1966,2", "no row above it names the columns"),
        ("year,catch\n", "no numbers"),
        ("PK\u{3}\u{4}…", "save the sheet as CSV"),
    ] {
        let fault = read(text).expect_err(text).0;
        assert!(fault.contains(words), "{text}\n{fault}");
    }
}

#[test]
fn a_table_may_have_a_hundred_thousand_rows() {
    let rows = |count: usize| {
        String::from_iter(["t,x\n".into()].into_iter().chain((0..count).map(|t| format!("{t},1\n"))))
    };
    assert_eq!(read(&rows(100_000)).unwrap().rows.len(), 100_000);
    for count in [100_001, 102_000] {
        assert!(read(&rows(count)).unwrap_err().0.contains("100,000 rows"));
    }
}

#[test]
fn any_numbers_come_back_exactly_in_any_dialect() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let values = Vec::from_iter((0..8).map(|_| (random.f64() - 0.3) * 10_f64.powi(random.i32(-9..12))));
        let (separator, mark) =
            [(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("  ", ".")][random.usize(..6)];
        let cell = |value: &f64| {
            if value.abs() < 1e-3 { format!("{value:e}") } else { value.to_string() }.replace('.', mark)
        };
        let rows =
            values.iter().enumerate().map(|(time, value)| format!("{time}{separator}{}\n", cell(value)));
        let text = format!("t{separator}x\n{}", String::from_iter(rows));
        assert_eq!(read(&text).unwrap().columns[1].values, values, "{text}");
    }
}

#[test]
fn no_text_panics_and_every_column_is_whole() {
    let pieces = [
        "year", "1", "2,5", "3.000", ",", ";", "\t", " ", "\n", "\n", "\"", "-", "#", "é", "2001-03", "e",
        "\r",
    ];
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..2000 {
        let text = String::from_iter((0..random.usize(..24)).map(|_| pieces[random.usize(..pieces.len())]));
        if let Ok(table) = read(&text) {
            assert!(table.columns.iter().all(|column| column.values.len() == table.rows.len()), "{text:?}");
        }
    }
}
