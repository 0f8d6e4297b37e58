//! The life cycle, the age pyramid, and the Ricker curve.

use bionomic_core::maps::cobweb;
use bionomic_core::{InputError, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Route};

use super::ages::{Ages, Harvesting};
use super::{parameters, whole_model};
use bionomic_figures::views::bifurcation::at_value;
use bionomic_figures::views::{Trace, flows};
use bionomic_figures::{Control, Controls, Figure, Quantities, Scene, Settings, Table};

pub const YEARS: usize = 60;
const SHOWN_AGES: usize = 9;

pub fn figures() -> [Figure; 3] {
    let year = |default: f64| Control::slider("year", "year shown", default, 0.0, YEARS as f64).whole();
    let start = Control::choice(
        "start",
        "start from",
        &[("recruits", "recruits alone"), ("gap", "a gap at age 2"), ("rest", "the equilibrium")],
    );
    let eggs = Control::slider("P_0", "eggs at the start", 200.0, 0.0, 8000.0);
    let generations = Controls(
        parameters()
            .0
            .into_iter()
            .filter(|control| ["ln_alpha", "beta"].contains(&control.name.as_str()))
            .collect(),
    );
    [
        Figure::new(
            "fishery",
            "A stock of many ages",
            whole_model().and(year(YEARS as f64)).defaults(&[("h", 0.0), ("ln_alpha", 2.45)]),
            opening,
        )
        .showing(&["h", "year"])
        .playing("year", 0.0, YEARS as f64),
        Figure::new("cycle", "One year at a time", whole_model().and(year(0.0)).and(start), cycle)
            .showing(&["year", "start", "rule"])
            .playing("year", 0.0, 30.0),
        Figure::new(
            "ricker",
            "The Ricker curve, with one generation at a time",
            generations.and(eggs).ranged("ln_alpha", -1.0, 4.0).defaults(&[("ln_alpha", 1.7)]),
            ricker,
        )
        .showing(&["ln_alpha", "P_0"]),
    ]
}

/// A bar for each of the first ages. `usual` is outlined behind them.
fn pyramid(state: &[f64], usual: &[f64], most: f64) -> Chart {
    let shown = state.len().min(SHOWN_AGES);
    let chart = Chart::plane(
        Axis::new("fish", -100.0, 1200.0).holding(state.iter().copied().chain([most])),
        Axis::new("age", 0.4, shown as f64 + 0.6),
    );
    let bar = |age: usize, fish: f64| {
        [[0.0, 0.62], [fish, 0.62], [fish, 1.38], [0.0, 1.38]].map(|[x, y]| [x, y + age as f64])
    };
    let nursery = Mark::area(
        [chart.x.scale.min, chart.x.scale.max]
            .into_iter()
            .zip([[0.4, 2.5], [2.5, 0.4]])
            .flat_map(|(x, ys)| ys.map(|y| [x, y])),
        Ink::Green,
    );
    let name = Mark::words(vec![[0.82 * chart.x.scale.max, 2.0]], "protected", Ink::Green);
    let ink = |age: usize| {
        if state[age] < 0.0 {
            Ink::Orange
        } else if age < 2 {
            Ink::Purple
        } else {
            Ink::Blue
        }
    };
    let by_age = |classes: &[f64]| {
        Mark::curve(classes.iter().zip(1..).map(|(&fish, age)| [fish, f64::from(age)]), Ink::Text).hidden()
    };
    let negative = (0..shown).find(|&age| state[age] < 0.0).map(|age| {
        Mark::point([state[age], age as f64 + 1.0], Marker::Cross, Ink::Orange).label("negative").ornament()
    });
    chart
        .with([nursery.faint(), name])
        .with((0..shown).map(|age| Mark::area(bar(age, state[age]), ink(age)).strong()))
        .with(
            (0..shown)
                .map(|age| Mark::curve(bar(age, usual[age].max(0.0)), Ink::Text).thin().faint().ornament()),
        )
        .with([by_age(state).series("fish this year"), by_age(usual).series("fish at equilibrium")])
        .with(negative)
}

/// The eggs laid in each year.
pub fn history(ages: &Ages, run: &[Vec<f64>], years: usize) -> Chart {
    let eggs: Vec<_> = run.iter().enumerate().map(|(year, state)| [year as f64, ages.spawn(state)]).collect();
    Chart::new(
        Axis::new("years", 0.0, years as f64),
        Axis::new("eggs $P$", 0.0, 5000.0).holding(eggs.iter().map(|point| point[1])),
    )
    .with([Mark::curve(eggs, Ink::Green).name("eggs")])
}

/// What the printed rule has done that no fish could.
pub fn warning(run: &[Vec<f64>], years: usize) -> &'static str {
    match run.iter().flatten().any(|&fish| fish < -1e-9) {
        _ if run.len() <= years => {
            " The printed catch rule drives the eggs negative, and the run then blows up."
        }
        true => " Along the way, the printed catch rule makes a class negative.",
        false => "",
    }
}

