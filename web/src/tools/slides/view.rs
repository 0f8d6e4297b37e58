//! The bar under a slide, and the veil over its pictures.

use std::rc::Rc;

use leptos::prelude::*;

use super::slide::Question;
use super::{Command, Presenter};

pub fn views(presenter: Rc<Presenter>) -> impl IntoView {
    let state = presenter.state;
    let on = |command: Command| {
        let presenter = presenter.clone();
        move |_| presenter.obey(command)
    };
    let button = |words: &'static str, command: Command| {
        view! { <button type="button" class="quiet" on:click=on(command)>{words}</button> }
    };
    let question = move || {
        state
            .question
            .get()
            .map(|Question { html, is_borrowed }| view! { <p inert=is_borrowed inner_html=html /> })
    };
    let views = view! {
        <nav class="slide-bar" aria-label="Slides" node_ref=state.bar>
            {button("Back", Command::Back)}
            <span role="status">{move || format!("{} of {}", state.index.get() + 1, state.count.get())}</span>
            {button("Next", Command::Next)}
            <span class="name">{state.label}</span>
            <button type="button" class="quiet" aria-pressed=move || state.predicts.get().to_string() on:click=on(Command::Predict)>
                "Predict first"
            </button>
            {button("Sweep", Command::Sweep)}
            <button type="button" class="quiet" hidden=move || !state.offers_full_screen.get() on:click=on(Command::FillScreen)>
                "Full screen"
            </button>
            {button("Exit", Command::Exit)}
        </nav>
        // Not a `div`, by which the style sheets count the pictures.
        <section class="veil" node_ref=state.veil>
            <p class="kicker">"Predict"</p>
            {question}
            <button type="button" on:click=on(Command::Next)>"Reveal"</button>
        </section>
    };
    Effect::new(move || {
        state.index.track();
        let slide = presenter.slide();
        // It waits its turn, so that the bar has its words, and so its height.
        leptos::task::spawn_local(async move { slide.fit() });
    });
    views
}
