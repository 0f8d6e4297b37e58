use bionomic_plot::{
    Axis, Chart, Field, Ink, Key, Mark, Marker, Picture, Portrait, Rect, Scale, Theme, estimate_width,
    markup, number, to_svg,
};

const SIZE: [f64; 2] = [340.0, 240.0];

fn chart(marks: impl IntoIterator<Item = Mark>) -> Picture {
    Picture::Chart(
        Chart::new(Axis::new("time", 0.0, 10.0), Axis::new("stock", 0.0, 0.6)).with(marks).sets("t"),
    )
}

#[test]
fn numbers_are_rounded_for_reading() {
    for (value, digits, text) in [
        (8.629_999_999, 3, "8.63"),
        (-0.5, 3, "−0.5"),
        (-0.0, 3, "0"),
        (0.999_96, 4, "1"),
        (1305.4, 3, "1305"),
        (1_255_201.3, 3, "1,255,201"),
        (0.000_12, 3, "0.00012"),
        (9.519e-15, 3, "9.52×10⁻¹⁵"),
    ] {
        assert_eq!(number(value, digits), text);
    }
}

#[test]
fn markup_separates_symbols_from_words() {
    assert_eq!(markup::plain("catch $qEx_3$ at $E_MSY = 2θ$"), "catch qEx3 at E MSY = 2θ");
    assert_eq!(markup::pieces("$x_1x_3$").len(), 2);
}

#[test]
fn an_axis_holds_still_until_the_data_leave_it() {
    let top = |peak: f64| Axis::new("y", 0.0, 4.0).holding([0.0, peak, f64::NAN]).scale.max;
    assert_eq!([0.0, 0.5, 3.9, 4.0, 4.1, 5.9].map(top), [4.0, 4.0, 4.0, 4.0, 6.0, 6.0]);
    for peak in [1e-30, 0.3, 17.0, 1e200] {
        assert!((peak..10.0 * peak).contains(&top(peak)));
    }
}

#[test]
fn a_scale_and_its_inverse_agree() {
    for (min, logarithmic) in [(-3.0, false), (0.0, true), (1e-4, true)] {
        let scale = Scale { min, max: 100.0, logarithmic };
        assert_eq!([scale.value(0.0), scale.value(1.0)], [min, 100.0]);
        assert!((scale.share(scale.value(0.3)) - 0.3).abs() < 1e-12);
    }
    assert_eq!(Scale { min: 0.0, max: 1.0, logarithmic: false }.snap(0.31, 0.1), 0.3);
}

#[test]
fn ticks_are_round_and_reach_the_end() {
    let labels = chart([]).lay_out([500.0, 300.0], &estimate_width).labels();
    let words: Vec<&str> = labels.iter().map(|(_, text)| text.as_str()).collect();
    assert_eq!(words[..13], ["0", "0.1", "0.2", "0.3", "0.4", "0.5", "0.6", "0", "2", "4", "6", "8", "10"]);
}

#[test]
fn an_axis_writes_its_large_ticks_alike() {
    let words = |top: f64| {
        let chart = Chart::new(Axis::new("time", 0.0, 10.0), Axis::new("eggs", 0.0, top));
        let labels = Picture::Chart(chart).lay_out(SIZE, &estimate_width).labels();
        Vec::from_iter(labels.into_iter().take(4).map(|(_, text)| text))
    };
    assert_eq!(words(1.5e9), ["0", "5×10⁸", "1×10⁹", "1.5×10⁹"]);
    assert_eq!(words(1.5e6), ["0", "500,000", "1,000,000", "1,500,000"]);
}

