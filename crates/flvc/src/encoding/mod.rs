//! The steps of FLVC, each by itself.
//!
//! A file is a [`container`] header and then one zlib stream, which holds the [`octree`]. In the
//! tree, the values of each node's children are [`delta`] coded, regrouped into [`planes`] and
//! [`interleave`]d bit by bit.

pub mod container;
pub mod delta;
pub mod interleave;
pub mod octree;
pub mod planes;
