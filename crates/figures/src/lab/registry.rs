//! The general views, by name: what each needs, its controls, and the little that the page adds to its job's scene.

use bionomic_core::InputError;
use bionomic_plot::Picture;

use super::chance::{self, Prospect};
use super::data::{self, Shown};
use super::jobs::Analysis;
use super::needs::{self, Need};
use super::race::SCHEDULE;
use super::roles::Use;
use super::subject::{FINAL_VALUE, Subject};
use super::{Family, Lab, ages, bifurcation, capital, economy, graph, paths, plot, race, regimes};
use crate::views::bifurcation::at_value;
use crate::views::grid::you_are_here;
use crate::{Controls, FigureSpec, Settings, unknown};

/// What a spec's `against` may name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Against {
    Nothing,
    /// A variable or a quantity. Without one, it is the time.
    Series,
    /// Without one, the reader chooses.
    Parameter,
    /// A parameter. Without one, it is the time.
    TimeOrParameter,
    /// A variable or a parameter. Without one, it is the first variable.
    Setting,
    /// Something estimated, or a quantity. Without one, it is the first that has an interval.
    Estimate,
}

/// From the settings and any pinned pictures: the analysis, and the parameters that this sets for itself.
type Question = fn(&Subject, &Settings, &[&Picture]) -> (Analysis, Vec<usize>);

pub struct View {
    pub name: &'static str,
    pub title: &'static str,
    /// Whether it heeds a spec's `plot`, and its `x` and `y`.
    pub takes_plot: bool,
    pub takes_axes: bool,
    /// Its `plot` names one array.
    pub takes_an_array: bool,
    pub against: Against,
    /// What it does with a control, if it heeds a spec's `roles`.
    pub economics: Option<Use>,
    /// What it shows of a spec's `data`, which it then needs.
    pub(super) data: Option<Shown>,
    /// What it shows of a model's noise.
    pub prospect: Option<Prospect>,
    pub family: Family,
    /// Buttons that it has unless the spec gives others: a label, a control and a quantity.
    pub(super) jumps: &'static [[&'static str; 3]],
    /// If the first is not met, the others are not worth mentioning.
    pub(super) needs: &'static [Need],
    /// All its controls, and those that go before the model's own.
    pub(super) controls: fn(&Subject) -> (Controls, Vec<&str>),
    pub(super) ask: Question,
    /// Adds to each picture what needs no job.
    pub(super) finish: fn(&Subject, &Settings, Picture) -> Picture,
}

/// The views that the Lab opens with.
pub const STANDARD: [&str; 5] = ["paths", "bifurcation", "map", "economy", "policy"];

/// What a view is, unless it says otherwise.
const PLAIN: View = View {
    name: "",
    title: "",
    takes_plot: false,
    takes_axes: false,
    takes_an_array: false,
    against: Against::Nothing,
    economics: None,
    data: None,
    prospect: None,
    family: Family::Plain,
    jumps: &[],
    needs: &[],
    controls: |subject| (subject.lab.controls(), Vec::new()),
    ask: |subject, settings, _| {
        (
            Analysis::Plot(plot::Input { curves: subject.curves(settings), against: subject.against }),
            Vec::new(),
        )
    },
    finish: |_, _, picture| picture,
};

/// The same for a view of an array.
const OF_AGES: View = View {
    takes_plot: true,
    takes_axes: true,
    takes_an_array: true,
    needs: &[needs::an_array],
    ask: |subject, settings, _| {
        (
            Analysis::Ages(ages::Input {
                curves: subject.curves(settings),
                moment: settings.get(ages::MOMENT),
            }),
            Vec::new(),
        )
    },
    ..PLAIN
};

/// The same for a view of data.
const OF_DATA: View = View {
    takes_axes: true,
    family: Family::Data,
    controls: data::controls,
    ask: |subject, settings, _| (Analysis::Data(data::ask(subject, settings)), Vec::new()),
    ..PLAIN
};

/// The same for a view of noise.
const OF_CHANCE: View = View {
    takes_plot: true,
    takes_axes: true,
    family: Family::Chance,
    needs: &[needs::noise],
    controls: chance::controls,
    ask: |subject, settings, _| {
        let (input, swept) = chance::ask(subject, settings);
        (Analysis::Chance(input), swept)
    },
    finish: chance::finish,
    ..PLAIN
};

