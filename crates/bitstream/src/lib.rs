//! Bit packing, bit interleaving and Morton codes for the deltapack codecs.
