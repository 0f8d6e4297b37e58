//! The form that says what each column is to the model, and what to estimate.

use bionomic_core::fitting::Errors;
use bionomic_figures::DataSpec;
use bionomic_figures::lab::{Evidence, Lab};
use leptos::ev::Event;
use leptos::prelude::*;

use super::options::Ticks;
use super::session::Session;
use super::toolbar::production;

const MOST_COLUMNS: usize = 20;
const TIME: &str = "time";
const INPUT: &str = "input ";
const MEASURE: &str = "measure ";

/// What a column is, as an option's value.
fn role_of(heading: &str, evidence: &Evidence) -> String {
    let among = |pairs: &[(String, String)], kind: &str| {
        pairs.iter().find(|pair| pair.1 == heading).map(|pair| format!("{kind}{}", pair.0))
    };
    let time = (evidence.bindings.time == heading).then(|| TIME.to_string());
    time.or(among(&evidence.bindings.inputs, INPUT))
        .or(among(evidence.observed(), MEASURE))
        .unwrap_or_default()
}

/// Once the reader has chosen one role, none is left to the names.
fn give_role(data: &mut DataSpec, evidence: &Evidence, heading: &str, role: &str) {
    let recast = |pairs: &[(String, String)], kind: &str| {
        let name = role.strip_prefix(kind);
        let others = pairs.iter().filter(|pair| pair.1 != heading && Some(&*pair.0) != name).cloned();
        others.chain(name.map(|name| (name.into(), heading.into()))).collect()
    };
    data.inputs = recast(&evidence.bindings.inputs, INPUT);
    data.observe = Some(recast(evidence.observed(), MEASURE));
    data.time = if role == TIME { heading.into() } else { evidence.bindings.time.clone() };
}

fn words_for(errors: Errors) -> &'static str {
    match errors {
        Errors::Lognormal => "lognormal, in the observations",
        Errors::Normal => "normal, in the observations",
        Errors::Process => "lognormal, in the stock’s growth",
    }
}

#[component]
pub fn Bindings(session: Session, headings: Vec<String>) -> impl IntoView {
    let model = Memo::new(move |_| session.notebook.read().model.clone());
    let data = Memo::new(move |_| session.notebook.read().data.clone());
    let lab = move || Lab::read(&model.read()).ok();
    let evidence = Memo::new(move |_| {
        lab().zip(data.get()).and_then(|(lab, data)| Evidence::of(&lab, &data.suited_to(&lab)).ok())
    });
    let change =
        move |change: &dyn Fn(&mut DataSpec)| session.change(|notebook| notebook.change_data(change));
    // A choice that changes nothing must spring back.
    let chosen = Trigger::new();

    let row = move |heading: String| {
        let own = StoredValue::new(heading.clone());
        let options = move || {
            chosen.track();
            let (lab, evidence) = lab().zip(evidence.get())?;
            let role = role_of(&own.read_value(), &evidence);
            let option = |value: String, words: String| {
                let is_chosen = value == role;
                view! { <option value=value prop:selected=is_chosen>{words}</option> }
            };
            let inputs = lab
                .data_names()
                .chain(lab.parameter_names().filter(|name| lab.data_names().all(|data| data != *name)));
            let inputs = inputs.map(|name| option(format!("{INPUT}{name}"), format!("is the input {name}")));
            let measures =
                lab.series_names().map(|name| option(format!("{MEASURE}{name}"), format!("measures {name}")));
            let plain =
                [option(String::new(), "is not used".into()), option(TIME.into(), "is the time".into())];
            Some(plain.into_iter().chain(measures).chain(inputs).collect_view())
        };
        let choose = move |event: Event| {
            if let Some(evidence) = evidence.get_untracked() {
                change(&|data| give_role(data, &evidence, &own.read_value(), &event_target_value(&event)));
            }
            chosen.notify();
        };
        view! { <label class="row"><span>{heading}</span><select on:change=choose>{options}</select></label> }
    };
    let estimable = Memo::new(move |_| {
        let (lab, evidence) = lab().zip(evidence.get())?;
        let is_free = |name: &&str| !evidence.is_an_input(name) && lab.data_names().all(|data| data != *name);
        Some(Vec::from_iter(lab.lever_names().filter(is_free).map(String::from)))
    });
    let all = Memo::new(move |_| estimable.get().unwrap_or_default());
    let estimated = Memo::new(move |_| evidence.get().map_or(Vec::new(), |evidence| evidence.estimate));
    let estimate =
        Callback::new(move |names: Vec<String>| change(&|data| data.estimate = Some(names.clone())));
    let words = Callback::new(move |name: String| {
        let is_a_start = untrack(lab).is_some_and(|lab| lab.parameter_names().all(|known| known != name));
        if is_a_start { format!("{name}(0)") } else { name }
    });
    let errors = move |errors: Errors| {
        let is_chosen = move || data.read().as_ref().is_some_and(|data| data.errors == errors);
        view! { <option value=errors.name() prop:selected=is_chosen>{words_for(errors)}</option> }
    };
    let choose_errors = move |event: Event| {
        change(&|data| data.errors = Errors::named(&event_target_value(&event)).unwrap_or_default())
    };
    let offer = move || {
        let table =
            data.get().filter(|_| lab().is_some_and(|lab| lab.data_names().next().is_none()))?.table.clone();
        Some(view! {
            <p class="keeping">
                "For catches and an index of the stock: "
                <button type="button" class="quiet" on:click=move |_| session.open(production(&table))>"fit a surplus-production model"</button>
            </p>
        })
    };
    view! {
        <div class="figure-options" on:change=|event| event.stop_propagation()>
            {headings.into_iter().take(MOST_COLUMNS).map(row).collect_view()}
            <Ticks label="Estimate" all chosen=estimated choose=estimate words />
            <label class="row"><span>"Errors"</span><select on:change=choose_errors>{Errors::ALL.map(errors)}</select></label>
        </div>
        {offer}
    }
}
