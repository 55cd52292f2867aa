//! Streaming compression.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::{Arc, OnceLock};

use super::{Options, WINDOW, deflate_chunk};
use crate::container::Checksum;
use crate::parallel;

/// Compresses what is written to it, on other threads if there are any.
///
/// The stream is the one that [`compress`](crate::compress) gives, however the writes are cut;
/// `flush` therefore ends no deflate block. It is complete only after [`finish`](Self::finish).
pub struct Writer<W> {
    inner: W,
    options: Options,
    checksum: Checksum,
    /// What is still to be written before the first chunk.
    header: &'static [u8],
    /// The window, then the chunk being filled.
    buffer: Vec<u8>,
    window_len: usize,
    pending: VecDeque<Arc<Chunk>>,
}

struct Chunk {
    buffer: Vec<u8>,
    window_len: usize,
    last: bool,
    options: Options,
    deflated: OnceLock<Vec<u8>>,
}

impl Chunk {
    /// Whoever asks first does the work, so a busy pool cannot deadlock the writer.
    fn deflated(&self) -> &[u8] {
        self.deflated.get_or_init(|| {
            let (window, data) = self.buffer.split_at(self.window_len);
            deflate_chunk(window, data, self.last, &self.options)
        })
    }
}

impl<W: Write> Writer<W> {
    /// Starts a stream. Nothing reaches `inner` until a chunk is full.
    pub fn new(inner: W, options: &Options) -> Self {
        Self {
            inner,
            options: options.clone(),
            checksum: Checksum::new(options.container),
            header: options.container.header(options.level),
            buffer: Vec::new(),
            window_len: 0,
            pending: VecDeque::new(),
        }
    }

    /// Ends the stream and returns the underlying writer.
    pub fn finish(mut self) -> io::Result<W> {
        self.queue(Vec::new(), true).deflated();
        self.write_until_pending(0)?;
        self.inner.write_all(&self.checksum.trailer())?;
        Ok(self.inner)
    }

    fn queue(&mut self, next_buffer: Vec<u8>, last: bool) -> Arc<Chunk> {
        let chunk = Arc::new(Chunk {
            window_len: std::mem::replace(&mut self.window_len, next_buffer.len()),
            buffer: std::mem::replace(&mut self.buffer, next_buffer),
            last,
            options: self.options.clone(),
            deflated: OnceLock::new(),
        });
        self.pending.push_back(Arc::clone(&chunk));
        chunk
    }

    fn write_until_pending(&mut self, most: usize) -> io::Result<()> {
        let excess = self.pending.len().saturating_sub(most);
        for chunk in self.pending.drain(..excess) {
            self.inner.write_all(std::mem::take(&mut self.header))?;
            self.inner.write_all(chunk.deflated())?;
        }
        Ok(())
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        let size = self.options.chunk_size();
        if !data.is_empty() && self.buffer.len() - self.window_len == size {
            let mut next_buffer = Vec::with_capacity(WINDOW + size);
            next_buffer.extend_from_slice(&self.buffer[self.buffer.len() - WINDOW..]);
            let chunk = Arc::downgrade(&self.queue(next_buffer, false));
            parallel::offer(move || {
                if let Some(chunk) = chunk.upgrade() {
                    chunk.deflated();
                }
            });
            self.write_until_pending(3 * parallel::threads())?;
        }
        let room = self.window_len + size - self.buffer.len();
        let taken = &data[..data.len().min(room)];
        self.checksum.update(taken);
        self.buffer.extend_from_slice(taken);
        Ok(taken.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.write_until_pending(0)?;
        self.inner.flush()
    }
}
