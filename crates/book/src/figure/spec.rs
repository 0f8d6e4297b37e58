//! From a figure's options to its spec.

use bionomic_core::{InputError, Model};
use bionomic_figures::lab::{Lab, VIEWS, view_of};
use bionomic_figures::{
    AxisSpec, ChanceSpec, Figure, FigureSpec, MOST_SCENARIOS, Preset, RoleSpec, Saying, Sweep, assignments,
};

use super::{Opened, chance, data, economics};
use crate::Study;
use crate::blocks::Directive;
use crate::faults::{Outcome, Stuck, quoted, refuse};
use crate::manuscript::curled;
use crate::options::{Options, ends, names, number, unknown};
use crate::query::{Scope, control_for};

pub const KEYS: [&str; 34] = [
    "model",
    "view",
    "plot",
    "parameter",
    "against",
    "controls",
    "caption",
    "title",
    "point",
    "ask",
    "set",
    "x",
    "y",
    "preset",
    "jump",
    "play",
    "pin",
    "say",
    "control",
    "catch",
    "rent",
    "discount",
    "bounds",
    "table",
    "time",
    "inputs",
    "observe",
    "estimate",
    "errors",
    "intervals",
    "below",
    "rules",
    "sees",
    "density",
];
const MOST_PRESETS: usize = 12;

/// Adds one option at a time, so that a fault is found at its own line.
struct Builder<'s> {
    study: &'s Study<'s>,
    spec: FigureSpec,
    /// The book's figure, if it is one.
    view: Option<&'static Figure>,
    figure: Figure,
}

impl Builder<'_> {
    fn change(
        &mut self,
        place: &str,
        change: impl FnOnce(&mut FigureSpec, &Figure) -> Outcome<()>,
    ) -> Outcome<()> {
        let changed = change(&mut self.spec, &self.figure);
        let opened = changed.and_then(|()| Ok(bionomic_figures::open(&self.spec, self.view.into_iter())?));
        self.figure = self.study.notes.at(place, opened)?;
        Ok(())
    }
}

/// `Label @ name=value, …`
fn labelled(text: &str) -> Outcome<(&str, &str)> {
    let parts = text.rsplit_once('@').map(|(label, case)| (label.trim().trim_matches('"'), case.trim()));
    parts
        .filter(|parts| !parts.0.is_empty())
        .map_or_else(|| refuse("Write a label, then @ and the settings, as in “Heavy quota @ h=130”."), Ok)
}

fn control_name(figure: &Figure, name: &str) -> Outcome<String> {
    Ok(control_for(figure, name).map_or_else(|| figure.control(name), Ok)?.name.clone())
}

/// `0..100`, `0..`, `log`, or `1..1000 log`.
fn axis(text: &str) -> Outcome<AxisSpec> {
    let range = text.replace("logarithmic", "").replace("log", "");
    let range = range.trim_matches([' ', ',']);
    let (low, high) = match ends(range) {
        None if !range.is_empty() => {
            return refuse("Write an axis as “0..100”, “0..”, “log” or “1..1000 log”.");
        }
        found => found.unwrap_or_default(),
    };
    let end = |text: &str| (!text.is_empty()).then(|| number(text)).transpose();
    Ok(AxisSpec { log: text.contains("log"), min: end(low)?, max: end(high)? })
}

/// The book's figure that `view` names: by its id, or by its name in the text's chapter.
fn borrowed(view: &str, study: &Study) -> Outcome<&'static Figure> {
    if let Some(figure) = study.chapter.clone().transpose()?.and_then(|chapter| chapter.figure(view).ok()) {
        return Ok(figure);
    }
    study.book()?.figure(view).map_err(|_| {
        let message = unknown("view", view, VIEWS.iter().map(|view| view.name));
        Stuck::Fault(format!("{message} A figure of the book goes by its id, such as tax-hopf."))
    })
}

/// A view of the book's draws only its own equations, but takes a model's numbers.
fn numbers_of(lab: &Lab, view: &Figure) -> Outcome<Vec<(String, f64)>> {
    let own = view.system.map(|system| system(&view.defaults()).model());
    // The book's model may have gained a named quantity since the lesson copied it.
    let is_the_same = |own: &&Model| {
        let statements = own.typeset();
        own.states().len() == lab.model.states().len()
            && lab.model.typeset().iter().all(|statement| statements.contains(statement))
    };
    let Some(own) = own.filter(is_the_same) else {
        let advice = "For these equations, use a general view, such as paths.";
        return refuse(format!(
            "The view {} draws only the equations that it has in the book. {advice}",
            view.id
        ));
    };
    let mut values = Vec::new();
    let parameters = lab.model.parameters().iter().map(|variable| (variable, own.parameters(), ""));
    for (variable, others, suffix) in
        parameters.chain(lab.model.states().iter().map(|state| (state, own.states(), "_0")))
    {
        let name = format!("{}{suffix}", variable.name);
        let is_changed =
            others.iter().any(|other| other.name == variable.name && other.value != variable.value);
        if !is_changed {
            continue;
        }
        if let Ok(control) = view.control(&name) {
            let advice = "This view of the book’s keeps its own ranges. For others, use a general view, such as paths.";
            control
                .read(&control.write(variable.value))
                .or_else(|fault| refuse(format!("{fault} {advice}")))?;
        }
        values.push((name, variable.value));
    }
    Ok(values)
}

