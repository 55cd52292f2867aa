//! What the TypeScript in `package/` needs from Rust.
//!
//! Reports and errors cross as JSON.
#![allow(unreachable_pub, reason = "wasm-bindgen exports only what is public")]

mod call;
#[cfg(feature = "full")]
mod cif;
#[cfg(feature = "full")]
mod commands;
mod failure;
#[cfg(feature = "full")]
mod meshes;
#[cfg(feature = "full")]
mod voxels;
#[cfg(not(feature = "full"))]
mod x3d;
