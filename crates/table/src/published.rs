//! The published series that come with the book. `docs/tables.md` gives their sources and terms in full.

pub struct Published {
    pub name: &'static str,
    pub title: &'static str,
    pub credit: &'static str,
    pub text: &'static str,
}

const POLACHECK: &str = "Polacheck, Hilborn and Punt (1993), Can. J. Fish. Aquat. Sci. 50: 2597–2607.";

pub static ALL: [Published; 6] = [
    Published {
        name: "hake",
        title: "Namibian hake, 1965–88",
        credit: POLACHECK,
        text: include_str!("../published/hake.csv"),
    },
    Published {
        name: "albacore",
        title: "South Atlantic albacore, 1967–89",
        credit: POLACHECK,
        text: include_str!("../published/albacore.csv"),
    },
    Published {
        name: "rock-lobster",
        title: "New Zealand rock lobster, 1945–90",
        credit: POLACHECK,
        text: include_str!("../published/rock-lobster.csv"),
    },
    Published {
        name: "yellowfin",
        title: "Eastern Pacific yellowfin tuna, 1934–55",
        credit: "Schaefer (1957), Bull. Inter-American Tropical Tuna Commission 2: 247–285, table 1.",
        text: include_str!("../published/yellowfin.csv"),
    },
    Published {
        name: "cod",
        title: "Northeast Arctic cod, 1946–2020",
        credit: "ICES, stock cod.27.1-2, assessments of 2018 and 2021, under CC BY 4.0. We summed the ages. The biomass is an assessment’s output, not a survey.",
        text: include_str!("../published/cod.csv"),
    },
    Published {
        name: "lynx-hare",
        title: "Lynx and hare pelts, 1900–20",
        credit: "Hudson’s Bay Company, by way of Howard (2009), Modeling Basics.",
        text: include_str!("../published/lynx-hare.csv"),
    },
];

pub fn named(name: &str) -> Option<&'static Published> {
    ALL.iter().find(|series| series.name == name)
}

/// The series that `text` is, whatever its line endings.
pub fn of_text(text: &str) -> Option<&'static Published> {
    ALL.iter().find(|series| series.text.trim().lines().eq(text.trim().lines()))
}