pub fn open(directive: Directive, name: &str, id: &str, options: &Options, study: &Study) -> Outcome<Opened> {
    let notes = &study.notes;
    let called = options.get("view").unwrap_or(if directive.body.is_some() { "paths" } else { name });
    let general =
        VIEWS.iter().find(|view| directive.body.is_some() && view.name.eq_ignore_ascii_case(called));
    let place = options.get("view").unwrap_or(directive.line);
    let view = general.is_none().then(|| notes.at(place, borrowed(called, study))).transpose()?;
    // Away from the book, a figure that is only a spec is copied, and can then be changed in every way.
    let copied = view.filter(|view| !view.model.is_empty() && !study.source.is_in_the_book());
    let is_borrowed = view.is_some();
    let view = view.filter(|_| copied.is_none());
    let model = match options.get("model") {
        Some(name) => Some(notes.at(name, study.model_named(name))?),
        None if is_borrowed => None,
        None => Some(study.model_at(directive.line).ok_or(Stuck::Fault("This figure needs a model. Write one above it, in a block that opens with ```model and a name.".into()))?),
    };
    let lab = model.map(|model| study.models[model].lab.clone()).transpose()?;
    let named = view.map_or(called.to_ascii_lowercase(), |view| view.id.clone());
    let mut spec =
        copied.map_or(FigureSpec { view: named, ..FigureSpec::default() }, |copied| copied.spec.clone());
    spec.id = id.into();
    let roles = economics::roles(options, notes)?;
    if roles != RoleSpec::default() {
        spec.roles = roles;
    }
    let chance = chance::spec(options);
    if chance != ChanceSpec::default() {
        spec.chance = chance;
    }
    let edits =
        view.zip(lab.as_ref()).map(|(view, lab)| notes.at(place, numbers_of(lab, view))).transpose()?;
    match (view, &lab) {
        (Some(view), _) => {
            let written =
                |(name, value): &(String, f64)| Some((name.clone(), view.control(name).ok()?.write(*value)));
            spec.values = edits.iter().flatten().filter_map(written).collect();
        }
        (None, Some(lab)) => spec.model = lab.plain_text(),
        (None, None) => {}
    }
    if let Some((general, lab)) = view_of(&spec).ok().zip(Lab::read_as_allowed(&spec.model).ok()) {
        spec.data = data::spec(directive.line, general, &lab, spec.data.take(), options, study)?;
    }
    let figure = bionomic_figures::open(&spec, view.into_iter()).map_err(|InputError(message)| {
        let advice = if message.contains("takes no control") {
            " For the sliders in view, write “controls:”."
        } else {
            ""
        };
        notes.excuse(
            chance::place_of(&message, options)
                .or(economics::place_of(&message, options))
                .or(data::place_of(&message, options))
                .unwrap_or(place),
            Stuck::Fault(message + advice),
        )
    })?;
    let mut builder = Builder { study, spec, view, figure };
    choose_curves(&mut builder, options)?;
    choose_controls(&mut builder, options)?;
    choose_sayings(&mut builder, options)?;
    let Builder { spec, figure, .. } = builder;

    let mut pins = Vec::new();
    for text in options.all("pin") {
        let pin = labelled(text).and_then(|(label, case)| {
            if pins.len() == MOST_SCENARIOS {
                return refuse(format!("A figure may have {MOST_SCENARIOS} scenarios."));
            }
            let scenario =
                figure.scenario(&study.settings(&figure, &Scope::default(), case, true)?, &|_| false);
            let encoded = |text: &str| String::from_iter(text.bytes().map(|byte| format!("%{byte:02X}")));
            Ok(format!("pin.{}={}", encoded(label), encoded(&scenario.changes)))
        });
        pins.push(notes.at(text, pin)?);
    }
    let as_it_comes = FigureSpec { id: id.into(), view: id.into(), ..FigureSpec::default() };
    let is_its_chapters = study.source.chapter.is_some_and(|chapter| chapter.is_written) && !is_borrowed;
    if study.source.is_in_the_book() && spec != as_it_comes && !is_its_chapters {
        return refuse("A page of the book shows only its own figures, as they come.");
    }
    let spec = (spec != as_it_comes && !is_its_chapters).then_some(spec);
    Ok(Opened { figure, model: model.filter(|_| view.is_none()), edits, spec, pins: pins.join("&") })
}

