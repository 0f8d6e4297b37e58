//! The constants of the five-stage Radau IIA method, which is collocation by a polynomial in θ, the share of
//! the step.

use crate::linear::Eigenvalue as Complex;

pub const STAGES: usize = 5;

/// An eigenvalue of [`SLOPES`], with its eigenvectors. They split Newton's system into small ones.
pub struct Eigenpair {
    pub value: Complex,
    pub left: [Complex; STAGES],
    pub right: [Complex; STAGES],
}

pub const NODES: [f64; STAGES] =
    [0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1.0];

/// Row m turns the stages' increments into the coefficient of θ to the power m + 1.
pub const POWERS: [[f64; STAGES]; STAGES] = [
    [27.78093394406464, -3.641478498049213, 1.2525477211691187, -0.5920031671845428, 0.2],
    [-208.02785730090133, 77.88337605511782, -29.167414317829696, 14.111895563613205, -4.8],
    [524.1878839694918, -264.89491356822634, 137.90290440413477, -72.39587480540027, 25.2],
    [-543.8283560361325, 317.67586907995275, -202.09087094360743, 123.04335789978718, -44.8],
    [199.88739542347736, -127.022853068795, 92.10283313613321, -64.16737549081559, 25.2],
];

/// Row j turns them into the slope at node j.
pub const SLOPES: [[f64; STAGES]; STAGES] = [
    [8.755923977938362, 2.8919426153801173, -0.8751863962002651, 0.3997052079399655, -0.13370616384921583],
    [-7.161380720145387, 1.8060777240836443, 2.3637971760686085, -0.8659007802831346, 0.2743380777751942],
    [4.122165246243374, -4.4960171258133945, 0.8567652453971776, 2.5183209492110645, -0.6570627571343601],
    [-3.8786632197240105, 3.3931519180649543, -5.188340906407187, 0.5812330525808164, 2.809983655279712],
    [8.41242422359429, -6.970256116656661, 8.777114204150473, -18.2192823110881, 13.0],
];

/// The real one first. Each other stands for a conjugate pair.
pub const EIGENPAIRS: [Eigenpair; STAGES.div_ceil(2)] = [
    Eigenpair {
        value: Complex::new(6.2867047517292765, 0.0),
        left: [
            Complex::new(27.697693775684087, 0.0),
            Complex::new(12.783337911304406, 0.0),
            Complex::new(3.20848938671343, 0.0),
            Complex::new(-0.9514904122489162, 0.0),
            Complex::new(0.7415504960259897, 0.0),
        ],
        right: [
            Complex::new(0.013576867344947943, 0.0),
            Complex::new(0.0016179004017190875, 0.0),
            Complex::new(0.07915785334744721, 0.0),
            Complex::new(0.41225608268046143, 0.0),
            Complex::new(1.0, 0.0),
        ],
    },
    Eigenpair {
        value: Complex::new(5.70095329867179, 3.2102656003085497),
        left: [
            Complex::new(-16.5209401067595, -4.305721989937646),
            Complex::new(-8.688476739531783, 4.849995704764404),
            Complex::new(-0.08606453162700278, 0.9573643198484372),
            Complex::new(-0.04958488899127132, 1.20934600304247),
            Complex::new(0.2656140579191533, -0.5237317439676688),
        ],
        right: [
            Complex::new(-0.02295703051045903, 0.02803971778575082),
            Complex::new(-0.015337661498360326, -0.049417156853037054),
            Complex::new(0.0387969279976579, -0.16360070740750235),
            Complex::new(0.8152023425603981, -0.39936485577360503),
            Complex::new(2.0, 0.0),
        ],
    },
    Eigenpair {
        value: Complex::new(3.655694325463572, 6.543736899360077),
        left: [
            Complex::new(2.672093218917456, 1.8740299037199024),
            Complex::new(2.2968077838795806, -1.9924828681719424),
            Complex::new(-1.5181801617297122, -0.5222078208040094),
            Complex::new(0.5253300951157295, 0.5920492840689743),
            Complex::new(-0.13638930593214812, -0.22495888507839018),
        ],
        right: [
            Complex::new(-0.020484095635817653, -0.09534775458059144),
            Complex::new(0.10034572903474212, 0.18866363836322286),
            Complex::new(-0.4610790680868359, -0.2054060907602518),
            Complex::new(0.7557878044977225, -0.9334882606649887),
            Complex::new(2.0, 0.0),
        ],
    },
];

#[test]
fn the_tables_follow_from_the_nodes() {
    let assert_near = |a: f64, b: f64| assert!((a - b).abs() < 1e-12, "{a} is not {b}");
    let times = |row: &[f64; STAGES], power: i32| (0..STAGES).map(|j| row[j] * NODES[j].powi(power)).sum();
    for i in 0..STAGES {
        for power in 1..=STAGES as i32 {
            assert_near(times(&POWERS[i], power), f64::from(power == i as i32 + 1));
            assert_near(times(&SLOPES[i], power), f64::from(power) * NODES[i].powi(power - 1));
        }
        for (j, &entry) in SLOPES[i].iter().enumerate() {
            assert_near(
                EIGENPAIRS.iter().map(|pair| (pair.right[i] * pair.value * pair.left[j]).re).sum(),
                entry,
            );
        }
        // Radau's nodes are the roots of the fourth derivative of θ⁴(θ − 1)⁵.
        let coefficients = [126.0, -350.0, 350.0, -150.0, 25.0, -1.0];
        assert_near(coefficients.iter().fold(0.0, |sum, coefficient| sum * NODES[i] + coefficient), 0.0);
    }
}
