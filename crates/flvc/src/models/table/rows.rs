//! Gathers the rows of a table into a volume.

use super::columns::Columns;
use super::grid::Grid;
use crate::models::findings::Findings;
use crate::models::warning::Warning;
use crate::quota::Quota;
use crate::{Attribute, ReadOptions, Result, Schema, Type, Volume};

pub(in crate::models) struct Rows<'a> {
    quota: &'a Quota,
    grid: Grid,
    /// The column and the type of each coordinate, and of each value of a record.
    axes: [(usize, Type); 3],
    values: Vec<(usize, Type)>,
    volume: Volume,
    /// The rows without a position, as a scanner gives where it saw nothing.
    holes: u64,
}

impl<'a> Rows<'a> {
    /// The columns of each attribute must have one type. The caller gives errors their context.
    pub(in crate::models) fn new(
        columns: Columns,
        types: &[Type],
        quota: &'a Quota,
        options: &ReadOptions,
    ) -> Result<Self> {
        let typed = |column: usize| (column, types[column]);
        let values = columns.attributes.iter().flat_map(|(_, columns)| columns);
        let values = values.map(|&column| typed(column)).collect();
        let attributes = columns.attributes.into_iter();
        let attributes = attributes
            .map(|(name, columns)| Attribute::new(name, types[columns[0]], columns.len() as u8));
        Ok(Self {
            quota,
            grid: Grid::new(options.cell_size)?,
            axes: columns.axes.map(typed),
            values,
            volume: Volume::empty(Schema::new(
                [Attribute::position()].into_iter().chain(attributes),
            )?),
            holes: 0,
        })
    }

    /// Makes room for `count` rows, which the file is known to hold.
    pub(in crate::models) fn reserve(&mut self, count: usize) -> Result<()> {
        self.quota.admit("", (self.volume.len() + count) as u64)?;
        let bytes = count.saturating_mul(self.volume.schema().stride());
        self.quota
            .budget
            .reserve(&mut self.volume.positions, count)?;
        Ok(self.quota.budget.reserve(&mut self.volume.records, bytes)?)
    }

    /// Adds a row, given as the bits of each column's value.
    #[inline]
    pub(in crate::models) fn push(&mut self, row: &[u64]) -> Result<()> {
        let point = self.axes.map(|(column, ty)| ty.number(row[column]));
        let position = match self.grid.cell(point) {
            Ok(position) => position,
            Err(_) if point.iter().any(|it| !it.to_f64().is_finite()) => {
                self.holes += 1;
                return Ok(());
            }
            Err(error) => return Err(error),
        };
        self.reserve(1)?;
        self.volume.positions.push(position);
        let mut end = self.volume.records.len();
        self.volume
            .records
            .resize(end + self.volume.schema().stride(), 0);
        for &(column, ty) in &self.values {
            ty.store(row[column], &mut self.volume.records[end..]);
            end += ty.width();
        }
        Ok(())
    }

    /// The last row at each position.
    pub(in crate::models) fn finish(mut self, findings: &mut Findings) -> Result<Volume> {
        if self.holes > 0 {
            findings.warn(Warning::PointsDropped(self.holes));
        }
        let rows = self.volume.len();
        self.volume.normalize_within(&self.quota.budget)?;
        let merged = (rows - self.volume.len()) as u64;
        match self.grid.largest_move() {
            Some(largest_move) => findings.warn(Warning::Snapped {
                largest_move,
                merged,
            }),
            None if merged > 0 => findings.warn(Warning::Repeated(merged)),
            None => {}
        }
        Ok(self.volume)
    }
}
