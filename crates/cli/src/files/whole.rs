//! Reading a large file into memory quickly.
//!
//! Page faults cost more than the copy, so the buffer asks for huge pages and all threads fill it.
//! Mapping the file itself would be faster still, but crashes if another program truncates it.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;

use memmap2::MmapMut;

/// The size of a huge page.
const CHUNK_LEN: usize = 2 << 20;

/// The first `len` bytes of `file`; `None` if they are too few to gain from this.
pub(super) fn read(file: &File, len: usize) -> io::Result<Option<MmapMut>> {
    if len < 2 * CHUNK_LEN {
        return Ok(None);
    }
    let mut buffer = MmapMut::map_anon(len)?;
    // Only a hint, which a kernel may not know.
    #[cfg(target_os = "linux")]
    let _ = buffer.advise(memmap2::Advice::HugePage);
    let chunks = buffer.chunks_mut(CHUNK_LEN).enumerate().collect();
    let results = deltapack_core::parallel::map(chunks, |(index, chunk)| {
        file.read_exact_at(chunk, (index * CHUNK_LEN) as u64)
    });
    results.into_iter().collect::<io::Result<()>>()?;
    Ok(Some(buffer))
}
