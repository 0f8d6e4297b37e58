//! What a figure says must make sense with the numbers in it, and must fit what it draws.

use bionomic_figures::{Figure, Preset, Scene, Settings};
use bionomic_papers::figures;

use crate::{figure, scene};

/// The sentence and the verdict.
fn said(figure: &Figure, scene: &Scene) -> String {
    let verdict = scene.verdict.iter().flat_map(|verdict| {
        [verdict.headline.as_str()].into_iter().chain(verdict.reasons.iter().map(|reason| reason.1.as_str()))
    });
    let parts = [scene.sentence.as_str()].into_iter().chain(verdict);
    Vec::from_iter(parts.map(|part| figure.wording(scene).plain(part))).join(" ")
}

/// With a job's rough first output, which is enough for its words.
fn said_at(figure: &Figure, settings: &Settings) -> String {
    said(figure, &figure.sketch(settings).unwrap())
}

/// Each preset of each figure that gives a verdict, in order: stable, unstable or undecided (?).
const PRESET_VERDICTS: [(&str, &str); 10] = [
    ("primer-effort", "?"),
    ("primer-quota", "?"),
    ("stage-structure-equilibria", "?su"),
    ("cod-plane", "ss?"),
    ("tax-equilibria", "sssss?"),
    ("tax-hopf", "??usu"),
    ("tax-map", "uuu"),
    ("seasons-equilibria", "?s"),
    ("seasons-years", "ssuu"),
    ("age-structure-equilibria", "?ss"),
];

fn letter(scene: &Scene) -> Option<char> {
    Some(match scene.verdict.as_ref()?.stability.name() {
        "undecided" => '?',
        name => name.chars().next()?,
    })
}

#[test]
fn every_preset_gives_the_verdict_that_its_name_promises() {
    for figure in figures() {
        let start = figure.compute(&figure.defaults()).unwrap();
        if start.verdict.is_none() {
            continue;
        }
        let pressed =
            figure.presets.iter().map(|preset| figure.after(preset, &figure.defaults(), &start).unwrap());
        let found: String =
            pressed.filter_map(|settings| letter(&figure.compute(&settings).unwrap())).collect();
        let listed = PRESET_VERDICTS.iter().find(|entry| entry.0 == figure.id).map_or("", |entry| entry.1);
        assert_eq!(found, listed, "{}", figure.id);
    }
}

/// The presets that lead to a threshold, with their controls.
fn thresholds() -> impl Iterator<Item = (&'static Figure, &'static Preset, &'static str)> {
    PRESET_VERDICTS.into_iter().flat_map(|(id, verdicts)| {
        let undecided = figure(id).presets.iter().zip(verdicts.chars()).filter(|entry| entry.1 == '?');
        undecided.filter_map(move |(preset, _)| match preset {
            Preset::Jump { control, .. } => Some((figure(id), preset, control.as_str())),
            Preset::Case { .. } | Preset::Fit { .. } => None,
        })
    })
}

#[test]
fn a_threshold_is_undecided_whatever_the_other_settings() {
    let mut random = fastrand::Rng::with_seed(13);
    for (figure, preset, _) in thresholds() {
        for _ in 0..6 {
            let mut settings = figure.defaults();
            for control in
                figure.controls.iter().filter(|control| control.scale().is_some() && !control.is_whole)
            {
                settings
                    .set(&control.name, control.snap(control.default * (0.97 + 0.06 * random.f64()), 1e5));
            }
            let Some(pressed) = figure.after(preset, &settings, &figure.compute(&settings).unwrap()) else {
                continue;
            };
            assert_eq!(letter(&figure.compute(&pressed).unwrap()), Some('?'), "{}", figure.link(&pressed));
        }
    }
}

#[test]
fn the_primers_equilibria_meet_as_one() {
    let met = scene("primer-effort", "E=E_extinct");
    assert_eq!((met.quantities.get("E"), met.table.unwrap().rows.len()), (Some(50.0), 1));
}

fn numbers_in(text: &str) -> Vec<&str> {
    let words = text.split([' ', '\u{A0}']).map(|word| word.trim_end_matches([',', '.', ':', '%']));
    words
        .filter(|word| word.trim_start_matches('−').starts_with(|first: char| first.is_ascii_digit()))
        .collect()
}