#[test]
fn labels_stay_in_the_picture_and_apart() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let mut at = || [5.0 + random.f64(), 0.6 * random.f64().powi(3)];
        let points = (0..4).map(|i| Mark::point(at(), Marker::Filled, Ink::Text).label(format!("point {i}")));
        let curves =
            (0..3).map(|i| Mark::curve([[0.0, 0.3], [10.0, 0.3]], Ink::Blue).label(format!("curve {i}")));
        let labels = chart(points.chain(curves)).lay_out(SIZE, &estimate_width).labels();
        assert_eq!(labels.iter().filter(|(_, text)| text.contains(' ')).count(), 7, "{labels:.0?}");
        for (index, (rect, text)) in labels.iter().enumerate() {
            assert!(Rect { left: 0.0, top: 0.0, right: SIZE[0], bottom: SIZE[1] }.encloses(*rect), "{text}");
            assert!(!labels[..index].iter().any(|(other, _)| other.overlaps(*rect)), "{text}");
        }
    }
}

#[test]
fn a_curve_is_cut_at_the_frame_and_broken_at_a_gap() {
    let points = [[0.0, 0.0], [10.0, 1.2], [f64::NAN, 0.0], [0.0, 0.3], [10.0, 0.3], [10.0, f64::INFINITY]];
    let drawing = chart([Mark::curve(points, Ink::Blue)]).lay_out(SIZE, &estimate_width);
    let svg = to_svg(&drawing, Theme::Light);
    let blue: Vec<&str> = svg.lines().filter(|line| line.contains("#1463AE")).collect();
    let exit = format!("{},{} ", 16.0 * drawing.frame.centre()[0], 16.0 * drawing.frame.top);
    assert!(blue.len() == 2 && blue[0].contains(&exit), "{blue:?} {exit}");
}

#[test]
fn unusable_ranges_and_markup_like_text_still_draw() {
    for (min, max) in
        [(f64::NAN, 1.0), (1.0, 1.0), (2.0, 1.0), (0.0, f64::INFINITY), (0.0, 1e-320), (-1e300, 1e300)]
    {
        let picture = Picture::Chart(Chart::new(Axis::new("<script>", min, max), Axis::new("y", min, max)));
        let svg = to_svg(&picture.lay_out(SIZE, &estimate_width), Theme::Dark);
        assert!(svg.contains("&lt;script&gt;") && !svg.contains("NaN"));
    }
}

#[test]
fn a_chart_reads_out_its_curves_and_picks_its_setting() {
    let picture = chart([Mark::curve([[0.0, 0.0], [10.0, 0.5]], Ink::Blue).label("adults")]);
    let frame = picture.lay_out(SIZE, &estimate_width).frame;
    assert_eq!(
        picture.read(frame, frame.centre()).unwrap().rows[1],
        (Ink::Blue, "adults".into(), Some(0.25))
    );
    assert_eq!(picture.pick(frame, frame.centre()), [("t".into(), 5.0)]);
}

#[test]
fn a_click_on_a_portrait_picks_a_point_under_the_pointer() {
    for yaw in [-170.0, -90.0, 0.0, 35.0, 120.0] {
        let axes = [4.0, 2.0, 1.0].map(|max| Axis::new("x", 0.0, max));
        let start = [("x", 4.0), ("y", 0.0), ("z", 1.0)].map(|(name, value)| (name.into(), value));
        let mut portrait =
            Portrait { axes, inks: [Ink::Text; 3], marks: Vec::new(), yaw, pitch: 20.0, start };
        let frame = Picture::Portrait(portrait.clone()).lay_out(SIZE, &estimate_width).frame;
        let picked = Picture::Portrait(portrait.clone()).pick(frame, [190.0, 100.0]);
        portrait.marks.push(
            Mark::point([0, 1, 2].map(|axis| picked[axis].1), Marker::Diamond, Ink::Text).name("start"),
        );
        let [x, y] = Picture::Portrait(portrait).read(frame, [190.0, 100.0]).unwrap().at;
        assert!((x - 190.0).hypot(y - 100.0) < 1e-6, "yaw {yaw}");
    }
}

