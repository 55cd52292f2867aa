//! Bounded zlib and gzip with parallel deflate for the deltapack codecs.
