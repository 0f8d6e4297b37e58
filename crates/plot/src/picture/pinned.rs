//! A picture over pale copies of the curves of named scenarios.

use crate::mark::{Geometry, Style};
use crate::markup::literal;
use crate::{Chart, Mark, Picture, Scale};

const MOST_LABELS: usize = 3;

impl Picture {
    /// Puts beneath this picture, the `index`th of its scene, what each named scene shows on the same axes.
    pub fn lay_over(&mut self, index: usize, scenes: &[(&str, &[Self])]) {
        scenes.iter().for_each(|(name, earlier)| self.lay_over_one(index, name, earlier));
    }

    fn lay_over_one(&mut self, index: usize, name: &str, earlier: &[Self]) {
        let candidates = earlier.get(index).into_iter().chain(earlier);
        match self {
            Self::Chart(now) if now.is_one_of_several => {
                let related = charts(earlier.iter()).filter(|then| then.is_one_of_several);
                let is_here = |mark: &&Mark| now.marks.iter().any(|own| own.name == mark.name);
                let marks = Vec::from_iter(related.flat_map(|then| &then.marks).filter(is_here));
                let heights = marks.iter().flat_map(|mark| match &mark.geometry {
                    Geometry::Curve(points) => &points[..],
                    _ => &[],
                });
                let reach = heights.fold(now.y.scale, |scale, &[_, y]| match y.is_finite() {
                    true if y > scale.max => Scale { max: y + 0.04 * (y - scale.min), ..scale },
                    true => Scale { min: scale.min.min(y), ..scale },
                    false => scale,
                });
                now.widen(reach);
                underlay(&mut now.marks, name, &marks);
            }
            Self::Chart(now) if now.field.is_none() => {
                let has_same_axes =
                    |then: &&Chart| then.x.label == now.x.label && then.y.label == now.y.label;
                let Some(then) = charts(candidates).find(has_same_axes) else { return };
                // A plane's arrows were worked out for its axes as they are.
                let has_arrows = now.marks.iter().any(|mark| matches!(mark.geometry, Geometry::Arrow(..)));
                if !(now.plane && has_arrows) {
                    now.widen(then.y.scale);
                }
                if now.plane && !has_arrows {
                    now.x.scale = now.x.scale.joined(then.x.scale);
                }
                underlay(&mut now.marks, name, &Vec::from_iter(&then.marks));
            }
            Self::Portrait(now) => {
                for picture in earlier {
                    if let Self::Portrait(then) = picture
                        && now.axes.iter().zip(&then.axes).all(|(a, b)| a.label == b.label)
                    {
                        now.axes
                            .iter_mut()
                            .zip(&then.axes)
                            .for_each(|(a, b)| a.scale = a.scale.joined(b.scale));
                        underlay(&mut now.marks, name, &Vec::from_iter(&then.marks));
                    }
                }
            }
            _ => {}
        }
    }
}

fn charts<'a>(pictures: impl Iterator<Item = &'a Picture>) -> impl Iterator<Item = &'a Chart> {
    pictures.filter_map(|picture| if let Picture::Chart(chart) = picture { Some(chart) } else { None })
}

/// Only what differs is copied, so that the name does not land on a curve that every scenario shares.
fn underlay<P: Clone + PartialEq>(marks: &mut Vec<Mark<P>>, name: &str, earlier: &[&Mark<P>]) {
    let name = literal(name);
    let rank = |mark: &Mark<P>| match mark.geometry {
        Geometry::Curve(_) if mark.is_ornament || mark.style.opacity == 0.0 => 1,
        Geometry::Curve(_) => 3 + usize::from(!mark.name.is_empty()) + 2 * usize::from(mark.style.directed),
        Geometry::Point(..) => 2,
        _ => 0,
    };
    let differs = |mark: &&&Mark<P>| rank(mark) > 0 && marks.iter().all(|own| own.geometry != mark.geometry);
    let different = Vec::from_iter(earlier.iter().filter(differs));
    let best = different.iter().map(|mark| rank(mark)).max().unwrap_or(0);
    let mut labels = if best < 4 { 1 } else { MOST_LABELS };
    let renamed = |own: &str| if own.is_empty() { String::new() } else { format!("{own}, {name}") };
    for (place, mark) in different.into_iter().enumerate() {
        let is_labelled = rank(mark) == best && labels > 0;
        labels -= usize::from(is_labelled);
        let pale = Mark {
            geometry: mark.geometry.clone(),
            style: Style { opacity: 0.35 * mark.style.opacity, directed: false, ..mark.style },
            label: if is_labelled { name.clone() } else { String::new() },
            name: renamed(&mark.name),
            series: renamed(&mark.series),
            is_ornament: mark.is_ornament,
        };
        marks.insert(place, pale);
    }
}
