//! One setting: its label, its input, and what is wrong with it.

use std::sync::atomic::{AtomicUsize, Ordering};

use bionomic_figures::Input;
use leptos::prelude::*;

use super::knob::Knob;
use super::list::ListBox;
use super::live::Live;
use super::slider::{NumberBox, Slider};

/// A page may hold the same figure twice.
fn fresh_id() -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    format!("bionomic-control-{}", COUNT.fetch_add(1, Ordering::Relaxed))
}

#[component]
pub fn ControlView(live: Live, index: usize) -> impl IntoView {
    let figure = live.figure();
    let control = &figure.controls[index];
    let labels = figure.labels();
    let knob = Knob::new(live, control.clone());
    let problem = Memo::new(move |_| {
        let problems = live.problems.read();
        problems
            .iter()
            .find(|problem| problem.control.as_ref() == Some(&knob.control().name))
            .map(|problem| problem.message.clone())
    });
    let id = fresh_id();
    let message = view! { <p class="problem" id=format!("{id}-problem") role="alert">{problem}</p> };
    let unit = if control.unit.is_empty() {
        String::new()
    } else {
        format!(" <small>{}</small>", labels.html(&control.unit))
    };
    let words = labels.html(&format!("{} {}", control.label, control.symbol)) + &unit;
    let invalid = Signal::derive(move || problem.read().is_some());
    if let Input::List(..) = control.input {
        return view! {
            <div class="control list">
                <label class="label" for=id.clone() inner_html=words />
                <ListBox knob invalid id />
                {message}
            </div>
        }
        .into_any();
    }
    let Some(scale) = control.scale() else {
        return view! {
            <div class="control choice" role="radiogroup" aria-label=control.label.clone()>
                <span class="label">{control.label.clone()}</span>
                <Options knob />
                {message}
            </div>
        }
        .into_any();
    };
    let ink = labels.first_ink(&control.symbol).map(|ink| format!("var(--{})", ink.name()));
    view! {
        <div class="control slider" style:--ink=ink>
            <label class="label" for=id.clone() inner_html=words />
            <Slider knob scale id=id.clone() />
            <NumberBox knob invalid message_id=format!("{id}-problem") />
            {message}
        </div>
    }
    .into_any()
}

#[component]
fn Options(knob: Knob) -> impl IntoView {
    let control = knob.control();
    let Input::Choice(options) = &control.input else { return None };
    let option = |(index, (word, label)): (usize, &(String, String))| {
        view! {
            <label>
                <input
                    type="radio"
                    name=knob.name()
                    value=word.clone()
                    prop:checked=move || knob.value() == index as f64
                    on:change=move |_| knob.set(index as f64)
                />
                <span inner_html=knob.live.figure().labels().html(label) />
            </label>
        }
    };
    // A form of their own keeps these apart from another figure's radios of the same name.
    Some(view! { <form class="options">{options.iter().enumerate().map(option).collect_view()}</form> })
}
