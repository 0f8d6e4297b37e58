//! What is painted as one image, under a drawing's shapes: a heat map, or a cloud of dots.

use std::rc::Rc;

use crate::{Ink, Point, Rect, Theme};

/// An image whose outermost pixels are centred on the frame's edges.
#[derive(Clone, Debug, PartialEq)]
pub struct Raster {
    pub size: [usize; 2],
    /// Row by row from the top: an ink and its opacity.
    pub(crate) tints: Rc<Vec<(Ink, u8)>>,
}

impl Raster {
    /// Dots deepen where they overlap, so the image shows their density.
    pub(crate) fn of_dots(dots: &[Point], frame: Rect, ink: Ink) -> Self {
        const FINENESS: f64 = 1.2;
        let size @ [width, height] =
            [frame.width(), frame.height()].map(|length| (FINENESS * length).clamp(2.0, 1600.0) as usize);
        let mut tints = vec![(ink, 0_u8); width * height];
        let across = (width - 2) as f64 / frame.width();
        let down = (height - 2) as f64 / frame.height();
        let share = if dots.len() < 10_000 { 256 } else { 96 };
        for &[x, y] in dots {
            if frame.contains([x, y]) {
                let corner = ((y - frame.top) * down + 0.5) as usize * width
                    + ((x - frame.left) * across + 0.5) as usize;
                for &index in &[corner, corner + 1, corner + width, corner + width + 1] {
                    let opacity = &mut tints[index].1;
                    *opacity += ((u32::from(255 - *opacity) * share) >> 8) as u8;
                }
            }
        }
        Self { size, tints: Rc::new(tints) }
    }

    pub fn rgba(&self, theme: Theme) -> Vec<u8> {
        let colours = Ink::all().map(|ink| ink.rgb(theme));
        let mut bytes = vec![0; 4 * self.tints.len()];
        // A cloud of dots is nearly all clear.
        for (index, &(ink, opacity)) in self.tints.iter().enumerate() {
            if opacity > 0 {
                let [red, green, blue] = colours[ink as usize];
                bytes.as_chunks_mut().0[index] = [red, green, blue, opacity];
            }
        }
        bytes
    }
}
