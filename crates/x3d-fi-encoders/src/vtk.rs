//! Mends VTK's export of vertex cells, as in a point cloud.
//!
//! VTK never ends their `PointSet`, so all that follows lies a level too deep, and the root stays open.
//! It also calls their colours `point`.

use crate::document::Checker;
use crate::{Element, Event, Name, Warning};

/// Puts in the ends that VTK has left out. `None` unless that makes `events` a whole document.
///
/// Each takes the place of a line end, so that no other event moves.
pub(crate) fn close_point_sets(events: &mut [Event]) -> Option<Warning> {
    let (mut depth, mut is_from_vtk, mut missing) = (0_usize, false, Vec::new());
    // The line end that follows a `PointSet`, until the next element shows whether one is open.
    let (mut in_points, mut spare) = (false, None);
    for at in 0..=events.len() {
        let event = events.get(at);
        if let Some(proper) = proper_depth(event)
            && let Some(spare) = spare.take()
            && depth == proper + 1
        {
            missing.push(spare);
            depth = proper;
        }
        match event {
            Some(Event::Start(element)) => {
                is_from_vtk |= depth == 2 && names_vtk(element);
                in_points |= depth > 4 && element.name.as_str() == "PointSet";
                depth += 1;
            }
            Some(Event::End) => depth = depth.checked_sub(1)?,
            Some(Event::Text(text)) if in_points && events[at - 1] == Event::End => {
                let is_blank = text.as_str().is_some_and(is_line_end);
                if is_blank && events.get(at + 1) == Some(&Event::End) {
                    (in_points, spare) = (false, Some(at));
                }
            }
            _ => {}
        }
    }
    missing.iter().for_each(|&at| events[at] = Event::End);
    let count = missing.len();
    (is_from_vtk && count > 0 && Checker::check_all(events).is_ok())
        .then_some(Warning::UnclosedPointSets { count })
}

/// The elements that VTK means to be open at this start tag after a shape, or at the end of the file.
fn proper_depth(event: Option<&Event>) -> Option<usize> {
    match event {
        None => Some(0),
        // X3D, Scene, the root of all actors, and for a block the actor that it belongs to.
        Some(Event::Start(element)) => Some(match element.name.as_str() {
            "Group" => 4,
            "Transform" => 3,
            _ => 2,
        }),
        Some(_) => None,
    }
}

fn is_line_end(text: &str) -> bool {
    text.contains('\n') && text.trim_ascii().is_empty()
}

fn names_vtk(meta: &Element) -> bool {
    let content = meta.get("content").and_then(|it| it.as_str());
    content.is_some_and(|it| it.starts_with("Visualization ToolKit X3D exporter"))
}

/// In a document that was mended, gives colours their proper name where there is one for each point.
///
/// An actor that also has faces or lines gets all its points, and the colours of some.
pub(crate) fn name_colors(events: &mut [Event], warnings: &[Warning]) {
    if !(warnings.iter()).any(|it| matches!(it, Warning::UnclosedPointSets { .. })) {
        return;
    }
    let mut coordinates = None;
    for event in events {
        let Event::Start(element) = event else {
            continue;
        };
        let len = || Some(element.get("point")?.floats()?.len());
        match element.name.as_str() {
            "Coordinate" => coordinates = len(),
            "Color" if element.attributes.len() == 1 && len().is_some() && len() == coordinates => {
                element.attributes[0].name = Name::new("color").expect("it is a valid name");
            }
            _ => {}
        }
    }
}
