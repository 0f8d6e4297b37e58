//! XPPAUT's format. `tests/site/xppaut.spec.js` compares whole runs with the real program.

use bionomic_core::integrate::{Tolerances, tabulate};
use bionomic_core::{Format, Model};

use crate::{assert_close, model};

fn ode(text: &str) -> Model {
    Model::read(text, Format::Ode).unwrap_or_else(|errors| panic!("{text}\n{errors:?}"))
}

#[test]
fn formulas_bind_as_xppaut_binds_them() {
    // Each value is the one that XPPAUT 6.11 prints.
    for (formula, expected) in [
        ("2^3^2", 64.0),
        ("-2**2", -4.0),
        ("1+2<4", 2.0),
        ("2*3>5", 0.0),
        ("-1<0", 0.0),
        ("3>2&1>2", 0.0),
        ("1|0+1", 2.0),
        ("2+3&0", 2.0),
        ("not(0)*3", 3.0),
        ("not(2)^0", 0.0),
        ("2*IF(0)then(2)else(3)^2", 18.0),
        ("mod(-1,3)", 2.0),
        ("mod(7,-3)", 1.0),
        ("mod(-7,-3)", -4.0),
        ("mod(-6,-3)", 0.0),
        ("mod(-7,1+2)", 2.0),
        ("1 2", 12.0),
        ("0/0", 0.0),
        ("2^2<3", 0.0),
    ] {
        let read = ode(&format!("x'={formula}"));
        let translated = model(&read.system().to_text());
        let saved = ode(&translated.system().to_ode().unwrap());
        for each in [read, translated, saved] {
            assert_eq!(each.system().rates(&[0.0]), [expected], "{formula}");
        }
    }
}

#[test]
fn names_ignore_case_and_values_are_read_as_xppaut_reads_them() {
    let model = ode("dV/dT=E*v+A\np e=2 a=1/4\ni v=3\nV(0)=5\n@ total=7,t0=1\nd\nrubbish=");
    let mut system = model.system();
    assert_eq!((system.rates(system.initial()), model.span()), (vec![11.0], Some((1.0, 8.0))));
    assert!(
        system.set_parameter("E", 0.0).is_ok()
            && system.to_text().contains("reads the value of a, 1/4, as 1")
    );
}

#[test]
fn what_is_not_supported_is_refused_by_name_and_line() {
    for (line, feature) in [
        ("y'=shift(x,x)", "index"),
        ("special z=gill(0,x)", "Networks"),
        ("table w file.tab", "Tables"),
        ("y'=ran(1)", "Random"),
        ("markov z 2", "Markov"),
        ("y'=DELAY(x,1)", "Delays"),
        ("volt y=int{exp(t*t')*x}", "Integral"),
        ("y'=int{exp(-x*t)#x}", "Integral"),
        ("y'=int{exp(-t^2)#x}", "Integral"),
        ("f(x)=int{x}", "Integral"),
        ("y(t)=int[.5]{x}", "Integral"),
        ("0=x-1", "Algebraic"),
        ("solv y=1", "Algebraic"),
        ("#include more.ode", "Included"),
        ("global 0 x-1 {x=0}", "sign 0"),
    ] {
        let fault = &Model::read(&format!("x'=1\n{line}"), Format::Ode).unwrap_err()[0];
        assert!(fault.line == 2 && fault.message.contains(feature), "{line}: {fault}");
    }
}

#[test]
fn integral_and_algebraic_equations_meet_their_closed_forms() {
    let time = 1.5_f64;
    for (text, expected) in [
        // Laplace's transform gives each.
        ("y(t)=1+int{y}", time.exp()),
        ("init y=7\nvolt y=1-int{t#y} # a comment", time.cos()),
        ("y(t)=1-int{(t-t')*y}", time.cos()),
        ("par a=2\nk(s)=s^2*exp(-a*s)\ny=int{k(t)/2#exp(0)}", (1.0 - 8.5 * (-3_f64).exp()) / 8.0),
        ("y=int{t*sin(2*t)-1e-1*cos(t)#1}", 3_f64.sin() / 4.0 - 0.75 * 3_f64.cos() - 0.1 * time.sin()),
        ("par a=0.5\ny(t)=int{(heav(a-t)/a)#x}", time - 0.25),
        ("0=2*y+z-x\n0=y-(z+1)/4\nsolv z\nsolv y", (time + 1.0) / 6.0),
        ("0=exp(y)-1-x\nsolve y=3", time.ln_1p()),
        // It keeps to the root that it began on, though the other becomes the nearer to the guess.
        ("0=(y-3*x-1)*(y-3*x+1)\nsolv y=-2", 3.0 * time - 1.0),
    ] {
        let read = ode(&format!("x'=1\n{text}"));
        for model in [&read, &model(&read.system().to_text())] {
            let tolerances = Tolerances { relative: 1e-10, absolute: 1e-12 };
            let run = tabulate(&model.system(), &[0.0, time], tolerances).unwrap();
            let y = model.quantities().position(|quantity| quantity.name == "y").unwrap();
            assert_close(run.quantities[y][1], expected, 1e-7);
        }
    }
}

