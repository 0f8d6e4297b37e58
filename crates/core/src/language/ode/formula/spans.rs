//! What reaches across variables or across time: `sum`, `shift`, a network and `delay`.

use super::{Network, OdeParser};
use crate::language::formula::constant;
use crate::language::{MOST_NODES, ModelError, Parsed, lower};
use crate::model::source::{Formula, Position, Term};

impl OdeParser<'_> {
    fn expect(&mut self, word: &str) -> Parsed {
        if self.eat(word) { Ok(()) } else { Err(self.expected(word)) }
    }

    /// Reads a formula and what ends it, and keeps it out of the output.
    fn aside(&mut self, end: &str) -> Result<Formula, ModelError> {
        let start = self.output.len();
        self.nested(0)?;
        self.expect(end).map(|()| self.output.split_off(start))
    }

    /// XPPAUT cuts it to a whole number.
    fn whole(&mut self, end: &str) -> Result<i64, ModelError> {
        let at = self.at();
        let value = lower::number(&self.aside(end)?, &|_| None).ok().filter(|value| value.abs() < 1e9);
        value
            .map(|value| value as i64)
            .ok_or_else(|| at.error("An index that is not a fixed number is not supported."))
    }

    fn name_before_a_comma(&mut self) -> Result<String, ModelError> {
        self.expect("(")?;
        let at = self.at();
        match &self.aside(",")?[..] {
            [(Term::Name(name), _)] => Ok(name.clone()),
            _ => Err(at.error("Expected a variable's name.")),
        }
    }

    /// Counts what one more term of a sum has written, and adds it to those before.
    fn add_term(&mut self, start: usize, is_first: bool, at: Position) -> Parsed {
        self.file.size.update(|size| size + self.output.len() - start);
        self.output.extend((!is_first).then_some((Term::Infix('+'), at)));
        match self.file.size.get() > 4 * MOST_NODES {
            true => Err(at.error("Written out in full, the sums make too large a model.")),
            false => Ok(()),
        }
    }

    /// `sum(0,9)of(…)`.
    pub(super) fn sum(&mut self, at: Position) -> Parsed {
        self.expect("(")?;
        let from = self.whole(",")?;
        let to = self.whole(")")?;
        if to < from || self.counter.is_some() {
            return Err(at.error("A sum that is empty, or within another, is not supported."));
        }
        let body = self.next;
        for counter in from..=to {
            (self.next, self.counter) = (body, Some(counter));
            let start = self.output.len();
            self.bracketed("of(")?;
            self.add_term(start, counter == from, at)?;
        }
        self.counter = None;
        Ok(())
    }

    fn shifted(&mut self, name: &str, by: i64, at: Position) -> Parsed {
        let found = self
            .file
            .shifted(name, by)
            .ok_or_else(|| at.error(format!("Nothing is declared {by} places after {name}.")))?;
        self.push(Term::Name(found.clone()), at);
        Ok(())
    }

    /// `shift(u0,3)`.
    pub(super) fn shift(&mut self, at: Position) -> Parsed {
        let name = self.name_before_a_comma()?;
        let by = self.whole(")")?;
        self.shifted(&name, by, at)
    }

    /// `k(3)`.
    pub(super) fn network(&mut self, network: &Network, at: Position) -> Parsed {
        self.expect("(")?;
        let output = self.whole(")")?;
        let unfit = || at.error(format!("{} does not fit its table or its variables.", network.name));
        let table = self
            .file
            .tables
            .iter()
            .find(|table| table.name.eq_ignore_ascii_case(&network.table))
            .ok_or_else(unfit)?;
        let weights = (self.declared)(&format!("{}_at", table.name)).ok_or_else(unfit)?;
        let root = (self.declared)(&network.root).ok_or_else(unfit)?;
        for (index, (entry, place)) in network.terms(output).ok_or_else(unfit)?.into_iter().enumerate() {
            let start = self.output.len();
            self.output.extend(constant(table.place(entry).ok_or_else(unfit)?, at));
            self.push(Term::Call { name: weights.clone(), arguments: 1 }, at);
            self.shifted(&root, place, at)?;
            self.push(Term::Infix('*'), at);
            self.add_term(start, index == 0, at)?;
        }
        Ok(())
    }

    /// `delay(x,tau)`. Before the start, XPPAUT has zero, or the formula of `x(0)=`, and not the starting value.
    pub(super) fn delay(&mut self, at: Position) -> Parsed {
        let name = self.name_before_a_comma()?;
        let lag = self.aside(")")?;
        if !self.file.rows[0][..self.file.variables].contains(&name) {
            return Err(at.error(format!("{name} is not a variable, and only a variable can be delayed.")));
        }
        if !self.file.keeps_its_past {
            return Err(at.error("Delays are ignored by XPPAUT unless the file has a line such as @ delay=10, and is a flow. Add one."));
        }
        let then = [&[(Term::Name("t".into()), at)], &lag[..], &[(Term::Infix('-'), at)]].concat();
        let history = self.file.histories.iter().find(|history| history.0 == name).map(|history| &history.1);
        if let Some(history) = history {
            self.output.extend(
                then.iter().cloned().chain(constant(self.file.start, at)).chain([(Term::Infix('<'), at)]),
            );
            let earlier = |(term, _): &(Term, Position)| match term {
                Term::Name(name) if name == "t" => then.clone(),
                _ => vec![(term.clone(), at)],
            };
            self.output.extend(history.iter().flat_map(earlier));
        }
        self.output.extend(then);
        self.push(Term::Call { name, arguments: 1 }, at);
        self.output.extend(history.map(|_| (Term::Call { name: "if".into(), arguments: 3 }, at)));
        Ok(())
    }
}
