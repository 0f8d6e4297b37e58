use bionomic_core::{Model, Range, evaluate};

use crate::{assert_close, between, model};

fn rate_at(text: &str, x: f64) -> f64 {
    model(text).system().rates(&[x])[0]
}

#[test]
fn formulas_are_read_as_mathematics() {
    for (formula, expected) in [
        ("-x^2", -16.0),
        ("(2)(3)+4", 10.0),
        ("2^3^2", 512.0),
        ("2^-1", 0.5),
        ("2**x", 16.0),
        ("x - 1 - 1", 2.0),
        ("x/2/2", 1.0),
        ("1/2*x", 2.0),
        ("2x", 8.0),
        ("x(1 - x)^2", 36.0),
        ("2x^2x", 128.0),
        ("x - -x", 8.0),
        ("[x + 1]{x - 1}", 15.0),
        ("1.5e1 + .5 + 2E-1", 15.7),
        ("e^-x", (-4.0_f64).exp()),
        ("log(x)", 4.0_f64.ln()),
        ("log10(250x)", 3.0),
        ("(x > 3) + (x <= 4) + (x == 4) + (x != 4) + (x >= 5)", 3.0),
        ("if(x < 0, 1, 2) + heav(0) + sign(-x)", 2.0),
        ("mod(-1, x) + ceil(x/3) + floor(-x/3)", 3.0),
        ("acos(0)/pi + tan(atan(x))", 4.5),
        ("1 + \\\n x", 5.0),
    ] {
        assert_close(rate_at(&format!("x' = {formula}"), 4.0), expected, 1e-14);
    }
}

#[test]
fn declared_names_win_over_built_in_ones() {
    let text = "x' = E - e + N*gamma + beta(x) + pi + t + exp(2) + e^2\npar E=9 e=2, N=3 gamma=4 beta=5 pi=6 t=7 exp=8";
    assert_eq!(rate_at(text, 1.0), 7.0 + 12.0 + 5.0 + 6.0 + 7.0 + 16.0 + 4.0);
}

#[test]
fn text_pasted_from_a_pdf_is_read_as_meant() {
    let pasted =
        model("\u{FEFF}x₁’\u{A0}=\u{A0}α × x₁ − 2·𝑥₁² + x1⁻¹ ÷ 𝛽 + √(x1)\r\npar alpha = 3, β = 0.25");
    assert_eq!(pasted.states()[0].name, "x1");
    let mut system = pasted.system();
    assert_eq!(system.rates(&[4.0]), [12.0 - 32.0 + 1.0 + 2.0]);
    system.set_parameter("α", 4.0).unwrap();
    assert_eq!(system.rates(&[4.0]), [-13.0]);
}

#[test]
fn definitions_may_follow_their_use_and_arguments_shadow() {
    let text =
        "dx/dt = twice(growth) # comment\ntwice(x) = sum(x, x); sum(a, b) = a + b\ngrowth = r x\npar r = 3/2";
    assert_eq!(rate_at(text, 4.0), 12.0);
}

#[test]
fn declarations_carry_ranges_labels_and_units() {
    let model = model(
        "x' = -r*x\ny' = 1 \"clock\"\npar r = 1 [0, 9, log] \"rate # 1\" \"per year\"\nx(0) = 2 [1, 3] \"stock\"",
    );
    let r = &model.parameters()[0];
    let x = &model.states()[0];
    let y = &model.states()[1];
    assert_eq!((r.label.as_str(), r.unit.as_str()), ("rate # 1", "per year"));
    assert_eq!(r.range, Some(Range { min: 0.0, max: 9.0, logarithmic: true }));
    assert_eq!((x.value, x.label.as_str(), y.value, y.label.as_str()), (2.0, "stock", 0.0, "clock"));
}

#[test]
fn faults_are_located_and_named() {
    for (text, line, column, words) in [
        ("", 1, 1, "no equation"),
        ("x' = 1/2x", 1, 9, "ambiguous"),
        ("x' = r*x", 1, 6, "r is not declared"),
        ("x' = e*x", 1, 6, "e is not declared"),
        ("x' = rx\npar r=1", 1, 6, "Did you mean r x"),
        ("x' = k\npar K=1", 1, 6, "Did you mean K?"),
        ("x' = sqtr(x)", 1, 6, "Did you mean sqrt?"),
        ("# α\r\nx' = α² $\npar α=1", 2, 9, "'$'"),
        ("x' = (1 - x", 1, 6, "never closed"),
        ("x' = 1 - x)", 1, 11, "never opened"),
        ("x' = x +", 1, 9, "the end of the line"),
        ("x' = 1 00", 1, 8, "the number 0"),
        ("x' = 1.2.3", 1, 6, "not a number"),
        ("x' = 1e999", 1, 6, "too large"),
        ("x' = min(x)", 1, 6, "takes 2 arguments"),
        ("x' = sin", 1, 6, "is a function"),
        ("x' = r\npar r = 1/0", 2, 9, "finite"),
        ("x' = r\npar r = x", 2, 9, "must be a number"),
        ("x' = r\npar r = 2 [0, 1]", 2, 11, "include its value"),
        ("x' = 1\nx' = 2", 2, 1, "already declared on line 1"),
        ("x' = 1\ninit y = 2", 2, 6, "no equation"),
        ("x' = a\na = b\nb = a", 3, 5, "itself"),
        ("x' = f(x)\nf(u) = f(u)", 2, 8, "itself"),
        ("x' = 1 \"stock", 1, 8, "never closed"),
        ("hello world", 1, 1, "not understood"),
    ] {
        let error = Model::parse(text).expect_err(text).remove(0);
        assert!(error.message.contains(words), "{text}: {error}");
        assert_eq!((error.line, error.column), (line, column), "{text}: {error}");
    }
}

