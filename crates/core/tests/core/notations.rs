//! Models as people type and paste them. Each is checked against a value worked out from the mathematics.

mod programs;

use bionomic_core::integrate::{Output, Tolerances, solve};
use bionomic_core::{Clock, Model};

use crate::model;

/// The text reads with no warning, has these rates at this state, and still has them when printed and read again.
#[track_caller]
fn assert_rates(text: &str, state: &[f64], expected: &[f64]) -> Model {
    let read = model(text);
    assert_eq!(read.warnings(), [], "{text}");
    let printed = read.system().to_text();
    assert_eq!(read.states().len(), state.len(), "{text} became {printed}");
    for rates in [read.system().rates(state), model(&printed).system().rates(state)] {
        let is_close = |(rate, expected): (&f64, &f64)| (rate - expected).abs() <= 1e-12 * expected.abs();
        assert!(rates.iter().zip(expected).all(is_close), "{text} became {printed} and gave {rates:?}");
    }
    read
}

/// Logistic growth at N = 20, with r = 0.5 and K = 100, is 8.
#[track_caller]
fn assert_logistic(equation: &str, clock: Clock) {
    let read = assert_rates(&format!("{equation}\npar r = 0.5, K = 100"), &[20.0], &[8.0]);
    assert_eq!((read.states()[0].name.as_str(), read.clock()), ("N", clock), "{equation}");
}

/// The formula's value at x = 4.
#[track_caller]
fn assert_value(formula: &str, expected: f64) {
    assert_rates(&format!("x' = {formula}"), &[4.0], &[expected]);
}

#[test]
fn a_name_written_as_a_function_is_its_value() {
    for (text, expected) in [
        ("x' = E(t) x; par E = 3", 12.0),
        ("x' = 24/E (t); par E = 3", 8.0),
        ("x' = F(x)^2; F = 2x", 64.0),
        ("x' = F(x(t)) - h(x, E); F = 2g; g = x + 1; h = E x; par E = 2", 2.0),
        ("x' = h(E); h = E x; par E = 2", 8.0),
        ("x' = x(0) - x; init x = 7", 3.0),
        ("x' = f(x); f(u) = u/x(0); x(0) = 8", 0.5),
        ("x' = E x - h; E(t) = 2 + t; h(x) = x/2", 6.0),
        ("x' = r(1 - x/K); par r = 3, K = 8", 1.5),
        ("x' = k(t - t0); par k = 3, t0 = -2", 6.0),
    ] {
        assert_rates(text, &[4.0], &[expected]);
    }
}

#[test]
fn latex_is_read() {
    for equation in [
        r"\frac{dN}{dt} = r N\left(1-\frac{N}{K}\right)",
        r"$$\frac{\mathrm{d}N}{\mathrm{d}t} = rN\left(1-\dfrac NK\right).$$",
        r"\[ \dot{N} = r \cdot N \, \Bigl[1 - \tfrac{N}{K}\Bigr] \tag{2.1} \]",
        r"$\dot N(t) = r\,N(t)\times\left\{1 - N(t)/K\right\}$",
        r"\frac{\partial N}{\partial t} = rN - \frac{rN^{2}}{K}",
        r"\frac{1}{N}\frac{dN}{dt} = r\left(1 - \frac{N}{K}\right)",
        r"\frac{d}{dt} N = r N (1 - N K^{-1}) \label{eq:one}",
        "\\begin{equation}\n  N^{\\prime} = r N\n  \\left(1 - \\frac{N}{K}\\right)\n\\end{equation}",
        "\\begin{align*}\n\\dot{N} &= r N \\\\\n &\\quad - \\frac{r}{K} N^2 \\nonumber\n\\end{align*}",
    ] {
        assert_logistic(equation, Clock::Flow);
    }
    let system = r"\left\{\begin{array}{ll} \dot{x}_{1} = \alpha x_1 - \beta_{12} x_{1}x_2, \\[2mm]
        \dot{x_2} = \varepsilon\beta_{12}x_1x_2 - \mu_{\max} x_2 \end{array}\right.
        \alpha = 3, \quad \beta_{12} = \frac12, \quad \varepsilon = 2 \times 10^{-1}, \quad \mu_{\max} = 1";
    assert_rates(system, &[4.0, 2.0], &[8.0, -1.2]);
    assert_rates(
        r"\frac{d\theta}{dt} = \theta^* - \bar{\theta}; \theta^{*} = 3; \bar\theta = \theta",
        &[1.0],
        &[2.0],
    );
    assert_value(
        r"\sqrt{x} + \sqrt[3]{2x} + \left| 1 - x \right| + \max\{x, 5\} + \lfloor x/3 \rfloor",
        13.0,
    );
    assert_value(
        r"\ln x + \exp\left[-x\right] + e^{-x t} + \log_{10}(25x) + \cos\pi",
        4_f64.ln() + (-4_f64).exp() + 2.0,
    );
}

