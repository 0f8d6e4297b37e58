//! `data` lines, starts that are formulas, and runs that follow a table.

use bionomic_core::data::{Bindings, Course, Record, Sheet};
use bionomic_core::integrate::{Tabulated, Tolerances};
use bionomic_core::{InputError, Model};

use crate::{assert_close, model};

fn run(text: &str, columns: &[(&str, &[f64])], times: &[f64]) -> Result<Tabulated, InputError> {
    let model = model(text);
    let bindings = Bindings { observe: Some(Vec::new()), ..Bindings::default() };
    let record = Record::new(&model, &Sheet { columns: columns.into(), rows: &[] }, &bindings)?;
    Course::new(&model.system(), &record, times[times.len() - 1], &[])?.tabulate(times, Tolerances::default())
}

#[test]
fn a_start_follows_its_formula_until_it_is_set() {
    for start in [
        "init x = d K",
        "init y = 1, x = K(2 - 3d) [0, 9] \"stock\"",
        "x(0) = half; half = K/2",
        "x = K*d",
        "init x = d K y = 1",
    ] {
        let model = model(&format!("x' = -x + x(0); y' = -y; par K = 8, d = 0.5; {start}"));
        assert_eq!(model.warnings(), [], "{start}");
        let mut system = model.system();
        assert_eq!(system.initial()[0], 4.0, "{start}");
        system.set_parameter("K", 20.0).unwrap();
        assert_eq!((system.initial()[0], system.rates(&[0.0, 0.0])[0]), (10.0, 10.0), "{start}");

        let copy = Model::parse_as_written(&system.to_text()).unwrap();
        let mut copy = copy.system();
        copy.set_parameter("K", 2.0).unwrap();
        assert_eq!(copy.initial()[0], 1.0, "{start}");

        system.set_initial("x", 3.0).unwrap();
        system.set_parameter("K", 40.0).unwrap();
        assert_eq!(system.initial()[0], 3.0);
        assert!(system.to_text().contains("init x = 3"));
    }
}

#[test]
fn a_start_that_cannot_be_worked_out_is_refused() {
    for (start, cause) in
        [("y", "no variable"), ("K t", "not the time"), ("ln(-K)", "not a finite"), ("k", "Did you mean K")]
    {
        let faults = Model::parse(&format!("x' = -x; y' = -y; par K = 8; init x = {start}")).unwrap_err();
        assert!(faults[0].message.contains(cause), "{start}: {faults:?}");
    }
}

#[test]
fn data_is_no_reserved_word() {
    for text in [
        "x' = -data x; par data = 2",
        "x' = -data; data = 2x",
        "data' = -2data",
        "x' = -data(x); data(u) = 2u",
    ] {
        assert_eq!(model(text).system().rates(&[1.0]), [-2.0], "{text}");
    }
    let text = "x' = -C - E x\ndata C \"catch\" \"t\", E = 2 [0, 5]\nr <- 3";
    let printed = model(text).system().to_text();
    assert!(printed.contains("data C \"catch\" \"t\"\ndata E = 2 [0, 5]\n"), "{printed}");
    assert_eq!(Vec::from_iter(model(&printed).data()), [0, 1]);
}

#[test]
fn an_input_holds_until_the_next_row() {
    let columns: [(&str, &[f64]); 2] = [("Year", &[2003.0, 2000.0, 2001.0]), ("E", &[0.1, 0.5, -1.0])];
    let times = [2000.5, 2001.0, 2002.0, 2005.0];
    let found = run("x' = -E x; data E; catch = E x; init x = 3", &columns, &times).unwrap();
    for (index, (exponent, effort)) in
        [(-0.25, 0.5), (-0.5, -1.0), (0.5, -1.0), (1.3, 0.1)].into_iter().enumerate()
    {
        assert_close(found.solution.states[0][index], 3.0 * f64::exp(exponent), 1e-8);
        assert_close(found.quantities[0][index], effort * 3.0 * f64::exp(exponent), 1e-8);
    }
    let steps =
        run("x(t+1) = x + E; data E; init x = 10E", &columns, &[2000.0, 2001.0, 2003.0, 2004.0]).unwrap();
    assert_eq!(steps.solution.states[0], [5.0, 5.5, 3.5, 3.6]);
}

#[test]
fn an_event_at_each_row_takes_that_rows_value_once() {
    let columns: [(&str, &[f64]); 2] =
        [("t", &[1990.0, 1991.0, 1992.0, 1993.0]), ("catch", &[0.0, 2.0, 30.0, 400.0])];
    for condition in ["mod(t, 1) == 0", "mod(t, 1) < 0.5", "mod(t, 1) > 0.25"] {
        let text = format!("x' = 0; data C; when {condition}: x = x + C");
        let found = run(&text, &columns, &[1990.0, 1991.9, 1993.9]).unwrap();
        assert_eq!(found.solution.states[0], [0.0, 2.0, 432.0], "{condition}");
    }
}

#[test]
fn a_table_that_cannot_drive_the_model_names_its_cell() {
    let fault = |times: &[f64], catches: &[f64]| {
        let columns = [("year", times), ("catch", catches)];
        run("x(t+1) = x - C; data C", &columns, &[times[0], times[0] + 2.0]).err().unwrap().0
    };
    assert!(fault(&[1.0, 2.0, 3.0], &[1.0, f64::NAN, 1.0]).starts_with("Row 2, column “catch”: it is empty"));
    assert!(fault(&[1.0, 2.0, 1.0], &[1.0; 3]).starts_with("Row 3, column “year”: 1 is also in row 1"));
    assert!(
        fault(&[1.0, 2.5, 3.0], &[1.0; 3]).starts_with("Row 2, column “year”: a map moves in whole steps")
    );
}
