//! What people paste from R, Python, MATLAB, Mathematica and spreadsheets.

use bionomic_core::Clock;
use bionomic_core::integrate::{Output, Tolerances, solve};

use super::{assert_logistic, assert_rates, assert_value};
use crate::{assert_close, model};

#[test]
fn other_languages_functions_and_operators_are_read() {
    for (formula, expected) in [
        ("pow(x + 1, 2) + POWER(2, x) + np.power(x, 0.5)", 43.0),
        ("-pow(-x, 2)^2 + 1/pow(x, -1)", -252.0),
        ("np.exp(0) + math.sqrt(x) + Math.abs(-x) + np.pi/PI() + np.e**0", 9.0),
        ("Exp[0] + Sqrt[x] + Log[2, x] + E^(x - 4) + If[x > 1, 10, 0]", 16.0),
        ("log(x, 2) + log2(x) + LN(1) + round(2.6) + ceiling(0.2)", 8.0),
        ("ifelse(x > 3, 1, 2) + np.where(x < 3, 10, 20) + IF(x = 4; 100; 0)", 121.0),
        ("pmax(x, 5) + np.minimum(x, 5) + MIN(9, x, 1) + max(1, 2, x, 3) + np.clip(x, 0, 2)", 16.0),
        ("x.^2 .* x ./ 8", 8.0),
        ("if(x > 1 && x < 5, 1, 0) + if(x > 1 & x < 3, 2, 0) + if(x > 5 || x > 3, 4, 0)", 5.0),
        ("if(x > 5 or x > 3 and x < 2, 1, 2) + if(not x > 5, 4, 0) + (x and 7)", 7.0),
        ("((x > 5)|(x > 6)|(x > 3)) + 2(!(x > 5)) + 4(x ~= 4) + 8(x <> 3)", 11.0),
        ("IF(AND(x > 1, x < 5), 1, 0) + IF(OR(x > 5, NOT(x > 1)), 2, 0)", 1.0),
        ("|1 - x| + 2|x| + ||x| - 9| + |x||2|", 24.0),
        ("1 if x > 5 else 2 if x > 3 else 3", 2.0),
        ("x > 5 ? 1 : x > 3 ? 2 : 3", 2.0),
        ("if (x > 3) 2x else 0", 8.0),
        ("if x > 3 then 1 + x else 0", 5.0),
        ("(1 < x < 5) + 2(5 < x <= 9)", 1.0),
        ("(2x % 5) + (2*x %% 3) + (x // 3) + (1 + x mod 3)", 8.0),
        ("if((t + 14) % 12 < 9, x, 0)", 4.0),
        ("x*TRUE + time", 4.0),
        ("3 * !(x > 5) + {x} - (x<-1) % comment", 7.0),
        ("sin^2(x) + cos²(x) + ½x", 3.0),
        ("h; h = If[x > 1, 2, 0] + Max[0, 5]", 7.0),
    ] {
        assert_value(formula, expected);
    }
}

#[test]
fn no_new_word_is_reserved() {
    let names = "par and = 2, or = 3, pow = 5, deriv = 7, not = 11, time = 13, division = 1";
    for comment in ["", "% which only the forgiving reader takes"] {
        assert_rates(
            &format!("x' = x and or + pow(x + 1) + deriv + not time\n{names}\n{comment}"),
            &[4.0],
            &[199.0],
        );
        assert_rates(
            &format!("x' = deriv(x) + ifelse(x); deriv(u) = 2u; ifelse(u) = u\n{comment}"),
            &[4.0],
            &[12.0],
        );
        assert_rates(&format!("x' = (x<-1) + dx; dx = 2x\n{comment}"), &[4.0], &[8.0]);
    }
}

#[test]
fn other_languages_comments_are_skipped() {
    for equation in [
        "% The stock's growth\nN' = r*N*(1 - N/K); % logistic \"growth",
        "N' = r*N*(1 - N/K) % growth of N",
        "// growth\nN' = r*N*(1 - N/K) // per year",
        "/* two\nlines */ N' = r*N*(1 - N/K) (* growth *)",
        "%{\nN' = 0\n%}\nN' = r*N* ...\n (1 - N/K)",
    ] {
        assert_logistic(equation, Clock::Flow);
    }
    assert_rates("x' = r; par r = 0.5 % growth rate", &[0.0], &[0.5]);
}

#[test]
fn a_model_is_taken_out_of_its_program() {
    for program in [
        "library(deSolve)\nparms <- c(r.max = 0.5,\n  K = 100)\nstate <- c(N = 20)\nlogistic <- function(t, state, parms) {\n  with(as.list(c(state, parms)), {\n    dN <- r.max*N*(1 - N/K)\n    return(list(c(dN)))\n  })\n}",
        "deriv(N) <- r*N*(1 - N/K)\ninitial(N) <- 20\nr <- user(0.5)\nK <- parameter(100)",
        "import numpy as np\nr, K = 0.5, 100\ndef f(t, y):\n    N = y[0]\n    dNdt = r*N*(1 - N/K)\n    return [dNdt]\nN = 20",
        "p = {\"r\": 0.5, 'K': 100}\ndef growth(n):\n    return p[\"r\"]*n*(1 - n/p['K'])\nN' = growth(N); N(0) = 20",
        "function dN = f(t, N)\n  r = 0.5; K = 100;\n  g = @(n) r.*n.*(1 - n./K);\n  dN = g(N);\nend\nN(0) = 20;",
        "g[n_] := r n (1 - n/K)\n{N'[t] == g[N[t]], N[0] == 20}\n{r -> 0.5, K -> 100}",
        "g = lambda n: r*n*(1 - n/K)\nN' = g(N), where r = 0.5, K = 100 and N(0) = 20.",
        "r = 0.5; K = 100\nsol = NDSolve[{N'[s] == r N[s] (1 - N[s]/K),\n N[0] == 20}, N, {s, 0, 50}]",
        "dN = r N (1 - N/K) dt\nN = 20, r = ½, K = 100",
        "N' = r N (1 - N/K)\nParameters:\nr\t0.5\nK: 100\nInitial: N = 20",
    ] {
        assert_eq!(assert_rates(program, &[20.0], &[8.0]).system().initial(), [20.0], "{program}");
    }
}

#[test]
fn a_programs_times_are_the_span() {
    for times in [
        "times <- seq(5, 50, by = 0.1)",
        "t = np.linspace(5, 50, 100)",
        "tspan = [5 50];",
        "tspan = (5.0, 50.0)",
        "t = 5:0.1:50",
    ] {
        assert_eq!(model(&format!("x' = t\n{times}")).span(), Some((5.0, 50.0)), "{times}");
    }
}

#[test]
fn an_events_condition_may_join_comparisons() {
    let read = model("x' = 1; n' = 0\nwhen x > 1 and t > 3 || x < 0:\n  n = x,\n  x = 0\nhold x <= 1,5");
    let run = solve(&read.system(), Output::At(&[0.0, 3.5]), Tolerances::default()).unwrap();
    assert_close(run.state(1)[0], 0.5, 1e-6);
    assert_close(run.state(1)[1], 1.5, 1e-6);
}