#[test]
fn numbers_that_are_compared_are_told_apart() {
    for (figure, preset, control) in thresholds() {
        let start = figure.compute(&figure.defaults()).unwrap();
        let edge = figure.after(preset, &figure.defaults(), &start).unwrap();
        for factor in [0.999, 0.99999, 1.00001, 1.001] {
            let text = said_at(figure, &edge.with(&[(control, factor * edge[control])]));
            for sentence in text.split(". ") {
                let mut numbers = numbers_in(sentence);
                if sentence.contains("modulus") || sentence.contains("below 1") && !sentence.contains("edge")
                {
                    numbers.retain(|&number| number == "1");
                    assert!(
                        numbers.len() <= usize::from(sentence.contains("below 1")),
                        "{}: {sentence}",
                        figure.id
                    );
                } else if ["above", "below", "more than"].iter().any(|word| sentence.contains(word)) {
                    assert!(numbers.windows(2).all(|pair| pair[0] != pair[1]), "{}: {sentence}", figure.id);
                }
            }
        }
    }
    let limit = figure("cod-limit");
    assert!(said(limit, &scene("cod-limit", "E=112.4")).contains("112.4 is not below the limit E0 = 112.3"));
    assert!(
        said(limit, &scene("cod-limit", "E=E_extinct"))
            .contains("112.315 is not below the limit E0 = 112.315")
    );
}

#[test]
fn no_sentence_holds_a_missing_number_or_a_plural_of_one() {
    for figure in figures() {
        for control in figure.controls.iter().filter(|control| control.defaults().len() == 1) {
            let [least, most] = control.ends();
            for value in [least, most, 1_f64.clamp(least, most)] {
                let settings = figure.defaults().with(&[(&control.name, value)]);
                let text = said_at(figure, &settings);
                let words: Vec<&str> =
                    text.split(' ').map(|word| word.trim_end_matches([',', '.', ':', '%'])).collect();
                let is_plural =
                    |word: &str| word.ends_with('s') && !["is", "lands", "leaves"].contains(&word);
                assert!(
                    !words.windows(2).any(|pair| pair[0] == "1"
                        && is_plural(pair[1])
                        && text.contains(&format!(" 1 {}", pair[1]))),
                    "{}: {text}",
                    figure.link(&settings)
                );
                assert!(
                    !text.replace("none of the", "").replace("none can", "").contains("none"),
                    "{}: {text}",
                    figure.link(&settings)
                );
            }
        }
    }
}

#[test]
fn a_population_that_starts_at_zero_is_not_said_to_persist() {
    // Juveniles come from adults and adults from juveniles. A season's first boats cannot be zero.
    const CAN_APPEAR: [&str; 4] = ["x2_0", "x3_0", "Y_0", "Z_0"];
    const ADMISSIONS: [&str; 7] = [
        "absent",
        "to begin with",
        "start has no",
        "stays empty",
        "divide by zero",
        "starts at zero",
        "One fish is",
    ];
    // These say nothing of where the run goes, or at their defaults leave that population out.
    const SILENT: [&str; 3] = ["stage-structure-scaling", "stage-structure-bound", "tax-flows"];
    for figure in figures().filter(|figure| !SILENT.contains(&figure.id.as_str())) {
        for control in figure.controls.iter().filter(|control| control.label.ends_with("at the start")) {
            if figure.chapter == "stage-structure" && CAN_APPEAR.contains(&control.name.as_str()) {
                continue;
            }
            let settings = figure.defaults().with(&[(&control.name, 0.0)]);
            let scene = figure.compute(&settings).unwrap();
            let sentence = figure.wording(&scene).plain(&scene.sentence);
            assert!(
                ADMISSIONS.iter().any(|words| sentence.contains(words)),
                "{}: {sentence}",
                figure.link(&settings)
            );
            let headline = scene.verdict.map(|verdict| verdict.headline).unwrap_or_default();
            assert!(
                !["persist", "settles", "live together"].iter().any(|word| headline.contains(word)),
                "{headline}"
            );
        }
    }
}

#[test]
fn a_stock_on_the_tipping_point_stays_there() {
    let says = |case: &str| said(figure("primer-quota"), &scene("primer-quota", case));
    assert!(
        says("x_0=200").contains("balanced on the tipping point") && !says("x_0=200").contains("settles")
    );
    assert!(says("x_0=200.001").contains("200.001 tonnes settles at 800"));
    assert!(says("x_0=199.999").contains("runs out"));
}

#[test]
fn a_poor_schedule_is_given_no_negative_share_of_the_best() {
    let poor = scene("cod-optimiser", "c1=120, schedule=100");
    assert!(said(figure("cod-optimiser"), &poor).contains("makes a loss"));
}
