//! The periods that a run suggests, from the times when it was last where it ends.

use super::extent;

/// How near counts as back, as a share of how far the path has been.
const CLOSE: f64 = 0.08;
const MOST_RETURNS: usize = 130;
/// A gap this small may be no more than the error of the run.
const BLUR: f64 = 1e-5;

struct Return {
    ago: f64,
    gap: f64,
}

/// Shortest first. Each comes closer than the ones before it, and did about as well a lap earlier, which a
/// chaotic path seldom does. One that is exact needs no others. `path` has a series for each coordinate.
pub fn periods(path: &[Vec<f64>], times: &[f64]) -> Vec<f64> {
    let returns = returns(path, times);
    let length = times[times.len() - 1] - times[0];
    let mut periods = Vec::new();
    let mut closest = f64::MAX;
    for (index, &Return { ago, gap }) in returns.iter().enumerate() {
        let slack = 0.1 * ago / (index + 1) as f64;
        let repeats = |other: &Return| (other.ago - 2.0 * ago).abs() < slack && other.gap < 4.0 * gap + BLUR;
        if gap < 0.7 * closest && (returns.iter().any(repeats) || index == 0 && 2.0 * ago + slack > length) {
            if gap < BLUR {
                return vec![ago];
            }
            periods.push(ago);
            closest = gap;
        }
    }
    periods
}

/// When the path was close to where it ends, and heading the same way. The latest comes first.
fn returns(path: &[Vec<f64>], times: &[f64]) -> Vec<Return> {
    let last = times.len() - 1;
    let width = |series: &Vec<f64>| {
        let (low, high) = extent(series.iter().copied());
        (high - low).max(1e-6)
    };
    let widths: Vec<f64> = path.iter().map(width).collect();
    let offset = |index: usize, i: usize| (path[i][index] - path[i][last]) / widths[i];
    let distance = |index: usize| (0..path.len()).fold(0.0, |most: f64, i| most.max(offset(index, i).abs()));
    let mut found = Vec::new();
    let Some(behind) = (0..last).rfind(|&index| distance(index) > 1e-4) else { return found };
    let heading: Vec<f64> = (0..path.len()).map(|i| -offset(behind, i)).collect();
    let ahead = |index: usize| (0..path.len()).map(|i| offset(index, i) * heading[i]).sum::<f64>();
    let mut farthest = 0.0_f64;
    let mut later = 0.0;
    for index in (1..last).rev() {
        let here = ahead(index);
        farthest = farthest.max(distance(index));
        if here < 0.0 && later > 0.0 {
            let weights = weights([ahead(index - 1), here, later, ahead(index + 2)]);
            let at =
                |value: &dyn Fn(usize) -> f64| (0..4).map(|k| weights[k] * value(index - 1 + k)).sum::<f64>();
            let gap = (0..path.len()).fold(0.0, |most: f64, i| most.max(at(&|index| offset(index, i)).abs()));
            if gap < CLOSE * farthest {
                found.push(Return { ago: at(&|index| times[last] - times[index]), gap: gap / farthest });
            }
        }
        if found.len() == MOST_RETURNS {
            break;
        }
        later = here;
    }
    found
}

/// What interpolates four points to where their `heights` pass zero, which is between the middle two. The loops
/// of a cycle that has doubled again and again lie too close together for a straight line to tell them apart.
fn weights(heights: [f64; 4]) -> [f64; 4] {
    let [before, below, above, after] = heights;
    let rise = above - below;
    if (below - before).min(after - above) < 0.1 * rise {
        return [0.0, above / rise, -below / rise, 0.0];
    }
    [0, 1, 2, 3].map(|k| (0..4).filter(|&j| j != k).map(|j| heights[j] / (heights[j] - heights[k])).product())
}