/// One that sets a control each year. It has a use without noise too.
const MANAGED: View = View { economics: Some(Use::Rule), needs: &[], ..OF_CHANCE };

pub static VIEWS: [View; 26] = [
    View {
        name: "plot",
        title: "Curves over time",
        takes_plot: true,
        takes_axes: true,
        against: Against::Series,
        ..PLAIN
    },
    View {
        name: "paths",
        title: "Paths and equilibria",
        family: Family::Equilibria,
        takes_plot: true,
        takes_axes: true,
        controls: |Subject { lab, .. }| {
            if lab.states.len() <= 2 {
                return (lab.controls(), Vec::new());
            }
            let axes = [("across", "across the portrait"), ("deep", "into it"), ("up", "up it")].into_iter();
            let choices =
                axes.enumerate().map(|(index, (name, label))| lab.variable_choice(name, label, index));
            (choices.fold(lab.controls().and_view(35.0), Controls::and), Vec::new())
        },
        ask: |subject, settings, pinned| {
            let portrait = ["across", "deep", "up"].map(|name| settings.get(name).unwrap_or(0.0) as usize);
            let planes = pinned.iter().filter_map(|picture| match picture {
                Picture::Chart(chart) if chart.plane => Some([chart.x.scale, chart.y.scale]),
                _ => None,
            });
            (
                Analysis::Paths(paths::Input {
                    curves: subject.curves(settings),
                    portrait,
                    pinned: planes.collect(),
                }),
                Vec::new(),
            )
        },
        finish: |_, settings, mut picture| {
            if let Picture::Portrait(portrait) = &mut picture {
                [portrait.yaw, portrait.pitch] = settings.values(["yaw", "pitch"]);
            }
            picture
        },
        ..PLAIN
    },
    View {
        name: "bifurcation",
        title: "Bifurcation diagram",
        family: Family::Equilibria,
        takes_plot: true,
        takes_axes: true,
        against: Against::Parameter,
        needs: &[needs::no_time, needs::a_parameter],
        controls: |subject| {
            let mut controls = subject.lab.controls();
            let mut first = Vec::new();
            if subject.against.is_none() {
                controls.0.push(subject.lab.parameter_choice(
                    "vary",
                    "parameter to vary",
                    subject.first_choice(),
                ));
            }
            first.push(subject.against.map_or("vary", |parameter| subject.control(parameter)));
            if subject.plotted.is_empty() {
                controls.0.push(subject.lab.watch_choice());
                first.extend((subject.lab.watchable().len() > 1).then_some("watch"));
            }
            (controls, first)
        },
        ask: |subject, settings, _| {
            let varied = subject.varied(settings);
            let plotted = if subject.plotted.is_empty() {
                vec![subject.lab.watchable()[settings.choice("watch")]]
            } else {
                subject.plotted.clone()
            };
            let input =
                bifurcation::Input { varied, scale: subject.scales[varied], plotted, axes: subject.axes };
            (Analysis::Bifurcation(input), vec![varied])
        },
        finish: |subject, settings, picture| {
            let varied = subject.control(subject.varied(settings));
            match picture {
                Picture::Chart(chart) => at_value(chart, varied, settings[varied]).into(),
                other => other,
            }
        },
        ..PLAIN
    },
    View {
        name: "map",
        title: "Two parameters at once",
        family: Family::Economics,
        takes_axes: true,
        needs: &[needs::no_time, needs::no_switches, needs::no_delay, needs::two_parameters],
        controls: |subject| {
            let across = subject.lab.parameter_choice("across", "across the map", subject.first_choice());
            let up =
                subject.lab.parameter_choice("up", "up the map", usize::from(subject.first_choice() == 0));
            (subject.lab.controls().and(across).and(up), vec!["across", "up"])
        },
        ask: |subject, settings, _| {
            let chosen = subject.map_axes(settings);
            let scales = chosen.map(|index| subject.scales[index]);
            (Analysis::Regimes(regimes::Input { chosen, scales, axes: subject.axes }), chosen.to_vec())
        },
        finish: |subject, settings, picture| {
            let here = subject.map_axes(settings).map(|index| settings[subject.control(index)]);
            match picture {
                Picture::Chart(chart) => chart.with([you_are_here(here)]).into(),
                other => other,
            }
        },
        ..PLAIN
    },
    View {
        name: "economy",
        title: "Yield and rent",
        economics: Some(Use::Yield),
        family: Family::Economics,
        needs: &[needs::no_time, needs::no_switches_above_zero, needs::no_delay],
        controls: |subject| (subject.economic_controls(), subject.levers()),
        ask: |subject, settings, _| {
            let roles = subject.roles().clone();
            let greatest = subject.scale(roles.control).max;
            (
                Analysis::Economy(economy::Input { roles, discount: subject.discount(settings), greatest }),
                Vec::new(),
            )
        },
        ..PLAIN
    },
    View {
        name: "policy",
        title: "The best effort over time",
        economics: Some(Use::Schedule),
        family: Family::Economics,
        needs: &[needs::no_switches, needs::no_delay],
        controls: |subject| {
            (subject.scheduling_controls(false), vec![subject.levers()[1], "span", FINAL_VALUE])
        },
        ask: |subject, settings, _| (Analysis::Policy(subject.question(settings)), Vec::new()),
        ..PLAIN
    },
    View {
        name: "capital",
        title: "One more unit: landed, or left?",
        takes_axes: true,
        economics: Some(Use::Rent),
        family: Family::Economics,
        needs: &[needs::no_time, needs::no_switches_above_zero, needs::no_delay],
        controls: |subject| (subject.economic_controls(), subject.levers()),
        ask: |subject, settings, _| {
            let roles = subject.roles().clone();
            let input = capital::Input {
                scale: subject.scale(roles.control),
                discount: subject.discount(settings),
                span: settings["span"],
                axes: subject.axes,
                roles,
            };
            (Analysis::Capital(input), Vec::new())
        },
        ..PLAIN
    },
    View {
        name: "race",
        title: "Your schedule against the best",
        economics: Some(Use::Schedule),
        family: Family::Economics,
        jumps: &[["Hold the steady optimum", SCHEDULE, "steady"], ["Copy the best found", SCHEDULE, "best"]],
        needs: &[needs::no_switches, needs::no_delay],
        controls: |subject| {
            let controls = subject.scheduling_controls(true).and(subject.drawn_schedule());
            (controls, vec![SCHEDULE, subject.levers()[1], "span", FINAL_VALUE])
        },
        ask: |subject, settings, _| {
            let drawn = settings.list(SCHEDULE).to_vec();
            let is_tried = drawn != subject.drawn_schedule().defaults();
            (
                Analysis::Race(race::Input { question: subject.question(settings), drawn, is_tried }),
                Vec::new(),
            )
        },
        ..PLAIN
    },
    View {
        name: "graph",
        title: "Graphs of formulas",
        takes_plot: true,
        takes_axes: true,
        against: Against::Setting,
        needs: &[needs::a_quantity],
        controls: |subject| {
            (subject.lab.timeless_controls(subject.along), vec![&subject.lab.lever(subject.along).control])
        },
        ask: |subject, _, _| {
            let Subject { along: against, axes, .. } = *subject;
            let lab = &subject.lab;
            let mut plotted = subject.plotted.clone();
            if plotted.is_empty() {
                plotted.extend(lab.graphed_by_default().flat_map(|name| lab.series_named(name)));
            }
            (
                Analysis::Graph(graph::Input { against, scale: subject.scale(against), plotted, axes }),
                Vec::new(),
            )
        },
        ..PLAIN
    },
    View {
        name: "flows",
        title: "Stocks and flows",
        takes_plot: true,
        takes_axes: true,
        needs: &[needs::few_variables, needs::no_delay],
        controls: |subject| (subject.lab.controls(), vec!["span"]),
        ask: |subject, settings, _| (Analysis::Flows(subject.curves(settings)), Vec::new()),
        ..PLAIN
    },
    View {
        name: "ages",
        title: "The classes, at one time",
        controls: |subject| (subject.lab.controls().and(ages::moment()), vec![ages::MOMENT]),
        ..OF_AGES
    },
    View { name: "cohorts", title: "The classes, through time", takes_axes: false, ..OF_AGES },
    View { name: "data", title: "The data", data: Some(Shown::Columns), takes_plot: true, ..OF_DATA },
    View {
        name: "fit",
        title: "The model against the data",
        data: Some(Shown::Run),
        takes_plot: true,
        against: Against::Series,
        ..OF_DATA
    },
    View { name: "residuals", title: "Residuals", data: Some(Shown::Residuals), ..OF_DATA },
    View {
        name: "profile",
        title: "Profile likelihood",
        data: Some(Shown::Profile),
        against: Against::Estimate,
        ..OF_DATA
    },
    View {
        name: "likelihood",
        title: "Likelihood over two parameters",
        data: Some(Shown::Surface),
        needs: &[needs::two_parameters],
        ..OF_DATA
    },
    View {
        name: "kobe",
        title: "The stock’s history against MSY",
        data: Some(Shown::Kobe),
        takes_plot: true,
        economics: Some(Use::Yield),
        needs: &[needs::no_time, needs::no_switches_above_zero, needs::no_delay],
        ..OF_DATA
    },
    View { name: "fan", title: "Possible futures", prospect: Some(Prospect::Fan), ..OF_CHANCE },
    View {
        name: "distribution",
        title: "Where the futures end",
        prospect: Some(Prospect::Distribution),
        ..OF_CHANCE
    },
    View {
        name: "risk",
        title: "The risk of falling low",
        prospect: Some(Prospect::Risk),
        against: Against::TimeOrParameter,
        ..OF_CHANCE
    },
    View {
        name: "average",
        title: "The long-run average",
        prospect: Some(Prospect::Average),
        against: Against::Parameter,
        needs: &[needs::noise, needs::a_parameter],
        ..OF_CHANCE
    },
    View { name: "rule", title: "A harvest rule to draw", prospect: Some(Prospect::Rule), ..MANAGED },
    View {
        name: "rules",
        title: "Harvest rules compared",
        prospect: Some(Prospect::Rules),
        takes_axes: false,
        ..MANAGED
    },
    View {
        name: "feedback",
        title: "The best rule",
        prospect: Some(Prospect::Feedback),
        economics: Some(Use::Schedule),
        needs: &[needs::a_small_map, needs::no_time],
        ..OF_CHANCE
    },
    View {
        name: "game",
        title: "Manage the fishery",
        prospect: Some(Prospect::Game),
        takes_axes: false,
        ..MANAGED
    },
];

