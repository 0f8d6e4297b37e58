//! Every label of every figure can be read, from a phone's picture sizes to a slide's.
//! `tests/site/labels.spec.js` repeats what it can in the browser, with the real fonts.

use bionomic_figures::lab;
use bionomic_figures::{Figure, Input, Settings};
use bionomic_papers::figures;
use bionomic_plot::{Drawing, Picture, Point, Rect, estimate_width};

/// The least and the greatest boxes that the style sheets give to one of `count` pictures.
fn sizes(picture: &Picture, count: usize) -> Vec<Point> {
    let is_tall = matches!(picture.kind(), "diagram" | "map" | "portrait");
    let phone = [331.0, if is_tall { 264.0 } else { 152.0 }];
    match count {
        1 => vec![[331.0, 256.0], [699.0, 208.0], [928.0, 320.0]],
        2 => vec![phone, [339.0, if is_tall { 272.0 } else { 208.0 }], [339.0, 368.0], [450.0, 320.0]],
        3 => vec![phone, [220.0, 272.0], [220.0, 368.0], [450.0, 240.0]],
        _ => vec![phone, [339.0, 166.0], [450.0, 248.0]],
    }
}

fn faults(drawing: &Drawing) -> Vec<String> {
    let mut faults = Vec::new();
    let whole = Rect { left: 0.0, top: 0.0, right: drawing.size[0], bottom: drawing.size[1] }.grown(0.01);
    let labels = drawing.labels();
    for (index, (rect, words)) in labels.iter().enumerate().filter(|(_, label)| !label.1.is_empty()) {
        if !whole.encloses(*rect) {
            faults.push(format!("“{words}” is cut off"));
        }
        if rect.height() < 11.5 {
            faults.push(format!("“{words}” is too small"));
        }
        for (_, other) in labels[..index].iter().filter(|(other, _)| other.overlaps(*rect)) {
            faults.push(format!("“{words}” overlaps “{other}”"));
        }
        for callout in
            drawing.callouts.iter().filter(|callout| callout.point.is_some_and(|at| rect.contains(at)))
        {
            faults.push(format!("“{words}” covers the point “{}”", callout.words));
        }
    }
    for callout in &drawing.callouts {
        let Some(place) = callout.place else {
            faults.push(format!("“{}” is left out", callout.words));
            continue;
        };
        let is_own = |[x, y]: Point| callout.point.is_some_and(|own| (own[0] - x).hypot(own[1] - y) < 5.0);
        for other in &drawing.callouts {
            if other.point.is_some_and(|at| !is_own(at) && place.distance_to(at) < 11.0) {
                faults.push(format!("“{}” sits by the point “{}”", callout.words, other.words));
            }
        }
    }
    if drawing.ticks.iter().any(|&count| count < 2) {
        faults.push(format!("its axes have {:?} ticks", drawing.ticks));
    }
    faults
}

/// At the figure's defaults, after each preset, and with each option of a choice that is in view.
fn faults_of(figure: &Figure, name: &str) -> Vec<String> {
    let compute = |settings: &Settings| figure.compute(settings).unwrap();
    let first = compute(&figure.defaults());
    let presets = figure.presets.iter().filter_map(|preset| figure.after(preset, &figure.defaults(), &first));
    let options = figure.controls[..figure.shown].iter().flat_map(|control| {
        let count = if let Input::Choice(options) = &control.input { options.len() } else { 0 };
        (0..count).map(|option| figure.defaults().with(&[(&control.name, option as f64)]))
    });
    let others = presets.chain(options).filter(|settings| *settings != figure.defaults());
    let cases = others.map(|settings| (figure.link(&settings), compute(&settings)));
    let mut found = Vec::new();
    for (case, scene) in cases.chain([("defaults".into(), first.clone())]) {
        for (index, picture) in scene.pictures.iter().enumerate() {
            for size in sizes(picture, scene.pictures.len()) {
                let faults = faults(&picture.lay_out(size, &estimate_width));
                found.extend(
                    faults
                        .iter()
                        .map(|fault| format!("{name}, {case}, picture {index} at {size:?}: {fault}")),
                );
            }
        }
    }
    found
}

#[test]
fn every_chapters_labels_are_whole_apart_and_by_their_own_marks() {
    let check = |figure: &Figure| faults_of(figure, &figure.id);
    let faults: Vec<String> = figures().flat_map(check).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn so_are_the_labs_for_every_starter() {
    let mut faults = Vec::new();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../web/starters")).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        for figure in lab::figures(&text).unwrap() {
            let name = format!("{} of {}", figure.id, path.file_name().unwrap().display());
            faults.extend(faults_of(&figure, &name));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
