//! A figure's parts, in the order that the page builder also lays them out.

use bionomic_papers::kit::{Preset, Sweep, html};
use leptos::prelude::*;

use super::challenge::ChallengeView;
use super::control::ControlView;
use super::live::{Live, after_effects};
use super::picture::PictureView;
use crate::prose;

const ACTIONS: [(&str, &str); 6] = [
    ("share", "Share"),
    ("data", "Data"),
    ("png", "PNG"),
    ("svg", "SVG"),
    ("csv", "CSV"),
    ("lab", "Open in the Lab"),
];

#[component]
pub fn FigureView(live: Live, label: String) -> impl IntoView {
    let figure = live.figure();
    let controls = move |range: std::ops::Range<usize>| {
        range.map(|index| view! { <ControlView live index /> }).collect_view()
    };
    let pictures = Memo::new(move |_| live.scene.read().pictures.len());
    let findings = NodeRef::<leptos::html::Div>::new();
    let headline = Memo::new(move |_| {
        live.scene.with(|scene| {
            scene.verdict.as_ref().map(|verdict| figure.wording(scene).plain(&verdict.headline))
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
        let in_the_drawer =
            |name: &String| figure.controls[figure.shown..].iter().any(|control| control.name == *name);
        if live.problems.read().iter().filter_map(|problem| problem.control.as_ref()).any(in_the_drawer) {
            drawer_is_open.set(true);
        }
    });
    let changed_in_the_drawer = move || {
        let changed = figure.controls[figure.shown..]
            .iter()
            .filter(|control| live.settings.read().list(&control.name) != control.defaults());
        Some(changed.count()).filter(|&count| count > 0).map(|count| format!(" ({count} changed)"))
    };
    let followers = StoredValue::new_local(prose::followers(&figure.id));
    Effect::new(move |_| {
        live.scene.track();
        let findings = findings.get()?;
        let scene = live.scene.read_untracked();
        live.patch(&findings, &html::findings(&scene, figure.wording(&scene)));
        prose::follow(&followers.read_value(), &scene.quantities);
        // A new picture takes one round to learn its size, and another to be painted.
        after_effects(move || after_effects(move || live.settle()));
        Some(())
    });

    view! {
        <figure class="figure" on:change=|event| event.stop_propagation()>
            <figcaption inner_html=html::caption(&label, figure) />
            <ChallengeView live />
            <div class="pictures">
                {move || live.progress.read().is_some().then(|| view! {
                    <progress aria-label="Computing" value=move || live.progress.get() />
                    <button type="button" class="stop" on:click=move |_| live.act("stop")>"Stop"</button>
                })}
                {move || (0..pictures.get()).map(|index| view! { <PictureView live index /> }).collect_view()}
            </div>
            <div class="controls">{controls(0..figure.shown)}</div>
            <p class="problem" role="alert">{general}</p>
            <div class="toolbar">
                {figure.sweep.map(|Sweep { control, from, to }| view! {
                    <button type="button" class="play" class:playing=live.playing on:click=move |_| live.play(control, from, to)>
                        {move || if live.playing.get() { "Pause" } else { "Play" }}
                    </button>
                })}
                {figure.presets.iter().map(|&preset| view! { <PresetButton live preset /> }).collect_view()}
                <span class="tools">
                    <button type="button" class="quiet pin" on:click=move |_| live.pin()>
                        {move || if live.pinned.read().is_empty() { "Pin this curve" } else { "Unpin" }}
                    </button>
                <button type="button" class="quiet" on:click=move |_| live.go_to(figure.defaults(), false)>"Reset"</button>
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
            </div>
            <div class="controls drawer" hidden=move || !drawer_is_open.get()>{controls(figure.shown..figure.controls.len())}</div>
            <div class="findings" node_ref=findings />
            <div class="actions">
                {ACTIONS.into_iter().filter(|action| action.0 != "lab" || figure.model.is_some()).map(|(action, words)| view! {
                    <button type="button" class="quiet" data-action=action on:click=move |_| live.act(action)>{words}</button>
                }).collect_view()}
            </div>
            <p class="unseen" role="status">{headline}</p>
        </figure>
    }
}

#[component]
fn PresetButton(live: Live, preset: Preset) -> impl IntoView {
    let figure = live.figure();
    let target = Memo::new(move |_| figure.after(preset, &live.settings.read(), &live.scene.read()));
    view! {
        <button
            type="button"
            class="preset"
            disabled=move || target.read().is_none()
            aria-pressed=move || (target.read().as_ref() == Some(&*live.settings.read())).to_string()
            on:click=move |_| target.get_untracked().into_iter().for_each(|target| live.go_to(target, true))
            inner_html=figure.labels().html(preset.label())
        />
    }
}
