//! The periods that a run suggests, from the times when it was last where it ends.

use super::extent;

/// How near counts as back, as a share of how far the path has been.
const CLOSE: f64 = 0.08;
const MOST_RETURNS: usize = 130;
/// The blur of a gap that is measured between the points of a curve.
const BLUR: f64 = 2e-3;

struct Return {
    ago: f64,
    gap: f64,
}

/// Shortest first. Each comes closer than the ones before it, and did about as well a lap earlier, which a
/// chaotic path seldom does. `path` has a series for each coordinate.
pub fn periods(path: &[Vec<f64>], times: &[f64]) -> Vec<f64> {
    let returns = returns(path, times);
    let length = times[times.len() - 1] - times[0];
    let mut periods = Vec::new();
    let mut closest = f64::MAX;
    for (index, &Return { ago, gap }) in returns.iter().enumerate() {
        let slack = 0.1 * ago / (index + 1) as f64;
        let repeats = |other: &Return| (other.ago - 2.0 * ago).abs() < slack && other.gap < 4.0 * gap + BLUR;
        if gap < 0.7 * closest && (returns.iter().any(repeats) || index == 0 && 2.0 * ago + slack > length) {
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
    let distance = |index: usize, share: f64| {
        let part = |i: usize| (1.0 - share) * offset(index, i) + share * offset(index + 1, i);
        (0..path.len()).fold(0.0, |most: f64, i| most.max(part(i).abs()))
    };
    let mut found = Vec::new();
    let Some(behind) = (0..last).rfind(|&index| distance(index, 0.0) > 1e-4) else { return found };
    let heading: Vec<f64> = (0..path.len()).map(|i| -offset(behind, i)).collect();
    let mut farthest = 0.0_f64;
    let mut later = 0.0;
    for index in (0..last).rev() {
        let ahead: f64 = (0..path.len()).map(|i| offset(index, i) * heading[i]).sum();
        farthest = farthest.max(distance(index, 0.0));
        if ahead < 0.0 && later > 0.0 {
            let share = ahead / (ahead - later);
            let gap = distance(index, share) / farthest;
            if gap < CLOSE {
                let ago = times[last] - times[index] - share * (times[index + 1] - times[index]);
                found.push(Return { ago, gap });
            }
        }
        if found.len() == MOST_RETURNS {
            break;
        }
        later = ahead;
    }
    found
}
