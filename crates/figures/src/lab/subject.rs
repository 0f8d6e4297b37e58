//! A model, and what a spec asks to see of it, with the names looked up.

use std::sync::Arc;

use bionomic_core::InputError;
use bionomic_plot::Scale;

use super::chance::Weather;
use super::controls::DISCOUNT;
use super::data::Study;
use super::model::{Entry, Lab, Lever};
use super::plan::{Leftover, Question};
use super::race::{DRAWN_STEPS, SCHEDULE};
use super::roles::Roles;
use super::{Against, Family, View, ages, curves};
use crate::{AxisSpec, ChanceSpec, Control, Controls, FigureSpec, Input, RoleSpec, Settings};

/// Its hyphen keeps it apart from any name in a model, and so do those of its first two options.
pub const FINAL_VALUE: &str = "final-value";
/// A quantity is offered as the final value if its name has one of these.
const WORTHS: [&str; 5] = ["final", "worth", "value", "salvage", "terminal"];

pub struct Subject {
    pub lab: Arc<Lab>,
    /// Of the sliders of the parameters, and then of the starts.
    pub scales: Vec<Scale>,
    pub plotted: Vec<usize>,
    /// A series or a parameter, as the view has it.
    pub against: Option<usize>,
    /// What goes along a graph.
    pub(super) along: Lever,
    pub axes: [AxisSpec; 2],
    roles: Option<Roles>,
    pub(super) study: Option<Study>,
    pub(super) weather: Option<Weather>,
}

impl Subject {
    pub fn of(view: &View, spec: &FigureSpec) -> Result<Self, InputError> {
        let lab = Lab::read_or_first_fault(&spec.model)?;
        let unwanted = |what: &str| Err(InputError(format!("The view “{}” takes no {what}.", view.name)));
        let roles = view.economics.map(|purpose| Roles::of(&lab, &spec.roles, purpose)).transpose();
        let mut unmet = view.needs.iter().map(|need| need(&lab));
        let mut unmet = match unmet.next().flatten() {
            Some(first) if view.economics.is_none() => vec![first],
            first => Vec::from_iter(first.into_iter().chain(unmet.flatten())),
        };
        unmet.splice(..0, roles.as_ref().err().map(ToString::to_string));
        if !unmet.is_empty() {
            return Err(InputError(unmet.join(" ")));
        }
        let study = match view.data {
            Some(shown) if Family::Data.is_linked() => Some(Study::of(&lab, shown, spec)?),
            Some(_) => return Err(InputError("This module cannot read a table.".into())),
            None => None,
        };
        let mut along = Lever::Variable(0);
        let mut against = None;
        match view.against {
            _ if spec.against.is_empty() => {}
            Against::Nothing => return unwanted("“against”"),
            Against::Estimate => {}
            Against::Series if study.is_some() => {}
            Against::Series => against = Some(lab.series_named(&spec.against)?),
            Against::Parameter | Against::TimeOrParameter => {
                against = Some(lab.parameter_named(&spec.against)?)
            }
            Against::Setting => along = lab.lever_named(&spec.against)?,
        }
        if !view.takes_plot && !spec.plot.is_empty() {
            return unwanted("“plot”");
        }
        if !view.takes_axes && [spec.x, spec.y] != [AxisSpec::default(); 2] {
            return unwanted("axes");
        }
        if view.economics.is_none() && spec.roles != RoleSpec::default() {
            return unwanted("control, catch, rent or discount rate");
        }
        spec.x.check("horizontal")?;
        spec.y.check("vertical")?;
        let plotted = match view.takes_an_array {
            true => ages::look_up(&lab, &spec.plot)?,
            false if study.is_some() => Vec::new(),
            false => curves::look_up(&lab, &spec.plot)?,
        };
        let scales = lab.controls().0.iter().filter_map(Control::scale).collect();
        let weather = match view.prospect {
            Some(prospect) => Some(Weather::of(&lab, prospect, spec)?),
            None if spec.chance != ChanceSpec::default() => {
                return unwanted("“below”, “rules”, “sees” or “density”");
            }
            None => None,
        };
        Ok(Self {
            lab,
            scales,
            plotted,
            against,
            along,
            axes: [spec.x, spec.y],
            roles: roles?,
            study,
            weather,
        })
    }

    pub fn curves(&self, settings: &Settings) -> curves::Input {
        curves::Input { span: settings["span"], plotted: self.plotted.clone(), axes: self.axes }
    }

    pub fn varied(&self, settings: &Settings) -> usize {
        self.against.unwrap_or_else(|| settings.choice("vary"))
    }

