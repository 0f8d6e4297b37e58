//! Against `tests/reference`, which SciPy computes with no help from this code.

use serde_json::Value;

#[test]
fn results_match_scipy() {
    let rows: Vec<Value> =
        serde_json::from_str(include_str!("../../../../tests/reference/values.json")).unwrap();
    for chapter in bionomic_papers::chapters().iter().filter(|chapter| chapter.id != "primer") {
        let rows: Vec<&Value> = rows.iter().filter(|row| row["chapter"] == chapter.id).collect();
        assert!(rows.len() > 12, "{} has no reference values", chapter.id);
        for row in rows {
            let params = row["params"].as_object().unwrap();
            let changes: Vec<(&str, f64)> =
                params.iter().filter_map(|(name, value)| Some((name.as_str(), value.as_f64()?))).collect();
            let results = chapter.results(&chapter.settings(&changes).unwrap()).unwrap();
            for (name, expected) in row["expect"].as_object().unwrap() {
                let near = |found: f64, expected: f64| (found - expected).abs() <= 1e-6 * expected.abs();
                let close = match (results.get(name), expected.as_f64()) {
                    (Some(found), Some(expected)) => near(found, expected),
                    _ if let (Some(found), Some(expected)) = (results.list(name), expected.as_array()) => {
                        found.len() == expected.len()
                            && found.iter().zip(expected).all(|(a, b)| near(*a, b.as_f64().unwrap()))
                    }
                    (found, expected) => found == expected && results.has(name),
                };
                assert!(
                    close,
                    "{} {changes:?}: {name} is {:?}, not {expected}",
                    chapter.id,
                    results.get(name)
                );
            }
        }
    }
}

#[test]
fn every_mark_in_every_paper_check_fits_its_numbers() {
    for chapter in bionomic_papers::chapters() {
        let claims = bionomic_papers::claims(chapter.id).unwrap();
        assert_eq!(claims.is_empty(), chapter.id == "primer", "{}", chapter.id);
        for claim in claims {
            assert!(!claim.comparisons.is_empty() || claim.trial.is_some(), "{} checks nothing", claim.id);
            assert!(claim.mark_fits(), "{claim:#?}");
            assert!(!claim.cases.is_empty(), "{} loads no figure", claim.id);
        }
    }
}

#[test]
fn the_primer_matches_the_gordon_schaefer_formulas() {
    let primer = bionomic_papers::chapter("primer").unwrap();
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..100 {
        let [r, k, q, p, delta] = [0.5, 1000.0, 0.01, 2.0, 0.3].map(|usual| usual * (0.5 + random.f64()));
        let c = p * q * k * (0.05 + 0.9 * random.f64());
        let settings = primer.settings(&[("r", r), ("K", k), ("q", q), ("p", p), ("c", c), ("delta", delta)]);
        let results = primer.results(&settings.unwrap()).unwrap();
        let left = c / (p * q * k);
        let impatience = delta / r;
        // Clark's formula for the optimal stock.
        let optimum = k / 4.0
            * (left + 1.0 - impatience
                + ((left + 1.0 - impatience).powi(2) + 8.0 * left * impatience).sqrt());
        let open = r / q * (1.0 - left);
        for (name, expected) in [
            ("MSY", r * k / 4.0),
            ("E_MSY", r / q / 2.0),
            ("E_OAE", open),
            ("E_MEY", open / 2.0),
            ("x_opt", optimum),
        ] {
            crate::assert_near(results.get(name), expected, 1e-9);
        }
    }
}