/// The view that a spec names, or else that its id does: `lab-plot` and `lab-plot-2` are both `plot`.
pub fn view_of(spec: &FigureSpec) -> Result<&'static View, InputError> {
    let implied = spec.id.strip_prefix("lab-").and_then(|rest| rest.split('-').next());
    let name = if spec.view.is_empty() { implied.unwrap_or(&spec.id) } else { &spec.view };
    let found = VIEWS.iter().find(|view| view.name == name);
    found.ok_or_else(|| unknown("view of a typed model", name, VIEWS.iter().map(|view| view.name)))
}

impl View {
    pub fn needs_a_table(&self) -> bool {
        self.data.is_some()
    }

    /// Whether a table would make a difference to it. A `plot` follows one if the model has data.
    pub fn takes_a_table(&self, lab: &Lab) -> bool {
        self.needs_a_table() || self.name == "plot" && lab.data_names().next().is_some()
    }

    pub(super) fn title_for(&self, spec: &FigureSpec) -> String {
        match self.against {
            Against::Estimate if !spec.against.is_empty() => {
                return format!("{} of {}", self.title, spec.against);
            }
            _ if self.needs_a_table() || self.prospect.is_some() => return self.title.into(),
            _ => {}
        }
        let what = match &spec.plot[..] {
            [] if spec.against.is_empty() || self.against != Against::Series => return self.title.into(),
            [] => "The variables".into(),
            [only] => only.clone(),
            [first @ .., last] if first.len() < 3 => format!("{} and {last}", first.join(", ")),
            all => format!("{} curves", all.len()),
        };
        match (self.against, spec.against.as_str()) {
            (Against::Nothing | Against::Estimate | Against::TimeOrParameter, _) | (Against::Setting, "") => {
                self.title.into()
            }
            (Against::Series, "") => format!("{what} over time"),
            (Against::Series | Against::Setting, other) => format!("{what} against {other}"),
            (Against::Parameter, "") => format!("{what} at equilibrium"),
            (Against::Parameter, other) => format!("{what} at equilibrium, against {other}"),
        }
    }
}
