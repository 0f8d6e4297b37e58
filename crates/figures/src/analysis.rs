//! How a figure asks for long work, and hears back.
//!
//! An analysis has a typed input and output. Both cross to a worker as bytes, which are never stored and so need no
//! version. A job sees its input and nothing else, so equal requests are the same job, and the request is its cache key.

use std::any::Any;
use std::cell::RefCell;
use std::sync::Arc;

use bionomic_core::{InputError, Model, System};
use bionomic_plot::Picture;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::figure::Compute;
use crate::job::mapped;
use crate::values::start_name;
use crate::{Controls, Figure, Running, Scene, Settings, Work, checked};

/// A model's values, as part of an analysis's input.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    parameters: Vec<f64>,
    start: Vec<f64>,
}

impl Setup {
    pub fn of(system: &System) -> Self {
        Self { parameters: system.parameters().to_vec(), start: system.initial().to_vec() }
    }

    /// For an analysis that sets the `swept` parameters itself. They go back to their declared values.
    pub fn sweeping(system: &System, swept: &[&str]) -> Self {
        let mut setup = Self::of(system);
        for (value, declared) in setup.parameters.iter_mut().zip(system.model().parameters()) {
            if swept.contains(&declared.name.as_str()) {
                *value = declared.value;
            }
        }
        setup
    }

    pub fn system<'a>(&self, model: &'a Model) -> System<'a> {
        model.system_at(self.parameters.clone(), self.start.clone())
    }

    /// The same values by name, for a chapter's closed forms.
    pub fn settings(&self, model: &Model) -> Settings {
        let mut settings = Settings::default();
        model
            .parameters()
            .iter()
            .zip(&self.parameters)
            .for_each(|(known, &value)| settings.insert(&known.name, vec![value]));
        model
            .states()
            .iter()
            .zip(&self.start)
            .for_each(|(state, &value)| settings.insert(&start_name(&state.name), vec![value]));
        settings
    }
}

pub(crate) fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).unwrap_or_default()
}

pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, InputError> {
    postcard::from_bytes(bytes)
        .map_err(|_| InputError("The page and its worker did not understand each other.".into()))
}

/// A [`Work`] of whatever type its figure's analysis gives. The default is no work at all.
#[derive(Clone, Default)]
pub struct Report(Option<Arc<dyn Any + Send + Sync>>);

impl Report {
    fn work<T: 'static>(&self) -> Option<&Work<T>> {
        self.0.as_ref()?.downcast_ref()
    }

    fn read<T: DeserializeOwned + Send + Sync + 'static>(
        output: &[u8],
        is_finished: bool,
    ) -> Result<Self, InputError> {
        Ok(Self(Some(Arc::new(Work { output: decode::<T>(output)?, is_finished }))))
    }
}

type Ask = Box<dyn Fn(&Settings, &[&Picture]) -> Vec<u8> + Send + Sync>;
type Start = Box<dyn Fn(&[u8]) -> Result<Running<'static, Vec<u8>>, InputError> + Send + Sync>;
type Draw = Box<dyn Fn(&Settings, &Report) -> Result<Scene, InputError> + Send + Sync>;

/// An analysis and its drawing, with their types put away.
pub(crate) struct Heavy {
    ask: Ask,
    /// `None` if only the engine's wasm holds the job.
    start: Option<Start>,
    read: fn(&[u8], bool) -> Result<Report, InputError>,
    draw: Draw,
}

impl std::fmt::Debug for Heavy {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Heavy")
    }
}

impl Figure {
    /// `ask` picks the job's input out of the settings, and `draw` shows whatever output there is so far.
    pub fn heavy<I, O>(
        name: &str,
        title: &str,
        controls: Controls,
        ask: fn(&Settings) -> I,
        start: fn(I) -> Result<Running<'static, O>, InputError>,
        draw: fn(&Settings, &Work<O>) -> Result<Scene, InputError>,
    ) -> Self
    where
        I: Serialize + DeserializeOwned + 'static,
        O: Serialize + DeserializeOwned + Send + Sync + 'static,
    {
        let heavy = Heavy {
            ask: Box::new(move |settings, _| encode(&ask(settings))),
            start: Some(Box::new(move |request| {
                Ok(mapped(start(decode(request)?)?, |output| encode(&output)))
            })),
            read: Report::read::<O>,
            draw: Box::new(move |settings, report| {
                draw(
                    settings,
                    report.work().ok_or_else(|| InputError("The figure's job has not started.".into()))?,
                )
            }),
        };
        Self::computed_by(name, title, controls, Compute::Heavy(Arc::new(heavy)))
    }