#[test]
fn a_rate_is_read_however_it_is_written() {
    for head in [
        "N'(t) =",
        "N'[t] ==",
        "deriv(N) <-",
        "D(N) =",
        "D[N[t], t] ==",
        "diff(N, t) ==",
        "diff(N(t), t) =",
        "∂N/∂t =",
        "dN(t)/dt =",
        "d N / d t =",
        "d/dt N =",
        "d/dt(N) =",
        "d(N)/dt =",
        "(dN)/(dt) =",
        "(dN/dt) =",
        "dN/dT =",
        "dN <-",
        "dN =",
        "dNdt =",
        "dN_dt =",
        "dN.dt <-",
        "Ndot =",
        "N_dot =",
        "Ṅ =",
        "N\u{307} =",
        "N' :=",
        "dN\ndt\n=",
        "dN\ndt =",
        "dN/dt = F(N) =",
        "1. N' =",
        "• N' =",
        "Prey: N' =",
    ] {
        assert_logistic(&format!("{head} r N (1 - N/K)"), Clock::Flow);
    }
}

#[test]
fn a_step_is_read_however_it_is_written() {
    for equation in [
        "N(n+1) = N(n) + r N(n) (1 - N(n)/K)",
        "N[t+1] = N[t] + r*N[t]*(1 - N[t]/K)",
        "N[k + 1] <- N[k] + r*N[k]*(1 - N[k]/K)",
        "N[n + 1] == N[n] + r N[n] (1 - N[n]/K)",
        r"N_{t+1} = N_t + r N_{t} \left(1 - \frac{N_t}{K}\right)",
        "N_{n+1} = N_n + rN_n(1 - N_n/K)",
        "Nₜ₊₁ = Nₜ + r Nₜ (1 − Nₜ/K)",
        "Nt+1 = Nt + r Nt (1 − Nt/K)",
        "N_(t+1) = N_t + r N_t (1 - N_t/K)",
        "update(N) <- N + r*N*(1 - N/K)",
        "N_next = N + r N (1 - N/K)",
        "ΔN = r N (1 - N/K)",
        "N_{t+1} - N_t = r N_t (1 - N_t/K)",
        "2 N(t+1) = 2N + 2r N (1 - N/K)",
        "N(t) = N(t-1) + r N(t-1) (1 - N(t-1)/K)",
        "N[i] <- N[i-1] + r*N[i-1]*(1 - N[i-1]/K)",
        "N_t = N_{t-1} + r N_{t-1} (1 - N_{t-1}/K)",
    ] {
        assert_logistic(equation, Clock::Map);
    }
}

#[test]
fn a_map_that_looks_back_keeps_its_times() {
    // x is 1, 1.5, 2.75, and y sums the new values of x.
    let read = model("x(t) = 0.5 x(t-1) + t\ny(t) = y(t-1) + x(t)\nx[0] = 1");
    let run = solve(&read.system(), Output::At(&[0.0, 2.0]), Tolerances::default()).unwrap();
    assert_eq!(run.state(1), [2.75, 4.25]);
}

