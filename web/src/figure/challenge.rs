//! An exercise's goal, pinned to its figure while the reader works on it.

use std::time::Duration;

use bionomic_figures::{Figure, Goal, Progress, Settings};
use leptos::prelude::*;

use super::live::Live;

/// Sweeping a slider through the goal does not count; stopping there does.
const DWELL: Duration = Duration::from_millis(500);

#[derive(Clone)]
pub struct Challenge {
    pub goal: Goal,
    /// HTML from the page's own exercise.
    pub title: String,
    pub task: String,
    pub reached: ArcRwSignal<bool>,
}

thread_local! {
    static CURRENT: ArcRwSignal<Option<Challenge>> = ArcRwSignal::new(None);
}

pub fn set_challenge(challenge: Option<Challenge>) {
    CURRENT.with(|current| current.set(challenge));
}

/// Closes the challenge that has this signal, if it is the open one.
pub fn withdraw_challenge(reached: &ArcRwSignal<bool>) {
    let is_open = |open: &Option<Challenge>| open.as_ref().is_some_and(|open| open.reached == *reached);
    if CURRENT.with(|current| current.with_untracked(is_open)) {
        set_challenge(None);
    }
}

/// A scene lags its settings while its job runs, and for good if that was stopped.
fn is_stale(live: Live) -> bool {
    live.progress.read().is_some() || live.problems.read().iter().any(|problem| problem.control.is_none())
}

/// Where Reset leads: to the start of the exercise that is open on this figure, or else to its defaults.
pub fn starting_settings(figure: &Figure) -> Settings {
    let start = |challenge: &Option<Challenge>| {
        let goal = &challenge.as_ref()?.goal;
        (goal.figure == figure.id).then(|| goal.start.clone())
    };
    CURRENT.with(|current| current.with_untracked(start)).unwrap_or_else(|| figure.defaults())
}

#[component]
pub fn ChallengeView(live: Live) -> impl IntoView {
    move || {
        let Challenge { goal, title, task, reached } = CURRENT.with(|current| current.get())?;
        if goal.figure != live.figure().id {
            return None;
        }
        let progress = Memo::new(move |_| {
            match goal.progress(&live.figure(), &live.settings.read(), &live.scene.read()) {
                Progress::Reached if is_stale(live) => Progress::NotYet,
                progress => progress,
            }
        });
        Effect::new(move |waiting: Option<Option<TimeoutHandle>>| {
            waiting.flatten().inspect(|timer| timer.clear());
            let reached = reached.clone();
            (progress.get() == Progress::Reached)
                .then(|| set_timeout_with_handle(move || reached.set(true), DWELL).ok())?
        });
        Some(view! {
            <div class="challenge">
                <p class="kicker" inner_html=title />
                <button type="button" class="quiet" on:click=|_| set_challenge(None)>"Close"</button>
                <div inner_html=task />
                <p class="feedback" class:right=move || progress.get() == Progress::Reached role="status">
                    {move || progress.get().to_string()}
                </p>
            </div>
        })
    }
}