    /// For a job that may take any time at all, which the page must not touch. It has no first look, and its output
    /// is a whole scene, to which `draw` adds what needs no job.
    pub(crate) fn remote<I: Serialize>(
        name: &str,
        title: &str,
        controls: Controls,
        ask: impl Fn(&Settings, &[&Picture]) -> I + Send + Sync + 'static,
        draw: impl Fn(&Settings, Option<&Scene>) -> Scene + Send + Sync + 'static,
    ) -> Self {
        let heavy = Heavy {
            ask: Box::new(move |settings, pinned| encode(&ask(settings, pinned))),
            start: None,
            read: Report::read::<Scene>,
            draw: Box::new(move |settings, report| {
                Ok(draw(settings, report.work().map(|work| &work.output)))
            }),
        };
        Self::computed_by(name, title, controls, Compute::Heavy(Arc::new(heavy)))
    }

    fn heavy_part(&self) -> Option<&Heavy> {
        match &self.compute {
            Compute::Heavy(heavy) => Some(heavy),
            Compute::Quick(_) => None,
        }
    }

    /// The job's input at these settings. `None` for a figure that has no job.
    pub fn request(&self, settings: &Settings) -> Option<Vec<u8>> {
        self.request_beside(settings, &[])
    }

    /// The same, for a job that leaves room for `pinned` pictures.
    pub fn request_beside(&self, settings: &Settings, pinned: &[&Picture]) -> Option<Vec<u8>> {
        Some((self.heavy_part()?.ask)(settings, pinned))
    }

    pub fn start(&self, request: &[u8]) -> Result<Running<'static, Vec<u8>>, InputError> {
        let start = self.heavy_part().and_then(|heavy| heavy.start.as_ref());
        checked(start.ok_or_else(|| InputError(format!("This module holds no job for {}.", self.id)))?(
            request,
        ))
    }

    pub fn report(&self, output: &[u8], is_finished: bool) -> Result<Report, InputError> {
        self.heavy_part().map_or(Ok(Report::default()), |heavy| (heavy.read)(output, is_finished))
    }

    /// The job's rough first output. A remote job has none, so what was there `before` stays.
    pub fn first_look(&self, request: &[u8], before: &Report) -> Result<Report, InputError> {
        match self.heavy_part().and_then(|heavy| heavy.start.as_ref()) {
            Some(start) => checked(start(request).and_then(|job| self.report(&job.output(), false))),
            None => Ok(before.clone()),
        }
    }

    pub fn draw(&self, settings: &Settings, report: &Report) -> Result<Scene, InputError> {
        let mut scene = checked(match &self.compute {
            Compute::Quick(compute) => compute(settings),
            Compute::Heavy(heavy) => (heavy.draw)(settings, report),
        })?;
        scene.quantities.include(settings);
        Ok(scene)
    }

    /// The scene that the page shows at once, before any job has news.
    pub fn sketch(&self, settings: &Settings) -> Result<Scene, InputError> {
        let look = |request: Vec<u8>| self.first_look(&request, &Report::default());
        self.draw(settings, &self.request(settings).map(look).transpose()?.unwrap_or_default())
    }

    /// The finished scene, however long that takes. A page must not call this for a figure with a job.
    pub fn compute(&self, settings: &Settings) -> Result<Scene, InputError> {
        const MOST_KEPT: usize = 16;
        /// A figure's id and view, and its request.
        type Key = ([String; 2], Vec<u8>);
        thread_local! {
            /// The latest first. A chapter's prose asks about the same few cases again and again.
            static FINISHED: RefCell<Vec<(Key, Report)>> = RefCell::default();
        }
        let Some(request) = self.request(settings) else { return self.draw(settings, &Report::default()) };
        let key = ([self.id.clone(), self.view.clone()], request);
        let known =
            FINISHED.with_borrow_mut(|all| Some(all.remove(all.iter().position(|job| job.0 == key)?).1));
        let report = known.map_or_else(|| self.finish(&key.1), Ok)?;
        FINISHED.with_borrow_mut(|all| {
            all.insert(0, (key, report.clone()));
            all.truncate(MOST_KEPT);
        });
        self.draw(settings, &report)
    }

    /// As [`start`](Self::start), in a program that holds the general views' jobs too.
    pub fn start_anywhere(&self, request: &[u8]) -> Result<Running<'static, Vec<u8>>, InputError> {
        let is_remote = self.heavy_part().is_some_and(|heavy| heavy.start.is_none());
        if is_remote { crate::lab::start(request) } else { self.start(request) }
    }

    fn finish(&self, request: &[u8]) -> Result<Report, InputError> {
        let mut job = self.start_anywhere(request)?;
        while job.advance().done < 1.0 {}
        checked(self.report(&job.output(), true))
    }
}
