//! How tall a frame the gallery offers. No browser runs in a build, so this adds up the parts as the style
//! sheets size them, in pixels. `tests/site/fit.spec.js` holds it to what a browser measures.

use bionomic_figures::{Figure, Table, Wording};
use bionomic_plot::{Font, estimate_width};

use crate::scenes::Seen;

/// What a 900 px frame leaves inside its margins.
const WIDTH: f64 = 876.0;
/// The caption, the export buttons and the credit, and room for a sentence to gain a line.
const SURROUNDINGS: f64 = 150.0;
const CONTROL_ROW: f64 = 57.0;
const TOOLBAR_ROW: f64 = 39.0;
/// Play, Pin, Reset and All settings.
const TOOLS_WIDTH: f64 = 370.0;
const BUTTON_PADDING: f64 = 33.0;
const READOUTS: f64 = 64.0;
const CELL_PADDING: f64 = 11.0;
const VERDICT_PADDING: f64 = 40.0;
const REASON_WIDTH: f64 = 760.0;
const LINE_SPACING: f64 = 1.45;

pub fn of_embed(figure: &Figure, seen: &Seen) -> f64 {
    let scene = &seen.scene;
    let wording = figure.wording(scene);
    let paragraph = |text: &str, size: f64, room: f64| {
        (width(wording, text, size) / room).ceil().max(1.0) * size * LINE_SPACING
    };
    let controls = figure.shown.div_ceil(2) as f64 * CONTROL_ROW;
    let presets = figure.presets.iter().map(|preset| width(wording, preset.label(), 14.5) + BUTTON_PADDING);
    let toolbar = ((presets.sum::<f64>() + TOOLS_WIDTH) / WIDTH).ceil() * TOOLBAR_ROW;
    let sentence = paragraph(&scene.sentence, 17.0, WIDTH).max(2.0 * 17.0 * LINE_SPACING);
    let readouts = if scene.readouts.is_empty() { 0.0 } else { READOUTS };
    let table = scene.table.as_ref().map_or(0.0, |shown| table(shown, wording));
    let verdict = scene.verdict.as_ref().map_or(0.0, |verdict| {
        let reasons = verdict.reasons.iter().map(|(_, reason)| paragraph(reason, 15.0, REASON_WIDTH) + 4.0);
        VERDICT_PADDING + paragraph(&verdict.headline, 17.0, REASON_WIDTH) + reasons.sum::<f64>()
    });
    let parts =
        [SURROUNDINGS, pictures(&seen.pictures), controls, toolbar, sentence, readouts, table, verdict];
    (parts.iter().sum::<f64>() / 10.0).ceil() * 10.0
}

fn width(wording: Wording, text: &str, size: f64) -> f64 {
    estimate_width(&wording.plain(text), Font { size, symbol: false })
}

fn pictures(pictures: &[(&str, String)]) -> f64 {
    let has = |kind: &str| pictures.iter().any(|picture| picture.0 == kind);
    match pictures.len() {
        3 if !has("map") => 460.0,
        3.. => 508.0,
        _ if has("map") || has("portrait") || has("diagram") => 360.0,
        _ => 308.0,
    }
}

fn table(table: &Table, wording: Wording) -> f64 {
    let widest = |column: usize| {
        let cells = table.rows.iter().filter_map(|row| row.cells.get(column));
        cells.map(|cell| width(wording, cell, 15.0) + CELL_PADDING).fold(0.0, f64::max)
    };
    let lines = ((0..table.columns.len()).map(widest).sum::<f64>() / WIDTH).ceil();
    (table.rows.len() + 1) as f64 * (lines * 15.0 * LINE_SPACING + CELL_PADDING)
}
