//! A document as a tree: to look through, to walk as a player does, and to build.

mod builder;
mod tree;
mod walk;

pub use builder::NodeBuilder;
pub use tree::{Node, Scene};
pub use walk::{Visit, Walk};
