//! Choosing the chain of a column of integers.

use super::gzipped;
use super::plan::{Plan, candidates};
use crate::{Error, Result};

/// The size to make small.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    Plain,
    Gzipped,
}

impl Plan {
    /// The smallest chain for `values`, which must decode to Int32 unless `allow_narrow`.
    pub(super) fn choose(values: &[i32], allow_narrow: bool, goal: Goal) -> Result<Self> {
        if i32::try_from(values.len()).is_err() {
            return Err(Error::unrepresentable("a column has 2^31 rows or more"));
        }
        let mut plans = candidates(values, allow_narrow);
        plans.sort_by_key(|plan| plan.cost);
        match goal {
            Goal::Plain => Ok(plans[0]),
            Goal::Gzipped => gzipped::choose(&plans, values),
        }
    }
}
