//! Memory for the buffers of a long stream, on huge pages.
//!
//! A reader that keeps the batches makes each page a new one, and faulting those in one by one took
//! a quarter of a scan.

use std::ptr::NonNull;
use std::sync::{Arc, Mutex, PoisonError};

use arrow_buffer::{ArrowNativeType, Buffer, MutableBuffer, ScalarBuffer};
use deltapack_core::Result;
use deltapack_core::memory::exhausted;
use memmap2::{MmapMut, MmapRaw};

const HUGE_PAGE: usize = 2 << 20;
/// A shorter buffer may be one of a small batch, which is joined to others and dropped.
const MIN_LEN: usize = 4 << 10;
const ALIGNMENT: usize = 64;

#[derive(Default)]
pub(crate) struct Arena(Mutex<State>);

#[derive(Default)]
struct State {
    /// The bytes so far. The first go on the heap, so that a short stream keeps no whole page.
    total: usize,
    /// What is left of the latest page.
    free: Option<Range>,
}

impl Arena {
    /// A buffer of `len` values, which are 0 until `fill` has set them.
    pub(super) fn filled<T: ArrowNativeType>(
        &self,
        len: usize,
        fill: impl FnOnce(&mut [T]),
    ) -> Result<ScalarBuffer<T>> {
        let size = len.saturating_mul(size_of::<T>());
        let Some(range) = self.reserve(size)? else {
            let buffer = MutableBuffer::try_from_len_zeroed(size);
            let mut buffer = buffer.map_err(|_| exhausted::<T>(len))?;
            fill(buffer.typed_data_mut());
            return Ok(buffer.into());
        };
        Ok(range.filled(len, fill))
    }

    /// `values` themselves, or a copy. Their memory then serves the next file, and faults no more.
    pub(super) fn adopt<T: ArrowNativeType>(&self, values: Vec<T>) -> Result<ScalarBuffer<T>> {
        Ok(match self.reserve(size_of_val(&*values))? {
            Some(range) => range.filled(values.len(), |copy| copy.copy_from_slice(&values)),
            None => values.into(),
        })
    }

    /// `None` if the heap is the better place.
    fn reserve(&self, size: usize) -> Result<Option<Range>> {
        if size < MIN_LEN {
            return Ok(None);
        }
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let before = state.total;
        state.total = before.saturating_add(size);
        if before < HUGE_PAGE {
            return Ok(None);
        }
        let free = match &mut state.free {
            Some(free) if size <= free.size => free,
            // It would leave too much of a shared page unused.
            _ if size > HUGE_PAGE / 2 => return Range::map(size).map(Some),
            free => free.insert(Range::map(HUGE_PAGE)?),
        };
        Ok(Some(free.split_off(size)))
    }
}

/// INVARIANT: it lies within its map, is aligned, and no other range overlaps it.
struct Range {
    map: Arc<MmapRaw>,
    start: usize,
    size: usize,
}

impl Range {
    /// A new one, which starts where a huge page does. The rest of its map is never touched.
    fn map(size: usize) -> Result<Self> {
        let map = MmapMut::map_anon(size.saturating_add(HUGE_PAGE));
        let map = map.map_err(|_| exhausted::<u8>(size))?;
        let start = map.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
        // Only a hint, which a kernel may not know.
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        let map = Arc::new(map.into());
        Ok(Self { map, start, size })
    }

    /// Its first `size` bytes. Its own size must be no less, and a multiple of the alignment.
    fn split_off(&mut self, size: usize) -> Self {
        let (map, start) = (self.map.clone(), self.start);
        let taken = size.next_multiple_of(ALIGNMENT);
        (self.start, self.size) = (start + taken, self.size - taken);
        Self { map, start, size }
    }

    #[allow(unsafe_code)]
    fn filled<T: ArrowNativeType>(
        self,
        len: usize,
        fill: impl FnOnce(&mut [T]),
    ) -> ScalarBuffer<T> {
        assert_eq!(len * size_of::<T>(), self.size);
        // SAFETY: by the invariant, these bytes are ours alone. They are zeros, which are a `T`. The
        // buffer keeps the map alive, and nothing writes to them after `fill`.
        unsafe {
            let start = NonNull::new_unchecked(self.map.as_mut_ptr().add(self.start));
            fill(std::slice::from_raw_parts_mut(start.cast().as_ptr(), len));
            Buffer::from_custom_allocation(start, self.size, self.map).into()
        }
    }
}
