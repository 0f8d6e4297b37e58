//! Sorting that costs little wasm.
//!
//! The standard sort compiles to 7 kB for each type and comparison, and twenty of them made a tenth of the
//! engine. This one sorts indices, so there is one copy.

use std::cmp::Ordering;

/// A stable merge sort. `spare` has room for half of the indices.
fn rank(indices: &mut [usize], spare: &mut [usize], compare: &dyn Fn(usize, usize) -> Ordering) {
    let middle = indices.len() / 2;
    if middle == 0 {
        return;
    }
    rank(&mut indices[..middle], spare, compare);
    rank(&mut indices[middle..], spare, compare);
    if compare(indices[middle - 1], indices[middle]).is_le() {
        return;
    }
    spare.iter_mut().zip(&indices[..middle]).for_each(|(copy, &index)| *copy = index);
    let mut right = middle;
    let mut place = 0;
    for &left in &spare[..middle] {
        while right < indices.len() && compare(left, indices[right]).is_gt() {
            indices[place] = indices[right];
            place += 1;
            right += 1;
        }
        indices[place] = left;
        place += 1;
    }
}

pub trait Arrange<T> {
    /// A stable sort.
    fn arrange(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn arrange_by(&mut self, key: impl Fn(&T) -> f64) {
        self.arrange(|a, b| key(a).total_cmp(&key(b)));
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let mut sources = Vec::from_iter(0..self.len());
        rank(&mut sources, &mut vec![0; self.len() / 2], &|a, b| compare(&self[a], &self[b]));
        for start in 0..self.len() {
            let mut place = start;
            while sources[place] != start {
                let source = std::mem::replace(&mut sources[place], place);
                self.swap(place, source);
                place = source;
            }
            sources[place] = place;
        }
    }
}

#[test]
fn it_agrees_with_the_standard_sort() {
    let mut random = fastrand::Rng::with_seed(1);
    for length in 0..60 {
        let mut ours: Vec<(u8, usize)> = (0..length).map(|index| (random.u8(..9), index)).collect();
        let mut standard = ours.clone();
        ours.arrange_by(|item| f64::from(item.0));
        standard.sort_by_key(|item| item.0);
        assert_eq!(ours, standard);
    }
}
