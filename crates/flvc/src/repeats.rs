//! Counting the positions that occur more than once.

use std::iter;

use deltapack_core::Result;
use deltapack_core::memory::collect;

use crate::Region;

pub(crate) fn count(positions: &[[i32; 3]]) -> Result<u64> {
    let Some(region) = Region::around(None, positions) else {
        return Ok(0);
    };
    let size = region.size();
    let cells = size.into_iter().fold(1, u64::saturating_mul);
    // A bit for each cell is faster than a sort, and is used if it takes no more memory.
    if cells / 8 > size_of_val(positions) as u64 {
        let mut sorted = collect(positions.iter().copied())?;
        sorted.sort_unstable();
        sorted.dedup();
        return Ok((positions.len() - sorted.len()) as u64);
    }
    let mut taken = collect(iter::repeat_n(0_u8, cells.div_ceil(8) as usize))?;
    let is_repeat = |position: &[i32; 3]| {
        let offset = |axis: usize| u64::from(position[axis].abs_diff(region.min[axis]));
        let cell = (offset(0) * size[1] + offset(1)) * size[2] + offset(2);
        let (byte, bit) = (&mut taken[(cell / 8) as usize], 1 << (cell % 8));
        std::mem::replace(byte, *byte | bit) & bit != 0
    };
    Ok(positions.iter().map(is_repeat).map(u64::from).sum())
}

#[cfg(test)]
mod tests {
    use super::count;

    #[test]
    fn dense_and_sparse_models_count_alike() {
        for far in [3, i32::MAX] {
            let positions = [[-1, 0, 2], [far, 1, 0], [-1, 0, 2], [-1, 2, 0], [-1, 0, 2]];
            assert_eq!(count(&positions).unwrap(), 2);
        }
        assert_eq!(count(&[]).unwrap(), 0);
    }
}
