//! Text with two readings keeps the one it had, and draws a warning whose fix gives the other.

use std::fs;
use std::path::Path;

use bionomic_core::{Extras, Model};

use crate::{assert_close, model};

/// The first variable's rate at time 2, with every variable at 4.
fn rate(text: &str) -> f64 {
    let printed = model(text).system().to_text();
    let timed = model(&format!("{printed}\npar t = 2"));
    timed.system().rates(&vec![4.0; timed.states().len()])[0]
}

#[test]
fn each_second_reading_is_shown_and_offered() {
    let e = std::f64::consts::E;
    for (text, column, words, taken, offered) in [
        ("x' = e^-0.5t", 7, "e^(-0.5)*t", 2.0 / e.sqrt(), 1.0 / e),
        ("x' = e^2t x", 7, "e^(2)*t", 8.0 * e * e, 4.0 * e.powi(4)),
        ("x' = e^-r*t; par r = 3", 7, "e^(-r)*t", 2.0 * e.powi(-3), e.powi(-6)),
        ("x' = e^-k(t + 1); par k = 3", 7, "only -k", 3.0 * e.powi(-3), e.powi(-9)),
        ("x' = 8^t/3", 7, "8^(t)/3", 64.0 / 3.0, 4.0),
        ("x' = (1 + x)^2t", 13, "^(2)*t", 50.0, 625.0),
        ("x' = e^{-x}; par e = 2", 6, "exp(-x)", 1.0 / 16.0, e.powi(-4)),
        ("par r = 0.5 (0.1); x' = r", 13, "left out", 0.5, 0.5),
        ("r = 0.5 (0.1); x' = r", 9, "factor", 0.05, 0.5),
        ("x' = e^-t/4", 7, "e^(-t)/4", e.powi(-2) / 4.0, e.powf(-0.5)),
        ("x' = 2^-3t", 7, "2^(-3)*t", 0.25, 1.0 / 64.0),
        ("x' = (4x)^1/2", 10, "^(1)/2", 8.0, 4.0),
        ("x' = x^2/3 - 1", 7, "x^(2)/3", 13.0 / 3.0, 16_f64.cbrt() - 1.0),
        ("x' = e^(-x); par e = 2", 6, "exp(-x)", 1.0 / 16.0, e.powi(-4)),
        ("x' = e^-x + 1; e = 2", 6, "exp(-x)", 17.0 / 16.0, e.powi(-4) + 1.0),
        ("x' = 3E-1; par E = 5", 6, "0.3", 0.3, 14.0),
        ("x' = 2e+1 - x; par e = 5", 6, "20", 16.0, 7.0),
        ("x' = 0.5E1; par E1 = 3", 6, "0.5 E1", 5.0, 1.5),
        ("x' = 1 - x   (2.1)", 14, "multiplied by 2.1", -7.4, -3.0),
        ("x' = x(1 - x)(3)", 14, "factor", -36.0, -12.0),
        ("x' = x [12]", 8, "factor", 48.0, 4.0),
        ("x' = x/2 (2.1)", 10, "left out", 2.0, 2.0),
        ("x' = x (2.1.3)", 8, "left out", 4.0, 4.0),
        ("x' = x (A.1)", 8, "left out", 4.0, 4.0),
        ("x' = x (2b)", 8, "left out", 4.0, 4.0),
        ("x' = x Eq (3)", 8, "left out", 4.0, 4.0),
        ("x' = x ... (3)", 8, "left out", 4.0, 4.0),
        ("r = 5% growth\nx' = r", 6, "5/100", 0.05, 5.0),
        ("x' = x % K\npar K = 3", 8, "comment", 4.0, 4.0),
        ("h = 2 t; x' = h", 7, "tonnes", 4.0, 2.0),
        ("x' = x - 80 t", 13, "80*t", -156.0, -76.0),
        ("x' = 0·5 x", 6, "0*5", 0.0, 2.0),
        ("par r = 1·25; x' = r", 9, "1.25", 25.0, 1.25),
        ("par r = 0·5, K = 4,000; x' = r", 9, "0.5", 0.0, 0.5),
        ("par a = 1/b; x' = a", 10, "unit", 1.0, 1.0),
        ("x' = 2 × 10−3", 10, "10 minus 3", 17.0, 0.002),
        ("x' = 2 × 106", 10, "10^6", 212.0, 2e6),
        ("x' = r(x); par r = 3", 6, "r*x", 12.0, 3.0),
        ("x' = F(x/2); F = 3x", 6, "F*(x/2)", 24.0, 24.0),
        ("x' = x[t]", 6, "x*t", 8.0, 4.0),
        ("x' = 1,500", 6, "read as 1500", 1500.0, 1.5),
        ("x' = K; par K = 2 million", 17, "2000000", 2e6, 2e6),
        ("x' = K; par K = 2k", 18, "unit", 2.0, 2.0),
        ("x' = x % 3", 8, "remainder", 1.0, 4.0),
        ("x' = r; par r = 5 % per year", 19, "comment", 5.0, 0.05),
        ("x' = LOG(25x)", 6, "natural", 100_f64.ln(), 2.0),
        ("x' = x -\n- 1", 8, "read once", 3.0, 3.0),
    ] {
        let read = model(text);
        let [warning] = read.warnings() else { panic!("{text}: {:?}", read.warnings()) };
        assert!(
            (warning.line, warning.column) == (1, column) && warning.message.contains(words),
            "{text}: {warning:?}"
        );
        let mended = &warning.fix.as_ref().expect(text).text;
        assert!(
            (rate(text) / taken - 1.0).abs() < 1e-12 || rate(text) == taken,
            "{text} gave {}",
            rate(text)
        );
        assert!((rate(mended) / offered - 1.0).abs() < 1e-12, "{mended} gave {}", rate(mended));
        assert_eq!(model(mended).warnings(), [], "{mended}");
    }
}

