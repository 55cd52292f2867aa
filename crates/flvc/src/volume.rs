//! Voxels with any attributes.

use deltapack_core::Budget;

use crate::color::ColorLayout;
use crate::error::Context;
use crate::schema::Field;
use crate::{Attribute, AttributeView, Error, Region, Result, Scalar, Schema, Voxel};

const CONTEXT: &str = "voxels";

/// The bytes of positions and values in a batch: few enough to stay in cache between stages.
const BATCH_BYTES: usize = 256 << 10;

/// A list of voxels with the attributes of a [`Schema`]: a whole model, or one batch of it.
///
/// ```
/// use flvc::{Attribute, Schema, Type, Volume};
///
/// let schema = Schema::new([Attribute::position(), Attribute::new("wind", Type::F32, 2)])?;
/// let mut volume = Volume::new(schema, vec![[0, 0, 0], [5, -1, 2]]);
/// volume.set("wind", &[0.5f32, 0.0, -1.5, 3.0])?;
/// assert_eq!(volume.get::<f32>("wind")?, [0.5, 0.0, -1.5, 3.0]);
/// # Ok::<(), flvc::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Volume {
    pub(crate) schema: Schema,
    pub(crate) positions: Vec<[i32; 3]>,
    /// One record of the schema's stride for each position.
    pub(crate) records: Vec<u8>,
}

impl Volume {
    /// Voxels at `positions` whose values are all zero.
    pub fn new(schema: Schema, positions: Vec<[i32; 3]>) -> Self {
        Self {
            records: vec![0; positions.len() * schema.stride()],
            schema,
            positions,
        }
    }

    /// Voxels without attributes, to which [`with_attribute`](Self::with_attribute) adds some.
    pub fn from_positions(positions: Vec<[i32; 3]>) -> Self {
        Self::new(Schema::geometry(), positions)
    }

    /// The same voxels with one more attribute: `cardinality` values each, given voxel after voxel.
    ///
    /// # Errors
    /// If the name is taken or longer than 255 bytes, or the number of values does not match.
    pub fn with_attribute<T: Scalar>(
        self,
        name: &str,
        cardinality: u8,
        values: &[T],
    ) -> Result<Self> {
        let earlier = self.schema.attributes().iter().cloned();
        let schema = Schema::new(earlier.chain([Attribute::new(name, T::TYPE, cardinality)]))?;
        let mut records = Budget::unlimited()
            .vec(self.len().saturating_mul(schema.stride()))
            .context(CONTEXT)?;
        for index in 0..self.len() {
            records.extend_from_slice(self.record(index));
            records.resize((index + 1) * schema.stride(), 0);
        }
        let mut wider = Self {
            schema,
            records,
            ..self
        };
        wider.set(name, values)?;
        Ok(wider)
    }

    /// The attributes.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// The number of voxels.
    pub fn len(&self) -> usize {
        self.positions.len()
    }

    /// Whether there is no voxel.
    pub fn is_empty(&self) -> bool {
        self.positions.is_empty()
    }

    /// The position of each voxel.
    pub fn positions(&self) -> &[[i32; 3]] {
        &self.positions
    }

    /// The box around the voxels, if there are any.
    pub fn region(&self) -> Option<Region> {
        Region::around(None, &self.positions)
    }

    /// The positions, by value.
    pub fn into_positions(self) -> Vec<[i32; 3]> {
        self.positions
    }

    /// How many voxels lie at a position that a later one takes.
    ///
    /// ```
    /// let volume = flvc::Volume::from_positions(vec![[0, 0, 0], [1, 0, 0], [0, 0, 0]]);
    /// assert_eq!(volume.count_repeats()?, 1);
    /// # Ok::<(), flvc::Error>(())
    /// ```
    pub fn count_repeats(&self) -> Result<u64> {
        crate::repeats::count(&self.positions).context(CONTEXT)
    }

    /// A copy of the values of an attribute, voxel after voxel.
    ///
    /// # Errors
    /// If no attribute has this name, or `T` is not its type.
    pub fn get<T: Scalar>(&self, name: &str) -> Result<Vec<T>> {
        Ok(self.view(name)?.iter().collect())
    }

    /// Like [`get`](Self::get), as little-endian bytes whatever the type.
    ///
    /// # Errors
    /// If no attribute has this name.
    pub fn get_bytes(&self, name: &str) -> Result<Vec<u8>> {
        let field = named_field(&self.schema, name)?;
        let len = field.attribute.stored_len();
        let mut bytes = Budget::unlimited().vec(self.len() * len).context(CONTEXT)?;
        for record in self.records.chunks_exact(self.schema.stride()) {
            bytes.extend_from_slice(&record[field.offset..][..len]);
        }
        Ok(bytes)
    }

