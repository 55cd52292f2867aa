//! Attribute de-interleaving: from one record for each node to one list for each component.

use crate::{Error, Result, Type};

/// Regroups whole records, whose components have the types of `layout`, by component.
pub fn encode(records: &[u8], layout: &[Type]) -> Result<Vec<u8>> {
    let sources = sources(records.len(), layout)?;
    Ok(sources.map(|source| records[source]).collect())
}

/// Undoes [`encode`].
pub fn decode(planes: &[u8], layout: &[Type]) -> Result<Vec<u8>> {
    let mut records = vec![0; planes.len()];
    for (source, &byte) in sources(planes.len(), layout)?.zip(planes) {
        records[source] = byte;
    }
    Ok(records)
}

/// For each byte of the planes, its offset in the records.
fn sources(len: usize, layout: &[Type]) -> Result<impl Iterator<Item = usize>> {
    let stride: usize = layout.iter().map(|ty| ty.width()).sum();
    if len.checked_rem(stride).unwrap_or(len) != 0 {
        let cause = format!("{len} bytes are not whole records of {stride}");
        return Err(Error::invalid(cause).within("attribute de-interleaving"));
    }
    let mut end = 0;
    Ok(layout.iter().flat_map(move |ty| {
        let (offset, width) = (end, ty.width());
        end += width;
        let starts = (offset..len).step_by(stride);
        starts.flat_map(move |start| start..start + width)
    }))
}
