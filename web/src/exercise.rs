//! The part of an exercise that answers back. What a result counts for is left to the page.

use std::any::Any;

use bionomic_core::InputError;
use bionomic_figures::{Goal, Marking, mark_choice, mark_within, read_number};
use bionomic_wire::Thrown;
use leptos::ev::SubmitEvent;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

use crate::figure::{Challenge, set_challenge, withdraw_challenge};
use crate::{catalogue, data};

#[wasm_bindgen]
extern "C" {
    /// Hears how the reader has done.
    #[wasm_bindgen(typescript_type = "{ right(): void, guessed(): void }")]
    #[derive(Clone)]
    pub type Marker;
    #[wasm_bindgen(method)]
    fn right(this: &Marker);
    /// A wrong choice, which tells the reader something of the right one.
    #[wasm_bindgen(method)]
    fn guessed(this: &Marker);
}

#[wasm_bindgen]
pub struct ExerciseHandle {
    /// Dropping it takes the exercise down.
    _mounted: Box<dyn Any>,
}

/// `model` and `spec` are those of a goal's figure, if it has them.
#[wasm_bindgen(js_name = mountExercise)]
pub fn mount_exercise(
    element: HtmlElement,
    model: Option<String>,
    spec: Option<String>,
    marker: Marker,
) -> Result<ExerciseHandle, Thrown> {
    let read = |name: &str| data(&element, name);
    let view: Box<dyn FnOnce() -> AnyView> = if element.has_attribute("data-choice") {
        let attempt = element.clone();
        Box::new(move || view! { <Choice attempt marker /> }.into_any())
    } else if read("goal").is_empty() {
        let answer =
            read_number(&read("answer")).ok_or_else(|| InputError("The exercise has no answer.".into()))?;
        let tolerance = read_number(&read("tolerance"));
        let unit = read("unit");
        Box::new(move || view! { <Answer answer tolerance unit marker /> }.into_any())
    } else {
        let target = catalogue::open(&read("figure"), model, spec)?;
        let goal = Goal::new(&target, &read("goal"), &read("start"), &read("free"))?;
        let link = target.link(&goal.start);
        let part = |selector: &str| {
            element.parent_element()?.query_selector(selector).ok()?.map(|part| part.inner_html())
        };
        let challenge = Challenge {
            goal,
            title: part(".kicker").unwrap_or_default(),
            task: part(".task").unwrap_or_default(),
            reached: ArcRwSignal::new(false),
        };
        let figure = read("figure-name");
        Box::new(move || view! { <Attempt challenge figure link marker /> }.into_any())
    };
    Ok(ExerciseHandle { _mounted: Box::new(leptos::mount::mount_to(element, view)) })
}

#[component]
fn Answer(answer: f64, tolerance: Option<f64>, unit: String, marker: Marker) -> impl IntoView {
    let typed = RwSignal::new(String::new());
    let result = RwSignal::new(None);
    let wanted = unit.clone();
    let check = move |event: SubmitEvent| {
        event.prevent_default();
        let marked = mark_within(&typed.get(), answer, &wanted, tolerance);
        if marked.right {
            marker.right();
        }
        result.set(Some(marked));
    };
    view! {
        <form on:submit=check>
            <label>
                "Your answer"
                <input type="text" autocomplete="off" spellcheck="false" on:input=move |event| typed.set(event_target_value(&event)) />
                {unit}
            </label>
            <button>"Check"</button>
        </form>
        <Feedback result />
    }
}

/// The options are in the page already.
#[component]
fn Choice(attempt: HtmlElement, marker: Marker) -> impl IntoView {
    let result = RwSignal::new(None);
    // A mark must not stand beside another option than the one that earned it.
    let clear = Closure::<dyn Fn()>::new(move || _ = result.try_set(None)).into_js_value();
    attempt.set_onchange(Some(clear.unchecked_ref()));
    let check = move |_| {
        let ticked = attempt.query_selector("input:checked").ok().flatten();
        let chosen = ticked.and_then(|input| input.get_attribute("value"));
        let marked = mark_choice(chosen.as_deref(), &data(&attempt, "choice"));
        if marked.right {
            marker.right();
        } else if chosen.is_some() {
            marker.guessed();
        }
        result.set(Some(marked));
    };
    view! {
        <button type="button" on:click=check>"Check"</button>
        <Feedback result />
    }
}

#[component]
fn Feedback(result: RwSignal<Option<Marking>>) -> impl IntoView {
    view! {
        <p class="feedback" class:right=move || result.get().is_some_and(|result| result.right) role="status">
            {move || result.get().map(|result| result.message)}
        </p>
    }
}

#[component]
fn Attempt(challenge: Challenge, figure: String, link: String, marker: Marker) -> impl IntoView {
    let own = challenge.reached.clone();
    let reached = RwSignal::from(own.clone());
    on_cleanup(move || withdraw_challenge(&own));
    Effect::new(move |_| reached.get().then(|| marker.right()));
    view! {
        <a class="button sets" href=link data-jump="" on:click=move |_| set_challenge(Some(challenge.clone()))>
            {format!("Try it in {figure}")}
        </a>
        <p class="feedback right" role="status">{move || reached.get().then_some("You reached the goal.")}</p>
    }
}
