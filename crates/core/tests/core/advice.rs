//! Where a text cannot be read, its first fault names the cause, and its fix gives the model that was meant.

use bionomic_core::{Model, ModelError};

use crate::model;

fn first_fault(text: &str) -> ModelError {
    Model::parse(text).map(|read| read.system().to_text()).expect_err(text).remove(0)
}

#[test]
fn a_fix_gives_the_model_that_was_meant() {
    const VALUES: &str = "par q = 0.5, E = 3, K = 8, r = 2, growth = 5, alpha_1 = 7";
    for (formula, words, expected) in [
        ("qEN + qEN", "q E N", 12.0),
        ("rN(1 - N/K)", "r N", 4.0),
        ("rN^2", "r*N", 32.0),
        ("N/rK", "r K", 0.25),
        ("e^-rt", "r t", 1.0),
        ("α_1N", "alpha_1 N", 28.0),
        ("N/k", "Did you mean K?", 0.5),
        ("n", "Did you mean N?", 4.0),
        ("alpha1", "Did you mean alpha_1?", 7.0),
        ("grwoth", "Did you mean growth?", 5.0),
        ("sqr(N)", "Did you mean sqrt?", 2.0),
        ("N2", "N^2", 16.0),
        ("sqrtN", "sqrt(N)", 2.0),
        ("(1 - N)2", "power", 9.0),
        ("r.N", "point", 8.0),
        ("N 3", "operator is missing", 12.0),
        ("h; h = 0.5 E fish", "par fish = 1", 1.5),
        ("N - h", "par h = 1", 3.0),
        ("s(1 - N/K)", "par s = 1", 0.5),
        ("a; par a = 2r", "define a quantity", 4.0),
        ("a + b; par b = 1, a = r K", "define a quantity", 17.0),
        ("a; a = 0.5 ± 0.1", "±", 0.5),
        ("N\nThe logistic model", "start it with #", 4.0),
        ("-N\nN >= 0", "hold", -4.0),
        ("N\ninit n = 1", "Did you mean N?", 4.0),
        ("N0 - N; init N = 9", "N(0)", 5.0),
    ] {
        let text = format!("N' = {formula}\n{VALUES}");
        let fault = first_fault(&text);
        assert!(fault.message.contains(words), "{formula}: {fault}");
        assert_eq!(model(&fault.fix.expect(formula).text).system().rates(&[4.0]), [expected], "{formula}");
    }
}

#[test]
fn a_parameter_is_offered_only_where_it_would_be_right() {
    for formula in [
        "randn(s)",
        "rnorm(1, 0, s)",
        "f(N)",
        "g(N + 1)",
        "gamma(N)",
        "H(t - 5)",
        "E(t) N",
        "hill(N, 2)",
        "rand()",
        "sN",
        "qEN",
        "foo[N]",
    ] {
        let faults = Model::parse(&format!("N' = {formula}; par s = 1")).unwrap_err();
        assert!(
            faults.iter().all(|fault| fault.undeclared.is_none() && !fault.message.contains("par ")),
            "{formula}: {faults:?}"
        );
    }
    assert_eq!(first_fault("N' = k; par K = 1").undeclared.as_deref(), Some("k"));
    for name in ["tax", "r2", "beta", "rate", "cost"] {
        let fault = first_fault(&format!("x' = {name} + r1 + zeta; par r1 = 1, zeta = 1"));
        assert!(fault.message.contains(&format!("par {name} = 1")), "{fault}");
    }
}

#[test]
fn the_first_fault_is_the_true_cause() {
    for (text, line, words) in [
        ("x' = r x (1 - x/K)\npar r = (0.5, K = 100", 2, "bracket"),
        ("x' = r x (1 - x/K)\npar r = 2 [0, 1], K = 100", 2, "include its value"),
        ("x' = y\ny''' = 1", 2, "second derivatives"),
        ("x' = y\nsin(y') = 1", 2, "not solved"),
        ("x' = -x(t + 2)", 1, "later time"),
        ("x(t + dt) = x + dt", 1, "one step"),
        ("x' = 1\nx(2020) = 5", 2, "init x"),
        ("dy(1) = -y(1)", 1, "numbered"),
        ("x' = pow(x)", 1, "takes 2"),
        ("∂x/∂t = -∂x/∂z", 1, "by time only"),
        ("deriv(x) <- r\nr <- user()", 2, "no value"),
        ("x += 1", 1, "next value"),
        ("=A2*2", 1, "no name"),
        ("x' = $B$1*x", 1, "cell"),
        ("x' = \\foo{x}", 1, "\\foo"),
        ("x' = -h\nh = \\begin{cases} 1 & x > 2 \\\\ 0 & x < 2 \\end{cases}", 2, "if("),
        ("x' = \\int_0^t x", 1, "total'"),
        ("x' = np.random.randn()", 1, "random"),
        ("x' = sin 2 pi t", 1, "is a function"),
        ("x' = Piecewise[{{1, x > 2}}, 0]", 1, "if("),
        ("x' = x +\ny' = 1", 1, "end of the line"),
        ("x' = h\nif x > 1: h = 2", 2, "if(x > 400"),
        ("x' = r\ngrowth rate = 2\npar r = 1", 2, "no spaces"),
        ("x' = 1\n@ total=10", 2, "XPPAUT"),
    ] {
        let fault = first_fault(text);
        assert!(fault.line == line && fault.message.contains(words), "{text}: {fault}");
    }
}
