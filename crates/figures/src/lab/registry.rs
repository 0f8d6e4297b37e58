//! The general views, by name: what each needs, its controls, and the little that the page adds to its job's scene.

use std::sync::Arc;

use bionomic_core::InputError;
use bionomic_plot::{Picture, Scale};

use super::jobs::{Analysis, Request};
use super::needs::{self, Need, effort};
use super::{Lab, bifurcation, curves, economy, only_words, paths, plot, policy, regimes};
use crate::views::bifurcation::at_value;
use crate::views::grid::you_are_here;
use crate::{
    AxisSpec, Control, Controls, Figure, FigureSpec, LESSON_PREFIX, Scene, Settings, Setup, unknown,
};

const MOST_SHOWN: usize = 4;

/// What a spec's `against` may name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Against {
    Nothing,
    /// A variable or a quantity. Without one, it is the time.
    Series,
    /// Without one, the reader chooses.
    Parameter,
}

/// From the settings and any pinned pictures: the analysis, and the parameters that this sets for itself.
type Question = fn(&Subject, &Settings, &[&Picture]) -> (Analysis, Vec<usize>);

pub struct View {
    pub name: &'static str,
    pub title: &'static str,
    /// Whether it heeds a spec's `plot`, and its `x` and `y`.
    pub takes_plot: bool,
    pub takes_axes: bool,
    pub against: Against,
    /// If the first is not met, the others are not worth mentioning.
    needs: &'static [Need],
    /// All its controls, and those that go before the model's own.
    controls: fn(&Subject) -> (Controls, Vec<&str>),
    ask: Question,
    /// Adds to each picture what needs no job.
    finish: fn(&Subject, &Settings, Picture) -> Picture,
}

/// A model, and what a spec asks to see of it, with the names looked up.
struct Subject {
    lab: Arc<Lab>,
    /// Of the parameters' sliders.
    scales: Vec<Scale>,
    plotted: Vec<usize>,
    against: Option<usize>,
    axes: [AxisSpec; 2],
}

impl Subject {
    fn curves(&self, settings: &Settings) -> curves::Input {
        curves::Input { span: settings["span"], plotted: self.plotted.clone(), axes: self.axes }
    }

    fn varied(&self, settings: &Settings) -> usize {
        self.against.unwrap_or_else(|| settings.choice("vary"))
    }

    /// If both choices are the same, the next parameter goes up the map.
    fn map_axes(&self, settings: &Settings) -> [usize; 2] {
        let [across, up] = ["across", "up"].map(|name| settings.choice(name));
        [across, if up == across { (up + 1) % self.scales.len() } else { up }]
    }

    /// The effort, or else the first parameter.
    fn lever(&self) -> usize {
        effort(&self.lab).filter(|_| needs::accounts(&self.lab).is_none()).unwrap_or(0)
    }

    fn control(&self, parameter: usize) -> &str {
        &self.lab.parameters[parameter].control
    }
}

/// The views that the Lab opens with.
pub const STANDARD: [&str; 5] = ["paths", "bifurcation", "map", "economy", "policy"];