    /// The values of an attribute where they lie, without a copy.
    ///
    /// # Errors
    /// If no attribute has this name, or `T` is not its type.
    pub fn view<T: Scalar>(&self, name: &str) -> Result<AttributeView<'_, T>> {
        let field = typed_field::<T>(&self.schema, name)?;
        Ok(AttributeView::new(
            &self.records,
            self.schema.stride(),
            field,
        ))
    }

    /// Replaces the values of an attribute, given voxel after voxel.
    ///
    /// # Errors
    /// If no attribute has this name, `T` is not its type, or the number of values does not match.
    pub fn set<T: Scalar>(&mut self, name: &str, values: &[T]) -> Result<()> {
        let field = typed_field::<T>(&self.schema, name)?;
        let cardinality = usize::from(field.attribute.cardinality());
        let (needed, given) = (self.len() * cardinality, values.len());
        if needed != given {
            let cause = format!("{} needs {needed} values, not {given}", field.attribute);
            return Err(Error::invalid(cause).within(CONTEXT));
        }
        let records = self.records.chunks_exact_mut(self.schema.stride());
        for (record, values) in records.zip(values.chunks_exact(cardinality)) {
            let slots = record[field.offset..].chunks_exact_mut(T::TYPE.width());
            for (slot, value) in slots.zip(values) {
                T::TYPE.store(value.into_word(), slot);
            }
        }
        Ok(())
    }

    /// Each voxel with its colour: the attribute `color` of 3 or 4 × `u8`, or else white.
    pub fn voxels(&self) -> impl ExactSizeIterator<Item = Voxel> + '_ {
        let layout = ColorLayout::of(&self.schema);
        let positions = self.positions.iter().enumerate();
        positions.map(move |(index, &at)| Voxel::new(at, layout.read(self.record(index))))
    }

    /// Sorts the voxels by x, then y, then z. Of several at one position the last stays.
    pub fn normalize(&mut self) -> Result<()> {
        self.normalize_within(&Budget::unlimited())
    }

    pub(crate) fn normalize_within(&mut self, budget: &Budget) -> Result<()> {
        if self.positions.is_sorted_by(|a, b| a < b) {
            return Ok(());
        }
        let order = self.sorted_indices(budget)?;
        let mut records = budget.vec(self.records.len()).context(CONTEXT)?;
        self.positions.clear();
        for entry in &order {
            self.positions.push(entry.position());
            records.extend_from_slice(self.record(entry.index()));
        }
        budget.release(std::mem::replace(&mut self.records, records));
        budget.release(order);
        Ok(())
    }

    /// The last voxel at each position, in order of x, then y, then z.
    pub(crate) fn sorted_indices(&self, budget: &Budget) -> Result<Vec<SortEntry>> {
        if u32::try_from(self.len()).is_err() {
            let cause = "fewer than 2^32 can be sorted";
            return Err(Error::unsupported(cause).within(CONTEXT));
        }
        let mut entries = budget.vec(self.len()).context(CONTEXT)?;
        entries.extend(self.positions.iter().zip(0..).map(SortEntry::new));
        entries.sort_unstable();
        entries.dedup_by_key(|entry| entry.position());
        Ok(entries)
    }

    #[inline]
    pub(crate) fn record(&self, index: usize) -> &[u8] {
        let stride = self.schema.stride();
        &self.records[index * stride..][..stride]
    }

    /// Drops the voxels outside `region`.
    pub(crate) fn crop(&mut self, region: Region) {
        let (stride, mut kept) = (self.schema.stride(), 0);
        for index in 0..self.len() {
            if region.contains(self.positions[index]) {
                self.positions[kept] = self.positions[index];
                self.records
                    .copy_within(index * stride..(index + 1) * stride, kept * stride);
                kept += 1;
            }
        }
        self.positions.truncate(kept);
        self.records.truncate(kept * stride);
    }

    pub(crate) fn empty(schema: Schema) -> Self {
        Self::new(schema, Vec::new())
    }

    /// Adds the voxels of `batch`, which has the same schema.
    pub(crate) fn append(&mut self, batch: &Self, budget: &Budget) -> Result<()> {
        let room = budget.reserve(&mut self.positions, batch.len());
        room.and_then(|()| budget.reserve(&mut self.records, batch.records.len()))
            .context(CONTEXT)?;
        self.positions.extend_from_slice(&batch.positions);
        self.records.extend_from_slice(&batch.records);
        Ok(())
    }

    /// The memory that one voxel takes in a volume.
    pub(crate) fn bytes_per_voxel(schema: &Schema) -> usize {
        size_of::<[i32; 3]>() + schema.stride()
    }

    /// How many voxels make a batch.
    pub(crate) fn batch_len(schema: &Schema) -> usize {
        BATCH_BYTES.div_ceil(Self::bytes_per_voxel(schema))
    }
}

/// A volume of [`Schema::color`].
impl FromIterator<Voxel> for Volume {
    fn from_iter<I: IntoIterator<Item = Voxel>>(voxels: I) -> Self {
        let split = |voxel: Voxel| (voxel.position, voxel.color.argb());
        let (positions, colors): (_, Vec<_>) = voxels.into_iter().map(split).unzip();
        Self {
            schema: Schema::color(),
            positions,
            records: colors.into_flattened(),
        }
    }
}

fn named_field<'a>(schema: &'a Schema, name: &str) -> Result<Field<'a>> {
    let cause = || format!("no attribute besides the position is named {name:?}");
    (schema.field(name)).ok_or_else(|| Error::invalid(cause()).within(CONTEXT))
}

fn typed_field<'a, T: Scalar>(schema: &'a Schema, name: &str) -> Result<Field<'a>> {
    let field = named_field(schema, name)?;
    if field.attribute.ty() != T::TYPE {
        let cause = format!("{} does not hold {}", field.attribute, T::TYPE);
        return Err(Error::invalid(cause).within(CONTEXT));
    }
    Ok(field)
}

/// A position and an index as one number that sorts by position, then latest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SortEntry(u128);

impl SortEntry {
    fn new((position, index): (&[i32; 3], u32)) -> Self {
        let [x, y, z] = position.map(|it| u128::from((it ^ i32::MIN).cast_unsigned()));
        Self(x << 96 | y << 64 | z << 32 | u128::from(!index))
    }

    pub(crate) fn position(self) -> [i32; 3] {
        [96, 64, 32].map(|shift| (self.0 >> shift) as i32 ^ i32::MIN)
    }

    pub(crate) fn index(self) -> usize {
        !(self.0 as u32) as usize
    }
}
