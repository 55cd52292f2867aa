//! Which attributes the voxels of a volume have.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use crate::{Error, Result, Type};

const CONTEXT: &str = "attribute definitions";
pub(crate) const POSITION: &str = "position";
pub(crate) const COLOR: &str = "color";
/// What the cells of a grid hold.
pub(crate) const VALUE: &str = "value";
pub(crate) const PALETTE_INDEX: &str = "palette_index";

/// The definition of something that every voxel has: a name, and one or more values of one type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attribute {
    name: String,
    ty: Type,
    cardinality: u8,
    modifiers: u16,
}

impl Attribute {
    /// The modifier that says that neighbouring voxels have unrelated values.
    pub const NO_SPATIAL_LOCALITY: u16 = 1;
    /// The modifier that makes `color` RGBA instead of ARGB.
    pub const ALPHA_LAST: u16 = 2;

    /// An attribute of `cardinality` values for each voxel.
    pub fn new(name: impl Into<String>, ty: Type, cardinality: u8) -> Self {
        Self {
            name: name.into(),
            ty,
            cardinality,
            modifiers: 0,
        }
    }

    /// The usual `position`: 3 × `i32`.
    pub fn position() -> Self {
        Self::new(POSITION, Type::I32, 3)
    }

    /// The usual `color`: 4 × `u8`, ARGB.
    pub fn color() -> Self {
        Self::new(COLOR, Type::U8, 4)
    }

    /// The same attribute with these modifier bits.
    #[must_use]
    pub fn with_modifiers(self, modifiers: u16) -> Self {
        Self { modifiers, ..self }
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type of each value.
    pub fn ty(&self) -> Type {
        self.ty
    }

    /// How many values a voxel has.
    pub fn cardinality(&self) -> u8 {
        self.cardinality
    }

    /// The modifier bits. They describe the values and do not change how they are stored.
    pub fn modifiers(&self) -> u16 {
        self.modifiers
    }

    /// A voxel's place in the palette of a `.vox` file, from 1.
    pub(crate) fn palette_index() -> Self {
        Self::new(PALETTE_INDEX, Type::U8, 1)
    }

    pub(crate) fn is_position(&self) -> bool {
        self.name == POSITION
    }

    /// Whether this is a colour of four channels, of any type, that starts with red.
    pub(crate) fn is_rgba(&self) -> bool {
        self.name == COLOR && self.cardinality == 4 && self.modifiers & Self::ALPHA_LAST != 0
    }

    /// The bytes that the attribute takes in a voxel's record.
    pub(crate) fn stored_len(&self) -> usize {
        match self.is_position() {
            true => 0,
            false => self.ty.width() * usize::from(self.cardinality),
        }
    }

    fn validate(&self) -> Result<()> {
        let name = &self.name;
        if name.len() > usize::from(u8::MAX) {
            let cause = format!("the name {name:?} is longer than 255 bytes");
            Err(Error::invalid(cause).within(CONTEXT))
        } else if self.cardinality == 0 {
            let cause = format!(
                "{name:?} is a variable-length array (cardinality 0), which has no defined encoding"
            );
            Err(Error::unsupported(cause).within(CONTEXT))
        } else if self.is_position() && !(self.ty.is_integer() && self.cardinality == 3) {
            let cause = format!("{self} is not three integers");
            Err(Error::invalid(cause).within(CONTEXT))
        } else {
            Ok(())
        }
    }
}

/// As in `"color" (4 × u8)`.
impl fmt::Display for Attribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} ({} × {})", self.name, self.cardinality, self.ty)
    }
}

/// A list of attributes, one of which is `position`. It is cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schema {
    attributes: Arc<[Attribute]>,
    stride: usize,
}

/// An attribute other than `position`, with its place in a voxel's record.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field<'a> {
    pub(crate) attribute: &'a Attribute,
    pub(crate) offset: usize,
}

impl Field<'_> {
    /// The bits of each of the attribute's values in `record`.
    pub(crate) fn values(self, record: &[u8]) -> impl Iterator<Item = u64> + use<'_> {
        let ty = self.attribute.ty;
        record[self.offset..][..self.attribute.stored_len()]
            .chunks_exact(ty.width())
            .map(move |bytes| ty.load(bytes))
    }
}

impl Schema {
    /// Checks the attributes: at most 65,535, with distinct names of up to 255 bytes and at least
    /// one value each, and among them a `position` of three integers.
    pub fn new(attributes: impl IntoIterator<Item = Attribute>) -> Result<Self> {
        let schema = Self::unchecked(attributes.into_iter().collect());
        if schema.attributes.len() > usize::from(u16::MAX) {
            return Err(Error::invalid("there are more than 65535").within(CONTEXT));
        }
        let mut names = HashSet::new();
        for attribute in schema.attributes() {
            attribute.validate()?;
            if !names.insert(attribute.name()) {
                let cause = format!("{:?} is defined twice", attribute.name);
                return Err(Error::invalid(cause).within(CONTEXT));
            }
        }
        if !names.contains(POSITION) {
            return Err(Error::invalid("none is named \"position\"").within(CONTEXT));
        }
        Ok(schema)
    }

    /// Positions and nothing else.
    pub fn geometry() -> Self {
        Self::unchecked([Attribute::position()].into())
    }

    /// Positions and ARGB colours.
    pub fn color() -> Self {
        Self::unchecked([Attribute::position(), Attribute::color()].into())
    }

    /// The attributes in their order, `position` included.
    pub fn attributes(&self) -> &[Attribute] {
        &self.attributes
    }

    /// For attributes that are known to pass [`new`](Self::new).
    pub(crate) fn unchecked(attributes: Arc<[Attribute]>) -> Self {
        let stride = attributes.iter().map(Attribute::stored_len).sum();
        Self { attributes, stride }
    }

    /// The bytes of a record: one voxel's values, little-endian, in order and without `position`.
    pub(crate) fn stride(&self) -> usize {
        self.stride
    }

    pub(crate) fn position_type(&self) -> Type {
        let position = self.attributes.iter().find(|it| it.is_position());
        position.expect("every schema has a position").ty
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        let stored = self.attributes.iter().filter(|it| !it.is_position());
        stored.scan(0, |end, attribute| {
            let offset = *end;
            *end += attribute.stored_len();
            Some(Field { attribute, offset })
        })
    }

    pub(crate) fn field(&self, name: &str) -> Option<Field<'_>> {
        self.fields().find(|field| field.attribute.name == name)
    }
}