pub fn outcome(ages: &Ages, quantities: &Quantities, ln_alpha: f64) -> &'static str {
    match quantities.get("ln_alpha_max") {
        _ if ages.is_barren() => "No fish lives to lay an egg, so the stock dies out.",
        _ if ln_alpha <= 0.0 => {
            "Even with no crowding, an egg leaves no more than one egg behind it. The stock dies out."
        }
        Some(limit) if (ln_alpha - limit).abs() < 1e-9 => {
            "A productivity of {ln_alpha:5} is exactly the most that the stock can bear. A small disturbance neither grows nor fades, to first order."
        }
        Some(limit) if ln_alpha > limit => {
            "The stock cannot settle: its productivity of {ln_alpha~ln_alpha_max} is above the {ln_alpha_max~ln_alpha} that it can bear."
        }
        Some(_) if ln_alpha >= 1.0 => {
            "The swings die away, and the stock settles at {P_star} eggs a year. It could bear a productivity of {ln_alpha_max~ln_alpha}."
        }
        _ => "The stock's equilibrium is {P_star} eggs a year.",
    }
}

fn opening(settings: &Settings) -> Result<Scene, InputError> {
    let mut ages = Ages::of(settings);
    let ln_alpha = settings["ln_alpha"];
    let run = ages.run(ages.nudged(ln_alpha), ln_alpha, YEARS);
    let quantities = ages.quantities(ln_alpha);
    let most = run.iter().map(|state| state[0]).fold(0.0, f64::max);
    // What the harvest takes off the productivity of the same fish.
    let unfished = Ages::of(&settings.with(&[("h", 0.0)]));
    let quantities = quantities.with("harvest_cost", (unfished.lifetime_eggs / ages.lifetime_eggs).ln());
    let bars =
        pyramid(&run[(settings["year"] as usize).min(run.len() - 1)], &ages.equilibrium(ln_alpha), most);
    let sentence = [outcome(&ages, &quantities, ln_alpha), warning(&run, YEARS)].concat();
    Ok(Scene::new(quantities, sentence).picture(bars).picture(at_value(
        history(&ages, &run, YEARS),
        "year",
        settings["year"],
    )))
}

/// The top left corner of this year's matrix.
fn leslie_table(ages: &Ages, egg_survival: f64, quantities: &mut Quantities) -> Table {
    const HEADS: [&str; 6] =
        ["Leslie matrix", "from age 1", "from age 2", "from age 3", "from age 4", "from age 5"];
    let matrix = ages.leslie(egg_survival);
    let shown = ages.count().min(5);
    (0..shown).fold(
        Table::new("The first rows and columns of this year's Leslie matrix", &HEADS[..=shown]),
        |table, row| {
            let mut cells = vec![format!("to age {}", row + 1)];
            for column in 0..shown {
                let name = format!("leslie_{}{}", row + 1, column + 1);
                quantities.set(&name, matrix[(row, column)]);
                cells.push(if matrix[(row, column)] == 0.0 { "·".into() } else { format!("{{{name}:2}}") });
            }
            table.row(&cells.iter().map(String::as_str).collect::<Vec<_>>())
        },
    )
}

