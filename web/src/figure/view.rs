//! A figure's parts, in the order that the page builder also lays them out.

use bionomic_figures::lab::{Family, Game};
use bionomic_figures::{Preset, Sweep, html};
use bionomic_plot::number;
use leptos::prelude::*;

use super::challenge::{ChallengeView, starting_settings};
use super::control::ControlView;
use super::game::GameView;
use super::live::{Live, after_effects};
use super::picture::PictureView;
use super::pins::PinList;

const ACTIONS: [(&str, &str); 7] = [
    ("share", "Share"),
    ("data", "Data"),
    ("png", "PNG"),
    ("svg", "SVG"),
    ("csv", "CSV"),
    ("lab", "Open in the Lab"),
    ("lesson", "Add to a lesson"),
];

#[component]
pub fn FigureView(live: Live, label: String) -> impl IntoView {
    let figure = live.figure();
    // A game has its own, and keeps the model's from the player.
    let is_a_game = Family::Chance.is_linked() && Game::is_one(&figure);
    let controls = move |range: std::ops::Range<usize>| {
        range.filter(|_| !is_a_game).map(|index| view! { <ControlView live index /> }).collect_view()
    };
    let pictures = Memo::new(move |_| live.scene.read().pictures.len());
    let findings = NodeRef::<leptos::html::Div>::new();
    let headline = Memo::new(move |_| {
        live.scene.with(|scene| {
            let news = scene.verdict.as_ref().map(|verdict| &verdict.headline);
            news.or(is_a_game.then_some(&scene.sentence)).map(|news| live.figure().wording(scene).plain(news))
        })
    });
    let general = move || {
        let problems = live.problems.read();
        problems
            .iter()
            .filter(|problem| problem.control.is_none())
            .map(|problem| problem.message.as_str())
            .collect::<Vec<_>>()
            .join(" ")
    };

    let drawer_is_open = RwSignal::new(false);
    Effect::new(move || {
        let figure = live.figure();
        let in_the_drawer =
            |name: &String| figure.controls[figure.shown..].iter().any(|control| control.name == *name);
        if live.problems.read().iter().filter_map(|problem| problem.control.as_ref()).any(in_the_drawer) {
            drawer_is_open.set(true);
        }
    });
    let changed_in_the_drawer = move || {
        let figure = live.figure();
        let changed = figure.controls[figure.shown..]
            .iter()
            .filter(|control| live.settings.read().list(&control.name) != control.defaults());
        Some(changed.count()).filter(|&count| count > 0).map(|count| format!(" ({count} changed)"))
    };
    let excuse = RwSignal::new(String::new());
    let has_a_model = figure.system.is_some()
        || figure.written.is_some()
        || !figure.model.is_empty() && !figure.id.starts_with("lab-");
    Effect::new(move |_| {
        live.scene.track();
        excuse.maybe_update(|excuse| !std::mem::take(excuse).is_empty());
        let findings = findings.get()?;
        let scene = live.scene.read_untracked();
        live.patch(&findings, &html::findings(&scene, live.figure().wording(&scene)));
        live.update_followers();
        // A new picture takes one round to learn its size, and another to be painted.
        after_effects(move || after_effects(move || live.settle()));
        Some(())
    });

    view! {
        <figure class="figure" class:playable=is_a_game on:change=|event| event.stop_propagation()>
            <figcaption inner_html=html::caption(&label, &figure) />
            <ChallengeView live />
            <div class="pictures">
                {move || live.progress.read().is_some().then(|| view! {
                    <progress aria-label="Computing" value=move || live.progress.get() />
                    <button type="button" class="stop" on:click=move |_| live.act("stop")>"Stop"</button>
                })}
                {move || (0..pictures.get()).map(|index| view! { <PictureView live index /> }).collect_view()}
            </div>
            <div class="controls">{controls(0..figure.shown)}</div>
            {(Family::Chance.is_linked() && is_a_game).then(|| view! { <GameView live /> }.into_any())}
            <p class="problem" role="alert">{general}</p>
            <div class="toolbar">
                {figure.sweep.clone().map(|Sweep { control, from, to }| view! {
                    <button type="button" class="play" class:playing=live.playing on:click=move |_| live.play(&control, from, to)>
                        {move || if live.playing.get() { "Pause" } else { "Play" }}
                    </button>
                })}
                {(0..figure.presets.len()).map(|index| view! { <PresetButton live index excuse /> }).collect_view()}
                <span class="tools">
                    <button type="button" class="quiet pin" on:click=move |_| live.pin().unwrap_or_else(|why| excuse.set(why.into()))>"Pin this curve"</button>
                    <button type="button" class="quiet" on:click=move |_| live.go_to(starting_settings(&live.figure()), false)>"Reset"</button>
                <button
                    type="button"
                    class="quiet more"
                    aria-expanded=move || drawer_is_open.get().to_string()
                    on:click=move |_| drawer_is_open.update(|open| *open = !*open)
                >
                    "All settings"
                    {changed_in_the_drawer}
                </button>
                </span>
                <p class="excuse" role="status">{move || excuse.get()}</p>
            </div>
            <PinList live />
            <div class="controls drawer" hidden=move || !drawer_is_open.get()>{controls(figure.shown..figure.controls.len())}</div>
            <div class="findings" node_ref=findings />
            <div class="actions">
                {ACTIONS.into_iter().filter(|action| action.0 != "lab" || has_a_model).map(|(action, words)| view! {
                    <button type="button" class="quiet" data-action=action on:click=move |_| live.act(action)>{words}</button>
                }).collect_view()}
            </div>
            <p class="unseen" role="status">{headline}</p>
        </figure>
    }
}

/// Why a preset has nowhere to go.
fn excuse_for(live: Live, preset: &Preset) -> Option<String> {
    let Preset::Jump { label, control, quantity } = preset else { return None };
    let scale = live.figure().control(control).ok()?.scale();
    let why = match live.scene.read().quantities.get(quantity).zip(scale) {
        Some((value, scale)) => {
            let (side, end) = if value < scale.min { ("lower", scale.min) } else { ("upper", scale.max) };
            let digits = (3..14).find(|&digits| number(value, digits) != number(end, digits)).unwrap_or(14);
            let [value, end] = [value, end].map(|value| number(value, digits));
            format!("lies at {value}, beyond the slider’s {side} end of {end}")
        }
        None if live.progress.read().is_some() => "is still being computed".into(),
        None => "does not exist at these settings".into(),
    };
    Some(format!("“{}” {why}.", live.figure().labels().plain(label)))
}

/// One that is out of reach can still be focused and pressed, so that it can say why.
#[component]
fn PresetButton(live: Live, index: usize, excuse: RwSignal<String>) -> impl IntoView {
    let target = Memo::new(move |_| {
        live.figure().after(&live.figure().presets[index], &live.settings.read(), &live.scene.read())
    });
    let why_not = move || target.read().is_none().then(|| excuse_for(live, &live.figure().presets[index]))?;
    view! {
        <button
            type="button"
            class="preset"
            aria-disabled=move || target.read().is_none().to_string()
            title=why_not
            aria-pressed=move || (target.read().as_ref() == Some(&*live.settings.read())).to_string()
            on:click=move |_| match target.get_untracked() {
                Some(target) => live.go_to(target, true),
                None => excuse.set(untrack(why_not).unwrap_or_default()),
            }
            inner_html=live.figure().labels().html(live.figure().presets[index].label())
        />
    }
}
