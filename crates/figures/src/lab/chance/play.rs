//! A game's state, which is all in its figure's settings: so a link to it replays it.

use bionomic_plot::{Ink, Mark, Marker, Picture, Scale};

use super::{SEED, YEARS, control_of};
use crate::lab::subject::Subject;
use crate::{Control, Controls, Figure, Input, Settings};

pub const MOST_YEARS: usize = 100;
const MOST_PLAYERS: usize = 60;
const NEXT: &str = "next-move";
const MOVES: &str = "your-moves";
const PLAYED: &str = "years-played";
/// Each finished game in turn.
const CLASS: &str = "class-moves";
const PLAYERS: &str = "class-size";
const OF_THE_PLAYER: [&str; 5] = [NEXT, MOVES, PLAYED, CLASS, PLAYERS];
/// Of the boats that the sea has room for.
const FLEET: f64 = 11.0;

pub fn controls(subject: &Subject, controls: Controls) -> (Controls, Vec<&str>) {
    let entry = subject.lab.parameter(control_of(subject));
    let (min, max) = subject.roles().bounds;
    let usual = subject.lab.model.parameters()[control_of(subject)].value.min(max).max(min);
    let list = |name: &str, label: &str, count: usize| Control {
        input: Input::List(count, Scale { min, max, logarithmic: false }),
        ..Control::slider(name, label, min, min, max)
    };
    let controls = controls
        .without(&[&entry.control])
        .and(
            Control::slider(NEXT, &format!("this year’s {}", entry.title), usual, min, max).unit(&entry.unit),
        )
        .and(list(MOVES, "your moves", MOST_YEARS))
        .and(Control::slider(PLAYED, "years played", 0.0, 0.0, MOST_YEARS as f64).whole())
        .and(list(CLASS, "the class’s moves", MOST_YEARS * MOST_PLAYERS))
        .and(Control::slider(PLAYERS, "players in the class", 0.0, 0.0, MOST_PLAYERS as f64).whole());
    (controls, vec![NEXT])
}

fn years(settings: &Settings) -> usize {
    settings[YEARS] as usize
}

fn moves(settings: &Settings) -> &[f64] {
    &settings.list(MOVES)[..years(settings).min(settings[PLAYED] as usize)]
}

fn class(settings: &Settings) -> impl Iterator<Item = &[f64]> {
    settings.list(CLASS).chunks(years(settings)).take(settings[PLAYERS] as usize)
}

/// The player's, and then the class's.
pub fn games(settings: &Settings) -> Vec<Vec<f64>> {
    [moves(settings)].into_iter().chain(class(settings)).map(<[f64]>::to_vec).collect()
}

/// The boats that are about to sail, and a ring where their catch will be drawn.
pub fn with_the_next_move(subject: &Subject, settings: &Settings, picture: Picture) -> Picture {
    let (min, max) = subject.roles().bounds;
    match picture {
        Picture::Sea(mut sea) => {
            sea.boats = FLEET * ((settings[NEXT] - min) / (max - min)).max(0.0).sqrt();
            sea.into()
        }
        Picture::Chart(mut chart) if chart.handle[1].is_some() => {
            chart.handle[1] = Some(NEXT.into());
            let at = [moves(settings).len() as f64 + 1.0, settings[NEXT]];
            chart.with([Mark::point(at, Marker::Hollow, Ink::Gold).label("this year").ornament()]).into()
        }
        other => other,
    }
}

/// A game as it stands. Each change gives the settings that it leads to.
#[derive(Clone, Copy)]
pub struct Game<'a> {
    pub figure: &'a Figure,
    pub settings: &'a Settings,
}

