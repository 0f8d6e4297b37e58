//! Two fleets, and the price of closing ground to each.

use std::sync::LazyLock;

use bionomic_core::economics::{Allocation, Fleet, Fleets};
use bionomic_core::{InputError, System, linspace};
use bionomic_plot::{Axis, Chart, Ink, Key, Mark, Marker};
use serde::{Deserialize, Serialize};

use super::tables::{Cell, PRINTED, PROFIT_TOLERANCE, STOCK_TOLERANCE};
use super::{TRACES, TWO_FLEETS, discount_rate, steady};
use bionomic_figures::views::grid::{self, Layers, Resolution};
use bionomic_figures::{
    Chapter, Control, Controls, Figure, Quantities, Running, Scene, Settings, Setup, Table, Work,
};

const OPEN: [&str; 2] = ["alpha1", "alpha2"];

fn controls() -> Controls {
    let tables = [("4", "4"), ("5", "5"), ("6", "6"), ("7", "7"), ("8", "8")];
    Controls::parameters(&TWO_FLEETS).without(&["E1", "E2"]).and(discount_rate()).and(Control::choice(
        "table",
        "the paper's table",
        &tables,
    ))
}

pub fn figure() -> Figure {
    Figure::heavy("reserves", "What a reserve costs", controls(), ask, start, draw)
        .showing(&["alpha1", "alpha2", "table"])
        .of(|settings| settings.system(&TWO_FLEETS))
}

pub fn fleets() -> Result<Fleets, InputError> {
    Fleets::new(
        &TWO_FLEETS.system(),
        &["E1", "E2"].map(|effort| Fleet { effort, limit: f64::INFINITY }),
        "rent",
    )
}

/// `None` if the cod die out unfished.
fn unfished(settings: &Settings) -> Option<System<'static>> {
    let stocks = steady::living(&settings.including(&[("alpha", 0.5)]), 0.0)?;
    Some(settings.system(&TWO_FLEETS).starting_at(&stocks))
}

pub fn optimum(fleets: &Fleets, settings: &Settings) -> Option<Allocation> {
    fleets.optimum(&unfished(settings)?, settings["delta"])
}

pub fn opened(settings: &Settings, [young, old]: [f64; 2]) -> Settings {
    settings.with(&[(OPEN[0], young), (OPEN[1], old)])
}

pub fn record(best: Option<&Allocation>, quantities: &mut Quantities) {
    quantities.set_each(&["reserve_x1", "reserve_x2"], best.map(|best| &best.state[..]));
    quantities.set_each(&["reserve_E1", "reserve_E2"], best.map(|best| &best.efforts[..]));
    quantities.set("reserve_profit", best.map(|best| best.rent));
}

pub fn agrees(cell: &Cell, found: &Allocation) -> bool {
    (cell.profit - found.rent).abs() < PROFIT_TOLERANCE
        && (0..2).all(|i| (cell.stocks[i] - found.state[i]).abs() < STOCK_TOLERANCE)
}

fn mark(cell: &Cell, found: Option<&Allocation>) -> &'static str {
    match found {
        None => "not computed",
        Some(found) if agrees(cell, found) => "agrees",
        Some(_) => "misprint",
    }
}

/// The best steady state for every pair of open shares.
#[derive(Serialize, Deserialize)]
struct Closures {
    unfished: Option<Setup>,
    discount: f64,
}

fn ask(settings: &Settings) -> Closures {
    Closures {
        unfished: unfished(settings).map(|system| Setup::sweeping(&system, &OPEN)),
        discount: settings["delta"],
    }
}

fn start(Closures { unfished, discount }: Closures) -> Result<Running<'static, Layers>, InputError> {
    let fleets = fleets()?;
    let best = move |open: [f64; 2]| {
        let mut system = unfished.as_ref()?.system(&TWO_FLEETS);
        OPEN.iter().zip(open).try_for_each(|(name, share)| system.set_parameter(name, share)).ok()?;
        fleets.optimum(&system, discount)
    };
    Ok(grid::job(Resolution { first: 2, last: 64, batch: 12 }, move |open| {
        best(open).map_or([f64::NAN; 3], |best| [best.rent, best.state[0], best.state[1]])
    }))
}

