//! Gives each name a spelling that XPPAUT can tell from the rest: short, plain, and different in more than case.

use std::collections::{HashMap, HashSet};

const LONGEST_NAME: usize = 9;
const RESERVED: &str = "t pi start end atan2 max min sin cos tan asin acos atan sinh tanh cosh abs exp ln log log10 sqrt heav sign flr mod \
    delay ran if then else not normal besselj bessely besseli erf erfc sum of shift del_shft hom_bcs ishift poisson set lgamma int nxxqq mouse_x mouse_y";

#[derive(Clone)]
pub struct Names {
    spellings: HashMap<String, String>,
    /// In lower case.
    taken: HashSet<String>,
}

impl Names {
    pub fn new() -> Self {
        Self { spellings: HashMap::new(), taken: RESERVED.split(' ').map(String::from).collect() }
    }

    pub fn add(&mut self, key: &str) -> &str {
        let plain: String = key
            .trim_end()
            .chars()
            .filter(|character| !"[]".contains(*character))
            .map(|character| if character == '-' { '_' } else { character })
            .map(|character| if character.is_ascii() { character } else { 'u' })
            .collect();
        let needs_a_letter = plain.starts_with('_') || plain.to_lowercase().starts_with("arg");
        let stem = if needs_a_letter { format!("v{plain}") } else { plain };
        let suffixes = (1..100_000).map(|count| if count == 1 { String::new() } else { format!("_{count}") });
        let mut candidates = suffixes
            .map(|suffix| format!("{}{suffix}", &stem[..stem.len().min(LONGEST_NAME - suffix.len())]));
        let name = candidates.find(|name| self.taken.insert(name.to_lowercase())).unwrap_or_default();
        self.spellings.insert(key.into(), name);
        &self.spellings[key]
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.spellings.get(key).map(String::as_str)
    }
}

/// A function's arguments, with each repeat renamed. Its formula means the first, and our language allows only one.
pub fn distinct(mut arguments: Vec<String>) -> Vec<String> {
    let mut taken: HashSet<String> = arguments.iter().map(|argument| argument.to_lowercase()).collect();
    let mut seen = HashSet::new();
    let mut spares = (1..).map(|count| format!("arg{count}")).filter(|spare| taken.insert(spare.clone()));
    for repeat in arguments.iter_mut().filter(|argument| !seen.insert(argument.to_string())) {
        *repeat = spares.next().unwrap_or_default();
    }
    arguments
}
