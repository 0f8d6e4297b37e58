//! Figures whose work does not fit in a frame.
//!
//! Such a figure has a job, whose output is a plain list of numbers that can cross from a worker, and a
//! quick function that draws whatever output there is so far.

use std::cell::RefCell;

use bionomic_core::InputError;

use crate::figure::Compute;
use crate::{Controls, Figure, Scene, Settings};

pub struct Step {
    /// The share of the work that is done: exactly 1 at the end.
    pub done: f64,
    /// The output is worth drawing again.
    pub improved: bool,
}

/// Has a rough output from the moment it is made.
pub trait Job {
    /// Works for a few milliseconds.
    fn advance(&mut self) -> Step;
    fn output(&self) -> Vec<f64>;

    /// For a job whose model is too unpredictable to be touched on the page: the whole scene so far.
    fn scene(&self) -> Option<Scene> {
        None
    }
}

/// For settings at which there is nothing to work out.
impl Job for () {
    fn advance(&mut self) -> Step {
        Step { done: 1.0, improved: false }
    }

    fn output(&self) -> Vec<f64> {
        Vec::new()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Work {
    pub output: Vec<f64>,
    pub scene: Option<Scene>,
    pub is_finished: bool,
}

type Start = fn(&Settings) -> Result<Box<dyn Job>, InputError>;
type Draw = Box<dyn Fn(&Settings, &Work) -> Result<Scene, InputError> + Send + Sync>;
type Ignored = Box<dyn Fn(&Settings) -> Vec<&'static str> + Send + Sync>;

pub(crate) struct Heavy {
    start: Start,
    draw: Draw,
    /// The controls, at these settings, that change the drawing and not the job.
    ignored: Ignored,
}

impl std::fmt::Debug for Heavy {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Heavy")
    }
}

impl Figure {
    pub fn heavy(
        name: &str,
        title: &'static str,
        controls: Controls,
        start: Start,
        draw: impl Fn(&Settings, &Work) -> Result<Scene, InputError> + Send + Sync + 'static,
    ) -> Self {
        Self::computed_by(
            name,
            title,
            controls,
            Compute::Heavy(Heavy { start, draw: Box::new(draw), ignored: Box::new(|_| Vec::new()) }),
        )
    }

    pub fn ignoring(
        mut self,
        ignored: impl Fn(&Settings) -> Vec<&'static str> + Send + Sync + 'static,
    ) -> Self {
        if let Compute::Heavy(heavy) = &mut self.compute {
            heavy.ignored = Box::new(ignored);
        }
        self
    }

    /// The settings that the job depends on, as numbers for [`start`](Self::start). Equal orders mean the
    /// same job. `None` for a figure that has none.
    pub fn order(&self, settings: &Settings) -> Option<Vec<f64>> {
        let Compute::Heavy(heavy) = &self.compute else { return None };
        let ignored = (heavy.ignored)(settings);
        let values =
            self.controls.iter().flat_map(|control| match ignored.contains(&control.name.as_str()) {
                true => control.defaults(),
                false => settings.list(&control.name).to_vec(),
            });
        Some(values.collect())
    }

    pub fn start(&self, order: &[f64]) -> Result<Box<dyn Job>, InputError> {
        let Compute::Heavy(heavy) = &self.compute else { return Ok(Box::new(())) };
        (heavy.start)(&self.ordered(order))
    }

    /// The settings that an order stands for.
    pub fn ordered(&self, order: &[f64]) -> Settings {
        let (mut settings, mut values) = (Settings::default(), order.iter().copied());
        for control in &self.controls {
            settings.set_list(
                &control.name,
                control.defaults().into_iter().map(|default| values.next().unwrap_or(default)).collect(),
            );
        }
        settings
    }

    /// The job's rough first output.
    pub fn first_look(&self, order: &[f64]) -> Result<Work, InputError> {
        Ok(Work { output: self.start(order)?.output(), ..Work::default() })
    }

    pub fn draw(&self, settings: &Settings, work: &Work) -> Result<Scene, InputError> {
        let mut scene = match &self.compute {
            Compute::Quick(compute) => compute(settings)?,
            Compute::Heavy(heavy) => (heavy.draw)(settings, work)?,
        };
        scene.quantities.include(settings);
        Ok(scene)
    }

    /// The finished scene, however long that takes. A page must not call this for a figure with a job.
    pub fn compute(&self, settings: &Settings) -> Result<Scene, InputError> {
        thread_local! {
            /// A chapter's prose asks about the same few cases again and again.
            static FINISHED: RefCell<Vec<(String, Vec<f64>, Work)>> = RefCell::default();
        }
        let Some(order) = self.order(settings) else { return self.draw(settings, &Work::default()) };
        let known = FINISHED.with_borrow(|all| {
            all.iter().find(|job| job.0 == self.id && job.1 == order).map(|job| job.2.clone())
        });
        if let Some(work) = known {
            return self.draw(settings, &work);
        }
        let mut job = self.start(&order)?;
        while job.advance().done < 1.0 {}
        let work = Work { output: job.output(), scene: job.scene(), is_finished: true };
        FINISHED.with_borrow_mut(|all| all.push((self.id.clone(), order, work.clone())));
        self.draw(settings, &work)
    }
}
