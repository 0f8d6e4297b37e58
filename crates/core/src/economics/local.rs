//! The model and its first derivatives at one state and effort.

use nalgebra::{DMatrix, DVector};

use super::{Roles, SteadyState};
use crate::expression::Tape;
use crate::{InputError, System, linear};

/// The row of [`Local::table`], counted from the last rate.
#[derive(Clone, Copy)]
pub(super) enum Objective {
    Catch = 0,
    Rent = 1,
}

pub(super) struct Sensitivities {
    tape: Tape,
    parameters: Vec<f64>,
    pub effort: usize,
}

impl Sensitivities {
    pub fn new(system: &System, roles: Roles) -> Result<Self, InputError> {
        let effort = system.parameter_index(roles.effort)?;
        let tape = system.sensitivity_tape(&[roles.catch, roles.rent], &[effort])?;
        Ok(Self { tape, parameters: system.parameters.clone(), effort })
    }

    pub fn at(&self, state: Vec<f64>, effort: f64) -> Local {
        let mut parameters = self.parameters.clone();
        parameters[self.effort] = effort;
        let size = state.len() + 2;
        let table = DMatrix::from_column_slice(size, size, self.tape.evaluator(&parameters).at_state(&state));
        Local { effort, state, table }
    }
}

#[derive(Clone)]
pub(super) struct Local {
    pub effort: f64,
    pub state: Vec<f64>,
    /// Rows: the rates, the catch, the rent. Columns: the derivative by each state, by effort, the value.
    pub table: DMatrix<f64>,
}

impl Local {
    pub fn value(&self, objective: Objective) -> f64 {
        self.table[(self.state.len() + objective as usize, self.state.len() + 1)]
    }

    /// At zero effort, the limit as effort falls to zero.
    fn per_effort(&self, objective: Objective) -> f64 {
        let n = self.state.len();
        if self.effort > 0.0 {
            self.value(objective) / self.effort
        } else {
            self.table[(n + objective as usize, n)]
        }
    }

    pub fn catch_per_effort(&self) -> f64 {
        self.per_effort(Objective::Catch)
    }

    pub fn rent_per_effort(&self) -> f64 {
        self.per_effort(Objective::Rent)
    }

    pub fn steady(&self) -> SteadyState {
        let catch = self.value(Objective::Catch);
        let rent = self.value(Objective::Rent);
        SteadyState { effort: self.effort, state: self.state.clone(), catch, rent }
    }

    fn minus_jacobian(&self) -> DMatrix<f64> {
        DMatrix::from_fn(self.state.len(), self.state.len(), |i, j| -self.table[(i, j)])
    }

    fn response(&self, column: usize) -> Option<DVector<f64>> {
        let push = DVector::from_fn(self.state.len(), |i, _| self.table[(i, column)]);
        linear::solve_unchecked(self.minus_jacobian(), &push)
    }

    pub fn newton_step(&self) -> Option<DVector<f64>> {
        self.response(self.state.len() + 1)
    }

    /// How the steady state moves with effort.
    pub fn tangent(&self) -> Option<DVector<f64>> {
        self.response(self.state.len())
    }

    /// This determinant changes sign at a fold or an exchange of stability, though not at a Hopf point.
    pub fn could_attract(&self) -> bool {
        linear::determinant(self.minus_jacobian()).0 > 0.0
    }

    /// The bounded costates, from `(θI − Jᵀ)λ = ∇objective`, and the switching function.
    pub fn pontryagin(&self, objective: Objective, discount: f64) -> Option<(Vec<f64>, f64)> {
        let n = self.state.len();
        let row = n + objective as usize;
        let matrix = DMatrix::from_fn(n, n, |i, j| discount * f64::from(i == j) - self.table[(j, i)]);
        let costates = linear::solve_unchecked(matrix, &DVector::from_fn(n, |i, _| self.table[(row, i)]))?;
        let switching = self.table[(row, n)] + (0..n).map(|i| costates[i] * self.table[(i, n)]).sum::<f64>();
        switching.is_finite().then(|| (costates.as_slice().to_vec(), switching))
    }
}
