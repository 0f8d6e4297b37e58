//! Two species: nullclines and eigenvalues.

use std::sync::LazyLock;

use bionomic_core::Arrange;
use bionomic_core::stability::{EquilibriumKind, Stability};
use bionomic_core::{InputError, equilibria};
use bionomic_plot::Ink;

use bionomic_figures::views::equilibria::{NamedPoint, eigenvalue_plane, is_out_of_reach, locally, table};
use bionomic_figures::views::{ModelFile, Trace, phase, series};
use bionomic_figures::{Controls, Figure, Quantities, Scene, Settings, Verdict};

static MODEL: ModelFile = LazyLock::new(|| super::model("predator"));

const TRACES: [Trace; 2] =
    [Trace::new("prey $x$", Ink::Blue, 1.5), Trace::new("predator $y$", Ink::Purple, 1.5)];

pub fn figure() -> Figure {
    let controls = Controls::parameters(&MODEL).and_starts(&MODEL).and_span(80.0, 400.0, "");
    Figure::new("plane", "The phase plane and its eigenvalues", controls, plane)
        .showing(&["E"])
        .of(|settings| settings.system(&MODEL))
}

fn plane(settings: &Settings) -> Result<Scene, InputError> {
    let system = settings.system(&MODEL);
    // Wide enough for the impossible equilibrium at any setting of the sliders.
    let found = equilibria::find(&system, &[(-1.0, 12.0), (-11.0, 2.0)])?.points;
    let name =
        |point: equilibria::Equilibrium| match (point.state[0].abs() < 1e-6, point.state[1].abs() < 1e-6) {
            (true, _) => NamedPoint::new("P0", "$P_0$ empty sea", point),
            (_, true) => NamedPoint::new("P1", "$P_1$ prey alone", point),
            _ => NamedPoint::new("P2", "$P_2$ both", point),
        };
    let mut points: Vec<NamedPoint> = found.into_iter().map(name).collect();
    points.arrange(|a, b| a.key.cmp(&b.key));
    let start = system.initial();
    let end = points.iter().rfind(|named| named.is_possible() && !is_out_of_reach(start, &named.point.state));
    let end = end.ok_or_else(|| InputError("The search found no equilibrium.".into()))?;

    let chart = phase::plane(&system, &TRACES, TRACES.map(Trace::axis), ["x_0", "y_0"])
        .with(phase::path(&series::run(&system, settings["span"])?, [0, 1], Ink::Text))
        .with(phase::equilibrium_marks(&points));
    let eigenvalues = eigenvalue_plane(&end.point.eigenvalues, &end.label[..5], [-1.2, 0.4, 0.8]);

    let (stability, headline, sentence) = match (end.key.as_str(), end.point.kind) {
        ("P0", _) => (
            end.point.stability,
            "This start ends at $P_0$, the empty sea",
            "With no prey to begin with, there will never be any, and any predators starve. A start with some prey ends elsewhere.",
        ),
        ("P1", _) if end.point.stability == Stability::Unstable => (
            Stability::Unstable,
            "This start ends at $P_1$, which is a saddle",
            "With no predator to begin with, there will never be any. The smallest number of them would lead away to $P_2$.",
        ),
        ("P2", EquilibriumKind::SpiralSink) => (
            Stability::Stable,
            "Both species persist",
            "The eigenvalues of $P_2$ are a complex pair, so paths spiral in: each species overshoots before it settles.",
        ),
        ("P2", _) => (
            Stability::Stable,
            "Both species persist",
            "The eigenvalues of $P_2$ are real, so paths run in without circling.",
        ),
        (_, EquilibriumKind::Degenerate) => (
            Stability::Undecided,
            "On the threshold: $P_2$ has merged with $P_1$",
            "The predator's nullcline passes through $P_1$, and one eigenvalue is zero.",
        ),
        _ => (
            Stability::Unstable,
            "The predator dies out, and $P_1$ is stable",
            "The two nullclines no longer cross where both species are alive. The predator cannot find enough prey to make up for its losses.",
        ),
    };
    let mut quantities =
        Quantities::default().with("rotation", end.point.eigenvalues.first().map(|value| value.im.abs()));
    let verdict = Verdict::new(stability, headline).because("Locally", locally(end, &mut quantities));
    let table = table(&points, &TRACES, &mut quantities);
    Ok(Scene::new(quantities, sentence).picture(chart).picture(eigenvalues).table(table).verdict(verdict))
}
