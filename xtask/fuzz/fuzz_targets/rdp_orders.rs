//! Orders: whatever is read is written and read again to the same.

#![no_main]

use rdp_delta_pts::order::{Decoder, Encoder, MAX_LEN};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut decoder, mut encoder, mut again) = (Decoder::new(), Encoder::new(), Decoder::new());
    encoder.allow_oversize(true);
    let mut rest = bytes;
    while !rest.is_empty() {
        // The state must stay usable after an error, so go on at the next byte.
        let Ok((order, used)) = decoder.decode(rest) else {
            rest = &rest[1..];
            continue;
        };
        let mut out = [0; MAX_LEN];
        let len = encoder.encode(&order, &mut out).unwrap();
        assert_eq!(again.decode(&out[..len]), Ok((order, len)));
        rest = &rest[used..];
    }
});
