//! The form that changes a figure's spec: its title, its curves, its axes and its sliders.

use bionomic_figures::lab::{Against, Game, Lab, Prospect, view_of};
use bionomic_figures::{AxisSpec, FigureSpec, readings};
use bionomic_plot::markup::plain;
use leptos::ev::Event;
use leptos::prelude::*;

use super::chance::ChanceRows;
use super::panel::Opened;
use super::roles::RoleRows;
use super::session::Session;

#[derive(Clone, Copy)]
pub struct Form {
    session: Session,
    id: StoredValue<String>,
    pub spec: Memo<FigureSpec>,
}

impl Form {
    pub fn change(self, change: impl FnOnce(&mut FigureSpec)) {
        self.session.change(|notebook| notebook.restyle(&self.id.get_value(), change));
    }
}

fn toggled(mut names: Vec<String>, name: String) -> Vec<String> {
    match names.iter().position(|known| *known == name) {
        Some(index) => _ = names.remove(index),
        None => names.push(name),
    }
    names
}

/// With any that is `chosen` and has left the model, so that it can be dropped.
pub fn offered<'a>(known: impl Iterator<Item = &'a str>, chosen: &[String]) -> Vec<String> {
    let mut names = Vec::from_iter(known.map(String::from));
    let gone =
        Vec::from_iter(chosen.iter().filter(|name| !name.is_empty() && !names.contains(name)).cloned());
    names.extend(gone);
    names
}

#[component]
pub fn Options(
    session: Session,
    id: StoredValue<String>,
    spec: Memo<FigureSpec>,
    opened: Memo<Opened>,
    title: Memo<String>,
) -> impl IntoView {
    let form = Form { session, id, spec };
    let view = view_of(&spec.read_untracked()).ok()?;
    let model = Memo::new(move |_| session.notebook.read().model.clone());
    let lab = move || Lab::read(&model.read()).ok();

    let series = Memo::new(move |_| {
        lab().map_or(Vec::new(), |lab| {
            if view.takes_an_array {
                return offered(lab.array_names().into_iter(), &spec.read().plot);
            }
            offered(
                lab.series_names().chain(lab.data_names().filter(|_| view.takes_a_table(&lab))),
                &spec.read().plot,
            )
        })
    });
    let plotted = Memo::new(move |_| {
        let spec = spec.read();
        match lab().filter(|_| {
            spec.plot.is_empty()
                && view.against != Against::Parameter
                && !view.needs_a_table()
                && view.prospect.is_none()
        }) {
            Some(lab) if view.takes_an_array => {
                lab.array_names().into_iter().take(1).map(String::from).collect()
            }
            Some(lab) if view.against == Against::Setting => {
                lab.graphed_by_default().map(String::from).collect()
            }
            Some(lab) => lab.plotted_by_default(&spec.against).map(String::from).collect(),
            None => spec.plot.clone(),
        }
    });
    let plots_one = view.takes_an_array
        || view.prospect.is_some_and(|prospect| !matches!(prospect, Prospect::Fan | Prospect::Feedback));
    let plot = Callback::new(move |mut names: Vec<String>| {
        form.change(|spec| spec.plot = if plots_one { Vec::from_iter(names.pop()) } else { names });
    });

    let alongs = Memo::new(move |_| {
        let chosen = [spec.read().against.clone()];
        lab().map_or(Vec::new(), |lab| match view.against {
            Against::Parameter | Against::TimeOrParameter => offered(lab.parameter_names(), &chosen),
            Against::Setting => offered(lab.lever_names(), &chosen),
            Against::Estimate => offered(lab.parameter_names().chain(lab.series_names()), &chosen),
            _ => offered(
                lab.series_names().chain(lab.data_names().filter(|_| view.takes_a_table(&lab))),
                &chosen,
            ),
        })
    });
    let along = move |name: String| {
        let own = name.clone();
        view! { <option prop:selected=move || spec.read().against == own>{name}</option> }
    };
    // A range that suited one axis is unlikely to suit another.
    let set_against = move |event: Event| {
        form.change(|spec| (spec.against, spec.x) = (event_target_value(&event), AxisSpec::default()))
    };

    let names = move |count: fn(&bionomic_figures::Figure) -> usize| {
        let figure = opened.get().ok();
        Vec::from_iter(
            figure
                .iter()
                .flat_map(|figure| &figure.controls[..count(figure)])
                .map(|control| control.name.clone()),
        )
    };
    // They keep their places while the figure puts the chosen ones first.
    let controls = Memo::new(move |before: Option<&Vec<String>>| {
        let mut all = names(|figure| figure.controls.len());
        all.retain(|name| !Game::RECORD.contains(&name.as_str()));
        all.sort_by_key(|name| {
            before.and_then(|before| before.iter().position(|known| known == name)).unwrap_or(usize::MAX)
        });
        all
    });
    // The model's own go by the names in its text.
    let control_words = Callback::new(move |name: String| {
        let is_the_views = ["span", "discount", "yaw", "pitch", "across", "deep", "up", "vary", "watch"]
            .contains(&name.as_str())
            || name.contains('-');
        let label =
            opened.get_untracked().ok().and_then(|figure| Some(figure.control(&name).ok()?.label.clone()));
        label.filter(|_| is_the_views).map_or(name, |label| plain(&label))
    });
    let shown = Memo::new(move |_| names(|figure| figure.shown));
    let show = Callback::new(move |names| form.change(|spec| spec.sliders = Some(names)));

    Some(view! {
        <div class="figure-options" on:change=|event| event.stop_propagation()>
            <label class="row">
                <span>"Title"</span>
                <input type="text" maxlength="200" placeholder=title prop:value=move || spec.read().title.clone() on:change=move |event| form.change(|spec| spec.title = event_target_value(&event).trim().into()) />
            </label>
            {view.takes_plot.then(|| view! { <Ticks label="Plot" all=series chosen=plotted choose=plot /> })}
            {(view.against != Against::Nothing).then(|| view! {
                <label class="row">
                    <span>"Against"</span>
                    <select on:change=set_against>
                        <option value="" prop:selected=move || spec.read().against.is_empty()>
                            {match view.against {
                                Against::Series | Against::TimeOrParameter => "time",
                                Against::Setting => "the first variable",
                                Against::Estimate => "the first that has an interval",
                                _ => "a parameter of the reader’s choice",
                            }}
                        </option>
                        <For each=move || alongs.get() key=String::clone children=along />
                    </select>
                </label>
            })}
            {view.takes_axes.then(|| view! {
                <AxisRow form label="Horizontal axis" axis=|spec| &mut spec.x />
                <AxisRow form label="Vertical axis" axis=|spec| &mut spec.y />
            })}
            {view.economics.map(|purpose| view! { <RoleRows form model purpose /> })}
            {view.prospect.map(|prospect| view! { <ChanceRows form model prospect /> })}
            <Ticks label="Controls in view" all=controls chosen=shown choose=show words=control_words />
        </div>
    })
}