/// One of the paper's tables, recomputed at the paper's own values whatever the sliders say.
fn recomputed(number: usize, fleets: &Fleets, quantities: &mut Quantities) -> Result<Table, InputError> {
    static CHAPTER: LazyLock<Chapter> = LazyLock::new(super::chapter);
    let paper = CHAPTER.settings(&[])?;
    let mut table = Table::new(
        &format!("The paper's Table {number}"),
        &["$α_1, α_2$", "printed profit and stocks", "computed", "mark"],
    );
    for (row, cell) in PRINTED.iter().filter(|cell| cell.table == number).enumerate() {
        let found = optimum(fleets, &opened(&paper, cell.open));
        let names = ["profit", "x1", "x2"].map(|name| format!("row{}_{name}", row + 1));
        let values = found.as_ref().map(|found| [found.rent, found.state[0], found.state[1]]);
        quantities.set_each(&names.each_ref().map(String::as_str), values.as_ref().map(|values| &values[..]));
        table = table.row(&[
            &format!("${}, {}$", cell.open[0], cell.open[1]),
            &format!("{} $({}, {})$", cell.profit, cell.stocks[0], cell.stocks[1]),
            &format!("{{{}:6}} $({{{}}}, {{{}}})$", names[0], names[1], names[2]),
            mark(cell, found.as_ref()),
        ]);
    }
    Ok(table)
}

fn draw(settings: &Settings, work: &Work<Layers>) -> Result<Scene, InputError> {
    let fleets = fleets()?;
    let open = settings.values(OPEN);
    let best = optimum(&fleets, settings);
    let free = optimum(&fleets, &opened(settings, [1.0, 1.0]));
    let mut quantities = Quantities::default();
    record(best.as_ref(), &mut quantities);
    quantities.set(
        "kept",
        best.as_ref()
            .zip(free.as_ref().filter(|free| free.rent > 0.0))
            .map(|(best, free)| 100.0 * best.rent / free.rent),
    );

    let [mut profit, young, old] = grid::layers(&work.output, ["profit", "", ""], Ink::Gold);
    let top = free.as_ref().map_or(1.0, |free| free.rent.max(1.0));
    profit.key = Key::Ramp { min: 0.0, max: top, ink: Ink::Gold };
    let unit = 10_f64.powf(top.log10().floor()) / 10.0;
    let levels = [0.6, 0.83, 0.9, 0.945, 0.975].map(|share| (share * top / unit).round() * unit);
    let axes = [
        Axis::new("immature ground open, $α_1$", 0.0, 1.0),
        Axis::new("mature ground open, $α_2$", 0.0, 1.0),
    ];
    let number = 4 + settings.choice("table");
    let listed = PRINTED.iter().filter(|cell| cell.table == number).map(|cell| {
        Mark::point(cell.open, Marker::Cross, Ink::Text).series(format!("case in Table {number}"))
    });
    let heat = grid::with_contours(grid::chart(profit, axes, OPEN), &levels)
        .with(listed)
        .with([grid::you_are_here(open)]);

    let amount = Axis::new("best stocks, closing one ground", 0.0, 5.0)
        .holding(young.values.iter().chain(&old.values).copied());
    let mut stocks = Chart::new(Axis::new("share of that ground open", 0.0, 1.0), amount);
    for (field, trace) in [young, old].iter().zip(TRACES) {
        let shares = || linspace(1.0, 0.0, field.side).into_iter();
        stocks.marks.push(
            Mark::curve(shares().map(|share| [share, field.at([share, 1.0])]), trace.ink)
                .label(format!("{}, closing immature", trace.symbol())),
        );
        stocks.marks.push(
            Mark::curve(shares().map(|share| [share, field.at([1.0, share])]), trace.ink)
                .dashed()
                .label(format!("{}, closing mature", trace.symbol())),
        );
    }
    let sentence = match best.as_ref().map(|best| [0, 1].map(|fleet| best.efforts[fleet] > 0.0)) {
        None => "The search found no steady state that meets Pontryagin's conditions here.",
        Some([false, false]) => {
            "Neither fleet is worth sending out, so nobody fishes. The stocks rest at {reserve_x1} and {reserve_x2}."
        }
        Some([false, true]) => {
            "The fleet for immature cod stays in port: its catch is not worth the cost and the loss to the stock. The other earns {reserve_profit:5}."
        }
        Some([true, false]) => {
            "The fleet for mature cod stays in port: its catch is not worth the cost and the loss to the stock. The other earns {reserve_profit:5}."
        }
        Some([true, true]) => {
            "Efforts of {reserve_E1} and {reserve_E2} hold the stocks at {reserve_x1} and {reserve_x2}, and earn {reserve_profit:5}."
        }
    };
    let share = quantities
        .get("kept")
        .filter(|&kept| kept > 0.0 && open != [1.0, 1.0])
        .map_or("", |_| " That is {kept~100}% of the profit with no reserves.");
    let table = recomputed(number, &fleets, &mut quantities)?;
    Ok(Scene::new(quantities, format!("{sentence}{share}")).picture(heat).picture(stocks).table(table))
}

#[test]
fn a_case_that_the_solver_fails_on_is_not_called_a_misprint() {
    assert_eq!(mark(&PRINTED[0], None), "not computed");
}
