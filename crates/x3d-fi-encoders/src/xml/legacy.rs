//! Decoding the character sets that came before Unicode.

use deltapack_core::Budget;
use encoding_rs::Encoding;

use crate::Result;

/// The whole text, or else what comes before the first fault.
pub(super) type Decoded = std::result::Result<String, String>;

#[cfg(not(all(feature = "js", target_arch = "wasm32")))]
pub(super) fn decode(
    bytes: &[u8],
    encoding: &'static Encoding,
    budget: &Budget,
) -> Result<Decoded> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = string(room.unwrap_or(usize::MAX), budget)?;
    let (end, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    Ok(match end {
        encoding_rs::DecoderResult::InputEmpty => Ok(text),
        _ => Err(text),
    })
}

/// JavaScript follows the same standard, whose tables would be a fifth of a module's download.
#[cfg(all(feature = "js", target_arch = "wasm32"))]
pub(super) fn decode(
    bytes: &[u8],
    encoding: &'static Encoding,
    budget: &Budget,
) -> Result<Decoded> {
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen]
    extern "C" {
        type TextDecoder;
        #[wasm_bindgen(constructor, catch)]
        fn new(label: &str) -> std::result::Result<TextDecoder, JsValue>;
        #[wasm_bindgen(method)]
        fn decode(this: &TextDecoder, bytes: &[u8]) -> String;
    }

    // A byte grows to three at most.
    budget.charge_len(bytes.len().saturating_mul(3))?;
    // Some versions of Node take this set for Latin-1.
    if encoding == encoding_rs::WINDOWS_1252 {
        return Ok(Ok(bytes
            .iter()
            .copied()
            .map(deltapack_core::text::windows_1252)
            .collect()));
    }
    let name = encoding.name();
    let lacks = |_| crate::Error::unsupported(format!("this JavaScript lacks the encoding {name}"));
    let mut text = TextDecoder::new(name).map_err(lacks)?.decode(bytes);
    Ok(match text.find(char::REPLACEMENT_CHARACTER) {
        None => Ok(text),
        Some(fault) => {
            text.truncate(fault);
            Err(text)
        }
    })
}

pub(super) fn string(capacity: usize, budget: &Budget) -> Result<String> {
    Ok(String::from_utf8(budget.vec(capacity)?).expect("the vector is empty"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn our_windows_1252_is_that_of_browsers() {
        let bytes = Vec::from_iter(0..=u8::MAX);
        let ours = bytes
            .iter()
            .copied()
            .map(deltapack_core::text::windows_1252);
        let theirs = encoding_rs::WINDOWS_1252
            .decode_without_bom_handling(&bytes)
            .0;
        assert_eq!(String::from_iter(ours), theirs);
    }
}
