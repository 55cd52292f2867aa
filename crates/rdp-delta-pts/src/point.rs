//! Positions, and the steps between them. They are two types so that neither passes for the other.

/// An absolute position. Sums of deltas can leave 16 bits, so it has 32.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Point {
    /// Pixels from the left.
    pub x: i32,
    /// Pixels from the top.
    pub y: i32,
}

impl Point {
    /// The point at `x`, `y`.
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    pub(crate) fn checked_add(self, delta: Delta) -> Option<Self> {
        let x = self.x.checked_add(delta.dx.into())?;
        Some(Self::new(x, self.y.checked_add(delta.dy.into())?))
    }
}

/// A step from one point to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Delta {
    /// Pixels to the right.
    pub dx: i16,
    /// Pixels down.
    pub dy: i16,
}

impl Delta {
    /// The least step that the field can hold along one axis.
    pub const MIN: i16 = -16384;
    /// The greatest step that the field can hold along one axis.
    pub const MAX: i16 = 16383;

    /// The step by `dx`, `dy`.
    pub const fn new(dx: i16, dy: i16) -> Self {
        Self { dx, dy }
    }
}
