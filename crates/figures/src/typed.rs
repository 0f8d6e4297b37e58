//! Numbers as people type or paste them.

use bionomic_decimal::read_decimal;

use crate::quoted;

/// What a text may mean. Only a lone comma before three digits, as in `1,250`, gives two readings.
pub fn readings(text: &str) -> Vec<f64> {
    let Some(joined) = without_spaced_thousands(text) else { return Vec::new() };
    let joined = joined.replace(['−', '–'], "-");
    let with_decimal_comma = Some(joined.replace(',', "."));
    let spellings = [grouped(&joined, ',', '.'), with_decimal_comma];
    let mut values: Vec<f64> = spellings.iter().flatten().filter_map(|text| read_decimal(text)).collect();
    if values.is_empty() {
        values.extend(grouped(&joined, '.', ',').and_then(|text| read_decimal(&text)));
    }
    values.into_iter().filter(|value| value.is_finite()).map(|value| value + 0.0).collect()
}

/// The text's meaning, if it has just one.
pub fn read_number(text: &str) -> Option<f64> {
    match readings(text)[..] {
        [only] => Some(only),
        _ => None,
    }
}

fn without_spaced_thousands(text: &str) -> Option<String> {
    let mut groups = text.split_whitespace();
    let mut joined = groups.next()?.to_string();
    for group in groups {
        if group.chars().take_while(char::is_ascii_digit).count() != 3 {
            return None;
        }
        joined.push_str(group);
    }
    Some(joined)
}

/// The plain spelling of a number whose thousands are parted by `separator`, if it is one.
fn grouped(text: &str, separator: char, point: char) -> Option<String> {
    let (whole, decimals) = text.split_once(point).unwrap_or((text, "0"));
    let (first, rest) = whole.split_once(separator)?;
    let lead = first.trim_start_matches(['-', '+']);
    let is_grouped = (1..=3).contains(&lead.len())
        && !lead.starts_with('0')
        && rest.split(separator).all(|group| group.len() == 3);
    is_grouped.then(|| format!("{first}{}.{decimals}", rest.replace(separator, "")))
}

/// Short forms of the words in the book's units.
const SHORT_FORMS: [(&str, &str); 11] = [
    ("t", "tonne"),
    ("ton", "tonne"),
    ("mt", "million"),
    ("fish", "recruit"),
    ("฿", "baht"),
    ("y", "year"),
    ("yr", "year"),
    ("$", "dollar"),
    ("€", "euro"),
    ("percent", "%"),
    ("a", "per"),
];

pub fn words(text: &str) -> impl Iterator<Item = String> {
    text.split([' ', '\u{A0}', '/', ',', '.']).filter(|word| !word.is_empty()).map(|word| {
        let word = word.to_lowercase();
        let word = word.strip_suffix('s').unwrap_or(&word);
        SHORT_FORMS.iter().find(|form| form.0 == word).map_or(word, |form| form.1).to_string()
    })
}

/// The number in `x = 300 tonnes`. Any other unit is refused, since it may be a thousand times larger.
pub fn without_unit<'a>(text: &'a str, unit: &str) -> Result<&'a str, String> {
    let text = text.rsplit(['=', '≈', '<', '≤']).next().unwrap_or(text).trim();
    let text = text.strip_prefix("about ").unwrap_or(text).trim_start_matches(['~', '$', '€', '฿']);
    let text = text.trim_start_matches(|sign| "£¥₹".contains(sign) && unit.contains(sign));
    // A unit such as `m^2` has digits of its own, so it is first looked for whole.
    let is_apart = |number: &&str| number.ends_with(' ') || unit.starts_with(char::is_alphabetic);
    if let Some(number) =
        text.strip_suffix(unit).filter(is_apart).filter(|number| !readings(number).is_empty())
    {
        return Ok(number);
    }
    let Some(last) = text.rfind(|character: char| character.is_ascii_digit() || character == ')') else {
        return Ok(text);
    };
    let (number, given) = text.split_at(last + 1);
    if words(given).all(|word| words(&unit.replace('/', " per ")).any(|own| own == word)) {
        return Ok(number);
    }
    let wanted =
        if unit.is_empty() { "Give the number alone.".into() } else { format!("The unit is “{unit}”.") };
    Err(format!("{} is not understood after the number. {wanted}", quoted(given.trim())))
}

/// Arithmetic with `π`, `√` and `x 10^6` spelt as the formula parser reads them.
pub fn spelt_out(text: &str) -> String {
    let text = text.replace('π', "(pi)").replace("x 10", "*10").replace("x10", "*10");
    let mut parts = text.split('√');
    let mut spelt = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let end = part.find(|character: char| !character.is_ascii_digit() && !".,".contains(character));
        let (number, rest) = part.split_at(end.unwrap_or(part.len()));
        spelt += &if number.is_empty() { format!(" sqrt{rest}") } else { format!(" sqrt({number}){rest}") };
    }
    spelt
}