#[test]
fn every_ink_for_text_meets_wcag_aa_on_both_grounds() {
    let luminance = |rgb: [u8; 3]| {
        let linear = rgb
            .map(|c| f64::from(c) / 255.0)
            .map(|c| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) });
        0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05
    };
    for theme in [Theme::Light, Theme::Dark] {
        for ink in Ink::all().into_iter().skip_while(|&ink| ink != Ink::Muted) {
            for ground in [Ink::Paper, Ink::Wash] {
                let ratio = luminance(ink.rgb(theme)) / luminance(ground.rgb(theme));
                assert!(ratio.max(1.0 / ratio) >= 4.5, "{ink:?} on {ground:?} in {theme:?}");
            }
        }
    }
}

#[test]
fn a_cloud_of_dots_follows_its_data_its_ink_and_its_axes() {
    let image = |top: f64, dot: [f64; 2], ink: Ink| {
        let chart =
            Chart::new(Axis::new("", 0.0, 1.0), Axis::new("", 0.0, top)).with([Mark::dots([dot], ink)]);
        Picture::Chart(chart).lay_out(SIZE, &estimate_width).raster.unwrap().rgba(Theme::Light)
    };
    let first = image(1.0, [0.5, 0.5], Ink::Green);
    for (top, dot, ink) in
        [(2.0, [0.5, 0.5], Ink::Green), (1.0, [0.2, 0.5], Ink::Green), (1.0, [0.5, 0.5], Ink::Blue)]
    {
        assert!(image(top, dot, ink) != first);
        assert!(image(1.0, [0.5, 0.5], Ink::Green) == first);
    }
}

#[test]
fn a_band_reaches_the_top_of_an_axis_that_a_pinned_picture_has_raised() {
    let banded = |top: f64| {
        let chart = Chart::new(Axis::new("months", 0.0, 12.0), Axis::new("stock", 0.0, top));
        let band = chart.band(9.0, 12.0, Ink::Rule);
        Picture::Chart(chart.with([band]))
    };
    let mut low = banded(10.0);
    low.lay_over(0, &[("high", &[banded(30.0)])]);
    assert_eq!(low, banded(30.0));
}

#[test]
fn any_axis_has_two_labelled_ticks() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..2000 {
        let min = 10_f64.powf(8.0 * random.f64() - 4.0);
        let axis = Axis::new("x", min, min * (1.0 + 10_f64.powf(8.0 * random.f64() - 2.0)));
        let axis = if random.bool() { axis.logarithmic() } else { axis };
        let drawing =
            Picture::Chart(Chart::new(axis.clone(), axis.clone())).lay_out([220.0, 150.0], &estimate_width);
        assert!(drawing.ticks[0].min(drawing.ticks[1]) >= 2, "{axis:?}: {:?}", drawing.ticks);
    }
}

#[test]
fn long_titles_and_a_long_legend_take_more_lines() {
    let title = "the fleet's speed of response $α_0$, in boats per dollar";
    let names = ["steady", "cycling", "closed to all boats", "no resource", "no people"];
    let key = Key::Classes(names.map(|name| (name.into(), Ink::Blue)).to_vec());
    let field = Some(Field { name: "fate".into(), side: 2, values: vec![0.0; 4], key });
    let map = Chart { field, ..Chart::plane(Axis::new(title, 0.0, 1.0), Axis::new(title, 0.0, 1.0)) };
    let drawing = Picture::Chart(map).lay_out([220.0, 270.0], &estimate_width);
    let labels = drawing.labels();
    assert!(names.iter().all(|name| labels.iter().any(|(_, text)| text == name)));
    for (index, (rect, text)) in labels.iter().enumerate() {
        assert!(Rect { left: 0.0, top: 0.0, right: 220.0, bottom: 270.0 }.encloses(*rect), "{text}");
        assert!(!rect.overlaps(drawing.frame) && rect.height() > 13.0, "{text}");
        assert!(!labels[..index].iter().any(|(other, _)| other.overlaps(*rect)), "{text}");
    }
}
