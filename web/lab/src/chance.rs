//! The part of a figure's form that only a view of noise has.

use bionomic_figures::ChanceSpec;
use bionomic_figures::lab::{Lab, Prospect};
use leptos::ev::Event;
use leptos::prelude::*;

use super::options::{Form, Ticks, offered};

type Field<T> = fn(&mut ChanceSpec) -> &mut T;

#[component]
pub fn ChanceRows(form: Form, model: Memo<String>, prospect: Prospect) -> impl IntoView {
    let words = move |label: &'static str, hint: &'static str, field: Field<String>| {
        let enter = move |event: Event| {
            form.change(|spec| *field(&mut spec.chance) = event_target_value(&event).trim().into());
        };
        view! {
            <label class="row">
                <span>{label}</span>
                <input type="text" maxlength="200" placeholder=hint prop:value=move || field(&mut form.spec.get().chance).clone() on:change=enter />
            </label>
        }
    };
    let names = move |label: &'static str, field: Field<Vec<String>>| {
        let chosen = Memo::new(move |_| field(&mut form.spec.get().chance).clone());
        let all = Memo::new(move |_| {
            Lab::read(&model.read()).map_or(Vec::new(), |lab| offered(lab.series_names(), &chosen.read()))
        });
        let choose = Callback::new(move |names| form.change(|spec| *field(&mut spec.chance) = names));
        view! { <Ticks label all chosen choose /> }
    };
    view! {
        {prospect.takes_a_level().then(|| words("Too low is below", "a number, or a name in the model", |chance| &mut chance.below))}
        {(prospect == Prospect::Distribution).then(|| words("Density to draw", "a quantity’s name", |chance| &mut chance.density))}
        {prospect.takes_sights().then(|| names("The manager sees", |chance| &mut chance.sees))}
        {prospect.takes_rules().then(|| names("Rules", |chance| &mut chance.rules))}
    }
}
