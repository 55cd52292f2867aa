//! Whole orders updates (MS-RDPEGDI 2.2.2.1 and 2.2.2.2): every order is found, and the three
//! shapes are decoded.
//!
//! Start with [`Decoder::orders`](crate::order::Decoder::orders). The input is the update's
//! `orderData`, already decrypted, decompressed and reassembled.

mod alternate;
mod any_order;
mod layout;
mod orders;
mod primary;
mod secondary;

pub use any_order::{AnyOrder, Class};
pub use orders::Orders;