#[test]
fn every_faulty_line_is_reported() {
    let errors = Model::parse("x' = a\ny' = (\nz' = y + b").unwrap_err();
    assert_eq!(errors.iter().map(|error| error.line).collect::<Vec<_>>(), [1, 2, 3]);
}

#[test]
fn text_at_the_limits_is_read_and_text_past_them_is_refused() {
    let nested = |depth: usize| format!("x' = {}x{}", "(".repeat(depth), ")".repeat(depth));
    let states = |count: usize| (0..count).map(|i| format!("x{i}' = 1\n")).collect::<String>();
    let chain: String = (0..4000).map(|i| format!("q{i} = q{} + 1\n", i + 1)).collect();
    let doubling: String = (0..40).map(|i| format!("f{}(u) = f{i}(f{i}(u))\n", i + 1)).collect();
    assert_eq!(rate_at(&nested(200), 3.0), 3.0);
    assert_eq!(rate_at(&format!("x' = 0{}", "+x".repeat(40_000)), 1.0), 40_000.0);
    assert_eq!(rate_at(&format!("x' = q0\n{chain}q4000 = x"), 1.0), 4001.0);
    assert_eq!(model(&states(100)).states().len(), 100);
    let powers = format!("x' = x{}", "^x".repeat(5000));
    for text in [
        nested(201),
        powers,
        states(501),
        " ".repeat(100_001),
        format!("x' = f40(x)\nf0(u) = sin(u)\n{doubling}"),
    ] {
        assert!(Model::parse(&text).unwrap_err()[0].message.contains("limit"));
    }
}

#[test]
fn a_lone_formula_takes_its_names_from_the_caller() {
    let lookup = |name: &str| (name == "E_MSY").then_some(8.0);
    assert_eq!(evaluate("(E_MSY/2 > 3)*E_MSY", &lookup), Ok(8.0));
    assert!(evaluate("E_MEY", &lookup).unwrap_err().message.contains("E_MEY"));
}

fn random_formula(random: &mut fastrand::Rng, depth: usize) -> String {
    if depth == 0 {
        return ["x", "y", "p", "0.7"][random.usize(..4)].into();
    }
    let shapes = [
        "(A + B)",
        "(A - B)",
        "(A*B)",
        "(A/(2 + B^2))",
        "(1 + A^2)^sin(B)",
        "A^3",
        "sin(A)",
        "cos(A)",
        "tan(tanh(A))",
        "exp(-A^2)",
        "ln(1 + A^2)",
        "sqrt(1 + A^2)",
        "atan(A)",
        "sinh(sin(A))",
        "cosh(cos(A))",
        "asin(sin(A)/2)",
        "abs(A + 0.1)",
        "min(A, B + 0.1)",
        "max(A, B + 0.1)",
        "if(x < y, A, B)",
    ];
    let (a, b) = (random_formula(random, depth - 1), random_formula(random, depth - 1));
    format!("({})", shapes[random.usize(..shapes.len())].replace('A', &a).replace('B', &b))
}

#[test]
fn derivatives_agree_with_finite_differences() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..500 {
        let text = format!(
            "x' = {}\ny' = {}\npar p = 0.4",
            random_formula(&mut random, 3),
            random_formula(&mut random, 3)
        );
        let model = model(&text);
        let system = model.system();
        let state = [between(&mut random, -1.0, 1.0), between(&mut random, -1.0, 1.0)];
        let jacobian = system.jacobian(&state);
        for (row, column) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let rate = |shift: f64| {
                system.rates(&[0, 1].map(|i| state[i] + if i == column { shift } else { 0.0 }))[row]
            };
            let estimate = (rate(1e-6) - rate(-1e-6)) / 2e-6;
            assert!(
                (jacobian[(row, column)] - estimate).abs() < 1e-6 * (1.0 + estimate.abs()),
                "{text} at {state:?}"
            );
        }
    }
}

#[test]
fn mutated_text_is_read_or_refused_with_a_place() {
    let original = "dx/dt = r*x*(1 - x/K) - f(x, y)\ny' = x² - y\nf(u, v) = min(u, v)\npar r=1 [0, 2, log] \"r\", K=2\nx(0)=1";
    let alphabet: Vec<char> = "()[]{},;='\"^*/+-.\\#<>! \n0123456789exyfrt²⁻α√😀\0".chars().collect();
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..5000 {
        let mut text: Vec<char> = original.chars().collect();
        for _ in 0..random.usize(1..5) {
            let at = random.usize(..text.len());
            let inserted = random.bool().then(|| alphabet[random.usize(..alphabet.len())]);
            text.splice(at..at + random.usize(..2), inserted);
        }
        let text = String::from_iter(text);
        match Model::parse(&text) {
            Ok(model) => assert!(!model.system().rates(model.system().initial()).is_empty()),
            Err(errors) => assert!((1..=text.lines().count() + 1).contains(&errors[0].line), "{text}"),
        }
    }
}

#[test]
fn every_undeclared_name_in_a_formula_is_reported_once() {
    let errors = Model::parse("x' = a*x*(1 - x/K) - a*h").unwrap_err();
    assert_eq!(
        Vec::from_iter(errors.iter().filter_map(|error| error.undeclared.as_deref())),
        ["a", "K", "h"]
    );
}