    /// If both choices are the same, the next parameter goes up the map.
    pub fn map_axes(&self, settings: &Settings) -> [usize; 2] {
        let [across, up] = ["across", "up"].map(|name| settings.choice(name));
        [across, if up == across { (up + 1) % self.lab.parameters.len() } else { up }]
    }

    /// The effort of a model with a catch and a rent, or else the first parameter. Links rely on it.
    pub fn first_choice(&self) -> usize {
        let has = |name: &str| self.lab.model.quantities().any(|known| known.name == name);
        let effort = ["effort", "E"].iter().find_map(|name| self.lab.parameter_named(name).ok());
        let is_smooth = |&index: &usize| !self.lab.model.counts_steps(index);
        let first = || (0..self.lab.parameters.len()).find(is_smooth);
        effort.filter(|_| has("catch") && has("rent")).or_else(first).unwrap_or(0)
    }

    pub fn control(&self, parameter: usize) -> &str {
        &self.lab.parameters[parameter].control
    }

    pub(super) fn scale(&self, lever: Lever) -> Scale {
        match lever {
            Lever::Parameter(index) => self.scales[index],
            Lever::Variable(index) => self.scales[self.lab.parameters.len() + index],
        }
    }

    pub(super) fn roles(&self) -> &Roles {
        self.roles.as_ref().expect("only a view with economics asks for its roles")
    }

    /// The sliders of the control and of the discount rate.
    pub fn levers(&self) -> Vec<&str> {
        let roles = self.roles();
        vec![
            &self.lab.lever(roles.control).control,
            roles.discount.map_or(DISCOUNT, |index| self.control(index)),
        ]
    }

    pub fn discount(&self, settings: &Settings) -> f64 {
        settings[self.levers()[1]]
    }

    /// The slider of a rate of the model's, which only gave the figure's own slider its start.
    pub(super) fn idle_rate(&self) -> Option<&Entry> {
        self.roles.as_ref().filter(|roles| roles.discount.is_none() && self.study.is_none())?;
        self.weather.as_ref().is_none_or(|weather| !weather.prospect.is_managed()).then_some(())?;
        Some(&self.lab.parameters[self.lab.own_rate()?])
    }

    /// The parameter that is the control, if there is one.
    pub fn controlled(&self) -> Option<usize> {
        if let Lever::Parameter(index) = self.roles.as_ref()?.control { Some(index) } else { None }
    }

    /// What a title calls a control that is not an effort.
    pub fn other_control(&self) -> Option<&str> {
        let roles = self.roles.as_ref().filter(|roles| !roles.is_an_effort(&self.lab))?;
        Some(&self.lab.lever(roles.control).name)
    }

    pub fn economic_controls(&self) -> Controls {
        if self.roles().discount.is_some() { self.lab.controls() } else { self.lab.shared_controls() }
    }

    fn worths(&self) -> impl Iterator<Item = &str> {
        let names = self.lab.series_names().skip(self.lab.states.len());
        names.filter(|name| WORTHS.iter().any(|word| name.to_lowercase().contains(word)))
    }

    /// Without the control's own slider. `lasts` chooses the final value to start with.
    pub fn scheduling_controls(&self, lasts: bool) -> Controls {
        let usual = [("no-value", "nothing"), ("shadow-prices", "its shadow price")];
        let options = Vec::from_iter(usual.into_iter().chain(self.worths().map(|name| (name, name))));
        let choice = Control::choice(FINAL_VALUE, "what is left at the end is worth", &options);
        let default = f64::from(lasts && !self.lab.model.depends_on_time());
        self.economic_controls().without(&self.levers()[..1]).and(Control { default, ..choice })
    }

    /// It starts at the control's declared value.
    pub fn drawn_schedule(&self) -> Control {
        let Roles { control, bounds: (min, max), .. } = *self.roles();
        let level = control.value(&self.lab.model.system()).clamp(min, max);
        let own = &self.lab.lever(control).unit;
        let unit =
            format!("{own}{}as level*count, in {DRAWN_STEPS} steps", if own.is_empty() { "" } else { ", " });
        let list = Control::list(SCHEDULE, "your schedule", DRAWN_STEPS, level, max).unit(&unit);
        Control { input: Input::List(DRAWN_STEPS, Scale { min, max, logarithmic: false }), ..list }
    }

    pub fn question(&self, settings: &Settings) -> Question {
        let leftover = match settings.choice(FINAL_VALUE) {
            0 => Leftover::Nothing,
            1 => Leftover::Lasting,
            option => Leftover::Quantity(self.worths().nth(option - 2).unwrap_or_default().into()),
        };
        Question {
            roles: self.roles().clone(),
            discount: self.discount(settings),
            horizon: settings["span"],
            leftover,
        }
    }
}
