//! A drawing as an SVG document.

use plotters::prelude::SVGBackend;

use super::render::{OVERSAMPLING, render};
use super::{Drawing, Rect, Shape};
use crate::mark::Style;
use crate::{Ink, Raster, Theme};

/// plotters' SVG backend divides every font size by this.
const FONT_SHRINKAGE: f64 = 1.24;

fn image(raster: &Raster, frame: Rect, address: &str) -> String {
    let [x, y, width, height] =
        [frame.left, frame.top, frame.width(), frame.height()].map(|length| length * OVERSAMPLING);
    let [columns, rows] = raster.size;
    let [across, down] = raster.size.map(|count| count - 1);
    format!(
        r#"<svg x="{x}" y="{y}" width="{width}" height="{height}" viewBox="0.5 0.5 {across} {down}" preserveAspectRatio="none"><image width="{columns}" height="{rows}" href="{address}"/></svg>"#
    )
}

#[cfg(feature = "png")]
pub fn to_svg(drawing: &Drawing, theme: Theme) -> String {
    use base64::prelude::{BASE64_STANDARD, Engine};
    to_svg_with(drawing, theme, &|raster| {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, raster.size[0] as u32, raster.size[1] as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&raster.rgba(theme)))
            .expect("writing to memory cannot fail");
        format!("data:image/png;base64,{}", BASE64_STANDARD.encode(file))
    })
}

/// `encode` turns a raster into a `data:` address. A browser can do that with no encoder in the wasm.
pub fn to_svg_with(drawing: &Drawing, theme: Theme, encode: &dyn Fn(&Raster) -> String) -> String {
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
    render(&drawing, theme, SVGBackend::with_string(&mut svg, (fine_width, fine_height)), None)
        .expect("writing to a string cannot fail");
    if let Some(raster) = &drawing.raster {
        // After the root's tag and the background.
        let place = svg.match_indices('>').nth(1).map_or(0, |(index, _)| index + 1);
        svg.insert_str(place, &image(raster, drawing.frame, &encode(raster)));
    }
    svg.replacen(
        &format!(r#"width="{fine_width}" height="{fine_height}""#),
        &format!(r#"width="{width}" height="{height}" stroke-linejoin="round" stroke-linecap="round""#),
        1,
    )
}