#[component]
pub fn Ticks(
    label: &'static str,
    all: Memo<Vec<String>>,
    chosen: Memo<Vec<String>>,
    choose: Callback<Vec<String>>,
    #[prop(default = Callback::new(|name| name))] words: Callback<String, String>,
) -> impl IntoView {
    // A tick that changes nothing must spring back.
    let pressed = Trigger::new();
    let tick = move |name: String| {
        let own = StoredValue::new(name.clone());
        let is_ticked = move || {
            pressed.track();
            chosen.read().contains(&own.read_value())
        };
        let press = move |_| {
            choose.run(toggled(chosen.get_untracked(), own.get_value()));
            pressed.notify();
        };
        view! { <label><input type="checkbox" prop:checked=is_ticked on:change=press /><span>{words.run(name)}</span></label> }
    };
    view! {
        <div class="row" role="group" aria-label=label hidden=move || all.read().is_empty()>
            <span>{label}</span>
            <div class="options"><For each=move || all.get() key=String::clone children=tick /></div>
        </div>
    }
}

#[component]
fn AxisRow(form: Form, label: &'static str, axis: fn(&mut FigureSpec) -> &mut AxisSpec) -> impl IntoView {
    let now = Memo::new(move |_| *axis(&mut form.spec.get()));
    let end = move |word: &'static str, end: fn(&mut AxisSpec) -> &mut Option<f64>| {
        let value = Memo::new(move |_| *end(&mut now.get()));
        let set = Callback::new(move |read| form.change(|spec| *end(axis(spec)) = read));
        view! { <End word value set /> }
    };
    view! {
        <div class="row" role="group" aria-label=label>
            <span>{label}</span>
            <div class="axis">
                {end("from", |axis| &mut axis.min)}
                {end("to", |axis| &mut axis.max)}
                <label>
                    <input type="checkbox" prop:checked=move || now.read().log on:change=move |event| form.change(|spec| axis(spec).log = event_target_checked(&event)) />
                    " log"
                </label>
            </div>
        </div>
    }
}

/// One end of a range, which may be left empty.
#[component]
pub fn End(word: &'static str, value: Memo<Option<f64>>, set: Callback<Option<f64>>) -> impl IntoView {
    let problem = RwSignal::new(String::new());
    let enter = move |event: Event| {
        let text = event_target_value(&event);
        // `500,000` is read as the ticks write it, and the box then shows what was understood.
        let read = readings(&text).first().copied();
        if read.is_none() && !text.trim().is_empty() {
            return problem.set(format!(
                "“{text}” is not a number. Write it as in 1500, 0.25 or 2e6, or leave it empty."
            ));
        }
        problem.set(String::new());
        set.run(read);
    };
    let shown =
        move || value.get().map_or(String::new(), |value| format!("{value:?}").trim_end_matches(".0").into());
    view! {
        <label>
            {word} " "
            <input type="text" placeholder="auto" autocomplete="off" aria-invalid=move || (!problem.read().is_empty()).to_string() prop:value=shown on:change=enter />
        </label>
        <p class="problem" role="alert">{problem}</p>
    }
}
