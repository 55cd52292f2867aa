//! Reading a large file into memory quickly.
//!
//! Page faults cost more than the copy, so the buffer asks for huge pages and all threads fill it.
//! Mapping the file itself would be faster still, but crashes if another program truncates it.

use std::fs::File;
use std::io::{self, Seek};
use std::os::unix::fs::FileExt;

use deltapack_convert::Loaded;
use memmap2::MmapMut;

use crate::traffic;

/// The size of a huge page.
const CHUNK_LEN: usize = 2 << 20;

/// What reads the first `len` bytes of `file`; `None` if they are too few to gain from this.
pub(crate) fn loader<'a>(
    file: &File,
    len: u64,
) -> Option<impl FnOnce() -> io::Result<Loaded<'a>> + use<'a>> {
    let len = usize::try_from(len)
        .ok()
        .filter(|&len| len >= 2 * CHUNK_LEN)?;
    let mut file = file.try_clone().ok()?;
    Some(move || -> io::Result<Loaded<'a>> {
        let buffer = read(&file, len)?;
        // The clone shares the position of the stream, whose bytes are counted already.
        traffic::READ.add(len.saturating_sub(file.stream_position()? as usize));
        Ok(Box::new(buffer))
    })
}

fn read(file: &File, len: usize) -> io::Result<MmapMut> {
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
