//! A drawing as an SVG document.

use base64::prelude::{BASE64_STANDARD, Engine};
use plotters::prelude::SVGBackend;

use super::render::{OVERSAMPLING, render};
use super::{Drawing, Rect, Shape};
use crate::mark::Style;
use crate::{Ink, Raster, Theme};

/// plotters' SVG backend divides every font size by this.
const FONT_SHRINKAGE: f64 = 1.24;

fn image(raster: &Raster, frame: Rect, theme: Theme) -> Result<String, png::EncodingError> {
    let (mut file, [columns, rows]) = (Vec::new(), raster.size.map(|count| count as u32));
    let mut encoder = png::Encoder::new(&mut file, columns, rows);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header()?.write_image_data(&raster.rgba(theme))?;
    let [x, y, width, height] =
        [frame.left, frame.top, frame.width(), frame.height()].map(|length| length * OVERSAMPLING);
    let (across, down, data) = (columns - 1, rows - 1, BASE64_STANDARD.encode(file));
    Ok(format!(
        r#"<svg x="{x}" y="{y}" width="{width}" height="{height}" viewBox="0.5 0.5 {across} {down}" preserveAspectRatio="none"><image width="{columns}" height="{rows}" href="data:image/png;base64,{data}"/></svg>"#
    ))
}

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
    if let Some(raster) = &drawing.raster {
        // After the root's tag and the background.
        let place = svg.match_indices('>').nth(1).map_or(0, |(index, _)| index + 1);
        svg.insert_str(place, &image(raster, drawing.frame, theme).expect("writing to memory cannot fail"));
    }
    svg.replacen(
        &format!(r#"width="{fine_width}" height="{fine_height}""#),
        &format!(r#"width="{width}" height="{height}" stroke-linejoin="round" stroke-linecap="round""#),
        1,
    )
}
