//! Lossless, fast BinaryCIF and mmCIF reader and writer.
