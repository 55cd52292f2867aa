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

/// Two huge pages, so that it holds one wherever it lies.
const CHUNK_LEN: usize = 4 << 20;
/// A shorter buffer may be one of a small batch, which is joined to others and dropped.
const MIN_LEN: usize = 4 << 10;
const ALIGNMENT: usize = 64;

#[derive(Default)]
pub(crate) struct Arena(Mutex<State>);

#[derive(Default)]
struct State {
    /// The bytes so far. The first go on the heap, so that a short stream keeps no whole chunk.
    total: usize,
    /// A chunk, and how much of it has been handed out.
    current: Option<(Arc<MmapRaw>, usize)>,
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
        if before < CHUNK_LEN {
            return Ok(None);
        }
        let (chunk, start) = match &state.current {
            Some((chunk, used)) if size <= chunk.len() - used => (chunk.clone(), *used),
            // It would leave too much of a shared chunk unused.
            _ if size > CHUNK_LEN / 4 => (map(size)?, 0),
            _ => (map(CHUNK_LEN)?, 0),
        };
        if chunk.len() == CHUNK_LEN {
            state.current = Some((chunk.clone(), (start + size).next_multiple_of(ALIGNMENT)));
        }
        Ok(Some(Range { chunk, start, size }))
    }
}

fn map(len: usize) -> Result<Arc<MmapRaw>> {
    let chunk = MmapMut::map_anon(len).map_err(|_| exhausted::<u8>(len))?;
    // Only a hint, which a kernel may not know.
    #[cfg(target_os = "linux")]
    let _ = chunk.advise(memmap2::Advice::HugePage);
    Ok(Arc::new(chunk.into()))
}

/// INVARIANT: it lies within its chunk, is aligned, and no other range overlaps it.
struct Range {
    chunk: Arc<MmapRaw>,
    start: usize,
    size: usize,
}

impl Range {
    #[allow(unsafe_code)]
    fn filled<T: ArrowNativeType>(
        self,
        len: usize,
        fill: impl FnOnce(&mut [T]),
    ) -> ScalarBuffer<T> {
        assert_eq!(len * size_of::<T>(), self.size);
        // SAFETY: by the invariant, these bytes are ours alone. They are zeros, which are a `T`. The
        // buffer keeps the chunk alive, and nothing writes to them after `fill`.
        unsafe {
            let start = NonNull::new_unchecked(self.chunk.as_mut_ptr().add(self.start));
            fill(std::slice::from_raw_parts_mut(start.cast().as_ptr(), len));
            Buffer::from_custom_allocation(start, self.size, self.chunk).into()
        }
    }
}
