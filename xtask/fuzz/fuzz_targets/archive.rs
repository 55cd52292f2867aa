//! Tar and zstd: no member's path leads outside, and none has more bytes than it says.

#![no_main]

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::Component;

use deltapack_convert::{Archive, Limits, Source};

const MOST: u64 = 1 << 20;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = Limits::default().with_max_memory(MOST);
    let Ok(mut content) = deltapack_convert::read_to_end(Source::bytes("a", bytes), &limits) else {
        return;
    };
    repair_checksums(&mut content);
    let Ok(Some(archive)) = Archive::open(Source::bytes("a.tar", &content), &limits) else {
        return;
    };
    let _ = archive.for_each(|member| {
        if let Some(path) = member.relative_path() {
            assert!(
                path.components()
                    .all(|part| matches!(part, Component::Normal(_)))
            );
        }
        if let Some(size) = member.size()
            && let Ok(read) = io::copy(&mut member.take(MOST), &mut io::sink())
        {
            assert_eq!(read, size.min(MOST));
        }
        ControlFlow::Continue(())
    });
});

/// Without this, nearly every change to a header would be refused unread.
fn repair_checksums(archive: &mut [u8]) {
    for header in archive
        .chunks_exact_mut(512)
        .filter(|block| block[257..].starts_with(b"ustar"))
    {
        header[148..156].fill(b' ');
        let sum: u32 = header.iter().map(|&byte| u32::from(byte)).sum();
        header[148..155].copy_from_slice(format!("{sum:06o}\0").as_bytes());
    }
}
