//! A stock-and-flow diagram: a column of boxes, with arrows as wide as the flows are large.

use std::f64::consts::FRAC_PI_2;

use crate::draw::{SMALL_TEXT, TEXT, Typeset, distance};
use crate::mark::Style;
use crate::{Drawing, Ink, Measure, Point, Rect, number};

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Stock {
    pub label: String,
    pub amount: f64,
    pub ink: Ink,
}

/// Each holds the index of a stock, counted from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Route {
    InFromLeft(usize),
    InFromRight(usize),
    OutToLeft(usize),
    OutToRight(usize),
    /// Out of the system, by the bottom of the box.
    OutBelow(usize),
    /// To the stock below.
    Down(usize),
    /// To the stock above.
    Up(usize),
}

impl Route {
    pub(crate) fn stock(self) -> usize {
        let (Self::InFromLeft(row)
        | Self::InFromRight(row)
        | Self::OutToLeft(row)
        | Self::OutToRight(row)
        | Self::OutBelow(row)
        | Self::Down(row)
        | Self::Up(row)) = self;
        row
    }
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Flow {
    pub route: Route,
    pub name: String,
    /// Its term in the equations, in markup.
    pub term: String,
    pub rate: f64,
    pub ink: Ink,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct FlowDiagram {
    pub stocks: Vec<Stock>,
    pub flows: Vec<Flow>,
    /// Rows to leave room for, so that boxes keep their places as a model is built up.
    pub rows: usize,
    /// The rate that gets the widest arrow.
    pub largest_rate: f64,
    /// The greatest distance from one box to the next, in pixels.
    pub widest_pitch: f64,
}

const BOX: Point = [96.0, 50.0];

impl FlowDiagram {
    pub(crate) fn description(&self) -> String {
        let stocks = self.stocks.iter().map(|stock| format!("{} {}", stock.label, number(stock.amount, 3)));
        let flows = self.flows.iter().map(|flow| format!("{} {}", flow.name, number(flow.rate, 3)));
        let list = |items: Vec<String>| items.join(", ");
        format!("Stocks: {}. Flows: {}", list(stocks.collect()), list(flows.collect()))
    }

    pub(crate) fn lay_out(&self, size @ [width, height]: Point, measure: Measure) -> Drawing {
        let mut drawing = Drawing::new(size, Rect::sized(size));
        let pitch = ((height - 76.0) / (self.rows.max(2) - 1) as f64).min(self.widest_pitch);
        let first = (height - pitch * (self.rows.max(1) - 1) as f64) / 2.0;
        let place = |row: usize| Rect::centred([width / 2.0, first + pitch * row as f64], BOX);
        let reach = ((width - BOX[0]) / 2.0 - 4.0).min(150.0);
        // An arrow that leaves the system must stop short of the next box.
        let drop = (pitch - BOX[1] - 8.0).clamp(20.0, 58.0);

        for flow in &self.flows {
            let row = flow.route.stock();
            let rect = place(row);
            let [x, y] = place(row).centre();
            let (from, to) = match flow.route {
                Route::InFromLeft(_) => ([rect.left - reach, y], [rect.left - 3.0, y]),
                Route::InFromRight(_) => ([rect.right + reach, y], [rect.right + 3.0, y]),
                Route::OutToLeft(_) => ([rect.left - 3.0, y], [rect.left - reach, y]),
                Route::OutToRight(_) => ([rect.right + 3.0, y], [rect.right + reach, y]),
                Route::OutBelow(_) => ([x, rect.bottom + 3.0], [x, rect.bottom + drop]),
                Route::Down(_) => ([x, rect.bottom + 3.0], [x, rect.top + pitch - 3.0]),
                Route::Up(_) => ([x, rect.top - 3.0], [x, rect.bottom - pitch + 3.0]),
            };
            let thickness = 1.0 + 13.0 * (flow.rate.abs() / self.largest_rate).sqrt().min(1.0);
            // A negative rate runs the other way.
            let (tail, tip) = if flow.rate < 0.0 { (to, from) } else { (from, to) };
            drawing.fill(arrow(tail, tip, thickness), flow.ink, if flow.rate == 0.0 { 0.3 } else { 0.8 });

            let room = width / 2.0 - if from[0] == to[0] { 17.0 } else { BOX[0] / 2.0 + 2.0 };
            let [name, term] = [&format!("{} {}", flow.name, number(flow.rate, 3)), &flow.term]
                .map(|words| Typeset::shrunk(words, SMALL_TEXT + 0.5, room, measure));
            let [x, y] = [(from[0] + to[0]) / 2.0, (from[1] + to[1]) / 2.0];
            let (x, apart, align) = if from[0] == to[0] { (x + 17.0, 8.5, 0.0) } else { (x, 20.0, 0.5) };
            drawing.text(name, [x, y - apart], align, flow.ink);
            drawing.text(term, [x, y + apart], align, Ink::Muted);
        }
        for row in self.stocks.len()..self.rows {
            let mut outline = rounded(place(row));
            outline.push(outline[0]);
            drawing.line(outline, Style { dash: Some([1.0, 5.0]), ..Style::new(Ink::Rule, 1.25) });
        }
        for (row, stock) in self.stocks.iter().enumerate() {
            let mut outline = rounded(place(row));
            let [x, y] = place(row).centre();
            drawing.fill(outline.clone(), stock.ink, 0.1);
            outline.push(outline[0]);
            drawing.line(outline, Style::new(stock.ink, 1.5));
            drawing.text(
                Typeset::shrunk(&stock.label, TEXT + 0.5, BOX[0] - 4.0, measure),
                [x, y - 9.0],
                0.5,
                stock.ink,
            );
            drawing.text(
                Typeset::new(&number(stock.amount, 3), TEXT, measure),
                [x, y + 11.0],
                0.5,
                Ink::Text,
            );
        }
        drawing
    }
}

fn arrow(tail: Point, tip: Point, thickness: f64) -> Vec<Point> {
    let length = distance(tail, tip);
    let [dx, dy] = [(tip[0] - tail[0]) / length, (tip[1] - tail[1]) / length];
    let shaft = thickness / 2.0;
    let barb = thickness / 2.0 + 4.0;
    let neck = length - 8.0 - thickness / 2.0;
    let outline = [
        (0.0, shaft),
        (neck, shaft),
        (neck, barb),
        (length, 0.0),
        (neck, -barb),
        (neck, -shaft),
        (0.0, -shaft),
    ];
    outline
        .map(|(ahead, aside)| [tail[0] + ahead * dx - aside * dy, tail[1] + ahead * dy + aside * dx])
        .to_vec()
}

fn rounded(rect: Rect) -> Vec<Point> {
    const RADIUS: f64 = 8.0;
    let arc = |(corner, [x, y]): (usize, Point)| {
        (0..=5).map(move |step| {
            let (sin, cos) = (FRAC_PI_2 * (corner as f64 + 2.0 + f64::from(step) / 5.0)).sin_cos();
            [x + RADIUS * cos, y + RADIUS * sin]
        })
    };
    rect.grown(-RADIUS).corners().into_iter().enumerate().flat_map(arc).collect()
}