#[test]
fn an_equation_is_solved_for_its_rate() {
    for (text, expected) in [
        ("2 dx/dt = x + 2", 3.0),
        ("tau x' = 1 - x; par tau = 0.5", -6.0),
        ("(1/x) dx/dt = 2", 8.0),
        ("1/x dx/dt = 2", 8.0),
        ("x'/x = 2", 8.0),
        ("2 x = dx/dt", 8.0),
        (r"\partial_t x = 0{,}5 x + 1\,000", 1002.0),
        ("-dx/dt = x", -4.0),
        ("x' + 2x = 1", -7.0),
        ("x - 2*x' + 1 = 0", 2.5),
    ] {
        assert_rates(text, &[4.0], &[expected]);
    }
    assert_rates("x' = 2y' + dy/dt; y' = x + 1", &[4.0, 0.0], &[15.0, 5.0]);
}

#[test]
fn a_second_derivative_becomes_two_variables() {
    for equation in [
        "x'' = -4x - x'",
        "2x'' + 2x' + 8x = 0",
        "d²x/dt² = -4x - dx/dt",
        r"\ddot{x} + \dot{x} = -4x",
        r"\frac{d^2x}{dt^2} = -4x - x'(t)",
    ] {
        for start in ["x(0) = 1; x'(0) = 3", "init x = 1, x' = 3"] {
            let read = assert_rates(&format!("{equation}\n{start}"), &[1.0, 3.0], &[3.0, -7.0]);
            assert_eq!((read.states()[1].name.as_str(), read.system().initial()), ("x_dot", &[1.0, 3.0][..]));
        }
    }
}

#[test]
fn numbers_are_read_as_they_are_written() {
    for (written, expected) in [
        ("400,000", 4e5),
        ("1,250,000.5", 1_250_000.5),
        ("0,5", 0.5),
        ("0,125", 0.125),
        ("12,75", 12.75),
        ("1,5e-3", 1.5e-3),
        ("1.000,5", 1000.5),
        ("1.000.000", 1e6),
        ("1_000", 1e3),
        ("1_000_000.25", 1_000_000.25),
        ("400 000", 4e5),
        ("1\u{202F}500", 1500.0),
        ("1'000", 1e3),
        ("50%", 0.5),
        ("7 %", 0.07),
        ("2,5%", 0.025),
        ("5% per year", 0.05),
        ("0.5 per year", 0.5),
        ("0.5/yr", 0.5),
        ("5 per cent a year", 0.05),
        ("8 per 1000", 0.008),
        ("2 t y^-1", 2.0),
        ("0.5 d⁻¹", 0.5),
        ("20 °C", 20.0),
        ("0.5 in [0, 1]", 0.5),
        ("0.5 yr^-1", 0.5),
        ("0.5 1/year", 0.5),
        ("2 [t/yr]", 2.0),
        ("2 (tonnes)", 2.0),
        ("400,000 tonnes", 4e5),
        ("$5", 5.0),
        ("5 €/kg", 5.0),
        ("2 x 10^3", 2e3),
        ("2*^3", 2e3),
        ("-0,5", -0.5),
    ] {
        for statement in ["par a = #, b = 3", "a = #\nb = 3", "b = 3, a = #"] {
            assert_rates(
                &format!("x' = a b\n{}", statement.replace('#', written)),
                &[0.0],
                &[3.0 * expected],
            );
        }
    }
    assert_value("0,5 x (1 - x/1,000) + exp(-0,5 t) + min(x, 400,000) + 50% x", 1.992 + 1.0 + 4.0 + 2.0);
    assert_value("if(x > 1,0,5) + max(0,5)", 5.0);
    let read = model(
        "x' = a [t/yr]\npar a = 2 t [0, 400,000] \"quota\"\ninit x = 1,5 tonnes\ntime [0, 1,000] years",
    );
    let quota = &read.parameters()[0];
    assert_eq!((quota.range.unwrap().max, quota.label.as_str(), quota.unit.as_str()), (4e5, "quota", "t"));
    assert_eq!((read.states()[0].value, read.span()), (1.5, Some((0.0, 1000.0))));
}

