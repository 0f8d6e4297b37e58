//! The part of an exercise that answers back.

use bionomic_core::InputError;
use bionomic_figures::{Goal, Marking, mark, read_number};
use bionomic_wire::Thrown;
use leptos::ev::SubmitEvent;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

use crate::figure::{Challenge, set_challenge};
use crate::{catalogue, data};

#[wasm_bindgen(js_name = mountExercise)]
pub fn mount_exercise(element: HtmlElement) -> Result<(), Thrown> {
    let read = |name: &str| data(&element, name);
    let (host, solved) = (element.clone(), ArcRwSignal::new(element.has_attribute("data-solved")));
    let view: Box<dyn FnOnce(RwSignal<bool>) -> AnyView> = if read("goal").is_empty() {
        let answer =
            read_number(&read("answer")).ok_or_else(|| InputError("The exercise has no answer.".into()))?;
        let unit = read("unit");
        Box::new(move |solved| view! { <Answer answer unit solved /> }.into_any())
    } else {
        let target = catalogue::figure(&read("figure"))?;
        let goal = Goal::new(&target, &read("goal"), &read("start"), &read("free"))?;
        let link = target.link(&goal.start);
        let part = |selector: &str| {
            element.parent_element()?.query_selector(selector).ok()?.map(|part| part.inner_html())
        };
        let (title, task) = (part(".kicker").unwrap_or_default(), part(".task").unwrap_or_default());
        let (challenge, figure) =
            (Challenge { goal, title, task, solved: solved.clone() }, read("figure-name"));
        Box::new(move |solved| view! { <Attempt challenge figure link solved /> }.into_any())
    };
    leptos::mount::mount_to(element, move || {
        let solved = RwSignal::from(solved);
        // The reader's progress arrives later, and watches the attribute from then on.
        let hear = Closure::<dyn Fn()>::new(move || solved.set(true)).into_js_value();
        let _ = host.add_event_listener_with_callback("solved", hear.unchecked_ref());
        Effect::new(move |_| solved.get() && host.set_attribute("data-solved", "").is_ok());
        view(solved)
    })
    .forget();
    Ok(())
}

#[component]
fn Answer(answer: f64, unit: String, solved: RwSignal<bool>) -> impl IntoView {
    let (typed, result) = (RwSignal::new(String::new()), RwSignal::new(None::<Marking>));
    let wanted = unit.clone();
    let check = move |event: SubmitEvent| {
        event.prevent_default();
        let marked = mark(&typed.get(), answer, &wanted);
        solved.update(|solved| *solved |= marked.right);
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
        <p class="feedback" class:right=move || result.get().is_some_and(|result| result.right) role="status">
            {move || result.get().map(|result| result.message)}
        </p>
    }
}

#[component]
fn Attempt(challenge: Challenge, figure: String, link: String, solved: RwSignal<bool>) -> impl IntoView {
    view! {
        <a class="button sets" href=link data-jump="" on:click=move |_| set_challenge(Some(challenge.clone()))>
            {format!("Try it in {figure}")}
        </a>
        <p class="feedback right" role="status">{move || solved.get().then_some("You reached the goal.")}</p>
    }
}
