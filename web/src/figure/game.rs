//! A game's buttons, in place of a figure's toolbar.

use bionomic_figures::Settings;
use bionomic_figures::lab::Game;
use leptos::ev::KeyboardEvent;
use leptos::prelude::*;

use super::control::ControlView;
use super::live::{Live, after_effects};

#[derive(Clone, Copy)]
struct Table {
    live: Live,
}

impl Table {
    fn read<T>(self, read: impl FnOnce(Game) -> T) -> T {
        read(Game { figure: &self.live.figure(), settings: &self.live.settings.read() })
    }

    fn change(self, change: impl FnOnce(Game) -> Settings) {
        self.live.go_to(untrack(|| self.read(change)), false);
    }
}

#[component]
pub fn GameView(live: Live) -> impl IntoView {
    let table = Table { live };
    let figure = live.figure();
    let is_over = Memo::new(move |_| table.read(|game| game.is_over()));
    let first_button = NodeRef::<leptos::html::Button>::new();
    let again_button = NodeRef::<leptos::html::Button>::new();
    // The button that was pressed is about to be hidden.
    let keep_the_focus = move || {
        let next = if is_over.get_untracked() { again_button } else { first_button };
        after_effects(move || _ = next.try_get_untracked().flatten().map(|button| button.focus()));
    };
    let play = move |years: usize| {
        // A move that was refused is not yet the player's.
        let is_refused = live.problems.read_untracked().iter().any(|problem| problem.control.is_some());
        if !is_over.get_untracked() && !is_refused {
            table.change(|game| game.after(years));
        }
        if is_over.get_untracked() {
            keep_the_focus();
        }
    };
    let outcome = RwSignal::new(String::new());
    let restart = move |seas: usize| {
        outcome.set(String::new());
        table.change(|game| game.afresh(seas));
        keep_the_focus();
    };
    // A number box has taken its own text by the time that its Enter gets here.
    let pressed = move |event: KeyboardEvent| {
        if event.key() == "Enter" {
            event.prevent_default();
            play(1);
        }
    };
    let open = figure.controls.iter().enumerate().skip(figure.shown);
    let open = open.filter(|(_, control)| Game::OPEN_SETTINGS.contains(&control.name.as_str()));
    let links = RwSignal::new(String::new());
    let compare = move |_| {
        table.change(|game| {
            let (settings, words) = game.with_class(&links.read());
            outcome.set(words);
            settings
        });
    };
    view! {
        <div class="controls game" hidden=move || is_over.get()>
            <div class="moves" on:keydown=pressed>
                {(0..figure.shown).map(|index| view! { <ControlView live index /> }).collect_view()}
            </div>
            <div class="turn">
                <button type="button" class="go" node_ref=first_button on:click=move |_| play(1)>
                    {move || table.read(|game| format!("Fish year {}", game.years().min(game.played() + 1)))}
                </button>
                <button type="button" class="quiet" on:click=move |_| play(usize::MAX)>"Keep this to the end"</button>
            </div>
        </div>
        <div class="toolbar game" hidden=move || !is_over.get()>
            <button type="button" class="go" node_ref=again_button on:click=move |_| live.act("share")>"Share this game"</button>
            <button type="button" on:click=move |_| restart(0)>"Play this sea again"</button>
            <button type="button" on:click=move |_| restart(1)>"A new sea"</button>
        </div>
        <details class="class">
            <summary>"Choose a sea, or compare a class"</summary>
            <div class="controls">{open.map(|(index, _)| view! { <ControlView live index /> }).collect_view()}</div>
            <label>
                "The links of finished games, one to a line"
                <textarea rows="3" spellcheck="false" on:input=move |event| links.set(event_target_value(&event)) />
            </label>
            <button type="button" on:click=compare>"Show them all"</button>
            " "
            <button type="button" class="quiet" on:click=move |_| restart(0)>"Start again"</button>
            <p role="status">{outcome}</p>
        </details>
    }
}
