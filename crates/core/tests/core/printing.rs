//! Seeded properties of reading and writing models.

use bionomic_core::integrate::{Output, Tolerances, solve};
use bionomic_core::{Format, Model};

use crate::{between, model, properties};

fn formula(random: &mut fastrand::Rng, depth: u32, is_smooth: bool) -> String {
    let pick = |random: &mut fastrand::Rng, list: &'static str| {
        random.choice(Vec::from_iter(list.split(' '))).unwrap()
    };
    if depth == 0 {
        return pick(random, "x y a A 2 0.5 1e-3 g pi").into();
    }
    let [left, right, third] = [(); 3].map(|()| {
        let depth = random.u32(..depth);
        formula(random, depth, is_smooth)
    });
    match random.u8(..if is_smooth { 7 } else { 10 }) {
        0..3 => format!("({left}) {} ({right})", pick(random, "+ - * /")),
        3 => format!("-({left})"),
        4 => format!("(2 + sin({left}))^(cos({right}))"),
        5 => format!("{}(2 + cos({left}))", pick(random, "exp ln sqrt atan tanh erf lgamma f")),
        6 => format!(
            "{}2 + sin({left}))",
            pick(random, "besselj(1, bessely(0, besseli(2, atan2(x, atan2(-y,-1-")
        ),
        7 => format!("({left}) {} ({right})", pick(random, "< > <= >= == != ^")),
        8 => format!("if({left}, {right}, {third})"),
        _ => format!("{}({left})", pick(random, "floor ceil abs heav sign")),
    }
}

fn random_model(random: &mut fastrand::Rng, is_smooth: bool) -> String {
    let [first, second] = [(); 2].map(|()| formula(random, 4, is_smooth));
    format!(
        "x' = {first}; y' = {second}; g = x*a - y; f(x) = x/(A + y^2); par a = -1.5 [-2, 2] \"a rate\", A = 3; init x = 0.3"
    )
}

#[test]
fn printing_and_parsing_round_trip_in_both_formats() {
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..500 {
        let original = model(&random_model(&mut random, false));
        let text = original.system().to_text();
        assert_eq!(model(&text).system().to_text(), text);
        let state = [(); 2].map(|()| between(&mut random, -2.0, 2.0));
        let rates = original.system().rates(&state);
        // The two formats differ only in what they make of a division by zero.
        if rates.iter().all(|rate| rate.is_finite())
            && !text.replace("x/(A", "").contains('/')
            && !text.contains("besseli")
        {
            let ode = original.system().to_ode().unwrap();
            assert_eq!(Model::read(&ode, Format::Ode).unwrap().system().rates(&state), rates, "{ode}");
        }
        assert_eq!(format!("{:?}", model(&text).system().rates(&state)), format!("{rates:?}"), "{text}");
    }
}

#[test]
fn derivatives_of_every_smooth_function_agree_with_differences() {
    let mut random = fastrand::Rng::with_seed(12);
    for _ in 0..500 {
        let text = random_model(&mut random, true);
        let model = model(&text);
        let [x, y] = [(); 2].map(|()| between(&mut random, 0.2, 2.0));
        let difference = |step: f64| {
            (model.system().rates(&[x + step, y])[0] - model.system().rates(&[x - step, y])[0]) / (2.0 * step)
        };
        let exact = model.system().jacobian(&[x, y])[(0, 0)];
        let rough = difference(2e-5);
        let fine = difference(1e-5);
        let allowed =
            1e-6 * (1.0 + fine.abs() + model.system().rates(&[x, y])[0].abs()) + 2.0 * (rough - fine).abs();
        assert!(
            !fine.is_finite() || fine.abs() > 1e4 || (exact - fine).abs() < allowed,
            "{text}: {exact} against {fine}"
        );
    }
}

/// Reads `text`, and does everything cheap that can be done with a model.
fn exercise(text: &str, format: Format) {
    properties::check(text, format);
    if let Ok(model) = Model::read(text, format) {
        let _ = solve(&model.system(), Output::At(&[0.0, 1e-9]), Tolerances::DRAWING);
    }
}

#[test]
fn mutated_text_never_panics_and_what_reads_can_be_written() {
    let seeds = [
        (
            Format::Bionomic,
            "x' = f(x, a) - 2y²\ny' = -α y\nf(u, v) = u/(1 + v)\nwhen x > 1: x = 0, y = 2\nhold y <= a\npar a = 1 [0, 2, log] \"b\", α = 2\ninit x = 1\ntime [0, 5]",
        ),
        (
            Format::Ode,
            "# c\ndv/dt=if(v>a)then(f(w))else(-w)&1\nw'=v^2\\\n+b\nf(u)=u*t\n!b=a/2\naux q=v\npar a=1,c=2\nw(0)=1\nglobal 1 v-1 {v=0;a=v}\n@ total=3\ndone",
        ),
    ];
    let alphabet = Vec::from_iter("xyavtef01.,;:'=()[]{}+-*/^<>!&|#@\"\\ \n\té²".chars());
    let mut random = fastrand::Rng::with_seed(13);
    for round in 0..6000 {
        let (format, seed) = seeds[round % 2];
        let mut text: Vec<char> = seed.chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..text.len());
            text.splice(
                at..at + random.usize(..2),
                random.choice(alphabet.clone()).filter(|_| random.bool()),
            );
        }
        exercise(&String::from_iter(text), format);
    }
}

#[test]
fn what_fuzzing_found_stays_mended() {
    for (format, text) in [
        (Format::Ode, "x'=c\npar c=-"),
        (Format::Ode, "x'=f(1,2)\nf(n,n)=n"),
        (Format::Ode, "x'=t(x)+pi(2)"),
        (Format::Bionomic, "x' = x⁻¹^2 + x⁻²"),
    ] {
        properties::check(text, format);
    }
}
