//! How names are spelt and compared.

pub(crate) const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// The plain character that a typeset one stands for, as when text is pasted from a PDF.
pub(crate) fn plain(character: char) -> char {
    let code = u32::from(character);
    let shifted = |first: char, offset: u32| char::from_u32(u32::from(first) + offset).unwrap_or(character);
    match character {
        '−' | '–' | '—' | '‐' | '‑' | '‒' => '-',
        '×' | '·' | '⋅' | '∙' | '∗' | '•' => '*',
        '÷' | '∕' | '⁄' => '/',
        '’' | '‘' | '′' | '´' | 'ʹ' | 'ʼ' => '\'',
        '“' | '”' | '„' => '"',
        '\u{200B}' | '\u{FEFF}' | '\u{2060}'..='\u{2061}' => ' ',
        '\u{2062}' => '*',
        'ˆ' => '^',
        'µ' => 'μ',
        'ϕ' | '𝜙' => 'φ',
        'ϵ' | '𝜖' => 'ε',
        'ϑ' | '𝜗' => 'θ',
        'ℎ' => 'h',
        '₀'..='₉' => shifted('0', code - 0x2080),
        '！'..='～' => shifted('!', code - 0xFF01),
        // Mathematical alphabets repeat A–Z, a–z in each style, and likewise Greek and the digits.
        '𝐀'..='𝚣' => match (code - 0x1D400) % 52 {
            index @ ..26 => shifted('A', index),
            index => shifted('a', index - 26),
        },
        '𝚨'..='𝟉' => match (code - 0x1D6A8) % 58 {
            index @ 0..=24 => shifted('Α', index),
            index @ 26..=50 => shifted('α', index - 26),
            _ => character,
        },
        '𝟎'..='𝟿' => shifted('0', (code - 0x1D7CE) % 10),
        _ => character,
    }
}

/// The form in which names are compared: `α₁` and `alpha1` are one name, `e` and `E` are two.
pub fn canonical(name: &str) -> String {
    let mut spelt = String::with_capacity(name.len());
    for character in name.chars().map(plain) {
        match character {
            'α'..='ω' => spelt.push_str(GREEK[character as usize - 'α' as usize]),
            _ => spelt.push(character),
        }
    }
    spelt
}

/// " Did you mean …?" for a name that is a slip for a known one, or two run together; else nothing.
pub(crate) fn suggestion(name: &str, known: &[&str]) -> String {
    const LONGEST_NAME: usize = 40;
    let name = canonical(name);
    if name.len() > LONGEST_NAME {
        return String::new();
    }
    let product = || {
        let mut splits = name.char_indices().skip(1).map(|(index, _)| name.split_at(index));
        splits.find(|(a, b)| known.contains(a) && known.contains(b)).map(|(a, b)| format!("{a}*{b}"))
    };
    let other_case = known.iter().find(|other| other.eq_ignore_ascii_case(&name));
    let near =
        || known.iter().find(|other| name.len() > 2 && one_slip_apart(name.as_bytes(), other.as_bytes()));
    let guess =
        other_case.map(ToString::to_string).or_else(product).or_else(|| near().map(ToString::to_string));
    guess.map(|guess| format!(" Did you mean {guess}?")).unwrap_or_default()
}

/// One letter added, dropped or changed, or two swapped.
pub(crate) fn one_slip_apart(a: &[u8], b: &[u8]) -> bool {
    let shared = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    match (&a[shared..], &b[shared..]) {
        ([p, q, a @ ..], [r, s, b @ ..]) if p == s && q == r && a == b => true,
        (a, b) => a.get(1..) == Some(b) || b.get(1..) == Some(a) || a.get(1..) == b.get(1..),
    }
}

/// The `n` and the 3 of `n[3]`.
pub fn array_and_index(name: &str) -> Option<(&str, i64)> {
    let (array, index) = name.strip_suffix(']')?.split_once('[')?;
    Some((array, index.parse().ok()?))
}