#[test]
fn an_algebraic_equation_that_loses_its_root_stops_the_run() {
    let model = ode("x'=y*y+1\n0=y*y+x-1\nsolv y=1");
    let run =
        tabulate(&model.system(), &[0.0, 0.5, 0.9], Tolerances { relative: 1e-8, absolute: 1e-10 }).unwrap();
    assert_eq!(run.solution.times, [0.0, 0.5]);
}

#[test]
fn a_saved_model_renames_what_would_clash_and_refuses_what_xppaut_lacks() {
    let text = model("x' = e - E*sum + a_very_long_name1 - a_very_long_name2; par e = 5, E = 2, sum = 1, a_very_long_name1 = 7, a_very_long_name2 = 1").system().to_ode().unwrap();
    assert!(text.contains("# E is called E_2 here.") && ode(&text).system().rates(&[0.0]) == [9.0], "{text}");
    assert!(model("x' = 1; hold x <= 1").system().to_ode().unwrap_err().0.contains("bound"));
}

#[test]
fn the_special_functions_match_scipy() {
    for (formula, expected) in [
        ("erf(0.7)", 0.677_801_193_837_418_4),
        ("lgamma(4.5)", 2.453_736_570_842_442_3),
        ("besselj(1, 2)", 0.576_724_807_756_873_4),
        ("bessely(0, 2)", 0.510_375_672_649_745_1),
        ("besseli(2, 3)", 2.245_212_440_929_951),
        ("atan2(-1, -2)", (-1_f64).atan2(-2.0)),
        ("atan2(0, -2)", std::f64::consts::PI),
    ] {
        assert_close(model(&format!("x' = {formula}")).system().rates(&[0.0])[0], expected, 1e-12);
    }
}

#[test]
fn a_translation_divides_by_zero_as_its_file_does() {
    let text = ode("x'=1+x*y/(x+y)\ny'=0").system().to_text();
    assert_eq!(model(&text).system().rates(&[0.0, 0.0]), [1.0, 0.0]);
    assert!(model(&text.replace("division xppaut", "")).system().rates(&[0.0, 0.0])[0].is_nan());
    assert!(!ode("x'=x/2").system().to_text().contains("division"));
}

#[test]
fn our_remainder_and_starts_survive_saving() {
    let read = model("x' = mod(7, -3) + 10 mod(x, b) + 100 x(0); par b = -4; init x = -2");
    assert_eq!(ode(&read.system().to_ode().unwrap()).system().rates(&[1.0]), [-2.0 - 30.0 - 200.0]);
}

#[test]
fn what_xppaut_has_no_room_for_is_refused_with_its_limit() {
    let list = |count: usize, each: &str, between: &str| {
        Vec::from_iter((0..count).map(|index| each.replace('#', &index.to_string()))).join(between)
    };
    type WithSoMany<'a> = &'a dyn Fn(usize) -> String;
    let texts: [(usize, &str, WithSoMany); 6] = [
        (294, "parameters", &|count| list(count, "par p# = 1", ";")),
        (50, "functions", &|count| list(count, "f#(u) = u", ";")),
        (20, "arguments", &|count| format!("f({}) = 1", list(count, "a#", ","))),
        (20, "changes", &|count| {
            format!("{}; when t > 1: {}", list(count, "y#' = 0", ";"), list(count, "y# = 1", ","))
        }),
        (63, "function", &|count| format!("f(u) = {}", list(count, "1", "+"))),
        (500, "events", &|count| list(count, "when t > #: x = 1", ";")),
    ];
    for (most, what, text) in texts {
        let saved = |count| model(&format!("x' = 1; {}", text(count))).system().to_ode();
        assert!(saved(most).is_ok() && saved(most + 1).unwrap_err().0.contains(what), "{what}");
    }
}

#[test]
fn a_files_comments_stay_with_their_statements() {
    let file = "# Title\npar a=1 # the rate\n\n# the stock\nx'=-a*x\n\" a note\ninit x=2\n# the end\ndone";
    let text = "# Title\n\n# the stock\nx' = -a*x\n\npar a = 1  # the rate\n\n# a note\ninit x = 2\ntime [0, 20]\n# the end\n";
    assert_eq!(ode(file).system().to_text(), text);
    assert_eq!(model(text).system().to_text(), text);
    let saved = model(text).system().to_ode().unwrap();
    assert!(saved.contains("# the rate\npar a=1\n") && saved.contains("# the stock\nx'="), "{saved}");
}

#[test]
fn ranges_labels_and_units_survive_a_round_trip() {
    let original = model(
        "x' = -e x + E \"stock\"; h = e x \"catch #1\" \"t\\yr\"; par e = 2 [0.1, 9, log] \"rate\" \"per year\", E = 1 [-1, 1]; init x = 3 [0, 5]",
    );
    let saved = original.system().to_ode().unwrap();
    let read = ode(&saved);
    assert_eq!((read.states(), &read.parameters()[0]), (original.states(), &original.parameters()[0]));
    assert_eq!(read.parameters()[1].range, original.parameters()[1].range);
    assert!(read.quantities().eq(original.quantities()) && !read.system().to_text().contains("bionomic:"));
    assert_eq!(ode(&saved.replace("par e=2", "par e=20")).parameters()[0].range.unwrap().max, 20.0);
}
