//! The paper's two global arguments, drawn along a path.

use bionomic_core::{InputError, System};
use bionomic_plot::{Axis, Chart, Ink, Mark, Point};

use super::steady::{Prospect, Steady};
use super::{MODEL, STARTS, TRACES, ecology, time_axis};
use bionomic_figures::views::{phase, series};
use bionomic_figures::{Control, Figure, Quantities, Scene, Settings};

pub fn figures() -> [Figure; 2] {
    let controls = |start: [f64; 3], span: f64| {
        let start: Vec<_> = STARTS.into_iter().zip(start).collect();
        ecology().and_starts(&MODEL).and_span(span, 40.0, "").defaults(&start)
    };
    let decay = Control::slider("nu", "decay rate in the proof", 0.5, 0.1, 3.0).with_symbol();
    [
        Figure::new("lyapunov", "A height that only falls", controls([0.2, 1.2, 0.1], 3.0), lyapunov)
            .showing(&["E", "x1_0"]),
        Figure::new(
            "bound",
            "A ceiling on the total biomass",
            controls([0.5, 4.0, 0.2], 6.0).and(decay).and_view(80.0),
            bound,
        )
        .showing(&["nu", "x2_0"])
        .jump("Largest valid $ν$", "nu", "nu_limit"),
    ]
}

/// Each population's term in the Lyapunov function centred on `centre`.
fn heights(settings: &Settings, centre: [f64; 3], state: &[f64]) -> [f64; 3] {
    let weights = [settings["d"] / settings["b"], settings["e"], 1.0];
    let bowl = |x: f64, low: f64| if low == 0.0 { x } else { x - low - low * (x / low).ln() };
    [0, 1, 2].map(|i| weights[i] * bowl(state[i], centre[i]))
}

/// The rate of change of the Lyapunov function, from the chain rule and the model's own rates.
pub fn lyapunov_slope(settings: &Settings, system: &System, centre: [f64; 3], state: &[f64]) -> f64 {
    let weights = [settings["d"] / settings["b"], settings["e"], 1.0];
    let rates = system.rates(state);
    (0..3).map(|i| weights[i] * (1.0 - centre[i] / state[i]) * rates[i]).sum()
}

fn lyapunov(settings: &Settings) -> Result<Scene, InputError> {
    let system = settings.system(&MODEL);
    let steady = Steady::of(settings);
    let centre = steady.attractor();
    let path = series::run(&system, settings["span"])?;
    let mut history = series::chart(&path, &TRACES, time_axis(settings), Axis::new("population", 0.0, 2.0));
    for (level, trace) in centre.iter().zip(TRACES) {
        history.marks.insert(0, Mark::horizontal(*level, trace.ink).dashed().faint());
    }

    let terms: Vec<[f64; 3]> =
        (0..path.times.len()).map(|i| heights(settings, centre, &path.state(i))).collect();
    let level = |count: usize| -> Vec<Point> {
        path.times.iter().zip(&terms).map(|(&time, terms)| [time, terms[..count].iter().sum()]).collect()
    };
    let total = level(3);
    let mut stack = Chart::new(
        time_axis(settings),
        Axis::new("height $V$, and each population's part", 0.0, 1.2).holding([total[0][1]]),
    );
    for (index, trace) in TRACES.iter().enumerate() {
        stack.marks.push(
            Mark::area(level(index + 1).into_iter().chain(level(index).into_iter().rev()), trace.ink)
                .strong(),
        );
        let own = path.times.iter().zip(&terms).map(|(&time, terms)| [time, terms[index]]);
        stack.marks.push(
            Mark::curve(own, trace.ink)
                .name(trace.label)
                .series(format!("part of $V$ from {}", trace.label))
                .hidden(),
        );
    }
    stack.marks.push(Mark::curve(total.iter().copied(), Ink::Text).label("$V$"));

    let steepest_rise = (0..path.times.len())
        .map(|i| lyapunov_slope(settings, &system, centre, &path.state(i)))
        .fold(f64::MIN, f64::max);
    let quantities = steady
        .quantities(settings)
        .with("V_start", total[0][1])
        .with("V_slope", lyapunov_slope(settings, &system, centre, system.initial()))
        .with("V_end", total[total.len() - 1][1].max(0.0));
    let sentence = match steady.fate {
        _ if !total[0][1].is_finite() => {
            "A population that starts at zero puts the start on the rim of the bowl, where $V$ is infinite. Give it a little."
        }
        _ if total[0][1] < 1e-12 => "This start is at the bottom of the bowl already, and stays there.",
        _ if steepest_rise > 1e-9 => {
            "Along this path $V$ rises for a while, so this function proves nothing here."
        }
        _ if steady.breaks_the_assumption() => {
            "Here $c + qE < e$, which the paper's theorem leaves out. Along this one path, $V$ still falls, from {V_start~V_end} to {V_end~V_start}."
        }
        Prospect::Coexistence => {
            "The populations rise and fall, and so do their parts of $V$. The total never rises: it falls from {V_start~V_end} to {V_end~V_start}, towards zero at $P_2$."
        }
        _ => {
            "The fish cannot persist, so the bowl is centred on $P_1$. Again $V$ never rises: it falls from {V_start~V_end} to {V_end~V_start}."
        }
    };
    let readouts: &[_] =
        if quantities.get("V_slope").is_some() { &[("slope of $V$ at the start", "{V_slope}")] } else { &[] };
    Ok(Scene::new(quantities, series::with_stop(sentence, &path))
        .picture(history)
        .picture(stack)
        .readouts(readouts))
}

