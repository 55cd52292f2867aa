//! Choosing the chain of a column of integers.

use super::gzipped;
use super::plan::{End, Plan, apply, bare_end, least_end_cost, packed_ends, steps_cost};
use super::survey::{Range, Steps, promising_steps};
use crate::encoding::{DataType, IntegerChain};
use crate::{Error, Result};

/// Up to this many values take fewer bytes, even as Int32, than the map of any step would.
const SHORT: usize = 10;

/// The size to make small.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    Plain,
    Gzipped,
}

/// The smallest chain for `values`, which must decode to Int32 unless `allow_narrow`.
pub(super) fn choose(values: &[i32], allow_narrow: bool, goal: Goal) -> Result<Plan<'_>> {
    let len = values.len();
    if i32::try_from(len).is_err() {
        return Err(Error::unrepresentable("a column has 2^31 rows or more"));
    }
    let narrowest = allow_narrow.then(|| bare_end(Steps::none(len), Range::of(values), true));
    let end = narrowest.flatten().unwrap_or(End::Bytes(DataType::Int32));
    let bare = Plan {
        chain: IntegerChain::new(values),
        end,
        cost: end.cost(len),
    };
    match goal {
        _ if len <= SHORT => Ok(bare),
        Goal::Plain => smallest(bare, values),
        Goal::Gzipped => gzipped::smallest(bare, values),
    }
}

/// The plan for `values` that takes the fewest bytes, which may be `best` itself.
fn smallest<'v>(mut best: Plan<'v>, values: &'v [i32]) -> Result<Plan<'v>> {
    for steps in promising_steps(values) {
        let maps = steps_cost(steps, values);
        if maps + least_end_cost(steps.len) >= best.cost {
            continue;
        }
        let Some(chain) = apply(steps, values)? else {
            continue;
        };
        let range = Range::of(chain.values());
        let ends = bare_end(steps, range, false)
            .into_iter()
            .chain(packed_ends(chain.values(), range).into_iter().flatten());
        if let Some(end) = ends.min_by_key(|end| end.cost(steps.len))
            && let cost = maps + end.cost(steps.len)
            && cost < best.cost
        {
            best = Plan { chain, end, cost };
        }
    }
    Ok(best)
}
