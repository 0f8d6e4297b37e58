//! One of the Lab's figures, kept in step with the notebook; or, in its place, why it does not apply.

use std::sync::Arc;
use std::time::Duration;

use bionomic_figures::lab::view_of;
use bionomic_figures::{Figure, FigureSpec};
use bionomic_notebook::Pairs;
use leptos::html::{Div, Section};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::options::Options;
use super::page::FigureElement;
use super::session::{Session, json};

/// While a slider moves in one figure, the others follow this often.
const FOLLOWING: Duration = Duration::from_millis(150);

pub type Opened = Result<Arc<Figure>, String>;

/// A `<bionomic-figure>`, and what it is known to show.
#[derive(Clone, Copy)]
struct Binding {
    session: Session,
    id: StoredValue<String>,
    opened: Memo<Opened>,
    element: StoredValue<FigureElement, LocalStorage>,
    /// What it was last given, or last reported.
    given: StoredValue<Pairs>,
    /// The same as it reports it, once it has started: in its own order and spelling, and without what it refused.
    reported: StoredValue<Option<Pairs>>,
    is_resting: RwSignal<bool>,
}

impl Binding {
    fn wanted(self) -> Option<Pairs> {
        Some(self.session.notebook.read().pairs_for(self.opened.read().as_ref().ok()?))
    }

    fn give(self, pairs: Pairs) {
        let element = self.element.get_value();
        element.go_to(&pairs);
        self.given.set_value(pairs);
        self.reported.set_value(element.settings());
    }

    /// Starts the element afresh, or takes it out of `holder` if there is no figure to show.
    fn rebuild(self, holder: &HtmlElement) {
        let element = self.element.get_value();
        element.remove();
        let Ok(figure) = self.opened.get_untracked() else { return };
        let own = self
            .session
            .notebook
            .read_untracked()
            .panel(&figure.id)
            .map(|panel| panel.spec.clone())
            .unwrap_or_default();
        let sliders = own.sliders.as_ref().and(figure.sliders.clone());
        let spec = FigureSpec {
            id: String::new(),
            sliders,
            plot: figure.plot.clone(),
            presets: if figure.presets.is_empty() { Vec::new() } else { own.presets },
            sweep: figure.sweep.clone(),
            data: figure.data.clone(),
            ..own
        };
        let _ = element.set_attribute("model", &figure.model);
        let _ = if spec == FigureSpec::default() {
            element.remove_attribute("spec")
        } else {
            element.set_attribute("spec", &json(&spec))
        };
        self.give(untrack(|| self.wanted()).unwrap_or_default());
        let _ = holder.append_child(&element);
    }

    fn follow(self) {
        let Some(wanted) = self.wanted().filter(|_| !self.is_resting.get()) else { return };
        if wanted != *self.given.read_value() {
            self.give(wanted);
            self.is_resting.set(true);
            set_timeout(move || _ = self.is_resting.try_set(false), FOLLOWING);
        }
    }

    /// The figure has been set, by the reader or by us.
    fn hear(self) -> Option<()> {
        let now = self.element.try_get_value()?.settings()?;
        let before = self.reported.write_value().replace(now.clone())?;
        if before != now {
            let was_in_step = untrack(|| self.wanted()).as_ref() == Some(&*self.given.read_value());
            self.session.slide(|notebook| notebook.absorb(&self.id.read_value(), &before, &now));
            if was_in_step {
                self.given.set_value(untrack(|| self.wanted())?);
            }
        }
        Some(())
    }
}

