//! `PixelTexture`.

use x3d_fi_encoders::Node;

use super::fields::{Reader, text};
use crate::look::Picture;
use crate::{Error, Result, Texture};

/// Players show the pixels of a smaller picture, such as a chequerboard, as squares.
const LEAST_BLURRED: usize = 16;

/// `None` if it has no pixels.
pub(super) fn read<'a>(node: Node<'a>, reader: &mut Reader<'a>) -> Result<Option<Picture<'a>>> {
    let image = reader.indices(node, "image")?;
    let (width, height, channels, pixels) = match *image {
        [] | [0, ..] | [_, 0, ..] | [_, _, 0, ..] => return Ok(None),
        [
            width @ (1..),
            height @ (1..),
            channels @ 1..=4,
            ref pixels @ ..,
        ] => (width as usize, height as usize, channels as usize, pixels),
        _ => {
            return Err(Error::invalid(
                "image must start with a width, a height, and 1 to 4 channels",
            ));
        }
    };
    let Some(pixels) = pixels.get(..width.saturating_mul(height)) else {
        let found = pixels.len();
        return Err(Error::invalid(format!(
            "image has {found} of its {width} × {height} pixels"
        )));
    };
    let mut bytes = reader.budget.vec(pixels.len() * channels)?;
    for pixel in pixels.rchunks(width).flatten() {
        bytes.extend(&pixel.to_be_bytes()[4 - channels..]);
    }
    let repeats = ["repeatS", "repeatT"].map(|field| reader.switch(node, field, true));
    let texture = Texture::new(width, channels, bytes)?.with_repeats(repeats);
    let children = reader.children(node);
    let is_sharp = match children.iter().find(|it| it.1.is("TextureProperties")) {
        Some(&(_, properties)) => matches!(
            text(properties, "magnificationFilter"),
            Some("NEAREST_PIXEL" | "FASTEST")
        ),
        None => width.max(height) < LEAST_BLURRED,
    };
    Ok(Some(Picture {
        index: node.index(),
        name: text(node, "DEF"),
        is_translucent: texture.is_translucent(),
        texture: texture.into(),
        is_sharp,
    }))
}
