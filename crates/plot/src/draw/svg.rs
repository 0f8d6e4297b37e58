//! A drawing as an SVG document.

use plotters::prelude::SVGBackend;

use super::render::{OVERSAMPLING, render};
use super::{Drawing, Rect, Shape};
use crate::mark::Style;
use crate::{Ink, Theme};

/// plotters' SVG backend divides every font size by this.
const FONT_SHRINKAGE: f64 = 1.24;

pub fn to_svg(drawing: &Drawing, theme: Theme) -> String {
    let mut drawing = drawing.clone();
    for shape in &mut drawing.shapes {
        if let Shape::Text(_, runs, _) = shape {
            for run in runs {
                run.font.size *= FONT_SHRINKAGE;
                // SVG drops a leading space.
                run.text = run.text.replace(' ', "\u{A0}");
            }
        }
    }
    drawing.shapes.insert(0, Shape::Fill(Rect::sized(drawing.size).corners(), Style::new(Ink::Paper, 0.0)));

    let [width, height] = drawing.size;
    let [fine_width, fine_height] = drawing.size.map(|length| (length * OVERSAMPLING) as u32);
    let mut svg = String::new();
    render(&drawing, theme, SVGBackend::with_string(&mut svg, (fine_width, fine_height)))
        .expect("writing to a string cannot fail");
    svg.replacen(
        &format!(r#"width="{fine_width}" height="{fine_height}""#),
        &format!(r#"width="{width}" height="{height}" stroke-linejoin="round" stroke-linecap="round""#),
        1,
    )
}