pub static VIEWS: [View; 6] = [
    View {
        name: "plot",
        title: "Curves over time",
        takes_plot: true,
        takes_axes: true,
        against: Against::Series,
        needs: &[],
        controls: |subject| (subject.lab.controls(), Vec::new()),
        ask: |subject, settings, _| {
            (
                Analysis::Plot(plot::Input { curves: subject.curves(settings), against: subject.against }),
                Vec::new(),
            )
        },
        finish: |_, _, picture| picture,
    },
    View {
        name: "paths",
        title: "Paths and equilibria",
        takes_plot: true,
        takes_axes: true,
        against: Against::Nothing,
        needs: &[],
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
    },
    View {
        name: "bifurcation",
        title: "Bifurcation diagram",
        takes_plot: true,
        takes_axes: true,
        against: Against::Parameter,
        needs: &[needs::no_time, needs::a_parameter],
        controls: |subject| {
            let mut controls = subject.lab.controls();
            let mut first = Vec::new();
            if subject.against.is_none() {
                controls.0.push(subject.lab.parameter_choice("vary", "parameter to vary", subject.lever()));
            }
            first.push(subject.against.map_or("vary", |parameter| subject.control(parameter)));
            if subject.plotted.is_empty() {
                controls.0.push(subject.lab.variable_choice("watch", "variable to watch", 0));
                first.extend((subject.lab.states.len() > 1).then_some("watch"));
            }
            (controls, first)
        },
        ask: |subject, settings, _| {
            let varied = subject.varied(settings);
            let plotted = if subject.plotted.is_empty() {
                vec![settings.choice("watch")]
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
    },
    View {
        name: "map",
        title: "Two parameters at once",
        takes_plot: false,
        takes_axes: true,
        against: Against::Nothing,
        needs: &[needs::no_time, needs::no_switches, needs::two_parameters],
        controls: |subject| {
            let across = subject.lab.parameter_choice("across", "across the map", subject.lever());
            let up = subject.lab.parameter_choice("up", "up the map", usize::from(subject.lever() == 0));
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
    },
    View {
        name: "economy",
        title: "Yield and rent",
        takes_plot: false,
        takes_axes: false,
        against: Against::Nothing,
        needs: &[needs::a_flow, needs::an_effort, needs::accounts, needs::no_time, needs::no_switches],
        controls: |subject| {
            (subject.lab.shared_controls(), vec![subject.control(subject.lever()), "discount"])
        },
        ask: |subject, settings, _| {
            let greatest = subject.scales[subject.lever()].max;
            (Analysis::Economy(economy::Input { discount: settings["discount"], greatest }), Vec::new())
        },
        finish: |_, _, picture| picture,
    },
    View {
        name: "policy",
        title: "The best effort over time",
        takes_plot: false,
        takes_axes: false,
        against: Against::Nothing,
        needs: &[needs::a_flow, needs::an_effort, needs::accounts, needs::no_switches],
        controls: |subject| {
            (
                subject.lab.shared_controls().without(&[subject.control(subject.lever())]),
                vec!["discount", "span"],
            )
        },
        ask: |_, settings, _| {
            (
                Analysis::Policy(policy::Input { discount: settings["discount"], horizon: settings["span"] }),
                Vec::new(),
            )
        },
        finish: |_, _, picture| picture,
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
    fn subject(&self, spec: &FigureSpec) -> Result<Subject, InputError> {
        let lab = Lab::read_or_first_fault(&spec.model)?;
        let mut unmet = self.needs.iter().map(|need| need(&lab));
        let unmet =
            unmet.next().flatten().map_or_else(|| Vec::from_iter(unmet.flatten()), |first| vec![first]);
        if !unmet.is_empty() {
            return Err(InputError(unmet.join(" ")));
        }
        let unwanted = |what: &str| Err(InputError(format!("The view “{}” takes no {what}.", self.name)));
        let against = match self.against {
            _ if spec.against.is_empty() => None,
            Against::Nothing => return unwanted("“against”"),
            Against::Series => Some(lab.series_named(&spec.against)?),
            Against::Parameter => Some(lab.parameter_named(&spec.against)?),
        };
        if !self.takes_plot && !spec.plot.is_empty() {
            return unwanted("“plot”");
        }
        if !self.takes_axes && [spec.x, spec.y] != [AxisSpec::default(); 2] {
            return unwanted("axes");
        }
        spec.x.check("horizontal")?;
        spec.y.check("vertical")?;
        let plotted = curves::look_up(&lab, &spec.plot)?;
        let scales = lab.controls().0.iter().take(lab.parameters.len()).filter_map(Control::scale).collect();
        Ok(Subject { lab, scales, plotted, against, axes: [spec.x, spec.y] })
    }

    fn title_for(&self, spec: &FigureSpec) -> String {
        let what = match &spec.plot[..] {
            [] if spec.against.is_empty() || self.against == Against::Parameter => return self.title.into(),
            [] => "The variables".into(),
            [only] => only.clone(),
            [first @ .., last] if first.len() < 3 => format!("{} and {last}", first.join(", ")),
            all => format!("{} curves", all.len()),
        };
        match (self.against, spec.against.as_str()) {
            (Against::Nothing, _) => self.title.into(),
            (Against::Series, "") => format!("{what} over time"),
            (Against::Series, other) => format!("{what} against {other}"),
            (Against::Parameter, "") => format!("{what} at equilibrium"),
            (Against::Parameter, other) => format!("{what} at equilibrium, against {other}"),
        }
    }
}

/// The figure of a spec that has a model. If its view does not apply to that model, the error says what to add.
pub fn open(spec: &FigureSpec) -> Result<Figure, InputError> {
    let view = view_of(spec)?;
    let subject = Arc::new(view.subject(spec)?);
    let (controls, first) = (view.controls)(&subject);
    let others =
        controls.0.iter().filter(|control| control.scale().is_some() && !first.contains(&&*control.name));
    let shown =
        Vec::from_iter(first.iter().copied().chain(others.map(|control| &*control.name)).take(MOST_SHOWN));
    let asking = subject.clone();
    let ask = move |settings: &Settings, pinned: &[&Picture]| {
        let lab = &asking.lab;
        let (analysis, swept) = (view.ask)(&asking, settings, pinned);
        let swept = Vec::from_iter(swept.into_iter().map(|index| lab.parameters[index].name.as_str()));
        Request { model: lab.text.clone(), setup: Setup::sweeping(&lab.system(settings), &swept), analysis }
    };
    let drawing = subject.clone();
    let draw = move |settings: &Settings, scene: Option<&Scene>| {
        let finish = |picture| (view.finish)(&drawing, settings, picture);
        let mut scene = match scene.cloned() {
            Some(scene) => Scene { pictures: scene.pictures.into_iter().map(finish).collect(), ..scene },
            None => only_words("Working…"),
        };
        for (name, value) in drawing.lab.constants(settings) {
            if !scene.quantities.has(name) {
                scene.quantities.set(name, value);
            }
        }
        scene
    };
    let mut figure = Figure::remote(&spec.id, "", controls.clone(), ask, draw);
    figure.chapter = "lab".into();
    if spec.id.starts_with(LESSON_PREFIX) {
        figure.inks = subject.lab.inks();
    }
    figure.with_model = Some(open_with);
    figure.spec = FigureSpec { title: view.title_for(spec), presets: Vec::new(), ..spec.clone() };
    if spec.sliders.is_none() { figure.showing(&shown) } else { figure }.dressed(spec)
}

/// The same figure of another model, or of the same one after an edit. Whatever the spec names that this model lacks
/// is passed over, so long as something is left to plot.
pub fn open_with(spec: &FigureSpec, model: &str) -> Result<Figure, InputError> {
    let lab = Lab::read_or_first_fault(model)?;
    let present = Vec::from_iter(spec.plot.iter().filter(|name| lab.series_named(name).is_ok()).cloned());
    let plot = if present.is_empty() { spec.plot.clone() } else { present };
    let bare = FigureSpec {
        model: model.into(),
        plot,
        sliders: None,
        presets: Vec::new(),
        sweep: None,
        values: Vec::new(),
        ..spec.clone()
    };
    let figure = open(&bare)?;
    let has = |name: &&String| figure.control(name).is_ok();
    let sliders = spec.sliders.as_ref().map(|names| names.iter().filter(has).cloned().collect());
    let dressed = figure.clone().dressed(&FigureSpec { sliders: sliders.clone(), ..spec.clone() });
    dressed.or_else(|_| figure.dressed(&FigureSpec { sliders, ..bare }))
}
