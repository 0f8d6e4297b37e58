//! The two Hopf points, and the cycle between them.

use bionomic_core::continuation::{Bifurcation, Change, Diagram, Domain};
use bionomic_core::integrate::Solution;
use bionomic_core::stability::Stability;
use bionomic_core::{InputError, System};
use bionomic_plot::{Chart, Ink, Mark, Portrait};

use super::sets::PRINTED_N;
use super::stability::{branches, verdict};
use super::steady::{Steady, diagram};
use super::{MODEL, SMALL_TRACES, STARTS, cycling, setup, years};
use bionomic_figures::views::cycles::Branches;
use bionomic_figures::views::equilibria::{NamedPoint, eigenvalue_plane, listed, marker};
use bionomic_figures::views::{cycles, phase, series};
use bionomic_figures::{Figure, Running, Scene, Settings, Setup, Work};

const TOP: f64 = 0.8;

pub fn figure() -> Figure {
    Figure::heavy(
        "hopf",
        "A cycle is born, and dies",
        cycling(0.4).and_view(35.0),
        |settings| setup(settings, &["tau"]),
        start,
        draw,
    )
    .showing(&["tau"])
    .playing("tau", 0.15, 0.7)
    .jump("First Hopf point", "tau", "tau_hopf_1")
    .jump("Second", "tau", "tau_hopf_2")
    .case("Fig. 8", &[])
    .case("Fig. 9", &[("tau", 0.6)])
    .case("$n$ as printed", &[PRINTED_N])
}

/// Those of `P*`.
pub fn points(diagram: &Diagram) -> impl Iterator<Item = &Bifurcation> {
    diagram
        .points
        .iter()
        .filter(|point| point.change == Change::Hopf && point.state.iter().all(|&amount| amount > 0.0))
}

fn start(setup: Setup) -> Result<Running<'static, Branches>, InputError> {
    let settings = &setup.settings(&MODEL);
    let domain = Domain { range: (0.0, TOP), bounds: &Steady::of(settings).bounds() };
    cycles::job(&settings.system(&MODEL), "tau", domain, &diagram(settings, TOP)?.points)
}

/// The eigenvalues of the equilibrium that matters, and the reader's path around it.
pub fn linked_views(
    settings: &Settings,
    system: &System,
    rest: &NamedPoint,
) -> Result<(Chart, Portrait, Solution), InputError> {
    let path = series::run(system, settings["span"])?;
    let mut portrait = phase::portrait(settings, &SMALL_TRACES, STARTS, &path, &[]);
    // Dozens of loops need a fine line, and no shadow.
    portrait.marks = portrait.marks.into_iter().skip(1).map(Mark::fine).collect();
    portrait.marks.extend(phase::equilibrium_marks(std::slice::from_ref(rest)));
    Ok((eigenvalue_plane(&rest.point.eigenvalues, &rest.label, [-0.06, 0.03, 0.6]), portrait, path))
}

fn draw(settings: &Settings, work: &Work<Branches>) -> Result<Scene, InputError> {
    let system = settings.system(&MODEL);
    let steady = Steady::of(settings);
    let followed = &work.output;
    let mut quantities = steady.quantities(settings);
    let taxes: Vec<f64> = points(&*diagram(settings, TOP)?).map(|point| point.value).collect();
    quantities.set("tau_hopf_1", taxes.first().copied());
    quantities.set("tau_hopf_2", taxes.get(1).copied());
    let (rest, mut verdict) = verdict(steady, &system, &mut quantities);
    let (eigenvalues, mut portrait, path) = linked_views(settings, &system, &rest)?;

    let peaks =
        followed.iter().flatten().filter(|record| record.value >= 0.0).map(|record| record.ranges[2][1]);
    let mut chart = branches(settings, TOP, SMALL_TRACES[2].axis().holding(peaks.chain([2.0])))?;
    chart.marks.splice(0..0, cycles::envelopes(followed, 2, Ink::Orange));
    chart.marks.push(
        Mark::point([steady.tau, rest.point.state[2]], marker(rest.point.stability), Ink::Orange)
            .series("your setting"),
    );

    let cycle = cycles::at(followed, &system, steady.tau).into_iter().next();
    quantities.set("cycle_period", cycle.as_ref().map(|cycle| cycle.period));
    quantities.set_each(
        &["E_least", "E_most"],
        cycle.as_ref().map(|cycle| <[f64; 2]>::from(cycle.range(2))).as_ref().map(|range| &range[..]),
    );
    let mut sentence = steady.outcome(settings, &quantities);
    if let Some(cycle) = &cycle {
        let outline = Mark::curve(cycle.path.iter().map(|state| [state[0], state[1], state[2]]), Ink::Orange)
            .label("cycle");
        let is_stable = cycle.stability == Stability::Stable;
        portrait.marks.push(if is_stable { outline } else { outline.dashed() });
        let judged = match cycle.stability {
            Stability::Stable => "The others are inside the unit circle, so it draws in nearby paths.",
            Stability::Unstable => "Another is outside the unit circle, so paths leave it.",
            Stability::Undecided => "Another is too near the unit circle to decide.",
        };
        let multipliers = listed("multiplier", &cycle.multipliers, &mut quantities);
        verdict = verdict.because(
            "The cycle",
            format!("Its Floquet multipliers are {multipliers}. The 1 is motion along it. {judged}"),
        );
        if is_stable && !settings.values(STARTS).contains(&0.0) {
            sentence = "At a tax of {tau}, the fleet swings between {E_least~E_most} and {E_most~E_least} boats, once every {cycle_period:5} years.";
        }
    }
    let history =
        Chart::new(years(settings["span"]), SMALL_TRACES[2].axis().holding(path.states[2].iter().copied()))
            .with([Mark::curve(series::points(&path.times, &path.states[2]), Ink::Orange)
                .fine()
                .name("effort")]);
    Ok(Scene::new(quantities, series::with_stop(sentence, &path))
        .picture(chart)
        .picture(eigenvalues)
        .picture(portrait)
        .picture(history)
        .readouts(&[("first Hopf point", "{tau_hopf_1:6}"), ("second", "{tau_hopf_2:6}")])
        .verdict(verdict.out_of_reach(steady.is_out_of_reach(settings))))
}