#[test]
fn a_start_that_is_ignored_is_offered_as_one() {
    for start in [
        "N0 = 10",
        "N_0 = 10 # fish",
        "par N₀ = 10",
        "par a = 1, Ninit = 10",
        "n0 = 20/2",
        "y0 = 10",
        "N0 <- 10",
        "N_{0} = 10",
        "init_N = K/10",
    ] {
        let read = model(&format!("N' = N (1 - N/K); par K = 100\n{start}"));
        let [warning] = read.warnings() else { panic!("{start}: {:?}", read.warnings()) };
        assert!(warning.line == 2 && warning.message.contains("init N = 10"), "{warning:?}");
        let mended = model(&warning.fix.as_ref().unwrap().text);
        assert_eq!((read.system().initial(), mended.system().initial()), (&[0.0][..], &[10.0][..]));
        assert_eq!(mended.warnings(), []);
    }
}

#[test]
fn what_only_seems_to_take_effect_is_pointed_out() {
    for (text, words) in [
        ("x' = -P x; P = 3; dPdt = x - P", "P never changes"),
        ("x' = C(t - 1); C(t) = 2x(t)", "as they are now"),
        ("dN <- -N\nout <- ode(y = state,\n times = times)", "left out"),
        ("x' = -x; x0 = 3; init x = 1", "starts at 1"),
    ] {
        assert!(
            matches!(model(text).warnings(), [only] if only.message.contains(words)),
            "{text}: {:?}",
            model(text).warnings()
        );
    }
    assert_close(model("x' = -x; par K = 8; init x = K/2").system().initial()[0], 4.0, 0.0);
}

#[test]
fn a_clean_model_draws_no_warning() {
    for text in [
        "v' = v - v^3/3 - w + I; w' = 0.08(v + 0.7 - 0.8w); par I = 0.5",
        "x' = r x (1 - x/K) - b x^2/(a^2 + x^2) - x^2y + x^2(1 - x) - x^2/2; y' = 2 t; par r = 1, K = 9, a = 1, b = 1",
        "L' = k(Linf - L); W = 1e-5 L^3; age = Linf(1 - exp(-k(t - t0))); par k = 1, Linf = 9, t0 = 0",
        "S' = -b S I; I' = b S I - g I; R' = g I; R0 = b/g; par b = 2, g = 1; init S = 1",
        "y' = e a x y - 1e-3 y - m y; x' = e^2 x; m = 2.5e-4; par e = 0.1, a = 2E-3, E = 1",
        "x' = e^(-r t) x + e^-t x + e^x/(1 + e^x) + 10^-3 x + 2·10^3 + 2*3 + (2)(3) + sqrt (2); par r = 1",
        "x' = e^(-x); par e = 2.718",
        "x' = k (x0 - x); par k = 1, x0 = 5",
        "N' = -N; N0 = 10; N(0) = N0",
    ] {
        assert_eq!(model(text).warnings(), [], "{text}");
    }
}

#[test]
fn the_books_own_models_draw_no_warning_and_read_alike_strictly() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let file = |name: &str| fs::read_to_string(root.join(format!("crates/papers/src/{name}.model"))).unwrap();
    let chapters = [
        "stage_structure/dimensional",
        "stage_structure/scaled",
        "tax/tax",
        "cod/biology cod/one_fleet",
        "cod/biology cod/two_fleets",
        "seasons/fish seasons/fleet seasons/accounts seasons/calendar",
    ];
    let starters = fs::read_dir(root.join("web/starters"))
        .unwrap()
        .map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap());
    let primer = fs::read_to_string(root.join("web/chapters/primer.md")).unwrap();
    let primer =
        primer.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap().1.to_string());
    for text in
        chapters.iter().map(|names| names.split(' ').map(file).collect()).chain(starters).chain(primer)
    {
        assert_eq!(Model::parse_as_written(&text).unwrap().typeset(), model(&text).typeset());
        let read = model(&text);
        assert_eq!(read.warnings(), [], "{text}");
        // The strict reader has no arrays.
        if text.contains("..") {
            continue;
        }
        let strict = Model::parse_strict_with(&text, Extras::ALL).unwrap();
        assert_eq!(
            read.system().rates(read.system().initial()),
            strict.system().rates(read.system().initial())
        );
    }
}

#[test]
fn a_fix_gives_the_value_that_was_meant() {
    for (text, taken, offered) in [
        ("x' = K r\nr = 0,5\nK = 400.000", 200.0, 2e5),
        ("x' = q; q = 1.3 E-5; par E = 10", 8.0, 1.3e-5),
        ("x' = E(t - tau); par E = 3, tau = 4", -6.0, 3.0),
    ] {
        let fix = model(text).warnings()[0].fix.clone().unwrap();
        assert_close(rate(text), taken, 1e-12);
        assert_close(rate(&fix.text), offered, 1e-12);
    }
    assert!(model("x' = r; r = 0.3–0.7").warnings()[0].message.contains("0.3 minus 0.7"));
    let unstarted = model("B' = B(1 - B/K); par K = 1000; B0 = 900; depletion = B/B0");
    assert_eq!(model(&unstarted.warnings()[0].fix.as_ref().unwrap().text).states()[0].value, 900.0);

    let mended = |text: &str| model(&Model::parse(text).unwrap_err()[0].fix.as_ref().unwrap().text);
    assert_eq!(mended("x' = q E; q = 1.3 e-5; par E = 1").system().rates(&[0.0]), [1.3e-5]);
    let dated = mended("N' = N\nN(1990) = 100");
    assert_eq!((dated.states()[0].value, dated.span()), (100.0, Some((1990.0, 2040.0))));
}
