//! Gathers the rows of a table into a volume.

use super::cells::Cells;
use super::cloud::Cloud;
use super::columns::Columns;
use crate::models::Model;
use crate::models::findings::Findings;
use crate::models::warning::Warning;
use crate::quota::Quota;
use crate::scalar::Number;
use crate::{Attribute, Error, ReadOptions, Result, Scalar, Schema, Type, Volume};

/// Moves each voxel of `volume` to the cell of its point, as if they were the rows of a PLY file.
///
/// Of the options it takes the [`cell_size`](ReadOptions::cell_size), the
/// [`origin`](ReadOptions::origin) and the limits.
///
/// ```
/// let points = [[10.02, 20.0, 30.0], [10.0, 19.991, 30.0]];
/// let heat = flvc::Volume::from_positions(vec![[0; 3]; 2]).with_attribute("heat", 1, &[5u8, 7])?;
/// let options = flvc::ReadOptions::default().with_cell_size(0.01).with_origin([10.0, 20.0, 30.0]);
/// let model = flvc::models::snap(&points, &heat, &options)?;
/// assert_eq!(model.volume.positions(), [[0, -1, 0], [2, 0, 0]]);
/// assert_eq!(model.volume.get::<u8>("heat")?, [7, 5]);
/// # Ok::<(), flvc::Error>(())
/// ```
///
/// # Errors
/// If there is not a point for each voxel, or if a point has no cell.
pub fn snap<T: Scalar>(points: &[[T; 3]], volume: &Volume, options: &ReadOptions) -> Result<Model> {
    let (quota, mut findings) = (
        Quota::new(&options.limits, size_of_val(points) + volume.records.len()),
        Findings::default(),
    );
    let volume = snap_within(points, volume, &quota, options, &mut findings)?;
    let warnings = findings.warnings;
    Ok(Model { volume, warnings })
}

pub(in crate::models) fn snap_within<T: Scalar>(
    points: &[[T; 3]],
    volume: &Volume,
    quota: &Quota,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Volume> {
    if points.len() != volume.len() {
        let cause = format!(
            "there are {} points for {} voxels",
            points.len(),
            volume.len()
        );
        return Err(Error::invalid(cause));
    }
    let mut rows = Rows::of(volume.schema().clone(), [(0, T::TYPE); 3], quota, options)?;
    rows.reserve(points.len())?;
    for (index, point) in points.iter().enumerate() {
        let placed = rows.place(point.map(|it| T::TYPE.number(it.into_word())));
        if placed.map_err(|error| error.within(format_args!("point {index}")))? {
            rows.volume.records.extend_from_slice(volume.record(index));
        }
    }
    rows.finish(findings)
}

pub(in crate::models) struct Rows<'a> {
    quota: &'a Quota,
    cells: Cells,
    /// The column and the type of each coordinate, and of each value of a record.
    axes: [(usize, Type); 3],
    values: Vec<(usize, Type)>,
    volume: Volume,
    /// The rows without a position, as a scanner gives where it saw nothing.
    holes: u64,
    may_survey: bool,
    /// All the points, once a survey has met one that lies on no grid.
    cloud: Vec<[f64; 3]>,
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
        let schema = Schema::new([Attribute::position()].into_iter().chain(attributes))?;
        Ok(Self {
            values,
            ..Self::of(schema, columns.axes.map(typed), quota, options)?
        })
    }

    fn of(
        schema: Schema,
        axes: [(usize, Type); 3],
        quota: &'a Quota,
        options: &ReadOptions,
    ) -> Result<Self> {
        Ok(Self {
            quota,
            cells: Cells::new(options)?,
            axes,
            values: Vec::new(),
            volume: Volume::empty(schema),
            holes: 0,
            may_survey: options.survey && options.cell_size.is_none(),
            cloud: Vec::new(),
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

    /// Forgets the rows so far.
    pub(in crate::models) fn clear(&mut self) {
        self.volume.positions.clear();
        self.volume.records.clear();
        self.cloud.clear();
        self.holes = 0;
    }

    /// Adds a row, given as the bits of each column's value.
    #[inline]
    pub(in crate::models) fn push(&mut self, row: &[u64]) -> Result<()> {
        if !self.place(self.axes.map(|(column, ty)| ty.number(row[column])))? {
            return Ok(());
        }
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

    /// Adds the position of `point` and makes room for its record, unless it is a hole.
    #[inline]
    fn place(&mut self, point: [Number; 3]) -> Result<bool> {
        let exact = point.map(Number::to_f64);
        if !exact.iter().all(|it| it.is_finite()) {
            self.holes += 1;
            return Ok(false);
        }
        let position = match self.cloud.is_empty().then(|| self.cells.cell(point)) {
            Some(cell) if cell.is_ok() || !self.may_survey => cell?,
            _ => self.add_to_cloud(exact).map(|()| [0; 3])?,
        };
        self.reserve(1)?;
        self.volume.positions.push(position);
        Ok(true)
    }

    fn add_to_cloud(&mut self, point: [f64; 3]) -> Result<()> {
        let origin = self.cells.origin;
        let earlier = self.volume.positions[self.cloud.len()..].iter();
        let earlier =
            earlier.map(|cell| std::array::from_fn(|axis| origin[axis] + f64::from(cell[axis])));
        for point in earlier.chain([point]) {
            self.quota.budget.push(&mut self.cloud, point)?;
        }
        Ok(())
    }

    /// The last row at each position.
    pub(in crate::models) fn finish(mut self, findings: &mut Findings) -> Result<Volume> {
        if self.holes > 0 {
            findings.warn(Warning::PointsDropped(self.holes));
        }
        if !self.cloud.is_empty() {
            let types = self.axes.map(|(_, ty)| ty);
            findings.cloud = Some(Cloud::survey(
                &self.cloud,
                types,
                &mut self.volume.positions,
            ));
            self.quota.budget.release(self.cloud);
        }
        let rows = self.volume.len();
        self.volume.normalize_within(&self.quota.budget)?;
        let merged = (rows - self.volume.len()) as u64;
        match self.cells.largest_move() {
            Some(largest_move) => findings.warn(Warning::Snapped {
                largest_move,
                merged,
            }),
            None if merged > 0 && findings.cloud.is_none() => {
                findings.warn(Warning::Repeated(merged))
            }
            None => {}
        }
        Ok(self.volume)
    }
}