impl Game<'_> {
    /// Those that are no secret, and that a player does not set by playing.
    pub const OPEN_SETTINGS: [&'static str; 2] = [SEED, YEARS];

    /// Those that only playing can set.
    pub const RECORD: [&'static str; 4] = [MOVES, PLAYED, CLASS, PLAYERS];

    pub fn is_one(figure: &Figure) -> bool {
        figure.controls.iter().any(|control| control.name == MOVES)
    }

    pub fn years(self) -> usize {
        years(self.settings)
    }

    pub fn played(self) -> usize {
        moves(self.settings).len()
    }

    pub fn players(self) -> usize {
        class(self.settings).count()
    }

    /// A class's games show the truth, so none can be played beside them.
    pub fn is_over(self) -> bool {
        self.played() == self.years() || self.players() > 0
    }

    /// After so many more years with the control as it is set.
    pub fn after(self, years: usize) -> Settings {
        let until = self.years().min(self.played().saturating_add(years));
        let mut moves = self.settings.list(MOVES).to_vec();
        moves[self.played()..until].fill(self.settings[NEXT]);
        let mut settings = self.settings.with(&[(PLAYED, until as f64)]);
        settings.set_list(MOVES, moves);
        settings
    }

    /// From the first year, in the sea that is so many further on.
    pub fn afresh(self, seas: usize) -> Settings {
        let defaults = self.figure.defaults();
        let last = self.figure.control(SEED).map_or(1.0, |seed| seed.ends()[1]);
        let mut settings =
            self.settings.with(&[(SEED, (self.settings[SEED] - 1.0 + seas as f64) % last + 1.0)]);
        OF_THE_PLAYER.iter().for_each(|name| settings.set_list(name, defaults.list(name).to_vec()));
        settings
    }

    /// With the finished games whose links are in `text`, and what was made of it. Until a move has been made, the
    /// first link chooses the sea.
    pub fn with_class(self, text: &str) -> (Settings, String) {
        let links = Vec::from_iter(
            text.split_whitespace().filter(|word| word.contains('=')).map(|link| self.read(link)),
        );
        let first = links.iter().flatten().next().filter(|_| self.played() == 0);
        let mut settings =
            first.map_or(self.settings.clone(), |settings| Game { settings, ..self }.afresh(0));
        let sea = |settings: &Settings| {
            let mut pairs = self.figure.write(settings);
            pairs.retain(|pair| !OF_THE_PLAYER.contains(&pair.0));
            pairs
        };
        let mut all = Vec::new();
        let mut refusals = Vec::new();
        for (index, link) in links.iter().enumerate() {
            let why = match link {
                Err(why) => why,
                Ok(theirs) if sea(theirs) != sea(&settings) => "is of another sea",
                Ok(_) if all.len() == MOST_PLAYERS * years(&settings) => "is past the limit of 60",
                Ok(theirs) => {
                    all.extend(moves(theirs));
                    continue;
                }
            };
            refusals.push(format!(" Link {} {why}.", index + 1));
        }
        let players = all.len() / years(&settings);
        all.extend(&self.figure.defaults().list(CLASS)[all.len()..]);
        settings.set_list(CLASS, all);
        settings.set(PLAYERS, players as f64);
        let outcome = match (players, links.len()) {
            (_, 0) => "There is no link here. Paste one to a line.".into(),
            (1, 1) => "The game is on the plot.".into(),
            (_, count) if players == count => {
                format!("All {count} games are on the plot, numbered in this order.")
            }
            (_, count) => format!(
                "{players} of the {count} games are on the plot, numbered in order.{}",
                refusals.concat()
            ),
        };
        (settings, outcome)
    }

    fn read(self, link: &str) -> Result<Settings, &'static str> {
        let link = link.replace("&amp;", "&").replace("%2A", "*").replace("%2a", "*");
        let link = link.trim_end_matches(['.', ',', ';', ')', '>', '"']);
        let pairs = link.split(['?', '&', '#']).filter_map(|pair| pair.split_once('='));
        let prefix = format!("{}.", self.figure.id);
        let own = pairs.map(|(key, text)| (key.strip_prefix(&prefix).unwrap_or(key), text));
        let is_a_setting = |pair: &(&str, &str)| self.figure.control(pair.0).is_ok();
        let (settings, problems) = self.figure.read(own.filter(is_a_setting));
        match moves(&settings).len() {
            _ if !problems.is_empty() => Err("is damaged"),
            0 => Err("holds no game of this figure"),
            played if played < years(&settings) => Err("is of a game that is not finished"),
            _ => Ok(settings),
        }
    }
}
