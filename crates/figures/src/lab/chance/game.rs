//! What a player sees: only the surveys, until the end; and then the truth, and the rules under the same luck.

use bionomic_core::chance::{Rule, Sea, Stepping};
use bionomic_core::{Arrange, InputError, System};
use bionomic_plot::markup::literal;
use bionomic_plot::{Axis, Chart, Creature, Ink, Mark, Marker, Point, Shoal};

use super::{Input, Levers, fan, rules, voyage};
use crate::lab::Lab;
use crate::lab::axes::fitted;
use crate::lab::sayings::with_caveats;
use crate::{Quantities, Scene, Table};

/// In a sea that is as full as its axis goes.
const FISH: f64 = 70.0;
const MOST_LISTED: usize = 5;

/// One way through the years.
struct Career {
    /// The stock, each thing that is seen, and then any secret, as each year begins.
    series: Vec<Vec<f64>>,
    /// The stock's lowest so far, as each year begins. A flow may dip within a year.
    lows: Vec<f64>,
    catches: Vec<f64>,
    stop: Option<String>,
}

impl Career {
    /// Under a rule, there are no `moves`. The sea has one series for each of `count`.
    fn of(sea: &Sea, stepping: Stepping, count: usize, moves: Option<&[f64]>) -> Result<Self, InputError> {
        let mut herd = sea.herd(1, stepping)?;
        let mut series = vec![Vec::new(); count];
        let mut lows = Vec::new();
        let mut catches = Vec::new();
        loop {
            series.iter_mut().enumerate().for_each(|(index, values)| values.push(herd.values(index)[0]));
            lows.push(herd.lowest()[0]);
            match moves.map(|moves| moves.get(catches.len())) {
                Some(Some(&next)) => herd.steer(next),
                Some(None) => break,
                None => {}
            }
            let before = herd.values(count)[0];
            if !herd.advance() {
                break;
            }
            catches.push(herd.values(count)[0] - before);
        }
        Ok(Self { series, lows, catches, stop: herd.stop().map(String::from) })
    }

    /// Its lowest stock, and its mean catch.
    fn score(&self) -> Point {
        [self.lows[self.lows.len() - 1], self.catches.iter().sum::<f64>() / self.catches.len().max(1) as f64]
    }
}

/// The first is at year 1.
fn by_year(values: &[f64]) -> impl ExactSizeIterator<Item = Point> {
    values.iter().enumerate().map(|(index, &value)| [index as f64 + 1.0, value])
}

fn bars(values: &[f64], ink: Ink) -> impl Iterator<Item = Mark> {
    by_year(values).map(move |[x, y]| {
        Mark::area([[x - 0.36, 0.0], [x - 0.36, y], [x + 0.36, y], [x + 0.36, 0.0]], ink).strong().ornament()
    })
}

struct Board<'a> {
    lab: &'a Lab,
    input: &'a Input,
    levers: &'a Levers,
    level: f64,
    yours: Career,
}

pub fn scene(lab: &Lab, system: &System, input: &Input) -> Result<Scene, InputError> {
    let times = input.times(lab, 0);
    let series = [&input.plotted[..1], &input.sees, &input.plotted[1..]].concat();
    let by_hand = input.sea(lab, system, &times, &series, Rule::ByHand)?;
    // One stepping for all, so that no move changes the years before it.
    let chosen = by_hand.choose(voyage::accuracy(1, 1))?.stepping;
    let stepping = Stepping::Halved { longest: by_hand.step(chosen).min(1.0 / 32.0), more: 0 };
    let played = |moves: &Vec<f64>| Career::of(&by_hand, stepping, series.len(), Some(moves));
    let board = Board {
        lab,
        input,
        levers: input.levers.as_ref().expect("the page names the control"),
        level: input.level.map_or(0.0, |level| level.value(system)),
        yours: played(&input.games[0])?,
    };
    let scene = if input.games.len() == 1 && input.games[0].len() < times.len() - 1 {
        board.in_play()
    } else {
        let ruled = |rule: &String| {
            let sea = input.sea(lab, system, &times, &series, Rule::Within(rule, board.levers.bounds))?;
            Career::of(&sea, stepping, series.len(), None)
        };
        let rules = input.rules.iter().map(ruled).collect::<Result<Vec<_>, _>>()?;
        board.at_the_end(&rules, &input.games[1..].iter().map(played).collect::<Result<Vec<_>, _>>()?)
    };
    let stop = Vec::from_iter(board.yours.stop.as_deref().map(literal));
    Ok(Scene { sentence: with_caveats(&scene.sentence, &stop), ..scene })
}

