//! Reading a file into memory quickly.
//!
//! Page faults cost more than the copy, so a large buffer asks for huge pages and all threads fill it.
//! Mapping the file itself would be faster still, but crashes if another program truncates it.

use std::fs::File;
use std::io::{self, Seek};
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use deltapack_convert::Loaded;
use deltapack_core::memory::with_capacity;
use memmap2::MmapMut;
use rustix::buffer::spare_capacity;
use rustix::io::{pread, retry_on_intr};

use crate::traffic;

/// The size of a huge page.
const CHUNK_LEN: usize = 2 << 20;

/// What reads the first `len` bytes of `file`, of which a stream has taken some.
pub(crate) fn loader<'a>(
    file: Arc<File>,
    len: usize,
) -> impl FnOnce() -> io::Result<Loaded<'a>> + use<'a> {
    move || {
        let buffer: Loaded<'a> = match len < 2 * CHUNK_LEN {
            true => Box::new(read_small(&file, len)?),
            false => Box::new(read_large(&file, len)?),
        };
        // The bytes of the stream are counted already.
        traffic::READ.add(len.saturating_sub((&*file).stream_position()? as usize));
        Ok(buffer)
    }
}

/// The buffer is not cleared first, as it would be for a stream.
fn read_small(file: &File, len: usize) -> io::Result<Vec<u8>> {
    let mut buffer = with_capacity(len).map_err(|_| io::ErrorKind::OutOfMemory)?;
    while let offset = buffer.len()
        && offset < len
        && retry_on_intr(|| pread(file, spare_capacity(&mut buffer), offset as u64))? > 0
    {}
    buffer.truncate(len);
    Ok(buffer)
}

fn read_large(file: &File, len: usize) -> io::Result<MmapMut> {
    let mut buffer = MmapMut::map_anon(len)?;
    // Only a hint, which a kernel may not know.
    #[cfg(target_os = "linux")]
    let _ = buffer.advise(memmap2::Advice::HugePage);
    let chunks = buffer.chunks_mut(CHUNK_LEN).enumerate().collect();
    let results = deltapack_core::parallel::map(chunks, |(index, chunk)| {
        file.read_exact_at(chunk, (index * CHUNK_LEN) as u64)
    });
    results.into_iter().collect::<io::Result<()>>()?;
    Ok(buffer)
}
