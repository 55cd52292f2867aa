//! One attribute of a volume, read in place.

use std::fmt;
use std::marker::PhantomData;

use crate::Scalar;
use crate::schema::Field;

/// The values of one attribute, borrowed from a [`Volume`](crate::Volume).
///
/// It is no slice, since a volume keeps all the attributes of each voxel together.
///
/// ```
/// let volume = flvc::Volume::from_positions(vec![[0, 0, 0], [5, -1, 2]])
///     .with_attribute("wind", 2, &[0.5f32, 0.0, -1.5, 3.0])?;
/// let wind = volume.view::<f32>("wind")?;
/// assert_eq!(wind.get(1, 0), Some(-1.5));
/// assert_eq!(wind.iter().sum::<f32>(), 2.0);
/// # Ok::<(), flvc::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct AttributeView<'a, T> {
    records: &'a [u8],
    stride: usize,
    field: Field<'a>,
    values: PhantomData<T>,
}

impl<T> fmt::Debug for AttributeView<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AttributeView")
            .field("attribute", self.field.attribute)
            .finish_non_exhaustive()
    }
}

impl<'a, T: Scalar> AttributeView<'a, T> {
    pub(crate) fn new(records: &'a [u8], stride: usize, field: Field<'a>) -> Self {
        Self {
            records,
            stride,
            field,
            values: PhantomData,
        }
    }

    /// How many values each voxel has.
    pub fn cardinality(&self) -> usize {
        self.field.attribute.cardinality().into()
    }

    /// One value of one voxel, unless either index is out of range.
    pub fn get(&self, voxel: usize, element: usize) -> Option<T> {
        let record = self.records.chunks_exact(self.stride).nth(voxel)?;
        self.field.values(record).nth(element).map(T::from_word)
    }

    /// All the values, voxel after voxel.
    pub fn iter(&self) -> impl Iterator<Item = T> + use<'a, T> {
        let (field, records) = (self.field, self.records.chunks_exact(self.stride));
        records
            .flat_map(move |record| field.values(record))
            .map(T::from_word)
    }
}