fn choose_curves(builder: &mut Builder, options: &Options) -> Outcome<()> {
    if let Some(text) = options.get("plot") {
        builder.change(text, |spec, _| {
            spec.plot = names(text).map(String::from).collect();
            Ok(())
        })?;
    }
    for text in options.all("parameter").chain(options.all("against")) {
        builder.change(text, |spec, figure| match (&*spec.view, &Vec::from_iter(names(text))[..]) {
            ("map" | "likelihood", [across, up]) if across != up => {
                let chosen = [("across", across), ("up", up)]
                    .map(|(key, name)| Ok((key.into(), control_name(figure, name)?)));
                spec.values.extend(chosen.into_iter().collect::<Outcome<Vec<_>>>()?);
                Ok(())
            }
            ("map" | "likelihood", _) => refuse("A map takes two parameters, as in “parameter: h, r”."),
            ("plot" | "fit" | "risk", ["t"]) => Ok(()),
            ("plot" | "bifurcation" | "graph" | "fit" | "profile" | "risk" | "average", [name]) => {
                spec.against = name.to_string();
                Ok(())
            }
            ("plot" | "bifurcation" | "graph" | "fit" | "profile" | "risk" | "average", _) => {
                refuse("Give one name here.")
            }
            (view, _) => refuse(format!(
                "The view {} chooses what goes along its axis. Use plot, graph, bifurcation or map.",
                quoted(view)
            )),
        })?;
    }
    if let Some(text) = options.get("x") {
        builder.change(text, |spec, _| {
            spec.x = axis(text)?;
            Ok(())
        })?;
    }
    if let Some(text) = options.get("y") {
        builder.change(text, |spec, _| {
            spec.y = axis(text)?;
            Ok(())
        })?;
    }
    if let Some(text) = options.get("title") {
        builder.change(text, |spec, _| {
            spec.title = curled(text);
            Ok(())
        })?;
    }
    Ok(())
}

/// `words @ condition`. Those of a copied figure give way to any that are written here.
fn choose_sayings(builder: &mut Builder, options: &Options) -> Outcome<()> {
    for (index, text) in options.all("say").enumerate() {
        builder.change(text, |spec, _| {
            let (words, when) =
                text.rsplit_once('@').filter(|parts| !parts.1.contains("}}")).unwrap_or((text, ""));
            let words = curled(&Vec::from_iter(words.split_whitespace()).join(" "));
            spec.says.truncate(index);
            spec.says.push(Saying { words, when: when.trim().into() });
            Ok(())
        })?;
    }
    Ok(())
}

fn choose_controls(builder: &mut Builder, options: &Options) -> Outcome<()> {
    let study = builder.study;
    let settings_for = |figure: &Figure, case: &str| study.settings(figure, &Scope::default(), case, false);
    for text in options.all("set") {
        builder.change(text, |spec, figure| {
            let settings = settings_for(figure, text)?;
            spec.values.extend(figure.write(&settings).into_iter().map(|(name, value)| (name.into(), value)));
            Ok(())
        })?;
    }
    if let Some(text) = options.get("controls") {
        builder.change(text, |spec, figure| {
            let chosen = names(text).filter(|name| *name != "none").map(|name| control_name(figure, name));
            spec.sliders = Some(chosen.collect::<Outcome<_>>()?);
            Ok(())
        })?;
    }
    if let Some(text) = options.all("preset").chain(options.all("jump")).nth(MOST_PRESETS) {
        return study.notes.at(text, refuse(format!("A figure may have {MOST_PRESETS} buttons.")));
    }
    for text in options.all("preset") {
        builder.change(text, |spec, figure| {
            let (label, case) = labelled(text)?;
            let settings = settings_for(figure, case)?;
            let changes = figure.write(&settings).into_iter().map(|(name, _)| (name.into(), settings[name]));
            spec.presets.push(Preset::Case { label: label.into(), changes: changes.collect() });
            Ok(())
        })?;
    }
    for text in options.all("jump") {
        builder.change(text, |spec, figure| {
            let (label, case) = labelled(text)?;
            let [(control, quantity)] = assignments(case)?[..] else {
                return refuse("A jump moves one slider to a quantity, as in “At MSY @ h=MSY”.");
            };
            let scene = if figure.model.is_empty() { None } else { Some(figure.sketch(&figure.defaults())?) };
            // While the book is only gathering its figures, it runs no job.
            let is_gathering = study.source.is_in_the_book() && study.book.is_none();
            if !is_gathering && !scene.is_some_and(|scene| scene.quantities.has(quantity)) {
                let known = &study.look(figure, &Scope::default(), "")?.scene.quantities;
                if !known.has(quantity) && known.list(quantity).is_none() {
                    return refuse(unknown("quantity", quantity, known.iter().map(|entry| entry.0)));
                }
            }
            let control = control_name(figure, control)?;
            spec.presets.push(Preset::Jump { label: label.into(), control, quantity: quantity.into() });
            Ok(())
        })?;
    }
    if let Some(text) = options.get("play") {
        builder.change(text, |spec, figure| {
            let (name, range) = text.split_once('=').unwrap_or((text, ""));
            let control = control_name(figure, name.trim())?;
            let [from, to] = match ends(range) {
                Some((from, to)) => [number(from)?, number(to)?],
                None if range.is_empty() => figure.control(&control)?.ends(),
                None => return refuse("Write a slider’s name, and perhaps its ends, as in “h = 0..200”."),
            };
            if from == to {
                return refuse("A sweep needs two different ends.");
            }
            spec.sweep = Some(Sweep { control, from, to });
            Ok(())
        })?;
    }
    Ok(())
}
