//! A spec's table, read and bound to a model.

use std::cell::RefCell;
use std::sync::Arc;

use bionomic_core::data::{Bindings, Record, Sheet};
use bionomic_core::fitting::Errors;
use bionomic_core::{Arrange, InputError, Supply};
use bionomic_table::Table;
use serde::{Deserialize, Serialize};

use crate::DataSpec;
use crate::lab::Lab;

/// A figure holds its table's text, and so does a saved file.
pub const MOST_TABLE_BYTES: usize = 6_000_000;
const MOST_USUAL_INTERVALS: usize = 8;

/// The latest few are kept, since every figure and every move of a slider asks about the same text.
pub fn read_table(text: &Arc<str>) -> Result<Arc<Table>, InputError> {
    const MOST_KEPT: usize = 6;
    thread_local!(static LATEST: RefCell<Vec<(Arc<str>, Arc<Table>)>> = RefCell::default());
    if let Some(table) =
        LATEST.with_borrow(|latest| Some(latest.iter().find(|kept| kept.0 == *text)?.1.clone()))
    {
        return Ok(table);
    }
    if text.len() > MOST_TABLE_BYTES {
        let [size, most] = [text.len(), MOST_TABLE_BYTES].map(|bytes| bytes.div_ceil(1_000_000));
        return Err(InputError(format!(
            "The table has {size} MB, and a figure takes {most}. Leave out the columns that are not needed."
        )));
    }
    let table = Arc::new(bionomic_table::read(text).map_err(|fault| InputError(fault.0))?);
    LATEST.with_borrow_mut(|latest| {
        latest.truncate(MOST_KEPT - 1);
        latest.insert(0, (text.clone(), table.clone()));
    });
    Ok(table)
}

pub(super) fn sheet(table: &Table) -> Sheet<'_> {
    Sheet {
        columns: table.columns.iter().map(|column| (&*column.name, &column.values[..])).collect(),
        rows: &table.rows,
    }
}

/// A [`DataSpec`] with nothing left to its defaults.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evidence {
    pub table: Arc<str>,
    pub bindings: Bindings,
    /// Parameters, and variables for their starts, as the model spells them.
    pub estimate: Vec<String>,
    pub errors: Errors,
}

impl DataSpec {
    /// Without the names that the model lacks.
    pub fn suited_to(&self, lab: &Lab) -> Self {
        let is_known = |name: &String| lab.control_for(name).is_some() || lab.series_named(name).is_ok();
        let mut suited = self.clone();
        suited.inputs.retain(|input| lab.parameter_named(&input.0).is_ok());
        suited.observe.iter_mut().for_each(|pairs| pairs.retain(|pair| lab.series_named(&pair.0).is_ok()));
        suited.estimate.iter_mut().for_each(|names| names.retain(|name| lab.control_for(name).is_some()));
        suited.intervals.iter_mut().for_each(|names| names.retain(is_known));
        suited
    }
}

impl Evidence {
    pub fn of(lab: &Lab, spec: &DataSpec) -> Result<Self, InputError> {
        let given =
            Bindings { time: spec.time.clone(), inputs: spec.inputs.clone(), observe: spec.observe.clone() };
        let bindings = given.completed(&lab.model, &sheet(&*read_table(&spec.table)?))?;
        let mut evidence =
            Self { table: spec.table.clone(), bindings, estimate: Vec::new(), errors: spec.errors };
        let own_name = |name: &String| {
            let start =
                lab.states.iter().find(|entry| entry.control == *name && lab.parameter_named(name).is_err());
            Ok(start.map_or_else(|| lab.lever_named(name).map(|lever| lab.lever(lever)), Ok)?.name.clone())
        };
        evidence.estimate = match &spec.estimate {
            Some(names) => names.iter().map(own_name).collect::<Result<_, InputError>>()?,
            None => evidence.usual_estimates(lab),
        };
        Ok(evidence)
    }

    pub fn observed(&self) -> &[(String, String)] {
        self.bindings.observe.as_deref().unwrap_or_default()
    }

    pub fn is_an_input(&self, name: &str) -> bool {
        self.bindings.inputs.iter().any(|input| input.0 == name)
    }

    /// The parameters that bear on what is observed, and the starts that are plain numbers.
    fn usual_estimates(&self, lab: &Lab) -> Vec<String> {
        let observed = Vec::from_iter(self.observed().iter().map(|pair| pair.0.as_str()));
        let (parameters, states) = lab.model.behind(&observed);
        let parameters = parameters.into_iter().filter(|&index| !lab.model.parameters()[index].is_data());
        let is_free = |state: &usize| {
            self.errors != Errors::Process && lab.model.formula_starts().all(|own| own != *state)
        };
        let entries = parameters.filter_map(|index| lab.parameters.get(index));
        let entries = entries.chain(states.into_iter().filter(is_free).map(|state| &lab.states[state]));
        entries.filter(|entry| !self.is_an_input(&entry.name)).map(|entry| entry.name.clone()).collect()
    }

    /// The model's constants that move with the estimates.
    pub(super) fn derived<'a>(&self, lab: &'a Lab) -> Vec<&'a str> {
        let is_estimated = |index: &usize| self.estimate.contains(&lab.model.parameters()[*index].name);
        let is_input = |index: &usize| self.is_an_input(&lab.model.parameters()[*index].name);
        let constants = lab.constants(&crate::Settings::default()).into_iter().map(|constant| constant.0);
        constants
            .filter(|name| {
                Some(lab.model.behind(&[name]).0)
                    .is_some_and(|own| own.iter().any(is_estimated) && !own.iter().any(is_input))
            })
            .collect()
    }

    pub(super) fn usual_intervals(&self, lab: &Lab) -> Vec<String> {
        let mut derived = self.derived(lab);
        // It is what a reader most often came for.
        derived.arrange_by(|name| f64::from(*name != "MSY"));
        derived
            .into_iter()
            .map(String::from)
            .chain(self.estimate.iter().cloned())
            .take(MOST_USUAL_INTERVALS)
            .collect()
    }

    /// All the rows. Each series of data must have a column, or a value of its own.
    pub(super) fn record(&self, lab: &Lab) -> Result<Record, InputError> {
        let mut data = lab.model.data().map(|index| &lab.model.parameters()[index]);
        if let Some(known) = data.find(|known| known.supply == Supply::Data && !self.is_an_input(&known.name))
        {
            return Err(InputError(format!(
                "{} is data, and no column has its name. Say which column is that input.",
                known.name
            )));
        }
        Record::new(&lab.model, &sheet(&*read_table(&self.table)?), &self.bindings)
    }
}
