//! Bitwise interleaving: the lowest bit of each sibling, then the next bit of each, and so on.

use bitstream::interleave;

use crate::{Error, Result, Scalar};

/// Interleaves the values of 1 to 8 siblings.
pub fn encode<T: Scalar>(values: &[T]) -> Result<Vec<u8>> {
    let width = T::TYPE.width();
    let mut out = vec![0; siblings(values.len() * width, width)? * width];
    let words: Vec<_> = values.iter().map(|value| value.into_word()).collect();
    interleave::encode(&words, width, &mut out);
    Ok(out)
}

/// Undoes [`encode`].
pub fn decode<T: Scalar>(bytes: &[u8]) -> Result<Vec<T>> {
    let width = T::TYPE.width();
    let mut words = vec![0; siblings(bytes.len(), width)?];
    interleave::decode(bytes, width, &mut words);
    Ok(words.into_iter().map(T::from_word).collect())
}

fn siblings(bytes: usize, width: usize) -> Result<usize> {
    let count = bytes / width;
    if count * width == bytes && (1..=interleave::MAX_VALUES).contains(&count) {
        Ok(count)
    } else {
        let cause = format!("{bytes} bytes are not 1 to 8 values of {width}");
        Err(Error::invalid(cause).within("bit interleaving"))
    }
}
