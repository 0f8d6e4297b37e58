//! What every row of every paper check must do.

use bionomic_figures::{Chapter, Claim, Status, html};
use bionomic_papers::chapters;

fn all() -> impl Iterator<Item = (&'static Chapter, Claim)> {
    chapters().iter().flat_map(|chapter| {
        bionomic_papers::claims(chapter.id).unwrap().into_iter().map(move |claim| (chapter, claim))
    })
}

/// The numbers in the words of each figure that the row loads.
fn shown(chapter: &Chapter, claim: &Claim) -> Vec<f64> {
    let mut numbers = Vec::new();
    for case in &claim.cases {
        let (figure, settings) = case.open(chapter).unwrap();
        let scene = figure.compute(&settings).unwrap();
        let words = html::findings(&scene, figure.wording(&scene));
        let values = words
            .split("data-value=\"")
            .skip(1)
            .filter_map(|rest| rest.split('"').next()?.parse::<f64>().ok());
        numbers.extend(values);
    }
    numbers
}

#[test]
fn a_rows_cases_show_its_computed_numbers() {
    let mut missing = Vec::new();
    for (chapter, claim) in all() {
        let shown = shown(chapter, &claim);
        assert!(
            claim.asides.iter().all(|name| claim.quantities.has(name) && !name.starts_with("computed")),
            "{}",
            claim.id
        );
        for (name, value) in claim.quantities.iter().filter(|(name, _)| !claim.asides.contains(name)) {
            // A polynomial shows its signs apart from its coefficients.
            let size = value.unwrap().abs();
            if !shown.iter().any(|number| (number.abs() - size).abs() <= 2e-4 * size) {
                missing.push(format!("{} {}: {name} = {size}", chapter.id, claim.id));
            }
        }
    }
    assert!(missing.is_empty(), "{missing:#?}");
}

#[test]
fn a_mark_says_what_it_rests_on() {
    for (_, claim) in all() {
        let blames_the_copy = claim.remark.to_lowercase().contains("our copy");
        assert_eq!(claim.is_in_our_copy, claim.status == Status::Misprint && blames_the_copy, "{}", claim.id);
        // The usual tolerance is a unit of the last printed digit, which the printed text shows.
        let printed = claim.printed.split(|character: char| !character.is_ascii_digit() && character != '.');
        let decimals = printed.filter_map(|number| Some(number.split_once('.')?.1.len())).min().unwrap_or(0);
        let is_wider =
            claim.comparisons.iter().any(|pair| pair.tolerance > 1.01 * 0.1_f64.powi(decimals as i32));
        assert!(
            !is_wider || claim.remark.to_lowercase().contains("within"),
            "{} hides its allowance",
            claim.id
        );
    }
}