/// Theorem 2.1: the weighted total `w` along a path, and the envelope that the proof gives it.
pub struct Boundedness {
    pub total: Vec<Point>,
    pub envelope: Vec<Point>,
    pub ceiling: f64,
}

impl Boundedness {
    pub fn of(settings: &Settings, path: &bionomic_core::integrate::Solution) -> Self {
        let [a, b, c, d, f, q, effort, decay] = settings.values(["a", "b", "c", "d", "f", "q", "E", "nu"]);
        let inflow =
            (a + decay).powi(2) / (4.0 * b) + d / (4.0 * f) * (1.0 - (c + q * effort - decay) / d).powi(2);
        let weigh =
            |i: usize| [path.times[i], path.states[0][i] / b + path.states[1][i] + path.states[2][i] / d];
        let total: Vec<Point> = (0..path.times.len()).map(weigh).collect();
        let ceiling: f64 = inflow / decay;
        let envelope =
            total.iter().map(|&[t, _]| [t, ceiling + (total[0][1] - ceiling) * (-decay * t).exp()]).collect();
        Self { total, envelope, ceiling }
    }

    /// How far the path rises above the envelope, at most.
    pub fn excess(&self) -> f64 {
        self.total
            .iter()
            .zip(&self.envelope)
            .map(|(total, envelope)| total[1] - envelope[1])
            .fold(0.0, f64::max)
    }
}

fn bound(settings: &Settings) -> Result<Scene, InputError> {
    let path = series::run(&settings.system(&MODEL), settings["span"])?;
    let bound = Boundedness::of(settings, &path);
    let [b, d, e, decay] = settings.values(["b", "d", "e", "nu"]);
    let ceiling = bound.ceiling;
    let limit = 1.0 - e / d;

    let corners = [[b * ceiling, 0.0, 0.0], [0.0, ceiling, 0.0], [0.0, 0.0, d * ceiling]];
    let mut space = phase::portrait(settings, &TRACES, STARTS, &path, &[]);
    for (axis, top) in [8.0, 5.0, 6.0].into_iter().enumerate() {
        let reached = path.states[axis].iter().copied().chain([corners[axis][axis]]);
        space.axes[axis] = Axis::new(TRACES[axis].label, 0.0, top).holding(reached);
    }
    let rim = Mark::curve(corners.into_iter().chain([corners[0]]), Ink::Gold).thin().label("$w = μ/ν$");
    let face = |left_out: usize| (0..3).map(move |i| if i == left_out { [0.0; 3] } else { corners[i] });
    space.marks.splice(0..0, (0..4).map(|left_out| Mark::area(face(left_out), Ink::Gold)).chain([rim]));

    let total = Axis::new("weighted total $w$", 0.0, 5.0)
        .holding(bound.total.iter().map(|point| point[1]).chain([ceiling]));
    let chart = Chart::new(time_axis(settings), total).with([
        Mark::horizontal(ceiling, Ink::Gold).label("ceiling $μ/ν$"),
        Mark::curve(bound.envelope.iter().copied(), Ink::Gold).dashed().label("the proof's bound"),
        Mark::curve(bound.total.iter().copied(), Ink::Text).label("$w$"),
    ]);
    let sentence = match (decay <= limit + 1e-12, bound.excess() > 1e-6) {
        _ if limit <= 0.0 => {
            "Here $e$ is not below $d$, so no positive $ν$ is valid for this total. The juveniles would need a greater weight."
        }
        (true, _) => {
            "Since $ν ≤ 1 − e/d = {nu_limit}$, the proof holds: $w$ stays under the dashed curve, and ends under the ceiling of {ceiling}."
        }
        (false, true) => {
            "Here $ν = {nu~nu_limit}$ is above $1 − e/d = {nu_limit~nu}$, and the proof's bound fails: $w$ passes over it, by as much as {excess}."
        }
        (false, false) => {
            "Here $ν = {nu~nu_limit}$ is above $1 − e/d = {nu_limit~nu}$, so the proof promises nothing. This path happens to obey."
        }
    };
    let quantities =
        Quantities::default().with("ceiling", ceiling).with("nu_limit", limit).with("excess", bound.excess());
    Ok(Scene::new(quantities, series::with_stop(sentence, &path)).picture(space).picture(chart))
}
