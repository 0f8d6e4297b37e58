//! The book's colours. The style sheet's colours are generated from these.

/// The hues follow Okabe and Ito's colour-blind-safe set, adjusted so that each is legible as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Ink {
    Paper,
    Wash,
    Grid,
    Rule,
    Muted,
    Text,
    Green,
    Blue,
    Purple,
    Orange,
    Gold,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    Light,
    Dark,
}

/// Each ink with its name, its light colour and its dark colour.
const PALETTE: [(Ink, &str, u32, u32); 11] = [
    (Ink::Paper, "paper", 0xFDFCF9, 0x14181D),
    (Ink::Wash, "wash", 0xF4F2EC, 0x1D232A),
    (Ink::Grid, "grid", 0xE9E6DE, 0x282F38),
    (Ink::Rule, "rule", 0x8F8E89, 0x6B7580),
    (Ink::Muted, "muted", 0x5E636A, 0xA3ACB7),
    (Ink::Text, "text", 0x1D2329, 0xE7E9EC),
    (Ink::Green, "green", 0x007A58, 0x3DC9A0),
    (Ink::Blue, "blue", 0x1463AE, 0x6DB5F5),
    (Ink::Purple, "purple", 0xA8407F, 0xE896C6),
    (Ink::Orange, "orange", 0xB84700, 0xFF9552),
    (Ink::Gold, "gold", 0x856500, 0xE5C55A),
];

impl Ink {
    pub fn all() -> [Self; 11] {
        PALETTE.map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        PALETTE[self as usize].1
    }

    pub fn rgb(self, theme: Theme) -> [u8; 3] {
        let (_, _, light, dark) = PALETTE[self as usize];
        let [_, red, green, blue] = if theme == Theme::Light { light } else { dark }.to_be_bytes();
        [red, green, blue]
    }
}
