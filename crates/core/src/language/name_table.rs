//! A table by name. A hash map would add nearly 1 kB to a chapter's download for each type of entry.

/// In order of the names.
pub(super) struct NameTable<'a, T>(Vec<(&'a str, T)>);

impl<'a, T: Copy> NameTable<'a, T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn get(&self, name: &str) -> Option<T> {
        self.place(name).ok().map(|place| self.0[place].1)
    }

    /// Gives back the entry that it replaces.
    pub fn insert(&mut self, name: &'a str, entry: T) -> Option<T> {
        match self.place(name) {
            Ok(place) => Some(std::mem::replace(&mut self.0[place].1, entry)),
            Err(place) => {
                self.0.insert(place, (name, entry));
                None
            }
        }
    }

    fn place(&self, name: &str) -> Result<usize, usize> {
        self.0.binary_search_by(|(known, _)| (*known).cmp(name))
    }
}