impl Board<'_> {
    fn years(&self) -> Axis {
        Axis::new("year", 0.0, self.input.span + 1.0)
    }

    /// Those of the end are there in every year, with no value.
    fn quantities(&self, is_over: bool) -> Quantities {
        let Career { catches, series, .. } = &self.yours;
        let [lowest, mean] = self.yours.score();
        let mut quantities = Quantities::default()
            .with("year", (catches.len() as f64 + 1.0).min(self.input.span))
            .with("years", self.input.span)
            .with("level", self.level)
            .with("over", f64::from(is_over))
            .with("catch_last", catches.last().copied())
            .with("asked_last", self.input.games[0].last().copied())
            .with("catch_total", catches.iter().sum::<f64>())
            .with("catch_mean", mean)
            .with("lowest", is_over.then_some(lowest));
        for (&seen, values) in self.input.sees.iter().zip(&series[1..]) {
            quantities.set(&format!("{}_now", self.lab.series(seen).name), values.last().copied());
        }
        for name in &self.input.rules {
            quantities.set_each(&[&format!("{name}_lowest"), &format!("{name}_catch")], None);
        }
        quantities
    }

    fn in_play(&self) -> Scene {
        let Self { lab, input, levers, yours, .. } = self;
        let first = lab.series(input.sees[0]);
        let reach = lab.reach(input.sees[0]);
        let latest = yours.series[1].last().copied().unwrap_or(0.0);
        let shoal = Shoal {
            creature: Creature::Fish,
            ink: Ink::Blue,
            count: (FISH * latest / reach).clamp(0.0, 2.0 * FISH),
        };
        let is_the_stock = first.unit == lab.series(input.plotted[0]).unit
            && (reach / lab.reach(input.plotted[0]) - 1.0).abs() < 0.3;
        let up = fitted(&first.axis_title(), yours.series[1].iter().copied().chain([0.0, 0.9 * reach]));
        let surveys =
            Chart::new(self.years(), up).with(is_the_stock.then(|| fan::too_low(self.level))).with([
                Mark::curve(by_year(&yours.series[1]), Ink::Blue).thin().faint().name(&first.title),
                Mark::beads(by_year(&yours.series[1]), Ink::Blue).ornament(),
                Mark::point([yours.series[1].len() as f64, latest], Marker::Filled, Ink::Blue).ornament(),
            ]);
        let control = lab.parameter(levers.control);
        let moves = &input.games[0];
        let mut decisions = Chart::new(
            self.years(),
            Axis::new(control.axis_title(), levers.bounds.0.min(0.0), levers.bounds.1),
        )
        .with(bars(moves, Ink::Gold))
        .with([Mark::curve(by_year(moves), Ink::Gold).hidden().name(&control.title)]);
        // The page puts its own slider here.
        decisions.handle[1] = Some(String::new());

        let title = lab.plain_title(&first.name);
        let article = if title == first.name || title.starts_with("the ") { "" } else { "the " };
        let mut sentence =
            format!("Year {{year}} of {{years}}: {article}{title} is {{{}_now}} {}", first.name, first.unit);
        sentence = sentence.trim_end().to_string() + ".";
        let is_a_quota = !control.unit.is_empty() && lab.catch_title(input).ends_with(&control.unit);
        let last = moves.last().zip(yours.catches.last());
        let is_short = is_a_quota && last.is_some_and(|(asked, landed)| *landed < 0.99 * asked);
        sentence += match yours.catches.len() {
            0 => " Land all that you can, but never let the true stock fall below {level:4}.",
            _ if is_short => {
                " Last year the boats found only {catch_last} of the {asked_last} that you allowed."
            }
            _ => " Last year you landed {catch_last}, and so far {catch_mean} a year.",
        };
        let mut scene = Scene::new(self.quantities(false), sentence);
        for entry in input.sees[1..].iter().map(|&seen| lab.series(seen)) {
            scene.readouts.push((entry.axis_title(), format!("{{{}_now}}", entry.name)));
        }
        scene
            .picture(bionomic_plot::Sea { boats: 0.0, shoals: vec![shoal] })
            .picture(surveys)
            .picture(decisions)
    }

    fn at_the_end(&self, ruled: &[Career], class: &[Career]) -> Scene {
        let Self { lab, input, yours, level, .. } = self;
        let has_played = yours.catches.len() as f64 == input.span || class.is_empty();
        let mut quantities = self.quantities(true).with("players", class.len() as f64);
        // Each with its title and the stem of its quantities.
        let mut entrants = Vec::from_iter(
            input.rules.iter().zip(ruled).map(|(name, career)| (lab.plain_title(name), name.clone(), career)),
        );
        entrants.extend(has_played.then(|| ("you".into(), "your".into(), yours)));
        let standing = |career: &Career| {
            let [lowest, catch] = career.score();
            // Rounded, so that the same catches tie however they were added up.
            (lowest >= *level && career.stop.is_none(), catch as f32)
        };
        let by_merit = |a: &Career, b: &Career| {
            standing(b).partial_cmp(&standing(a)).unwrap_or(std::cmp::Ordering::Equal)
        };
        let mut players = Vec::from_iter(
            class
                .iter()
                .zip(1..)
                .map(|(career, number)| (format!("player {number}"), format!("player{number}"), career)),
        );
        players.arrange(|a, b| by_merit(a.2, b.2));
        entrants.extend(players.into_iter().take(MOST_LISTED));
        entrants.arrange(|a, b| by_merit(a.2, b.2));
        let mut table = Table::new(
            "The same years, under each",
            &["managed by", "mean catch", "lowest stock", "stayed safe"],
        );
        for (title, stem, career) in &entrants {
            quantities
                .set_each(&[&format!("{stem}_lowest"), &format!("{stem}_catch")], Some(&career.score()));
            let safety = if standing(career).0 { "yes" } else { "no" };
            table = table.row(&[title, &format!("{{{stem}_catch}}"), &format!("{{{stem}_lowest}}"), safety]);
        }
        let beaten = ruled.iter().filter(|rule| by_merit(yours, rule).is_lt()).count();
        let tied = ruled.iter().filter(|rule| by_merit(yours, rule).is_eq()).count();
        let fell_in = yours.lows.iter().position(|stock| stock < level);
        quantities.set("beaten", beaten as f64);
        quantities.set("fell_in", fell_in.map(|year| year as f64));
        quantities.set("safe_players", class.iter().filter(|career| standing(career).0).count() as f64);
        let mut sentence = match fell_in {
            _ if !has_played => String::new(),
            Some(0) => "You landed {catch_mean} a year. The stock was below {level:4} from the start.".into(),
            Some(_) => "You landed {catch_mean} a year, but in year {fell_in} the stock fell below {level:4}. It went down to {lowest}.".into(),
            None => "You landed {catch_mean} a year, and kept the stock safe: its lowest was {lowest}.".into(),
        };
        if has_played && fell_in.is_none() && !ruled.is_empty() {
            sentence += &match beaten {
                0 if tied > 0 => " You did exactly as well as a rule, and no better.".into(),
                0 if ruled.len() == 1 => {
                    " The rule did better, with the same surveys and the same luck.".into()
                }
                1 if ruled.len() == 1 => " You beat the rule. Was it skill? Try a new sea.".into(),
                0 => " Every rule did better, with the same surveys and the same luck.".into(),
                _ if beaten == ruled.len() => " You beat every rule. Was it skill? Try a new sea.".into(),
                _ => format!(
                    " You beat {{beaten}} of the {} rules, which had the same surveys and the same luck.",
                    ruled.len()
                ),
            };
        }
        if !class.is_empty() {
            sentence += " Of the class’s {players}, {safe_players} kept the stock safe.";
        }
        let shown = has_played.then_some(yours);
        Scene::new(quantities, sentence.trim())
            .picture(self.stocks(shown, ruled, class))
            .picture(self.scores(shown, ruled, class))
            .table(table)
    }

    fn stocks(&self, yours: Option<&Career>, ruled: &[Career], class: &[Career]) -> Chart {
        let Self { lab, input, .. } = self;
        let all = || yours.into_iter().chain(ruled).chain(class);
        let title =
            format!("the true {}", lab.series(input.plotted[0]).axis_title().trim_start_matches("the "));
        let up = fitted(
            &title,
            all()
                .flat_map(|career| career.series[0].iter().map(|stock| 1.05 * stock))
                .chain([0.0, self.level]),
        );
        let curve = |career: &Career, ink: Ink| Mark::curve(by_year(&career.series[0]), ink);
        let is_comparable = input.sees[0] != input.plotted[0]
            && lab.series(input.sees[0]).unit == lab.series(input.plotted[0]).unit;
        let players = class.iter().zip(1..).map(|(career, number)| {
            curve(career, Ink::Muted).fine().faint().series(format!("player {number}"))
        });
        let rules = ruled.iter().zip(&input.rules).enumerate();
        let secret = input.plotted.get(1).zip(all().next()).map(|(&secret, career)| {
            // A map draws its secrets in its first step.
            let values = by_year(&career.series[1 + input.sees.len()]).skip(1);
            Mark::curve(values, Ink::Text).dotted().label(lab.plain_title(&lab.series(secret).name))
        });
        Chart::new(self.years(), up)
            .with([fan::too_low(self.level)])
            .with(secret)
            .with(players)
            .with(rules.map(|(index, (career, name))| {
                curve(career, rules::ink(index)).thin().name(lab.plain_title(name))
            }))
            .with(
                yours
                    .filter(|_| is_comparable)
                    .map(|yours| Mark::beads(by_year(&yours.series[1]), Ink::Rule).series("your surveys")),
            )
            .with(yours.map(|yours| curve(yours, Ink::Blue).label("you")))
    }

    fn scores(&self, yours: Option<&Career>, ruled: &[Career], class: &[Career]) -> Chart {
        let Self { lab, input, level, .. } = self;
        let scores = Vec::from_iter(yours.into_iter().chain(ruled).chain(class).map(Career::score));
        let along = fitted(
            "the lowest that the stock fell",
            scores.iter().map(|score| 1.15 * score[0]).chain([0.0, 1.5 * level]),
        );
        let up = fitted(
            &lab.catch_title(input),
            scores.iter().flat_map(|score| [0.92 * score[1], 1.06 * score[1]]),
        );
        let chart = Chart::plane(along, up);
        let danger = chart.band(chart.x.scale.min, *level, Ink::Orange).label("too low").ornament();
        let players = class.iter().zip(1..).map(|(career, number)| {
            Mark::point(career.score(), Marker::Hollow, Ink::Muted)
                .label(format!("{number}"))
                .name(format!("player {number}"))
        });
        let rules = ruled.iter().zip(&input.rules).enumerate().map(|(index, (career, name))| {
            Mark::point(career.score(), rules::marker(index), rules::ink(index)).label(lab.plain_title(name))
        });
        let you = yours.map(|yours| Mark::point(yours.score(), Marker::Diamond, Ink::Blue).label("you"));
        chart.with([danger]).with(you).with(rules).with(players)
    }
}
