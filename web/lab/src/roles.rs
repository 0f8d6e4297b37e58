//! The part of a figure's form that says which names are its control, its catch, its rent and its discount rate.

use bionomic_figures::RoleSpec;
use bionomic_figures::lab::{Lab, Use, usual_control};
use leptos::ev::Event;
use leptos::prelude::*;

use super::options::{End, Form, offered};

type Field<T> = fn(&mut RoleSpec) -> &mut T;
type Names = fn(&Lab) -> Vec<&str>;

#[component]
pub fn RoleRows(form: Form, model: Memo<String>, purpose: Use) -> impl IntoView {
    let row = move |label: &'static str, field: Field<String>, names: Names, usual: fn(&Lab) -> String| {
        let lab = move || Lab::read(&model.read()).ok();
        let chosen = Memo::new(move |_| field(&mut form.spec.get().roles).clone());
        let all = Memo::new(move |_| {
            lab().map_or(Vec::new(), |lab| offered(names(&lab).into_iter(), &[chosen.get()]))
        });
        let option = move |name: String| {
            let own = name.clone();
            view! { <option prop:selected=move || *chosen.read() == own>{name}</option> }
        };
        let choose =
            move |event: Event| form.change(|spec| *field(&mut spec.roles) = event_target_value(&event));
        view! {
            <label class="row">
                <span>{label}</span>
                <select on:change=choose>
                    <option value="" prop:selected=move || chosen.read().is_empty()>{move || lab().map(|lab| usual(&lab))}</option>
                    <For each=move || all.get() key=String::clone children=option />
                </select>
            </label>
        }
    };
    let end = move |word: &'static str, field: Field<Option<f64>>| {
        let value = Memo::new(move |_| *field(&mut form.spec.get().roles));
        let set = Callback::new(move |read| form.change(|spec| *field(&mut spec.roles) = read));
        view! { <End word value set /> }
    };
    let parameters: Names = |lab| lab.parameter_names().collect();
    let controls: Names = if matches!(purpose, Use::Schedule | Use::Rule) {
        parameters
    } else {
        |lab| lab.lever_names().collect()
    };
    let accounts: Names = |lab| lab.series_names().chain(lab.parameter_names()).collect();
    let by_name = |_: &Lab| "by its usual name".into();
    let control =
        |lab: &Lab| usual_control(lab).map_or("none chosen".into(), |name| format!("{name}, by its name"));
    view! {
        {row("Control", |roles| &mut roles.control, controls, control)}
        <div class="row" role="group" aria-label="Its bounds">
            <span>"Its bounds"</span>
            <div class="axis">{end("from", |roles| &mut roles.min)} {end("to", |roles| &mut roles.max)}</div>
        </div>
        {(purpose != Use::Schedule).then(|| row("Catch", |roles| &mut roles.catch, accounts, by_name))}
        {(purpose != Use::Rule).then(|| row("Rent", |roles| &mut roles.rent, accounts, by_name))}
        {(purpose != Use::Rule).then(|| row("Discount rate", |roles| &mut roles.discount, parameters, |_| "the figure’s own slider".into()))}
    }
}