#[test]
fn a_statement_may_be_broken_across_lines() {
    for equation in [
        "N' = r N -\n  r N^2/K",
        "N' = r N\n  - r N^2/K",
        "N' = r N\n  - r N^2/K,  (2.1)",
        "N' = r N\n  - r N^2/K  Eq. (3)",
        "N' = r N # births\n\n  − r N^2/K",
        "N' =\n r N (1 -\n N\n/K)",
        "N'\n = r N\n (1 - N/K)",
    ] {
        assert_logistic(equation, Clock::Flow);
    }
}

#[test]
fn values_in_a_list_are_parameters_or_starts() {
    for list in [
        "r = 0.5, K = 100, N = 20",
        "r=0.5 K=100 N(0)=20",
        "parameters: r = 0.5, K = 100; INIT N = 20",
        "r <- 0.5; K <- 100; N <- 20",
    ] {
        let read = assert_rates(&format!("N' = r N (1 - N/K)\n{list}"), &[20.0], &[8.0]);
        assert_eq!(
            (read.system().parameters(), read.system().initial()),
            (&[0.5, 100.0][..], &[20.0][..]),
            "{list}"
        );
    }
    assert_rates("x' = a, y' = b x, a = 2, b = 3a", &[4.0, 0.0], &[2.0, 24.0]);
}

#[test]
fn long_texts_in_other_notations_are_read_or_refused() {
    let fill = |piece: &str| piece.repeat(99_000 / piece.len());
    assert_value(&format!("0{}", "+pow(x,1)".repeat(10_000)), 40_000.0);
    for piece in [
        "\\frac{", "|", "x%", "(", "\n+x", "x?x:", "1,", "a=1,", "x<", "\\", "F(", "x and ", "/*", "\n(",
        "q ", "{", "e^",
    ] {
        assert!(!Model::parse(&format!("x' = @ {}", fill(piece))).unwrap_err().is_empty(), "{piece}");
    }
}

#[test]
fn a_start_in_a_formula_follows_the_start_that_is_given() {
    let read = model("y' = 0; x' = k (x(0)/2 - x); par k = 1; init x = 2");
    let mut changed = read.system();
    changed.set_initial("x", 10.0).unwrap();
    for system in [changed, read.system_at(vec![1.0], vec![0.0, 10.0])] {
        let run = solve(&system, Output::At(&[0.0, 1.0]), Tolerances::default()).unwrap();
        crate::assert_close(run.state(1)[1], 5.0 + 5.0 * (-1_f64).exp(), 1e-7);
        assert_eq!((system.parameters(), read.parameters().len()), (&[1.0][..], 1));
    }
}

#[test]
fn a_map_that_looks_back_may_run_its_letters_together_or_name_its_catch() {
    for equation in [
        "N_t = N_{t-1} + rN_{t-1}(1 - N_{t-1}/K)",
        "N_{n} = N_{n-1} + rN_{n-1}(1 - N_{n-1}/K)",
        "N_t = RN_{t-1}\nR = 1.4",
        "N(t) = 2N(t-1) - C(t-1)\nC(t) = 0.6 N(t)",
        "N_t = 2N_{t-1} - C_{t-1}\nC_t = 0.6 N_t",
    ] {
        assert_logistic(equation, Clock::Map);
    }
    let lagged = model("N_t = N_{t-1} + rN_{t-2}\nr = 1").system().to_text();
    assert!(lagged.starts_with("N(t+1) = N + r*N(t - 1)"), "{lagged}");
}

#[test]
fn infinity_may_be_part_of_a_name() {
    assert_rates("\\dot{L} = L_\\infty - L\nL_{\\infty} = 7", &[4.0], &[3.0]);
    assert_rates("L' = L∞ - L\nL∞ = 7", &[4.0], &[3.0]);
}