#[component]
pub fn PanelView(session: Session, id: String, ids: Memo<Vec<String>>) -> impl IntoView {
    let element = document().create_element("bionomic-figure").expect("the name is valid");
    let _ = element.set_attribute("figure", &id);
    element.set_id(&id);
    let id = StoredValue::new(id);
    let spec = Memo::new(move |_| {
        session.notebook.read().panel(&id.read_value()).map(|panel| panel.spec.clone()).unwrap_or_default()
    });
    let model = Memo::new(move |_| session.notebook.read().model.clone());
    let is_of_data =
        view_of(&spec.read_untracked()).is_ok_and(|view| view.needs_a_table() || view.name == "plot");
    let data = Memo::new(move |_| session.notebook.read().data.clone().filter(|_| is_of_data));
    let open = move |_: Option<&Opened>| {
        // A memo that is only tracked, and never read, never wakes.
        drop((spec.read(), model.read(), data.read()));
        session.notebook.read_untracked().figure(&id.read_value()).map(Arc::new).map_err(|why| why.0)
    };
    let opened = Memo::new_with_compare(open, |_, _| true);
    let binding = Binding {
        session,
        id,
        opened,
        element: StoredValue::new_local(element.unchecked_into()),
        given: StoredValue::default(),
        reported: StoredValue::default(),
        is_resting: RwSignal::new(false),
    };

    let section = NodeRef::<Section>::new();
    let holder = NodeRef::<Div>::new();
    // The page should not jump while the figure is rebuilt.
    let held_height = RwSignal::new(0);
    Effect::new(move |_| {
        let holder = holder.get()?;
        held_height.set(if opened.read().is_ok() { holder.offset_height() } else { 0 });
        binding.rebuild(&holder);
        Some(())
    });
    Effect::new(move || binding.follow());

    let is_unfolded = RwSignal::new(false);
    let wants_view = StoredValue::new(false);
    Effect::new(move |_| {
        let (_, unfolds) = session.spotlight.get().filter(|spot| spot.0 == *id.read_value())?;
        session.spotlight.set(None);
        is_unfolded.set(unfolds);
        wants_view.set_value(!unfolds);
        Some(())
    });
    let drawn = move |_| {
        held_height.set(0);
        if wants_view.try_update_value(std::mem::take) == Some(true) {
            section.get_untracked().inspect(|section| section.scroll_into_view());
        }
    };

    let title = Memo::new(move |_| match &*opened.read() {
        Ok(figure) => figure.title.clone(),
        Err(_) if spec.read().title.is_empty() => view_of(&spec.read()).map_or("", |view| view.title).into(),
        Err(_) => spec.read().title.clone(),
    });
    let unplotted = move || {
        let figure = opened.get().ok()?;
        let names =
            Vec::from_iter(spec.read().plot.iter().filter(|name| !figure.plot.contains(name)).cloned());
        (!names.is_empty()).then(|| view! { <p class="inapplicable">{format!("Not plotted, since the model lacks it: {}.", names.join(", "))}</p> })
    };
    let shift = move |by: isize| {
        move |event: leptos::ev::MouseEvent| {
            let button: HtmlElement = event_target(&event);
            session.change(|notebook| notebook.shift(&id.get_value(), by));
            // A node that is moved loses the focus.
            request_animation_frame(move || _ = button.focus());
        }
    };
    let is_at = move |end: fn(&[String]) -> Option<&String>| {
        move || (end(&ids.read()) == Some(&*id.read_value())).to_string()
    };
    let remove = move |_| {
        let neighbour = section
            .get_untracked()
            .and_then(|section| section.next_element_sibling().or(section.previous_element_sibling()));
        let title = title.get_untracked();
        session.change(|notebook| notebook.remove(&id.get_value()));
        session.removed.set(Some(title));
        let next = neighbour.and_then(|neighbour| neighbour.query_selector("button").ok()?);
        next.or_else(|| document().query_selector(".adding select").ok()?)
            .inspect(|next| _ = next.unchecked_ref::<HtmlElement>().focus());
    };
    view! {
        <section class="panel" node_ref=section aria-label=title data-panel=id.get_value()>
            <div class="arranging">
                <button type="button" class="quiet more" aria-expanded=move || is_unfolded.get().to_string() on:click=move |_| is_unfolded.update(|open| *open = !*open)>"Edit"</button>
                <button type="button" class="quiet" aria-label="Move up" aria-disabled=is_at(<[_]>::first) on:click=shift(-1)>"Up"</button>
                <button type="button" class="quiet" aria-label="Move down" aria-disabled=is_at(<[_]>::last) on:click=shift(1)>"Down"</button>
                <button type="button" class="quiet" on:click=remove>"Remove"</button>
            </div>
            {move || is_unfolded.get().then(|| view! { <Options session id spec opened title /> })}
            {move || opened.get().err().map(|why| view! { <p class="inapplicable"><b>{title}</b> " is not shown. " {why}</p> })}
            <div
                class="wide"
                node_ref=holder
                style:min-height=move || format!("{}px", held_height.get())
                on:setting=move |_: web_sys::Event| _ = binding.hear()
                on:change=drawn
            />
            {unplotted}
        </section>
    }
}
