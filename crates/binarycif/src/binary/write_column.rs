//! Writing a column: first its type is settled, then its chain.

use super::packer::Packer;
use super::{density, zeros};
use crate::cells::{Cells, Store};
use crate::choose::{Chooser, Goal, encode_mask};
use crate::column::Body;
use crate::encoding::Data;
use crate::item_type::Items;
use crate::opened::Opened;
use crate::tag::split_tag;
use crate::typing::{Purpose, retype};
use crate::{Category, Column, Gzip, ItemType, Numbers, Result, WriteOptions};

/// The categories from which PyMOL and Biopython build a structure. Both ignore masks and take
/// values as they are stored, so here even a column without a value has its item's type, and
/// integers have 32 bits. Elsewhere those would only add a tenth to the size of a small entry.
const STRUCTURE: [&str; 20] = [
    "_atom_site",
    "_atom_site_anisotrop",
    "_chem_comp_atom",
    "_chem_comp_bond",
    "_chemical_conn_bond",
    "_entity_poly",
    "_entity_poly_seq",
    "_entry",
    "_geom_bond",
    "_pdbx_coordinate_model",
    "_pdbx_struct_assembly_gen",
    "_pdbx_struct_oper_list",
    "_space_group",
    "_space_group_symop",
    "_struct",
    "_struct_conf",
    "_struct_conn",
    "_struct_sheet_range",
    "_symmetry",
    "_symmetry_equiv",
];

/// Writes the columns of one category.
pub(super) struct ColumnWriter<'w> {
    category: &'w Category<'w>,
    options: &'w WriteOptions,
    items: Items,
    goal: Goal,
    is_structure: bool,
}

impl<'w> ColumnWriter<'w> {
    pub(super) fn new(category: &'w Category<'w>, options: &'w WriteOptions) -> Self {
        Self {
            category,
            options,
            items: Items::of(&category.name),
            goal: match options.gzip {
                Gzip::No => Goal::Plain,
                Gzip::Yes | Gzip::Later => Goal::Gzipped,
            },
            is_structure: STRUCTURE
                .iter()
                .any(|name| name.eq_ignore_ascii_case(&category.name)),
        }
    }

    pub(super) fn write(&self, column: &Column<'_>, out: &mut Packer) -> Result<()> {
        (self.try_write(column, out)).map_err(|error| error.within(self.category.tag(column)))
    }

    fn try_write(&self, column: &Column<'_>, out: &mut Packer) -> Result<()> {
        let name = column.name();
        if let Body::Encoded(named) = &column.body {
            return pack(name, &named.data, named.mask.as_ref(), "", out);
        }
        let numbers = self.options.numbers;
        let opened = column.open()?;
        let cells = opened.tidy_cells()?;
        let item_type = self.item_type(name, &opened, &cells);
        if let Some((data, spellings)) =
            density::encode(&self.category.name, &opened, &cells, item_type, numbers)?
        {
            return pack(name, &data, None, &spellings, out);
        }
        let retyped = retype(&cells, item_type, Purpose::Write(numbers))?;
        let mask = cells.mask.as_deref();
        let chooser = Chooser {
            goal: self.goal,
            numbers,
            // The user's floats have no spelling to keep, unless they were given as strings.
            keep_spelling: numbers == Numbers::Exact && (retyped.is_some() || !column.is_built()),
            allow_narrow: !self.is_structure && self.category.name != density::HEADER,
            mask: mask.unwrap_or_default(),
        };
        let (data, spellings) = match (retyped, opened.quantized()) {
            (Some(retyped), _) => (chooser.encode(&retyped.store)?, retyped.spellings),
            (None, Some((rounding, steps))) => {
                let data = chooser.requantize(rounding, &steps, &cells.store)?;
                (data, String::new())
            }
            (None, None) => match zeros::encode(&cells.store, &chooser)? {
                Some(signed) => signed,
                None => (chooser.encode(&cells.store)?, String::new()),
            },
        };
        pack(
            name,
            &data,
            encode_mask(mask, self.goal)?.as_ref(),
            &spellings,
            out,
        )
    }

    fn item_type(&self, own: &str, opened: &Opened<'_>, cells: &Cells) -> ItemType {
        let is_this = |(tag, _): &&(String, ItemType)| {
            let (category, name) = split_tag(tag);
            self.category.is_named(category) && name.eq_ignore_ascii_case(own)
        };
        if let Some(&(_, chosen)) = self.options.item_types.iter().rfind(is_this) {
            return chosen;
        }
        let is_blank = cells.is_wholly_masked() && !opened.column.is_built();
        if is_blank && !self.is_structure {
            return ItemType::Integer;
        }
        match self.items.get(own) {
            ItemType::Inferred if is_blank => ItemType::Text,
            ItemType::Inferred if self.keeps_strings(opened, cells) => ItemType::Text,
            listed => listed,
        }
    }

    /// Whether the column was given as strings, which then are not taken for numbers.
    fn keeps_strings(&self, opened: &Opened<'_>, cells: &Cells) -> bool {
        matches!(cells.store, Store::Strings(_))
            && !opened.is_untyped()
            && self.options.numbers == Numbers::Exact
    }
}

fn pack(
    name: &str,
    data: &Data<'_>,
    mask: Option<&Data<'_>>,
    spellings: &str,
    out: &mut Packer,
) -> Result<()> {
    out.map(3 + u8::from(!spellings.is_empty()));
    out.word("name")
        .string(name)?
        .word("data")
        .data(data)?
        .word("mask");
    match mask {
        Some(mask) => out.data(mask)?,
        None => out.nil(),
    };
    if !spellings.is_empty() {
        out.word("spellings").string(spellings)?;
    }
    Ok(())
}