fn cycle(settings: &Settings) -> Result<Scene, InputError> {
    let mut ages = Ages::of(settings);
    let ln_alpha = settings["ln_alpha"];
    let usual = ages.equilibrium(ln_alpha);
    let mut start = ages.equilibrium(if ln_alpha > 0.0 { ln_alpha } else { 1.0 });
    match settings.choice("start") {
        0 => start[1..].fill(0.0),
        1 => start[1] = 0.0,
        _ => {}
    }
    let run = ages.run(start, ln_alpha, YEARS);
    let year = (settings["year"] as usize).min(run.len() - 1);
    let most = run.iter().map(|state| state[0]).fold(0.0, f64::max);
    let state = &run[year];
    let spawn = ages.spawn(&run[year]);
    let taken = |age: usize| {
        ages.harvest[age]
            * if ages.rule == Harvesting::Printed { state[age] } else { ages.row(age).0 * state[age - 1] }
    };
    let dying = |age: usize| state[age] * if age + 1 < state.len() { 1.0 - ages.survival[age] } else { 1.0 };
    let mut quantities = ages
        .quantities(ln_alpha)
        .with("eggs", spawn)
        .with("recruits", spawn * ages.egg_survival(spawn, ln_alpha))
        .with("catch", (2..state.len()).map(taken).sum::<f64>());
    quantities.set_each(
        &["up_1", "up_2", "dead_1", "dead_2", "dead_3"],
        Some(&[
            state[0] - dying(0),
            state[1] - dying(1),
            dying(0),
            dying(1),
            (2..state.len()).map(dying).sum(),
        ]),
    );
    let traces = [
        Trace::new("age 1, safe", Ink::Purple, 0.0),
        Trace::new("age 2, safe", Ink::Purple, 0.0),
        Trace::new("ages 3 and up", Ink::Blue, 0.0),
    ];
    let arrows = [
        (Route::InFromLeft(0), "recruits", "from the eggs $P$", "recruits", Ink::Green),
        (Route::Down(0), "grow up", "$px_1$", "up_1", Ink::Purple),
        (Route::Down(1), "grow up", "$px_2$", "up_2", Ink::Purple),
        (Route::OutToRight(0), "die", "", "dead_1", Ink::Muted),
        (Route::OutToRight(1), "die", "", "dead_2", Ink::Muted),
        (Route::OutToRight(2), "die", "", "dead_3", Ink::Muted),
        (Route::OutToLeft(2), "caught", "", "catch", Ink::Orange),
    ];
    let diagram =
        flows::diagram(&traces, &[state[0], state[1], state[2..].iter().sum()], &arrows, &quantities, 1000.0);
    let lowest =
        (0..state.len()).min_by(|&a, &b| state[a].total_cmp(&state[b])).filter(|&age| state[age] < -1e-9);
    quantities.set_each(
        &["negative_age", "negative_class"],
        lowest.map(|age| [age as f64 + 1.0, state[age]]).as_ref().map(|pair| &pair[..]),
    );
    let sentence = match (lowest, quantities.get("recruits")) {
        _ if year < settings["year"] as usize => {
            "The printed catch rule has driven the eggs negative, and the run has blown up."
        }
        (Some(_), _) => {
            "In year {year}, there are {negative_class} fish of age {negative_age}. The printed rule has caught more than there were."
        }
        (_, Some(_)) => {
            "In year {year}, the stock lays {eggs} eggs, of which {recruits} will be next year's recruits."
        }
        _ => "The run is about to blow up.",
    };
    let table = leslie_table(&ages, ages.egg_survival(spawn, ln_alpha), &mut quantities);
    Ok(Scene::new(quantities, sentence).picture(diagram).picture(pyramid(state, &usual, most)).table(table))
}

fn ricker(settings: &Settings) -> Result<Scene, InputError> {
    const GENERATIONS: usize = 24;
    let [ln_alpha, crowding, start] = settings.values(["ln_alpha", "beta", "P_0"]);
    let next = |eggs: f64| eggs * (ln_alpha - crowding * eggs).exp();
    let axis =
        |label: &str| Axis::new(label, 0.0, 4000.0).holding([next(1.0 / crowding), start, 2.0 / crowding]);
    let web = cobweb(&next, start, GENERATIONS);
    let top = axis("").scale.max;
    let rest = Some(ln_alpha / crowding).filter(|&eggs| eggs > 0.0);
    let chart =
        Chart::plane(axis("eggs $P$ of one generation"), axis("eggs of the next")).sets("P_0").with([
            Mark::curve([[0.0, 0.0], [top, top]], Ink::Rule).thin().label("replacement"),
            Mark::curve(linspace(0.0, top, 121).into_iter().map(|eggs| [eggs, next(eggs)]), Ink::Green)
                .label("Ricker curve"),
            Mark::curve(web.clone(), Ink::Text).thin().directed().series("cobweb"),
            Mark::point([start, 0.0], Marker::Diamond, Ink::Text).label("start"),
        ]);
    let shape = if ln_alpha < 2.0 {
        Marker::Filled
    } else if ln_alpha > 2.0 {
        Marker::Hollow
    } else {
        Marker::Half
    };
    let generations =
        web.iter().step_by(2).enumerate().map(|(generation, corner)| [generation as f64, corner[0]]);
    let series = Chart::new(Axis::new("generations", 0.0, GENERATIONS as f64), axis("eggs $P$"))
        .with([Mark::curve(generations, Ink::Green).name("eggs")]);
    let sentence = match ln_alpha {
        _ if start == 0.0 => "With no eggs to begin with, there will never be any.",
        _ if rest.is_some_and(|rest| (start / rest - 1.0).abs() < 1e-12) => {
            "This start is on the fixed point, {P_star} eggs, and stays there. The slope is {slope~-1}."
        }
        ..=0.0 => "The curve is nowhere above the replacement line, so the stock dies out.",
        ..=1.0 => {
            "The curve crosses the line at {P_star} eggs, with slope {slope}. Each generation moves steadily closer."
        }
        ..2.0 => {
            "The curve crosses the line at {P_star} eggs, with slope {slope~-1}. Each generation overshoots, but by less than the last."
        }
        2.0 => "The curve crosses the line with slope −1 exactly, so linearisation cannot decide.",
        _ => {
            "The curve crosses the line at {P_star} eggs, with slope {slope~-1}. Small overshoots grow, so the stock never settles."
        }
    };
    let quantities = Quantities::default().with("P_star", rest).with("slope", 1.0 - ln_alpha);
    Ok(Scene::new(quantities, sentence)
        .picture(
            chart.with(rest.map(|eggs| Mark::point([eggs, eggs], shape, Ink::Text).series("fixed point"))),
        )
        .picture(series))
}
