//! What is painted as one image, under a drawing's shapes: a heat map, or a cloud of dots.

use crate::{Ink, Point, Rect, Theme};

/// An image whose outermost pixels are centred on the frame's edges.
#[derive(Clone, Debug)]
pub struct Raster {
    pub size: [usize; 2],
    /// Row by row from the top: an ink and its opacity.
    pub(crate) tints: Vec<(Ink, u8)>,
}

impl Raster {
    /// Dots deepen where they overlap, so the image shows their density.
    pub(crate) fn of_dots(dots: &[Point], frame: Rect, ink: Ink) -> Self {
        const FINENESS: f64 = 1.5;
        let size @ [width, height] =
            [frame.width(), frame.height()].map(|length| (FINENESS * length).clamp(2.0, 1600.0) as usize);
        let mut tints = vec![(ink, 0_u8); width * height];
        for &[x, y] in dots.iter().filter(|&&dot| frame.contains(dot)) {
            let column = ((x - frame.left) / frame.width() * (width - 2) as f64).round() as usize;
            let row = ((y - frame.top) / frame.height() * (height - 2) as f64).round() as usize;
            for offset in [0, 1, width, width + 1] {
                let opacity = &mut tints[row * width + column + offset].1;
                *opacity += (255 - *opacity) / if dots.len() < 10_000 { 1 } else { 3 };
            }
        }
        Self { size, tints }
    }

    pub fn rgba(&self, theme: Theme) -> Vec<u8> {
        let colours = Ink::all().map(|ink| ink.rgb(theme));
        let pixel = |&(ink, opacity): &(Ink, u8)| {
            let [red, green, blue] = colours[ink as usize];
            [red, green, blue, opacity]
        };
        self.tints.iter().map(pixel).collect::<Vec<_>>().into_flattened()
    }
}
